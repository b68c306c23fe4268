"""Usage: devices_picture.py SIGNEMU OUT.png. Puts a screenshot of each device on one sheet."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageDraw, ImageFont

CAPTION_HEIGHT = 20
MARQUEE_DEMO_SECONDS = 5

# The caption, signemu's options, the bytes to send and the place on the sheet.
SIGNS = [
    ("readerboard-rgb", "--device readerboard-rgb",
     b"T.^.\x0b1S\x0b3i\x0b2g\x0b6n\x0b4R\x0b5i\x0b7g\x1b\x04LGYRB$\x04", (0, 0)),
    ("readerboard-mono, dimmed", "--device readerboard-mono --protocol fw2",
     b"T.^.On air\x1b\x04D_50\x04SR\x04", (0, 212)),
    ("readerboard-legacy", "--device readerboard-legacy",
     b"T.^.Back at 3\x1b\x04LYG$\x04", (0, 424)),
    ("briteblox, 18 boards in 2 rows", "--device briteblox --boards 18 --rows 2 --demo", b"",
     (0, 652)),
    ("busylight", "--device busylight", b"SR\x04", (800, 652)),
    ("busylight1", "--device busylight --protocol busylight1", b"G", (960, 652)),
]


def screenshot(signemu: str, options: str, data: bytes) -> Image.Image:
    with TemporaryDirectory() as folder:
        usb, picture = Path(folder, "usb"), Path(folder, "sign.png")
        command = [signemu, "--headless", "--no-pacing", "--usb", str(usb), "--bus",
                   f"{folder}/bus", "--screenshot", str(picture), *options.split()]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            if "ready\n" not in (process.stdout or []):
                sys.exit("signemu did not start")
            if data:
                usb.write_bytes(data)
            else:
                time.sleep(MARQUEE_DEMO_SECONDS)
            process.terminate()
        return Image.open(picture).convert("RGB")


def main(signemu: str, out: str) -> None:
    pictures = [screenshot(signemu, options, data) for _, options, data, _ in SIGNS]
    sheet = Image.new("RGB", (1120, 1036), pictures[0].getpixel((0, 0)))
    font = ImageFont.truetype("DejaVuSans.ttf", 16)
    for picture, (caption, _, _, (x, y)) in zip(pictures, SIGNS):
        sheet.paste(picture, (x, y + CAPTION_HEIGHT + 8))
        ImageDraw.Draw(sheet).text((x + 18, y + 18), caption, "#8f97a6", font)
    sheet.save(out, optimize=True)
    print(f"Wrote {out}")


if __name__ == "__main__":
    main(*sys.argv[1:])
