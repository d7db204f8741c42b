"""Changes to a plan, in words."""

from collections.abc import Iterable

import numpy as np

from solver.choice.judgement import broken_rules
from solver.choice.result import Entry, Result
from solver.questions.adjust import Adjustment, Proposal, as_edited
from solver.questions.words import OF_THE_RANGE, brief_name, changes, effects, short_name
from solver.table.funding import WHOLE, Way
from solver.table.way_words import delay_words, share_words
from solver.text.amounts import percent_at_most
from solver.text.names import counted, isolated

_MOST_NAMED = 6


def moves(
    result: Result, before: np.ndarray, after: np.ndarray, rows: Iterable[int] | None = None, whole_names: bool = False
) -> list[str]:
    """A phrase for each project that is dropped, given another start or level, or added. `rows` may narrow them."""
    old, new = result.funding_of(before), result.funding_of(after)
    changed = new.changes_from(old) if rows is None else [row for row in rows if old.get(row) != new.get(row)]
    changed.sort(key=lambda row: (row in new) + (row not in old))
    items = [result.item_at[row] for row in changed]
    names = [isolated(result.labels[item]) if whole_names else short_name(result, item) for item in items]
    return [_move(name, old.get(row), new.get(row)) for name, row in zip(names, changed, strict=True)]


def _move(name: str, old: Way | None, new: Way | None) -> str:
    if new is None:
        return f"drop {name}"
    if old is None:
        return f"add {name}{_terms_words(new)}"
    said = []
    if years := new.delay - old.delay:
        said.append(f"start {name} {counted(abs(years), 'year')} {'later' if years > 0 else 'earlier'}")
    if new.share != old.share:
        said.append(f"fund {'it' if said else name} {share_words(new.share)}")
    return " and ".join(said) or f"pay {name} from {isolated(new.fund)}"


def _terms_words(way: Way) -> str:
    """To follow a project's name. Empty for one that is funded in full and on time."""
    late = f" {delay_words(way.delay)}" if way.delay else ""
    return late if way.share == WHOLE else f"{late} {share_words(way.share)}"


def all_moves(
    result: Result, before: np.ndarray, after: np.ndarray, most: int | None = None, whole_names: bool = False
) -> list[str]:
    """With the moves between funds, which are only counted."""
    said = moves(result, before, after, whole_names=whole_names)
    if most is not None and len(said) > most + 1:
        said = [*said[:most], counted(len(said) - most, "more change")]
    old, new = result.funding_of(before), result.funding_of(after)
    moved = [row for row, way in new.items() if row in old and old[row].terms == way.terms and old[row] != way]
    if len(moved) == 1:
        said += moves(result, before, after, moved, whole_names)
    elif moved:
        said.append(f"move {counted(len(moved), 'project')} between funds")
    return said


def moves_sentence(result: Result, before: np.ndarray, after: np.ndarray, most: int | None = _MOST_NAMED) -> str:
    """Without its full stop."""
    return capital("; ".join(all_moves(result, before, after, most))) or "Change nothing"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def effect_words(result: Result, before: np.ndarray, after: np.ndarray) -> str:
    """The change in each criterion, with the losses first."""
    gained, lost = changes(result, before, after)
    return ", ".join([*lost.values(), *gained.values()]) or "No criterion changes"


def changes_words(count: int) -> str:
    return counted(count, "change") if count else "No other change"


def doubt(proposal: Proposal) -> str:
    """Empty for a proposal that is proven the best with so few changes."""
    if proposal.proof != "open":
        return ""
    if proposal.within == np.inf:
        return "Not proven the best."
    return f"Another plan may be better by up to {percent_at_most(proposal.within)} {OF_THE_RANGE}."


def state_sentence(answer: Adjustment) -> str:
    """How the plan stands with the user's changes alone."""
    result = answer.result
    if broken := broken_rules(result, answer.edited):
        return f"{'. '.join(broken)}."
    budget = result.front.problem.budget
    left = None if budget is None else budget - result.cost_of(answer.edited)
    return "The plan fits the budget and rules" + (f", with {result.money(left)} left." if left else ".")


def outcome_sentence(answer: Adjustment) -> str:
    """What there is to say beside the proposals, once the search has ended."""
    if answer.conflict is not None:
        subject = "No plan can keep your changes" if answer.ticks else "No plan fits"
        forbids = "These rules together forbid" if len(answer.conflict) > 1 else "This rule forbids"
        return f"{subject}. {forbids} it: {'; '.join(answer.conflict)}."
    if not answer.proposals:
        return "No plan that fits was found in the time allowed. One may still exist."
    if all((each.chosen == answer.edited).all() for each in answer.proposals):
        return (
            "No small change makes it better without a loss."
            if answer.proven
            else "No small change was found that makes it better."
        )
    return "" if answer.proven else "The search ended early, so better repairs may exist."


def fewest_sentences(answer: Adjustment, project: int) -> list[str]:
    """How to reverse one project's fate with the fewest other changes."""
    if not answer.proposals:
        barred = answer.conflict is not None and len(answer.ticks) > 1
        return ["That cannot be changed while your earlier changes stand."] if barred else []
    result, first = answer.result, answer.proposals[0]
    row, name = result.rows[project].id, brief_name(result, project)
    own = result.funding_of(first.chosen).get(row)
    start = result.chosen(result.funding_of(answer.goal).edited({row: own}))
    aim = f"To do without {name}" if own is None else f"To fund {name}{_terms_words(own)}"
    if (start == first.chosen).all():
        how = f"{aim}, nothing else need change."
    else:
        others = moves_sentence(result, start, first.chosen)
        how = f"{aim} with the fewest changes: {others[0].lower()}{others[1:]}."
    return list(filter(None, [how, *effects(result, answer.goal, first.chosen), doubt(first)]))


def by_hand(result: Result, entry: Entry) -> list[str]:
    """For an adjusted plan: what the user changed, what was changed to make it fit, and what all that cost."""
    if entry.origin is None:
        return []
    before, after = result.chosen(entry.origin), result.chosen(entry.funding)
    ticks = [tick for tick in entry.ticks if tick.row in result.item_at]
    ticked = as_edited(result, before, ticks)
    said = []
    for title, phrases in (
        ("Changed by hand", moves(result, before, ticked, [tick.row for tick in ticks], whole_names=True)),
        ("Changed on the program's advice", all_moves(result, ticked, after, whole_names=True)),
    ):
        if phrases:
            said.append(f"{title}: {'; '.join(phrases)}.")
    if not said:
        return []
    outcome = f"Against the plan before: {effect_words(result, before, after)}."
    if cost := result.cost_of(after) - result.cost_of(before):
        outcome += f" It costs {result.money(abs(cost))} {'more' if cost > 0 else 'less'}."
    return [*said, outcome]
