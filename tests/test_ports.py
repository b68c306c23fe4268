"""signemu's virtual ports, used by real clients in the ways that go wrong with ptys."""

import fcntl
import os
import select
import shutil
import signal
import subprocess
import tempfile
import termios
import time
from pathlib import Path

import pytest
import serial

from rig import BIN, EOT, ESC, IDLE, PATIENCE, Client, Emulator, eventually, read_until

RED = b"L___R____$FS_$SS_$\n"
GREEN = b"L_______G$FS_$SS_$\n"


@pytest.fixture(params=["paced", "unpaced"])
def sign(request, tmp_path):
    with Emulator(tmp_path, "--address", 2, *["--no-pacing"] * (request.param == "unpaced")) as it:
        yield it


def shell(script, sign):
    return subprocess.run(["bash", "-c", script], env={**os.environ, "PORT": str(sign.usb)},
                          capture_output=True, timeout=PATIENCE, check=True).stdout


def is_asleep(sign):
    """A close wakes the emulator before it returns, so asleep afterwards means that it is done."""
    return Path(f"/proc/{sign.process.pid}/stat").read_text().rpartition(")")[2].split()[0] == "S"


def speed_of(path):
    with Client(path) as client:
        return termios.tcgetattr(client.fd)[5]


def test_printf_and_cat_just_work(sign):
    with Client(sign.usb) as holder:
        cat = subprocess.Popen(["cat"], stdin=holder.fd, stdout=subprocess.PIPE)
    try:
        shell(r"printf 'SR\004' > $PORT; printf '?\004' > $PORT", sign)
        assert read_until(cat.stdout.fileno(), b"\n") == RED
    finally:
        cat.kill()
        cat.communicate()


def test_socat_drives_the_sign(sign):
    socat = subprocess.Popen(["socat", "-", f"{sign.usb},raw,echo=0"], stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE)
    os.write(socat.stdin.fileno(), b"SG\x04?\x04")
    assert read_until(socat.stdout.fileno(), b"\n") == GREEN
    socat.communicate(timeout=PATIENCE)


def test_pyserial_drives_the_sign_over_both_links(sign):
    with serial.Serial(str(sign.bus), 9600) as bus:
        bus.write(b"\x92SR")
    with serial.Serial(str(sign.usb), 9600, timeout=PATIENCE) as usb:
        eventually(lambda: usb.write(b"?\x04") and usb.readline() == RED)
    assert sign.log() == ""


def test_ports_start_raw_at_the_signs_speed(sign):
    for path in sign.usb, sign.bus:
        with Client(path) as client:
            iflag, oflag, cflag, lflag, _, speed, _ = termios.tcgetattr(client.fd)
        assert (iflag, oflag, lflag, speed) == (0, 0, 0, termios.B9600)
        assert cflag & termios.CSIZE == termios.CS8


def test_every_byte_value_reaches_the_sign(tmp_path):
    # A string holds 1,024 bytes. So it overflows with one more only if none was eaten, and fits
    # only if none was added.
    values = bytes(b for b in range(256) if b not in b"\x03\x04\x06\x08\x0b\x0c\x1b")
    values += b"\x030\x060\x080\x0b1\x0c0"
    with Emulator(tmp_path, "--no-pacing") as sign:
        def draws(length):
            text = values.ljust(length, b"#")
            return b"$M00" not in sign.ask(b"C\x04T...H" + text + ESC + EOT + b"Q\x04")
        assert draws(1023)
        assert not draws(1024)


def test_what_a_client_wrote_before_closing_is_delivered(sign):
    shell(r"for n in 1 2 3 4 5 6 7 8; do printf 'H%s\004' $n > $PORT; done", sign)
    assert b"80c0e0f0f8fcfeff$" in sign.ask(b"Q\x04")


def test_it_sleeps_once_the_last_client_has_closed(sign):
    def wakeups():
        status = Path(f"/proc/{sign.process.pid}/status").read_text()
        return [line for line in status.splitlines() if "ctxt_switches" in line]

    def stays_asleep():
        before = wakeups()
        time.sleep(0.2)
        return is_asleep(sign) and wakeups() == before

    assert sign.ask(b"?\x04") == IDLE
    eventually(stays_asleep)
    assert sign.ask(b"?\x04") == IDLE


def test_the_next_client_sees_nothing_stale(sign):
    with Client(sign.usb) as first:
        first.send(b"Q\x04Q\x04SR\x04")
        assert select.select([first.fd], [], [], PATIENCE)[0]
    eventually(lambda: is_asleep(sign))
    assert sign.ask(b"?\x04") == RED


def test_a_client_that_never_reads_loses_replies_and_is_told(tmp_path):
    with Emulator(tmp_path, "--no-pacing") as sign:
        with Client(sign.usb) as deaf:
            deaf.send(b"Q\x04" * 20000 + b"SG\x04")
            eventually(lambda: "not reading" in sign.log())
        eventually(lambda: is_asleep(sign))
        with Client(sign.usb) as client:
            client.send(b"?\x04")
            read_until(client.fd, GREEN)
        assert sign.log().count("not reading") == 1


def test_a_client_that_reads_loses_nothing_however_much_it_asks(tmp_path):
    with Emulator(tmp_path, "--no-pacing") as sign, Client(sign.usb) as client:
        client.send(b"?\x04" * 4000 + b"SG\x04?\x04")
        assert read_until(client.fd, GREEN) == IDLE * 4000 + GREEN


def test_a_killed_clients_exclusive_flag_does_not_lock_out_an_ordinary_user():
    # Root ignores the flag, so as root both sides run as the user "nobody", from an open folder.
    user = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o777)
        with Emulator(folder, program=shutil.copy(BIN / "signemu", folder), **user) as sign:
            def can_open():
                return subprocess.run(["sh", "-c", 'exec 3<>"$0"', sign.usb], capture_output=True,
                                      **user).returncode == 0
            with Client(sign.usb) as client:
                fcntl.ioctl(client.fd, termios.TIOCEXCL)
                holder = subprocess.Popen(["sleep", "600"], stdin=client.fd)
            assert not can_open()
            holder.send_signal(signal.SIGKILL)
            holder.wait()
            eventually(can_open)


def test_a_mode_that_a_sender_left_does_not_break_cat(sign):
    with serial.Serial(str(sign.usb), 9600, timeout=PATIENCE) as port:
        port.write(b"?\x04")
        assert port.readline() == IDLE
    eventually(lambda: is_asleep(sign))
    with Client(sign.usb) as client:
        assert termios.tcgetattr(client.fd)[6][termios.VMIN] == 1


@pytest.mark.parametrize("speed", [115200, 31250])
def test_a_wrong_speed_is_reported_once(sign, speed):
    with serial.Serial(str(sign.usb), speed, timeout=PATIENCE) as port:
        port.write(b"SR\x04?\x04")
        assert port.readline() == RED
    assert f"the sender is at {speed} baud and the sign at 9600" in sign.log()
    assert sign.log().count("\n") == 1


def test_a_correct_change_of_speed_is_not_reported_however_late_it_is_read(sign):
    with serial.Serial(str(sign.usb), 9600, timeout=PATIENCE) as port:
        sign.process.send_signal(signal.SIGSTOP)
        for code, speed in (b"C", 115200), (b"9", 31250):
            port.write(b"SR\x04" * 10 + b"=2" + code + b"5?\x04")
            port.flush()
            port.baudrate = speed
        port.write(b"?\x04")
        sign.process.send_signal(signal.SIGCONT)
        assert port.readline() == RED
    assert sign.log() == ""


def test_a_sender_that_stays_at_the_old_speed_is_reported(sign):
    with serial.Serial(str(sign.usb), 9600, timeout=PATIENCE) as port:
        port.write(b"=2C5?\x04?\x04")
        assert port.readline() == IDLE
    assert "the sender is at 9600 baud and the sign at 115200" in sign.log()


def test_an_idle_port_follows_the_signs_speed(sign):
    shell(r"printf '=27A?\004' > $PORT", sign)
    eventually(lambda: (speed_of(sign.usb), speed_of(sign.bus)) == (termios.B19200, termios.B38400))
    assert sign.ask(b"?\x04") == IDLE
    assert sign.log() == ""


def test_a_paced_reply_is_never_faster_than_the_line(tmp_path):
    with Emulator(tmp_path) as sign:
        start = time.monotonic()
        reply = sign.ask(b"Q\x04")
        assert time.monotonic() - start >= (1 + len(reply)) * 10 / 9600
