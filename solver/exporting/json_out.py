"""Results as JSON."""

import math
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from solver.choice.choice import Choice
from solver.choice.result import Result
from solver.exporting.export import Export, plain_total
from solver.exporting.text_out import Encoded, encoded, json_text
from solver.front import Statistics
from solver.problem import columns_of
from solver.table.summaries import options_of
from solver.table.table import Table
from solver.text.decimals import total


def as_json(export: Export) -> str:
    result = export.result
    document = _status(export) | problem_keys(result)
    if export.has_ids:
        document["ids"] = [result.table.ids[row.id] for row in result.rows]
    if export.choice is not None and (export.decision.marked is not None or export.scope == "choice"):
        document |= choice_keys(export.choice)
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
    if (ranked := export.ranked) is not None:
        document["ranked_list"] = (portfolio_json(result, ranked.chosen) or {}) | {
            "feasible": ranked.judgement.feasible,
            "dominated_by": ranked.judgement.dominated_by,
            "same_for_less": portfolio_json(result, ranked.same_for_less),
            "more_for_same": portfolio_json(result, ranked.more_for_same),
            "proof": ranked.proof,
        }
    document["statistics"] = statistics_of(result.front.statistics)
    return json_text(document)


def problem_keys(result: Result) -> dict[str, Any]:
    problem = result.front.problem
    return {
        "criteria": [{"name": criterion.name, "sense": criterion.sense} for criterion in problem.criteria],
        "items": problem.items,
        "budget": problem.budget,
        "scales": result.space.scale_amounts if len(result.front) else None,
    }


def choice_keys(choice: Choice) -> dict[str, Any]:
    judgement = choice.judgement
    standing = {"feasible": judgement.feasible, "broken": judgement.faults, "dominated_by": judgement.dominated_by}
    return {"choice": portfolio_json(choice.result, choice.chosen), "choice_standing": standing}


def portfolio_json(result: Result, chosen: np.ndarray | None) -> dict[str, Any] | None:
    if chosen is None:
        return None
    document = {"values": result.totals_of(chosen), "cost": result.cost_of(chosen), "items": result.projects_in(chosen)}
    taken = result.table.ways.taken(chosen).tolist()
    return document | {key: [by_way[item] for item in taken] for key, by_way in _way_keys(result.table).items()}


def _way_keys(table: Table) -> dict[str, list[Any]]:
    """What a portfolio says of each of its projects, for each way."""
    keys = {"funds": table.funds and "fund", "delays": table.years and "delay", "shares": table.levels and "share"}
    return {key: [getattr(way, part) for way in table.ways.way] for key, part in keys.items() if part}


def changes_json(result: Result, before: np.ndarray, after: np.ndarray | None) -> dict[str, Any]:
    if after is None:
        return dict.fromkeys(("adds", "drops", "changes"))
    changes = len(result.funding_of(after).changes_from(result.funding_of(before)))
    return {
        "adds": result.projects_in(after & ~before),
        "drops": result.projects_in(before & ~after),
        "changes": changes,
    }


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
        scales = [total(value.copy_abs() for value in values) for values in columns_of(front.problem)[:-1]]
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
    ways = {key: np.array(list(map(encoded, by_way)), object) for key, by_way in _way_keys(export.table).items()}
    for (*values, cost), chosen in export.listed(plain_total):
        items, more = ", ".join(compress(positions, chosen.tobytes())), ""
        if ways:
            taken = export.table.ways.taken(chosen)
            more = "".join(f', "{key}": [{", ".join(texts[taken])}]' for key, texts in ways.items())
        yield Encoded(f'{{"values": [{", ".join(values)}], "cost": {cost}, "items": [{items}]{more}}}')


def _shortlist(export: Export) -> Iterator[dict[str, Any]]:
    for entry, chosen in zip(export.decision.shortlist, export.portfolios, strict=True):
        yield (portfolio_json(export.result, chosen) or {}) | {
            "name": entry.name,
            "note": entry.note,
            "chosen": entry.chosen,
            "standing": str(export.judgement(entry.funding)),
        }
