"""JSON in which every number is exact, and each small object stays on one line."""

import json
from typing import Any

from biomodel.model.numbers import LongFloat

_SHORT = 6  # entries


def json_text(value: Any, indent: str = "") -> str:
    if isinstance(value, LongFloat):
        return repr(value)
    if not isinstance(value, dict | list):
        return json.dumps(value)
    inner = indent + "  "
    if isinstance(value, dict):
        brackets, children = "{}", list(value.values())
        entries = [f"{json.dumps(key)}: {json_text(child, inner)}" for key, child in value.items()]
    else:
        brackets, children = "[]", value
        entries = [json_text(child, inner) for child in value]
    flat = len(entries) <= _SHORT and not any(child and isinstance(child, dict | list) for child in children)
    if not entries or (indent and (flat or (len(entries) == 1 and "\n" not in entries[0]))):
        return brackets[0] + ", ".join(entries) + brackets[1]
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(entries) + f"\n{indent}{brackets[1]}"
