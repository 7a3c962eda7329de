"""Drives the built programs as their users do. The fixtures in conftest.py are made of these."""
import asyncio
import json
import os
import socket
import struct
import subprocess
import time
import urllib.error
import urllib.request
from pathlib import Path

import numpy as np
import websockets

ROOT = Path(__file__).resolve().parents[2]
RUNNEL = ROOT / "build/bin/runnel"
RUNNELD = ROOT / "build/bin/runneld"
RATE = 48000
PATIENCE = 60  # seconds after which a test gives up; never a measure of speed


def wait_for(condition):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return value


def request(method, id=1, **params):
    return {"jsonrpc": "2.0", "id": id, "method": method, "params": params}


class RpcError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code, self.message, self.data = error["code"], error["message"], error.get("data")


def result_of(reply):
    if "error" in reply:
        raise RpcError(reply["error"])
    return reply["result"]


class Daemon:
    """A runneld on free ports, on the null device unless told otherwise, with `folder` for its media."""

    def __init__(self, folder, *flags, device="null", record=True, program=RUNNELD, env=None, port=0):
        self.folder, self.recording_path = folder, folder / "recording.wav"
        self._log = folder / "runneld.log"
        ready, ready_end = os.pipe()
        command = [program, "--port", port, "--ready-fd", ready_end, "--exit-with-parent", "--media", folder, *flags]
        command += ["--device", device] if device else []
        command += ["--record", self.recording_path] if record else []
        with self._log.open("w") as log:
            self.process = subprocess.Popen(list(map(str, command)), pass_fds=[ready_end], stdout=log,
                                            stderr=log, env={**os.environ, **(env or {})})
        os.close(ready_end)
        with os.fdopen(ready) as pipe:
            line = pipe.readline()
        assert line, f"runneld exited with {self.process.wait()}: {self.log()}"
        ports = json.loads(line)
        self.port, self.osc_udp, self.osc_tcp = ports["port"], ports["osc_udp"], ports["osc_tcp"]
        self.dirt_port = ports.get("dirt")
        self.audience = f"127.0.0.1:{ports['audience']}" if "audience" in ports else None
        self.address = f"127.0.0.1:{self.port}"

    def post(self, body):
        """The reply to a message, or to raw bytes, sent by HTTP."""
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        message = urllib.request.Request(f"http://{self.address}/rpc", data, {"Content-Type": "application/json"})
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(message, timeout=PATIENCE)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            return json.load(response)

    def call(self, method, **params):
        """The result, or RpcError."""
        return result_of(self.post(request(method, **params)))

    def connect(self, query=""):
        return Connection(f"ws://{self.address}/rpc{query}")

    def osc(self, *packets):
        """Sends UDP packets from one socket, and returns the bytes of the first reply."""
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            udp.settimeout(PATIENCE)
            for packet in packets:
                udp.sendto(packet, ("127.0.0.1", self.osc_udp))
            return udp.recv(65536)

    def run_until(self, frame):
        wait_for(lambda: self.call("status")["frame"] >= frame)

    def run_for(self, seconds):
        status = self.call("status")
        self.run_until(status["frame"] + seconds * status["rate"])

    def resident_megabytes(self):
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGESIZE") / 2**20

    def log(self):
        return self._log.read_text()

    def stop(self):
        """Asks it to exit, and checks that it does so cleanly."""
        self.process.terminate()
        try:
            assert self.process.wait(PATIENCE) == 0, self.log()
        finally:
            self.process.kill()

    def recording(self):
        """Stops it, and returns all it played as [frame, channel]; row n is the engine's frame n."""
        self.stop()
        return read_wav(self.recording_path)


class Connection:
    """A WebSocket client that blocks. Use it in a `with`."""

    def __init__(self, url, **options):
        async def connect():
            return await websockets.connect(url, max_size=None, max_queue=None, ping_interval=None, **options)

        self._loop = asyncio.new_event_loop()
        self._socket = self._run(connect())
        self._unread = []
        self._last_id = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._run(self._socket.close())
        self._loop.close()

    def _run(self, coroutine):
        return self._loop.run_until_complete(asyncio.wait_for(coroutine, PATIENCE))

    def _receive(self, wanted):
        index = 0
        while True:
            if index == len(self._unread):
                self._unread.append(json.loads(self._run(self._socket.recv())))
            if wanted(self._unread[index]):
                return self._unread.pop(index)
            index += 1

    def send(self, method, **params):
        """Does not wait; pass what it returns to `result`."""
        self._last_id += 1
        self._run(self._socket.send(json.dumps(request(method, self._last_id, **params))))
        return self._last_id

    def result(self, id):
        return result_of(self._receive(lambda message: message.get("id") == id))

    def call(self, method, **params):
        return self.result(self.send(method, **params))

    def notification(self, method):
        """The parameters of the next notification of this kind."""
        return self._receive(lambda message: message.get("method") == method)["params"]


def osc_message(address, *arguments):
    def padded(text):
        data = text.encode()
        return data + bytes(4 - len(data) % 4)

    tags = "".join("s" if isinstance(argument, str) else "d" for argument in arguments)
    data = [padded(argument) if isinstance(argument, str) else struct.pack(">d", argument) for argument in arguments]
    return padded(address) + padded("," + tags) + b"".join(data)


def osc_bundle(unix_time, *messages):
    tag = round(unix_time * 2**32) + (2208988800 << 32)
    return b"#bundle\0" + struct.pack(">Q", tag) + b"".join(struct.pack(">i", len(m)) + m for m in messages)


def read_wav(path):
    """The samples of a 32-bit float WAV file, as [frame, channel]."""
    data, at, chunks = Path(path).read_bytes(), 12, {}
    while b"data" not in chunks:
        name, size = struct.unpack_from("<4sI", data, at)
        chunks[name] = data[at + 8:at + 8 + size]
        at += 8 + size + size % 2
    encoding, channels = struct.unpack_from("<HH", chunks[b"fmt "])
    assert encoding == 3, "not floating point"
    return np.frombuffer(chunks[b"data"], "<f4").reshape(-1, channels)


def write_wav(path, samples, rate=RATE):
    """Writes [frame] or [frame, channel] as 32-bit floats."""
    frames = np.asarray(samples, "<f4").reshape(len(samples), -1)
    width = 4 * frames.shape[1]
    layout = struct.pack("<4sIHHIIHH", b"fmt ", 16, 3, frames.shape[1], rate, rate * width, width, 32)
    body = b"WAVE" + layout + struct.pack("<4sI", b"data", frames.nbytes) + frames.tobytes()
    Path(path).write_bytes(struct.pack("<4sI", b"RIFF", len(body)) + body)


def assert_same_bytes(replayed, played):
    assert played.any() and replayed.shape == played.shape
    assert replayed.tobytes() == played.tobytes()


def sine(hz, frames, rate=RATE):
    return np.sin(2 * np.pi * hz * np.arange(frames) / rate)


def strongest_frequency(samples, rate=RATE):
    """In the first second, or from the first sound if a slow start has left that second silent."""
    if not samples[:rate].any():
        samples = samples[np.argmax(samples != 0):]
    return np.abs(np.fft.rfft(samples * np.hanning(len(samples)), rate)).argmax()


def sharpest_bend(samples):
    """A click is a bend far beyond a full-scale sine's, which is (2 pi hz / rate) squared."""
    return np.abs(np.diff(samples.astype(float), 2)).max()
