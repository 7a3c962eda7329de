"""Servers on loopback for pieces to talk to, and ways to hear what a piece made of them."""
import asyncio
import http.server
import json
import socket
import subprocess
import threading
from contextlib import contextmanager, suppress

import websockets

from harness import PATIENCE, RATE, ROOT, strongest_frequency, wait_for

STRANGER = "127.0.0.2"  # on loopback, and yet not allowed by default


def free_port(kind=socket.SOCK_DGRAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_free(port):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        try:
            probe.bind(("127.0.0.1", port))
        except OSError:
            return False
    return True


def example(name, **ports):
    """example("fader", p9000=1234) is that piece with port 9000 moved."""
    text = (ROOT / f"examples/world/{name}.rnl").read_text()
    for old, new in ports.items():
        text = text.replace(old[1:], str(new))
    return text


def oscsend(port, *words):
    subprocess.run(["oscsend", "127.0.0.1", str(port), *map(str, words)], check=True)


def send_datagram(port, data, host="127.0.0.1"):
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.sendto(data, (host, port))


def settle(daemon):
    """Lets half a second go by, and then records another. Gives where that is in the recording."""
    daemon.run_for(0.5)
    start = daemon.call("status")["frame"]
    daemon.run_for(0.5)
    return slice(start, start + RATE // 2)


def pitches(daemon, *stretches):
    sound = daemon.recording()[:, 0]
    return [strongest_frequency(sound[stretch]) for stretch in stretches]


def wait_for_silence(daemon):
    wait_for(lambda: not daemon.call("status")["slots"])


def echo(stream):
    """A piece that emits each element of a stream that waits."""
    return f'(unblock 0 (map (fn (x) (do (emit "heard" x) 0)) {stream}))'


@contextmanager
def tcp_listener(host="127.0.0.1"):
    with socket.create_server((host, 0)) as server:
        server.settimeout(PATIENCE)
        yield server, server.getsockname()[1]


@contextmanager
def web_server(pages, host="127.0.0.1", tls=None):
    """`pages` maps a path to bytes, to data for JSON, or to a URL to redirect to. Gives the port and a log."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            page = pages.get(self.path)
            body = page if isinstance(page, bytes) else json.dumps(page).encode()
            self.send_response(404 if page is None else 302 if isinstance(page, str) else 200)
            if isinstance(page, str):
                self.send_header("Location", page)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            with suppress(ConnectionError):  # the length may be all that it wants
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer((host, 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield server.server_port, asked
        finally:
            server.shutdown()


@contextmanager
def websocket_server(converse):
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever)
    thread.start()

    async def start():
        return await websockets.serve(converse, "127.0.0.1", 0)

    async def stop():
        server.close()
        await server.wait_closed()

    server = asyncio.run_coroutine_threadsafe(start(), loop).result()
    try:
        yield f"ws://127.0.0.1:{server.sockets[0].getsockname()[1]}/"
    finally:
        asyncio.run_coroutine_threadsafe(stop(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@contextmanager
def running(command, **options):
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.terminate()
