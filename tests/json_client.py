"""What the tests of rigs and of the gateway share: a running rig, and clients for it."""

import json
import re
import socket
import subprocess

from rig import PATIENCE, Emulator


def as_lines(*messages):
    return b"".join(each if isinstance(each, bytes) else json.dumps(each).encode() + b"\n"
                    for each in messages)


def status_of(*targets):
    return {"m": "query", "a": targets, "status": True}


def lit(reply):
    return "".join(reply["leds"]).replace("_", "")


class Gateway(Emulator):
    """A signemu with the gateway on a free port of loopback."""

    def __init__(self, folder, *arguments, rig=None, **options):
        folder.mkdir(exist_ok=True)
        if rig is not None:
            (folder / "rig.toml").write_text(rig)
            arguments += ("--rig", folder / "rig.toml", "--bus", folder / "bus")
        super().__init__(folder, "--json", 0, *arguments, links=rig is None, **options)
        self.port = int(re.search(r"^json 127\.0\.0\.1:(\d+)\nready$", self.announced, re.M)[1])

    def socat(self, *messages):
        """Sends them, half-closes, and returns all that comes until the gateway closes."""
        done = subprocess.run(["socat", "-t", str(PATIENCE), "-", f"TCP:127.0.0.1:{self.port}"],
                              input=as_lines(*messages), capture_output=True, timeout=PATIENCE,
                              check=True)
        return [json.loads(line) for line in done.stdout.decode("ascii").splitlines()]

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=PATIENCE)
