import errno
import os
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from cdvec.io.files import atomic_write
from cdvec.model.errors import CdvecError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX limits and modes")
NOBODY = 65534


@pytest.fixture
def target():
    """In a folder that any user can reach, which pytest's own are not."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "work.txt")
        path.write_bytes(b"before")
        yield path


@contextmanager
def without_privileges():
    """Root may write anywhere."""
    if os.geteuid() != 0:
        yield
        return
    os.setresuid(NOBODY, NOBODY, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)


def write(path, content=b"after"):
    with atomic_write(path) as partial:
        partial.write_bytes(content)


def assert_untouched(target):
    assert list(target.parent.iterdir()) == [target]
    assert target.read_bytes() == b"before"


def test_the_file_changes_only_when_the_block_ends(target):
    with atomic_write(target) as partial:
        partial.write_bytes(b"after")
        assert (partial.suffix, target.read_bytes()) == (".txt", b"before")
    assert (list(target.parent.iterdir()), target.read_bytes()) == ([target], b"after")


def test_an_error_in_the_block_leaves_no_trace(target):
    with pytest.raises(KeyError), atomic_write(target):
        raise KeyError
    assert_untouched(target)


@posix_only
def test_running_out_of_room_part_way(target):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(CdvecError, match="the disk is full"):
            write(target, bytes(100_000))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert_untouched(target)


def test_a_disk_that_says_it_is_full_only_when_flushed(target, monkeypatch):
    def refuse(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(CdvecError, match="the disk is full"):
        write(target)
    assert_untouched(target)


@posix_only
@pytest.mark.parametrize(("folder_mode", "file_mode"), [(0o555, 0o666), (0o777, 0o444)])
def test_a_read_only_folder_or_file(target, folder_mode, file_mode):
    target.chmod(file_mode)
    target.parent.chmod(folder_mode)
    with without_privileges(), pytest.raises(CdvecError, match="read-only"):
        write(target)
    assert_untouched(target)


def test_a_folder_that_is_missing_or_in_the_way(tmp_path):
    with pytest.raises(CdvecError, match="folder does not exist"):
        write(tmp_path / "absent" / "a.txt")
    with pytest.raises(CdvecError, match="a folder has that name"):
        write(tmp_path)


@posix_only
def test_a_link_and_the_files_mode_are_kept(target, tmp_path):
    target.chmod(0o640)
    (link := tmp_path / "link.txt").symlink_to(target)
    write(link)
    assert (link.is_symlink(), target.read_bytes()) == (True, b"after")
    assert target.stat().st_mode & 0o777 == 0o640


def test_only_old_leftovers_are_tidied_away(target):
    old, recent = (target.with_name(f".cdvec-partial-{name}.txt") for name in "ab")
    old.touch()
    recent.touch()
    os.utime(old, (0, 0))
    write(target)
    assert set(target.parent.iterdir()) == {target, recent}
