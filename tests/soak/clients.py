"""Those who trouble the daemon. Each function is one visit, by a client with chance of its own."""
import asyncio
import json
import socket
import struct
import time
from collections import Counter
from contextlib import asynccontextmanager

import websockets

from harness import PATIENCE, osc_message, request
from pieces import FEW, invent

LOOPBACK = "127.0.0.1"


class Show:
    """The daemon, and the tally of what was asked of it."""

    def __init__(self, daemon, seconds):
        self.daemon = daemon
        self.end = time.monotonic() + seconds
        self.counts = Counter()
        self.slowest = 0
        self.tokens = []  # of phones that have left

    def seconds_left(self):
        return max(0, self.end - time.monotonic())

    async def pause(self, seconds):
        await asyncio.sleep(min(seconds, self.seconds_left()))

    async def answer(self, kind, asked, reply):
        began = time.monotonic()
        try:
            answer = await asyncio.wait_for(reply, PATIENCE)
        except (asyncio.TimeoutError, websockets.ConnectionClosed, OSError) as error:
            raise AssertionError(f"no answer to {asked!r:.500}: {error!r}") from None
        self.slowest = max(self.slowest, time.monotonic() - began)
        self.counts[kind] += 1
        return answer

    async def ask(self, kind, connection, message):
        async def reply():
            await connection.send(message if isinstance(message, (str, bytes)) else json.dumps(message))
            while "method" in (received := json.loads(await connection.recv())):
                continue
            return received

        return await self.answer(kind, message, reply())

    def connect(self, url=None):
        return websockets.connect(url or f"ws://{self.daemon.address}/rpc", open_timeout=PATIENCE, max_size=None,
                                  max_queue=None, ping_interval=None, compression=None)


def reset(transport):
    """Leaves as a program that crashed does."""
    transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    transport.abort()


@asynccontextmanager
async def stream_to(port):
    reader, writer = await asyncio.open_connection(LOOPBACK, port)
    try:
        yield reader, writer
    finally:
        reset(writer.transport)


def posted(body):
    head = f"POST /rpc HTTP/1.1\r\nHost: {LOOPBACK}\r\nContent-Type: application/json\r\nContent-Length: {len(body)}"
    return head.encode() + b"\r\n\r\n" + body


def prefixed(packet):
    return struct.pack(">I", len(packet)) + packet


def any_slot(chance):
    return f"slot-{chance.choice(FEW)}"


def stock(chance, number):
    """The requests that give pieces one of each thing that they may name."""
    return [request("def", name=f"part-{number}", text=f"(triangle {invent(chance, 'HZ')})"),
            request("upload", name=f"upload-{number}", samples=[chance.uniform(-1, 1) for _ in range(500)])]


def good_edit(chance):
    slot, number = any_slot(chance), chance.choice(FEW)
    play = request("play", slot=slot, text=invent(chance, "PIECE"), fade=chance.choice([0, 0.02, 0.02, 0.5]),
                   quantize=chance.choice([None, None, 0.25]), seed=chance.randrange(100))
    setting = request("set", 2, name=f"knob-{number}", value=chance.uniform(100, 900))
    if chance.random() < 0.5:
        return chance.choice([play, play, [play, setting]])
    return chance.choice([
        setting, *stock(chance, number), request("stop", slot=slot), request("tempo", cps=chance.uniform(0.3, 1)),
        request("feed", name=f"feed-{number}", values=[chance.uniform(100, 900)]), request("controls"),
        request("eval", text=invent(chance, "SOUND")), request("status"), request("audience"),
        request("play", slot=f"once-{chance.random()}", text=f"(slice 0 0.1 {invent(chance, 'PIECE')})")])


def risky_edit(chance):
    slot = any_slot(chance)
    return chance.choice([request("play", slot=slot, text=invent(chance, "TROUBLED")), request("inspect", slot=slot),
                          request("mute", slot=slot, muted=chance.random() < 0.3)])


async def editor(show, chance):
    async with show.connect() as connection:
        await show.ask("edits", connection, request("subscribe", activity=chance.random() < 0.5))
        for _ in range(chance.randrange(1, 30)):
            risky = chance.random() < 0.15
            edit = risky_edit(chance) if risky else good_edit(chance)
            reply = await show.ask("edits", connection, edit)
            replies = reply if isinstance(reply, list) else [reply]
            assert risky or all("result" in each for each in replies), f"{edit} was refused: {reply}"
            await show.pause(chance.uniform(0, 0.3))


def bad_request(chance):
    """Some aim at the tone's own slot, since a play that is refused must leave the old sound playing."""
    slot = chance.choice(["tone", any_slot(chance)])
    mistake = request("play", slot=slot, text=invent(chance, "MISTAKE"))
    whole = json.dumps(mistake)
    return chance.choice([whole, whole, whole[:chance.randrange(1, len(whole))], "[" * 5000, "[]", *map(json.dumps, [
        request("paly"), request("set", name=1), request("play", slot=slot, expr=["sine", 440], fade=-1),
        request("tempo", cps="fast"), {"id": 1}, [request("stop", slot="tone"), {**mistake, "id": 2}]])])


async def blunderer(show, chance):
    message = bad_request(chance)
    async with show.connect() as connection:
        reply = await show.ask("bad requests", connection, message)
    assert all("error" in each for each in (reply if isinstance(reply, list) else [reply])), (message, reply)

    async with stream_to(show.daemon.port) as (reader, writer):
        writer.write(posted(message.encode()))
        await show.answer("bad requests", message, reader.readuntil(b'"error"'))

    whole = osc_message("/play", "tone", invent(chance, "MISTAKE"))
    packet = chance.choice([whole, whole[:chance.randrange(1, len(whole))], osc_message("/paly", 1)])
    async with stream_to(show.daemon.osc_tcp) as (reader, writer):
        writer.write(prefixed(packet))
        await show.answer("bad requests", packet, reader.readuntil(b"/error"))

    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.setblocking(False)
        udp.connect((LOOPBACK, show.daemon.osc_udp))
        udp.send(packet)
        reply = await show.answer("bad requests", packet, asyncio.get_running_loop().sock_recv(udp, 65536))
        assert reply.startswith(b"/error"), (packet, reply)
    await show.pause(chance.uniform(0, 0.8))


async def vanisher(show, chance):
    """Goes in mid-message, before its answer, or after it has stopped reading."""
    edit = json.dumps(chance.choice([good_edit, good_edit, risky_edit])(chance))
    stay = chance.choice([0, 0, 0.01, 1])
    if chance.random() < 0.5:
        connection = await show.connect()
        connection.transport.pause_reading()
        for message in request("subscribe", activity=True), request("relay", slot=any_slot(chance)):
            await connection.send(json.dumps(message))
        await connection.send(edit)
        await show.pause(stay)
        reset(connection.transport)
    else:
        play = osc_message("/play", any_slot(chance), invent(chance, "PIECE"))
        port, data = chance.choice([(show.daemon.port, posted(edit.encode())),
                                    (show.daemon.osc_tcp, prefixed(osc_message("/subscribe")) + prefixed(play))])
        async with stream_to(port) as (_, writer):
            writer.write(data[:chance.choice([len(data), chance.randrange(len(data))])])
            await show.pause(stay)
    show.counts["clients that vanished"] += 1
    await show.pause(chance.uniform(0, 0.4))


async def phone(show, chance):
    token = show.tokens.pop() if chance.random() < 0.3 and show.tokens else ""
    connection = await show.connect(f"ws://{show.daemon.audience}/audience?token={token}")
    welcome = json.loads(await show.answer("phones that joined", "joining", connection.recv()))
    for _ in range(chance.randrange(8)):
        await show.ask("phones' requests", connection, chance.choice([
            request("input", name="hz", value=chance.uniform(100, 900)), request("tap", name="hit", value=1),
            request("input", name=f"word-{chance.random()}", value="<é>"), request("sync"), request("panic"), "{"]))
        await show.pause(chance.uniform(0, 2))
    if chance.random() < 0.5:
        await connection.close()
    else:
        reset(connection.transport)
    show.tokens = [*show.tokens[-9:], welcome["params"]["token"]]


CAST = [editor] * 3 + [blunderer, vanisher] + [phone] * 20
