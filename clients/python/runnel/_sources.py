"""The data that travels beside a tree: iterables, which are fed, and arrays, which are uploaded."""
from __future__ import annotations

import hashlib
import inspect
import math
import struct
import threading
import uuid
from collections.abc import AsyncIterable, AsyncIterator, Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

DEFAULT_AHEAD = 32768
_SAMPLES_IN_A_MESSAGE = 2**21
_MOST_CHANNELS = 64


class Feed:
    """An iterable, and the name of the server's queue for it."""
    _of_iterators: WeakValueDictionary[int, Feed] = WeakValueDictionary()

    def __init__(self, items: Iterable[Any] | AsyncIterable[Any], ahead: int) -> None:
        self.items, self.ahead, self.name = items, ahead, uuid.uuid4().hex
        self.frames = False  # whether its elements are frames; known once there has been one
        self.drawing = threading.Lock()  # held by the thread that runs the iterator

    @classmethod
    def of(cls, items: Iterable[Any] | AsyncIterable[Any], ahead: int) -> Feed:
        """An iterator has one feed, so that a piece which replaces another goes on where that had got to."""
        feed = cls._of_iterators.setdefault(id(items), cls(items, ahead))
        feed.ahead = ahead
        return feed

    def for_one_play(self) -> Feed:
        return self if isinstance(self.items, (Iterator, AsyncIterator)) else Feed(self.items, self.ahead)

    def element(self, value: Any) -> Any:
        """An element as JSON."""
        if type(value) is float and math.isfinite(value):
            return value
        self.frames = self.frames or isinstance(value, tuple) or getattr(value, "ndim", 0) == 1
        return _plain(value)


@dataclass
class _Rerun:
    start: Callable[[], Any]

    def __iter__(self) -> Any:
        return self.start()


@dataclass
class _AsyncRerun:
    start: Callable[[], Any]

    def __aiter__(self) -> Any:
        return self.start()


def afresh(start: Callable[[], Any]) -> Any:
    """What `start()` gives; for a generator, an iterable that starts it again on each play."""
    if inspect.isgeneratorfunction(start):
        return _Rerun(start)
    return _AsyncRerun(start) if inspect.isasyncgenfunction(start) else start()


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    if hasattr(value, "_node"):
        raise TypeError("an iterable gave a stream, but can give only data; yield numbers or dicts, and make "
                        "sound of them with .map(...).join()")
    if hasattr(value, "__float__") and math.isfinite(value):
        return float(value)
    raise TypeError(f"an iterable gave {value!r}, but can give only finite numbers, strings, booleans, and "
                    "lists, tuples and dicts of those")


class Buffer:
    """Samples, named by their content. Without a rate of their own they play at the engine's."""

    def __init__(self, samples: bytes, channels: int, rate: int | None) -> None:
        self._samples, self._channels, self._rate = samples, channels, rate
        self.name = f"{hashlib.sha256(samples).hexdigest()[:24]}-{channels}-{rate or 0}.wav"

    @classmethod
    def split(cls, array: Any, rate: int | None) -> list[Buffer]:
        """An array in parts that each fit in a message."""
        import numpy
        array = numpy.asarray(array)
        if array.ndim not in (1, 2) or (array.ndim == 2 and not 1 <= array.shape[1] <= _MOST_CHANNELS):
            raise ValueError(f"sound has the shape (frames,) or (frames, channels), with up to {_MOST_CHANNELS} "
                             f"channels, but this array's is {array.shape}; its transpose .T may be what you mean")
        samples = (array / 32768 if array.dtype == "int16" else array).astype("<f4")
        if not numpy.isfinite(samples).all():
            raise ValueError("this array holds a number that is not finite")
        channels = array.shape[1] if array.ndim == 2 else 1
        step = _SAMPLES_IN_A_MESSAGE // channels
        return [cls(samples[at:at + step].tobytes(), channels, rate) for at in range(0, len(samples), step)]

    def wav(self, engine_rate: int) -> bytes:
        rate, width, size = self._rate or engine_rate, 4 * self._channels, len(self._samples)
        return struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + size, b"WAVE", b"fmt ", 16, 3, self._channels,
                           rate, rate * width, width, 32, b"data", size) + self._samples
