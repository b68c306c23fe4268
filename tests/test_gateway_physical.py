"""The gateway as a central server. Ptys stand in for the serial ports."""

import json
import os
import pty
import termios

import pytest
from json_client import Gateway, as_lines, lit, status_of
from rig import EOT, IDLE, Emulator, eventually, preloaded, read_until


class Cable:
    """A port behind a link, and the sign's end of it."""

    def __init__(self, link):
        self.link = link
        self.plug_in()

    def plug_in(self):
        self.fd, self.port = pty.openpty()
        self.link.symlink_to(os.ttyname(self.port))

    def unplug(self):
        self.link.unlink()
        os.close(self.fd)
        os.close(self.port)


@pytest.fixture(params=[None, preloaded()], ids=["termios", "libserialport"])
def server(tmp_path, request):
    rig = """bus = { port = "adapter", baud = 115200 }
             sign = [{ address = 2, physical = true, protocol = "fw2" },
                     { address = 3, port = "cable", baud = 57600, via = "usb" },
                     { address = 4 }]"""
    adapter, cable = Cable(tmp_path / "adapter"), Cable(tmp_path / "cable")
    with Gateway(tmp_path, rig=rig, env=request.param) as gateway:
        gateway.adapter, gateway.cable = adapter, cable
        yield gateway
        assert gateway.stop() == 0
    adapter.unplug()
    cable.unplug()


def next_reply(client):
    return json.loads(read_until(client.fileno(), b"\n"))


def test_each_port_gets_its_bytes_at_its_speed(server):
    replies = server.socat(
        {"m": "light", "a": [2, 3, 4], "l": ["R"]}, {"m": "font", "a": [3], "idx": 2},
        {"m": "text", "a": [2, 3], "t": "©"}, {"m": "off", "a": [3, 9]}, status_of(4))
    assert [lit(reply) for reply in replies] == ["R"]
    assert read_until(server.adapter.fd, b"\x89") == b"\xbf\x02\x02\x04SR\x92T...\x7e\x29\x1b\x89"
    assert read_until(server.cable.fd, b"C\x04") == b"SR\x04A2\x04T...@\x1b\x04X\x04C\x04"
    assert termios.tcgetattr(server.cable.port)[5] == termios.B57600
    assert termios.tcgetattr(server.adapter.port)[5] == termios.B115200


def test_replies_keep_the_order_of_the_query_through_echo_and_noise(server):
    with server.connect() as client:
        client.sendall(as_lines(status_of(2, 3)))
        assert read_until(server.cable.fd, EOT) == b"?" + EOT
        os.write(server.cable.fd, b"booting\r\n\x00" + IDLE)
        assert read_until(server.adapter.fd, b"?") == b"\x92?"
        os.write(server.adapter.fd, b"\x92?\xd2L0G_______$FS_$SS_$\n")
        replies = [next_reply(client), next_reply(client)]
    assert [(reply["a"], lit(reply)) for reply in replies] == [([2], "G"), ([3], "")]


def test_a_silent_sign_gets_an_error_and_the_others_answer(server):
    error, reply = server.socat(status_of(3, 4))
    assert (error["m"], error["a"], reply["a"]) == ("error", [3], [4])
    assert "no reply" in error["error"]


def test_an_unplugged_port_is_reported_and_used_again_when_it_is_back(server):
    clear = {"m": "clear", "a": [3]}
    server.cable.unplug()
    error, reply = server.socat(clear, status_of(4))
    assert str(server.cable.link) in error["error"] and reply["m"] == "reply"
    server.cable.plug_in()
    assert server.socat(clear) == []
    assert read_until(server.cable.fd, EOT) == b"C" + EOT


def test_a_port_that_takes_nothing_holds_up_only_its_own_messages(server):
    clear = {"m": "clear", "a": [3]}
    termios.tcflow(server.cable.port, termios.TCOOFF)
    with server.connect() as client:
        client.sendall(as_lines(clear))
        assert server.socat(status_of(4))[0]["m"] == "reply"
        assert "takes no more" in next_reply(client)["error"]
    termios.tcflow(server.cable.port, termios.TCOON)
    assert server.socat(clear) == []
    assert read_until(server.cable.fd, b"C" + EOT) == EOT + b"C" + EOT


def test_another_emulator_can_be_the_physical_sign(tmp_path):
    with Emulator(tmp_path, "--address", 37) as sign:
        rig = f'bus.port = "{sign.bus}"\n[[sign]]\naddress = 37\nport = "{sign.usb}"'
        with Gateway(tmp_path / "server", rig=rig) as gateway:
            assert gateway.socat({"m": "graph", "a": [37], "v": 8}) == []
            eventually(lambda: gateway.socat({"m": "query", "a": [37]})[0]["image"][0][63] == 255)
        assert sign.log() == ""
