"""Expr, the type of every part of a piece, and Python's operators on it."""
from __future__ import annotations

import json
from collections.abc import AsyncIterable, Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral, Real
from pathlib import PurePath
from typing import Any, NoReturn, TypeVar, Union

from ._methods import Methods
from ._node import TOP, Kind, Node, current_scope
from ._tree import Tree
from .errors import TraceError

Like = Union["Expr", float, Fraction, str, Iterable[Any], AsyncIterable[Any], Callable[..., Any]]
Signal = Union["Expr", float, Fraction, Iterable[Any], AsyncIterable[Any]]
Text = Union["Expr", str, PurePath]
Function = Union["Expr", Callable[..., Any]]
_F = TypeVar("_F", bound=Callable[..., Any])

_FOR_EVER = 1e9  # seconds


def call(name: str, /, *arguments: Like, **options: Like) -> Expr:
    """A call of any operation or definition by its name on the server: `call("midi->hz", 69)`."""
    return Expr._call(name, arguments, options)


def operation(name: str) -> Callable[[_F], _F]:
    """Marks a binding, so that it is passed to the server by name instead of being traced."""
    def mark(function: _F) -> _F:
        setattr(function, "_operation", name)
        return function

    return mark


def _operator(name: str) -> Callable[[Expr, Like], Expr]:
    return lambda self, other: call(name, self, other)


def _reflected(name: str) -> Callable[[Expr, Like], Expr]:
    return lambda self, other: call(name, other, self)


def _refusal(advice: str) -> Callable[..., NoReturn]:
    def refuse(*_: object) -> NoReturn:
        raise TraceError(f"only the server will know this value, so {advice}")

    return refuse


class Expr(Methods):
    """A description of a stream, a pattern or any other value. Nothing is computed until it is sent."""
    __array_ufunc__ = None  # so that `array * stream` comes here

    def __init__(self, node: Node) -> None:
        self._built = node

    @property
    def _node(self) -> Node:
        return self._built

    @staticmethod
    def _call(name: str, arguments: Sequence[Any], options: Mapping[str, Any] | None = None) -> Expr:
        return Expr(_convert.call_node(name, arguments, options))

    __add__ = _operator("add")
    __sub__, __rsub__ = _operator("sub"), _reflected("sub")
    __mul__, __rmul__ = _operator("mul"), _reflected("mul")
    __truediv__, __rtruediv__ = _operator("div"), _reflected("div")
    __floordiv__, __rfloordiv__ = _operator("floor-div"), _reflected("floor-div")
    __mod__, __rmod__ = _operator("mod"), _reflected("mod")
    __pow__, __rpow__ = _operator("pow"), _reflected("pow")
    __rshift__, __rrshift__ = _operator("seq"), _reflected("seq")
    __and__, __rand__ = _operator("and"), _reflected("and")
    __lt__, __le__, __gt__, __ge__ = _operator("lt"), _operator("le"), _operator("gt"), _operator("ge")
    __eq__, __ne__ = _operator("eq"), _operator("ne")  # type: ignore[assignment]
    __hash__ = object.__hash__

    __bool__ = _refusal("`if`, `and`, `or`, `not`, `min`, `max` and `a < x < b` cannot use it; write "
                        "if_(condition, a, b), a & b, a | b, ~a, min_(a, b) or max_(a, b)")
    __float__ = __int__ = _refusal("Python cannot compute with it; write runnel's sin(x) for math.sin(x), and "
                                   "floor(x) for int(x), or do the work in a generator")
    __index__ = _refusal("it cannot index a Python list or bound a range; write nth(i, items), or "
                         "seqrep(n, lambda i: ...) for a loop")
    __iter__ = _refusal("Python cannot loop over it or unpack it; write s.map(lambda x: ...) or x[0], or "
                        "fetch the elements with evaluate(s)")
    __contains__ = _refusal("`in` cannot look into it; write contains(x, s)")

    def __radd__(self, other: Like) -> Expr:
        starts_a_sum = isinstance(other, (int, float)) and other == 0 and self._node.is_stream
        return self if starts_a_sum else call("add", other, self)

    def __or__(self, other: Like) -> Expr:
        """`s | f` is `f(s)`. Between conditions it is `or`."""
        if not callable(other) or (isinstance(other, Expr) and not other._is_function()):
            return call("or", self, other)
        return Expr(_convert.to_node(other(self)))

    def __ror__(self, other: Like) -> Expr:
        return Expr(_convert.to_node(other)) | self

    def _is_function(self) -> bool:
        node = self._node
        return node.kind in (Kind.FUNCTION, Kind.MEMBER) or (node.kind is Kind.VARIABLE and bool(node.value))

    def __neg__(self) -> Expr:
        return call("neg", self)

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return call("abs", self)

    def __invert__(self) -> Expr:
        return call("not", self)

    def __floor__(self) -> Expr:
        return call("floor", self)

    def __ceil__(self) -> Expr:
        return call("ceil", self)

    def __round__(self, digits: int = 0) -> Expr:
        return call("round", self * 10.0**digits) / 10.0**digits if digits else call("round", self)

    def __call__(self, *arguments: Like) -> Expr:
        return Expr(Node(Kind.APPLY, None, [self._node, *map(_convert.to_node, arguments)]))

    def __getitem__(self, key: slice | int | str | Expr) -> Expr:
        """A slice, in which floats are seconds and integers are elements; or an element, or a field."""
        if isinstance(key, slice):
            return self._slice(key.start, key.stop, key.step)
        if isinstance(key, float):
            raise TypeError(f"an index counts elements; for the sound from {key} seconds on, write s[{key}:]")
        streams = self._node.is_stream or (isinstance(key, Expr) and key._node.is_stream)
        return call("nth" if streams and not isinstance(key, str) else "get", key, self)

    def _slice(self, start: Any, stop: Any, step: Any) -> Expr:
        for bound in (start, stop):
            if bound is not None and not isinstance(bound, Real):
                raise TraceError("a slice needs plain numbers to tell seconds from elements; write "
                                 "s.slice(start, stop) for seconds, or s.drop(n) and s.take(n)")
            if bound is not None and bound < 0:
                raise ValueError("a slice cannot count from the end, since a stream may have none")
        if step is not None and (not isinstance(step, Integral) or step == 0):
            raise ValueError("a slice's step is a whole number of elements, and not 0; resample changes speed")
        if step is not None and step < 0:
            if start is not None or stop is not None:
                raise ValueError("cut first and then reverse: s[a:b][::-1]")
            return call("reverse", self)[::-int(step)]
        cut = self._cut(start or 0, stop)
        return cut if step is None or step == 1 else call("stride", int(step), cut)

    def _cut(self, start: Any, stop: Any) -> Expr:
        counts_start, counts_stop = isinstance(start, Integral), isinstance(stop, Integral)
        if stop is not None and not counts_stop and not (start and counts_start):
            return call("slice", start, max(start, stop), self)
        if stop is not None and counts_start and counts_stop:
            return call("take", max(stop - start, 0), self._cut(start, None))
        head = self if stop is None else self._cut(0, stop)
        if not start:
            return head
        return call("drop", start, head) if counts_start else call("slice", start, _FOR_EVER, head)

    def __format__(self, specification: str) -> str:
        if current_scope.get() is not TOP:
            raise TraceError('only the server will know this value, so an f-string cannot show it; write '
                             'str_("text", x)')
        return super().__format__(specification)

    def __repr__(self) -> str:
        try:
            text = json.dumps(Tree(self._node).json)
        except TraceError:
            return "<a traced value>"
        return f"<Expr {text if len(text) < 400 else text[:400] + '...'}>"

    def _repr_html_(self) -> str | None:
        from ._notebook import show
        return show(self)


from . import _convert  # noqa: E402  (it needs Expr, as Expr needs it)
