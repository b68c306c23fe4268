"""signcheck run --known."""

import json
from xml.etree import ElementTree

import pytest

from releases import outcome, write_capture, write_suite
from rig import signcheck

EXCUSED = (0, "1 passed, 0 failed, 1 skipped")
FAILED = (1, "1 passed, 1 failed, 0 skipped")


@pytest.fixture
def suite(tmp_path):
    return write_suite(tmp_path)


def known(suite, text, encoding="utf-8"):
    (suite / "known.txt").write_text(text, encoding=encoding)
    return suite, "--known", suite / "known.txt"


@pytest.mark.parametrize("text", [
    "mine.red see bug #12", "mine.red: see bug #12\n", "# Why\n\nformat 1\n mine.red\tsee bug #12",
    "mine.red  # see bug #12\r\n", "mine.red [on readerboard, draft3 fw2]: see bug #12"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_known_failure_is_shown_with_its_reason_and_not_passed(suite, text, encoding):
    result = signcheck("run", *known(suite, text, encoding))
    assert (result.returncode, result.stdout.splitlines()[-1]) == EXCUSED
    assert "KNOWN 1: mine.red: see bug #12\n" in result.stdout
    assert "1 known failure is counted as skipped" in result.stdout


@pytest.mark.parametrize("text", ["", "mine.red [on fw2] no", "mine.red [on busylight draft3] no"])
def test_other_failures_still_fail(suite, text):
    assert outcome(*known(suite, text)) == FAILED


@pytest.mark.parametrize("text, cause", [
    ("\nmine.red\n", "2: 'mine.red' needs a reason"),
    ("mine.red: #", "1: 'mine.red' needs a reason"),
    ("mine.red a\nmine.red [on draft3] b", "2: 'mine.red' is already listed on line 1"),
    ("mine.rde a", "1: unknown rule 'mine.rde'; did you mean 'mine.red'?"),
    ("mine.red [on fw3] a", "1: unknown device or protocol 'fw3'"),
    ("mine.red [on fw2 a", "1: expected ']'"),
    ("format 3", "1: format 3 needs a later signcheck"),
    ("capture a\nreason b\nstep c", "1: 'capture' needs the line 'format 2' above it"),
    ("format 2\nstep c", "2: 'step' needs a 'capture' line above it"),
    ("format 2\ncapture a\nreason b", "2: this capture has no 'step'"),
    ("format 2\ncapture a\nstep c", "3: 'step' needs a 'reason' above it"),
    ("format 2\ncapture a\nreason b\nstep", "4: 'step' needs something after it"),
    ("format 2\ncapture a\nreason b\nfound c", "4: 'found' needs a 'step' line"),
    ("format 2\ncapture a\nstpe b", "3: unknown keyword or rule 'stpe'; did you mean 'step'?"),
    ("format 2\ncapture a\non fw3", "3: unknown device or protocol 'fw3'")])
def test_a_mistake_is_reported_with_its_line(suite, text, cause):
    result = signcheck("run", *known(suite, text))
    assert (result.returncode, result.stdout) == (2, "")
    assert f"known.txt:{cause}" in result.stderr


def test_a_rule_that_is_not_selected_may_be_listed(suite):
    write_capture(suite / "own.capture", "uncatalogued", passes=False)
    write_capture(suite / "other.capture", "elsewhere", passes=False, header="protocol fw2")
    arguments = known(suite, "uncatalogued a\nelsewhere b\nmine.red c")
    assert outcome(*arguments, "--rule", "mine.red", "--protocol", "draft3") == (
        0, "0 passed, 0 failed, 1 skipped")


def test_a_capture_of_several_rules_needs_them_all_listed(suite):
    write_capture(suite / "red.capture", "mine.red mine.green", passes=False)
    result = signcheck("run", *known(suite, "mine.red a"))
    assert result.returncode == 1
    assert "not a known failure, since it also checks mine.green" in result.stdout
    assert outcome(*known(suite, "mine.red a\nmine.green b"), "--strict") == EXCUSED


def test_an_entry_that_passes_is_reported_and_fails_a_strict_run(suite):
    arguments = known(suite, "mine.red a\nmine.green was flaky\nmine.taste has no capture")
    result = signcheck("run", *arguments)
    assert result.returncode == 0
    assert result.stdout.count("FIXED") == 1
    assert "known.txt:2: mine.green is listed as a known failure (was flaky)" in result.stdout
    assert outcome(*arguments, "--strict", "--junit", suite / "r.xml")[0] == 1
    assert len(ElementTree.parse(suite / "r.xml").findall(".//failure")) == 1


def test_the_reports_show_known_failures(suite):
    signcheck("run", *known(suite, "mine.red a\nmine.green b"),
              "--json", suite / "r.json", "--junit", suite / "r.xml")
    report = json.loads((suite / "r.json").read_text())
    assert [(each["verdict"], each.get("reason")) for each in report["results"]] == [
        ("passed", None), ("known", "a")]
    assert [report["totals"][key] for key in ("passed", "failed", "known")] == [1, 0, 1]
    assert [entry["rule"] for entry in report["known_now_passing"]] == ["mine.green"]
    junit = ElementTree.parse(suite / "r.xml")
    assert junit.find(".//skipped").get("message") == "known failure: a"
    assert junit.find(".//failure") is None


def test_a_report_never_replaces_the_list(suite):
    result = signcheck("run", *known(suite, "mine.red a"), "--html", "known.txt", cwd=suite)
    assert result.returncode == 2
    assert (suite / "known.txt").read_text() == "mine.red a"


@pytest.mark.parametrize("pattern", ["mine", "mine.", "mine.r*"])
def test_an_entry_may_name_rules_as_the_rule_option_does(suite, pattern):
    assert outcome(*known(suite, f"{pattern} one bug breaks them all"), "--strict") == EXCUSED
    write_capture(suite / "red.capture", "mine.red", passes=True)
    assert "FIXED" in signcheck("run", *known(suite, f"{pattern} one bug")).stdout
