"""The .mokp project file. The fields of the dataclasses that it stores are its keys: never rename one."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation

import numpy as np

from solver.choice.filters import Filters
from solver.decimals import LARGEST_EXPONENT
from solver.errors import InputError
from solver.front import Statistics, Status, make_front
from solver.importing.source import too_many_columns, too_many_rows
from solver.limits import MAX_COLUMNS, MAX_FILE_BYTES, MAX_ITEMS
from solver.problem import model_of
from solver.project.building import build_problem
from solver.project.decision import Entry, Layout, Ranking, Result, Work
from solver.project.table import Project, RuleSpec
from solver.storage.records import Mismatch, from_json, to_json

FORMAT_VERSION = 1
_ROWS_OF_RULE = {"include": (1, 1), "exclude": (1, 1), "requires": (2, 2), "limit": (0, 0), "count": (0, 0)}


@dataclass(frozen=True, kw_only=True)
class _StoredFront:
    status: Status
    gap: float | None = None
    stopped: str | None = None
    conflict: tuple[str, ...] = ()
    statistics: Statistics
    fingerprint: str
    checksum: int  # CRC-32 of the portfolios, so that a damaged front never passes as complete
    portfolios: tuple[str, ...]  # one bit an item, first item highest, in hexadecimal
    project: Project | None = None  # as it was solved, where that differs from today's


@dataclass(frozen=True, kw_only=True)
class _Stored:
    format_version: int
    project: Project
    shortlist: tuple[Entry, ...] = ()
    filters: Filters = field(default_factory=Filters)
    ranking: Ranking = field(default_factory=Ranking)
    layout: Layout = field(default_factory=Layout)
    selected: int | None = None
    front: _StoredFront | None = None
    previous_front: _StoredFront | None = None


def dump_work(work: Work) -> bytes:
    stored = _Stored(
        format_version=FORMAT_VERSION,
        project=work.project,
        shortlist=work.shortlist,
        filters=work.filters,
        ranking=work.ranking,
        layout=work.layout,
        selected=work.selected,
        front=_store(work.result, work.project),
        previous_front=_store(work.previous, work.project),
    )
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in to_json(stored).items())
    content = ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="replace")
    if len(content) > MAX_FILE_BYTES:
        raise InputError("With its front, the project is over the 100 MB that can be opened. Export the front instead.")
    return content


def _store(result: Result | None, project: Project) -> _StoredFront | None:
    if result is None:
        return None
    front = result.front
    packed = np.packbits(result.space.chosen, axis=1)
    return _StoredFront(
        status=front.status,
        gap=front.gap,
        stopped=front.stopped,
        conflict=front.conflict,
        statistics=front.statistics,
        fingerprint=model_of(front.problem).fingerprint,
        checksum=zlib.crc32(packed.tobytes()),
        portfolios=tuple(row.tobytes().hex() for row in packed),
        project=None if result.project == project else result.project,
    )


def load_work(content: bytes) -> tuple[Work, list[str]]:
    """The work, and notices. A front that does not belong to its table is left out, and the rest kept."""
    stored = _parse(content)
    notices: list[str] = []
    try:
        for front in (stored, stored.front, stored.previous_front):
            if front is not None and front.project is not None:
                _check_project(front.project)
        _require(all(len(entry.rows) == len(entry.names) for entry in stored.shortlist), "shortlist")
        result, previous = (_restore(front, stored.project, notices) for front in (stored.front, stored.previous_front))
        if result is None:
            return Work(stored.project, shortlist=stored.shortlist), notices
        _check_views(stored, result)
    except Mismatch as path:
        raise _damaged(f'"{path}" is not valid') from None
    views = (stored.filters, stored.ranking, stored.layout)
    return Work(stored.project, result, previous, *views, stored.shortlist, stored.selected), notices


def _parse(content: bytes) -> _Stored:
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        raise _damaged(f"it breaks off or is not JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise _damaged("it is not JSON") from None
    version = document.get("format_version") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise _damaged("it has no format_version")
    if version > FORMAT_VERSION:
        raise InputError(f"It was saved by a newer MOKP Explorer (format_version {version}). Update to open it.")
    try:
        return from_json(_Stored, document, "file")
    except Mismatch as path:
        raise _damaged(f'"{path}" is not valid') from None


def _damaged(reason: str) -> InputError:
    return InputError(f"The project file is damaged: {reason}. Open an earlier copy, or import the table again.")


def _require(condition: object, path: str) -> None:
    if not condition:
        raise Mismatch(path)


def _are_numbers(texts: Iterable[str | None]) -> bool:
    try:
        numbers = [Decimal(text) for text in texts if text is not None]
    except InvalidOperation:
        return False
    return all(number.is_finite() and abs(number.adjusted()) <= LARGEST_EXPONENT + 10 for number in numbers)


def _check_project(project: Project) -> None:
    if len(project.rows) > MAX_ITEMS:
        raise too_many_rows()
    if len(project.columns) > MAX_COLUMNS:
        raise too_many_columns()
    _require(project.columns and len(project.column_at) == len(project.columns), "columns")
    _require(len(project.row_at) == len(project.rows), "rows")
    _require(all(len(row.cells) == len(project.columns) for row in project.rows), "rows.cells")
    criteria = [criterion.column for criterion in project.criteria]
    _require(len(set(criteria)) == len(criteria), "criteria")
    _require({project.name_column, project.cost_column, *criteria} <= {None, *project.column_at}, "roles")
    _require(set(project.current) <= project.row_at.keys(), "current")
    _require(all(_is_whole(rule, project) for rule in project.rules), "rules")


def _is_whole(rule: RuleSpec, project: Project) -> bool:
    least, most = _ROWS_OF_RULE.get(rule.kind, (2, MAX_ITEMS))
    bounds = [bound for bound in (rule.at_least, rule.at_most) if bound is not None]
    return (
        least <= len(set(rule.rows)) == len(rule.rows) <= most
        and all(row in project.row_at for row in rule.rows)
        and all(column is None or column in project.column_at for column in (rule.column, rule.group))
        and (rule.column is not None) == (rule.kind == "limit")
        and bool(bounds) == (most == 0)
        and _are_numbers(bounds)
        and (rule.kind != "count" or all(bound.isdecimal() for bound in bounds))
    )


def _restore(stored: _StoredFront | None, today: Project, notices: list[str]) -> Result | None:
    if stored is None:
        return None
    project = stored.project or today
    try:
        problem = build_problem(project)
    except InputError:
        problem = None
    if problem is None or model_of(problem).fingerprint != stored.fingerprint:
        notices.append("The table was changed outside this program, so the saved front is left out. Solve again.")
        return None
    size = -(-len(problem.items) // 8)
    try:
        packed = np.frombuffer(bytes.fromhex("".join(stored.portfolios)), np.uint8).reshape(-1, size)
    except ValueError:
        raise Mismatch("front.portfolios") from None
    chosen = np.unpackbits(packed, axis=1, count=len(problem.items)).view(np.bool_)
    _require(zlib.crc32(packed.tobytes()) == stored.checksum, "front.portfolios")
    details = {name: getattr(stored, name) for name in ("status", "gap", "stopped", "conflict", "statistics")}
    return Result(project, make_front(problem, chosen, **details))


def _check_views(stored: _Stored, result: Result) -> None:
    space, filters, layout = result.space, stored.filters, stored.layout
    axes = range(len(space.axes))
    _require(stored.selected is None or stored.selected in range(len(space)), "selected")
    _require(all(r.axis in axes and _are_numbers((r.low, r.high)) for r in filters.ranges), "filters.ranges")
    _require(all(h.item in range(len(result.rows)) for h in filters.holdings), "filters.holdings")
    _require(filters.few is None or filters.few > 0, "filters.few")
    _require({layout.x, layout.y} <= {None, *axes} and layout.colour in (None, -1, *axes), "layout")
    _require(sorted(layout.order) in ([], list(axes)), "layout.order")
    _require({len(stored.ranking.weights), len(stored.ranking.goals)} <= {0, space.criteria}, "ranking")
