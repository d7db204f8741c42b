"""The one judgement of a portfolio, which every panel and export repeats."""

from collections.abc import Collection
from dataclasses import replace

from solver.choice.explaining import Judgement, judgement_of
from solver.choice.findings import in_complete_part
from solver.session.decision import Decision


def judge(decision: Decision, rows: Collection[int]) -> Judgement | None:
    """How the portfolio of these row ids stands against the work's front, or None before the first solve."""
    result = decision.result
    if result is None:
        return None
    active = decision.table.item_at
    judgement = judgement_of(result.space, result.chosen(rows))
    return replace(
        judgement,
        complete=judgement.complete or bool(in_complete_part(result.space, result.findings, judgement.steps[None])[0]),
        missing=tuple(_mention(decision, row) for row in rows if row not in active),
        unknown=tuple(_mention(decision, row) for row in rows if row in active and row not in result.item_at),
        out_of_date=decision.out_of_date,
    )


def _mention(decision: Decision, row: int) -> str:
    """After an id, the name is in brackets, which keep long ones apart within a sentence."""
    name, label = decision.name_of(row), decision.label_of(row)
    return label if label == name else f"{label.removesuffix(name)}({name})"


def current_judgement(decision: Decision) -> Judgement | None:
    """Of today's current plan, if there is one."""
    return judge(decision, decision.table.current) if decision.table.current else None
