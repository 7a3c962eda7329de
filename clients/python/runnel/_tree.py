"""Writes a graph as a JSON tree: chains are flattened, and what is shared is defined once.

Nothing here recurses, since a loop can build a graph of any depth.
"""
from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any, Callable, Sequence

from ._facts import LAZY
from ._node import Kind, Node, Scope
from ._sources import Buffer, Feed
from .errors import Origin, ServerError, TraceError

_TALLEST = 64  # a taller subtree gets a name, which keeps the tree within the server's limit on nesting
_LEAVES = (Kind.LITERAL, Kind.SOURCE, Kind.VARIABLE)


class _Region:
    """A part of the tree that is evaluated as a whole or not at all, and so can hold definitions."""

    def __init__(self, parent: _Region | None, scope: Scope | None = None) -> None:
        self.parent, self.scope = parent, scope
        self.path: list[_Region] = [*(parent.path if parent else []), self]
        self.definitions: list[Any] = []

    def around(self, body: Any) -> Any:
        return ["do", *self.definitions, body] if self.definitions else body


def _children_first(root: Node, parts_of: Callable[[Node], Sequence[Node]]) -> dict[Node, Sequence[Node]]:
    done: dict[Node, Sequence[Node]] = {}
    stack: list[tuple[Node, Sequence[Node] | None]] = [(root, None)]
    while stack:
        node, parts = stack.pop()
        if parts is not None:
            done[node] = parts
        elif node not in done:
            parts = parts_of(node)
            stack.append((node, parts))
            stack.extend((part, None) for part in reversed(parts))
    return done


def _merges(outer: Node, inner: Node) -> bool:
    if inner.kind is not Kind.CALL or inner.value != outer.value or inner.scope is not outer.scope:
        return False
    # A number in a sum lasts as long as that sum's streams, so it must not move to a longer one.
    return outer.value in ("mul", "seq") or (outer.value == "add" and all(part.is_stream for part in inner.parts))


def _flattened(root: Node) -> dict[Node, Sequence[Node]]:
    uses = Counter(part for parts in _children_first(root, lambda node: node.parts).values() for part in parts)

    def parts_of(node: Node) -> list[Node]:
        parts, waiting = [], list(reversed(node.parts))
        while waiting:
            part = waiting.pop()
            if node.kind is Kind.CALL and uses[part] == 1 and _merges(node, part):
                waiting.extend(reversed(part.parts))
            else:
                parts.append(part)
        return parts

    return _children_first(root, parts_of)


def _common(regions: list[_Region]) -> _Region:
    common = regions[0]
    for region in regions:
        while common.parent and common not in region.path:
            common = common.parent
    return common


def _outside_later_functions(region: _Region, node: Node) -> _Region:
    """What was made outside a function is evaluated outside it, once, as it is in Python."""
    for outer in region.path:
        if outer.parent and outer.scope and outer.scope not in node.scope.lineage:
            return outer.parent
    return region


def _region_for(part: Node, index: int, node: Node, home: _Region) -> _Region:
    if node.kind is Kind.FUNCTION:
        return _Region(home, node.value)
    conditional = node.value in ("if", "and", "or") and index > 0
    if node.kind is Kind.CALL and (conditional or (node.value in LAZY and part.recursive)):
        return _Region(home)
    return home


class Tree:
    """A piece as it is sent: its JSON, the data it needs, and the way back from a place to a line."""

    def __init__(self, root: Node) -> None:
        self.feeds: list[Feed] = []
        self.buffers: dict[str, Buffer] = {}
        self._parts = _flattened(root)
        self._homes: dict[Node, _Region] = {}
        self._inner: dict[Node, list[_Region]] = {}
        self._named: set[Node] = set()
        self._repeated: set[Node] = set()
        self._looped: set[Node] = set()
        self._names: dict[Node, str] = {}
        self._origins: dict[int, Origin | None] = {}
        top = _Region(None)
        self._place(root, top)
        self.json = top.around(self._write()[root])

    def error(self, message: str, data: dict[str, Any], code: int | None = None) -> ServerError:
        """An error that points at the line which made the place in `data`."""
        path = None if data.get("line") or data.get("source", "") not in ("", "<stdin>") else data.get("path")
        return ServerError(message, data, None if path is None else self._origin_at(path), code)

    def _origin_at(self, path: str) -> Origin | None:
        value = self.json
        origin = self._origins.get(id(value))
        for step in path.split("/")[1:]:
            try:
                key = step.replace("~1", "/").replace("~0", "~")
                value = value[int(key) if isinstance(value, list) else key]
            except (LookupError, TypeError, ValueError):
                return None
            origin = self._origins.get(id(value)) or origin
        return origin

    def _place(self, root: Node, top: _Region) -> None:
        uses: dict[Node, list[_Region]] = defaultdict(list, {root: [top]})
        for node, parts in reversed(self._parts.items()):
            home = self._homes[node] = self._choose_home(node, uses[node])
            self._inner[node] = [_region_for(part, i, node, home) for i, part in enumerate(parts)]
            if node in self._looped or (node.kind is Kind.CALL and node.value in ("cycle", "repeat")):
                self._looped.update(parts)
            for part, region in zip(parts, self._inner[node]):
                uses[part].append(region)
                if node in self._repeated and part.recursive:
                    self._repeated.add(part)

    def _choose_home(self, node: Node, uses: list[_Region]) -> _Region:
        home = common = _common(uses)
        if node.kind is Kind.VARIABLE and not node.value and all(r.scope is not node.scope for r in home.path):
            raise TraceError("a traced function's parameter is used outside that function; return what you make "
                             f"of it instead of keeping it\n{node.origin}")
        if node.kind in _LEAVES or node.kind is Kind.MEMBER:
            return home
        if not node.recursive:
            home = _outside_later_functions(common, node)
        elif any(use is not common for use in uses):
            self._repeated.add(node)  # a definition would evaluate it before it is reached
        if node not in self._repeated and (len(uses) > 1 or home is not common or node.kind is Kind.GROUP):
            self._named.add(node)
        return home

    def _name(self, node: Node) -> str:
        stem = node.value if node.kind is Kind.VARIABLE else ""
        return self._names.setdefault(node, f"{stem}_{len(self._names) + 1}")

    def _write(self) -> dict[Node, Any]:
        written: dict[Node, Any] = {}
        heights: dict[Node, int] = {}
        for node, parts in self._parts.items():
            home = self._homes[node]
            arguments = [written[part] if region is home else region.around(written[part])
                         for part, region in zip(parts, self._inner[node])]
            heights[node] = 1 + max((heights[part] for part in parts), default=0)
            if node.kind is Kind.GROUP:
                home.definitions += [["def", self._name(name), body] for name, body in zip(node.value, arguments)]
                written[node], heights[node] = None, 0
                continue
            written[node] = self._form(node, arguments)
            if isinstance(written[node], (list, dict)):
                self._origins[id(written[node])] = None if node.kind is Kind.VARIABLE else node.origin
            if node in self._named or (heights[node] > _TALLEST and node not in self._repeated):
                home.definitions.append(["def", self._name(node), written[node]])
                written[node], heights[node] = ["var", self._name(node)], 1
        return written

    def _form(self, node: Node, arguments: list[Any]) -> Any:
        match node.kind:
            case Kind.CALL:
                return [node.value, *arguments]
            case Kind.READERS:  # remembering everything costs memory without end, so only a loop gets it
                return ["memo" if node in self._looped else "share", *arguments]
            case Kind.APPLY:
                head = arguments[0]
                return [head[1] if isinstance(head, list) and head[0] == "var" else head, *arguments[1:]]
            case Kind.RECORD:
                return dict(zip(node.value, arguments))
            case Kind.VARIABLE:
                return ["var", self._name(node)]
            case Kind.MEMBER:
                return ["var", self._name(node.value)]
            case Kind.FUNCTION:
                return ["fn", [self._name(parameter) for parameter in node.value.parameters], *arguments]
            case Kind.SOURCE if isinstance(node.value, Buffer):
                return self.buffers.setdefault(node.value.name, node.value).name
            case Kind.SOURCE:
                self.feeds.append(node.value.for_one_play())
                return self.feeds[-1].name
        return node.value
