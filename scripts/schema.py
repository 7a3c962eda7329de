"""Makes protocol/schema.json from the table of methods, as `runneld describe` gives it."""
import json
from typing import Any

Json = dict[str, Any]

TREE: Json = {"$ref": "#/$defs/tree"}
NAME: Json = {"type": "string", "minLength": 1}
TYPES: dict[str, Json] = {
    "number": {"type": ["number", "null"]},
    "integer": {"type": ["integer", "null"]},
    "boolean": {"type": ["boolean", "null"]},
    "string": {"type": ["string", "null"]},
    "bytes": {"type": ["string", "null"], "contentEncoding": "base64"},
    "list": {"type": ["array", "null"]},
    "tree": {"anyOf": [{"type": "null"}, TREE]},
    "any": {},
}


def row(*start: Json, least: int, most: int | None = None) -> Json:
    """An array that has trees after `start`."""
    shape = {"type": "array", "prefixItems": list(start), "items": TREE, "minItems": least}
    return shape if most is None else {**shape, "maxItems": most}


def tree() -> Json:
    forms = {
        "var": row({}, NAME, least=2, most=2),
        "fn": row({}, {"type": "array", "items": NAME}, least=3),
        "let": row({}, {"type": "array", "items": row(NAME, least=2, most=2)}, least=3),
        "def": row({}, NAME, least=3, most=3),
        "if": row({}, least=4, most=4),
        "do": row({}, least=2),
    }
    array = row({"anyOf": [{"type": "string"}, {"type": "array", **TREE}]}, least=1)
    for head, form in reversed(forms.items()):
        array = {"if": {"prefixItems": [{"const": head}]}, "then": form, "else": array}
    return {"description": "An expression: a literal, a record, or an array that is a call or a special form.",
            "type": ["number", "boolean", "string", "object", "array"], "additionalProperties": TREE,
            "if": {"type": "array"}, "then": array}


def given(name: str) -> Json:
    """Null counts as absent."""
    return {"required": [name], "properties": {name: {"not": {"type": "null"}}}}


def request(method: Json) -> Json:
    properties, needs = {}, []
    for parameter in method["parameters"]:
        name, is_tree = parameter["name"], parameter["type"] == "tree"
        properties[name] = {"description": parameter["help"], **TYPES[parameter["type"]]}
        if is_tree:
            properties.update(text=TYPES["string"], source=TYPES["string"])
        if parameter["required"]:
            needs.append({"oneOf": [given(name), given("text")]} if is_tree else given(name))
    params = {"type": "object", "properties": properties, "additionalProperties": False}
    return {"description": method["help"], "required": ["params"] if needs else [],
            "properties": {"method": {"const": method["name"]},
                           "params": {**params, "allOf": needs} if needs else params}}


def schema(methods: list[Json]) -> str:
    envelope = {"type": "object", "required": ["jsonrpc", "method"], "additionalProperties": False,
                "properties": {"jsonrpc": {"const": "2.0"}, "id": {"type": ["string", "number", "null"]},
                               "method": {"type": "string"}, "params": {"type": "object"}},
                "anyOf": [request(method) for method in methods]}
    one = {"$ref": "#/$defs/request"}
    return json.dumps({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$comment": "Written by scripts/generate from the table in protocol/methods.cpp. Do not edit.",
        "title": "A Runnel request or batch. For a tree alone, refer to #/$defs/tree.",
        "anyOf": [one, {"type": "array", "items": one, "minItems": 1}],
        "$defs": {"tree": tree(), "request": envelope},
    }, indent=1) + "\n"
