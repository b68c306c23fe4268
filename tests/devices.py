"""For each device: something to send it, and the picture that the protocol says it then shows."""

import os
import select
from dataclasses import dataclass

from rig import EOT, Client, eventually
from screens import find_lone_sign, letter_at


@dataclass
class Showing:
    options: str
    sent: bytes
    rows: list[str]  # A letter for each cell of the face, and a space where there is no LED.

    def as_text(self):
        """As the terminal view spells it."""
        if "busylight" in self.options:
            return [" ______"] + [" " + led * 6 for led in self.rows] + ["   ||", "========"]
        if "briteblox" not in self.options:
            return [row.rstrip() for row in self.rows]
        rows = [" ".join(row[x:x + 5] for x in range(0, len(row), 5)) for row in self.rows]
        return rows[:7] + [""] + rows[7:]

    def is_in(self, picture):
        """Whether the picture, of one sign on a plain backdrop, shows it."""
        left, top, right, _ = find_lone_sign(picture) or (0, 0, 0, 0)
        tower = "busylight" in self.options
        pitch = (right - left) // (8 if tower else len(self.rows[0]) + 2)

        def letter(column, row):
            cell = (3.4, 2 * row + 1.5) if tower else (column, row)
            return letter_at(picture, left, top, pitch, *cell)

        return all(cell in (" ", letter(x, y))
                   for y, row in enumerate(self.rows) for x, cell in enumerate(row))


def corners(rows):
    return ["R" + "." * 62 + "R"] + ["." * 64] * (rows - 2) + ["R" + "." * 62 + "R"]


SHOWINGS = {
    "mono": Showing(
        "--device readerboard-mono --protocol draft2",
        b"I.0.81" + b"00" * 62 + b"81$" + EOT + b"LWG$" + EOT,
        [row + " " + led for row, led in zip(corners(8), "G......W")]),
    # It has no row for bit 7.
    "legacy": Showing(
        "--device readerboard-legacy --protocol draft1",
        b"I.0.c1" + b"00" * 62 + b"c1$" + EOT + b"L037$" + EOT,
        corners(7) + [" " * 64, " " * 56 + "W..R...G"]),
    "busylight": Showing("--device busylight", b"SY" + EOT + b"S0" + EOT, list("......G")),
    "busylight1": Showing("--device busylight --protocol busylight1", b"G", list("..G....")),
    # Four boards take the numbers 0, 16, 32 and 48.
    "marquee": Showing(
        "--device briteblox --boards 4 --rows 2",
        bytes.fromhex("80 7f00000000 c0 0000000000 90 0000000000 d0 4040404040"
                      "a0 0101010101 e0 0001000100 b0 0000000000 f0 0000000001"),
        ["R....GGGGG"] + ["R........."] * 6 + ["." * 10] * 6 + ["RYRYR....G"]),
}


def keep_sending(emulator, data, until):
    """A marquee is deaf for a while after power-on, so one sending may not be enough."""
    with Client(emulator.usb) as client:
        def arrived():
            client.send(data)
            return until()

        eventually(arrived)


def text_view(emulator):
    """A function that gives all that the plain view has printed so far."""
    fd, printed = emulator.process.stdout.fileno(), bytearray()

    def read():
        if select.select([fd], [], [], 0.3)[0]:
            printed.extend(os.read(fd, 1 << 16))
        return printed.decode()

    return read


def wait_for_text(emulator, showing):
    view, expected = text_view(emulator), "\n".join(["", *showing.as_text(), "USB"])
    keep_sending(emulator, showing.sent, lambda: expected in view())
