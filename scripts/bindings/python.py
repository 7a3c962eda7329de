"""The generated files of clients/python."""
import builtins
import json
import keyword
import textwrap

from .declarations import NOTICE, Json, Namespace, defaults, facts, filled, help_lines, options, positional
from .declarations import spellings, subject

_HEADER = f"# {NOTICE}\n# flake8: noqa: E501\n"
_TYPES = {"signal": "Signal", "number": "Signal", "string": "Text", "function": "Function"}

# A star import must hide none of these.
_MODULES = "array cmd code copy io json math os queue random re select signal string sys time wave".split()
OWN_NAMES = """aio blocking buffer call connect define errors evaluate expression forms if_ offline operations panic
               play record recursive render run set_ status stop stream subscribe tempo tree var volume""".split()


def _definition(identifier: str, operation: Json, is_method: bool) -> str:
    names = Namespace("_".join, [*keyword.kwlist, "self"])
    declared, passed = ["self"] if is_method else [], []
    for index, parameter in enumerate(positional(operation)):
        name, kind, role = names.claim(parameter["name"]), _TYPES.get(parameter["kind"], "Like"), parameter["role"]
        if is_method and index == subject(operation):
            passed.append("self")
            if role != "rest":
                continue
        passed.append(f"*{name}" if role == "rest" else name)
        declared.append(f"{passed[-1]}: {kind}" + (" | None = None" if role == "optional" else ""))
    fields = {option["name"]: names.claim(option["name"]) for option in options(operation)}
    if fields and not any(text.startswith("*") for text in declared):
        declared.append("*")
    declared += [f"{fields[o['name']]}: {_TYPES.get(o['kind'], 'Like')} | None = None" for o in options(operation)]

    arguments = [json.dumps(operation["name"]), f"[{', '.join(passed)}]"]
    if fields:
        arguments.append("{" + ", ".join(f"{json.dumps(key)}: {name}" for key, name in fields.items()) + "}")
    lines = textwrap.wrap(operation["help"], 100) if is_method else help_lines(operation)
    text = "\n".join(lines).replace("\\", "\\\\").replace('"""', '\\"\\"\\"')
    closing = '\n"""' if len(lines) > 1 or text.endswith('"') else '"""'
    body = f'"""{text}{closing}\nreturn {"self" if is_method else "Expr"}._call({", ".join(arguments)})'
    return f"def {identifier}({', '.join(declared)}) -> Expr:\n{textwrap.indent(body, '    ')}\n"


def _functions(operations: list[Json]) -> str:
    reserved = [*keyword.kwlist, *dir(builtins), *_MODULES, *OWN_NAMES, "annotations"]
    names = Namespace("_".join, reserved)
    named = {names.claim(name): operation for name, operation in spellings(operations)}
    return "\n\n".join([
        f'{_HEADER}"""A function for each of the server\'s operations."""\nfrom __future__ import annotations\n\n'
        "from .expression import Expr, Function, Like, Signal, Text\n"
        "from .expression import operation as _operation\n\n"
        f"__all__ = [\n{filled(map(json.dumps, sorted(named)), '    ')}\n]\n",
        *(f"@_operation({json.dumps(o['name'])})\n{_definition(name, o, False)}" for name, o in named.items())])


def _methods(operations: list[Json]) -> str:
    names = Namespace("_".join, keyword.kwlist)
    methods = [_definition(names.claim(name), o, True) for name, o in spellings(operations) if subject(o) is not None]
    return f'''{_HEADER}from __future__ import annotations

from typing import TYPE_CHECKING, Any, Mapping, Sequence

if TYPE_CHECKING:
    from .expression import Expr, Function, Like, Signal, Text


class Methods:
    """Each operation as a method of its subject."""

    @staticmethod
    def _call(name: str, arguments: Sequence[Any], options: Mapping[str, Any] | None = None) -> Expr:
        raise NotImplementedError

''' + textwrap.indent("\n".join(methods), "    ")


def _facts(operations: list[Json]) -> str:
    sets = [f"{fact}: frozenset[str] = frozenset([\n{filled(map(json.dumps, names), '    ')}\n])\n"
            for fact, names in facts(operations).items()]
    rows = "".join(f"    {json.dumps(name)}: {values!r},\n" for name, values in defaults(operations).items())
    return "\n".join([_HEADER, *sets, f"DEFAULTS: dict[str, dict[int, object]] = {{\n{rows}}}\n"])


def python_files(operations: list[Json]) -> dict[str, str]:
    writers = {"operations": _functions, "_methods": _methods, "_facts": _facts}
    return {f"clients/python/runnel/{name}.py": write(operations) for name, write in writers.items()}
