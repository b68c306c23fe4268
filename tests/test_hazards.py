"""signemu --hazards, as senders meet it."""

import signal
import subprocess

import pytest
import serial

from rig import (BIN, EOT, IDLE, PATIENCE, Client, Emulator, eventually, preloaded, read_until,
                 signemu)

RED = b"L___R____$FS_$SS_$\n"
WHITE_IMAGE = b"I.0." + (b"ff" * 64 + b"$") * 3 + EOT


def open_port(path, speed=9600):
    return serial.Serial(str(path), speed, timeout=PATIENCE)


def test_a_sender_that_does_not_wait_for_the_boot_is_told_what_it_lost(tmp_path):
    with Emulator(tmp_path, "--hazards=reset", "--boot-time", "600s") as sign:
        with Client(sign.usb) as client:
            client.send(b"SR" + EOT)
        eventually(lambda: "usb: lost 3 bytes sent while the sign was booting" in sign.log())
        assert "usb: opening the port restarted the sign\n" in sign.log()


def test_only_the_first_client_restarts_the_sign(tmp_path):
    with Emulator(tmp_path, "--hazards", "reset,buffer", "--boot-time", "200ms") as sign:
        with Client(sign.usb) as client:
            first = client.ask(b"SR\x04?\x04")
            assert first.endswith(RED) and 2 <= len(first) - len(RED) <= 5
            assert sign.ask(b"?\x04") == RED
        assert sign.ask(b"?\x04").endswith(IDLE)


def test_an_image_restarts_and_keeps_its_own_buffer(tmp_path):
    image = BIN.parent / "firmware/readerboard-rgb-draft3.hex"
    with Emulator(tmp_path, "--image", image, "--hazards=reset,buffer", "--boot-time=0s") as sign:
        def first_reply(port):
            port.timeout = 0.1
            eventually(lambda: port.write(b"\x04?\x04") and port.read(1))
            port.timeout = PATIENCE
            return port.readline()

        with open_port(sign.usb) as port:
            assert first_reply(port).endswith(IDLE)
            port.write(b"SR\x04I.0.01$$$\x04Q" + EOT * 100 + b"SG\x04?\x04")
            assert b"G$" in port.read_until(b"L_______G$")
        with open_port(sign.usb) as port:
            assert first_reply(port).endswith(IDLE)
    assert "full receive buffer" not in sign.log()


def test_a_lit_sign_loses_an_image_at_19200_baud_but_not_at_9600(tmp_path):
    with Emulator(tmp_path, "--hazards=buffer") as sign, open_port(sign.usb) as port:
        port.write(b"I.0.01$$$" + EOT + WHITE_IMAGE + b"Q")
        assert port.readline().count(b"ff" * 64) == 3
        port.write(b"\x04=_75?")
        port.baudrate = 19200
        port.write(EOT + WHITE_IMAGE)
        eventually(lambda: "bytes to a full receive buffer" in sign.log())


def test_a_sender_at_the_wrong_speed_is_not_understood(tmp_path):
    with Emulator(tmp_path, "--hazards=speed") as sign, open_port(sign.usb, 4800) as port:
        port.write(b"SG" + EOT)
        eventually(lambda: "the sender is at 4800 baud" in sign.log())
        port.baudrate = 9600
        port.write(b"\x04?\x04")
        assert b"G" not in port.readline()
        port.write(b"SR\x04?\x04")
        assert port.readline() == RED


def test_a_reply_read_at_the_wrong_speed_is_garbage(tmp_path):
    with Emulator(tmp_path, "--hazards=speed") as sign, open_port(sign.usb) as port:
        port.write(b"Q\x04" * 100)  # Nearly a minute of replies.
        assert port.read(1) == b"Q"
        port.baudrate = 19200
        while port.read(1).isascii():
            pass
        sign.stop()
        assert "bytes at the wrong speed" in sign.log() or "byte at the wrong speed" in sign.log()


def test_the_bus_adapter_echoes_and_the_usb_port_does_not(tmp_path):
    with Emulator(tmp_path, "--hazards=echo", "--address", 2) as sign, Client(sign.bus) as bus:
        bus.send(b"\x92SR")
        assert read_until(bus.fd, b"R") == b"\x92SR"
        assert sign.ask(b"?\x04") == RED


def test_a_usb_port_can_echo_too(tmp_path):
    with Emulator(tmp_path, "--hazards=usb-echo", "--no-pacing") as sign:
        assert sign.ask(b"?\x04") == b"?\x04" + IDLE


def test_noise_repeats_with_its_seed(tmp_path):
    def echo(seed):
        with Emulator(tmp_path, "--hazards=noise,echo", "--noise-rate=0.2", "--seed", seed) as sign:
            with open_port(sign.bus) as port:
                port.write(bytes(100))
                heard = port.read(100)
        assert "bus: noise struck" in sign.log()
        return heard

    assert bytes(100) != echo(5) == echo(5) != echo(6)


@pytest.mark.parametrize("options", [["--hazards"], ["--hazards", "--seed=3"], ["--hazards=all"]])
def test_the_bare_flag_means_all_wherever_it_stands(tmp_path, options):
    with Emulator(tmp_path, *options, "--noise-rate", 1) as sign:
        with Client(sign.usb), open_port(sign.bus) as bus:
            bus.write(b"x")
            assert bus.read(1)
    assert "restarted the sign" in sign.log() and "noise struck 1 byte" in sign.log()


@pytest.mark.parametrize("options, words", [
    (["--hazards=reset,bufer"], "did you mean 'buffer'?"),
    (["--hazards", "--boot-time", "2"], "--boot-time takes a duration"),
    (["--hazards", "--noise-rate", "1.5"], "from 0 to 1"),
    (["--hazards", "--noise-rate", "nan"], "from 0 to 1"),
    (["--hazards", "--seed", "4294967296"], "--seed takes a number"),
])
def test_a_bad_option_is_refused(options, words):
    result = signemu("--headless", *options)
    assert result.returncode == 2 and words in result.stderr


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("env", [None, preloaded()], ids=["termios", "libserialport"])
def test_ending_the_emulator_unplugs_its_port(tmp_path, how, env):
    (tmp_path / "long.capture").write_text('send "SR" EOT\ncheck leds 3\nwait 1s\n' * 50)
    with Emulator(tmp_path, "--hazards=reset", "--boot-time", "0s") as sign:
        with subprocess.Popen([BIN / "signcheck", "run", tmp_path / "long.capture", "--port",
                               sign.usb], env=env, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True) as run:
            eventually(lambda: "restarted" in sign.log())
            sign.stop(how)
            assert "as if it were unplugged" in run.communicate(timeout=PATIENCE)[0]
