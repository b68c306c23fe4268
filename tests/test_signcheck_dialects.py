"""What the capture format has for the other devices and protocols, on the native core."""

import pytest

from rig import signcheck

FW2 = "protocol fw2\n"
MARQUEE = "device briteblox\ndefine PASSWORD D0 E1 F3 F3 D7 EF F2 E4 FF\n"
FLASHING = FW2 + 'send "I.0.0101$$$000101$" EOT\n'


def run_text(folder, text, *options):
    (folder / "t.capture").write_text(text)
    return signcheck("run", folder / "t.capture", *options)


@pytest.mark.parametrize("start, right, wrong, words", [
    (FLASHING, "picture\n| Rrk", "picture\n| RR", "2 pixels differ"),
    (FLASHING + "wait 600ms\n", "picture\n| **k", "picture\n| ***", "1 pixel differs"),
    (FLASHING + "wait 600ms\n", "picture shown\n| R", "picture shown\n| RR", "the shown picture"),
    (FW2 + 'send "D380" EOT "S3" EOT\n', "check lights.3 120..136\ncheck dimmer.3 128",
     "check lights.3 255", "the brightness of L3"),
    (FW2 + 'send "B.A4ff$" EOT\n', "check tone 438..442", "check tone none", "440"),
    (FW2 + 'send "F/1234R$" EOT\nquery long\n', "check flasher.timing 1 2 3 4",
     "check flasher.timing none", "1 2 3 4"),
    (FW2 + 'address 37\nsend "S3" EOT\nquery bus\n', "check leds 3", "check leds 4", "L4"),
    (FW2 + 'address 3\nsend "=455?" EOT\nquery bus\n', "check address 4", "check address 3", "4"),
    (FW2 + 'address 2\nsend bus 92 "?"\n', r'expect bus D2 "L0________$FS_$SS_$\n"',
     r'expect bus D3 "L0________$FS_$SS_$\n"', "the wrong header"),
    ('send "S3" EOT\n', "check leds not none", "check leds not 2 or 3", "not 2 or 3"),
    ('send "F123$" EOT\n', "within 400ms\ncheck leds 3", "within 399ms\ncheck leds 3", "at 399 ms"),
    ('send "F123$" EOT\nwithin 1s\n', "check leds 2\nwait 200ms\ncheck leds 3",
     "check leds 2\ncheck flasher.position 2", "at 1000 ms"),
    ('protocol busylight1\nsend "#"\nremember A\nsend "?"\n',
     r'expect "L0100000F00@12S1X\n"', r'expect "L0100000F00@13S0X\n"', "the flasher's sequence"),
    ("boards 2\n" + MARQUEE + "send 80 40 00*4 C0 40 40 00*3 A0 00*5 E0 00*4 40\n",
     "picture\n| YG.......G", "picture\n| YG", "column 9, row 0"),
    (MARQUEE + "remember A\nsend 80 7F\n", "check differs A", "check same A matrix", "differ"),
])
def test_a_step_passes_what_is_right_and_fails_what_is_wrong(tmp_path, start, right, wrong, words):
    result = run_text(tmp_path, start + right)
    assert result.returncode == 0, result.stdout + result.stderr
    result = run_text(tmp_path, start + wrong)
    assert result.returncode == 1 and words in result.stdout, result.stdout + result.stderr


@pytest.mark.parametrize("text, words", [
    ("picture\n| r", ":2:3: lower case means flashing, but draft3 has no flashing pixels"),
    (FW2 + "picture shown\n| r", "either lit or dark"),
    ("query bus\ncheck leds 3", ":2:1: draft3 answers no query on the bus"),
    ("query long\ncheck leds 3", "draft3 has no LED status in its reply to Q"),
    (FW2 + "query bus\ncheck leds 3", "needs a sign with an address"),
    ("protocol busylight1\ncheck model B", "busylight1 has no Q"),
    ("protocol busylight1\naddress 2\ncheck leds 3", "busylight1 has no bus"),
    ("protocol draft2\naddress 16\ncheck leds 3", "draft2 has addresses 0 to 15"),
    (MARQUEE + "check leds none", "briteblox has no ?"),
    (MARQUEE + "picture\n| RRRRRR", "the matrix ends at column 4"),
    ("boards 2\nwait 1s", "'boards' is for a briteblox"),
    ("within 1s\nwait 1s", "'within' needs a check"),
    ("check leds not", "'not' needs a value"),
    (FW2 + "check flasher.timing 1 2 3", "expected four numbers"),
])
def test_a_step_that_cannot_hold_for_its_sign_is_refused(tmp_path, text, words):
    result = run_text(tmp_path, text)
    assert result.returncode == 2 and words in result.stderr, result.stdout + result.stderr


def test_each_model_gets_a_line_of_totals(tmp_path):
    result = run_text(tmp_path, "device busylight\nprotocol draft2 fw2 busylight1\n"
                                "when fw2: check leds 1\ncheck leds none")
    assert [" ".join(line.split()) for line in result.stdout.splitlines()[-4:]] == [
        "busylight/fw2 0 passed, 1 failed, 0 skipped",
        "busylight/draft2 1 passed, 0 failed, 0 skipped",
        "busylight/busylight1 1 passed, 0 failed, 0 skipped",
        "2 passed, 1 failed, 0 skipped"]


def test_a_catalogue_in_a_folder_above_the_capture_is_found(tmp_path):
    (tmp_path / "rules.toml").write_text(
        '["my.rule"]\ntext = "Mine."\nlevel = "reading"\nprotocols = ["draft3"]\n')
    (tmp_path / "a/b").mkdir(parents=True)
    result = run_text(tmp_path / "a/b", "rule my.rule\ncheck leds 3")
    assert result.returncode == 0 and "my.rule (reading)" in result.stdout
