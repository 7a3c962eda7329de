"""The generated files of clients/js."""
import json
import textwrap

from .declarations import NOTICE, Json, Namespace, defaults, facts, filled, help_lines, options, positional
from .declarations import spellings, subject

_TYPES = {"signal": "Signal", "number": "Signal", "string": "Text", "function": "Traced"}
_KEYWORDS = """arguments await break case catch class const continue debugger default delete do else enum eval export
               extends false finally for function if implements import in instanceof interface let new null package
               private protected public return static super switch this throw true try typeof undefined var void
               while with yield""".split()
OWN_NAMES = "and buffer call connect if_ or recursive stream tree variable".split()

# An object or a module with a `then` would be taken for a promise.
_OWN_METHODS = "constructor invoke node pipe then toJSON toString valueOf".split()


def _camel(words: list[str]) -> str:
    return words[0] + "".join(word.capitalize() for word in words[1:])


def _comment(lines: list[str]) -> str:
    lines = [line.replace("*/", "*\\/") for line in lines]
    if len(lines) == 1:
        return f"/** {lines[0]} */\n"
    return "/**\n" + "".join(f" * {line}".rstrip() + "\n" for line in lines) + " */\n"


def _signature_and_arguments(operation: Json, is_method: bool) -> tuple[str, str]:
    names = Namespace(_camel, [*_KEYWORDS, "call", "options"])
    fields = "; ".join(f"{json.dumps(o['name'])}?: {_TYPES.get(o['kind'], 'Like')}" for o in options(operation))
    declared, passed = [], [json.dumps(operation["name"])]
    for index, parameter in enumerate(positional(operation)):
        name, kind, role = names.claim(parameter["name"]), _TYPES.get(parameter["kind"], "Like"), parameter["role"]
        if is_method and index == subject(operation):
            passed.append("this")
            if role != "rest":
                continue
        passed.append(f"...{name}" if role == "rest" else name)
        if role == "rest":
            declared.append(f"...{name}: " + (f"({kind} | {{ {fields} }})[]" if fields else f"{kind}[]"))
            fields = ""
        else:
            declared.append(f"{name}{'?' if role == 'optional' else ''}: {kind}")
    if fields:
        declared.append(f"options?: {{ {fields} }}")
        passed.append("options")
    return f"({', '.join(declared)}): Expr", ", ".join(passed)


def _functions(operations: list[Json]) -> str:
    names = Namespace(_camel, [*_KEYWORDS, *OWN_NAMES, "then"])
    parts = [f"// {NOTICE}\n"
             'import { call, operation as $operation } from "./expression.js";\n'
             'import type { Expr, Like, Signal, Text, Traced } from "./expression.js";\n']
    for name, operation in spellings(operations):
        signature, arguments = _signature_and_arguments(operation, False)
        parts.append(f"{_comment(help_lines(operation))}export const {names.claim(name)} = /* @__PURE__ */ "
                     f"$operation({json.dumps(operation['name'])}, {signature} =>\n  call({arguments}));\n")
    return "\n".join(parts)


def _methods(operations: list[Json]) -> str:
    names = Namespace(_camel, _OWN_METHODS)
    methods = ["protected abstract $call(name: string, ...parts: unknown[]): Expr;\n"]
    for name, operation in spellings(operations):
        if subject(operation) is not None:
            signature, arguments = _signature_and_arguments(operation, True)
            methods.append(f"{_comment(textwrap.wrap(operation['help'], 100))}{names.claim(name)}{signature} {{\n"
                           f"  return this.$call({arguments});\n}}\n")
    return (f"// {NOTICE}\n"
            'import type { Expr, Like, Signal, Text, Traced } from "./expression.js";\n\n'
            "/** Each operation as a method of its subject. */\nexport abstract class Methods {\n"
            + textwrap.indent("\n".join(methods), "  ") + "}\n")


def _facts(operations: list[Json]) -> str:
    sets = [f"export const {fact}: ReadonlySet<unknown> = new Set([\n{filled(map(json.dumps, names), '  ')}\n]);\n"
            for fact, names in facts(operations).items()]
    rows = "".join(f"  {json.dumps([name, values])},\n" for name, values in defaults(operations).items())
    table = f"export const DEFAULTS = new Map<string, Record<number, unknown>>([\n{rows}]);\n"
    return "\n".join([f"// {NOTICE}\n", *sets, table])


def typescript_files(operations: list[Json]) -> dict[str, str]:
    writers = {"operations": _functions, "methods": _methods, "facts": _facts}
    return {f"clients/js/src/{name}.ts": write(operations) for name, write in writers.items()}
