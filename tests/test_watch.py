"""signcheck watch: the verdict on real clients, and the assertions."""

import json
import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PIL import Image

from rig import BIN, EOT, PATIENCE, ROOT, Client, Emulator, read_until, signcheck

SENDERS = ROOT / "examples/senders"
OFFICE = ROOT / "examples/rigs/office.toml"


def printf(text, port="{port}"):
    return "sh", "-c", f"printf '{text}' > {port}"


def pyserial(code, speed=9600):
    return sys.executable, "-c", (
        f"import serial, time; port = serial.Serial('{{port}}', {speed}); {code}")


@pytest.fixture
def watch(tmp_path):
    def run(command, *options, **how):
        report = tmp_path / "report.json"
        result = signcheck("watch", "--json", report, *options, "--", *command, **how)
        if result.returncode != 2:
            result.report = json.loads(report.read_text())
            result.names = [finding["name"] for finding in result.report["findings"]]
            assert result.report["passed"] == (result.returncode == 0)
        return result
    return run


@pytest.mark.parametrize("command, options", [
    (printf(r"SR\004"), ["--expect-leds", "R"]),
    (printf(r"SR\004", '"$SIGNRIG_PORT"'), ["--expect-leds", "3"]),
    (printf(r"\222SR"), ["--link", "bus", "--address", 2, "--expect", "address=2",
                         "--expect", "leds=3"]),
    (printf(r"FRG$\004"), ["--expect", "flasher.codes=RG", "--expect", "flasher.running=yes"]),
    (printf(r"A1\004K4\004@9\004T..<Hi\033\004"), ["--expect-text", "Hi", "--expect-leds", "none"]),
    (printf(r"\225SR", "{bus}"), ["--rig", OFFICE, "--sign", "door", "--expect-leds", "R"]),
    (printf(r"SG\004", "{port:door}"), ["--rig", OFFICE, "--sign", "door", "--expect-leds", "G"]),
    ([SENDERS / "hello.sh", "{port}"], ["--expect-text", "Hello", "--expect-leds", "G"]),
    ([SENDERS / "status.py", "{port}", "R", "Busy"], ["--expect-text", "Busy"]),
    ([SENDERS / "status.py", "{port}", "R", "Busy"], ["--hazards=reset", "--expect", "leds=3"]),
    ([BIN.parent / "tests/bar_graph", "{port}", 1, 4, 8], ["--expect", "matrix.lit=13"]),
    (pyserial(r"port.write(b'?\4'); port.readline(); port.write(b'SR\4')"), ["--hazards=usb-echo"]),
])
def test_a_correct_sender_is_clean(watch, command, options):
    result = watch(command, "--strict", *options)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "the sender exited with status 0\n" in result.stdout
    assert result.stdout.endswith("\npassed\n")


def test_socat_gets_its_reply_and_its_streams_pass_through(watch):
    result = watch(["socat", "-t3", "-", "{port},rawer,b9600"], "--strict", input="SR\4?\4")
    assert result.returncode == 0
    assert result.stdout.startswith("L___R____$FS_$SS_$\n")


def test_arguments_reach_the_sender_untouched(watch):
    result = watch(["printf", "<%s>", "[a,b]", "", "--", "--strict", "{x}", "$HOME;"])
    assert result.stdout.startswith("<[a,b]><><--><--strict><{x}><$HOME;>")


def test_the_typical_mistakes_are_found(watch):
    result = watch([SENDERS / "mistakes.sh", "{port}"])
    assert result.returncode == 1
    assert {"dollar-for-esc", "missing-terminator", "utf8-text", "unread-reply",
            "unfinished-command"} <= set(result.names)


@pytest.mark.parametrize("command, options, name", [
    (pyserial(r"port.write(b'SR\4')", 115200), [], "wrong-speed"),
    (printf(r"?\004"), [], "unread-reply"),
    (pyserial("port.write(b'?\\4')\nwhile port.in_waiting < 19: time.sleep(0.01)"), [],
     "unread-reply"),
    (printf(r"SR\004"), ["--hazards=reset", "--boot-time", "30s"], "sent-before-boot"),
    (pyserial(r"port.write(b'SR\4' * 3000)"), [], "too-fast"),
])
def test_what_only_a_live_run_shows(watch, command, options, name):
    result = watch(command, "--strict", *options)
    assert (result.returncode, result.names) == (1, [name])
    assert watch(command, "--strict", "--ignore", name, *options).returncode == 0


def test_all_that_was_written_crosses_the_wire(watch):
    result = watch(pyserial(r"port.write(b'SR\4' * 3000 + b'SG\4')"), "--expect-leds", "G")
    assert (result.returncode, result.report["bytes"]) == (0, 9003)


def test_a_marquee_has_booted(watch):
    result = watch(printf(r"\200\177\177\177\177\177"), "--device", "briteblox", "--strict")
    assert result.returncode == 0
    assert all(set(row) <= set("RY") for row in result.report["run"]["picture"][:7])


@pytest.mark.parametrize("option, value, words", [
    ("--expect-leds", "G", "L3 should be dark, L7 should be lit"),
    ("--expect-text", "Ho", "differs"),
    ("--expect-text", "H", "differs"),
    ("--expect", "flasher.running=yes", "actual    no"),
])
def test_a_failed_assertion_fails_the_run_and_its_reports(watch, tmp_path, option, value, words):
    junit = tmp_path / "junit.xml"
    result = watch(printf(r"SR\004T...Hi\033\004"), option, value, "--junit", junit)
    assert result.returncode == 1
    assert f"FAIL {option} {value}\n" in result.stdout and words in result.stdout
    [failure] = ElementTree.parse(junit).iter("failure")
    assert words in failure.text


def test_a_saved_picture_holds_until_the_sender_changes(watch, tmp_path):
    picture, image = tmp_path / "bar.picture", tmp_path / "bar.png"
    watch(printf(r"H1\004"), "--save-picture", picture, "--screenshot", image)
    assert picture.read_text().splitlines()[-1] == "| " + "." * 63 + "R"
    assert Image.open(image).format == "PNG"
    assert watch(printf(r"H1\004"), "--expect-picture", picture).returncode == 0
    changed = watch(printf(r"H2\004"), "--expect-picture", picture)
    assert changed.returncode == 1 and "1 pixel differs, at column 63, row 6" in changed.stdout


@pytest.mark.parametrize("script, words, status", [
    (r"printf 'SR\004' > {port}; exit 3", "exited with status 3", 3),
    (r"printf 'SR\004' > {port}; kill -9 $$", "killed by signal 9", None),
    ("true", "is {port} missing", 0),
    (": > {port}", "sent nothing, though it opened the port", 0),
])
def test_a_sender_that_fails_or_is_silent_fails_the_run(watch, script, words, status):
    result = watch(["sh", "-c", script])
    assert result.returncode == 1 and words in result.stdout
    assert result.report["run"]["exit_status"] == status


@pytest.mark.parametrize("command, options, words", [
    (["./no-such-sender"], [], "can't run ./no-such-sender: No such file"),
    (["echo", "{port:dor}"], ["--rig", OFFICE], "did you mean 'door'"),
    (["echo", "{bus}"], ["--device", "briteblox"], "no sign here has a bus"),
    (["echo"], ["--link", "bus"], "--address"),
    (["echo"], ["--expect", "led=3"], "did you mean 'leds'"),
    (["echo"], ["--expect-leds", "Z"], "letters of WBbRrYyG"),
    (["echo"], ["--device", "busylight", "--expect-text", "Hi"], "draws no text"),
    (["echo"], ["--expect-picture", SENDERS / "hello.sh"], "hello.sh:3: expected a pixel"),
    (["echo"], ["--expect-text", "\u4e2d"], "U+4E2D"),
    (["echo"], ["--timeout", "soon"], "expected a duration"),
    (["echo"], ["./sender"], "put -- before"),
])
def test_a_run_that_cannot_be_made_starts_no_sender(watch, command, options, words):
    result = watch(command, *options)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr


def test_by_hand_findings_show_at_once_and_ctrl_c_gives_the_verdict(tmp_path):
    port = tmp_path / "usb"
    with subprocess.Popen([BIN / "signcheck", "watch", "--usb", port, "--expect-leds", "R"],
                          stdout=subprocess.PIPE) as process:
        try:
            output = process.stdout.fileno()
            assert read_until(output, b"\nready\n").startswith(f"usb {port}\n".encode())
            with Client(port) as client:
                client.send(b"T...Hi$" + EOT + b"SR" + EOT)
            read_until(output, b"[dollar-for-esc]")
            process.send_signal(signal.SIGINT)
            verdict = process.communicate(timeout=PATIENCE)[0].decode()
        finally:
            process.kill()
    assert process.returncode == 1
    assert "1 error, 0 warnings" in verdict and "ok   --expect-leds R" in verdict
    assert not os.path.lexists(port)


def test_a_sender_that_reaches_no_sign_fails_the_run(watch):
    result = watch(printf(r"\222SR"), "--link", "bus", "--address", 3)
    assert (result.returncode, result.names) == (1, ["unknown-address"])
    assert "no sign took any command" in result.stdout


@pytest.mark.parametrize("first_line, name, words", [
    (b"#!/bin/sh\r\n", "./sender", "ends in CR LF"),
    (b"#!/no/shell\n", "./sender", "#!/no/shell, is missing"),
    (b"#!/bin/sh\n", "sender", "say ./sender"),
])
def test_a_script_that_is_there_but_cannot_start_gets_the_cause(watch, tmp_path, first_line, name,
                                                                words):
    (tmp_path / "sender").write_bytes(first_line)
    (tmp_path / "sender").chmod(0o755)
    result = watch([name], cwd=tmp_path)
    assert result.returncode == 2 and words in result.stderr


def test_the_pyserial_example_needs_no_preload_library(tmp_path):
    with Emulator(tmp_path) as sign:
        subprocess.run([SENDERS / "status.py", sign.usb, "R", "Busy"], check=True, timeout=PATIENCE)
        assert sign.ask(b"?" + EOT) == b"L___R____$FS_$SS_$\n"
