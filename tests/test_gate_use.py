"""What is done with the release gate's findings: accepting them, reporting them, and finding them
against a report. A few captures are enough for that; test_gate.py plays them all."""

import json
from xml.etree import ElementTree

import pytest

from gate_rig import FAULTS, FLAWED, HARMLESS, compare, edited, gate, line_of
from rig import ROOT, signcheck

RULES = ("--rule", "led", "--rule", "flasher")
FEW = (*RULES, "--quick", "--count", 20)
PACE = FAULTS["flasher-pace"]
ACCEPTED = ("--accepted", "accepted.toml")


def test_an_accepted_change_passes_and_hides_no_other(tmp_path):
    edited(tmp_path, PACE)
    assert gate(tmp_path, *FEW)[0].returncode == 1
    for _ in range(2):
        assert gate(tmp_path, *FEW, "--write-accepted", "accepted.toml")[0].returncode == 0
        assert (tmp_path / "accepted.toml").read_text().count("[[change]]") == 1

    edited(tmp_path, PACE, HARMLESS["reorder"])
    result, report = gate(tmp_path, *FEW, *ACCEPTED)
    assert result.returncode == 0 and report["accepted"][0]["rounds"] > 0, result.stdout
    assert "No other difference" in result.stdout

    # The same line once more, and then another part of the same sign.
    edited(tmp_path, {**PACE, "replace": "kFlasherStep = 400"})
    assert gate(tmp_path, *FEW, *ACCEPTED)[0].returncode == 1
    edited(tmp_path, PACE, FAULTS["light"])
    result, report = gate(tmp_path, *FEW, *ACCEPTED)
    assert result.returncode == 1
    assert report["changes"][0]["hunks"][0]["old"]["line"] == line_of(FAULTS["light"]["find"])

    edited(tmp_path)
    result, _ = gate(tmp_path, *FEW, *ACCEPTED)
    assert result.returncode == 0 and "accepted.toml:5 was not seen" in result.stdout


@pytest.mark.parametrize("text, cause", [
    ("format = 2", "format 2 needs a later signcheck"),
    ("[[change]]", "it lacks 'format = 1'"),
    ("format = 1\n[[chnage]]", "did you mean 'change'"),
    ("format = 1\n[[change]]\nwhat = 'x'", "toml:2:1: this change needs a string for 'seen'"),
    ("format = 1\n[[change]]\nwhat = 'x'\nseen = '0123456789:soon'", "'0123456789:soon' in 'seen'"),
    ("format = ", "accepted.toml:1")])
def test_a_bad_list_is_refused_and_kept(tmp_path, text, cause):
    (tmp_path / "accepted.toml").write_text(text)
    for option in ("--accepted", "--write-accepted"):
        result = signcheck("compare", "native", "native", option, "accepted.toml", cwd=tmp_path)
        assert result.returncode == 2 and cause in result.stderr, result.stderr
    assert (tmp_path / "accepted.toml").read_text() == text


def test_a_pass_names_the_changed_lines_that_nothing_reached(tmp_path):
    start = "  flasher_start = millis();\n"
    edited(tmp_path, {"find": start, "replace": start + (
        "  if (flasher_start == 123456789) {\n    digitalWrite(kSpeaker, HIGH);\n  }\n")})
    result, report = gate(tmp_path, *FEW)
    assert result.returncode == 0
    line = line_of(start) + 2
    [unreached] = report["source"]["unreached"]
    assert (unreached["line"], len(unreached["lines"])) == (line, 1)
    assert f"Nothing reached flawed.ino:{line}: digitalWrite(kSpeaker, HIGH);" in result.stdout


def test_the_reports_show_a_change_and_keep_its_source_as_text(tmp_path):
    light = FAULTS["light"]
    edited(tmp_path, {**light, "replace": light["replace"] + " /* <script>\x1b[2J */"})
    result, _ = gate(tmp_path, *FEW, "--junit", "gate.xml", "--html", "gate.html")
    assert "<script>\\x1b[2J" in result.stdout

    suite = ElementTree.parse(tmp_path / "gate.xml").find("testsuite")
    [failure] = suite.findall("testcase/failure")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert f"flawed.ino:{line_of(light['find'])}" in failure.text
    page = (tmp_path / "gate.html").read_text()
    assert "1 change of behaviour" in page and "&lt;script&gt;" in page and "<script" not in page


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "old.json"
    signcheck("run", "--sketch", FLAWED, "--arduino", "due", *RULES, "--json", path, timeout=600)
    return path


def test_a_report_stands_for_the_old_release(tmp_path, report):
    edited(tmp_path, HARMLESS["slower"])
    result, found = gate(tmp_path, old=report)
    assert result.returncode == 0 and found["played"]["captures"] > 20, result.stdout

    new = edited(tmp_path, FAULTS["light"])
    result, found = gate(tmp_path, old=report)
    [change] = found["changes"]
    assert result.returncode == 1 and change["assessment"] == "worse"
    for sketch, status in ((FLAWED, 0), (new, 1)):
        assert signcheck("run", tmp_path / change["file"], "--sketch", sketch, "--arduino",
                         "due").returncode == status


def without_last_stage(recording):
    recording["rounds"][1]["stages"].pop()


@pytest.mark.parametrize("spoil, cause", [
    (lambda recording: recording.update(format=2), "it has format 2"),
    (lambda recording: recording["rounds"].pop(0), "the calibration round is missing"),
    (lambda recording: recording["texts"].clear(), "out of range"),
    (without_last_stage, "don't fit each other")])
def test_a_damaged_recording_is_refused(tmp_path, report, spoil, cause):
    whole = json.loads(report.read_text())
    spoil(whole["recording"])
    (tmp_path / "old.json").write_text(json.dumps(whole))
    result = signcheck("compare", "old.json", "native", cwd=tmp_path)
    assert result.returncode == 2 and "old.json: its recording can't be read" in result.stderr
    assert cause in result.stderr


def test_a_report_without_a_recording_is_no_pass(tmp_path):
    signcheck("run", "--rule", "led.single", "--protocol", "fw2", "--device", "busylight",
              "--json", tmp_path / "bare.json", "--no-recording")
    for bare in (tmp_path / "bare.json", ROOT / "tests/released/0.1/report.json"):
        result = signcheck("compare", bare, "native")
        assert result.returncode == 2 and "signcheck run --baseline" in result.stderr


def test_no_output_takes_the_place_of_an_input(tmp_path, report):
    edited(tmp_path)
    before = report.read_bytes()
    assert compare(tmp_path, "--json", report, old=report).returncode == 2
    assert report.read_bytes() == before
    assert "name the same file" in compare(tmp_path, "--json", "a", "--html", "a").stderr
