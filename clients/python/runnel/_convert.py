"""Turns Python's values into nodes. A function is traced: called once, on stand-ins for its arguments."""
from __future__ import annotations

import inspect
import math
from collections.abc import AsyncIterable, Collection, Iterable, Mapping, Sequence
from numbers import Integral, Rational, Real
from pathlib import PurePath
from typing import Any, Callable

from . import expression
from ._facts import DEFAULTS
from ._node import Kind, Node, Scope, current_scope, inside
from ._sources import DEFAULT_AHEAD, Buffer, Feed
from .errors import TraceError

_LONGEST_LISTED_RANGE = 1024


def to_node(value: Any) -> Node:
    if isinstance(value, expression.Expr):
        return value._node
    if isinstance(value, (bool, str)):
        return Node(Kind.LITERAL, value)
    if isinstance(value, PurePath):
        return Node(Kind.LITERAL, str(value))
    if isinstance(value, Real):
        return _number(value)
    if hasattr(value, "__array_interface__"):
        is_sound = getattr(value, "ndim", 0) > 0 and (value.dtype.kind == "f" or value.dtype == "int16")
        return buffer_node(value, None) if is_sound else to_node(value.tolist())
    if isinstance(value, Mapping):
        if not all(isinstance(key, str) for key in value):
            raise TypeError(f"a record's keys must be strings, but these are {list(value)}")
        return Node(Kind.RECORD, list(value), [to_node(item) for item in value.values()])
    if isinstance(value, range) and value[_LONGEST_LISTED_RANGE:]:
        return call_node("take", [len(value), expression.call("count", value.start, value.step)])
    if isinstance(value, Collection):
        return Node(Kind.CALL, "list", [to_node(item) for item in value])
    if isinstance(value, (Iterable, AsyncIterable)):
        return feed_node(value)
    if callable(value):
        return _function(value)
    advice = "; is a `return` missing?" if value is None else ""
    raise TypeError(f"{value!r} cannot be part of a piece{advice}")


def _number(value: Any) -> Node:
    if isinstance(value, Integral):
        return Node(Kind.LITERAL, int(value))
    if isinstance(value, Rational):
        return Node(Kind.LITERAL, ["ratio", int(value.numerator), int(value.denominator)])
    if not math.isfinite(value):
        raise ValueError(f"a piece's numbers must be finite, but this one is {value}")
    return Node(Kind.LITERAL, float(value))


def _function(function: Callable[..., Any]) -> Node:
    if name := getattr(function, "_operation", None):
        return Node(Kind.LITERAL, ["var", name])
    if inspect.isgeneratorfunction(function) or inspect.isasyncgenfunction(function):
        raise TraceError("a generator function cannot be traced; call it, and use the generator as a stream")
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        raise TraceError(f"{function!r} cannot be traced; write a lambda, with operations from runnel") from None
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    arity = sum(p.default is p.empty for p in positional)
    if not arity and any(p.kind is p.VAR_POSITIONAL for p in parameters):
        raise TraceError("a function with only *arguments cannot be traced; write a lambda that names each")
    try:
        return trace(function, arity)
    except RecursionError:
        raise TraceError("a traced function calls itself without end; put @recursive before its `def`") from None


def trace(function: Callable[..., Any], arity: int, may_recur: bool = False) -> Node:
    scope = Scope(current_scope.get(), may_recur)
    with inside(scope):
        scope.parameters = [Node(Kind.VARIABLE, "") for _ in range(arity)]
        body = to_node(function(*map(expression.Expr, scope.parameters)))
    return Node(Kind.FUNCTION, scope, [body])


def call_node(name: str, arguments: Sequence[Any], options: Mapping[str, Any] | None = None) -> Node:
    """None stands for an optional argument or an option that is left out."""
    given, defaults = list(arguments), DEFAULTS.get(name, {})
    chosen = {key: value for key, value in (options or {}).items() if value is not None}
    while given and given[-1] is None and len(given) - 1 in defaults:
        if chosen and defaults[len(given) - 1] is not None:
            break  # or the options could be taken for this argument
        given.pop()
    parts = [to_node(defaults.get(i) if argument is None else argument) for i, argument in enumerate(given)]
    if chosen:
        parts.append(to_node(chosen))
    return Node(Kind.CALL, name, parts)


def feed_node(items: Iterable[Any] | AsyncIterable[Any], filler: Any = None, hold: bool = False,
              ahead: int = DEFAULT_AHEAD) -> Node:
    name = expression.Expr(Node(Kind.SOURCE, Feed.of(items, ahead)))
    feed = call_node("feed", [name, filler], {"hold": hold or None})
    return Node(Kind.READERS, None, [feed])


def buffer_node(array: Any, rate: int | None) -> Node:
    parts = [Node(Kind.CALL, "sample", [Node(Kind.SOURCE, part)]) for part in Buffer.split(array, rate)]
    return parts[0] if len(parts) == 1 else Node(Kind.CALL, "seq", parts)
