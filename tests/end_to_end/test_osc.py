"""OSC on UDP and TCP, over real sockets."""
import json
import socket
import struct
import subprocess

import numpy as np
import pytest

from harness import PATIENCE, RATE, osc_bundle, osc_message, wait_for, write_wav
from wires import prefixed, slip


def strings(packet):
    """The address and arguments of a reply."""
    address, _tags, *arguments = [word.decode() for word in packet.split(b"\0") if word]
    return [address, *arguments]


def talk(daemon, data, last=False):
    """What comes back by TCP until the daemon closes; `last` says that no more will be sent."""
    with socket.create_connection(("127.0.0.1", daemon.osc_tcp), PATIENCE) as tcp, tcp.makefile("rb") as replies:
        tcp.sendall(data)
        if last:
            tcp.shutdown(socket.SHUT_WR)
        return replies.read()


@pytest.mark.parametrize("url", ["osc.udp://localhost:{0.osc_udp}", "osc.tcp://localhost:{0.osc_tcp}"])
def test_oscsend_is_a_client(daemon, url):
    def oscsend(*arguments):
        subprocess.run(["oscsend", url.format(daemon), *arguments], check=True, timeout=PATIENCE)

    oscsend("/play", "ss", "a", '["sine", 440]')
    oscsend("/play", "s", "(sine 660)")
    wait_for(lambda: set(daemon.call("status")["slots"]) == {"a", "main"})
    for tag, value in [("i", 2), ("f", 0.1), ("d", 0.3), ("h", 1)]:
        oscsend("/volume", tag, str(value))
        wait_for(lambda: daemon.call("volume")["value"] == pytest.approx(value))
    oscsend("/stop")
    wait_for(lambda: not daemon.call("status")["slots"])
    oscsend("/play", "s", "(sien 660)")
    wait_for(lambda: 'did you mean "sine"' in daemon.log())


@pytest.mark.parametrize("packet, address, words", [
    (osc_message("/paly"), "/paly", 'did you mean "play"'),
    (osc_message("/play", "a", "\n(sien 1)"), "/play", "2:"),
    (osc_message("/set", "x"), "/set", '"value"'),
    (osc_message("/set", "x", float("nan")), "/set", "finite"),
    (osc_message("/set", "x", 1, 2, 3), "/set", "/set name value at"),
    (osc_message("/play", "main", "(sine 660)")[:-8], None, "byte 24, inside argument 2 of /play"),
    (b"hello", None, "byte 0"),
    (b"/stop\0\0\0,Q\0\0", "/stop", "unknown type tag 'Q'"),
    (b"/stop\0\0\0main\0\0\0\0", "/stop", "expected type tags"),
    (osc_message("/*"), "/*", "unknown method"),
], ids=range(10))
def test_a_wrong_packet_is_told_why(daemon, packet, address, words):
    kind, *about, message, _place = strings(daemon.osc(packet))
    assert kind == "/error" and about == ([address] if address else []) and words in message


def test_answers_are_not_answered(daemon):
    reply = daemon.osc(osc_message("/done"), osc_message("/error", "x"), osc_message("/eval", "(+ 1 2)"))
    kind, address, result = strings(reply)
    assert (kind, address, json.loads(result)["value"]) == ("/done", "/eval", 3)


def test_a_reply_too_large_for_udp_comes_by_tcp(daemon):
    question = osc_message("/eval", "(count)", 20000)
    assert "TCP" in strings(daemon.osc(question))[2]
    reply = talk(daemon, prefixed(question), last=True)
    assert reply == prefixed(reply[4:]) and json.loads(strings(reply[4:])[2])["value"] == list(range(20000))


def test_slip_carries_a_sound_file_as_a_blob(daemon, tmp_path):
    samples = np.frombuffer(b"\xc0\xdb\xdc\x3e" * 2, "<f4")
    write_wav(tmp_path / "a.wav", samples)
    packet = b"/upload\0,sb\0hit\0" + prefixed((tmp_path / "a.wav").read_bytes())
    reply = talk(daemon, slip(packet), last=True)
    assert reply == slip(reply[1:-1]) and strings(reply[1:-1])[:2] == ["/done", "/upload"]
    assert daemon.call("eval", text='(sample "hit")')["value"] == pytest.approx(samples)


def test_a_broken_stream_is_told_why_and_closed(start_daemon):
    daemon = start_daemon("--max-message", 1000)
    for data in [struct.pack(">i", 1001), slip(bytes(1001)), b"POST /rpc HTTP/1.1\r\n\r\n"]:
        assert b"1000 bytes (--max-message)" in talk(daemon, data)
    assert b"byte 8 of 12" in talk(daemon, prefixed(osc_message("/status"))[:-4], last=True)
    assert b"--max-message" in daemon.osc(osc_message("/eval", " " * 1000))


def test_each_nested_bundle_lands_at_its_own_time(daemon):
    due = daemon.call("clock")["now"] + 3600
    inner = osc_bundle(due + 0.5, osc_message("/play", "b", "(sine 1)"))
    talk(daemon, prefixed(osc_bundle(due, inner, osc_message("/play", "a", "(sine 1)"))), last=True)
    slots = daemon.call("status")["slots"]
    assert slots["b"]["frame"] - slots["a"]["frame"] == pytest.approx(RATE / 2, abs=1)


def test_a_connection_closes_after_its_client_whatever_was_asked(daemon):
    for question in osc_message("/clock", 1e9, 1), osc_message("/subscribe"):
        assert strings(talk(daemon, prefixed(question), last=True)[4:])[0] == "/done"


def test_a_udp_subscriber_hears_of_starts(daemon):
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.settimeout(PATIENCE)
        udp.sendto(osc_message("/subscribe"), ("127.0.0.1", daemon.osc_udp))
        assert strings(udp.recv(65536))[0] == "/done"
        play = daemon.call("play", text="(sine 440)")
        address, params = strings(udp.recv(65536))
    assert address == "/started" and json.loads(params)["frame"] == play["frame"]


def test_only_listed_senders_are_heard(start_daemon):
    daemon = start_daemon("--allow-osc", "127.0.1.0/24")
    for sender, slot in [("127.0.0.1", "stranger"), ("127.0.1.7", "friend")]:
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            udp.bind((sender, 0))
            udp.sendto(osc_message("/play", slot, "(sine 440)"), ("127.0.0.1", daemon.osc_udp))
    assert talk(daemon, b"") == b""
    wait_for(lambda: "--allow-osc 127.0.0.1" in daemon.log())
    assert list(wait_for(lambda: daemon.call("status")["slots"])) == ["friend"]
