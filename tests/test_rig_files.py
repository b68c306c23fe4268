"""signemu --rig"""

import os
import pty
import re

import pytest
from json_client import Gateway, lit, status_of
from rig import EOT, IDLE, ROOT, Client, Emulator, eventually, signemu

PAIR = """state = "saved"
bus.link = "bus"
[[sign]]
name = "left"  # à gauche
address = 2
usb = "left"
[[sign]]
name = "right"
device = "busylight"
address = 37
usb = "right"
"""
FULL_BUS = [address for address in range(64) if address != 47]


def start(folder, text, encoding="utf-8"):
    (folder / "rig.toml").write_bytes(text.encode(encoding))
    return Emulator(folder, "--rig", folder / "rig.toml", "--no-pacing", links=False)


def ask(path, command):
    with Client(path) as client:
        return client.ask(command + EOT)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_signs_have_their_own_ports_and_share_the_bus(tmp_path, encoding):
    with start(tmp_path, PAIR.replace("\n", "\r\n"), encoding) as emulator:
        assert emulator.announced == (f"usb left {tmp_path}/left\nusb right {tmp_path}/right\n"
                                      f"bus {tmp_path}/bus\nready\n")
        with Client(tmp_path / "bus") as bus:
            bus.send(b"\xbf\x01\x25SG")
        eventually(lambda: ask(tmp_path / "right", b"?") == b"LG______$FS_$SS_$\n")
        assert ask(tmp_path / "left", b"?") == IDLE


def test_each_sign_has_its_own_saved_state(tmp_path):
    with start(tmp_path, PAIR):
        assert ask(tmp_path / "left", b"=257?\x04Q").startswith(b"QC=257?")
    with start(tmp_path, PAIR):
        assert ask(tmp_path / "left", b"Q").startswith(b"QC=257?")
        assert ask(tmp_path / "right", b"Q").startswith(b"QB=U55?")


def test_63_signs_can_each_be_reached_alone(tmp_path):
    rig = "".join(f"[[sign]]\naddress = {address}\n" for address in FULL_BUS)
    with Gateway(tmp_path, "--no-pacing", rig=rig) as gateway:
        replies = gateway.socat(*({"m": "light", "a": [f"sign-{address}"], "l": [address % 8]}
                                  for address in FULL_BUS), status_of(15))
    assert [(reply["a"], lit(reply)) for reply in replies] == [
        ([address], "WBbRrYyG"[address % 8]) for address in FULL_BUS]


@pytest.mark.parametrize("text, arguments, complaint", [
    ("[[sign]]\n" * 64, [], "rig.toml:64:1: a rig has at most 63 signs"),
    (PAIR.replace("37", "2"), [], "rig.toml:10:11: duplicate address 2: line 5"),
    (PAIR, ["--address", "3"], "--address is for a lone sign"),
    ("[[sign]]\nport = 'none'", [], "need --json"),
    ("[[sign]]\nport = 'none'", ["--json", "0"], "can't open"),
])
def test_a_rig_that_cannot_run_is_refused(tmp_path, text, arguments, complaint):
    (tmp_path / "rig.toml").write_text(text)
    done = signemu("--headless", "--rig", tmp_path / "rig.toml", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr


@pytest.mark.parametrize("example", sorted((ROOT / "examples/rigs").glob("*.toml")),
                         ids=lambda path: path.name)
def test_the_examples_start(tmp_path, example):
    ends = []

    def a_pty(_):
        ends.extend(pty.openpty())
        return f'port = "{os.ttyname(ends[-1])}"'

    rig = re.sub(r'^port = ".*"', a_pty, example.read_text(), flags=re.M)
    with Gateway(tmp_path, rig=rig) as gateway:
        assert gateway.socat({"m": "light", "a": [15], "l": ["R"]}, {"m": "off", "a": [15]}) == []
        assert gateway.stop() == 0
    for end in ends:
        os.close(end)
