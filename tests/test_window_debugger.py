"""The window's traffic, composer, pace, bench and files, under real clicks and keys."""

import subprocess

import pytest
from PIL import Image, ImageSequence

from rig import EOT, IDLE, PATIENCE, Client, Emulator, eventually, read_until, signcheck
from screens import TEST_CARD, TEST_CARD_ROWS, Desktop, read_leds, read_screenshot

# Where things are in a window of 1280 by 720.
SIGN = {"left": 28, "top": 48, "pitch": 18}
COMPOSE, BENCH, SAVE = (180, 270), (250, 270), (302, 270)
PAUSE, STEP = (1040, 270), (1110, 270)
FILTER, ERRORS, COPY, CLEAR = (600, 306), (1090, 306), (1148, 306), (1210, 306)
TRAFFIC = (515, 325, 1240, 630)
PAGE = (40, 290, 480, 700)
TEXT_BOX, PIXELS, SEND, COPY_AS_PRINTF = (300, 342), (240, 306), (70, 682), (170, 682)
FIRST_PIXEL, CELL = (50, 370), 13
POWER_CYCLE, FACTORY_RESET, CONFIRM, ECHO = (90, 306), (210, 306), (250, 372), (54, 446)
NAME, PNG, GIF, CAPTURE = (400, 306), (90, 342), (90, 378), (90, 414)
ERROR_INK, WARNING_INK = (0xFF, 0x80, 0x78), (0xF2, 0xC0, 0x5C)
PAUSED_AT = (700, 258, 1000, 282)

RED_LIT = b"L___R____$FS_$SS_$\n"


@pytest.fixture
def desktop():
    with Desktop() as desktop:
        yield desktop


@pytest.fixture
def sign(desktop, tmp_path):
    with Emulator(tmp_path, "--address", 2, "--state", tmp_path / "state", headless=False,
                  env=desktop.env, cwd=tmp_path) as sign:
        desktop.focus_window()
        sign.ask(TEST_CARD + b"?" + EOT)
        eventually(lambda: shown(desktop) == TEST_CARD_ROWS)
        yield sign


def shown(desktop):
    return read_leds(desktop.grab(), **SIGN)


def copied(desktop, button, is_right):
    """Clicks until the clipboard has what is wanted, since the window may be behind."""
    def attempt():
        desktop.click(*button)
        text = subprocess.run(["xclip", "-o", "-selection", "clipboard"], env=desktop.env,
                              capture_output=True, text=True, timeout=PATIENCE).stdout
        return is_right(text) and [text]
    return eventually(attempt)[0]


def retype(desktop, box, text):
    desktop.click(*box)
    desktop.xdotool("key", "ctrl+a")
    desktop.xdotool("type", "--", text)


def saved(path, ending):
    eventually(lambda: path.exists() and ending in path.read_bytes()[-200:])
    return path


def test_traffic_shows_errors_and_is_filtered_copied_and_cleared(desktop, sign):
    assert not desktop.shows_ink(ERROR_INK, TRAFFIC)
    sign.ask(b"K9" + EOT + b"?" + EOT)
    desktop.enter("A1")
    eventually(lambda: desktop.shows_ink(ERROR_INK, TRAFFIC))
    rows = [line.split("\t") for line in
            copied(desktop, COPY, lambda text: '"A1" EOT' in text).splitlines()]
    assert [row[1:4] for row in rows[-4:-2]] == [["USB", "sent", '"K9" EOT'],
                                                 ["USB", "sent", '"?" EOT']]
    assert rows[-4][4].startswith("error: 'K' has '9' where it needs a colour")
    assert rows[-2][2] == "reply"

    desktop.click(*ERRORS)
    copied(desktop, COPY, lambda text: text.count("\n") == 1 and '"K9"' in text)
    desktop.click(*ERRORS)
    retype(desktop, FILTER, '"a1')
    copied(desktop, COPY, lambda text: text.count("\n") == 1 and '"A1"' in text)
    retype(desktop, FILTER, "e")
    desktop.click(*CLEAR)
    copied(desktop, COPY, lambda text: text == "")


def test_the_composer_sends_text_and_pixels_and_gives_a_shell_line(desktop, sign):
    desktop.click(*COMPOSE)
    retype(desktop, TEXT_BOX, "5% 'a' \\n")
    line = copied(desktop, COPY_AS_PRINTF, lambda text: "\\n\\033" in text)
    command, port = line.rsplit(" > ", 1)
    assert port == str(sign.usb)
    assert subprocess.run(["sh", "-c", command], capture_output=True, check=True).stdout == (
        b"C\4A0\4K2\4T.^.5% 'a' \\n\x1b\4")

    desktop.click(*PIXELS)
    desktop.click(*FIRST_PIXEL)
    desktop.click(FIRST_PIXEL[0] + 3 * CELL, FIRST_PIXEL[1] + CELL)
    desktop.click(*SEND)
    expected = [row.ljust(64, ".") for row in ["G", "...G"] + [""] * 6]
    eventually(lambda: [row[:64] for row in shown(desktop)] == expected)


def test_a_paused_sign_takes_one_command_a_step(desktop, sign):
    desktop.click(*PAUSE)
    eventually(lambda: desktop.shows_ink(WARNING_INK, PAUSED_AT))
    with Client(sign.usb) as client:
        client.send(b"SR" + EOT + b"SW" + EOT + b"?" + EOT)
        for leds in ("....R...", ".......W"):
            desktop.click(*STEP)
            eventually(lambda: "".join(row[-1] for row in shown(desktop)) == leds)
        desktop.click(*PAUSE)
        assert read_until(client.fd, b"\n") == b"LW_______$FS_$SS_$\n"


def test_hazards_a_power_cycle_and_a_factory_reset(desktop, sign, tmp_path):
    desktop.click(*BENCH)
    desktop.click(*ECHO)
    desktop.click(*POWER_CYCLE)
    eventually(lambda: shown(desktop) == ["." * 64 + " ."] * 8)
    with Client(sign.bus) as bus:
        bus.send(b"\x92SR")
        assert read_until(bus.fd, b"R") == b"\x92SR"
    assert sign.ask(b"=355?" + EOT + b"?" + EOT) == RED_LIT

    desktop.click(*FACTORY_RESET)
    eventually(lambda: desktop.grab().getpixel((460, 330)) == (0x20, 0x23, 0x2A))
    desktop.click(*CONFIRM)
    eventually(lambda: shown(desktop) == ["." * 64 + " ."] * 8)
    assert sign.ask(b"?" + EOT) == IDLE
    assert sign.stop() == 0
    with Emulator(tmp_path, "--state", tmp_path / "state") as again:
        assert again.ask(b"Q" + EOT).startswith(b"QC=_55?")


def test_files_are_saved_and_none_is_replaced(desktop, sign, tmp_path):
    (tmp_path / "signrig.png").write_text("mine")
    desktop.click(*SAVE)
    desktop.click(*GIF)
    desktop.click(*PNG)
    assert read_screenshot(Image.open(saved(tmp_path / "signrig-2.png", b"IEND"))) == TEST_CARD_ROWS
    assert (tmp_path / "signrig.png").read_text() == "mine"

    sign.ask(b"C" + EOT + b"X" + EOT + b"?" + EOT)
    eventually(lambda: shown(desktop) == ["." * 64 + " ."] * 8)
    desktop.click(*GIF)
    desktop.click(*CAPTURE)
    capture = saved(tmp_path / "signrig.capture", b"\n")
    frames = [read_screenshot(frame.convert("RGB"))
              for frame in ImageSequence.Iterator(Image.open(tmp_path / "signrig.gif"))]
    assert (frames[0], frames[-1]) == (TEST_CARD_ROWS, ["." * 64 + " ."] * 8)
    assert '"SG" EOT' in capture.read_text()
    assert signcheck("run", capture).returncode == 0

    assert not desktop.shows_ink(ERROR_INK, PAGE)
    retype(desktop, NAME, "no/such/folder")
    desktop.click(*PNG)
    eventually(lambda: desktop.shows_ink(ERROR_INK, PAGE))
