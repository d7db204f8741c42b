"""The one judgement of a portfolio, which every panel and export repeats."""

from collections.abc import Collection
from dataclasses import replace

from solver.choice.explaining import Standing, standing_of
from solver.project.decision import Work
from solver.project.findings import in_complete_part


def judge(work: Work, rows: Collection[int]) -> Standing | None:
    """How the portfolio of these row ids stands against the work's front, or None before the first solve."""
    result = work.result
    if result is None:
        return None
    active = work.project.item_at
    standing = standing_of(result.space, result.chosen(rows))
    return replace(
        standing,
        complete=standing.complete or bool(in_complete_part(result.space, result.findings, standing.steps[None])[0]),
        missing=tuple(_mention(work, row) for row in rows if row not in active),
        unknown=tuple(_mention(work, row) for row in rows if row in active and row not in result.item_at),
        out_of_date=work.out_of_date,
    )


def _mention(work: Work, row: int) -> str:
    """After an id, the name is in brackets, which keep long ones apart within a sentence."""
    name, label = work.name_of(row), work.label_of(row)
    return label if label == name else f"{label.removesuffix(name)}({name})"


def current_standing(work: Work) -> Standing | None:
    """Of today's current plan, if there is one."""
    return judge(work, work.project.current) if work.project.current else None
