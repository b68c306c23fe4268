"""Edited copies of sketches/flawed, and the release gate on them."""

import json
import shutil
import tomllib

from rig import ROOT, signcheck

FLAWED = ROOT / "tests/sketches/flawed"
SOURCE = (FLAWED / "flawed.ino").read_text()
EDITS = tomllib.loads(FLAWED.with_suffix(".toml").read_text())
FAULTS, HARMLESS = EDITS["faults"], EDITS["harmless"]


def edited(folder, *edits):
    """Makes, or makes again, the sketch `new` in the folder."""
    sketch = shutil.copytree(FLAWED, folder / "new", dirs_exist_ok=True)
    text = SOURCE
    for edit in edits:
        assert text.count(edit["find"]) == 1
        text = text.replace(edit["find"], edit["replace"])
    (sketch / "flawed.ino").write_text(text)
    return sketch


def line_of(text):
    return SOURCE[:SOURCE.index(text)].count("\n") + 1


def compare(folder, *options, old=FLAWED):
    return signcheck("compare", old, "new", "--arduino", "due", *options, cwd=folder, timeout=1000)


def gate(folder, *options, old=FLAWED):
    result = compare(folder, "--json", "gate.json", *options, old=old)
    assert result.returncode in (0, 1), result.stdout + result.stderr
    return result, json.loads((folder / "gate.json").read_text())


def verdict(capture, sketch):
    return signcheck("run", capture, "--sketch", sketch, "--arduino", "due").returncode
