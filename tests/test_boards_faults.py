"""Runs through libserialport, on the core and on an AVR image, with a real bench's troubles."""

import json
import os
import re
import signal
import threading

import pytest

from boards import (FW2, RED, last_line, notes_in, run_texts, side_by_side, sign_in, start_texts,
                    stop_once_noted)
from rig import BIN, read_until

IMAGE = BIN.parent / "firmware/readerboard-rgb-fw2.hex"
SIGNS = [(FW2,), (["--image", IMAGE],)]
OVER_THE_BUS = 'address 3\nsend bus 93 "S1"\nwithin 2s\ncheck leds 1\nquery bus\ncheck leds 1\n'
WRONG_SPEED = 'baud 19200\nsend "S1" EOT\nwait 50ms\nbaud 9600\nsend EOT "S2" EOT\ncheck leds 2\n'


def test_a_reset_on_opening_and_an_echo_on_the_bus_fail_nothing(tmp_path):
    def check(folder, options):
        with sign_in(folder, *options, "--hazards=reset,buffer,speed,echo", bus=True) as sign:
            result = run_texts(folder, [RED, OVER_THE_BUS, WRONG_SPEED, RED], "--bus", sign.bus,
                               "--allow-config")
        assert last_line(result) == "4 passed, 0 failed, 0 skipped", result

    side_by_side(tmp_path, check, SIGNS)


def test_a_line_that_forgives_a_wrong_speed_skips_what_needs_one(tmp_path):
    with sign_in(tmp_path):
        result = run_texts(tmp_path, [WRONG_SPEED, RED])
    assert "SKIP 1: needs a line where a wrong speed garbles" in result.stdout


def test_noise_fails_the_captures_that_it_strikes_and_not_the_rest(tmp_path):
    def check(folder, options):
        with sign_in(folder, *options, "--hazards=noise", "--noise-rate", 0.002):
            text = RED + 'send "?" EOT\nexpect "L0___r____$FS_$SS_$\\n"\n'
            result = run_texts(folder, [text] * 60, "--json", folder / "report.json",
                               "--no-recording")
        report = json.loads((folder / "report.json").read_text())
        verdicts = "".join(entry["verdict"][0] for entry in report["results"])
        # About one capture in ten is struck.
        assert result.returncode == 1 and len(verdicts) == 60, result.stderr
        assert "fp" in verdicts and "ffff" not in verdicts, verdicts

    side_by_side(tmp_path, check, SIGNS)


def test_an_unplugged_board_ends_the_run_and_its_note_is_kept(tmp_path):
    def check(folder, options):
        with sign_in(folder, *options) as sign:
            run = start_texts(folder, [RED, 'send "=355?" EOT\nsilence 3000s', RED],
                              "--allow-config", "--json", folder / "report.json")
            errors = stop_once_noted(folder, run, "355?", lambda: sign.stop(signal.SIGKILL))
        assert run.returncode == 2 and "unplugged" in errors and "run again on this sign" in errors
        totals = json.loads((folder / "report.json").read_text())["totals"]
        assert (totals["passed"], totals["not_run"], len(notes_in(folder))) == (1, 2, 1)

    side_by_side(tmp_path, check, SIGNS)


class Relay:
    """Its command ends the emulator and starts it again, so the ports vanish with the power."""

    def __init__(self, folder, options):
        self.start = lambda: sign_in(folder, *options, "--state", folder / "eeprom", bus=True)
        self.orders, self.done, self.heard = folder / "orders", folder / "done", []
        for pipe in self.orders, self.done:
            os.mkfifo(pipe)
        self.command = f"echo {{state}} > {self.orders}; cat {self.done}"
        self.thread = threading.Thread(target=self.serve, daemon=True)

    def __enter__(self):
        self.sign = self.start()
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.orders.write_text("")
        self.thread.join()
        self.sign.stop()

    def serve(self):
        while order := self.orders.read_text().strip():
            self.heard.append(order)
            self.sign.stop()
            self.done.write_text("")
            if order == "on":
                self.sign = self.start()


def test_a_relay_cycles_the_power_and_the_ports_are_opened_again(tmp_path):
    def check(folder, options):
        folder.mkdir()
        kept = ('send "=375?" EOT EOT "S3" EOT\ncheck leds 3\npower off\nsend "S1" EOT\n'
                'silence 50ms\npower on\ncheck leds none\ncheck usb.speed 19200\n'
                'send bus 93 "S1"\nwithin 2s\ncheck leds 1\n')
        with Relay(folder, options) as relay:
            result = run_texts(folder, [kept, "power off"], "--bus", folder / "bus",
                               "--allow-config", "--power-cmd", relay.command)
            assert last_line(result) == "2 passed, 0 failed, 0 skipped", result
            assert result.returncode == 0 and relay.sign.ask(b"Q\x04").startswith(b"Q0C=.55?")
        assert relay.heard == ["off", "on"] * 2

    side_by_side(tmp_path, check, SIGNS)


@pytest.mark.parametrize("command, status, words", [
    ("echo relay", 1, "relay off\nrelay on\n"),  # The LED that stays lit gives it away.
    ("f() { [ $1 = on ] || exit 7; }; f", 2, "--power-cmd failed with status 7"),
])
def test_a_relay_that_does_not_switch_is_found_out(tmp_path, command, status, words):
    with sign_in(tmp_path):
        result = run_texts(tmp_path, [RED + "power cycle\ncheck leds none"], "--power-cmd", command)
    assert result.returncode == status and words in result.stderr


def test_a_terminal_shows_progress_and_the_time_left(tmp_path):
    master, slave = os.openpty()
    with sign_in(tmp_path), start_texts(tmp_path, [RED, "wait 600s"], stdout=slave) as run:
        try:
            shown = read_until(master, b"[2/2").decode() + read_until(master, b"]").decode()
        finally:
            run.terminate()
    os.close(master)
    os.close(slave)
    assert "[1/2, about 10 min left]" in shown and re.search(r"\[2/2, about \d+ min left\]", shown)
