"""What a client hands out: playbacks and subscriptions."""
from __future__ import annotations

import asyncio
import logging
from collections import deque
from typing import AsyncIterator, Callable

from ._connection import Json
from ._pump import Pump
from ._tree import Tree
from .errors import ConnectionLost, ServerError

log = logging.getLogger("runnel")
UNREAD_EVENTS = 10000  # kept for one subscriber, who loses the oldest beyond that


class AsyncPlayback:
    """One playing of a piece: its `slot`, `id`, `seed`, the `frame` at which it starts, and its `faults` so far."""

    def __init__(self, result: Json, tree: Tree, pumps: list[Pump]) -> None:
        self.slot: str = result["slot"]
        self.id: int = result["id"]
        self.seed: int = result["seed"]
        self.frame: int = result["frame"]
        self.faults: deque[ServerError] = deque(maxlen=100)
        self.reason: str | None = None  # why it ended
        self._tree, self._pumps = tree, pumps
        self._failure: Exception | None = None
        self._waiters = 0
        self._ended = asyncio.Event()

    def __repr__(self) -> str:
        return f"<playback in slot {self.slot!r}, seed {self.seed}{f': {self.reason}' if self.reason else ''}>"

    async def wait(self) -> str:
        """Waits for the end and gives its reason, or raises what stopped it: a fault, or an iterable's exception."""
        self._waiters += 1
        try:
            await self._ended.wait()
        finally:
            self._waiters -= 1
        if self._failure:
            raise self._failure
        return str(self.reason)

    def _note_fault(self, event: Json) -> None:
        error = self._tree.error(event["message"], event)
        if event["event"] == "fault":
            self.faults.append(error)
        if event.get("scope") != "slot":
            log.warning('slot "%s": %s', self.slot, error)

    def _end(self, reason: str, loss: ConnectionLost | None = None) -> None:
        fault = self.faults[-1] if reason == "fault" and self.faults else None
        failures = [loss, *(pump.failure for pump in self._pumps), fault]
        self._failure = next((failure for failure in failures if failure), None)
        if self._failure and not self._waiters and not loss:
            traced = None if isinstance(self._failure, ServerError) else self._failure
            log.warning('slot "%s" stopped: %s', self.slot, self._failure, exc_info=traced)
        self.reason = reason
        self._ended.set()


class AsyncSubscription:
    """The daemon's events, for `async for`. Each is a dict whose "event" says which kind it is."""

    def __init__(self, kinds: tuple[str, ...], leave: Callable[[AsyncSubscription], None]) -> None:
        self._kinds, self._leave = kinds, leave
        self._unread: deque[Json] = deque(maxlen=UNREAD_EVENTS)
        self._changed = asyncio.Event()
        self._closed = False

    def __aiter__(self) -> AsyncIterator[Json]:
        return self

    async def __anext__(self) -> Json:
        while not self._unread and not self._closed:
            self._changed.clear()
            await self._changed.wait()
        if not self._unread:
            raise StopAsyncIteration
        return self._unread.popleft()

    async def close(self) -> None:
        self._leave(self)
        self._closed = True
        self._changed.set()

    def _deliver(self, event: Json) -> None:
        if not self._kinds or event["event"] in self._kinds:
            self._unread.append(event)
            self._changed.set()
