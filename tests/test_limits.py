"""Inputs past their limits, outputs that can't be written, and files as people save them."""

import os
import subprocess
import threading
from contextlib import suppress

import pytest

from rig import BIN, PATIENCE, Emulator, run, signcheck

MIB = 1 << 20
CAPTURE = 'rule my.rule\nsend "SR" EOT  # café\ncheck leds 3\n'
RULES = '# café\n["my.rule"]\ntext = "It works."\nlevel = "required"\nprotocols = ["draft3"]\n'
HEADLESS = "signemu --headless --usb usb --bus bus"

# Each option that reads a whole file: its command, the file's name, and its limit.
READERS = {
    "capture": ("signcheck run input", "input", 16 * MIB),
    "rules": ("signcheck run suite", "suite/rules.toml", 4 * MIB),
    "known": ("signcheck run suite --known input", "input", MIB),
    "baseline": ("signcheck run suite --baseline input", "input", 256 * MIB),
    "image": ("signcheck run suite --image input", "input", 32 * MIB),
    "lint's rig": ("signcheck lint log --rig input", "input", MIB),
    "watched rig": ("signcheck watch --rig input -- true", "input", MIB),
    "watched font": ("signcheck watch --font 0=input -- true", "input", 4 * MIB),
    "picture": ("signcheck watch --expect-picture input -- true", "input", MIB),
    "played capture": (f"{HEADLESS} --play input", "input", 16 * MIB),
    "rig": ("signemu --headless --rig input", "input", MIB),
    "font": (f"{HEADLESS} --font 0=input", "input", 4 * MIB),
    "emulated image": (f"{HEADLESS} --image input", "input", 32 * MIB),
    "state": (f"{HEADLESS} --state suite", "suite/sign.eeprom", MIB),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "suite").mkdir()
    (tmp_path / "suite/a.capture").write_text(CAPTURE)
    (tmp_path / "log").write_bytes(b"SR\4")
    (tmp_path / "sender").write_text('#!/bin/sh\ncat log > "$1"\n')
    (tmp_path / "sender").chmod(0o755)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def assert_refused(command, cause):
    result = run(*command.split(), stdin=subprocess.DEVNULL)
    assert result.returncode == 2, result.stdout + result.stderr
    assert cause in result.stderr


def make_huge(path):
    with open(path, "wb") as file:
        file.truncate(1 << 33)


def make_endless_device(path):
    path.symlink_to("/dev/zero")


def make_endless_pipe(path):
    def write():
        with suppress(BrokenPipeError), open(path, "wb", buffering=0) as pipe:
            while True:
                pipe.write(b"# and so on\n" * 5000)

    os.mkfifo(path)
    threading.Thread(target=write, daemon=True).start()


@pytest.mark.parametrize("make", [make_huge, make_endless_device, make_endless_pipe])
@pytest.mark.parametrize("reader", READERS)
def test_a_file_past_its_limit_is_refused(folder, reader, make):
    command, name, limit = READERS[reader]
    make(folder / name)
    assert_refused(command, f"{name}: the file is over the limit of {limit} bytes")


def test_compare_refuses_a_huge_image(folder):
    make_huge(folder / "input.hex")
    assert_refused("signcheck compare native input.hex", f"over the limit of {32 * MIB} bytes")


DEEP_KEY = "[" + "a." * 400_000 + "a]\n"
DEEP_VALUE = "a = " + "[\n" * 300_000
DEEP_BOTH = "a = " + ("{" + "a." * 2000 + "a = [\n") * 120 + "1" + "]}\n" * 120
DEEP_AFTER_QUOTES = 'a = """\\""" \' # """"\nb = \'\\\'\n' + DEEP_KEY


@pytest.mark.parametrize("text, cause", [
    (DEEP_KEY, ":1: a dotted key has at most 16 parts"),
    (DEEP_BOTH, ":1: a dotted key has at most 16 parts"),
    (DEEP_AFTER_QUOTES, ":3: a dotted key has at most 16 parts"),
    (DEEP_VALUE, "depth of 256"),
], ids=["key", "both", "after quotes", "value"])
@pytest.mark.parametrize("reader", ["rules", "rig"])
def test_deeply_nested_toml_is_refused(folder, reader, text, cause):
    command, name, _ = READERS[reader]
    (folder / name).write_text(text)
    assert_refused(command, cause)


def test_dots_in_toml_strings_and_comments_are_not_counted(folder):
    (folder / "suite/rules.toml").write_text(
        RULES.replace("works.", 'is \\"' + "." * 40).replace("café", "." * 40))
    assert signcheck("rules", "suite", "--strict").returncode == 0


@pytest.mark.parametrize("reader, text, cause", [
    ("baseline", "[" * 900_000, "nested too deep"),
    ("capture", "when fw2: " * 50_000 + "wait 1s\n", "at most 16 'when'"),
    ("capture", "include input\n", "includes itself"),
    ("capture", "\n" * 15_000_000, "over the limit of 2000000 lines"),
    ("font", "".join(f"[{n}]\n->${(n + 1) % 256:02x}\n" for n in range(256)), "leads back"),
], ids=["json", "when", "include", "lines", "aliases"])
def test_other_deep_or_long_input_is_refused(folder, reader, text, cause):
    command, name, _ = READERS[reader]
    (folder / name).write_text(text)
    assert_refused(command, cause)


def test_a_log_with_an_endless_line_is_refused(folder):
    make_endless_device(folder / "input")
    assert_refused("signcheck lint input --format xxd", "longer than")


def test_a_dump_by_od_is_not_taken_for_raw_bytes(folder):
    (folder / "input").write_bytes(subprocess.check_output(["od", "-c", "log"]))
    assert_refused("signcheck lint input", "a dump by od")


def test_an_error_that_quotes_a_zero_byte_is_whole(folder):
    (folder / "input").write_text("wait 1s\n" * 20 + "include no\0file\n")
    assert_refused("signcheck run input", "no\\x00file to include")


@pytest.mark.parametrize("command", [
    "run suite --json {}", "run suite --junit {}", "run suite --html {}", "lint log --json {}",
    "lint log --junit {}", "convert log -o {}", "convert log --to raw -o {}",
    "watch --json {} -- ./sender {{port}}", "watch --junit {} -- ./sender {{port}}",
    "watch --save-picture {} -- ./sender {{port}}", "watch --screenshot {} -- ./sender {{port}}",
])
@pytest.mark.parametrize("path, cause", [
    ("/dev/full", "No space left"), ("missing/report", "No such file"), ("suite", "Is a directory"),
])
def test_a_report_that_cannot_be_written_is_an_error(command, path, cause):
    assert_refused(f"signcheck {command.format(path)}", f"can't write {path}: {cause}")


@pytest.mark.parametrize("command, name", [
    ("signcheck run --junit suite/a.capture", "suite/a.capture"),
    ("signcheck run suite --html firmware.HEX", "firmware.HEX"),
    ("signcheck run suite --image log --json log", "log"),
    ("signcheck lint log --junit log", "log"),
    ("signcheck lint --json log", "log"),
    ("signcheck convert -o log", "log"),
    ("signcheck convert log --to raw -o suite/a.capture", "suite/a.capture"),
    ("signcheck watch --screenshot rig.toml -- true", "rig.toml"),
    (f"{HEADLESS} --record rig.toml", "rig.toml"),
])
def test_an_output_never_replaces_an_input(folder, command, name):
    (folder / name).write_text(CAPTURE)
    with open(folder / "log") as log:
        result = run(*command.split(), stdin=log)
    assert result.returncode == 2 and f"won't overwrite {name}" in result.stderr
    assert (folder / name).read_text() == CAPTURE


def test_a_full_disk_fails_a_recording():
    cause = "can't write /dev/full: No space left"
    assert_refused(f"{HEADLESS} --record /dev/full", cause)
    master, port = os.openpty()
    try:
        assert_refused(f"signcheck record --port {os.ttyname(port)} --link tap /dev/full", cause)
    finally:
        os.close(port)
        os.close(master)


@pytest.mark.parametrize("command", [
    f"{HEADLESS} --screenshot sign.jpg", "signcheck watch --screenshot sign.GIF -- true",
])
def test_a_screenshot_is_never_named_as_another_format(command):
    assert_refused(command, "a screenshot is a PNG file")


def test_a_full_disk_fails_a_screenshot(folder):
    sign = Emulator(folder, "--screenshot", "/dev/full")
    assert sign.stop() == 2
    assert "can't write /dev/full: No space left" in sign.log()


@pytest.mark.parametrize("command", [
    "signcheck --help", "signcheck --version", "signcheck run suite", "signcheck rules suite",
    "signcheck lint log", "signcheck lint --list", "signcheck compare native native --count 5",
    "signcheck convert log", "signcheck convert log --to raw", "signcheck watch -- ./sender {port}",
    "signemu --help", "signemu --version", HEADLESS,
])
def test_a_full_standard_output_is_an_error(command):
    program, *arguments = command.split()
    with open("/dev/full", "w") as full:
        result = subprocess.run([BIN / program, *arguments], stdout=full, stderr=subprocess.PIPE,
                                text=True, timeout=PATIENCE)
    assert result.returncode == 2
    assert "can't write standard output" in result.stderr


SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "notepad's unicode": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "stray blanks": lambda text: ("\n" + text.replace("\n", " \t\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_files_mean_the_same_however_they_are_saved(folder, way):
    for name, text in {
        "suite/a.capture": CAPTURE,
        "suite/rules.toml": RULES,
        "rig.toml": "[[sign]]\naddress = 2\ndevice = 'Readerboard-RGB'\nfonts.0 = 'a.font'\n",
        "a.font": "; café\n[$41 A]\n@@@|\n",
        "log.csv": "Name;Type;Start Time;Data\n" + "".join(
            f"tx;data;0,0{i};0x{byte:02X}\n" for i, byte in enumerate(b"\x92T...A\33")),
    }.items():
        (folder / name).write_bytes(SAVED_AS[way](text))

    assert signcheck("rules", "suite", "--strict").returncode == 0
    assert signcheck("run", "suite").stdout.endswith("1 passed, 0 failed, 0 skipped\n")
    linted = signcheck("lint", "log.csv", "--rig", "rig.toml", "--link", "bus")
    assert "0 errors, 0 warnings; 1 command accepted in 7 bytes" in linted.stdout, linted.stderr
