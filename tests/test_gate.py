"""The release gate, on a sketch of ours that already fails many captures: it stops each fault of
sketches/flawed.toml, passes each harmless edit, and says what it could not check."""

import json
import re
import shutil
import tomllib
from xml.etree import ElementTree

import pytest

from rig import ROOT, signcheck

FLAWED = ROOT / "tests/sketches/flawed"
EDITS = tomllib.loads(FLAWED.with_suffix(".toml").read_text())
FAULTS, HARMLESS = EDITS["faults"], EDITS["harmless"]
# One fault of each of these kinds stands for it where the whole gate isn't what is tested.
FEW = ("--rule", "led", "--rule", "text.merge", "--quick", "--count", 30)


def edited(folder, *edits):
    sketch = shutil.copytree(FLAWED, folder / "new")
    text = (sketch / "flawed.ino").read_text()
    for edit in edits:
        assert text.count(edit["find"]) == 1
        text = text.replace(edit["find"], edit["replace"])
    (sketch / "flawed.ino").write_text(text)
    return sketch


def line_of(text, sketch):
    source = (sketch / "flawed.ino").read_text()
    return source[:source.index(text)].count("\n") + 1


def gate(folder, *options, old=FLAWED):
    result = signcheck("compare", old, folder / "new", "--arduino", "due", "--json", "gate.json",
                       *options, cwd=folder, timeout=600)
    assert result.returncode in (0, 1), result.stdout + result.stderr
    return result, json.loads((folder / "gate.json").read_text())


def verdict(capture, sketch):
    return signcheck("run", capture, "--sketch", sketch, "--arduino", "due").returncode


def blamed_lines(change):
    return [hunk["new"]["line"] for hunk in change["hunks"]]


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_stopped_and_listed_once_with_its_hunk_and_a_capture(tmp_path, name):
    new = edited(tmp_path, FAULTS[name])
    result, report = gate(tmp_path)
    assert result.returncode == 1
    [change] = report["changes"]
    assert blamed_lines(change) == [line_of(FAULTS[name]["find"], FLAWED)]
    assert change["assessment"] != "better"
    capture = tmp_path / change["file"]
    assert len(re.findall("^send", capture.read_text(), re.MULTILINE)) <= 4
    assert (verdict(capture, FLAWED), verdict(capture, new)) == (0, 1)


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_edit_passes(tmp_path, name):
    edited(tmp_path, HARMLESS[name])
    result, report = gate(tmp_path)
    assert result.returncode == 0, result.stdout
    assert report["complete"] and report["played"]["captures"] > 500
    assert not list(tmp_path.glob("*.capture"))
