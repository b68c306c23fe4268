"""signemu's command line, links and saved state."""

import os
import random
import signal
import subprocess
import time

import pytest

from rig import EOT, IDLE, Client, Emulator, eventually, signemu


def settings(sign):
    return sign.ask(b"Q\x04")[3:7]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_it_announces_its_ports_and_a_signal_ends_it_cleanly(tmp_path, how):
    sign = Emulator(tmp_path)
    assert sign.announced == f"usb {sign.usb}\nbus {sign.bus}\nready\n"
    assert sign.stop(how) == 0
    assert not sign.usb.is_symlink() and not sign.bus.is_symlink()


def test_default_paths_are_stable_and_a_second_emulator_gets_its_own(tmp_path):
    options = {"links": False, "env": {**os.environ, "XDG_RUNTIME_DIR": str(tmp_path)}}
    with Emulator(tmp_path, **options) as first, Emulator(tmp_path, **options) as second:
        assert first.announced.startswith(f"usb {tmp_path}/signrig/usb\n")
        assert second.announced.startswith(f"usb {tmp_path}/signrig.2/usb\n")
    with Emulator(tmp_path, **options) as again:
        assert again.announced == first.announced


def test_an_ordinary_file_at_a_link_path_is_refused_and_left_alone(tmp_path):
    (tmp_path / "bus").write_text("precious")
    result = signemu("--headless", "--usb", tmp_path / "usb", "--bus", tmp_path / "bus")
    assert result.returncode == 2 and "bus exists and is not a link" in result.stderr
    assert (tmp_path / "bus").read_text() == "precious"
    assert not (tmp_path / "usb").is_symlink()


def test_a_link_to_something_else_is_refused_and_left_alone(tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "usb").symlink_to("file")
    result = signemu("--headless", "--usb", tmp_path / "usb", "--bus", tmp_path / "bus")
    assert result.returncode == 2 and "in use as a link to file" in result.stderr
    assert os.readlink(tmp_path / "usb") == "file"


def test_a_running_emulators_link_is_refused_under_any_spelling(tmp_path):
    with Emulator(tmp_path) as sign:
        result = signemu("--headless", "--usb", "./usb", "--bus", "other", cwd=tmp_path)
        assert result.returncode == 2 and "in use by a running emulator" in result.stderr
        assert sign.ask(b"?\x04") == IDLE


def test_a_killed_emulators_links_are_replaced_even_if_their_ptys_were_reused(tmp_path):
    Emulator(tmp_path).stop(signal.SIGKILL)
    assert (tmp_path / "usb").is_symlink()
    others = [fd for _ in range(4) for fd in os.openpty()]
    with Emulator(tmp_path) as sign:
        assert sign.ask(b"?\x04") == IDLE
    for fd in others:
        os.close(fd)


@pytest.mark.parametrize("arguments, cause", [
    (["--device", "readerbord-rgb"], "did you mean 'readerboard-rgb'?"),
    (["--protocol", "draft9"], "unknown protocol 'draft9'"),
    (["--device", "readerboard-rgb", "--protocol", "draft1"], "These go together"),
    (["--address", "64"], "address 64 is out of range"),
    (["--address", "47"], "disables the bus"),
    (["--address", "x"], "--address"),
    (["--no-pacng"], "did you mean '--no-pacing'?"),
    (["--usb", "none/usb"], "No such file"),
    (["--usb", "same", "--bus", "same"], "two ports"),
    (["--screenshot", "none/sign.png"], "can't write none/sign.png"),
    (["--state", "/dev/null"], "state folder"),
])
def test_a_mistake_gets_its_cause_and_status_2(tmp_path, arguments, cause):
    result = signemu("--headless", *arguments, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_address_enables_the_bus(tmp_path):
    with Emulator(tmp_path, "--address", 37, "--no-pacing") as sign:
        assert settings(sign) == b"U55?"


def test_settings_last_only_with_state(tmp_path):
    for keeps, state in (True, ["--state", tmp_path / "new/state"]), (False, []):
        with Emulator(tmp_path, "--no-pacing", *state) as sign, Client(sign.usb) as client:
            client.send(b"=35A>\x04")
        with Emulator(tmp_path, "--no-pacing", *state) as sign:
            assert settings(sign) == (b"35A>" if keeps else b"_55?")


def test_state_survives_a_kill_at_any_instant(tmp_path):
    options = "--no-pacing", "--state", tmp_path / "state"
    with Emulator(tmp_path, *options) as sign:
        sign.ask(b"=151>\x04?\x04")
    delays = random.Random(1)
    for _ in range(25):
        with Emulator(tmp_path, *options) as sign, Client(sign.usb) as client:
            assert settings(sign) in (b"151>", b"252=")
            writer = subprocess.Popen(
                ["sh", "-c", r"while printf '=151>\004' && printf '=252=\004'; do :; done"],
                stdout=client.fd, stderr=subprocess.DEVNULL)
            time.sleep(delays.uniform(0, 0.03))  # Picks the instant; nothing waits on it.
            sign.stop(signal.SIGKILL)
            writer.kill()
            writer.wait()


def test_damaged_state_gives_factory_defaults_and_is_kept(tmp_path):
    (tmp_path / "sign.eeprom").write_text("garbage")
    with Emulator(tmp_path, "--no-pacing", "--state", tmp_path) as sign:
        assert settings(sign) == b"_55?"
        assert "damaged" in sign.log()
    assert (tmp_path / "sign.eeprom.damaged").read_text() == "garbage"


def test_state_of_format_1_opens_and_a_later_format_is_refused(tmp_path):
    record = bytes([1, 2, 14, 7, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0]) + bytes.fromhex("8698")
    (tmp_path / "sign.eeprom").write_bytes(b"signrig-eeprom 1\n" + record)
    with Emulator(tmp_path, "--no-pacing", "--state", tmp_path) as sign:
        assert settings(sign) == b"27C>"
        assert "in use" in signemu("--headless", "--state", tmp_path).stderr
    (tmp_path / "sign.eeprom").write_bytes(b"signrig-eeprom 2\n")
    result = signemu("--headless", "--state", tmp_path)
    assert result.returncode == 2 and "it has format 2" in result.stderr


def test_the_demo_comes_through_the_port(tmp_path):
    with Emulator(tmp_path, "--demo", "--terminal", headless=False) as sign:
        eventually(lambda: b"YY" in os.read(sign.process.stdout.fileno(), 4096))
        assert b"$M" + b"0" * 128 not in sign.ask(b"Q\x04")
        assert sign.log() == ""


def test_rejected_commands_get_a_warning_but_not_a_flood(tmp_path):
    with Emulator(tmp_path, "--no-pacing") as sign:
        assert sign.ask((b"Z" + EOT) * 100 + b"?" + EOT) == IDLE
        assert sign.log().startswith("signemu: usb: 'Z' is not a command; the sign drops")
        assert sign.log().count("\n") == 1
