"""The sign without a display: --screenshot, and the view in a terminal or a pipe."""

import os
import re
import signal
import subprocess
from contextlib import contextmanager

import pytest
from PIL import Image

from rig import BIN, EOT, PATIENCE, Client, Emulator, read_until, signemu
from screens import TEST_CARD, TEST_CARD_ROWS, read_screenshot, without_display

END_OF_FRAME = b"\x1b[?25h"  # The cursor is shown again.


@contextmanager
def in_terminal(folder, **variables):
    """Runs the view on a pty, and gives the process and a function that reads its next frame."""
    ours, theirs = os.openpty()
    process = subprocess.Popen(
        [BIN / "signemu", "--terminal", "--usb", folder / "usb", "--bus", folder / "bus"],
        stdin=theirs, stdout=theirs, stderr=theirs, env=without_display(TERM="xterm", **variables))
    try:
        read_until(ours, b"\nready\r\n")
        yield process, lambda: read_until(ours, END_OF_FRAME).decode()
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def lines_of(frame):
    return [line.strip() for line in re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", frame).split("\n")]


def test_a_headless_screenshot_shows_every_led(tmp_path):
    with Emulator(tmp_path, "--screenshot", tmp_path / "sign.png", env=without_display()) as sign:
        sign.ask(TEST_CARD + b"?" + EOT)
        assert sign.stop() == 0
    assert read_screenshot(Image.open(tmp_path / "sign.png")) == TEST_CARD_ROWS


def test_a_screenshot_that_cannot_be_written_is_refused_at_the_start(tmp_path):
    result = signemu("--headless", "--usb", tmp_path / "usb", "--bus", tmp_path / "bus",
                     "--screenshot", tmp_path / "missing/sign.png")
    assert result.returncode == 2
    assert "missing/sign.png" in result.stderr


@pytest.mark.parametrize("variables, coloured, dots", [
    ({"LC_ALL": "C.UTF-8"}, True, True),
    ({"LC_ALL": "C"}, True, False),
    ({"LC_ALL": "C.UTF-8", "NO_COLOR": "1"}, False, False),
])
def test_a_terminal_is_redrawn_in_place(tmp_path, variables, coloured, dots):
    marks = str.maketrans(".RGYBMCW", "·●●●●●●●") if dots else {}
    expected = "\n".join(TEST_CARD_ROWS).translate(marks)
    with in_terminal(tmp_path, **variables) as (process, next_frame):
        frame = next_frame()
        assert str(tmp_path / "usb") in "".join(lines_of(frame))
        with Client(tmp_path / "usb") as client:
            client.ask(TEST_CARD + b"?" + EOT)

        while expected not in "\n".join(lines_of(frame)):
            before, frame = frame, next_frame()
            height = before.count("\n")
            assert f"\x1b[{height}A" in frame
            assert lines_of(frame) != lines_of(before)
        assert max(map(len, lines_of(frame))) <= 80
        assert bool(re.search(r"\x1b\[[0-9;]*m", frame)) == coloured

        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0


def test_without_a_display_or_a_terminal_the_sign_is_plain_letters(tmp_path):
    with Emulator(tmp_path, headless=False, env=without_display()) as sign:
        sign.ask(TEST_CARD + b"?" + EOT)
        shown = read_until(sign.process.stdout.fileno(), "\n".join(TEST_CARD_ROWS).encode())
        assert b"\x1b" not in shown
        assert sign.stop() == 0
