"""signcheck against a board that misbehaves, on a pty."""

import json
import math
import signal
import subprocess

import pytest

from fake_board import FakeBoard
from rig import BIN, PATIENCE, eventually, signcheck

RED = 'send "SR" EOT\ncheck leds 3\n'
GREEN = 'send "SG" EOT\ncheck leds 7\n'
CONFIGURE = 'check address off\nsend "=755?" EOT\ncheck address 7\n'


def write_captures(folder, *texts):
    for number, text in enumerate(texts):
        (folder / f"{number}.capture").write_text(text)
    return folder


def run_on(board, folder, *options):
    result = signcheck("run", folder, "--port", board.path, *options)
    return result, (result.stdout.splitlines() or [""])[-1]


@pytest.mark.parametrize("spoil, words", [
    (lambda reply: reply[:7], "the reply is cut off"),
    (lambda reply: b"\x1b[2J\xff" + reply, "the reply is malformed"),
    (lambda reply: b"L" * 3000, "the reply does not end"),
    (lambda reply: reply * 3, "nothing asked for"),
    (lambda reply: reply.replace(b"R_", b"_r"), "L3 should be lit, L4 should be dark"),
])
def test_a_bad_reply_fails_its_own_capture_only(tmp_path, spoil, words):
    def tamper(board, command, reply):
        return spoil(reply) if command == b"?" and board.lit == "R" and \
            board.commands[-2] == b"SR" else reply

    with FakeBoard(tamper) as board:
        result, last = run_on(board, write_captures(tmp_path, RED, GREEN))
    assert (result.returncode, last) == (1, "1 passed, 1 failed, 0 skipped")
    assert words in result.stdout and "\x1b" not in result.stdout


def test_replies_that_are_malformed_in_one_place_are_one_cause(tmp_path):
    def tamper(board, command, reply):
        return reply.replace(b"$F", b"$f") if command == b"?" and board.lit else reply

    with FakeBoard(tamper) as board:
        result, last = run_on(board, write_captures(tmp_path, RED, GREEN))
    assert last == "0 passed, 2 failed, 0 skipped"
    cause, = [line for line in result.stdout.splitlines() if line.startswith("CAUSE")]
    assert "(2 captures)" in cause and "malformed where it should have" in cause


def test_a_lost_reply_is_a_failure_of_its_own_and_the_capture_goes_on(tmp_path):
    def tamper(board, command, reply):
        return b"" if board.commands[-2:] == [b"SR", b"?"] else reply

    with FakeBoard(tamper) as board:
        result, last = run_on(board, write_captures(tmp_path, RED, GREEN))
    assert (result.returncode, last) == (1, "2 passed, 1 failed, 0 skipped")
    assert "query.answered" in result.stdout


def holding_replies(times):
    """Keeps the reply to a query after SR until the next command, the first so many times."""
    held = []

    def tamper(board, command, reply):
        if board.commands[-2:] == [b"SR", b"?"] and board.commands.count(b"SR") <= times:
            held.append(reply)
            return b""
        return (held.pop() if held else b"") + reply

    return tamper


@pytest.mark.parametrize("text", [RED, 'send "SR" EOT\nduring 0ms 1000ms\ncheck leds 3\n'])
def test_a_reply_that_is_late_only_once_is_not_blamed_on_the_sign(tmp_path, text):
    with FakeBoard(holding_replies(times=1)) as board:
        result, last = run_on(board, write_captures(tmp_path, text, GREEN), "--strict")
    assert (result.returncode, last) == (0, "2 passed, 0 failed, 0 skipped"), result.stdout
    assert board.commands.count(b"SR") >= 2


def test_a_late_reply_is_not_taken_for_the_next_one(tmp_path):
    with FakeBoard(holding_replies(times=math.inf)) as board:
        result, last = run_on(board, write_captures(tmp_path, RED, GREEN), "--strict")
    assert last == "2 passed, 1 failed, 0 skipped" and "query.prompt" in result.stdout


def test_a_booting_board_is_waited_for_and_its_noise_ignored(tmp_path):
    def tamper(board, command, reply):
        return {1: b"", 2: b"\x00\xfeLoading\n", 3: b"\xff" + reply}.get(len(board.commands), reply)

    with FakeBoard(tamper) as board:
        result, last = run_on(board, write_captures(tmp_path, RED))
    assert (result.returncode, last) == (0, "1 passed, 0 failed, 0 skipped")


def test_an_echo_is_not_taken_for_a_reply(tmp_path):
    with FakeBoard(echo=True) as board:
        _, last = run_on(board, write_captures(tmp_path, RED, 'send "LW$" EOT\nsilence 100ms'))
    assert last == "2 passed, 0 failed, 0 skipped"


def test_a_mute_board_is_given_up_on(tmp_path):
    with FakeBoard(lambda *_: b"") as board:
        result, _ = run_on(board, write_captures(tmp_path, RED), "--boot-time", "500ms")
    assert result.returncode == 2
    assert f"no sign answered on {board.path} at any speed" in result.stderr


def test_an_unplugged_board_ends_the_run_with_the_results_so_far(tmp_path):
    def tamper(board, command, reply):
        if command == b"SG":
            board.unplug()
        return reply

    with FakeBoard(tamper) as board:
        result, last = run_on(board, write_captures(tmp_path, RED, GREEN, RED),
                              "--json", tmp_path / "report.json")
    assert (result.returncode, last) == (2, "1 passed, 0 failed, 0 skipped")
    assert "unplugged" in result.stderr
    assert json.loads((tmp_path / "report.json").read_text())["totals"]["not_run"] == 2


def test_the_eeprom_is_not_written_without_leave(tmp_path):
    write_captures(tmp_path, RED, CONFIGURE, "address 3\n" + RED, "address 9\n" + RED)
    with FakeBoard(settings=b"955?") as board:
        result, last = run_on(board, tmp_path)
    assert last == "2 passed, 0 failed, 2 skipped"
    assert "SKIP 2: writes the EEPROM (--allow-config)" in result.stdout
    assert board.writes() == []


def test_own_settings_are_put_back_between_captures_and_after_a_failure(tmp_path):
    write_captures(tmp_path, CONFIGURE, "check address 9", "check global 2",
                   CONFIGURE + "check leds 1")
    with FakeBoard(settings=b"9572") as board:
        _, last = run_on(board, tmp_path, "--allow-config")
    assert last == "3 passed, 1 failed, 0 skipped"
    assert board.writes() == [b"=_55?", b"=755?", b"=9572"] * 2


def test_a_flipped_bit_in_a_reply_is_not_put_back_as_the_own_settings(tmp_path):
    def tamper(board, command, reply):
        # The probe asks first, and then the run.
        is_struck = command == b"Q" and board.commands.count(b"Q") == 2
        return reply.replace(b"=9572", b"=8572") if is_struck else reply

    with FakeBoard(tamper, settings=b"9572") as board:
        run_on(board, write_captures(tmp_path, CONFIGURE), "--allow-config")
    assert board.writes() == [b"=_55?", b"=755?", b"=9572"]


def test_own_settings_are_put_back_after_ctrl_c(tmp_path):
    write_captures(tmp_path, CONFIGURE + "wait 3000s\n")
    with FakeBoard(settings=b"9572") as board:
        command = [BIN / "signcheck", "run", tmp_path, "--port", board.path, "--allow-config"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            eventually(lambda: board.settings == b"755?")
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (2, "signcheck: interrupted\n")
    assert board.settings == b"9572"


def test_a_run_that_skips_everything_is_no_success(tmp_path):
    with FakeBoard() as board:
        result, last = run_on(board, write_captures(tmp_path, "power cycle"))
    assert (result.returncode, last) == (2, "0 passed, 0 failed, 1 skipped")
