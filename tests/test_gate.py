"""The release gate, with no option, on a sketch of ours that already fails many captures: it stops
each fault of sketches/flawed.toml, and passes each harmless edit."""

import pytest

from gate_rig import FAULTS, FLAWED, HARMLESS, edited, gate, line_of, verdict


def test_each_fault_is_listed_once_with_its_hunk_and_a_capture_that_shows_it(tmp_path):
    # They share one build, since the gate undoes them one by one and finds each in what is left.
    new = edited(tmp_path, *FAULTS.values())
    result, report = gate(tmp_path)
    assert result.returncode == 1 and report["complete"]

    fault_at = {line_of(fault["find"]): name for name, fault in FAULTS.items()}
    changes = {}
    for change in report["changes"]:
        [hunk] = change["hunks"]
        changes.setdefault(fault_at[hunk["old"]["line"]], []).append(change)
    assert {name: len(listed) for name, listed in changes.items()} == dict.fromkeys(FAULTS, 1)

    for name, [change] in changes.items():
        assert change["assessment"] != "better", name
        assert change["capture"].count("\nsend") <= 4, change["capture"]
        capture = tmp_path / change["file"]
        assert (verdict(capture, FLAWED), verdict(capture, new)) == (0, 1), change["capture"]
    assert changes["light"][0]["assessment"] == changes["merge"][0]["assessment"] == "worse"
    # No guide fixes a glyph, or how fast a pixel blinks.
    assert changes["glyph"][0]["assessment"] == changes["blink"][0]["assessment"] == "different"


@pytest.mark.parametrize("names", [("rename", "reorder", "faster"), ("slower",)], ids="+".join)
def test_harmless_edits_pass(tmp_path, names):
    edited(tmp_path, *(HARMLESS[name] for name in names))
    result, report = gate(tmp_path)
    assert result.returncode == 0, result.stdout
    assert report["complete"] and min(report["played"].values()) > 500
    assert "The matrix is scanned" in result.stdout
    assert not list(tmp_path.glob("*.capture"))
