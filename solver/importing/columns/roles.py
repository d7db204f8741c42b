"""Guesses what each column of a table is for, from its values as well as its header."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from solver.importing import words
from solver.importing.columns.derived import derivation
from solver.importing.columns.profiles import Profile, other_estimates, sums_among, yearly_costs
from solver.importing.notices import Notice
from solver.problem import Sense
from solver.sizes import MAX_CRITERIA
from solver.table.table import Role, Table
from solver.text.names import listing

_SIDE_COST = re.compile(r"\b(unit|operating|running|annual|maintenance|upkeep|opex|o m|prior|previous|spent|old)\b")
MANY_BLANKS = "has many blanks"
_COST_PER = re.compile(r"(?:cost|[$£€]) ?/ ?(?!y|a\b|mo|w[ek]|day)\w|/ ?(?:cost|[$£€])", re.IGNORECASE)
_NO_SUM = ", which does not add up"
_COMPANY = re.compile(r"\b(?:ltd|limited|inc|llc|plc|gmbh|corp|co|s\.?a|b\.?v|pty)\.?$", re.IGNORECASE)


@dataclass(frozen=True)
class Guess:
    role: Role
    remark: str = ""  # why a column of numbers is not taken as a criterion


def guess_roles(
    table: Table,
    profiles: list[Profile],
    needs_cost: bool = True,
    hidden: Collection[int] = (),
    for_rules: Collection[int] = (),
) -> dict[int, Guess]:
    """A guess for each column id. The project's own name, id and cost stand.

    Unless it `needs_cost`, only a column that is plainly the cost is taken as one. The columns `for_rules` hold
    groups, ids or yes and no, and so no amounts.
    """
    taken = {table.cost_column, table.id_column, *(criterion.column for criterion in table.criteria)}
    name = table.name_column
    if name is None:
        name = _name_column([profile for profile in profiles if profile.id not in taken])
    identity = table.id_column
    if identity is None:
        identity = next((p.id for p in profiles if p.id not in {name, *taken} and p.says(words.ID) and p.is_key), None)
    rest = [profile for profile in profiles if profile.id not in (name, identity, *for_rules)]
    amounts = [profile for profile in rest if profile.numeric and not profile.label]
    yearly = {part.id for parts in yearly_costs(profiles).values() for part in parts}
    sums = {column: parts for column, parts in sums_among(amounts).items() if column not in yearly}
    cost, passed = table.cost_column, other_estimates(rest)
    if cost is None:
        rest.sort(key=lambda profile: profile.id in hidden)
        candidates = [profile for profile in rest if profile.id not in passed]
        cost = _cost_column(
            candidates, _yearly_totals(profiles) | sums, needs_cost, [criterion.column for criterion in table.criteria]
        )

    guesses = {profile.id: Guess("info", _why_no_amount(profile)) for profile in rest}
    sums |= sums_among([profile for profile in amounts if profile.id != cost])  # the cost may stand amid the parts
    remarks = _remarks(amounts, next((p for p in profiles if p.id == cost), None), sums, profiles)
    remarks |= {column: remark for column, remark in passed.items() if column in remarks}
    remarks |= dict.fromkeys(remarks.keys() & set(hidden), "is hidden in the sheet")
    if all(remarks.values()):  # doubtful criteria are better than none
        remarks = {
            column: remark * (remark.endswith(_NO_SUM) or column in passed) for column, remark in remarks.items()
        }
    chosen = [column for column, remark in remarks.items() if not remark]
    remarks |= dict.fromkeys(chosen[MAX_CRITERIA:], f"is past the limit of {MAX_CRITERIA} criteria")
    on_land = any(profile.says(words.LAND) for profile in amounts)  # where carbon is stored, not emitted
    for profile in amounts:
        remark = remarks.get(profile.id, "")
        guesses[profile.id] = (
            Guess("info", remark)
            if remark
            else Guess("max" if on_land and profile.words == "carbon" else sense_of(profile))
        )
    given: dict[Role, int | None] = {"id": identity, "name": name, "cost": cost}
    return guesses | {column: Guess(role) for role, column in given.items() if column is not None}


def passed_over(table: Table, guesses: dict[int, Guess]) -> Iterator[Notice]:
    """Why columns of numbers are not criteria."""
    remarks: dict[str, list[str]] = {}
    for column in table.columns:
        if column.id in guesses and guesses[column.id].remark and table.role(column.id) == "info":
            remarks.setdefault(guesses[column.id].remark, []).append(f'"{column.name}"')
    for remark, columns in remarks.items():
        subject = f"Column {columns[0]}" if len(columns) == 1 else f"Each of {listing(columns, most=8)}"
        yield Notice(f"{subject} {remark}, so it is not taken as a criterion.")


def cost_doubt(table: Table, profiles: list[Profile]) -> Iterator[Notice]:
    """For a cost that was guessed."""
    for cost in (profile for profile in profiles if profile.id == table.cost_column):
        if cost.says(words.EXTREME) and any(cost.is_about(other) for other in profiles if other is not cost):
            text = f'"{cost.name}" is taken as the cost, but it is only one of several estimates.'
            yield Notice(text, "Name the one to use with --cost.", "Check that it is the one to use.", warning=True)
        elif table.years is None and any(cost in parts for parts in yearly_costs(profiles).values()):
            text = f'The cost is only "{cost.name}", which is one of several years.'
            yield Notice(text, "Name them all with --years.", 'Tick them under "This table can do more".', warning=True)
        elif cost.id in _yearly_totals(profiles):
            continue
        elif not (cost.is_spending or cost.is_money or cost.says(words.COST) or cost.says(words.CAPACITY)):
            text = f'Nothing marks a column as the cost, so "{cost.name}" is a mere guess.'
            yield Notice(text, "Name it with --cost, or use --budget none.", "Check its role.", warning=True)


def sense_of(profile: Profile) -> Sense:
    # A score for delay or noise is given for easing it. A risk score is the exception.
    scored = profile.says(words.SCORE) and "risk" not in profile.words
    return "min" if profile.says(words.HARM) and not profile.says(words.GAIN) and not scored else "max"


def _name_column(profiles: list[Profile]) -> int | None:
    def likeness(profile: Profile) -> float:
        length = sum(map(len, profile.texts)) / len(profile.texts)
        hints = 2 * profile.says(words.NAME) * (profile.variety > 0.3) + 0.5 * profile.says(words.SUBJECT)
        hints += 0.25 * profile.says(words.DESCRIPTION)
        companies = sum(_COMPANY.search(text) is not None for text in profile.texts) > len(profile.texts) / 3
        hints -= (1 + 2 * profile.says(words.NAME)) * (companies or profile.says(words.PARTY))
        return (
            hints
            + 2 * profile.variety
            - (length > 120 or profile.is_dated)
            - profile.says(words.ID)
            - 2 * profile.says(words.PREREQUISITE)
        )

    worded = [p for p in profiles if p.texts and not p.numeric and not p.uncalculated and not _is_meant_as_cost(p)]
    best = max(worded, key=likeness, default=None)
    if best is not None and best.variety > 0.5 and not best.is_dated:
        return best.id
    numbered = [p for p in profiles if words.NAME.fullmatch(p.words) or words.SUBJECT.fullmatch(p.words)]
    numbered += [p for p in profiles if p.says(words.ID) and p.is_key]
    return next((profile.id for profile in [*numbered, best] if profile is not None and profile.texts), None)


def _is_meant_as_cost(profile: Profile) -> bool:
    """Such a column is the cost even if it cannot be read, so that the fault is named."""
    if words.COST.fullmatch(profile.words) and not profile.label:
        return True
    return profile.is_spending and not profile.label and (profile.has_digits or profile.is_broken)


def _yearly_totals(profiles: list[Profile]) -> dict[int, list[Profile]]:
    """A total beside yearly costs is the cost, even if it takes in years that are not listed."""
    found = {}
    for parts in yearly_costs(profiles).values():
        listed = np.sum([part.values for part in parts], axis=0)
        for total in (p for p in profiles if p.numeric and p not in parts and not p.label and not p.says(words.GAIN)):
            beside = total.id in (parts[0].id - 1, parts[-1].id + 1)
            covers = (total.values >= 0.98 * listed).mean() > 0.9 and total.values.sum() < 5 * listed.sum()
            if words.ONLY_TOTAL.fullmatch(total.words) or (
                covers and (total.says(words.TOTAL) or (beside and len(listed) > 4))
            ):
                found[total.id] = parts
    return found


def _cost_column(
    profiles: list[Profile], sums: dict[int, list[Profile]], needed: bool, criteria: list[int]
) -> int | None:
    candidates = [p for p in profiles if (p.numeric and not p.label) or _is_meant_as_cost(p)]
    sizes = sorted(profile.size for profile in candidates)

    def likeness(profile: Profile) -> tuple[bool, ...]:
        parts = [p for p in profiles if p.id in profile.column.kind.parts] or sums.get(profile.id, [])
        adds_costs = bool(parts) and all(part.is_spending or part.series == "" for part in parts)
        plain = profile.is_spending and profile.says(words.COST)
        return (
            words.COST.fullmatch(profile.words) is not None
            and not (parts and profile.column.kind.parts and not adds_costs),
            plain and not profile.says(_SIDE_COST) and profile.series is None,
            adds_costs,
            profile.is_spending and not profile.says(_SIDE_COST),
            plain,
            profile.is_spending or profile.says(words.CAPACITY),
            profile.says(words.COST) and not profile.says(words.GAIN),
            profile.id not in criteria,
            profile.is_money and not profile.says(words.GAIN),
            profile.says(words.TOTAL) and profile.is_spending,
            profile.series is None and len(sizes) > 1 and profile.size > 10 * sizes[-2],
        )

    best = max(candidates, key=likeness, default=None)
    plainly = best is not None and best.is_spending and (best.says(words.COST) or best.series is None)
    return best.id if best is not None and (needed or plainly) else None


def _why_no_amount(profile: Profile) -> str:
    if profile.numeric:
        return f"looks like {profile.label}"
    if profile.uncalculated:
        return "holds formulas that were never calculated"
    if profile.is_broken:
        return "holds only errors"
    meant = profile.has_digits and all(text[0].isdigit() or profile.is_money for text in profile.texts)
    return (
        f'has cells that are not numbers, such as "{profile.unreadable}"'
        if meant and not profile.is_dated and not profile.label
        else ""
    )


def _remarks(
    amounts: list[Profile], cost: Profile | None, sums: dict[int, list[Profile]], profiles: list[Profile]
) -> dict[int, str]:
    """For each amount but the cost, why it is no criterion, or nothing."""
    remarks = {profile.id: _flaw(profile, cost, amounts) for profile in amounts if profile is not cost}
    for parts in yearly_costs(profiles).values():
        remarks |= {part.id: "is a yearly cost" for part in parts if part.id in remarks}
    for profile in amounts:
        if profile is cost or profile.column.kind.parts:
            inside = profile.column.kind.parts or [part.id for part in sums.get(profile.id, []) if part.is_spending]
            remarks |= {part: f'is part of "{profile.name}"' for part in inside if part in remarks}
        elif profile.id in sums:
            remarks[profile.id] = f"is the sum of {listing([part.name for part in sums[profile.id]], most=8)}"
    return remarks


def _flaw(profile: Profile, cost: Profile | None, amounts: list[Profile]) -> str:
    if cost is not None and cost.numeric and not profile.says(words.GAIN):
        if profile.is_spending and not profile.says(words.COST):
            return "looks like another amount of money"
        equal = (profile.values == cost.values) & (cost.values > 100)
        if len(equal) > 9 and equal.mean() > 0.1 and not profile.is_spending:
            return "looks like another amount of money"
    if cost is not None and cost.says(words.EXTREME) and profile.says(words.EXTREME) and cost.is_about(profile):
        return "is another estimate of the cost"
    if remark := derivation(profile, cost, amounts):
        return remark
    if profile.words == "priority" and profile.present.min(initial=1) >= 0 and not (profile.present % 1).any():
        return "may be a rank, where 1 is best"
    if (profile.says(words.NOT_ADDITIVE) or _COST_PER.search(profile.name)) and not (
        profile.says(words.SCORE) and "divided" not in profile.words
    ):
        return f"is a ratio{_NO_SUM}"
    if profile.says(words.PERIOD):
        return f"is a length of time{_NO_SUM}"
    if len(profile.values) < 5:
        return ""
    if profile.blank_share > 0.25:
        return MANY_BLANKS
    return "is the same for every project" if np.ptp(profile.values) == 0 else ""
