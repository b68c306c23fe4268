"""The faults of scripts/seed-faults still fit the core. Running them is left to that script."""

import sys

import pytest

from rig import ROOT

sys.path.insert(0, str(ROOT / "scripts/lib"))

from fault_catalogue import Error, Fault, load_catalogue, read_faults, select  # noqa: E402

FAULTS = load_catalogue(ROOT)


def test_there_are_at_least_a_hundred_different_faults():
    assert len({(fault.file, fault.find, fault.replace) for fault in FAULTS}) == len(FAULTS) >= 100


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_a_fault_applies_exactly_once(fault):
    source = fault.path_in(ROOT).read_text()
    assert fault.applied_to(source) != source


@pytest.mark.parametrize("source, count", [("b", 0), ("a a", 2)])
def test_text_that_is_missing_or_ambiguous_is_an_error(source, count):
    with pytest.raises(Error, match=f"found {count} times"):
        Fault("name", "mistake", "file", "a", "c").applied_to(source)


def test_a_fault_stays_inside_the_core():
    with pytest.raises(Error, match="has no file"):
        Fault("name", "mistake", "../README.md", "a", "c").path_in(ROOT)


@pytest.mark.parametrize("text, cause", [("[a]", "format = 1"), ("format = 1\n[a]", "exactly"),
                                         ("[", "bad.toml")])
def test_a_bad_file_is_refused_with_the_cause(tmp_path, text, cause):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(Error, match=cause):
        read_faults(tmp_path / "bad.toml")


def test_faults_are_chosen_by_name_or_area():
    faults = [Fault(name, "", "", "", "") for name in ("a.x", "a.y", "ab.x", "b.x", "b.y")]
    assert [fault.name for fault in select(faults, ["a", "b.y"])] == ["a.x", "a.y", "b.y"]
    with pytest.raises(Error, match="'c'"):
        select(faults, ["c"])
