"""What the sections rest on that takes a search to find."""

from dataclasses import dataclass, replace

from solver.exporting.export import Export
from solver.questions.compromise import Compromise
from solver.questions.easing import Easing, ease_each_cap
from solver.questions.ranked_list import RankedList
from solver.questions.reasons import unfunded_reasons
from solver.questions.steering import Steering, steering_for
from solver.questions.sweep import Sweep, amounts_around, sweep
from solver.session.comparison import find_compromise, scenario_columns
from solver.session.on_demand import for_checking
from solver.session.session import Session
from solver.session.solving import with_choice_checked
from solver.table.budget import budget_cap

FIRST_PAGE = ""  # among the keys of the sections
# Percentages of the budget. Where the list of plans is partial, each takes a search to its time limit.
_LISTS = {"complete": range(75, 126, 5), "partial": range(90, 111, 5)}
_CURVE = {"complete": range(70, 131, 10), "partial": range(80, 121, 10)}


@dataclass(frozen=True, eq=False)
class Found:
    """A part is empty until its section has been searched for, and where it does not apply."""

    sections: frozenset[str] = frozenset()
    ranked: RankedList | None = None
    reasons: dict[int, str] | None = None  # by project
    compromise: Compromise | None = None
    steering: Steering | None = None
    easings: tuple[Easing, ...] = ()
    lists: Sweep | None = None
    curve: Sweep | None = None


def has_budget(export: Export) -> bool:
    return export.table.cost_column is not None and bool(export.table.budget_amount) and len(export.space) > 0


def checked(export: Export) -> Export:
    """After a search for a plan that beats the choice, if the list is partial and that has not been asked."""
    if export.scope != "choice" or for_checking(export.decision) is None:
        return export
    return replace(export, decision=with_choice_checked(Session.of(export.decision), export.effort).decision)


def searched(export: Export, section: str, found: Found) -> Found:
    """With what this section needs. Each search has the whole of the export's effort."""
    assert export.choice is not None
    effort, cap, status = export.effort, budget_cap(export.table), export.space.front.status
    export.watch(0)
    found = replace(found, sections=found.sections | {section})
    if section == FIRST_PAGE:
        return replace(found, ranked=export.ranked)
    if section == "unfunded":
        return replace(found, reasons=unfunded_reasons(export.result, export.chosen, effort))
    if section == "shortlist" and export.decision.others:
        return replace(found, compromise=find_compromise(scenario_columns(export.decision), effort))
    if section not in ("lists", "curve") or not has_budget(export):
        return found
    steering = found.steering or steering_for(export.choice, effort)
    if section == "lists":
        lists = sweep(steering, amounts_around(cap, _LISTS[status]), effort, nested=True)
        return replace(found, steering=steering, lists=lists)
    curve = sweep(steering, amounts_around(cap, _CURVE[status]), effort)
    # What one cap more would gain is small, and would be lost among what unfinished searches miss.
    easings = ease_each_cap(steering, effort) if curve.proven else ()
    return replace(found, steering=steering, curve=curve, easings=tuple(easings))
