"""Hard conditions: a full disk, a read-only system, a bare locale and a crowd."""

import os
import shutil
import sys

import pytest

from tests.cli.support import KARATE_OPTIMUM, PATIENCE, ROOT, summary_of


@pytest.fixture
def with_own_mounts(processes):
    """Run a script where it may mount what it likes, unseen by any other process."""
    unshare = ("unshare", "--map-root-user", "--mount", "bash", "-o", "pipefail", "-ec")
    if not shutil.which("unshare") or processes.run(*unshare, "true").returncode:
        pytest.skip("needs mount namespaces")
    return lambda script, **options: processes.run(*unshare, script, **options)


def test_a_full_disk_gives_a_message_and_leaves_the_old_file(with_own_mounts, karate):
    ended = with_own_mounts("""
        mkdir disk; mount -t tmpfs -o size=8k none disk
        echo old >disk/out; echo filler >disk/filler
        modmax-solve karate.gml -o disk/out || echo $?
        modmax-solve karate.gml >disk/piped || echo $?
        rm disk/piped; cat disk/out; ls -A disk
    """)
    assert ended.stdout.split() == [b"3", b"3", b"old", b"filler", b"out"]
    assert ended.stderr.decode().splitlines() == [
        "modmax-solve: disk/out: No space left on device",
        "modmax-solve: standard output: No space left on device",
    ]


@pytest.mark.slow
def test_a_full_disk_leaves_the_old_checkpoint_and_the_search_goes_on(with_own_mounts, karate):
    ended = with_own_mounts("""
        mkdir disk; mount -t tmpfs -o size=64k none disk
        modmax-solve karate.gml -q --checkpoint disk/saved --time-limit 1e-6 -o early.json
        cp disk/saved before; ! cat /dev/zero >disk/filler 2>/dev/null
        modmax-solve karate.gml --checkpoint disk/saved | modmax-bound --max-gap 0 -o report
        cmp before disk/saved; ls -A disk
    """)
    assert (ended.returncode, ended.stdout.split()) == (0, [b"filler", b"saved"])
    assert ended.stderr.decode().splitlines() == [
        "modmax-solve: the checkpoint disk/saved was not saved: No space left on device"
    ]


@pytest.mark.slow
def test_a_read_only_home_and_installation_are_enough(with_own_mounts, karate, tmp_path):
    (home := tmp_path / "home").mkdir()
    (scratch := tmp_path / "scratch").mkdir()
    ended = with_own_mounts(
        f"""
        unset MPLCONFIGDIR XDG_CACHE_HOME XDG_CONFIG_HOME
        for folder in '{ROOT}' '{sys.prefix}' ~; do mount --rbind -o ro "$folder" "$folder"; done
        modmax-lp karate.gml --solver cbc | modmax-round | modmax-solve | modmax-verify -q |
            modmax-plot -o net.png
        modmax-solve karate.gml -o ~/out || echo $?
        """,
        env={"HOME": home, "TMPDIR": scratch},
    )
    assert ended.stdout == b"2\n"
    assert ended.stderr.decode() == (
        f"modmax-solve: cannot write {home}/out: the folder {home} is read-only\n"
    )
    assert (tmp_path / "net.png").stat().st_size and not list(scratch.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("python", "shown"), [({}, "né.txt"), ({"PYTHONUTF8": 0}, r"n\udcc3\udca9.txt")]
)
def test_names_survive_the_c_locale(processes, tmp_path, python, shown):
    (tmp_path / "né.txt").write_text("é ß\nß 漢\n漢 é\n", "utf-8")
    ended = processes.shell(
        "modmax-solve né.txt | modmax-export; modmax-bound né.txt; modmax-refine --help",
        env={"LC_ALL": "C", **python},
    )
    assert ended.stdout.decode().startswith(f"é\t0\nß\t0\n漢\t0\n{shown}: 3 nodes")
    assert (ended.returncode, ended.stderr) == (0, b"")


@pytest.mark.slow
def test_twenty_runs_share_a_folder_and_even_a_target(processes, karate, tmp_path):
    commands = ["solve -o shared.json.gz", "lp --solver cbc -o {}.json"] * 10
    runs = [
        processes.start(
            "modmax", *command.format(n).split(), "karate.gml", env={"TMPDIR": tmp_path}
        )
        for n, command in enumerate(commands)
    ]
    assert [run.communicate(timeout=PATIENCE) for run in runs] == [(b"", b"")] * 20
    assert summary_of(tmp_path / "shared.json.gz").modularity == KARATE_OPTIMUM
    assert len({path.read_bytes() for path in tmp_path.glob("*.json")}) == 1
    assert len(os.listdir(tmp_path)) == 12
