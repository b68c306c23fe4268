"""The shipped suite through signemu's ptys, in real time and at the real line speeds."""

import json
from concurrent.futures import ThreadPoolExecutor

from rig import ROOT, Emulator, signcheck

# The work is mostly waiting, so this many fit on two cores.
SHARDS = 12


def run_shard(folder, captures):
    folder.mkdir()
    with Emulator(folder) as sign:
        result = signcheck("run", *captures, "--port", sign.usb, "--bus", sign.bus, "--strict",
                           "--allow-config", "--ours", "--json", folder / "report.json",
                           timeout=1000)
        assert result.returncode == 0, result.stdout + result.stderr
        assert sign.ask(b"Q\x04").startswith(b"QC=_55?$"), "the settings were not put back"
    return json.loads((folder / "report.json").read_text())["results"]


def test_the_suite_passes_through_ptys_and_skips_only_what_no_port_can_do(tmp_path):
    captures = sorted((ROOT / "captures").rglob("*.capture"))
    with ThreadPoolExecutor(SHARDS) as pool:
        shards = pool.map(lambda n: run_shard(tmp_path / str(n), captures[n::SHARDS]),
                          range(SHARDS))
        results = [entry for shard in shards for entry in shard]
    skipped = [entry for entry in results if entry["verdict"] != "passed"]
    assert [entry for entry in skipped if not entry["reason"].endswith("never has")] == []
    assert len(results) - len(skipped) > 100


def test_the_tolerance_does_not_hide_a_wrong_period(tmp_path):
    # The flasher steps every 200 ms; this is where one of 250 ms would be.
    (tmp_path / "slow.capture").write_text(
        'send "F01234567$" EOT\nduring 1000ms 1250ms\ncheck flasher.position 4\n')
    with Emulator(tmp_path) as sign:
        result = signcheck("run", tmp_path, "--port", sign.usb)
    assert result.returncode == 1
    assert "expected  4\n    actual    5" in result.stdout
