"""A rule as a stored record. Its fields are keys of the project file."""

from dataclasses import dataclass, replace

from solver.storage.records import Mismatch
from solver.table import rules


@dataclass(frozen=True)
class _Amount:
    name: str
    at_least: str | None = None
    at_most: str | None = None


@dataclass(frozen=True)
class StoredRule:
    kind: str
    rows: tuple[int, ...] = ()
    column: int | None = None
    group: int | None = None
    at_least: str | None = None
    at_most: str | None = None
    amounts: tuple[_Amount, ...] = ()
    enabled: bool = True


def dump_rule(rule: rules.TableRule) -> StoredRule:
    stored = StoredRule("", rule.used_rows, enabled=rule.enabled)
    match rule:
        case rules.Lock():
            return replace(stored, kind="include" if rule.inside else "exclude")
        case rules.Needs():
            return replace(stored, kind="requires")
        case rules.AtMostOneOf():
            return replace(stored, kind="at_most_one")
        case rules.AllOrNone():
            return replace(stored, kind="together")
        case rules.Options():
            return replace(stored, kind="exactly_one_per" if rule.exactly else "at_most_one_per", column=rule.column)
        case rules.TogetherPer():
            return replace(stored, kind="together_per", column=rule.column)
        case rules.LocksFrom():
            return replace(stored, kind="include_from" if rule.inside else "exclude_from", column=rule.column)
        case rules.NeedsFrom():
            return replace(stored, kind="requires_from", column=rule.column)
        case rules.GroupLimits():
            amounts = tuple(_Amount(each.name, each.at_least, each.at_most) for each in rule.amounts)
            return replace(stored, kind="group_limits", column=rule.column, group=rule.group, amounts=amounts)
        case rules.TotalLimit() | rules.CountLimit() | rules.AverageLimit():
            kind = "average" if isinstance(rule, rules.AverageLimit) else "count" if rule.column is None else "limit"
            return StoredRule(kind, (), rule.column, rule.group, rule.at_least, rule.at_most, enabled=rule.enabled)
    raise TypeError(f"{type(rule).__name__} has no stored form")


def load_rule(stored: StoredRule) -> rules.TableRule:
    return replace(_rule(stored), enabled=stored.enabled)


def _rule(stored: StoredRule) -> rules.TableRule:
    kind, group, least, most = stored.kind, stored.group, stored.at_least, stored.at_most
    bounds = [bound for bound in (least, most) if bound is not None]
    rows = tuple(dict.fromkeys(stored.rows))
    match kind, rows, stored.column:
        case "include" | "exclude", (row,), None:
            return rules.Lock(row, kind == "include")
        case "requires", (row, other), None:
            return rules.Needs(row, other)
        case "at_most_one", (_, _, *_), None:
            return rules.AtMostOneOf(rows)
        case "together", (_, _, *_), None:
            return rules.AllOrNone(rows)
        case "at_most_one_per" | "exactly_one_per", (), int(column):
            return rules.Options(column, kind == "exactly_one_per")
        case "together_per", (), int(column):
            return rules.TogetherPer(column)
        case "include_from" | "exclude_from", (), int(column):
            return rules.LocksFrom(column, kind == "include_from")
        case "requires_from", (), int(column):
            return rules.NeedsFrom(column)
        case "group_limits", (), int(column) if group is not None and stored.amounts:
            amounts = tuple(rules.GroupAmount(each.name, each.at_least, each.at_most) for each in stored.amounts)
            return rules.GroupLimits(column=column, group=group, amounts=amounts)
        case "limit", (), int(column) if bounds:
            return rules.TotalLimit(column=column, group=group, at_least=least, at_most=most)
        case "average", (), int(column) if bounds:
            return rules.AverageLimit(column=column, group=group, at_least=least, at_most=most)
        case "count", (), None if bounds and all(bound.isdecimal() for bound in bounds):
            return rules.CountLimit(group=group, at_least=least, at_most=most)
    raise Mismatch("rules")
