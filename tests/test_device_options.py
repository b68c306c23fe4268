"""Owners' fonts, and a marquee's options, saved state and speeds, through signemu's ports."""

import pytest
import serial

from devices import text_view
from rig import EOT, ESC, PATIENCE, Emulator, eventually, signemu
from screens import without_display

PASSWORD = bytes.fromhex("D0 E1 F3 F3 D7 EF F2 E4 FF")
MARQUEE = ("--device", "briteblox")
# Columns 03, 01 and 05, and then a dark one.
FONT = "[$41 capital A]\n@@@|\n@..|\n..@|\n"


def refusal(folder, *arguments):
    result = signemu("--headless", "--usb", folder / "usb", "--bus", folder / "bus", *arguments)
    assert result.returncode == 2
    assert not (folder / "usb").is_symlink()
    return result.stderr


def red_plane(sign, font):
    reply = sign.ask(b"C" + EOT + b"A%d" % font + EOT + b"T...AA" + ESC + EOT + b"Q" + EOT)
    return reply.split(b"$M")[1][:128]


@pytest.mark.parametrize("number", [0, 1, 2])
def test_an_owners_font_replaces_that_font_alone(tmp_path, number):
    (tmp_path / "mine.font").write_text(FONT)
    with Emulator(tmp_path, "--no-pacing") as sign:
        expected = [red_plane(sign, font) for font in range(3)]
    expected[number] = (b"03010500" * 2).ljust(128, b"0")
    with Emulator(tmp_path, "--no-pacing", "--font", f"{number}={tmp_path}/mine.font") as sign:
        assert [red_plane(sign, font) for font in range(3)] == expected


@pytest.mark.parametrize("options, cause", [
    ("--font 0={}/missing.font", "missing.font"),
    ("--font 0={}/bad.font", "bad.font:3:2: '#' in a row"),
    ("--font 3={}/mine.font", "there is no font 3"),
    ("--font {}/mine.font", "--font takes N=FILE"),
    ("--font 0={}/mine.font --device busylight", "a busylight has no fonts"),
    ("--device briteblox --boards 0", "1 to 64 boards, not 0"),
    ("--device briteblox --boards 65", "1 to 64 boards, not 65"),
    ("--device briteblox --boards many", "--boards"),
    ("--device briteblox --boards 5 --rows 2", "5 boards don't make 2 equal rows"),
    ("--device briteblox --rows 0", "0 equal rows"),
    ("--device briteblox --address 2", "no RS-485 bus"),
    ("--device briteblox --protocol fw2", "briteblox does not speak fw2"),
    ("--boards 2", "are for a briteblox"),
    ("--device busylight --sag", "are for a briteblox"),
])
def test_a_mistake_is_refused_with_its_cause(tmp_path, options, cause):
    (tmp_path / "mine.font").write_text(FONT)
    (tmp_path / "bad.font").write_text(FONT.replace("@..|", "@#.|"))
    assert cause in refusal(tmp_path, *(word.format(tmp_path) for word in options.split()))


def command(*codes):
    return PASSWORD + bytes(codes)


def wait_until_it_answers(port, chip):
    """Asks for the version until that chip, which is deaf at times, gives it."""
    def answers():
        port.write(command(0xA0, chip))
        return port.read_until(b"3.4").endswith(b"3.4")

    eventually(answers)


def open_port(sign, speed):
    return serial.Serial(str(sign.usb), speed, timeout=1, write_timeout=PATIENCE)


@pytest.mark.parametrize("options, chip", [((), 0x80 + 21), (("--sag",), 0x80 + 20)])
def test_the_second_of_three_boards_finds_its_address(tmp_path, options, chip):
    with Emulator(tmp_path, *MARQUEE, "--boards", 3, *options) as sign:
        with open_port(sign, 9600) as port:
            wait_until_it_answers(port, chip)


def test_a_saved_address_and_speed_survive_a_restart(tmp_path):
    options = (*MARQUEE, "--state", tmp_path / "state")
    with Emulator(tmp_path, *options) as sign, open_port(sign, 9600) as port:
        wait_until_it_answers(port, 0x80)
        port.write(command(0x84, 0x80, 0x85) + command(0x85, 0x85) + command(0x94))
        port.baudrate = 38400
        wait_until_it_answers(port, 0x85)
        port.write(command(0x9E))
        wait_until_it_answers(port, 0x85)
    with Emulator(tmp_path, *options) as sign, open_port(sign, 38400) as port:
        wait_until_it_answers(port, 0x85)


def test_a_marquee_hears_nothing_at_a_wrong_speed(tmp_path):
    with Emulator(tmp_path, *MARQUEE) as sign, open_port(sign, 9600) as port:
        wait_until_it_answers(port, 0x80)
        port.baudrate = 19200
        port.write(command(0x84, 0x80, 0x85))
        eventually(lambda: "19200" in sign.log())
        port.baudrate = 9600
        wait_until_it_answers(port, 0x80)  # Its address has not changed.


@pytest.mark.parametrize("code, speed", [(0x92, 19200), (0x97, 115200), (0x9B, 1000000)])
def test_a_sender_may_change_speed_straight_after_the_command(tmp_path, code, speed):
    with Emulator(tmp_path, *MARQUEE, headless=False, env=without_display()) as sign:
        view = text_view(sign)
        with open_port(sign, 9600) as port:
            wait_until_it_answers(port, 0x80)
            # The green chip was not asked. When it can hear again it shows 9600, which is 2580 hex.
            eventually(lambda: "\n...G.\n..G.G\n.G...\n.....\nUSB"
                       in view().replace("R", ".").replace("Y", "G"))
            port.write(command(code))
            port.baudrate = speed
            wait_until_it_answers(port, 0x80)
        assert "baud" not in sign.log()
