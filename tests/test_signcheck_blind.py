"""signcheck run --blind: the native core, judged by its replies alone."""

import pytest

from rig import signcheck

# Q reports the final picture at once, while the wipe has shown none of it.
ONLY_REPORTED = 'send "I.0L01$$$" EOT\npicture\n| R\n'


def run(folder, *options, **captures):
    for name, text in captures.items():
        (folder / f"{name}.capture").write_text(text)
    return signcheck("run", folder, *options)


def test_a_plain_picture_is_not_looked_at(tmp_path):
    assert run(tmp_path, wipe=ONLY_REPORTED).returncode == 1
    assert run(tmp_path, "--blind").returncode == 0


def test_a_wrong_reply_still_fails(tmp_path):
    assert run(tmp_path, "--blind", led='send "SR" EOT\ncheck leds 4\n').returncode == 1


@pytest.mark.parametrize("text", ["check lights.leds none", "needs ours\ncheck leds none",
                                  "eeprom fill 00\ncheck leds none"])
def test_power_and_bus_run_but_what_no_board_has_is_skipped(tmp_path, text):
    result = run(tmp_path, "--blind", skipped=text + "\n",
                 board='address 1\npower cycle\nsend bus 91 "SR"\ncheck leds 3\n')
    assert result.stdout.splitlines()[-1] == "1 passed, 0 failed, 1 skipped"


def test_it_is_refused_with_a_port(tmp_path):
    result = run(tmp_path, "--blind", "--port", tmp_path / "none", wipe=ONLY_REPORTED)
    assert result.returncode == 2
    assert "--blind is for the native core" in result.stderr
