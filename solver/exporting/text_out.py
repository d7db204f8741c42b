"""Results as text: a table to read, CSV, JSON and knp."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from solver.decimals import plain, readable, total
from solver.exporting.export import Cell, Export
from solver.front import Statistics
from solver.importing.delimited import guard
from solver.names import counted
from solver.project.shortlist import entry_standing


def aligned(rows: Sequence[Sequence[Cell]]) -> str:
    """Columns under a header, with numbers to the right. Control characters cannot reach a terminal."""
    texts = [[_printable(cell) if isinstance(cell, str) else readable(Decimal(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    left = [isinstance(cell, str) and cell != "" for cell in rows[:2][-1]]
    left[-1] = left[-1] or all(isinstance(row[-1], str) for row in rows)
    lines = (
        "  ".join(
            text.ljust(w) if is_left else text.rjust(w) for text, w, is_left in zip(row, widths, left, strict=True)
        )
        for row in texts
    )
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def delimited(rows: Iterable[Sequence[Cell]], delimiter: str = ",", point: str = ".") -> str:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(
        [guard(cell) if isinstance(cell, str) else plain(Decimal(cell)).replace(".", point) for cell in row]
        for row in rows
    )
    return buffer.getvalue()


def as_table(export: Export) -> str:
    problem = export.front.problem
    budget = "No overall budget" if problem.budget is None else f"Budget {readable(problem.budget)}"
    lines = [f"{export.summary()} {budget}, {counted(len(problem.items), 'project')}."]
    if len(export.front) < len(export.result.front):
        lines.append(f"Listed: the first {len(export.front):,}.")
    if (current := export.current) is not None:
        totals = zip(export.space.axes, export.space.decimals(current.steps), strict=True)
        lines.append(f"Current plan: {', '.join(f'{a.name} {readable(v)}' for a, v in totals)}. {current}.")
    statistics = export.front.statistics
    network = "" if statistics.nodes is None else f"{statistics.nodes:,} nodes, {statistics.arcs:,} arcs, "
    lines.append(
        f"{statistics.method.capitalize()} labeling: {statistics.seconds:.3f} s, {network}"
        f"at most {counted(statistics.max_labels, 'label')} a layer, {statistics.peak_memory_mb:,.0f} MB."
    )
    table = aligned(list(export.portfolio_rows())) + "\n" if len(export.front) else ""
    return table + "".join(f"{_printable(line)}\n" for line in (*lines, *export.caveats))


def as_csv(export: Export, delimiter: str = ",", point: str = ".") -> str:
    """Anything short of an exact answer is said in a last column, on every row."""
    header, *rows = export.project_rows() if export.scope == "choice" else export.portfolio_rows()
    if export.caveats:
        rows = [[*row, " ".join(export.caveats)] for row in rows or [[""] * len(header)]]
        header = [*header, "status"]
    return delimited([header, *rows], delimiter, point)


def _statistics(statistics: Statistics) -> dict[str, Any]:
    figures = {
        "method": statistics.method,
        "seconds": round(statistics.seconds, 6),
        "peak_memory_mb": round(statistics.peak_memory_mb, 1),
        "max_labels": statistics.max_labels,
    }
    return figures if statistics.nodes is None else figures | {"nodes": statistics.nodes, "arcs": statistics.arcs}


def as_knp(export: Export) -> str:
    front, problem = export.front, export.front.problem
    bits = (export.portfolios.view("u1") + ord("0")).astype("u1")
    lines = [f"{' '.join(map(plain, p.values))} {row.tobytes().decode()}" for p, row in zip(front, bits, strict=True)]
    sizes = {"points": len(front), "items": len(problem.items), "criteria": len(problem.criteria)}
    capacity = "none" if problem.budget is None else plain(problem.budget)
    figures = sizes | {"capacity": capacity, "status": front.status} | _statistics(front.statistics)
    lines += ["", *(f"{key} {value}" for key, value in figures.items())]
    return "\n".join([*lines, *(f"# {_printable(caveat)}" for caveat in export.caveats)]) + "\n"


def as_json(export: Export) -> str:
    front, problem = export.front, export.front.problem
    document: dict[str, Any] = {"status": front.status}
    if front.status == "partial":
        scales = [total(value.copy_abs() for value in criterion.values) for criterion in problem.criteria]
        document |= {"stopped": front.stopped, "gap": front.gap, "gap_scales": scales, "margins": front.margins}
    if export.best_within is not None:
        document["best_within"] = export.best_within
    if front.status == "infeasible":
        document["conflict"] = front.conflict
    if export.out_of_date:
        document["out_of_date"] = True
    if export.caveats:
        document["notices"] = export.caveats
    document |= {
        "criteria": [{"name": criterion.name, "sense": criterion.sense} for criterion in problem.criteria],
        "items": problem.items,
        "budget": problem.budget,
    }
    if columns := export.result.information_columns:
        document["information"] = {name: [row.cells[at] for row in export.result.rows] for name, at in columns.items()}
    document |= {key: words for key, words in (("rules", export.rules), ("filters", export.filters)) if words}
    portfolios = [{"values": p.values, "cost": p.cost, "items": p.items} for p in front]
    if export.scope == "shortlist":
        for portfolio, entry in zip(portfolios, export.shortlist, strict=True):
            standing = entry_standing(export.result, entry)
            portfolio |= {
                "name": entry.name,
                "note": entry.note,
                "chosen": entry.chosen,
                "standing": standing,
            }
    document["portfolios"] = portfolios
    if (current := export.current) is not None:
        totals = export.space.decimals(current.steps)
        document["current"] = {
            "values": totals[: export.space.criteria],
            "cost": totals[export.space.cost_axis],
            "feasible": current.feasible,
            "dominated_by": current.dominated_by,
        }
    document["statistics"] = _statistics(front.statistics)
    return json_text(document)


def json_text(document: dict[str, Any]) -> str:
    """A key a line, with decimals written exactly."""
    lines = (f"  {_json(key)}: {_json(value, key == 'portfolios')}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _json(value: Any, on_lines: bool = False) -> str:
    """The standard encoder cannot write a decimal exactly."""
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_json(key)}: {_json(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list | tuple) and not all(isinstance(part, str | int) for part in value):
        parts = map(_json, value)
        return "[\n    " + ",\n    ".join(parts) + "\n  ]" if on_lines else "[" + ", ".join(parts) + "]"
    return json.dumps(value, ensure_ascii=False)
