"""The graph that a piece is built as, before it is written out as a tree."""
from __future__ import annotations

import sys
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum, auto
from types import FrameType
from typing import Any, Iterator, Sequence

from ._facts import POINTWISE, STREAMS
from .errors import Origin


class Kind(Enum):
    LITERAL = auto()   # value: its JSON
    SOURCE = auto()    # value: a Feed or a Buffer, written as its name
    READERS = auto()   # parts: a feed, of which every reader is to get every element
    CALL = auto()      # value: the name of an operation or a form
    APPLY = auto()     # parts: a function and its arguments
    RECORD = auto()    # value: the keys
    VARIABLE = auto()  # a parameter, or a recursive function seen from within; value: a stem for its name
    FUNCTION = auto()  # value: its Scope; parts: its body
    GROUP = auto()     # functions that call each other; value: their variables
    MEMBER = auto()    # one of those, seen from outside; value: its variable; parts: the group


class Scope:
    """The body of a traced function, or the top of a piece."""

    def __init__(self, parent: Scope | None, may_recur: bool = False) -> None:
        self.lineage: frozenset[Scope] = frozenset([self, *(parent.lineage if parent else [])])
        self.may_recur: bool = may_recur or (parent is not None and parent.may_recur)
        self.parameters: list[Node] = []


TOP = Scope(None)
current_scope = ContextVar("scope", default=TOP)


@contextmanager
def inside(scope: Scope) -> Iterator[None]:
    token = current_scope.set(scope)
    try:
        yield
    finally:
        current_scope.reset(token)


def _caller() -> Origin | None:
    frame: FrameType | None = sys._getframe(2)
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return Origin(frame.f_code.co_filename, frame.f_lineno) if frame else None


class Node:
    __slots__ = ("kind", "value", "parts", "scope", "origin", "recursive", "is_stream")

    def __init__(self, kind: Kind, value: Any = None, parts: Sequence[Node] = ()) -> None:
        self.kind, self.value, self.parts = kind, value, parts
        self.scope = current_scope.get()
        self.origin = _caller()
        self.recursive: bool = any(part.recursive for part in parts)  # evaluating it early might never end
        self.is_stream: bool = kind is Kind.READERS or (kind is Kind.CALL and (
            value in STREAMS or (value in POINTWISE and any(part.is_stream for part in parts))))
