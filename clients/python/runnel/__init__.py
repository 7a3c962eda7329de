"""Compose with streams, and play them on a Runnel daemon.

    from runnel import *
    run((sine(440)[:1.0] >> sine(660)[:1.0]) * 0.2)

An operation whose name Python already uses has an underscore after it, such as `map_`; `runnel.map` is the same.
"""
from typing import Any

from . import operations
from .aio import AsyncClient
from .blocking import (Client, connect, define, evaluate, panic, play, record, run, set_, status, stop, subscribe,
                       tempo, volume)
from .errors import AccessDenied, ConnectionLost, DaemonUnavailable, RunnelError, ServerError, TraceError
from .expression import Expr, call
from .forms import buffer, if_, recursive, stream, tree, var
from .offline import render
from .operations import *  # noqa: F401, F403

__all__ = [
    "AccessDenied", "AsyncClient", "Client", "ConnectionLost", "DaemonUnavailable", "Expr", "RunnelError",
    "ServerError", "TraceError", "buffer", "call", "connect", "define", "evaluate", "if_", "panic", "play", "record",
    "recursive", "render", "run", "set_", "status", "stop", "stream", "subscribe", "tempo", "tree", "var", "volume",
]
__all__ += operations.__all__


def __getattr__(name: str) -> Any:
    if f"{name}_" in __all__:
        return globals()[f"{name}_"]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
