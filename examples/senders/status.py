#!/usr/bin/python3
"""Shows a message, lights an LED, and checks that the sign agrees. Needs pyserial.

Usage: status.py PORT LED TEXT, such as: status.py /dev/ttyACM0 R Busy
"""

import sys
from contextlib import suppress

import serial

EOT = b"\x04"
ESC = b"\x1b"


def ask_leds(port: serial.Serial) -> bytes:
    """Returns a letter or _ for each LED. It asks again while the sign is still booting."""
    for _ in range(30):
        port.write(b"?" + EOT)
        reply: bytes = port.readline()
        if reply.endswith(b"\n"):
            # Noise from the boot may come before the L.
            return reply.partition(b"L")[2].partition(b"$")[0]
    sys.exit("the sign does not answer")


def main(path: str, led: str, text: str) -> None:
    with serial.Serial(path, 9600, timeout=1) as port:
        with suppress(OSError):  # A pty has no DTR, unless the preload library lends it one.
            port.dtr = True  # Some boards send nothing without it.
        ask_leds(port)  # Opening the port restarts an Arduino.
        while port.readline():  # It may answer the earlier queries late.
            pass

        port.write(b"C" + EOT + b"@0" + EOT + b"T..." + text.encode("ascii") + ESC + EOT)
        port.write(b"S" + led.encode("ascii") + EOT)
        if led.encode("ascii") not in ask_leds(port):
            sys.exit(f"the sign has not lit {led}")
        print(f"the sign shows {text}")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
