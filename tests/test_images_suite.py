"""The whole suite on each of our own AVR images, in simulation."""

import re

import pytest
from images import OURS, assert_all_pass
from rig import signcheck

MODELS = {f"readerboard-{name}": "readerboard-" + name.replace("-", "/") for name in (
    "rgb-draft3", "rgb-fw2", "mono-draft1", "mono-draft2", "mono-draft3", "mono-fw2")}
MODELS |= {"briteblox-red": "briteblox/briteblox", "briteblox-green": "briteblox/briteblox"}


@pytest.fixture(scope="module")
def native_run():
    return signcheck("run", timeout=600).stdout


def test_no_image_is_left_out():
    assert {path.stem for path in OURS.glob("*.hex")} == set(MODELS)


@pytest.mark.parametrize("name", MODELS)
def test_an_image_is_recognised_and_passes_all_that_the_native_core_does(name, native_run):
    result = signcheck("run", "--strict", "--ours", "--image", OURS / f"{name}.hex", timeout=1000)
    colour = name.removeprefix("briteblox-")
    assert (MODELS[name] if colour == name else f"for the {colour} chips") in result.stdout
    assert_all_pass(result, re.search(rf"{MODELS[name]} +(\d+) passed", native_run)[1])
