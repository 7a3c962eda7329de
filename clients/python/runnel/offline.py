"""Renders a piece with `runneld render`, which needs no daemon and no sound card."""
from __future__ import annotations

import asyncio
import json
import os
import re
import struct
import subprocess
import tempfile
import threading
import time
from collections.abc import AsyncIterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, overload

from ._convert import to_node
from ._handles import log
from ._launch import find_runneld
from ._sources import Feed
from ._tree import Tree
from .errors import ServerError
from .expression import Like

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

FilePath = str | os.PathLike[str]
_COMPLAINT = re.compile(r"^runnel: (warning: )?(?:<stdin> at (?:the root|(/.*?)): )?(.*)", re.MULTILINE)


class _Pipe(threading.Thread):
    """Writes an iterable for the renderer, which reads only as it needs to; a full pipe is the backpressure."""

    def __init__(self, feed: Feed) -> None:
        super().__init__(daemon=True)
        self.feed = feed
        self.failure: Exception | None = None
        self.far_end, near_end = os.pipe()
        self._file = os.fdopen(near_end, "w")
        self._values: list[Any] = []
        self._written = 0.0

    def run(self) -> None:
        with suppress(BrokenPipeError), self._file, self.feed.drawing:
            try:
                if isinstance(self.feed.items, AsyncIterable):
                    asyncio.run(self._add_all(self.feed.items))
                else:
                    for item in self.feed.items:
                        self._add(item)
            except BrokenPipeError:
                return
            except Exception as error:
                self.failure = error
            self._write()

    async def _add_all(self, items: AsyncIterable[Any]) -> None:
        async for item in items:
            self._add(item)

    def _add(self, item: Any) -> None:
        self._values.append(self.feed.element(item))
        if len(self._values) >= min(self.feed.ahead, 1024) or time.monotonic() - self._written > 0.01:
            self._write()

    def _write(self) -> None:
        print(json.dumps({"values": self._values, "frames": self.feed.frames}), file=self._file, flush=True)
        self._values, self._written = [], time.monotonic()


def _run_renderer(tree: Tree, flags: list[str], array_file: Path | None) -> None:
    command = [find_runneld(), "render", "-", *flags]
    pipes = [_Pipe(feed) for feed in dict.fromkeys(tree.feeds)]
    try:
        for pipe in pipes:
            command += ["--feed", f"{pipe.feed.name}=/dev/fd/{pipe.far_end}"]
            pipe.start()
        done = subprocess.run(command, input=json.dumps(tree.json), capture_output=True, text=True,
                              errors="replace", pass_fds=[pipe.far_end for pipe in pipes])
    finally:
        for pipe in pipes:
            os.close(pipe.far_end)
    for pipe in pipes:
        if pipe.failure:
            raise pipe.failure
    for complaint in _COMPLAINT.finditer(done.stderr):
        warning, path, message = complaint.groups()
        message = message.replace("--seconds", "seconds=").replace("(slice 0 10 ...)", "[:10.0]")
        error = tree.error(message, {"path": path or ""} if "<stdin> at" in complaint[0] else {})
        if not warning:
            raise error
        if array_file is None or array_file.name not in message:  # an array cannot clip
            log.warning("%s", error)
    if done.returncode:
        raise ServerError(done.stderr.strip() or f"runneld render ended with status {done.returncode}")


def _read_wav(path: Path) -> tuple[bytes, int]:
    """The samples, and the number of channels."""
    data, at, channels = path.read_bytes(), 12, 1
    while True:
        name, size = struct.unpack_from("<4sI", data, at)
        if name == b"data":
            return data[at + 8:at + 8 + size], channels
        if name == b"fmt ":
            channels = struct.unpack_from("<H", data, at + 10)[0]
        at += 8 + size + size % 2


@overload
def render(piece: Like, path: None = ..., *, seconds: float | None = ..., rate: int = ..., seed: int = ...,
           media: Iterable[FilePath] = ...) -> NDArray[numpy.float32]: ...


@overload
def render(piece: Like, path: FilePath, *, seconds: float | None = ..., rate: int = ..., seed: int = ...,
           media: Iterable[FilePath] = ..., format: str = ...) -> None: ...


def render(piece: Like, path: FilePath | None = None, *, seconds: float | None = None, rate: int = 48000,
           seed: int = 0, media: Iterable[FilePath] = (), format: str = "f32") -> Any:
    """Writes a piece to a sound file or, with no path, gives an array: (frames,) or (frames, channels).

    It lasts until the piece ends, or exactly `seconds`. The piece may read the current folder and those in `media`.
    """
    if not isinstance(path, (str, os.PathLike, type(None))):
        raise TypeError(f"render's second argument is a path; for a length, write seconds={path}")
    tree = Tree(to_node(piece))
    with tempfile.TemporaryDirectory(prefix="runnel-") as folder:
        for name, buffer in tree.buffers.items():
            Path(folder, name).write_bytes(buffer.wav(rate))
        output = Path(folder, "render.wav") if path is None else Path(path).absolute()
        flags = ["-o", output, "--rate", rate, "--seed", seed, "--format", "f32" if path is None else format]
        flags += [] if seconds is None else ["--seconds", float(seconds)]
        for each in [folder, *([media] if isinstance(media, (str, os.PathLike)) else media)]:
            flags += ["--media", each]
        _run_renderer(tree, list(map(str, flags)), output if path is None else None)
        if path is not None:
            return None
        data, channels = _read_wav(output)
    import numpy
    samples = numpy.frombuffer(data, "<f4").copy()
    return samples if channels == 1 else samples.reshape(-1, channels)
