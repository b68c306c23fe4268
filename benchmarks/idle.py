"""What an emulator costs while nothing happens."""

import os
import time
from collections.abc import Iterator
from pathlib import Path

from harness import Figure, cpu_seconds, running, signemu

SECONDS = 3


def wakeups_of_main_thread(pid: int) -> int:
    return int(Path(f"/proc/{pid}/task/{pid}/schedstat").read_text().split()[2])


def idle(folder: Path) -> Iterator[Figure]:
    usb = folder / "usb"
    with signemu("--headless", "--usb", usb) as pid:
        usb.write_bytes(b"T...Hello\x1b\x04FRG$\x04")
        before = cpu_seconds(pid)
        time.sleep(SECONDS)
        cpu = cpu_seconds(pid) - before
    yield Figure("Idle and headless, with two LEDs flashing", f"{cpu * 1000:.1f} ms of CPU",
                 f"in {SECONDS} s", f"{cpu / SECONDS:.2%} of a core", "under 1%",
                 cpu < 0.01 * SECONDS)

    with running("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24") as x:
        assert x.stdout is not None
        display = {**os.environ, "DISPLAY": ":" + x.stdout.readline().strip(),
                   "SDL_VIDEODRIVER": "x11"}
        with signemu("--usb", usb, env=display) as pid:
            usb.write_bytes(b"T...Hello\x1b\x04")
            time.sleep(SECONDS)
            woken = wakeups_of_main_thread(pid)
            time.sleep(SECONDS)
            woken = wakeups_of_main_thread(pid) - woken
    yield Figure("A still window", f"its thread ran {woken} times", f"in {SECONDS} s",
                 "no redraw" if woken == 0 else "REDRAWS", "no redraw", woken == 0)
