"""The emulator's ports: latency, pacing, and busy lines."""

import random
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import serial

from harness import BUILD, PATIENCE, Figure, cpu_seconds, running, signemu

PASSWORD = bytes.fromhex("D0 E1 F3 F3 D7 EF F2 E4 FF")
ASK_VERSION = PASSWORD + b"\xa0\x80"
VERSION_DELAY = 0.2
MARQUEE_BOOT = 1.5
SIGN_SPEEDS = {300: b"0", 9600: b"5", 31250: b"9", 115200: b"C"}
MARQUEE_SPEEDS = {250000: b"\x99", 1000000: b"\x9b"}
SECONDS = 3


def wire_time(size: int, speed: int) -> float:
    return size * 10 / speed


def time_to_answer(port: serial.Serial, data: bytes, answer_size: int) -> float:
    start = time.monotonic()
    port.write(data)
    if len(port.read(answer_size)) != answer_size:
        raise RuntimeError("the sign did not answer")
    return time.monotonic() - start


def open_port(path: Path, speed: int = 9600) -> serial.Serial:
    return serial.Serial(str(path), speed, timeout=PATIENCE)


def open_marquee(path: Path, speed: int) -> serial.Serial:
    time.sleep(MARQUEE_BOOT)
    port = open_port(path)
    port.write(PASSWORD + MARQUEE_SPEEDS[speed])
    time.sleep(0.3)  # The chips are deaf for 100 ms.
    port.baudrate = speed
    return port


def round_trip(folder: Path) -> Iterator[Figure]:
    usb, echo = folder / "usb", folder / "echo"
    with signemu("--headless", "--no-pacing", "--usb", usb), \
            running("socat", f"PTY,link={echo},raw,echo=0", "PIPE"):
        while not echo.exists():
            time.sleep(0.01)
        ours, theirs = map(float, subprocess.check_output(
            [BUILD / "tools/round_trip", usb, echo]).split())
    yield Figure("`?` round trip, unpaced", f"{ours:.1f} µs", f"socat echo: {theirs:.1f} µs",
                 f"{ours / theirs:.2f}×", "at most 1.25×", ours <= 1.25 * theirs)


def paced_figure(speed: int, taken: float, size: int) -> Figure:
    error = wire_time(size, speed) / taken - 1
    return Figure(f"Paced throughput at {speed:,} baud", f"{size / taken:,.1f} bytes/s",
                  f"the line: {speed / 10:,.1f}", f"{error:+.2%}", "within 1%", abs(error) <= 0.01)


def pacing(folder: Path) -> Iterator[Figure]:
    usb = folder / "usb"
    for speed, code in SIGN_SPEEDS.items():
        with signemu("--headless", "--usb", usb), open_port(usb) as port:
            port.write(b"=_" + code + b"5?")
            port.baudrate = speed
            time_to_answer(port, b"\x04?\x04", 19)
            data = b"SR\x04" * (SECONDS * speed // 30) + b"?"
            yield paced_figure(speed, time_to_answer(port, data, 19), len(data) + 19)
    for speed in MARQUEE_SPEEDS:
        with signemu("--headless", "--device", "briteblox", "--usb", usb), \
                open_marquee(usb, speed) as port:
            data = b"\x80\x01\x02\x04\x08\x10" * (SECONDS * speed // 60) + ASK_VERSION
            yield paced_figure(speed, time_to_answer(port, data, 3) - VERSION_DELAY, len(data) + 3)


def load_figure(what: str, cpu: float, taken: float, wire: float, intact: bool) -> Figure:
    share = cpu / taken
    return Figure(what, f"{cpu:.2f} s of CPU, in {taken:.2f} s", f"the line: {wire:.2f} s",
                  f"{share:.1%} of a core, {'no byte lost' if intact else 'BYTES LOST'}",
                  "real time on 25%, no byte lost",
                  share <= 0.25 and abs(taken / wire - 1) <= 0.01 and intact)


def full_bus(folder: Path) -> Iterator[Figure]:
    """Each command draws one column of one sign, so every byte shows in the final pictures."""
    addresses = [address for address in range(64) if address != 47]
    (folder / "rig.toml").write_text('[bus]\nlink = "bus"\n' + "".join(
        f'[[sign]]\naddress = {address}\nusb = "usb{address}"\n' for address in addresses))
    draw = random.Random(1)
    planes = {address: [bytes(draw.randrange(1, 256) for _ in range(64)) for _ in range(3)]
              for address in addresses}
    traffic = b"".join(
        bytes([0xBF, 1, address]) + b"I." + bytes([48 + x]) + b"."
        + b"".join(b"%02x$" % plane[x] for plane in planes[address])
        for x in range(64) for address in addresses) + b"\x9fSR"

    with signemu("--headless", "--rig", folder / "rig.toml") as pid:
        ports = [open_port(folder / f"usb{address}") for address in addresses]
        for address, port in zip(addresses, ports):
            port.write(b"=" + bytes([48 + address]) + b"CC?")
            port.baudrate = 115200
            time_to_answer(port, b"\x04?\x04", 19)
        with open_port(folder / "bus", 115200) as bus:
            start, cpu = time.monotonic(), cpu_seconds(pid)
            bus.write(traffic)
            while ports[0].write(b"?\x04") and b"R" not in ports[0].readline():
                time.sleep(0.01)
            taken, cpu = time.monotonic() - start, cpu_seconds(pid) - cpu
        intact = True
        for address, port in zip(addresses, ports):
            with port:
                port.write(b"Q\x04")
                picture = "$".join(plane.hex() for plane in planes[address])
                intact &= port.readline().endswith(f"$M{picture}\n".encode())
    yield load_figure("63 signs on a saturated 115200 bus", cpu, taken,
                      wire_time(len(traffic), 115200), intact)


def full_marquee(folder: Path) -> Iterator[Figure]:
    """A marquee shows only the last frame. Bytes lost before that would make it finish early."""
    usb, speed = folder / "usb", 1000000
    draw = random.Random(1)
    frames = [b"".join(bytes([chip, *(draw.randrange(128) for _ in range(5))])
                       for chip in range(0x80, 0x100)) for _ in range(SECONDS * speed // 7680)]

    def play(traffic: bytes, picture: Path) -> tuple[float, float]:
        with signemu("--headless", "--device", "briteblox", "--boards", "64", "--rows", "4",
                     "--usb", usb, "--screenshot", picture) as pid, \
                open_marquee(usb, speed) as port:
            cpu = cpu_seconds(pid)
            taken = time_to_answer(port, traffic + ASK_VERSION, 3) - VERSION_DELAY
            return cpu_seconds(pid) - cpu, taken

    # The screenshots are taken before the chips that made way for the answer show their speed.
    traffic = b"".join(frames)
    cpu, taken = play(traffic, folder / "all.png")
    play(frames[-1], folder / "last.png")
    intact = (folder / "all.png").read_bytes() == (folder / "last.png").read_bytes()
    yield load_figure("64 BriteBlox boards at 1 Mbaud", cpu, taken, wire_time(len(traffic), speed),
                      intact)
