"""The asyncio interface."""
from __future__ import annotations

import asyncio
import base64
import os
from collections import deque
from contextlib import suppress
from typing import Any

from ._connection import DEFAULT_PORT, Connection, Json
from ._convert import to_node
from ._handles import UNREAD_EVENTS, AsyncPlayback, AsyncSubscription, log
from ._launch import PrivateDaemon
from ._pump import Pump
from ._tree import Tree
from .errors import ConnectionLost, DaemonUnavailable, ServerError
from .expression import Like

DEFAULT_SERVER = f"127.0.0.1:{DEFAULT_PORT}"
_SECONDS_TO_RETRY = 0.25


class AsyncClient:
    """A daemon at `server` (host:port), or else at RUNNEL_SERVER or the default address, or else a private one.

    It connects when first used, and again after a loss. A daemon that is silent for `timeout` seconds is lost.
    """

    def __init__(self, server: str | None = None, *, token: str | None = None, timeout: float = 10) -> None:
        self._server = server or os.environ.get("RUNNEL_SERVER")
        self._token, self._timeout = token or os.environ.get("RUNNEL_TOKEN"), timeout
        self._connection: Connection | None = None
        self._connecting = asyncio.Lock()
        self._retrying: asyncio.Task[None] | None = None
        self._private: PrivateDaemon | None = None
        self._closed = False
        self._playbacks: dict[int, AsyncPlayback] = {}
        self._unclaimed: deque[Json] = deque(maxlen=UNREAD_EVENTS)  # a play's events can overtake its answer
        self._plays_in_flight = 0
        self._subscriptions: set[AsyncSubscription] = set()
        self._pumps: dict[str, Pump] = {}
        self._uploaded: set[str] = set()

    async def __aenter__(self) -> AsyncClient:
        await self.connect()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def connect(self) -> None:
        await self._connected()

    async def close(self) -> None:
        """What is playing goes on, unless the daemon is private; streams that this client feeds end."""
        self._closed = True
        if self._retrying:
            self._retrying.cancel()
        pumps = list(self._pumps.values())
        for pump in pumps:
            pump.stop()
        with suppress(asyncio.TimeoutError):
            await asyncio.wait_for(asyncio.gather(*(pump.stopped() for pump in pumps)), 2)
        for subscription in list(self._subscriptions):
            await subscription.close()
        if self._connection:
            await self._connection.close()
        if self._private:
            self._private.stop()

    async def call(self, method: str, /, **params: Any) -> Json:
        """Any method of the protocol."""
        return await (await self._connected()).call(method, params)

    async def play(self, piece: Like, slot: str = "main", *, fade: float | None = None, at: int | None = None,
                   quantize: float | None = None, seed: int | None = None) -> AsyncPlayback:
        """Starts a piece, in place of what its slot held. `fade` is in seconds, `at` a frame, `quantize` cycles."""
        tree = Tree(to_node(piece))
        if isinstance(tree.json, str):
            raise TypeError('a string makes no sound; for a pattern write mini("bd sn"), '
                            'and for a piece as text, client.call("play", text=...)')
        self._plays_in_flight += 1
        try:
            result, pumps = await self._send("play", tree, slot=slot, fade=fade, at=at, quantize=quantize, seed=seed)
            playback = self._playbacks[result["id"]] = AsyncPlayback(result, tree, pumps)
            for event in [event for event in self._unclaimed if event.get("id") == playback.id]:
                self._follow(playback, event)
            if result.get("superseded") and not playback.reason:
                self._follow(playback, {"event": "ended", "reason": "cancelled"})
            if self._connection and self._connection.loss:
                self._abandon_playbacks(self._connection.loss)
            return playback
        finally:
            self._plays_in_flight -= 1
            if not self._plays_in_flight:
                self._unclaimed.clear()

    async def run(self, piece: Like, slot: str = "main", **options: Any) -> str:
        """As `play`, but waits for the end and gives its reason. If it is interrupted, the sound stops."""
        playback = await self.play(piece, slot, **options)
        try:
            return await playback.wait()
        except asyncio.CancelledError:
            if not playback.reason:
                await self.stop(slot)
            raise

    async def evaluate(self, piece: Like, take: int = 20, *, seed: int | None = None) -> Any:
        """A piece's value as data. A stream gives a list of its first `take` elements."""
        result, pumps = await self._send("eval", Tree(to_node(piece)), take=take, seed=seed)
        self._release(pumps)
        for pump in pumps:
            if pump.failure:
                raise pump.failure
        return result["value"]

    async def define(self, name: str, value: Like) -> None:
        """Stores a value on the daemon, where any client's later pieces find it as `var(name)`."""
        await self._send("def", Tree(to_node(value)), name=name)

    async def stop(self, slot: str | None = None, *, fade: float | None = None, at: int | None = None) -> None:
        """Stops one slot, or all."""
        await self.call("stop", slot=slot, fade=fade, at=at)

    async def panic(self) -> None:
        """Stops everything at once, and withdraws all that is scheduled."""
        await self.call("panic")

    async def set(self, name: str, value: float, *, at: int | None = None) -> None:
        """Changes what `control(name)` gives."""
        await self.call("set", name=name, value=value, at=at)

    async def volume(self, gain: float | None = None) -> float:
        """Sets the gain of the whole output if one is given, and gives it."""
        return float((await self.call("volume", value=gain))["value"])

    async def tempo(self, cps: float | None = None) -> float:
        """Sets the cycles a second if a number is given, and gives them."""
        return float((await self.call("tempo", cps=cps))["cps"])

    async def record(self, path: str | os.PathLike[str] | None) -> Json:
        """Records to a new file under the daemon's media folders. None stops the recording."""
        return await self.call("record", path=path and os.fspath(path))

    async def status(self) -> Json:
        """The frame, the slots, the load and the device."""
        return await self.call("status")

    async def subscribe(self, *kinds: str) -> AsyncSubscription:
        """Events from now on, of these kinds or of all. It outlasts a restart: see "disconnected" and "connected"."""
        await self._connected()
        subscription = AsyncSubscription(kinds, self._subscriptions.discard)
        self._subscriptions.add(subscription)
        return subscription

    async def _connected(self) -> Connection:
        async with self._connecting:
            if self._closed:
                raise DaemonUnavailable("this client has been closed")
            if self._connection is None or self._connection.loss:
                self._connection = await self._open()
                self._uploaded.clear()
                await self._connection.call("subscribe", {})
                self._on_event("connected", {})
            return self._connection

    async def _open(self) -> Connection:
        private = self._private.address if self._private and self._private.running() else None
        try:
            return await Connection.open(self._server or private or DEFAULT_SERVER, self._token, self._timeout,
                                         self._on_event, self._on_loss)
        except DaemonUnavailable as error:
            # Once the shared daemon has answered, its absence is a restart to wait for.
            has_shared = self._connection and not self._private
            if self._server or private or has_shared or not isinstance(error.__cause__, ConnectionRefusedError):
                raise
        try:
            self._private = await asyncio.to_thread(PrivateDaemon)
        except DaemonUnavailable as error:
            raise DaemonUnavailable(f"no daemon answers at {DEFAULT_SERVER}, and {error}") from None
        connection = await self._open()
        if (await connection.call("status", {}))["device"]["driver"] == "null":
            log.warning("there is no sound card, so nothing will be heard; render() and record() work")
        return connection

    async def _send(self, method: str, tree: Tree, **params: Any) -> tuple[Json, list[Pump]]:
        connection = await self._connected()
        for name in tree.buffers.keys() - self._uploaded:
            wav = tree.buffers[name].wav((await connection.call("clock", {}))["rate"])
            await connection.call("upload", {"name": name, "data": base64.b64encode(wav).decode()})
            self._uploaded.add(name)
        pumps = [self._pumps.setdefault(feed.name, Pump(feed)) for feed in tree.feeds]
        for pump in pumps:
            pump.users += 1
        try:
            await asyncio.gather(*(pump.start(connection) for pump in pumps))
            for pump in pumps:
                if pump.failure:
                    raise pump.failure
            return await connection.call(method, {"expr": tree.json, **params}), pumps
        except BaseException as error:
            self._release(pumps)
            if isinstance(error, ServerError):
                raise tree.error(error.message, error.data, error.code) from None
            raise

    def _release(self, pumps: list[Pump]) -> None:
        for pump in pumps:
            pump.users -= 1
            if not pump.users:
                pump.stop()
                self._pumps.pop(pump.feed.name, None)

    def _on_event(self, kind: str, params: Json) -> None:
        event = {**params, "event": kind}
        if playback := self._playbacks.get(params.get("id", 0)):
            self._follow(playback, event)
        elif self._plays_in_flight:
            self._unclaimed.append(event)
        for subscription in self._subscriptions:
            subscription._deliver(event)

    def _follow(self, playback: AsyncPlayback, event: Json) -> None:
        if event["event"] in ("fault", "warning"):
            playback._note_fault(event)
        elif event["event"] == "ended":
            playback._end(event["reason"])
            self._release(self._playbacks.pop(playback.id)._pumps)

    def _abandon_playbacks(self, loss: ConnectionLost) -> None:
        for playback in self._playbacks.values():
            playback._end("disconnected", loss)
        self._playbacks.clear()

    def _on_loss(self, loss: ConnectionLost) -> None:
        self._abandon_playbacks(loss)
        self._pumps.clear()  # each stops when it notices
        self._on_event("disconnected", {"message": str(loss)})
        if not self._closed and (self._retrying is None or self._retrying.done()):
            self._retrying = asyncio.create_task(self._retry())

    async def _retry(self) -> None:
        while self._subscriptions and self._connection and self._connection.loss:
            await asyncio.sleep(_SECONDS_TO_RETRY)
            with suppress(DaemonUnavailable):
                await self._connected()
