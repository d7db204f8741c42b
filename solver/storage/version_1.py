"""Turns a file of format version 1 into version 2.

Version 1 kept the views by position in the front, and as a fingerprint a hash of its solver's arrays. The records
and the arithmetic here are frozen copies of what it did. They must not follow the rest of the program.
"""

from dataclasses import dataclass
from typing import Any

from solver.storage.leaving_out import Foreign, leaving_out
from solver.storage.records import Mismatch, from_json
from solver.storage.table_schema import require
from solver.storage.version_1_fingerprint import Table, fingerprint


@dataclass(frozen=True)
class _Front:
    fingerprint: str
    portfolios: tuple[str, ...]
    project: Table | None = None


@dataclass(frozen=True)
class _Range:
    axis: int
    low: str | None
    high: str | None


@dataclass(frozen=True)
class _Holding:
    item: int
    held: bool


@dataclass(frozen=True)
class _Filters:
    ranges: tuple[_Range, ...] = ()
    holdings: tuple[_Holding, ...] = ()
    beats_current: bool = False
    few: int | None = None


@dataclass(frozen=True)
class _Ranking:
    by: str = ""
    weights: tuple[float, ...] = ()
    goals: tuple[float | None, ...] = ()


@dataclass(frozen=True)
class _Layout:
    x: int | None = None
    y: int | None = None
    colour: int | None = None  # -1 for none
    order: tuple[int, ...] = ()


def upgraded(old: dict[str, Any], notices: list[str]) -> dict[str, Any]:
    """The project and the shortlist keep their keys. The fronts that remain have had their fingerprints checked."""
    new = {"project": old["project"], "shortlist": old.get("shortlist", [])}
    for key in ("front", "previous_front"):
        with leaving_out(key.replace("_", " "), notices):
            if old.get(key) is not None:
                front = from_json(_Front, old[key], key)
                table = front.project or from_json(Table, old["project"], "project")
                if key == "front":
                    new |= _views(old, front, table, notices)
                if fingerprint(table) != front.fingerprint:
                    raise Foreign
                new[key] = old[key]
    return new


def _views(old: dict[str, Any], front: _Front, table: Table, notices: list[str]) -> dict[str, Any]:
    criteria = [criterion.column for criterion in table.criteria if criterion.enabled]
    axes = list(dict.fromkeys([*criteria, table.cost_column]))
    rows = [row.id for row in table.active_rows]
    views: dict[str, Any] = {}
    with leaving_out("set of filters", notices):
        views["filters"] = _filters(from_json(_Filters, old.get("filters", {}), "filters"), axes, rows)
    with leaving_out("ranking", notices):
        views["ranking"] = _ranking(from_json(_Ranking, old.get("ranking", {}), "ranking"), criteria)
    with leaving_out("layout of the plots", notices):
        views["layout"] = _layout(from_json(_Layout, old.get("layout", {}), "layout"), axes)
    with leaving_out("selection", notices):
        if old.get("selected") is not None:
            views["selected"] = {"rows": _rows_of(_at(front.portfolios, old["selected"]), rows)}
    return views


def _filters(filters: _Filters, axes: list[Any], rows: list[int]) -> dict[str, Any]:
    return {
        "ranges": [{"column": _at(axes, each.axis), "low": each.low, "high": each.high} for each in filters.ranges],
        "holdings": [{"row": _at(rows, each.item), "held": each.held} for each in filters.holdings],
        "beats_current": filters.beats_current,
        "few": filters.few,
    }


def _ranking(ranking: _Ranking, criteria: list[int]) -> dict[str, Any]:
    new: dict[str, Any] = {"by": ranking.by}
    for key, numbers in (("weights", ranking.weights), ("goals", ranking.goals)):
        require(len(numbers) in (0, len(criteria)), "ranking")
        pairs = zip(criteria, numbers, strict=False)
        new[key] = [{"column": column, "value": value} for column, value in pairs if value is not None]
    return new


def _layout(layout: _Layout, axes: list[Any]) -> dict[str, Any]:
    require(len(layout.order) in (0, len(axes)), "layout.order")
    coloured = layout.colour != -1
    places = {"x": layout.x, "y": layout.y, "colour": layout.colour if coloured else None}
    columns = {key: _at(axes, place) for key, place in places.items() if place is not None}
    return columns | {"coloured": coloured, "order": [_at(axes, place) for place in layout.order]}


def _rows_of(portfolio: str, rows: list[int]) -> list[int]:
    try:
        bits = "".join(f"{byte:08b}" for byte in bytes.fromhex(portfolio))
    except ValueError:
        raise Mismatch("front.portfolios") from None
    return [row for row, bit in zip(rows, bits, strict=False) if bit == "1"]


def _at(values: Any, position: Any) -> Any:
    require(type(position) is int and 0 <= position < len(values), "a position")
    return values[position]
