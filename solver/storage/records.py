"""Frozen dataclasses to JSON values and back, checking every type on the way in."""

import dataclasses
import math
import types
import typing
from functools import cache
from typing import Any, Literal, TypeVar

T = TypeVar("T")


class Mismatch(ValueError):
    """Its message is the path of the value that does not fit."""


def to_json(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {f.name: to_json(getattr(value, f.name)) for f in dataclasses.fields(value) if f.compare}
    if isinstance(value, tuple):
        return list(value) if value and isinstance(value[0], str) else [to_json(part) for part in value]
    return value


def from_json(kind: type[T], value: Any, path: str) -> T:
    """A missing field takes its default, and an unknown one is ignored."""
    return typing.cast(T, _convert(kind, value, path))


_hints = cache(typing.get_type_hints)


def _convert(kind: Any, value: Any, path: str) -> Any:
    if kind is type(value) and kind is not float:
        return value.encode(errors="replace").decode() if kind is str and not value.isascii() else value
    if kind is float and type(value) in (int, float) and abs(value) < 1e300 and math.isfinite(value):
        return float(value)
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return None if value is None else _convert(arguments[0], value, path)
    if origin is Literal and value in arguments:
        return value
    if origin is tuple and isinstance(value, list):
        return tuple(_convert(arguments[0], part, path) for part in value)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind) and isinstance(value, dict):
        given = {n: _convert(hint, value[n], f"{path}.{n}") for n, hint in _hints(kind).items() if n in value}
        try:
            return kind(**given)
        except TypeError:
            pass
    raise Mismatch(path)
