"""signcheck run --baseline."""

import json
import shutil

import pytest

from releases import outcome, write_capture, write_suite
from rig import signcheck

KINDS = ("newly_failing", "newly_passing", "newly_skipped", "new", "gone")


@pytest.fixture
def suite(tmp_path):
    folder = write_suite(tmp_path / "old/suite")
    write_capture(folder / "a/same.capture", "mine.red", passes=True)
    write_capture(folder / "b/same.capture", "mine.red", passes=False)
    signcheck("run", folder, "--json", tmp_path / "base.json")
    return folder


def changes(tmp_path, *arguments, **options):
    result = signcheck("run", *arguments, "--baseline", tmp_path / "base.json",
                       "--json", tmp_path / "now.json", **options)
    found = json.loads((tmp_path / "now.json").read_text())["baseline"]
    return result, {kind: [each["title"] for each in found[kind]] for kind in KINDS if found[kind]}


def test_it_lists_each_kind_of_change(tmp_path, suite):
    write_capture(suite / "red.capture", "mine.red", passes=True)
    write_capture(suite / "green.capture", "mine.green", passes=False)
    write_capture(suite / "more.capture", "mine.green", passes=True)
    (suite / "b/same.capture").unlink()
    (suite / "a/same.capture").write_text("title Unseen\ncheck lights.lit 0\n")
    result, found = changes(tmp_path, suite, "--blind")
    assert found == {"newly_failing": ["About green"], "newly_passing": ["About red"],
                     "newly_skipped": ["Unseen"], "new": ["About more"], "gone": ["About same"]}
    assert "1 newly failing, 1 newly passing, 1 newly skipped, 1 new, 1 gone" in result.stdout
    assert "green.capture (readerboard-rgb/draft3) mine.green: passed before" in result.stdout


def test_it_matches_from_another_checkout_and_after_a_renaming(tmp_path, suite):
    moved = shutil.copytree(suite, tmp_path / "elsewhere")
    (moved / "red.capture").rename(moved / "crimson.capture")
    result, found = changes(tmp_path, ".", cwd=moved)
    assert found == {}
    assert "4 unchanged" in result.stdout
    assert result.returncode == 1, "old failures still fail"


def test_accepting_a_failure_is_no_change(tmp_path, suite):
    (tmp_path / "known").write_text("mine.red accepted")
    result, found = changes(tmp_path, suite, "--known", tmp_path / "known")
    assert (result.returncode, found) == (0, {})


def test_an_accepted_rule_does_not_excuse_what_passed_in_the_baseline(tmp_path, suite):
    known = tmp_path / "known"
    known.write_text("mine accepted")
    write_capture(suite / "green.capture", "mine.green", passes=False)
    result, _ = changes(tmp_path, suite, "--known", known)
    assert result.returncode == 1
    assert "1 newly failing" in result.stdout and ", 1 failed," in result.stdout
    assert "not a known failure, since it passed in the baseline" in result.stdout

    changes(tmp_path, suite, "--known", known, "--write-known", known)
    assert "capture green.capture" in known.read_text() and "red.capture" not in known.read_text()
    result, _ = changes(tmp_path, suite, "--known", known)
    assert result.returncode == 0
    assert "1 of the newly failing doesn't fail the run" in result.stdout


def test_a_run_may_renew_its_own_baseline(tmp_path, suite):
    write_capture(suite / "red.capture", "mine.red", passes=True)
    arguments = ("run", suite, "--baseline", tmp_path / "base.json", "--json",
                 tmp_path / "base.json")
    assert "1 newly passing" in signcheck(*arguments).stdout
    assert "0 newly passing" in signcheck(*arguments).stdout
    assert outcome(*arguments[1:]) == (1, "3 passed, 1 failed, 0 skipped")


@pytest.mark.parametrize("damage, cause", [
    (lambda text: "", "not a report"),
    (lambda text: text[:300], "damaged"),
    (lambda text: "[1]", "not a report"),
    (lambda text: "[" * 100000, "nested too deep"),
    (lambda text: '{"format": 1}', "not a report"),
    (lambda text: text.replace('"format": 1', '"format": 2'), "format 2 needs a later signcheck"),
    (lambda text: text.replace('"verdict": "passed"', '"verdict": "fine"'), "'fine' is no verdict"),
    (lambda text: text.replace('"device"', '"x"'), "in results[0], 'device' is missing")])
def test_a_bad_report_is_refused_before_the_run(tmp_path, suite, damage, cause):
    report = tmp_path / "base.json"
    report.write_text(damage(report.read_text()))
    result = signcheck("run", suite, "--baseline", report)
    assert (result.returncode, result.stdout) == (2, "")
    assert f"{report}: " in result.stderr and cause in result.stderr


@pytest.mark.parametrize("selection", [[".", "--rule", "mine.green"], ["green.capture"]])
def test_captures_left_out_are_not_gone_and_keep_their_baseline(tmp_path, suite, selection):
    result, found = changes(tmp_path, *selection, cwd=suite)
    assert found == {} and "1 unchanged, 3 not run this time" in result.stdout

    base = tmp_path / "base.json"
    before = base.read_text()
    result = signcheck("run", *selection, "--baseline", base, "--json", base, cwd=suite)
    assert result.returncode == 2 and "left as it was" in result.stderr
    assert base.read_text() == before
