import errno
import gzip
import os
import resource
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from modmax.base.errors import InputError
from modmax.running.files import partial_path, replacing, require_writable


@pytest.fixture(params=["nameless", "named"])
def target(request, tmp_path, monkeypatch):
    """A file with old content, on a system with and without O_TMPFILE."""
    if request.param == "named":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    (tmp_path / "out").write_bytes(b"old")
    return tmp_path / "out"


def write(path, data=b"new"):
    with replacing(path) as file:
        file.write(data)


def test_the_old_file_stays_until_the_new_one_is_whole(target):
    with replacing(target) as file:
        file.write(b"new")
        file.flush()
        assert target.read_bytes() == b"old"
    assert target.read_bytes() == b"new"
    assert list(target.parent.iterdir()) == [target]


def test_an_exception_leaves_the_old_file_alone(target):
    with pytest.raises(KeyboardInterrupt), replacing(target) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert target.read_bytes() == b"old"
    assert list(target.parent.iterdir()) == [target]


def test_a_failed_write_names_the_target_and_leaves_it(target):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError) as failure:
            write(target, bytes(100_000))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (failure.value.errno, failure.value.filename) == (errno.EFBIG, str(target))
    assert target.read_bytes() == b"old"
    assert list(target.parent.iterdir()) == [target]


def test_an_error_about_another_file_keeps_its_name(target):
    with pytest.raises(FileNotFoundError) as failure, replacing(target):
        (target.parent / "other").read_bytes()
    assert failure.value.filename == str(target.parent / "other")


def test_a_missing_folder_is_reported_by_the_name_of_the_target(tmp_path):
    with pytest.raises(FileNotFoundError) as failure:
        write(tmp_path / "missing" / "out")
    assert failure.value.filename == str(tmp_path / "missing" / "out")


def test_permissions_are_kept_or_follow_the_umask(target):
    target.chmod(0o600)
    mask = os.umask(0o027)
    try:
        write(target)
        write(target.with_name("fresh"))
    finally:
        os.umask(mask)
    assert stat.S_IMODE(target.stat().st_mode) == 0o600
    assert stat.S_IMODE(target.with_name("fresh").stat().st_mode) == 0o640


@pytest.mark.parametrize("name", ["out", "not-yet-there"])
def test_a_symbolic_link_is_followed(target, name):
    link = target.with_name("link")
    link.symlink_to(name)
    write(link)
    assert link.is_symlink()
    assert target.with_name(name).read_bytes() == b"new"


def test_a_name_may_be_as_long_as_the_system_allows(target):
    write(long := target.with_name("n" * 255))
    assert long.read_bytes() == b"new"


def test_a_fifo_is_written_directly(tmp_path):
    os.mkfifo(fifo := tmp_path / "fifo")
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write(fifo)
        assert reader.read() == b"new"
    assert fifo.is_fifo()
    assert partial_path(fifo) == fifo


def test_an_open_descriptor_is_added_to(tmp_path):
    with (tmp_path / "log").open("ab", buffering=0) as log:
        log.write(b"old ")
        write(Path(f"/dev/fd/{log.fileno()}"))
    assert (tmp_path / "log").read_bytes() == b"old new"


def test_gzip_holds_no_name_or_time_and_is_kept_for_a_partial_answer(tmp_path):
    write(one := tmp_path / "one.gz")
    write(other := partial_path(tmp_path / "other.gz"))
    assert other.name == "other.gz.partial"
    assert one.read_bytes() == other.read_bytes()
    assert one.read_bytes()[3:8] == bytes(5)
    assert gzip.decompress(one.read_bytes()) == b"new"


def test_even_sigkill_leaves_no_temporary_file(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except (AttributeError, OSError):
        pytest.skip("this file system has no O_TMPFILE")
    program = """
import os, pathlib
from modmax.running.files import replacing
with replacing(pathlib.Path("out")) as file:
    file.write(bytes(100_000))
    os.kill(os.getpid(), 9)
"""
    ended = subprocess.run([sys.executable, "-c", program], cwd=tmp_path)
    assert ended.returncode == -signal.SIGKILL
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("missing/out", "there is no folder"),
        (".", "it is a folder"),
        ("file/out", "Not a directory"),
        ("loop", "symbolic links"),
        ("n" * 256, "too long"),
    ],
)
def test_a_hopeless_target_is_refused_beforehand(tmp_path, name, reason):
    (tmp_path / "file").touch()
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match=reason):
        require_writable(tmp_path / name)
