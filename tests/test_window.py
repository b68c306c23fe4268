"""The real window on a private X display, driven by keys and clicks and judged by its pixels."""

import signal
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from PIL import Image

from devices import SHOWINGS, keep_sending
from rig import EOT, IDLE, Client, Emulator, eventually, read_until
from screens import (TEST_CARD, TEST_CARD_ROWS, Desktop, read_leds, read_screenshot,
                     without_display)

# Where things are in a window of 1280 by 720.
SIGN = {"left": 28, "top": 48, "pitch": 18}
POWER_BUTTON = (1210, 26)
ONE_LED_EXAMPLE = (85, 530)
BUS_BUTTON = (594, 658)
SECOND_TOWER = (150, 100)
BELOW_COMMAND_BOX = (510, 660, 1250, 705)
TRAFFIC = (515, 325, 1250, 630)
REPLY_INK = (0x7B, 0xD8, 0x8F)
ERROR_INK = (0xFF, 0x80, 0x78)

RED_LIT = b"L___R____$FS_$SS_$\n"
GREEN_LIT = b"L_______G$FS_$SS_$\n"


@pytest.fixture
def desktop():
    with Desktop() as desktop:
        yield desktop


@contextmanager
def showing_test_card(desktop, folder, *arguments, sign=SIGN):
    with Emulator(folder, *arguments, headless=False, env=desktop.env) as emulator:
        desktop.focus_window()
        assert emulator.ask(TEST_CARD + b"?" + EOT) == GREEN_LIT
        eventually(lambda: read_leds(desktop.grab(), **sign) == TEST_CARD_ROWS)
        yield emulator


@pytest.fixture
def emulator(desktop):
    # A long path would wrap, and move the buttons below it.
    with TemporaryDirectory(dir="/tmp") as folder:
        with showing_test_card(desktop, Path(folder), "--address", 2) as emulator:
            yield emulator


def wait_for_leds(emulator, expected):
    eventually(lambda: emulator.ask(b"?" + EOT) == expected)


def shows_error(desktop):
    return desktop.shows_ink(ERROR_INK, BELOW_COMMAND_BOX)


def lone_sign(desktop):
    """The window between its heading and the cards below the sign."""
    picture = desktop.grab()
    bottom = next((y for y in range(60, 720) if len(picture.crop((0, y, 1280, y + 1))
                                                    .getcolors(1280)) == 1), 720)
    return picture.crop((0, 44, 1280, bottom))


def test_the_window_follows_the_port(desktop, emulator):
    assert emulator.ask(b"C" + EOT + b"SR" + EOT + b"?" + EOT) == RED_LIT
    expected = ["." * 64 + " " + led for led in "....R..."]
    eventually(lambda: read_leds(desktop.grab(), **SIGN) == expected)


def test_the_sign_is_scaled_to_the_window(desktop, emulator):
    desktop.xdotool("windowsize", desktop.focus_window(), 804, 560)
    eventually(lambda: read_leds(desktop.grab(), 28, 48, 11) == TEST_CARD_ROWS)


def test_a_dense_screen_gets_everything_twice_as_large(tmp_path):
    doubled = {name: 2 * value for name, value in SIGN.items()}
    (tmp_path / "resources").write_text("Xft.dpi: 192\n")
    with Desktop(2560, 1440) as desktop:
        desktop.env["XENVIRONMENT"] = str(tmp_path / "resources")
        with showing_test_card(desktop, tmp_path, sign=doubled):
            assert "2560x1440" in desktop.xdotool("getwindowgeometry", desktop.focus_window())


def test_typed_commands_reach_the_sign_and_can_be_recalled(desktop, emulator):
    desktop.enter("SR")
    wait_for_leds(emulator, RED_LIT)
    desktop.enter('"X" EOT')
    wait_for_leds(emulator, IDLE)
    desktop.xdotool("key", "Up", "Up", "Return")
    wait_for_leds(emulator, RED_LIT)


def test_a_line_with_a_mistake_is_kept_for_correction(desktop, emulator):
    assert not shows_error(desktop)
    desktop.enter('"SR')
    eventually(lambda: shows_error(desktop))
    assert emulator.ask(b"?" + EOT) == GREEN_LIT
    desktop.xdotool("key", "End")
    desktop.enter('"')
    wait_for_leds(emulator, RED_LIT)
    eventually(lambda: not shows_error(desktop))


def test_the_box_can_send_on_the_bus(desktop, emulator):
    desktop.click(*BUS_BUTTON)
    desktop.enter('92 "SR"')
    wait_for_leds(emulator, RED_LIT)


def test_an_example_is_sent_with_one_click(desktop, emulator):
    desktop.click(*ONE_LED_EXAMPLE)
    wait_for_leds(emulator, RED_LIT)


def test_the_power_button_darkens_and_restarts_the_sign(desktop, emulator):
    desktop.click(*POWER_BUTTON)
    eventually(lambda: read_leds(desktop.grab(), **SIGN) == ["." * 64 + " ."] * 8)
    desktop.click(*POWER_BUTTON)
    desktop.click(*ONE_LED_EXAMPLE)
    eventually(lambda: read_leds(desktop.grab(), **SIGN)[4] == "." * 64 + " R")


def test_a_still_window_sleeps(emulator):
    pid = emulator.process.pid
    wakings = []

    def stayed_asleep():
        status = Path(f"/proc/{pid}/task/{pid}/status").read_text()
        wakings.append([line for line in status.splitlines() if "ctxt_switches" in line])
        return wakings[-200:] == wakings[-1:] * 200

    eventually(stayed_asleep)


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_it_cleanly_with_the_screenshot_written(desktop, tmp_path, how):
    with showing_test_card(desktop, tmp_path, "--screenshot", tmp_path / "sign.png") as emulator:
        assert emulator.stop(how) == 0
    assert not emulator.usb.is_symlink()
    assert read_screenshot(Image.open(tmp_path / "sign.png")) == TEST_CARD_ROWS


def test_a_display_that_has_gone_gives_the_terminal_view(tmp_path):
    gone = without_display(WAYLAND_DISPLAY=str(tmp_path / "gone"), XDG_RUNTIME_DIR=str(tmp_path))
    with Emulator(tmp_path, headless=False, env=gone) as emulator:
        read_until(emulator.process.stdout.fileno(), b"." * 64 + b" .\n")
        assert emulator.stop() == 0


@pytest.mark.parametrize("showing", SHOWINGS.values(), ids=SHOWINGS)
def test_each_device_shows_what_was_sent(desktop, tmp_path, showing):
    with Emulator(tmp_path, *showing.options.split(), headless=False, env=desktop.env) as sign:
        desktop.focus_window()
        keep_sending(sign, showing.sent, lambda: showing.is_in(lone_sign(desktop)))


def test_a_marquees_reply_is_shown_though_it_has_no_line_feed(desktop, tmp_path):
    showing = SHOWINGS["marquee"]
    with Emulator(tmp_path, *showing.options.split(), headless=False, env=desktop.env) as sign:
        desktop.focus_window()
        keep_sending(sign, showing.sent, lambda: showing.is_in(lone_sign(desktop)))
        assert not desktop.shows_ink(REPLY_INK, TRAFFIC)
        desktop.enter("D0 E1 F3 F3 D7 EF F2 E4 FF A0 80")
        eventually(lambda: desktop.shows_ink(REPLY_INK, TRAFFIC))


def test_a_click_selects_the_sign_of_a_full_rig_that_the_box_sends_to(desktop, tmp_path):
    old_light = '[[sign]]\nname = "old"\ndevice = "busylight"\nprotocol = "busylight1"\n'
    (tmp_path / "rig.toml").write_text(
        "format = 1\n" + '[[sign]]\ndevice = "busylight"\n' + old_light
        + '[[sign]]\ndevice = "busylight"\n' * 61)
    with Emulator(tmp_path, "--rig", tmp_path / "rig.toml", "--screenshot", tmp_path / "rig.png",
                  headless=False, links=False,
                  env=desktop.env | {"XDG_RUNTIME_DIR": str(tmp_path)}) as rig:
        desktop.focus_window()
        first, second = (line.split()[-1] for line in rig.announced.splitlines()[:2])
        with Client(first) as new, Client(second) as old:
            desktop.enter("S0")
            eventually(lambda: new.ask(b"?" + EOT).startswith(b"LG______$"))
            desktop.click(*SECOND_TOWER)
            desktop.enter("S2")
            eventually(lambda: old.ask(b"?").startswith(b"L0010000F"))
            assert new.ask(b"?" + EOT).startswith(b"LG______$")
        assert rig.stop() == 0
    assert max(Image.open(tmp_path / "rig.png").size) <= 4096
