"""signcheck run groups failures by cause, on faulty firmware of our own."""

import json
from xml.etree import ElementTree

import pytest

from images import FW2, OTHERS, check_image
from releases import write_capture, write_suite
from rig import Emulator, signcheck

# The test firmware knows neither F nor L, and that is two defects.
TWO_DEFECTS = [FW2 + f"rule {rule}\n{steps}" for rule, steps in [
    ("mine.single", 'send "SR" EOT\ncheck leds 4\ncheck flasher.running no'),
    ("mine.flash", 'send "C" EOT "SG" EOT\ncheck leds 0\nsend "FR$" EOT "C" EOT\n'
                   'check flasher.running yes'),
    ("mine.flash", 'send "SW" EOT "X" EOT "FGB$" EOT\ncheck flasher.sequence 0 6'),
    ("mine.restart", 'send "SG" EOT "FYy$" EOT\ncheck flasher.running yes'),
    ("mine.list", 'send "C" EOT "LGR$" EOT\ncheck leds 0 4'),
]]
AFTER_BUS = [FW2 + f'rule mine.bus\naddress 5\nsend bus 95 "S{led}"\ncheck leds {lit}'
             for led, lit in [("R", 4), ("G", 0), ("W", 7)]]


def causes_of(tmp_path, image, *captures, options=()):
    report = tmp_path / "report.json"
    result = check_image(tmp_path, OTHERS / image, *captures, options=("--json", report, *options))
    return result, json.loads(report.read_text())


def commands_in(reproducer):
    return [line.split(None, 1)[1] for line in reproducer.splitlines() if line.startswith("send")]


def test_two_defects_are_two_causes_with_the_widest_first(tmp_path):
    result, report = causes_of(tmp_path, "prompt.hex", *TWO_DEFECTS)
    flasher, led_list = report["causes"]
    assert flasher["captures"] == ["01.capture", "02.capture", "03.capture"]
    assert led_list["captures"] == ["04.capture"]
    assert "a flasher" in flasher["summary"] and "'L'" in led_list["summary"]
    assert commands_in(led_list["reproducer"]) == ['"LGR$" EOT']
    assert result.returncode == 1 and result.stdout.count("FAIL ") == 2


def test_a_saved_reproducer_fails_on_the_firmware_and_passes_on_the_core(tmp_path):
    saved = tmp_path / "saved"
    causes_of(tmp_path, "prompt.hex", *TWO_DEFECTS, options=("--reproducers", saved))
    assert signcheck("run", saved).stdout.endswith("2 passed, 0 failed, 0 skipped\n")
    again = signcheck("run", saved, "--image", OTHERS / "prompt.hex")
    assert again.stdout.endswith("0 passed, 2 failed, 0 skipped\n")


def test_failures_are_shrunk_on_a_port_too(tmp_path):
    (tmp_path / "a.capture").write_text(TWO_DEFECTS[4])
    with Emulator(tmp_path, "--image", OTHERS / "prompt.hex", "--protocol", "fw2") as sign:
        signcheck("run", tmp_path / "a.capture", "--port", sign.usb, "--protocol", "fw2",
                  "--device", "readerboard-rgb", "--json", tmp_path / "r.json")
    cause, = json.loads((tmp_path / "r.json").read_text())["causes"]
    assert commands_in(cause["reproducer"]) == ['"LGR$" EOT']


def test_a_failure_shows_its_traffic_decoded(tmp_path):
    result, report = causes_of(tmp_path, "prompt.hex", TWO_DEFECTS[4])
    traffic = report["causes"][0]["failure"]["traffic"]
    assert [(each["direction"], each["words"]) for each in traffic] == [
        ("sent", "light L0 (G), L4 (R)"), ("sent", "ask for the LEDs"),
        ("received", "LEDs lit: none")]
    assert traffic[0]["time_ms"] < traffic[2]["time_ms"]
    assert 'usb >  "LGR$" EOT' in result.stdout


def test_a_swallowed_query_is_reported_once_and_each_rule_is_still_judged(tmp_path):
    wrong = AFTER_BUS[0].replace('"SR"', '"LRG$"').replace("leds 4", "leds 0 4")
    _, report = causes_of(tmp_path, "swallows.hex", *AFTER_BUS, wrong)
    assert [(each["rules"], each["verdict"]) for each in report["results"]] == [
        *[(["mine.bus"], "passed")] * 3, (["mine.bus"], "failed"), (["query.answered"], "failed")]
    swallowed, own = report["causes"]
    assert "swallowed" in swallowed["summary"] and len(swallowed["captures"]) == 4
    assert own["captures"] == ["03.capture"]


def test_a_command_that_is_swallowed_has_the_same_cause_as_the_query(tmp_path):
    lost = FW2 + 'address 5\nsend bus 96 "SG"\nsend "SR" EOT\ncheck leds 4'
    _, report = causes_of(tmp_path, "swallows.hex", *AFTER_BUS, lost)
    assert [len(cause["captures"]) for cause in report["causes"]] == [4]


@pytest.mark.parametrize("options, status", [((), 0), (("--strict",), 1)])
def test_a_busy_sign_is_waited_for_and_gets_a_note(tmp_path, options, status):
    capture = FW2 + 'send "SR" EOT "X" EOT\ncheck leds none'
    result, report = causes_of(tmp_path, "busy.elf", capture, capture, options=options)
    *own, busy = report["results"]
    assert result.returncode == status and [each["verdict"] for each in own] == ["passed"] * 2
    assert busy["rules"] == ["query.prompt"]
    assert "UART wasn't read" in busy["failure"]["remarks"][0]


def test_the_simulation_says_what_it_saw(tmp_path):
    result, _ = causes_of(tmp_path, "no-driver.hex", FW2 + "address 5\nquery bus\ncheck leds none")
    assert "written to the bus while DE was low" in result.stdout


def test_a_capture_that_needs_what_the_sign_says_it_lacks_is_skipped(tmp_path):
    captures = [f"device busylight\nprotocol fw2\nneeds dimmer {led}\ncheck leds none"
                for led in (1, 2)]
    for number, text in enumerate(captures):
        (tmp_path / f"{number}.capture").write_text(text)
    with Emulator(tmp_path, "--device", "busylight", "--protocol", "fw2") as sign:
        result = signcheck("run", tmp_path, "--port", sign.usb)
    assert "needs a dimmer for L1" in result.stdout
    assert result.stdout.endswith("1 passed, 0 failed, 1 skipped\n")


def test_write_known_accepts_todays_failures_and_keeps_what_the_file_held(tmp_path):
    suite, known = write_suite(tmp_path / "suite"), tmp_path / "known.txt"
    known.write_text("# Mine\nmine.taste  we differ")
    assert signcheck("run", suite, "--write-known", known).returncode == 0
    first = known.read_text()
    assert first.startswith("# Mine\nmine.taste  we differ\n") and "capture red.capture" in first
    assert signcheck("run", suite, "--known", known).returncode == 0
    signcheck("run", suite, "--write-known", known)
    assert known.read_text() == first
    write_capture(suite / "green.capture", "mine.green", passes=False)
    assert signcheck("run", suite, "--known", known).returncode == 1


def test_write_known_refuses_a_file_that_is_no_such_list(tmp_path):
    (tmp_path / "notes.txt").write_text("Buy milk\n")
    result = signcheck("run", write_suite(tmp_path), "--write-known", tmp_path / "notes.txt")
    assert result.returncode == 2 and (tmp_path / "notes.txt").read_text() == "Buy milk\n"


def test_names_are_relative_to_the_suite(tmp_path):
    write_capture(write_suite(tmp_path) / "deep/more.capture", "mine.red", passes=False)
    signcheck("run", tmp_path, "--junit", tmp_path / "r.xml")
    names = [case.get("name") for case in ElementTree.parse(tmp_path / "r.xml").iter("testcase")]
    assert names[0] == "deep/more.capture: About more"


def test_many_notes_take_a_few_lines_unless_verbose(tmp_path):
    write_suite(tmp_path)
    for number in range(20):
        write_capture(tmp_path / f"{number}.capture", "mine.taste", passes=False)
    brief = signcheck("run", tmp_path, "--rule", "mine.taste").stdout
    assert "mine 20" in brief and len(brief.splitlines()) < 6
    assert signcheck("run", tmp_path, "--rule", "mine.taste", "-v").stdout.count("expected") == 20


def test_quick_chooses_required_captures_that_wait_under_a_minute_in_all(tmp_path):
    signcheck("run", "--quick", "--device", "readerboard-rgb", "--protocol", "fw2",
              "--json", tmp_path / "r.json")
    results = json.loads((tmp_path / "r.json").read_text())["results"]
    assert len(results) > 50 and {each["level"] for each in results} == {"required"}
    assert sum(each["duration_ms"] for each in results) < 60_000
