"""Ways to look at a sign: a private X display, and the LEDs read back from a picture."""

import os
import subprocess

from PIL import Image, ImageChops, ImageGrab

from rig import EOT, PATIENCE, read_until

LETTERS = ".RGYBMCW"

# White corners that mark out the matrix, a bar in each colour, and the green LED, L7.
TEST_CARD = (b"I.0." + b"$".join(
    b"81" + b"".join(b"3c" if colour >> plane & 1 else b"00" for colour in range(1, 8))
    + b"00" * 55 + b"81" for plane in range(3)) + b"$" + EOT + b"SG" + EOT)
TEST_CARD_ROWS = (["W" + "." * 62 + "W G", "." * 64 + " ."]
                  + [".RGYBMCW" + "." * 56 + " ."] * 4
                  + ["." * 64 + " .", "W" + "." * 62 + "W ."])


def letter_at(picture, left, top, pitch, column, row):
    # A little off the middle, which is white hot.
    pixel = picture.getpixel((left + int((column + 1.75) * pitch), top + int((row + 1.5) * pitch)))
    return LETTERS[sum((value > 150) << bit for bit, value in enumerate(pixel[:3]))]


def read_leds(picture, left, top, pitch):
    """The rows of letters for the readerboard whose case has its corner at (left, top)."""
    return ["".join(letter_at(picture, left, top, pitch, column, row) if column != 64 else " "
                    for column in range(66)) for row in range(8)]


def find_lone_sign(picture):
    """The bounds of all that differs from the backdrop, which the top left pixel is part of."""
    picture = picture.convert("RGB")
    backdrop = Image.new("RGB", picture.size, picture.getpixel((0, 0)))
    return ImageChops.difference(picture, backdrop).getbbox()


def read_screenshot(picture):
    pitch = picture.width // 70
    return read_leds(picture, pitch, pitch, pitch)


def without_display(**more):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "NO_COLOR")
    kept = {name: value for name, value in os.environ.items() if name not in hidden}
    return kept | {"SDL_AUDIODRIVER": "dummy"} | more


class Desktop:
    """An X display of our own, without a window manager."""

    def __init__(self, width=1280, height=720):
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", f"{width}x{height}x24",
             "-nolisten", "tcp", "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.name = ":" + read_until(self.server.stdout.fileno(), b"\n").decode().strip()
        self.env = without_display(DISPLAY=self.name)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.server.terminate()
        self.server.communicate(timeout=PATIENCE)

    def grab(self):
        return ImageGrab.grab(xdisplay=self.name)

    def shows_ink(self, ink, area):
        return any(max(abs(a - b) for a, b in zip(pixel, ink)) < 30
                   for pixel in self.grab().crop(area).getdata())

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.env, check=True,
                              capture_output=True, text=True, timeout=PATIENCE).stdout.strip()

    def focus_window(self):
        window = self.xdotool("search", "--sync", "--onlyvisible", "--name", "^SignRig$")
        self.xdotool("windowfocus", "--sync", window)
        return window

    def click(self, x, y):
        self.xdotool("mousemove", x, y, "click", 1)

    def enter(self, line):
        self.xdotool("type", "--", line)
        self.xdotool("key", "Return")
