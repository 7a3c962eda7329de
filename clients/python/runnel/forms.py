"""The parts of the language that are not operations: conditions, names, recursion, and Python's data."""
from __future__ import annotations

import functools
import inspect
import threading
from collections.abc import AsyncIterable, Callable, Collection, Iterable
from typing import Any, ParamSpec, overload

from ._convert import buffer_node, feed_node, to_node, trace
from ._node import Kind, Node, Scope, current_scope, inside
from ._sources import DEFAULT_AHEAD, afresh
from ._tree import Tree
from .expression import Expr, Like, Signal, call

_P = ParamSpec("_P")


def if_(condition: Like, then: Like, otherwise: Like) -> Expr:
    """`then if condition else otherwise`, decided by the server, which evaluates only the branch it takes."""
    return call("if", condition, then, otherwise)


def var(name: str) -> Expr:
    """Something the server knows by name: a definition, `"sample-rate"`, or a pitch such as `"c4"`."""
    return Expr(Node(Kind.LITERAL, ["var", name]))


def tree(piece: Like) -> Any:
    """The JSON that is sent for a piece."""
    return Tree(to_node(piece)).json


def buffer(array: Any, rate: int | None = None) -> Expr:
    """An array of shape (frames,) or (frames, channels) as a sound, which is converted from `rate` if given."""
    return Expr(buffer_node(array, rate))


@overload
def stream(items: Signal, *, filler: Like | None = ..., hold: bool = ..., ahead: int = ...) -> Expr: ...


@overload
def stream(items: Callable[_P, Signal], *, filler: Like | None = ..., hold: bool = ...,
           ahead: int = ...) -> Callable[_P, Expr]: ...


def stream(items: Any, *, filler: Like | None = None, hold: bool = False, ahead: int = DEFAULT_AHEAD) -> Any:
    """A list, an array or any iterable as a stream. On a generator function it is a decorator.

    An iterator runs in Python, at most `ahead` elements before the server needs them. When it is late, the
    stream takes elements from `filler` (0 by default) or, with `hold`, repeats the last one.
    """
    if ahead < 1:
        raise ValueError(f"`ahead` must be at least 1, not {ahead}")
    if isinstance(items, (Iterable, AsyncIterable)) and not isinstance(items, (Collection, Expr)):
        return Expr(feed_node(items, filler, hold, ahead))
    if isinstance(items, Expr) or not callable(items):
        return Expr(to_node(items))

    @functools.wraps(items)
    def make(*arguments: Any, **named: Any) -> Any:
        made = afresh(functools.partial(items, *arguments, **named))
        return stream(made, filler=filler, hold=hold, ahead=ahead)

    return make


class recursive(Expr):
    """A decorator for a function that calls itself, or others that call it. It is traced once, when first used.

        @recursive
        def climb(hz):
            return sine(hz)[:0.2] >> climb(if_(hz > 800, 200, hz * 1.5))
    """
    _lock = threading.RLock()
    _open_groups: dict[Scope, list[recursive]] = {}

    def __init__(self, function: Callable[..., Like]) -> None:
        self._function, self._signature = function, inspect.signature(function)
        if any(p.kind not in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in self._signature.parameters.values()):
            raise TypeError("a recursive function takes a fixed number of arguments, with no * or **")
        self._scope = current_scope.get()
        self._variable = Node(Kind.VARIABLE, getattr(function, "__name__", "f").strip("<>"))
        self._variable.recursive = True
        self._member: Node | None = None
        self.__doc__ = function.__doc__

    def __call__(self, *arguments: Like, **named: Like) -> Expr:
        bound = self._signature.bind(*arguments, **named)
        bound.apply_defaults()
        return super().__call__(*bound.args)

    @property
    def _node(self) -> Node:
        with self._lock:
            group = self._open_groups.get(self._scope)
            if self._member is None and group is None:
                self._trace_group()
            elif self._member is None and group is not None and all(other is not self for other in group):
                group.append(self)
            return self._member or self._variable

    def _trace_group(self) -> None:
        """Traces this function and those of the same scope that it leads to."""
        group = self._open_groups[self._scope] = [self]
        try:
            with inside(self._scope):
                bodies = [trace(each._function, len(each._signature.parameters), may_recur=True) for each in group]
                node = Node(Kind.GROUP, [each._variable for each in group], bodies)
                node.recursive = False
                for each in group:
                    each._member = Node(Kind.MEMBER, each._variable, [node])
                    each._member.recursive = self._scope.may_recur
        finally:
            del self._open_groups[self._scope]
