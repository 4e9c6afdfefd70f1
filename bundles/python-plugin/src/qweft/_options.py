"""Turns keyword options into the engine's properties."""

import functools
import itertools
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

from . import _server
from ._errors import InputError


@functools.cache
def known_keys() -> list[str]:
    return [row["key"] for row in _server.call("properties", {})]


def key_of(option: str) -> str:
    """An option is a property's key, or the end of one with underscores, such as error_rate."""
    if "." in option:
        return option
    wanted = "." + option.replace("_", ".")
    matches = [key for key in known_keys() if key.replace("-", ".").endswith(wanted)]
    whole = [key for key in matches if key.replace("-", ".") == "qweft" + wanted]
    if len(whole or matches) > 1:
        raise InputError(f"{option}: this could be any of {', '.join(matches)}", option)
    # The engine words the error for an unknown key, with the nearest one.
    return (whole or matches or ["qweft." + option.replace("_", "-")])[0]


def flatten(options: Mapping[str, Any]) -> dict[str, Any]:
    """Spreads out `properties` and `inputs`, and drops what is None."""
    flat = {**options, **(options.get("properties") or {}), "properties": None, "inputs": None}
    for name, value in (options.get("inputs") or {}).items():
        # Qiskit writes an element a[0] of a ParameterVector as _a_0_.
        written = re.sub(r"^(\w+)\[(\d+)]$", r"_\1_\2_", str(name))
        flat[f"qweft.input.{written}"] = value
    return {name: value for name, value in flat.items() if value is not None}


def is_list(option: str, value: Any) -> bool:
    if isinstance(value, (str, bytes, Mapping)) or not isinstance(value, Iterable):
        return False
    is_code = isinstance(value, tuple) and all(isinstance(x, numbers.Integral) for x in value)
    return not (is_code and key_of(option) in ("qweft.code", "qweft.memory.code"))


def text_of(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    if isinstance(value, os.PathLike):
        return str(os.path.abspath(value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def properties(options: Mapping[str, Any]) -> dict[str, str]:
    for name, value in options.items():
        if is_list(name, value):
            raise InputError(f"{name}: only the options of estimate take a list of values", name)
    return {key_of(name): text_of(value) for name, value in options.items()}


def combinations(lists: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(lists, row, strict=True)) for row in itertools.product(*lists.values())]
