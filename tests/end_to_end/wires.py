"""WebSocket frames and OSC's framings, byte by byte, for what a proper client would never send."""
import json
import socket
import struct

from harness import PATIENCE

UPGRADE = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13",
           "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA=="}


def prefixed(packet):
    return struct.pack(">i", len(packet)) + packet


def slip(packet):
    return b"\xc0" + packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


def frame(data, first_byte=0x81, size=None):
    """Masked with zeros. `size` is the length that it claims."""
    size = len(data) if size is None else size
    length = (bytes([128 + size]) if size < 126 else struct.pack(">BH", 254, size) if size < 65536
              else struct.pack(">BQ", 255, size))
    return bytes([first_byte]) + length + bytes(4) + data


class RawWebSocket:
    """Reads only when told to, and sends frames as it is given them."""

    def __init__(self, port, path="/rpc", headers=None):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        fields = map(": ".join, {"Host": "localhost", **UPGRADE, **(headers or {})}.items())
        self.socket.sendall("\r\n".join([f"GET {path} HTTP/1.1", *fields, "", ""]).encode())
        self.header = b""
        while not self.header.endswith(b"\r\n\r\n"):
            self.header += self._read(1)
        self.status = int(self.header.split()[1])

    def _read(self, size):
        data = b""
        while len(data) < size:
            part = self.socket.recv(size - len(data))
            assert part, "the connection has closed"
            data += part
        return data

    def send(self, text, first_byte=0x81):
        self.socket.sendall(frame(text.encode(), first_byte))

    def receive_frame(self):
        """Its first byte and its data."""
        first_byte, size = self._read(2)
        if size > 125:
            size = int.from_bytes(self._read(2 if size == 126 else 8), "big")
        return first_byte, self._read(size)

    def receive(self):
        return json.loads(self.receive_frame()[1])

    def close(self):
        self.socket.close()
