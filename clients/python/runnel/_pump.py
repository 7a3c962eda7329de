"""Keeps a server's queue filled from an iterable, a bounded way ahead."""
from __future__ import annotations

import asyncio
import json
import threading
import time
from collections import deque
from collections.abc import AsyncIterable, Iterable
from contextlib import suppress
from typing import Any

from ._connection import Connection
from ._sources import Feed
from .errors import RunnelError

_POLL = 0.01           # seconds between two looks at a queue that is full enough
_HEAD_START = 0.25     # the most seconds that a piece waits for its queue to fill
_MOST_ELEMENTS = 8192  # in one message
_MOST_BYTES = 2**19


class Pump:
    """A plain iterable runs on a thread of its own, since it may block. All else is on the event loop."""

    def __init__(self, feed: Feed) -> None:
        self.feed = feed
        self.users = 0
        self.failure: Exception | None = None
        self._made: deque[Any] = deque()
        self._allowed = feed.ahead  # how many elements may have been made so far
        self._finished = self._stopped = False
        self._primed = asyncio.Event()
        self._tasks: list[asyncio.Task[None]] = []

    async def start(self, connection: Connection) -> None:
        """Returns when the queue is full, or has had its head start."""
        if not self._tasks:
            self._tasks.append(asyncio.create_task(self._send(connection)))
            if isinstance(self.feed.items, AsyncIterable):
                self._tasks.append(asyncio.create_task(self._await_elements(self.feed.items)))
            else:
                threading.Thread(target=self._draw_elements, args=[self.feed.items], daemon=True).start()
        await self._primed.wait()

    def stop(self) -> None:
        self._stopped = True

    async def stopped(self) -> None:
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _draw_elements(self, items: Iterable[Any]) -> None:
        try:
            with self.feed.drawing:
                for count, item in enumerate(items, 1):
                    self._made.append(self.feed.element(item))
                    while count >= self._allowed and not self._stopped:
                        time.sleep(_POLL / 2)
                    if self._stopped:
                        break
        except Exception as error:
            self.failure = error
        finally:
            self._finished = True

    async def _await_elements(self, items: AsyncIterable[Any]) -> None:
        try:
            count = 0
            async for item in items:
                self._made.append(self.feed.element(item))
                count += 1
                if count % 256 == 0:
                    await asyncio.sleep(0)
                while count >= self._allowed:
                    await asyncio.sleep(_POLL / 2)
        except Exception as error:
            self.failure = error
        finally:
            self._finished = True

    async def _send(self, connection: Connection) -> None:
        try:
            await self._send_until_stopped(connection)
        except RunnelError as error:
            self.failure = self.failure or error
        finally:
            self._stopped = True
            self._primed.set()
            for task in self._tasks[1:]:
                task.cancel()
        with suppress(RunnelError):
            await connection.call("feed", {"name": self.feed.name, "close": True})

    async def _send_until_stopped(self, connection: Connection) -> None:
        deadline, sent, ended = time.monotonic() + _HEAD_START, 0, False
        while not self._stopped and not ended:
            finished = self._finished
            values = self._next_values()
            state = await connection.call("feed", {"name": self.feed.name, "values": values,
                                                   "frames": self.feed.frames, "end": finished and not self._made})
            refused, ended = values[state["accepted"]:], state["ended"]
            self._made.extendleft(reversed(refused))
            sent += state["accepted"]
            self._allowed = sent - state["queued"] + self.feed.ahead
            if ended or refused or sent >= self.feed.ahead or time.monotonic() > deadline:
                self._primed.set()
            if refused or not self._made:
                await asyncio.sleep(_POLL * (5 if refused else 1))
        while not self._stopped and not connection.loss:  # closing it now could lose what is still queued
            await asyncio.sleep(5 * _POLL)

    def _next_values(self) -> list[Any]:
        values: list[Any] = []
        size = 0
        while self._made and len(values) < _MOST_ELEMENTS and size < _MOST_BYTES:
            values.append(self._made.popleft())
            size += 24 if isinstance(values[-1], (int, float)) else len(json.dumps(values[-1]))
        return values
