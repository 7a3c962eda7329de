"""Input past each limit, on each transport that can carry it. A test checks the refusals; a benchmark times them."""
import base64
import json
import random
import socket
import struct
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, fields

from harness import PATIENCE, RATE, RpcError, osc_bundle, osc_message, request, result_of
from peers import tcp_listener, web_server
from wires import RawWebSocket, frame, prefixed, slip

LARGEST_DATAGRAM = 65507
RPC, OSC = ("WebSocket", "POST"), ("OSC/TCP", "OSC/SLIP", "OSC/UDP")


@dataclass
class Limits:
    """The daemon's defaults, by the names of their flags."""
    message: int = 16 << 20
    nodes: int = 1_000_000
    nesting: int = 512
    batch: int = 65536
    commands: int = 4096
    slots: int = 1024
    definitions: int = 10000
    connections: int = 1024
    members: int = 10000
    member_message: int = 4096
    member_rate: int = 100
    pending: int = 65536
    heap: int = 128
    fetched: int = 128
    frozen: int = 256
    stored: int = 512

    def flags(self):
        return [word for each in fields(self)
                for word in (f"--max-{each.name.replace('_', '-')}", getattr(self, each.name))]


@dataclass
class Excess:
    limit: str
    case: str
    transport: str
    message: bytes
    words: str  # that the refusal must have
    crowd: int = 0  # connections that are open beforehand
    before: tuple = ()  # messages that fill what the limit is on
    held: bool = False  # whether another request is unanswered meanwhile
    page: bytes = b""  # served meanwhile, on the port that stands for PORT in the message


def rpc(method, **params):
    return json.dumps(request(method, **params), separators=(",", ":")).encode()


def batch(requests):
    return b"[" + b",".join(requests) + b"]"


def play_tree(tree):
    return rpc("play", expr=0).replace(b'"expr":0', b'"expr":' + tree.encode())


def on(transports, limit, case, message, words, **options):
    for transport in transports:
        if transport != "OSC/UDP" or len(message) <= LARGEST_DATAGRAM:
            yield Excess(limit, case, transport, message, words, **options)


def pieces(limit, case, text, tree, words):
    """A piece in both spellings, in each way that it can be sent."""
    yield from on(RPC, limit, f"{case}, as a tree", play_tree(tree), words)
    for spelling, piece in ("text", text), ("JSON in a string", tree):
        yield from on(RPC, limit, f"{case}, as {spelling}", rpc("play", text=piece), words)
        yield from on(OSC, limit, f"{case}, as {spelling}", osc_message("/play", piece), words)


def past_the_size_of_a_message(limits):
    for case, times in ("just", 1), ("far", 8):
        yield from on(RPC + OSC, "message", case, b"/" * (times * limits.message + 1), "--max-message")
        yield from on(["audience"], "member's message", case, b" " * (times**4 * limits.member_message + 1),
                      "--max-member-message")
        yield Excess("HTTP header", case, "header", b"x" * (times**3 << 15), "32768 bytes")


def past_the_size_of_a_tree(limits):
    room = limits.message * 15 // 16
    for case, count, number in [("just", limits.nodes - 1, "1"), ("far", room // 2, "1"),
                                ("just, in a full message", limits.nodes - 1, "1" * (room // limits.nodes - 1))]:
        yield from pieces("nodes", case, "(+" + f" {number}" * count + ")", '["+"' + f",{number}" * count + "]",
                          f"{limits.nodes} (--max-nodes)")
    count = limits.nodes // 2
    yield from pieces("nodes", "just, in calls", "(+" + " (noise)" * count + ")", '["+"' + ',["noise"]' * count + "]",
                      "--max-nodes")
    for case, depth in ("just", limits.nesting + 1), ("far", room // 8):
        yield from pieces("nesting", case, "(-" * depth + " 1" + ")" * depth, '["-",' * depth + "1" + "]" * depth,
                          f"{limits.nesting} (--max-nesting)")
    for case, escape in ("new lines", "\n"), ("accents", "\u00e9"):
        comment = escape * ((room - 2 * limits.nodes) // len(json.dumps(escape)[1:-1]))
        yield from on(RPC, "nodes", f"just, after escaped {case}",
                      rpc("play", text=f";{comment}\n(+" + " 1" * limits.nodes + ")"), "--max-nodes")
    yield from on(RPC, "nesting", "far, around the request", b"[" * room, "--max-nesting")
    yield Excess("member's nesting", "far", "audience", b"[" * limits.member_message, "deeper than 8")


def past_the_size_of_a_batch(limits):
    room, status = limits.message * 15 // 16, osc_message("/status")
    for case, count in ("just", limits.batch + 1), ("far", room // len(rpc("status") + b",")):
        yield from on(RPC, "batch", case, batch([rpc("status")] * count), "--max-batch")
        yield from on(OSC, "batch", case, osc_bundle(0, *[status] * count), "--max-batch")
    for case, trees in ("just", 2), ("far", min(limits.commands, room // (limits.nodes + 200))):
        ones = [1] * (limits.nodes // 2)
        text, words = "(+" + " 1" * len(ones) + ")", "nodes in a batch or bundle (--max-nodes)"
        yield from on(RPC, "batch's nodes", f"{case}, as trees", batch([rpc("play", expr=["+", *ones])] * trees), words)
        yield from on(RPC, "batch's nodes", f"{case}, as text", batch([rpc("play", text=text)] * trees), words)
        yield from on(OSC, "batch's nodes", case, osc_bundle(0, *[osc_message("/play", text)] * trees), words)
    small = rpc("eval", text="(+" + " 1" * (limits.nodes // (limits.batch - 1)) + ")")
    yield from on(RPC, "batch's nodes", "just, in small trees", batch([small] * limits.batch), "--max-nodes")
    yield from on(RPC, "pending", "just", batch([rpc("status")] * limits.pending), "--max-pending", held=True)
    yield from on(OSC, "pending", "just", osc_bundle(0, *[status] * limits.pending), "--max-pending", held=True)
    for case, depth in ("just", 33), ("far", min(room, LARGEST_DATAGRAM) // 21):
        packet = status
        for _ in range(depth):
            packet = osc_bundle(0, packet)
        yield from on(OSC, "nesting of bundles", case, packet, "limit of 32")
    for case, count in ("just", 2**20 + 2), ("far", room // 4 * 4 + 2):
        if 2**20 < count < limits.message:
            yield from on(OSC, "OSC arguments", case, b"/feed\0\0\0," + b"T" * count + b"\0", "1048576 arguments")


def past_the_size_of_a_value(limits):
    room = limits.message * 15 // 16
    for case, size in ("just", 257), ("far", room):
        yield from on(RPC, "name", case, rpc("set", name="x" * size, value=1), "256 bytes")
        yield from on(OSC, "name", case, osc_message("/set", "x" * size, 1), "256 bytes")
    for case, count in ("just", 8192), ("far", room // 2):
        yield from on(RPC, "feed's element", case, rpc("feed", name="a", values=[[1] * count]), "65536 bytes")
    yield from on(OSC, "feed's element", "far", osc_message("/feed", "a", "x" * room), "65536 bytes")
    yield from on(RPC, "feed's nesting", "just", rpc("feed", name="a", values=json.loads("[" * 35 + "]" * 35)), "32")


def past_what_the_engine_holds(limits):
    for case, count in ("just", limits.commands + 1), ("far", limits.batch * 15 // 16):
        yield from on(RPC, "commands", case, batch([rpc("set", name="a", value=1)] * count), "--max-commands")
        yield from on(OSC, "commands", case, osc_bundle(0, *[osc_message("/set", "a", 1)] * count), "--max-commands")
    for case, count in ("just", 65537), ("far", 10**9):
        yield Excess("voices", case, "WebSocket", rpc("play", text=f"(simrep {count} (fn (i) (sine i)))"), "65536")
    doubling = rpc("play", text='(def (f s) (f (str s s))) (f "a")')
    yield Excess("memory", "far, by a string", "WebSocket", doubling, "out of memory")
    growing = rpc("eval", text="(first (reverse (take 1e9 (count))))")
    yield Excess("memory", "far, by a stream", "WebSocket", growing, "out of memory")
    yield Excess("channels", "just", "WebSocket", rpc("play", text="(channels" + " (sine 1)" * 65 + ")"), "at most 64")
    plays = [rpc("play", slot=str(n), expr=0) for n in range(limits.slots - 1)]  # beside the slot "main"
    yield Excess("slots", "just", "WebSocket", rpc("play", slot="a", expr=0), "--max-slots", before=plays)
    definitions = [rpc("def", name=f"d{n}", expr=0) for n in range(limits.definitions)]
    yield Excess("definitions", "just", "WebSocket", rpc("def", name="a", expr=0), "--max-definitions",
                 before=definitions)


def sound_of(mebibytes, size):
    """A WAV file of at least `size` bytes, which at the daemon's rate takes more than so many MiB."""
    frames = max(size, (mebibytes << 20) // (4 * RATE // 1000) + 1)
    layout = struct.pack("<4sIHHIIHH", b"fmt ", 16, 1, 1, 1000, 1000, 1, 8)
    body = b"WAVE" + layout + struct.pack("<4sI", b"data", frames) + random.Random(1).randbytes(frames)
    return struct.pack("<4sI", b"RIFF", len(body)) + body


def past_the_size_of_a_sound(limits):
    for case, size in ("just", 0), ("far", limits.message * 11 // 16):
        upload = rpc("upload", name="a", data=base64.b64encode(sound_of(limits.stored, size)).decode())
        yield from on(RPC, "stored", case, upload, "--max-stored")
    fetch = rpc("play", text='(sample "http://127.0.0.1:PORT/a.wav")')
    yield Excess("fetched", "just, once decoded", "WebSocket", fetch, "--max-fetched", page=sound_of(limits.fetched, 0))
    yield Excess("fetched", "just, as a file", "WebSocket", fetch, "--max-fetched",
                 page=bytes((limits.fetched << 20) + 1))
    freeze = rpc("play", text=f"(freeze (take {(limits.frozen << 20) // 4 + 1} (sine 440)))")
    yield Excess("frozen", "just", "WebSocket", freeze, "--max-frozen")


def past_the_number_of_clients(limits):
    yield from on(RPC, "connections", "just", rpc("status"), "--max-connections", crowd=limits.connections)
    yield Excess("connections", "just", "OSC/TCP", osc_message("/status"), "--max-connections", limits.connections)
    yield Excess("members", "just", "audience", b"{}", "--max-members", limits.members)
    for case, count in ("just", 3 * limits.member_rate), ("far", 100 * limits.member_rate):
        yield Excess("member's rate", case, "flood", frame(rpc("tap", name="a")) * count, "--max-member-rate")


KINDS = [past_the_size_of_a_message, past_the_size_of_a_tree, past_the_size_of_a_batch, past_the_size_of_a_value,
         past_what_the_engine_holds, past_the_size_of_a_sound, past_the_number_of_clients]


def connect(daemon, transport):
    """A socket, and how to wrap a message for it."""
    def post(body, cookie=b""):
        return (b"POST /rpc HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nCookie: %b\r\n"
                b"Content-Length: %d\r\n\r\n%b" % (cookie, len(body), body))

    if transport == "WebSocket":
        return RawWebSocket(daemon.port).socket, frame
    if transport in ("audience", "flood"):
        port = int(daemon.audience.split(":")[1])
        return RawWebSocket(port, "/audience").socket, frame if transport == "audience" else bytes
    port, wrap = {"POST": (daemon.port, post), "header": (daemon.port, lambda cookie: post(b"", cookie)),
                  "OSC/TCP": (daemon.osc_tcp, prefixed), "OSC/SLIP": (daemon.osc_tcp, slip),
                  "OSC/UDP": (daemon.osc_udp, bytes)}[transport]
    opened = socket.socket(type=socket.SOCK_DGRAM if transport == "OSC/UDP" else socket.SOCK_STREAM)
    opened.settimeout(PATIENCE)
    opened.connect(("127.0.0.1", port))
    return opened, wrap


def prepare(daemon, excess):
    for message in excess.before:
        result_of(daemon.post(message))


@contextmanager
def holding_a_request(daemon):
    """One that waits for a web server, until that hangs up."""
    with daemon.connect() as client, tcp_listener() as (server, port):
        held = client.send("eval", text=f'(sample "http://127.0.0.1:{port}/a.wav")')
        with server.accept()[0]:
            yield
        with suppress(RpcError):
            client.result(held)


def seconds_to_refuse(daemon, excess, once_sent=lambda: None, once_refused=lambda: None):
    """From the last byte sent until the words of the refusal have come."""
    with ExitStack() as cleanup:
        message = excess.message
        if excess.held:
            cleanup.enter_context(holding_a_request(daemon))
        if excess.page:
            port, _ = cleanup.enter_context(web_server({"/a.wav": excess.page}))
            message = message.replace(b"PORT", b"%d" % port)
        for _ in range(excess.crowd + 1):
            opened, wrap = connect(daemon, excess.transport)
            cleanup.enter_context(opened)
            opened.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))  # frees the port at once
        opened.sendall(wrap(message))
        sent, reply = time.perf_counter(), b""
        once_sent()
        while excess.words.encode() not in reply:
            part = b""
            with suppress(TimeoutError):
                part = opened.recv(65536)
            assert part, (excess.limit, excess.case, excess.transport, reply[:400])
            reply += part
        seconds = time.perf_counter() - sent
        once_refused()
        return seconds
