"""signemu --json, with emulated signs."""

import contextlib
import json
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from json_client import Gateway, as_lines, lit, status_of
from rig import ESC, ROOT, Client, eventually, read_until, signemu

OFFICE = (ROOT / "examples/rigs/office.toml").read_text()
MUSEUM = (ROOT / "examples/rigs/museum.toml").read_text()
RED = {"m": "light", "a": [2], "l": ["R"]}


@pytest.fixture
def office(tmp_path):
    with Gateway(tmp_path, "--no-pacing", rig=OFFICE) as gateway:
        yield gateway


def test_a_bus_client_hears_the_guides_headers(office):
    with Client(office.bus) as bus:
        replies = office.socat(RED, {"m": "flash", "a": [2, 5, 37], "l": ["G"]}, status_of(37, 5))
        assert read_until(bus.fd, b"$") == b"\x92SR\xbf\x03\x02\x05\x25FG$"
    assert [(reply["sign"], reply["flasher"]["l"]) for reply in replies] == [
        ("workshop", ["G"]), ("door", ["G"])]


def test_one_message_serves_every_dialect_and_a_query_waits_for_it(tmp_path):
    with Gateway(tmp_path, rig=MUSEUM) as gateway:
        replies = gateway.socat(
            {"m": "light", "a": [15], "l": ["Y"]},
            {"m": "bitmap", "a": [15], "pos": 1, "image": [[1], [2], [4]]},
            status_of(15), {"m": "query", "a": [15]})
    assert [lit(reply) for reply in replies[:5]] == ["Y"] * 5
    assert {reply["sign"]: [plane[1] for plane in reply["image"]] for reply in replies[5:]} == {
        "current": [1, 2, 4, 0], "third-draft": [1, 2, 4], "second-draft": [7], "first-draft": [7]}


def test_a_bad_message_sends_nothing_and_the_connection_goes_on(office):
    with Client(office.bus) as bus:
        replies = office.socat(
            {"m": "text", "a": [2], "t": "a\x1b\x04SG"}, {"m": "text", "a": [2, 5], "t": "a"},
            b"\n\xff\n", b"x" * 200_000 + b"\n", b"[" * 1000 + b"\n", RED,
            json.dumps(status_of(2)).encode())
        assert read_until(bus.fd, b"SR") == b"\x92SR"
    causes = {1: "U+001B", 2: "sign 'door'", 4: "not JSON", 5: "65536", 6: "deep"}
    assert [reply["line"] for reply in replies[:-1]] == list(causes)
    for reply in replies[:-1]:
        assert reply["m"] == "error" and causes[reply["line"]] in reply["error"]
    assert lit(replies[-1]) == "R"


def test_the_gateway_follows_what_is_changed_over_usb(tmp_path):
    with Gateway(tmp_path, "--no-pacing") as gateway, Client(gateway.bus) as bus:
        error, reply = gateway.socat(RED, {**RED, "a": [15]}, status_of(15))
        assert "--address" in error["error"] and lit(reply) == "R"

        gateway.ask(b"=D557\x04A2\x04?\x04")
        arrow = {"m": "text", "a": [20], "t": "←"}
        assert gateway.socat(arrow, {"m": "font", "a": [7], "idx": 1}, arrow) == []
        assert read_until(bus.fd, b"\x0b" + ESC) == (
            b"\xb7\x01\x14T...\x69\x1b" b"\x97A1" b"\xb7\x01\x14T...\x7e\x0b\x1b")


def test_many_clients_each_get_their_own_replies_in_order(tmp_path):
    rig = "".join(f"[[sign]]\nprotocol = 'fw2'\naddress = {20 + n}\n" for n in range(16))
    leds = "GyYrRbBW" * 5

    def talk(address):
        return gateway.socat(*(message for led in leds for message in (
            {"m": "light", "a": [address], "l": [led]}, status_of(address))))

    with Gateway(tmp_path, "--no-pacing", rig=rig) as gateway, ThreadPoolExecutor(16) as pool:
        for address, replies in enumerate(pool.map(talk, range(20, 36)), 20):
            assert [(reply["a"], lit(reply)) for reply in replies] == [
                ([address], led) for led in leds]


def flood(client, message):
    """Writes until it is held back."""
    client.setblocking(False)
    lines = as_lines(message) * 1000
    with pytest.raises(BlockingIOError):
        for _ in range(10_000):
            client.sendall(lines)


def test_stalled_and_flooding_clients_hold_up_nobody(tmp_path):
    with (Gateway(tmp_path, rig=OFFICE) as gateway, gateway.connect() as silent,
          gateway.connect() as deaf, gateway.connect() as busy):
        silent.sendall(b'{"m":"te')
        flood(deaf, {"m": "an error, which is never read"})
        flood(busy, {"m": "text", "a": [2], "t": "the line takes hours to carry all these"})
        assert [lit(reply) for reply in gateway.socat(RED, status_of(2))] == ["R"]
        assert gateway.stop() == 0


def test_what_a_client_sent_before_leaving_is_carried_out(office):
    with office.connect() as client:
        client.sendall(as_lines(*[status_of(2)] * 20, RED))
    eventually(lambda: lit(office.socat(status_of(2))[0]) == "R")


def test_a_client_past_the_limit_is_told_so(office):
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(office.connect()) for _ in range(257)]
        assert b"256 clients" in read_until(clients[-1].fileno(), b"\n")
        clients[0].shutdown(socket.SHUT_WR)
        assert clients[0].recv(1) == b""
        assert office.socat(status_of(2))[0]["m"] == "reply"


@pytest.mark.parametrize("path", [b"/", b"/" + b"a" * 70_000], ids=["short", "long"])
def test_an_http_request_is_not_obeyed(office, path):
    with office.connect() as client, contextlib.suppress(ConnectionError):
        client.sendall(b"POST " + path + b" HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n" + as_lines(RED))
        assert client.recv(1) == b""
    assert lit(office.socat(status_of(2))[0]) == ""
    assert "HTTP" in office.log()


def test_a_port_that_cannot_be_had_is_refused(office, tmp_path):
    for address, cause in [(f"127.0.0.1:{office.port}", "in use"), ("65536", "0 to 65535"),
                           (":1", "HOST:PORT")]:
        done = signemu("--headless", "--usb", tmp_path / "u", "--bus", tmp_path / "b",
                       "--json", address)
        assert (done.returncode, done.stdout) == (2, "")
        assert cause in done.stderr
