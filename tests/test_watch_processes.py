"""signcheck watch leaves no process behind, however the run ends."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from rig import BIN, PATIENCE, eventually, read_until, signcheck

# An orphan in a session of its own that ignores SIGTERM, as its parent did. Both ids are printed.
STUBBORN = r"""
trap '' TERM INT
printf 'SR\004' > {port}
echo $$ $(setsid sleep 300 > /dev/null 2>&1 & echo $!)
"""


def alive(line):
    pids = line.split()
    assert len(pids) == 2
    return [pid for pid in map(int, pids) if Path(f"/proc/{pid}").exists()]


def test_what_a_sender_leaves_running_is_stopped():
    result = signcheck("watch", "--", "sh", "-c", STUBBORN)
    assert result.returncode == 0
    assert "left running were stopped: 1" in result.stdout
    assert not alive(result.stdout.splitlines()[0])


def test_a_sender_that_hangs_is_stopped_at_the_timeout():
    result = signcheck("watch", "--timeout", "3s", "--", "sh", "-c", STUBBORN + "sleep 300")
    assert result.returncode == 1
    assert "timed out after 3 s" in result.stdout
    assert not alive(result.stdout.splitlines()[0])


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_signcheck(kill, how):
    command = [BIN / "signcheck", "watch", "--", "sh", "-c", STUBBORN + "sleep 300"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        line = read_until(process.stdout.fileno(), b"\n")
        assert len(alive(line)) == 2
        kill(process.pid, how)
        output = process.communicate(timeout=PATIENCE)[0]
    eventually(lambda: not alive(line))
    if how != signal.SIGKILL:
        assert process.returncode == 1 and b"interrupted" in output
