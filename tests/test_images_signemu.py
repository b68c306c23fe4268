"""signemu --image."""

import re

from images import OTHERS, OURS
from PIL import Image
from rig import EOT, Client, Emulator, eventually, read_until, signemu

DRAFT3 = OURS / "readerboard-rgb-draft3.hex"
PASSWORD = bytes.fromhex("D0E1F3F3D7EFF2E4FF")


def test_an_image_answers_on_usb_and_hears_the_bus(tmp_path):
    with Emulator(tmp_path, "--image", DRAFT3, "--address", 2) as emulator:
        with Client(emulator.bus) as bus:
            bus.send(b"\x92SR")
        eventually(lambda: emulator.ask(b"?" + EOT) == b"L___R____$FS_$SS_$\n")
        assert emulator.stop() == 0
        assert "firmware" not in emulator.log()


def test_the_eeprom_of_an_image_is_kept(tmp_path):
    arguments = "--image", DRAFT3, "--state", tmp_path / "state"
    with Emulator(tmp_path, *arguments) as emulator, Client(emulator.usb) as usb:
        usb.send(b"=755?" + EOT)
    with Emulator(tmp_path, *arguments) as emulator:
        assert emulator.ask(b"Q" + EOT).startswith(b"QC=755?")


def test_a_picture_sent_just_before_the_end_is_in_the_screenshot(tmp_path):
    def green_pixels(commands):
        with Emulator(tmp_path, "--image", DRAFT3, "--screenshot", tmp_path / "s.png") as emulator:
            with Client(emulator.usb) as usb:
                usb.send(commands)
        pixels = Image.open(tmp_path / "s.png").convert("RGB").getdata()
        return sum(green > 200 and red < 128 for red, green, _ in pixels)

    assert green_pixels(b"C" + EOT) == 0
    assert green_pixels(b"I.0.$" + b"ff" * 64 + b"$$" + EOT) > 512


def test_a_rig_file_mixes_images_with_the_native_core(tmp_path):
    (tmp_path / "mine.hex").write_bytes((OTHERS / "prompt.hex").read_bytes())
    (tmp_path / "rig.toml").write_text('''format = 1
[bus]
link = "bus"
[[sign]]
protocol = "fw2"
address = 1
image = "mine.hex"
usb = "usb"
[[sign]]
protocol = "fw2"
address = 2
''')
    with Emulator(tmp_path, "--rig", tmp_path / "rig.toml", links=False) as emulator:
        assert b"$R9.9.9$" in emulator.ask(b"Q" + EOT)
        with Client(emulator.bus) as bus:
            assert bus.ask(b"\x91SR\x91?") == b"\xD1L0____R___$FS_$SS_$\n"
            assert bus.ask(b"\x92?") == b"\xD2L0________$FS_$SS_$\n"


def test_a_crash_is_a_warning_and_the_emulator_lives_on(tmp_path):
    with Emulator(tmp_path, "--image", OTHERS / "wild_write.hex", "--protocol", "fw2") as emulator:
        with Client(emulator.usb) as usb:
            usb.send(b"X" + EOT)
        eventually(lambda: re.search("crashed at PC 0x.*a write outside its RAM", emulator.log()))
        assert emulator.stop() == 0


def test_images_slower_than_real_time_lose_no_byte_and_say_so_once(tmp_path):
    # 64 busy chips are a billion cycles a second. Each polls a UART that holds only three bytes.
    with Emulator(tmp_path, "--image", OTHERS / "tile-red.hex", "--boards", 64) as emulator:
        with Client(emulator.usb) as usb:
            usb.send(b"\x80\x01\x02\x03\x04\x05" * 30 + PASSWORD + b"\xA0\xBF")
            assert read_until(usb.fd, b"3.4") == b"3.4"
        eventually(lambda: "slower than real time" in emulator.log())
        assert emulator.stop() == 0
        assert emulator.log().count("slower than real time") == 1


def test_an_image_takes_no_fonts():
    result = signemu("--headless", "--image", DRAFT3, "--font", "0=mine.font")
    assert result.returncode == 2
    assert "its own fonts" in result.stderr


def test_an_images_wire_is_paced_even_with_no_pacing(tmp_path):
    with Emulator(tmp_path, "--image", DRAFT3, "--no-pacing") as emulator:
        planes = b"$".join([b"a5" * 64] * 3)
        assert emulator.ask(b"I.0." + planes + b"$\x04Q\x04").endswith(planes + b"\n")
