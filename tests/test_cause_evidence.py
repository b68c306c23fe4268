"""A cause shows what happened, also where the symptom alone would point away from the defect."""

import html
import json
import re
import shutil
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from images import FW2
from rig import ROOT, signcheck

pytestmark = pytest.mark.skipif(not shutil.which("arduino-builder"), reason="no arduino-builder")

SKETCH = ROOT / "tests/sketches/careless"


@pytest.fixture(scope="module", autouse=True)
def build_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


def only_cause(folder, steps):
    """The one cause of a capture's failure, and the texts of the terminal, JUnit and the page."""
    (folder / "a.capture").write_text(FW2 + steps)
    result = signcheck("run", folder / "a.capture", "--sketch", SKETCH, "--arduino", "due",
                       "--device", "readerboard-rgb", "--protocol", "fw2",
                       "--json", folder / "r.json", "--junit", folder / "r.xml",
                       "--html", folder / "r.html")
    assert result.returncode == 1, result.stdout + result.stderr
    cause, = json.loads((folder / "r.json").read_text())["causes"]
    junit = ElementTree.parse(folder / "r.xml").find(".//failure").text
    page = html.unescape(re.sub("<[^>]*>", "", (folder / "r.html").read_text()))
    return SimpleNamespace(**cause, texts=(result.stdout, junit, page))


def assert_all_say(cause, words):
    for text in cause.texts:
        assert words in text


@pytest.mark.parametrize("check", ["check leds 4", "check lights.4 255"])
def test_a_rejected_command_is_named(tmp_path, check):
    cause = only_cause(tmp_path, f'send "S1" EOT\ncheck leds 1\nsend "SR" EOT\n{check}')
    assert "rejects a valid command" in cause.summary
    rejected = [each["bytes"] for each in cause.failure["traffic"] if "rejected" in each]
    assert rejected == ['"SR" EOT']
    assert_all_say(cause, 'the sign rejected "SR" EOT: its error display is on')


@pytest.mark.parametrize("command", ["Z", "*rR$"])
def test_a_display_that_the_capture_asks_for_is_no_rejection(tmp_path, command):
    cause = only_cause(tmp_path, f'send "{command}" EOT\ncheck strober.running no')
    assert "strober 3 4" in cause.failure["traffic"][-1]["words"]
    assert "reject" not in cause.summary and "rejection" not in cause.failure


def test_bytes_that_begin_threw_away_are_named_and_none_is_hidden(tmp_path):
    cause = only_cause(tmp_path, 'send "=055<" EOT\nwait 1s\ncheck leds none')
    lines = (SKETCH / "careless.ino").read_text().splitlines()
    line = lines.index("  Serial.begin(9600);") + 1
    discarded = ("the USB UART had received EOT, which begin() or end() threw away unread "
                 f"in store_settings (careless.ino:{line})")
    assert discarded in cause.summary
    assert cause.failure["traffic"][0]["bytes"] == '"=055<" EOT'
    for words in (discarded, '"=055<" EOT', "USB at 9600 baud and the bus at 9600"):
        assert_all_say(cause, words)


def test_a_long_command_is_shown_whole(tmp_path):
    text = " ".join(map(str, range(1000, 1030)))
    cause = only_cause(tmp_path, f'send "T...{text}" ESC EOT\ncheck leds none')
    assert_all_say(cause, f'"T...{text}" ESC EOT')
    assert_all_say(cause, f'write "{text}" at the cursor')


def test_a_wipe_is_shown_at_the_frame_that_went_wrong(tmp_path):
    cause = only_cause(tmp_path, 'send "I.0.40$$$$" EOT\nsend "IM0D3f$$$$" EOT\nwithin 2s\n'
                                 "picture shown\n" + "".join(f"| {row}\n" for row in "*????.*"))

    def first_column(picture):
        return "".join(row[0] for row in picture)

    assert re.fullmatch(r"R{1,5}\.+", first_column(cause.failure["picture"]["actual"]))
    assert first_column(cause.failure["picture"]["marks"]) == "......X."
    assert first_column(cause.failure["frames"]["other"]) == "RRRRRRR."
    assert_all_say(cause, "1 pixel differs, at column 0, row 6")
