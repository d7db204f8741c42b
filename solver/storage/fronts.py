"""A front in the project file, and the check that it still belongs to its table."""

import hashlib
import json
import math
import zlib
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from solver.choice.result import Result
from solver.errors import InputError
from solver.front import listing_of, make_front
from solver.model import Model
from solver.problem import Problem, columns_of, model_of
from solver.sizes import MAX_CRITERIA
from solver.storage.leaving_out import Foreign
from solver.storage.records import Mismatch, from_json, to_json
from solver.storage.schema import StoredFinding, StoredFront
from solver.storage.table_schema import are_numbers, dump_table, load_table, require
from solver.table.table import Table
from solver.text.decimals import plain


def dump_front(result: Result, today: Table, todays_table: dict[str, Any]) -> dict[str, Any]:
    front = result.front
    stored_table = todays_table if result.table == today else dump_table(result.table)
    packed = np.packbits(result.space.chosen, axis=1)
    stored = StoredFront(
        status=front.status,
        stopped=front.stopped,
        vast=listing_of(front).vast,
        gap=front.gap,
        margins=None if front.margins is None else tuple(map(plain, front.margins)),
        conflict=front.conflict,
        statistics=front.statistics,
        portfolios=tuple(row.tobytes().hex() for row in packed),
        checksum=zlib.crc32(packed.tobytes()),
        fingerprint=_fingerprint(stored_table, front.problem),
        findings=tuple(map(StoredFinding.of, result.findings)),
    )
    return to_json(stored) | {"project": None if stored_table is todays_table else stored_table}


def load_front(content: Any, today: Table, todays_table: Any, checked: bool) -> Result:
    """`checked` says that a migration has compared the fingerprint, in the way of an earlier version."""
    stored = from_json(StoredFront, content, "front")
    stored_table = content.get("project")
    try:
        table = today if stored_table is None else load_table(stored_table)
    except InputError:
        raise Foreign from None
    if (problem := table.problem) is None:
        raise Foreign
    if not checked and stored.fingerprint != _fingerprint(stored_table or todays_table, problem):
        raise Foreign
    chosen, model = _unpacked(stored, table.ways.size), model_of(problem)
    if not model.knapsack.allows(chosen).all():
        raise Foreign
    details = {name: getattr(stored, name) for name in ("status", "gap", "stopped", "conflict", "statistics")}
    findings = tuple(finding.loaded(len(model.criteria)) for finding in stored.findings)
    return Result(table, make_front(problem, chosen, _margins(stored, model), stored.vast, **details), findings)


def _margins(stored: StoredFront, model: Model) -> tuple[int, ...] | None:
    """In steps. Version 1 kept only the gap, a share of each column's sum without signs, which says the same."""
    if stored.margins is not None:
        require(len(stored.margins) == len(model.criteria) and are_numbers(stored.margins), "front.margins")
        return tuple(each.ceiling(Decimal(text)) for each, text in zip(model.criteria, stored.margins, strict=True))
    if stored.status != "partial" or stored.gap is None:
        return None
    return tuple(math.ceil(Fraction(stored.gap) * int(np.abs(each.steps).sum())) for each in model.criteria)


def _unpacked(stored: StoredFront, items: int) -> np.ndarray:
    try:
        packed = np.frombuffer(bytes.fromhex("".join(stored.portfolios)), np.uint8).reshape(-1, -(-items // 8))
    except ValueError:
        raise Mismatch("front.portfolios") from None
    require(zlib.crc32(packed.tobytes()) == stored.checksum, "front.portfolios")
    return np.unpackbits(packed, axis=1, count=items).view(np.bool_)


def _fingerprint(stored_table: Any, problem: Problem) -> str:
    """Of the table as the file has it, and of the numbers as they were read. Nothing of the solver enters."""
    *criteria, costs = columns_of(problem)
    columns = ", ".join(_written(tuple(column)) for column in (costs, *criteria, [problem.budget or Decimal(0)]))
    text = f"[{json.dumps(stored_table, sort_keys=True, ensure_ascii=False)}, [{columns}]]"
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


@lru_cache(maxsize=MAX_CRITERIA + 2)  # scenarios share most of their columns
def _written(column: tuple[Decimal, ...]) -> str:
    return json.dumps(list(map(plain, column)))
