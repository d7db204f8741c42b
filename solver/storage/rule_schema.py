"""A rule as a stored record. Its fields are keys of the project file."""

from dataclasses import dataclass, replace
from decimal import Decimal

from solver.storage.records import Mismatch
from solver.table import rules


@dataclass(frozen=True)
class _Amount:
    name: str
    at_least: str | None = None
    at_most: str | None = None


@dataclass(frozen=True)
class _Cell:
    column: int
    text: str


@dataclass(frozen=True)
class _Fund:
    name: str
    amount: str | None = None
    yearly: tuple[_Cell, ...] = ()
    conditions: tuple[_Cell, ...] = ()


@dataclass(frozen=True)
class StoredFinancing:
    """The further keys of the rules about funds, years and levels."""

    funds: tuple[_Fund, ...] = ()
    years: tuple[int, ...] = ()
    fund: str | None = None
    delay: int | None = None
    inflation: str = "0"
    loss: str = "0"
    shares: tuple[str, ...] = ()

    @property
    def amounts(self) -> list[str | None]:
        return [amount for fund in self.funds for amount in (fund.amount, *(cell.text for cell in fund.yearly))]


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
    financing: StoredFinancing | None = None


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
        case rules.MaxChanges():
            return replace(stored, kind="max_changes", at_most=str(rule.most))
        case rules.Funds():
            funds = (_Fund(f.name, f.amount, _cells(f.yearly), _cells(f.conditions)) for f in rule.funds)
            return replace(stored, kind="funds", financing=StoredFinancing(funds=tuple(funds)))
        case rules.Years():
            terms = StoredFinancing(years=rule.columns, delay=rule.delay, inflation=rule.inflation, loss=rule.loss)
            return replace(stored, kind="years", column=rule.delay_column, financing=terms)
        case rules.Levels():
            return replace(stored, kind="levels", column=rule.column, financing=StoredFinancing(shares=rule.shares))
        case rules.Pin():
            terms = StoredFinancing(fund=rule.fund, delay=rule.delay, shares=(rule.share,) if rule.share else ())
            return replace(stored, kind="pin", financing=terms)
    raise TypeError(f"{type(rule).__name__} has no stored form")


def _cells(pairs: tuple[tuple[int, str], ...]) -> tuple[_Cell, ...]:
    return tuple(_Cell(*pair) for pair in pairs)


def _pairs(cells: tuple[_Cell, ...]) -> tuple[tuple[int, str], ...]:
    return tuple((cell.column, cell.text) for cell in cells)


def _are_funds(funds: tuple[_Fund, ...]) -> bool:
    """Each needs a name of its own, and some amount."""
    usable = {fund.name for fund in funds if fund.name and (fund.amount is not None or fund.yearly)}
    return 0 < len(usable) == len(funds)


def load_rule(stored: StoredRule) -> rules.TableRule:
    return replace(_rule(stored), enabled=stored.enabled)


def _rule(stored: StoredRule) -> rules.TableRule:
    kind, group, least, most = stored.kind, stored.group, stored.at_least, stored.at_most
    bounds = [bound for bound in (least, most) if bound is not None]
    rows = tuple(dict.fromkeys(stored.rows))
    terms = stored.financing or StoredFinancing()
    match kind, rows, stored.column:
        case "max_changes", (), None if most is not None and most.isdecimal():
            return rules.MaxChanges(int(most))
        case "funds", (), None if _are_funds(terms.funds):
            funds = (rules.Fund(f.name, f.amount, _pairs(f.yearly), _pairs(f.conditions)) for f in terms.funds)
            return rules.Funds(tuple(funds))
        case "years", (), _ if 0 < len(set(terms.years)) == len(terms.years) and (terms.delay or 0) >= 0:
            return rules.Years(terms.years, terms.delay or 0, stored.column, terms.inflation, terms.loss)
        case "levels", (), _ if terms.shares and all(map(Decimal, terms.shares)):
            return rules.Levels(terms.shares, stored.column)
        case "pin", (row,), None:
            return rules.Pin(row, terms.fund, terms.delay, next(iter(terms.shares), None))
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
