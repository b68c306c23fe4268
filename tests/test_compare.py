"""signcheck compare on the core, images and ports. test_gate.py has two releases of a sketch."""

import re
import subprocess

import pytest

from fake_board import FakeBoard
from rig import BIN, Emulator, signcheck

IMAGES = BIN.parent / "firmware"


def compare(folder, *arguments):
    return signcheck("compare", *arguments, cwd=folder, timeout=600)


def sends(capture):
    return re.findall(r"^send +(.*)", capture.read_text(), re.MULTILINE)


@pytest.mark.parametrize("model", ["readerboard-rgb/fw2", "readerboard-legacy/draft1",
                                   "busylight/fw2", "busylight1", "briteblox"])
def test_the_core_equals_itself(tmp_path, model):
    result = compare(tmp_path, f"native:{model}", f"core:{model}", "--count", 200)
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.endswith("in 200 commands (seed 1).\n")
    assert "no result" not in result.stdout
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("image, count", [("readerboard-rgb-fw2", 1000),
                                          ("readerboard-mono-draft2", 1000),
                                          ("briteblox-red", 1000)])
def test_our_images_equal_the_core(tmp_path, image, count):
    result = compare(tmp_path, "native", IMAGES / f"{image}.hex", "--quick", "--count", count)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "replies and lights" in result.stdout
    assert "fonts differ" not in result.stdout and "no result" not in result.stdout


def test_each_difference_becomes_a_small_capture_that_tells_the_two_apart(tmp_path):
    result = compare(tmp_path, "native:draft3", "native:fw2", "--max-differences", 3)
    assert result.returncode == 1
    assert "Stopped early" in result.stdout and "3 differences between" in result.stdout
    captures = [tmp_path / f"difference{number}.capture" for number in ("", "-2", "-3")]
    assert len({tuple(sends(capture)) for capture in captures}) == 3
    for capture in captures:
        assert re.search(rf"^{capture.name}: in \d+ rounds?$", result.stdout, re.MULTILINE)
        assert len(sends(capture)) <= 3 and sends(capture)[0] in result.stdout
        assert signcheck("run", capture, "--protocol", "draft3").returncode == 0
        assert signcheck("run", capture, "--protocol", "fw2").returncode == 1


def test_a_seed_repeats_and_no_file_is_overwritten(tmp_path):
    for _ in range(2):
        compare(tmp_path, "native:draft2", "native:draft3", "--seed", 7, "--output", "d.capture",
                "--max-differences", 1)
    assert (tmp_path / "d.capture").read_text() == (tmp_path / "d-2.capture").read_text()


def test_a_board_that_lacks_commands_is_caught_without_writing_its_eeprom(tmp_path):
    with FakeBoard() as board:
        result = compare(tmp_path, "native", board.path, "--protocol", "draft3",
                         "--max-differences", 1)
        assert result.returncode == 1, result.stdout + result.stderr
        assert len(sends(tmp_path / "difference.capture")) == 1
        assert signcheck("run", tmp_path).returncode == 0
        assert signcheck("run", tmp_path, "--port", board.path).returncode == 1
    assert not [command for command in board.commands if b"=" in command]


def test_no_difference_is_believed_while_another_program_may_take_the_replies(tmp_path):
    with FakeBoard() as board, subprocess.Popen(["sleep", "infinity"], stdin=board.slave) as other:
        try:
            result = compare(tmp_path, "native", board.path, "--protocol", "draft3",
                             "--max-differences", 1)
        finally:
            other.kill()
    assert result.returncode == 2 and f"(process {other.pid})" in result.stderr, result
    assert not list(tmp_path.iterdir())


def test_the_emulator_on_a_port_equals_the_core(tmp_path):
    with Emulator(tmp_path, "--no-pacing", "--protocol", "fw2") as sign:
        result = compare(tmp_path, sign.usb, "native", "--protocol", "fw2", "--quick",
                         "--count", 100)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "Nothing that writes the EEPROM was sent" in result.stdout


@pytest.mark.parametrize("arguments, cause", [
    (["native"], "needs two targets"),
    (["/dev/null", "/dev/../dev/null"], "OLD and NEW are the same port"),
    (["native", "missing.hex"], "'missing.hex' is no target"),
    (["native", "native:fw3"], "unknown device or protocol 'fw3'"),
    (["native:busylight", "native:briteblox"], "only two of one device"),
    (["native", "native", "--count", "0"], "--count: expected a number from 1"),
    (["native", "native", "--boards", "2"], "--boards is for a briteblox"),
    (["native", "native", "--output", "no/where.capture"], "no/where.capture")])
def test_bad_usage_names_the_cause(tmp_path, arguments, cause):
    result = compare(tmp_path, *arguments)
    assert result.returncode == 2
    assert cause in result.stderr
