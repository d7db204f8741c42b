"""Results as JSON."""

import math
from collections.abc import Iterator
from itertools import compress
from typing import Any

from solver.exporting.export import Export, plain_total
from solver.exporting.text_out import Encoded, json_text
from solver.front import Statistics
from solver.table.summaries import options_of
from solver.text.decimals import EXACT, total


def as_json(export: Export) -> str:
    result, problem = export.result, export.result.front.problem
    document = _status(export) | {
        "criteria": [{"name": criterion.name, "sense": criterion.sense} for criterion in problem.criteria],
        "items": problem.items,
    }
    if export.has_ids:
        document["ids"] = [result.table.ids[row.id] for row in result.rows]
    document["budget"] = problem.budget
    if information := _information(export):
        document["information"] = information
    if options := dict.fromkeys((each.heading, each.group, each.rows) for each in options_of(export.table).values()):
        document["options"] = [
            {"column": heading, "group": group, "items": [result.item_at[row] for row in rows]}
            for heading, group, rows in options
        ]
    document |= {key: words for key, words in (("rules", export.rules), ("filters", export.filters)) if words}
    document["portfolios"] = list(_shortlist(export) if export.scope == "shortlist" else _portfolios(export))
    if (current := export.current) is not None:
        totals = export.space.decimals(current.steps)
        document["current"] = {
            "values": totals[: export.space.criteria],
            "cost": 0 if export.space.cost_axis is None else totals[export.space.cost_axis],
            "feasible": current.feasible,
            "dominated_by": current.dominated_by,
        }
    document["statistics"] = statistics_of(result.front.statistics)
    return json_text(document)


def statistics_of(statistics: Statistics) -> dict[str, Any]:
    figures = {
        "method": statistics.method,
        "seconds": round(statistics.seconds, 6),
        "peak_memory_mb": round(statistics.peak_memory_mb, 1),
        "max_labels": statistics.max_labels,
    }
    return figures if statistics.nodes is None else figures | {"nodes": statistics.nodes, "arcs": statistics.arcs}


def _information(export: Export) -> dict[str, list[str]]:
    """The cells of the columns that are neither the name, the cost nor a criterion."""
    table, used = export.table, {export.table.name_column, *export.result.axis_columns}
    places = [table.row_at[row.id] for row in export.result.rows]
    texts = {column.name: table.texts(column.id) for column in table.columns if column.id not in used}
    return {name: [cells[at] for at in places] for name, cells in texts.items()}


def _status(export: Export) -> dict[str, Any]:
    front = export.result.front
    keys: dict[str, Any] = {"status": front.status}
    if front.status == "partial":
        scales = [total(value.copy_abs() for value in criterion.values) for criterion in front.problem.criteria]
        keys |= {"stopped": front.stopped, "gap": front.gap, "gap_scales": scales, "margins": front.margins}
    if export.best_within is not None:
        keys["best_within"] = export.best_within if math.isfinite(export.best_within) else None
    if front.status == "infeasible":
        keys["conflict"] = front.conflict
    if export.decision.out_of_date:
        keys["out_of_date"] = True
    if export.caveats:
        keys["notices"] = export.caveats
    return keys


def _portfolios(export: Export) -> Iterator[Encoded]:
    """Written by hand, since an encoder that visits every number takes as long as the search."""
    positions = [str(item) for item in range(len(export.result.rows))]
    for (*values, cost), chosen in export.listed(plain_total):
        items = ", ".join(compress(positions, chosen))
        yield Encoded(f'{{"values": [{", ".join(values)}], "cost": {cost}, "items": [{items}]}}')


def _shortlist(export: Export) -> Iterator[dict[str, Any]]:
    for entry, ((*values, cost), chosen) in zip(export.decision.shortlist, export.listed(EXACT.scaleb), strict=True):
        yield {
            "values": values,
            "cost": cost,
            "items": list(compress(range(len(chosen)), chosen)),
            "name": entry.name,
            "note": entry.note,
            "chosen": entry.chosen,
            "standing": str(export.judgement(entry.rows)),
        }
