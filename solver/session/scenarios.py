"""Making, naming and removing scenarios, and what sets one apart from the base."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import replace

from solver.errors import InputError
from solver.session.decision import Decision
from solver.session.intent import Intent, Preference
from solver.session.scenario import Scenario
from solver.sizes import MAX_SCENARIOS
from solver.table.budget import caps_of
from solver.table.rules import Funds, GroupLimits, TableRule
from solver.table.table import Table
from solver.text.amounts import percent, read_amount
from solver.text.names import find, fold, isolated, listing


def place_of(decision: Decision, name: str) -> int | None:
    return next((at for at, each in enumerate(decision.scenarios) if fold(each.name) == fold(name)), None)


def find_scenario(decision: Decision, name: str) -> int:
    if (place := place_of(decision, name)) is None:
        names = listing([f'"{each.name}"' for each in decision.scenarios])
        raise InputError(f'There is no scenario named "{name}". The file has {names}.')
    return place


def duplicated(decision: Decision, name: str) -> Decision:
    """A copy of the scenario in view, which then is in view.

    It keeps a plan that was adjusted by hand. Any other is only selected, so that it can follow a new budget or rule.
    """
    if len(decision.scenarios) >= MAX_SCENARIOS:
        raise InputError(f"A file can hold {MAX_SCENARIOS} scenarios. Delete one first.")
    own = decision.scenarios[decision.place]
    intent = own.intent if decision.marked is None else own.intent.picking(decision.marked.funding)
    kept = tuple(entry for entry in decision.shortlist if entry.chosen and entry.origin is not None)
    copy = replace(own, id=secrets.randbits(48), name=_checked(decision, name), shortlist=kept, intent=intent)
    return decision.showing(len(decision.scenarios), (*decision.scenarios, copy))


def renamed(decision: Decision, name: str) -> Decision:
    return replace(decision, name=_checked(decision, name, decision.place))


def deleted(decision: Decision) -> Decision:
    """Without the scenario in view, which is not the base."""
    return decision.showing(0, decision.others) if decision.place else decision


def _checked(decision: Decision, name: str, own: int | None = None) -> str:
    if not name.strip():
        raise InputError("A scenario needs a name. Type one.")
    if place_of(decision, name) not in (None, own):
        raise InputError(f'There is a scenario named "{name.strip()}" already. Choose another name.')
    return " ".join(name.split())


def with_points_of_view(decision: Decision, lines: Sequence[Sequence[str]]) -> Decision:
    """A scenario for each row of weights, like the one in view in all else. One of the same name gets the new weights.

    The first column holds names, and the header names the criteria.
    """
    table, shown = decision.table, decision.place
    lines = [line for line in lines if "".join(line).strip()]
    names = [table.column(each.column).name for each in table.active_criteria]
    if len(lines) < 2:
        raise InputError(f"Give a header with the criteria ({listing(names, 4)}), and a row for each person or group.")
    titles = {at: title for at, title in enumerate(lines[0]) if at and title.strip()}
    columns = {at: table.active_criteria[find(title, names, "criterion")].column for at, title in titles.items()}
    if len(set(columns.values())) < len(columns):
        raise InputError("The header names a criterion twice. Give each one column.")
    if lacking := [f'"{name}"' for name in names if fold(name) not in map(fold, titles.values())]:
        raise InputError(f"The header lacks {listing(lacking)}. Add a column for each, with 0 where it does not count.")
    for number, line in enumerate(lines[1:], 2):
        if [fold(each[0]) for each in lines[1:]].count(fold(line[0])) > 1 or not line[0].strip():
            raise InputError(f"Row {number} needs a name of its own in the first column.")
        weights = {column: _weight(table, line, at, titles[at]) for at, column in columns.items()}
        if not any(weights.values()):
            raise InputError(f'"{line[0]}" gives no criterion any weight. Give at least one some.')
        place = place_of(decision, line[0])
        own = replace(duplicated(decision, line[0]), shortlist=()) if place is None else decision.showing(place)
        intent = replace(own.intent.picking(None), ranking=Preference("weights", weights))
        shortlist = tuple(replace(entry, chosen=False) for entry in own.shortlist)
        decision = replace(own, intent=intent, shortlist=shortlist).showing(shown)
    return decision


def _weight(table: Table, line: Sequence[str], at: int, title: str) -> float:
    text = "".join(line[at : at + 1]).strip() or "0"
    try:
        weight = float(read_amount(text.removesuffix("%"), mark=table.decimal))
    except InputError:
        weight = -1
    if not 0 <= weight < math.inf:
        raise InputError(f'"{line[0]}", under "{title}": "{text}" must be a number, 0 or more.')
    return weight


def preference_words(table: Table, intent: Intent) -> str:
    """Empty without weights or goals."""
    columns = [each.column for each in table.active_criteria]
    ranking = intent.ranking.for_columns(columns).in_use()
    names = [isolated(table.column(column).name) for column in columns]
    if ranking.by == "weights":
        shares = (percent(weight / sum(ranking.weights)) for weight in ranking.weights)
        return "Weights: " + ", ".join(map(" ".join, zip(names, shares, strict=True)))
    goals = zip(names, columns, ranking.goals, strict=False)
    parts = [f"{name} {table.unit(column).brief(goal)}" for name, column, goal in goals if goal is not None]
    return "Goals: " + ", ".join(parts) if parts else ""


def differences(decision: Decision, scenario: Scenario) -> list[str]:
    """In words, all that sets a scenario apart from the base."""
    first = decision.scenarios[0]
    base, own = first.setup.on(decision.table), scenario.setup.on(decision.table)
    said = []
    if own.budget_amount != base.budget_amount:
        amount = own.budget_amount
        said.append("No overall budget" if amount is None else f"Budget {own.unit(own.cost_column).show(amount)}")
    if own.cost_column != base.cost_column and own.cost_column is not None:
        said.append(f"The cost is {isolated(own.column(own.cost_column).name)}")
    said += _rule_differences(base, own)
    before, after = ({each.column: each.sense for each in table.active_criteria} for table in (base, own))
    for column, sense in after.items():
        if before.get(column) != sense:
            said.append(
                f"{isolated(own.column(column).name)} counts, {'more' if sense == 'max' else 'less'} being better"
            )
    said += [f"{isolated(own.column(column).name)} does not count" for column in before if column not in after]
    if (words := preference_words(own, scenario.intent)) != preference_words(base, first.intent):
        said.append(words or "No weights or goals")
    return said


def _rule_differences(base: Table, own: Table) -> list[str]:
    before, after = set(base.active_rules), set(own.active_rules)
    added = [rule for rule in own.active_rules if rule not in before]
    dropped = [rule for rule in base.active_rules if rule not in after and not any(map(rule.is_like, added))]
    return [*(_changed(base, own, rule) for rule in added), *(f'Without "{rule.sentence(base)}"' for rule in dropped)]


def _changed(base: Table, own: Table, rule: TableRule) -> str:
    """A rule with many amounts says which of them differ, if a few do."""
    if isinstance(rule, Funds | GroupLimits) and any(map(rule.is_like, base.active_rules)):
        before = {cap.title: cap.amount for cap in caps_of(base)}
        caps = (cap for cap in caps_of(replace(own, rules=(rule,))) if not cap.is_budget)
        moved = [
            f"{cap.title} is {cap.unit.show(cap.amount or 0)}" for cap in caps if before.get(cap.title) != cap.amount
        ]
        if 0 < len(moved) <= 3:
            return "T" + listing(moved)[1:]
    return rule.sentence(own)


def rules_lost(decision: Decision, table: Table) -> list[str]:
    """What the scenarios that are out of view lose when the table becomes this one."""
    return [
        f'The scenario "{each.name}" loses the rule "{rule.sentence(each.setup.on(decision.table))}".'
        for each in decision.others
        for rule in set(each.setup.rules) - set(each.setup.within(table).rules) - set(decision.table.rules)
    ]
