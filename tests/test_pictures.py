"""The sign without a display: --screenshot, and the view in a terminal or a pipe."""

import os
import re
import signal
import subprocess
import termios
from contextlib import contextmanager

import pytest
from PIL import Image

from devices import SHOWINGS, text_view, wait_for_text
from rig import BIN, EOT, ESC, PATIENCE, Client, Emulator, eventually, read_until, signemu
from screens import TEST_CARD, TEST_CARD_ROWS, read_screenshot, without_display

END_OF_FRAME = b"\x1b[?25h"  # The cursor is shown again.


@contextmanager
def in_terminal(folder, *arguments, **variables):
    """Runs the view on a pty, and gives the process and a function that reads its next frame."""
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    process = subprocess.Popen(
        [BIN / "signemu", "--terminal", "--usb", folder / "usb", "--bus", folder / "bus",
         *arguments],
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


@pytest.mark.parametrize("showing", SHOWINGS.values(), ids=SHOWINGS)
def test_each_device_shows_what_was_sent_as_text_and_in_a_screenshot(tmp_path, showing):
    with Emulator(tmp_path, *showing.options.split(), "--screenshot", tmp_path / "sign.png",
                  headless=False, env=without_display()) as sign:
        wait_for_text(sign, showing)
        assert sign.stop() == 0
    assert showing.is_in(Image.open(tmp_path / "sign.png"))


@pytest.mark.parametrize("device", ["readerboard-rgb", "readerboard-mono", "readerboard-legacy",
                                    "busylight", "briteblox"])
def test_the_demo_lights_each_device(tmp_path, device):
    # The foot of the marquee's wave is green, which its address pattern never is.
    lit = r"\nGGGGG\n" if device == "briteblox" else r"[.R]R[.R]{4}"
    with Emulator(tmp_path, "--device", device, "--demo", headless=False,
                  env=without_display()) as sign:
        view = text_view(sign)
        eventually(lambda: re.search(lit, view()))


def test_the_demo_leaves_only_its_last_word(tmp_path):
    def picture(sign):
        return sign.ask(b"Q" + EOT).split(b"$M")[1]

    with Emulator(tmp_path, "--device", "readerboard-mono") as sign:
        sign.ask(b"A1" + EOT + b"T.^.SignRig" + ESC + EOT + b"?" + EOT)
        columns = bytes.fromhex(picture(sign)[:128].decode())
    word = "\n".join("".join(".R"[column >> row & 1] for column in columns) + " " + led
                     for row, led in enumerate("G......W"))
    with Emulator(tmp_path, "--device", "readerboard-mono", "--demo", headless=False,
                  env=without_display()) as sign:
        view = text_view(sign)
        # It opens with the same word, so look after the longer text has come.
        longer = eventually(lambda: re.search(r"(?m)^\.{0,8}R", view()))
        eventually(lambda: word in view()[longer.end():])


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
@pytest.mark.parametrize("rows", ["1", "64"])
def test_the_largest_marquee_stays_within_a_terminal(tmp_path, locale, rows):
    with in_terminal(tmp_path, "--device", "briteblox", "--boards", "64", "--rows", rows,
                     LC_ALL=locale) as (_, next_frame):
        lines = lines_of(next_frame())
    assert 10 < len(lines) <= 24
    assert max(map(len, lines)) <= 80
