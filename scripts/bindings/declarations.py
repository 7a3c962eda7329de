"""What both languages' bindings need to know of an operation."""
import re
import textwrap
from typing import Any, Callable, Iterable

Json = dict[str, Any]
NOTICE = "Written by scripts/generate from the declarations in server/ops. Do not edit."
_SYMBOLS = {"->": "-to-", "+": "-plus-", "*": "-times-", "/": "-over-", "<": "-lt-", ">": "-gt-", "=": "-eq-"}


def words(name: str) -> list[str]:
    """`midi->hz` gives midi, to, hz."""
    for symbol, word in _SYMBOLS.items():
        name = name.replace(symbol, word)
    found: list[str] = re.findall("[A-Za-z0-9]+", name) or ["op"]
    return ["op", *found] if found[0][0].isdigit() else found


class Namespace:
    """Hands out identifiers, with an underscore after any that is reserved or taken."""

    def __init__(self, spell: Callable[[list[str]], str], reserved: Iterable[str]) -> None:
        self._spell, self._taken = spell, set(reserved)

    def claim(self, name: str) -> str:
        identifier = self._spell(words(name))
        while identifier in self._taken:
            identifier += "_"
        self._taken.add(identifier)
        return identifier


def spellings(operations: list[Json]) -> list[tuple[str, Json]]:
    """Every name and then every alias that is a word, each with its operation."""
    aliases = [(alias, o) for o in operations for alias in o["aliases"] if alias[0].isalpha()]
    if all(name != "osc" for o in operations for name in [o["name"], *o["aliases"]]):
        aliases += [("osc", o) for o in operations if o["name"] == "sine"]
    return [(o["name"], o) for o in operations] + aliases


def positional(operation: Json) -> list[Json]:
    """A parameter for any number of arguments takes those after it too."""
    found = [p for p in operation["parameters"] if p["role"] != "option"]
    rest = next((i for i, p in enumerate(found[:-1]) if p["role"] == "rest"), None)
    return found if rest is None else [*found[:rest], {**found[rest], "kind": "any"}]


def options(operation: Json) -> list[Json]:
    return [p for p in operation["parameters"] if p["role"] == "option"]


def subject(operation: Json) -> int | None:
    """Which parameter a method is called on: the last that is required, or the left side of an operator."""
    parameters = positional(operation)
    required = [p for p in parameters if p["role"] == "required"]
    if not required:
        return 0 if parameters else None
    names = [p["name"] for p in required]
    is_operator = names in (["a", "b"], ["p", "q"]) or (names[0], required[0]["kind"]) == ("x", "signal")
    return 0 if is_operator else len(required) - 1


def help_lines(operation: Json) -> list[str]:
    defaults = [f"{p['name']} = {p['default']}" for p in operation["parameters"] if "default" in p]
    paragraphs = [operation["help"], operation["ends"] and f"Ends: {operation['ends']}.",
                  ", ".join(defaults) and f"Defaults: {', '.join(defaults)}.", f"As text: {operation['example']}"]
    return [line for paragraph in paragraphs if paragraph for line in [*textwrap.wrap(paragraph, 100), ""]][:-1]


def facts(operations: list[Json]) -> dict[str, list[str]]:
    """STREAMS always give a stream, POINTWISE do when given one, and LAZY put off evaluating an argument."""
    tests: dict[str, Callable[[Json], bool]] = {
        "STREAMS": lambda o: bool(o["result"] == "stream"),
        "POINTWISE": lambda o: o["result"] == "any" and all(p["kind"] == "signal" for p in o["parameters"]),
        "LAZY": lambda o: any(p["timing"] != "now" for p in o["parameters"]),
    }
    return {fact: sorted(o["name"] for o in operations if test(o)) for fact, test in tests.items()}


def defaults(operations: list[Json]) -> dict[str, dict[int, Any]]:
    """For each operation with optional arguments, their defaults by position; None where there is none."""
    found = {o["name"]: {i: p.get("default") for i, p in enumerate(positional(o)) if p["role"] == "optional"}
             for o in operations}
    return {name: values for name, values in sorted(found.items()) if values}


def filled(items: Iterable[str], indent: str) -> str:
    return textwrap.fill(" ".join(f"{item}," for item in items), 110, initial_indent=indent,
                         subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)
