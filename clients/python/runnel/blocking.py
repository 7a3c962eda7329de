"""The blocking interface: the asyncio one, run on a thread in the background."""
from __future__ import annotations

import asyncio
import atexit
import concurrent.futures
import functools
import inspect
import threading
from contextlib import suppress
from typing import Any, Callable, Concatenate, Coroutine, Iterator, ParamSpec, TypeVar

from ._connection import Json
from ._convert import to_node
from ._handles import AsyncPlayback, AsyncSubscription
from .aio import AsyncClient
from .errors import RunnelError
from .expression import Expr, Like

_P = ParamSpec("_P")
_T = TypeVar("_T")
_lock = threading.RLock()
_default: Client | None = None


@functools.cache
def _start_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="runnel", daemon=True).start()
    return loop


def _wait(coroutine: Coroutine[Any, Any, _T], timeout: float | None = None) -> _T:
    with _lock:
        loop = _start_loop()
    if asyncio._get_running_loop() is loop:
        coroutine.close()
        raise RunnelError("a blocking call cannot be made from an async iterable that is playing; use AsyncClient")
    future = asyncio.run_coroutine_threadsafe(coroutine, loop)
    try:
        if not concurrent.futures.wait([future], timeout).done:
            raise TimeoutError(f"still waiting after {timeout} seconds")
        return future.result()
    finally:
        future.cancel()


def _blocking(method: Callable[Concatenate[AsyncClient, _P], Coroutine[Any, Any, _T]]
              ) -> Callable[Concatenate[Client, _P], _T]:
    @functools.wraps(method)
    def wait(self: Client, /, *arguments: _P.args, **named: _P.kwargs) -> _T:
        return _wait(method(self._client, *arguments, **named))

    return wait


class Playback:
    """One playing of a piece: its `slot`, `id`, `seed`, the `frame` at which it starts, and its `faults` so far."""

    def __init__(self, playback: AsyncPlayback) -> None:
        self._playback = playback
        self.slot, self.id, self.seed, self.frame = playback.slot, playback.id, playback.seed, playback.frame
        self.faults = playback.faults

    def __repr__(self) -> str:
        return repr(self._playback)

    @property
    def reason(self) -> str | None:
        """Why it ended; None while it plays."""
        return self._playback.reason

    def wait(self, timeout: float | None = None) -> str:
        """Waits for the end and gives its reason, or raises what stopped it: a fault, or an iterable's exception."""
        return _wait(self._playback.wait(), timeout)


class Subscription:
    """The daemon's events, for a `for` loop. Each is a dict whose "event" says which kind it is."""

    def __init__(self, subscription: AsyncSubscription) -> None:
        self._subscription = subscription

    def __iter__(self) -> Iterator[Json]:
        return self

    def __next__(self) -> Json:
        return self.get()

    def get(self, timeout: float | None = None) -> Json:
        """The next event, or TimeoutError."""
        try:
            return _wait(self._subscription.__anext__(), timeout)
        except StopAsyncIteration:
            raise StopIteration from None

    def close(self) -> None:
        _wait(self._subscription.close())


class Client:
    """A daemon at `server` (host:port), or else at RUNNEL_SERVER or the default address, or else a private one.

    It connects when first used, and again after a loss. A daemon that is silent for `timeout` seconds is lost.
    Any thread may use it.
    """

    def __init__(self, server: str | None = None, *, token: str | None = None, timeout: float = 10) -> None:
        self._client = AsyncClient(server, token=token, timeout=timeout)
        atexit.register(self.close)

    def __enter__(self) -> Client:
        self.connect()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """What is playing goes on, unless the daemon is private; streams that this client feeds end."""
        atexit.unregister(self.close)
        if self._client._connection:
            _wait(self._client.close())

    def play(self, piece: Like, slot: str = "main", *, fade: float | None = None, at: int | None = None,
             quantize: float | None = None, seed: int | None = None) -> Playback:
        """Starts a piece, in place of what its slot held. `fade` is in seconds, `at` a frame, `quantize` cycles."""
        built = Expr(to_node(piece))  # here, where the caller's line is on the stack
        return Playback(_wait(self._client.play(built, slot, fade=fade, at=at, quantize=quantize, seed=seed)))

    def run(self, piece: Like, slot: str = "main", *, fade: float | None = None, at: int | None = None,
            quantize: float | None = None, seed: int | None = None) -> str:
        """As `play`, but waits for the end and gives its reason. Ctrl-C stops the sound."""
        playback = self.play(piece, slot, fade=fade, at=at, quantize=quantize, seed=seed)
        try:
            return playback.wait()
        except KeyboardInterrupt:
            with suppress(RunnelError):
                self.stop(slot)
            raise

    def evaluate(self, piece: Like, take: int = 20, *, seed: int | None = None) -> Any:
        """A piece's value as data. A stream gives a list of its first `take` elements."""
        return _wait(self._client.evaluate(Expr(to_node(piece)), take, seed=seed))

    def define(self, name: str, value: Like) -> None:
        """Stores a value on the daemon, where any client's later pieces find it as `var(name)`."""
        _wait(self._client.define(name, Expr(to_node(value))))

    def subscribe(self, *kinds: str) -> Subscription:
        """Events from now on, of these kinds or of all. It outlasts a restart: see "disconnected" and "connected"."""
        return Subscription(_wait(self._client.subscribe(*kinds)))

    connect = _blocking(AsyncClient.connect)
    call = _blocking(AsyncClient.call)
    stop = _blocking(AsyncClient.stop)
    panic = _blocking(AsyncClient.panic)
    set = _blocking(AsyncClient.set)
    volume = _blocking(AsyncClient.volume)
    tempo = _blocking(AsyncClient.tempo)
    record = _blocking(AsyncClient.record)
    status = _blocking(AsyncClient.status)


def connect(server: str | None = None, *, token: str | None = None, timeout: float = 10) -> Client:
    """Connects now, and makes this the client that `play` and the other plain functions use."""
    global _default
    client = Client(server, token=token, timeout=timeout)
    client.connect()
    _default = client
    return client


def _on_default_client(method: Callable[Concatenate[Client, _P], _T]) -> Callable[_P, _T]:
    def forward(*arguments: _P.args, **named: _P.kwargs) -> _T:
        global _default
        with _lock:
            client = _default = _default if _default and not _default._client._closed else Client()
        return method(client, *arguments, **named)

    # So that help() shows the method's own parameters, without `self`.
    signature = inspect.signature(method)
    setattr(forward, "__signature__", signature.replace(parameters=list(signature.parameters.values())[1:]))
    forward.__name__, forward.__doc__ = method.__name__, method.__doc__
    return forward


play = _on_default_client(Client.play)
run = _on_default_client(Client.run)
evaluate = _on_default_client(Client.evaluate)
define = _on_default_client(Client.define)
subscribe = _on_default_client(Client.subscribe)
stop = _on_default_client(Client.stop)
panic = _on_default_client(Client.panic)
set_ = _on_default_client(Client.set)
volume = _on_default_client(Client.volume)
tempo = _on_default_client(Client.tempo)
record = _on_default_client(Client.record)
status = _on_default_client(Client.status)
