"""What signcheck run --write-known writes accepts just the failures that were seen."""

import json
import shutil
import tomllib

import pytest

from boards import sign_in
from releases import outcome, write_capture, write_suite
from rig import ROOT, signcheck

EXCUSED = (0, "1 passed, 0 failed, 1 skipped")
FAILED = (1, "1 passed, 1 failed, 0 skipped")

# The second and the last check are wrong.
STEPS = '''send "S3" EOT
check leds 3
check leds 4
send "S5" EOT
check flasher.running no
check leds 6
'''
# As the manual defines the format. Users store such lists, so this one must always hold.
LISTED = '''format 2

capture red.capture
  on      readerboard-rgb draft3
  reason  ticket #12
  after   send "S3" EOT
  step    check leds 4
  found   leds 3
  after   send "S5" EOT
  step    check leds 6
  found   leds 5
'''


@pytest.fixture
def suite(tmp_path):
    return write_suite(tmp_path / "suite")


@pytest.fixture
def known(tmp_path):
    return tmp_path / "known.txt"


def set_steps(suite, steps):
    (suite / "red.capture").write_text("rule mine.red\n" + steps)


def write_known(suite, known, *options):
    result = signcheck("run", suite, "--write-known", known, *options)
    assert result.returncode == 0, result.stdout + result.stderr
    return known.read_text()


def lines_of(text, keyword):
    lines = (line.split(maxsplit=1) for line in text.splitlines() if line)
    return [rest for word, rest in lines if word == keyword]


def test_every_failure_of_a_capture_is_written(suite, known):
    set_steps(suite, STEPS)
    text = write_known(suite, known)
    assert text.replace(lines_of(text, "reason")[0], "ticket #12") == LISTED
    assert write_known(suite, known) == write_known(suite, known, "--known", known) == text


@pytest.mark.parametrize("text", [
    LISTED, LISTED.replace("\n", "\r\n"), LISTED.replace("  ", "\t"),
    LISTED.replace("  on      readerboard-rgb draft3\n", "# Any model\n"),
    LISTED.replace("  found   leds 5\n", ""), LISTED + "mine.taste a rule's line\n"])
def test_a_list_holds_when_other_lines_of_the_capture_change(suite, known, text):
    set_steps(suite, 'title Another\nsend "S4" EOT\ncheck leds 4\n' + STEPS + "check address off\n")
    known.write_text(text)
    result = signcheck("run", suite, "--known", known, "--strict")
    assert (result.returncode, result.stdout.splitlines()[-1]) == EXCUSED
    assert "KNOWN 1: mine.red: ticket #12\n" in result.stdout


@pytest.mark.parametrize("steps, listed, line", [
    (STEPS.replace("running no", "running yes"), LISTED, 6),
    (STEPS + "check address 1\n", LISTED, 8),
    (STEPS + "check leds 6\n", LISTED, 8),
    (STEPS, LISTED.replace("found   leds 5", "found   leds 2"), 7),
    (STEPS, LISTED.replace("draft3", "fw2"), 4)])
def test_any_other_failure_of_the_capture_fails_the_run(suite, known, steps, listed, line):
    set_steps(suite, steps)
    known.write_text(listed)
    result = signcheck("run", suite, "--known", known)
    assert (result.returncode, result.stdout.splitlines()[-1]) == FAILED
    assert f"FAIL red.capture:{line}" in result.stdout


def test_the_same_failure_in_another_capture_fails_the_run(suite, known):
    write_known(suite, known)
    write_capture(suite / "deep/red.capture", "mine.red", passes=False)
    assert outcome(suite, "--known", known) == (1, "1 passed, 1 failed, 1 skipped")


def test_a_list_holds_for_a_run_of_one_folder(suite, known):
    write_capture(suite / "deep/more.capture", "mine.red", passes=False)
    write_known(suite, known)
    assert outcome(suite / "deep", "--known", known) == (0, "0 passed, 0 failed, 1 skipped")


@pytest.mark.parametrize("wrong, findings", [
    ('expect "L"', ["reply usb missing"]),
    ('send "?" EOT\nsilence 50ms', ['reply usb unasked "L___R___"']),
    ("remember before\ncheck differs before", ["no-change"]),
    ("within 50ms\ncheck leds 1\ncheck flasher.running yes", ["leds 3", "flasher.running no"]),
    ('send "F01$" EOT\nduring 0ms 400ms\ncheck leds 7', ["leds 0", "leds 1"]),
    ('send "I.0.01$$$" EOT\npicture dark', ["picture reported 1 wrong, checksum"])])
def test_a_capture_plays_on_past_each_kind_of_failure(suite, known, wrong, findings):
    steps = f'send "S3" EOT\n{wrong}\nsend "S5" EOT\ncheck leds 6\n'
    set_steps(suite, steps)
    found = lines_of(write_known(suite, known), "found")
    assert len(found) == len(findings) + 1
    assert all(map(str.startswith, found, [*findings, "leds 5"])), found
    assert outcome(suite, "--known", known, "--strict") == EXCUSED
    set_steps(suite, steps + "check address 1\n")
    assert outcome(suite, "--known", known) == FAILED


def test_a_step_that_passes_is_reported_and_fails_a_strict_run(suite, known, tmp_path):
    set_steps(suite, STEPS.replace("leds 6", "leds 5"))
    known.write_text(LISTED)
    result = signcheck("run", suite, "--known", known, "--json", tmp_path / "r.json")
    assert result.returncode == 0
    assert "known.txt:10: 'check leds 6' in red.capture is listed" in result.stdout
    [fixed] = json.loads((tmp_path / "r.json").read_text())["known_now_passing"]
    assert (fixed["rule"], fixed["line"]) == ("mine.red", 10)
    assert outcome(suite, "--known", known, "--strict")[0] == 1


def test_a_capture_without_a_rule_can_be_listed(suite, known):
    (suite / "red.capture").write_text(STEPS)
    write_known(suite, known)
    assert outcome(suite, "--known", known) == EXCUSED


def test_a_list_holds_on_a_port(suite, known, tmp_path):
    set_steps(suite, STEPS)
    with sign_in(tmp_path):
        port = ("--port", tmp_path / "usb")
        assert lines_of(write_known(suite, known, *port), "found") == ["leds 3", "leds 5"]
        assert outcome(suite, "--known", known, *port) == EXCUSED


needs_builder = pytest.mark.skipif(not shutil.which("arduino-builder"), reason="no arduino-builder")


@needs_builder
def test_a_fault_behind_a_known_defect_fails_the_run(tmp_path, known):
    flawed = ROOT / "tests/sketches/flawed"
    edits = tomllib.loads(flawed.with_suffix(".toml").read_text())
    sketch = shutil.copytree(flawed, tmp_path / "flawed")
    options = ("--sketch", sketch, "--arduino", "due", "--rule", "text.merge",
               "--rule", "flasher.sequence")
    assert signcheck("run", *options, "--write-known", known).returncode == 0
    for edit, status in [(edits["harmless"]["slower"], 0), (edits["faults"]["merge"], 1)]:
        source = (flawed / "flawed.ino").read_text()
        (sketch / "flawed.ino").write_text(source.replace(edit["find"], edit["replace"]))
        result = signcheck("run", *options, "--known", known)
        assert result.returncode == status, result.stdout


# It swallows the query after an 'S', and crashes at a '!'.
CARELESS = r"""bool swallows;
void crash() { *(volatile int*)0 = 1; }
void setup() { Serial.begin(9600); }
void loop() {
  const int command = Serial.read();
  if (command == '!') crash();
  if (command == '?' && !swallows) Serial.print("L________$FS_$SS_$\n");
  if (command == 'S' || command == '?') swallows = command == 'S';
}
"""


@needs_builder
def test_a_crash_and_a_swallowed_query_are_known_only_where_they_were_seen(tmp_path, known):
    for name in ("careless", "suite"):
        (tmp_path / name).mkdir()
    (tmp_path / "careless/careless.ino").write_text(CARELESS)
    suite = tmp_path / "suite"
    for name, command in [("crash", "!"), ("swallow", "S_")]:
        (suite / f"{name}.capture").write_text(f'send "{command}" EOT\ncheck leds none\n')
    options = ("--sketch", tmp_path / "careless", "--arduino", "due",
               "--device", "readerboard-rgb", "--protocol", "draft3")
    assert lines_of(write_known(suite, known, *options), "found") == [
        "firmware crash crash", "reply usb swallowed"]
    assert outcome(suite, "--known", known, "--strict", *options) == (
        0, "1 passed, 0 failed, 2 skipped")
    shutil.copy(suite / "swallow.capture", suite / "tomorrow.capture")
    assert outcome(suite, "--known", known, *options) == (1, "2 passed, 1 failed, 1 skipped")
