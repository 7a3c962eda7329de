"""RFC 6455, frame by frame."""
import json
import struct
from contextlib import closing

import pytest

from harness import request
from wires import RawWebSocket, frame

TEXT, BINARY, CLOSE, PING, PONG = 0x81, 0x82, 0x88, 0x89, 0x8A
FIRST_TEXT, MIDDLE, LAST = 0x01, 0x00, 0x80


@pytest.fixture
def client(daemon):
    with closing(RawWebSocket(daemon.port)) as opened:
        yield opened


def test_the_handshake(daemon):
    def answer(name, value):
        with closing(RawWebSocket(daemon.port, headers={f"Sec-WebSocket-{name}": value})) as client:
            return client.status, client.header

    assert b"s3pPLMBiTxaQ9kYGzzhZRbK+xOo=" in answer("Key", "dGhlIHNhbXBsZSBub25jZQ==")[1]
    assert answer("Key", "AAAA")[0] == 400
    status, header = answer("Version", "8")
    assert status == 426 and b"Sec-WebSocket-Version: 13" in header
    for name, value in ("Extensions", "permessage-deflate"), ("Protocol", "chat"):
        status, header = answer(name, value)
        assert status == 101 and value.encode() not in header


def test_fragments_may_be_empty_split_a_character_and_have_a_ping_between(client):
    head, tail = json.dumps(request("eval", expr="é"), ensure_ascii=False).encode().split(b"\xa9")
    client.socket.sendall(frame(head, FIRST_TEXT) + frame(b"", MIDDLE) + frame(b"hello", PING) + frame(b"", PONG)
                          + frame(b"\xa9" + tail, MIDDLE) + frame(b"", LAST))
    assert client.receive_frame() == (PONG, b"hello")
    assert client.receive()["result"]["value"] == "é"
    client.send(json.dumps(request("status")), BINARY)
    assert client.receive_frame()[0] == TEXT


def test_each_broken_frame_closes_with_its_code(daemon):
    for data, code in [(frame(struct.pack(">H", 1000), CLOSE), 1000), (frame(b'"\xff"'), 1007),
                       (frame(b'"\xc3'), 1007), (b"\x81\x02{}", 1002), (frame(b"{}", 0xC1), 1002),
                       (frame(b"{}", 0x83), 1002), (frame(b"{}", LAST), 1002), (frame(bytes(126), PING), 1002),
                       (frame(b"", PING - 0x80), 1002), (frame(b"{", FIRST_TEXT) + frame(b"}"), 1002),
                       (frame(struct.pack(">H", 1005), CLOSE), 1002)]:
        with closing(RawWebSocket(daemon.port)) as client:
            client.socket.sendall(data)
            kind, reason = client.receive_frame()
            assert (kind, reason[:2]) == (CLOSE, struct.pack(">H", code)), data


def test_no_room_is_made_for_the_length_that_a_frame_claims(start_daemon):
    with closing(RawWebSocket(start_daemon("--max-message", 1000).port)) as client:
        client.socket.sendall(frame(b" " * 5000, size=2**62))
        assert "--max-message" in client.receive()["error"]["message"]
