"""Small made-up programmes with funds, years, levels and rules, as flags for the command, and all of their plans.

Nothing here comes from the product. A plan is a tuple that holds, for each project, its `Way` or None.
"""

import csv
import os
import random
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import prod
from operator import ge

YEARS = ("Y1", "Y2", "Y3")
NUMBERS = (*YEARS, "Price", "A", "B", "C", "Staff")
DEPTS = ("North", "South", "East")
MOST_PLANS = 1500


def seeds(count):
    """MOKP_SEEDS=FIRST:LAST runs other instances, such as thousands of them."""
    return range(*map(int, os.environ.get("MOKP_SEEDS", f"0:{count}").split(":")))


@dataclass(frozen=True)
class Way:
    fund: str | None
    delay: int
    share: Decimal
    amounts: dict = field(compare=False, repr=False)  # by column, with the cost under "cost"
    start: int | None = field(compare=False, repr=False)


def terms(way):
    return way and (way.delay, way.share)


def funded(plan):
    return [at for at, way in enumerate(plan) if way]


def changed(plan, other):
    return [at for at, pair in enumerate(zip(plan, other, strict=True)) if terms(pair[0]) != terms(pair[1])]


def total(plan, column):
    return sum(way.amounts[column] for way in plan if way)


def delay_of(plan):
    return sum(way.delay for way in plan if way)


def beats(gains, other):
    return gains != other and all(map(ge, gains, other))


def exact(number):
    """Of a number in the JSON."""
    return Decimal(str(number))


def _places(values):
    return max(-value.as_tuple().exponent for value in values)


def _rounded(value, places):
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


@dataclass(frozen=True)
class Rule:
    flags: tuple
    slacks: object  # (programme, plan) -> numbers that must be 0 or more
    kind: str = "cap"  # or "floor", "lock" or "need"


@dataclass(frozen=True)
class Programme:
    rows: tuple
    criteria: tuple  # (column, +1 or -1)
    budget: Decimal | None  # None leaves it to the funds
    years: bool = False
    priced: bool = True  # whether the cost is Price, and not the sum of the years
    delay: int | str = 0
    inflation: Decimal = Decimal(0)
    loss: Decimal = Decimal(0)
    levels: tuple = ()
    divisible: bool = False
    funds: tuple = ()  # dicts, as the rows of their file
    split: bool = False
    year_caps: tuple = ()  # (year, amount)
    rules: tuple = ()

    def arguments(self, folder):
        _write(folder / "projects.csv", self.rows)
        flags = [folder / "projects.csv", "--name", "Name", "--current", "Now", *["--split", "Dept"] * self.split]
        flags += ["--cost", "Price"] * self.priced
        if self.years:
            flags += ["--years", *YEARS, "--delay", self.delay]
            flags += ["--inflation", f"{self.inflation * 100}%", "--delay-loss", f"{self.loss * 100}%"]
        if self.levels:
            flags += ["--levels", ",".join(f"{share * 100}%" for share in self.levels)]
            flags += ["--divisible", "Part"] * self.divisible
        flags += self.fund_flags(folder) + ["--budget", self.budget] * (self.budget is not None)
        flags += [flag for year, cap in self.year_caps for flag in ("--limit", f"{year}<={cap}")]
        flags += [flag for rule in self.rules for flag in rule.flags]
        return [*flags, *self.criterion_flags(), "--threads", 1, "--format", "json"]

    def fund_flags(self, folder):
        return ["--funds", _write(folder / "funds.csv", self.funds)] if self.funds else []

    def criterion_flags(self):
        names = {"cost": "Price" if self.priced else "Total cost"}
        return [flag for name, sign in self.criteria for flag in (("--min", "--max")[sign > 0], names.get(name, name))]

    def depts(self, at):
        cell = self.rows[at]["Dept"]
        return cell.split(", ") if self.split else [cell]

    def _may_pay(self, fund, at):
        depts = not fund["Dept"] or set(fund["Dept"].split("|")) & set(self.depts(at))
        return depts and fund["Kind"] in ("", self.rows[at]["Kind"])

    def way(self, at, fund=None, delay=0, share=Decimal(1)):
        row = self.rows[at]
        amounts = {column: row[column] for column in NUMBERS}
        if delay:
            places = _places(each[year] for each in self.rows for year in YEARS)
            for year, cost in zip(YEARS, [Decimal(0)] * delay + [row[year] for year in YEARS], strict=False):
                amounts[year] = _rounded(cost * (1 + self.inflation) ** delay, places) if self.inflation else cost
            for column in (column for column, sign in self.criteria if sign > 0 and column in NUMBERS and self.loss):
                places = _places(each[column] for each in self.rows) + 2
                amounts[column] = _rounded(row[column] * (1 - self.loss) ** delay, places)
        amounts["cost"] = amounts["Price"] if self.priced else sum(amounts[year] for year in YEARS)
        start = next((year + delay for year, name in enumerate(YEARS) if row[name]), None) if self.years else None
        return Way(
            fund, delay, share, {column: share * each for column, each in amounts.items()} | {"projects": 1}, start
        )

    @cached_property
    def ways(self):
        ways = []
        for at, row in enumerate(self.rows):
            funds = [fund["Fund"] for fund in self.funds if self._may_pay(fund, at)] if self.funds else [None]
            last = max((year for year, name in enumerate(YEARS) if row[name]), default=len(YEARS) - 1)
            most = min(row["Late"] if self.delay == "Late" else self.delay, len(YEARS) - 1 - last)
            shares = [Decimal(1), *(self.levels if row["Part"] == "yes" or not self.divisible else ())]
            ways.append([None, *(self.way(at, *each) for each in product(funds, range(most + 1), shares))])
        return ways

    @property
    def overall(self):
        """The budget."""
        if self.budget is not None:
            return self.budget
        return sum(fund[key] for fund in self.funds for key in ("Amount", *YEARS) if key in fund)

    def cap_slacks(self, plan):
        yield self.overall - total(plan, "cost")
        yield from (cap - total(plan, year) for year, cap in self.year_caps)
        for fund in self.funds:
            own = [way for way in plan if way and way.fund == fund["Fund"]]
            for key in fund.keys() & {"Amount", *YEARS}:
                yield fund[key] - total(own, "cost" if key == "Amount" else key)

    def slacks(self, plan, kinds=("cap", "floor", "lock", "need")):
        yield from self.cap_slacks(plan)
        for rule in self.rules:
            yield from rule.slacks(self, plan) if rule.kind in kinds else ()

    def fits(self, plan):
        allowed = all(way in ways for way, ways in zip(plan, self.ways, strict=True))
        return allowed and all(slack >= 0 for slack in self.slacks(plan))

    @cached_property
    def feasible(self):
        """The gains of each plan that fits."""
        plans = (plan for plan in product(*self.ways) if all(slack >= 0 for slack in self.slacks(plan)))
        return {plan: self.gains(plan) for plan in plans}

    def column_plan(self, column):
        """In full and on time, with no fund."""
        return tuple(self.way(at) if row[column] == "yes" else None for at, row in enumerate(self.rows))

    @cached_property
    def current(self):
        return self.column_plan("Now")

    def fits_somehow(self, plan):
        """With any funds."""
        return any(not changed(plan, other) for other in self.feasible)

    def gains(self, plan):
        return tuple(
            sign * (len(changed(plan, self.current)) if column == "changes" else total(plan, column))
            for column, sign in self.criteria
        )

    @cached_property
    def front(self):
        front = []
        for gains in sorted(set(self.feasible.values()), reverse=True):
            if not any(beats(other, gains) for other in front):
                front.append(gains)
        return front

    def scales(self, answer):
        """The answer's own, which must be the ranges on the front wherever there are such."""
        given = [exact(scale) for scale in answer["scales"]]
        for scale, totals in zip(given, zip(*self.front, strict=True), strict=True):
            assert scale > 0 and max(totals) - min(totals) in (0, scale)
        return list(map(Fraction, given))

    def plan_of(self, portfolio):
        """Of a portfolio in the JSON, which must have its totals right."""
        items, plan = portfolio["items"], [None] * len(self.rows)
        assert items == sorted(set(items))
        keys = {"funds": (self.funds, None), "delays": (self.years, 0), "shares": (self.levels, 1)}
        assert all((key in portfolio) == bool(used) for key, (used, _) in keys.items())
        parts = (portfolio.get(key, [usual] * len(items)) for key, (_, usual) in keys.items())
        for at, fund, delay, share in zip(items, *parts, strict=True):
            plan[at] = self.way(at, fund, delay, exact(share))
        values = [sign * exact(value) for (_, sign), value in zip(self.criteria, portfolio["values"], strict=True)]
        assert (tuple(values), exact(portfolio["cost"])) == (self.gains(plan), total(plan, "cost"))
        return tuple(plan)

    def with_budget(self, amount):
        """Where it is the sum of the funds, those change in proportion."""
        if self.budget is not None:
            return replace(self, budget=amount)
        return replace(self, funds=tuple(scaled_fund(fund, amount, self.overall) for fund in self.funds))


def scaled_fund(fund, new, old):
    return fund | {key: fund[key] * new / old for key in fund.keys() & {"Amount", *YEARS}}


def shortfall(gains, goal, scales):
    return max(Fraction(wanted - got) / scale for got, wanted, scale in zip(gains, goal, scales, strict=True))


def worth(gains, weights, scales):
    return sum(Fraction(gain) * weight / scale for gain, weight, scale in zip(gains, weights, scales, strict=True))


def nearness(goal, scales):
    """A key that puts the least shortfall first, and among ties the larger sum."""
    return lambda gains: (shortfall(gains, goal, scales), -worth(gains, [1] * len(goal), scales))


def _write(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def made(seed, rates=True, may_be_infeasible=False):
    """The seeds go through every mixture of funds, years and levels in turn. Without `rates`, nothing is rounded."""
    dice = random.Random(seed)
    while True:
        programme = _programme(dice, *(bool(seed & bit) for bit in (1, 2, 4)))
        programme = programme if rates else replace(programme, inflation=Decimal(0), loss=Decimal(0))
        if prod(map(len, programme.ways)) <= MOST_PLANS and (may_be_infeasible or len(programme.feasible) > 2):
            return programme, dice


def _programme(dice, funds, years, levels):
    top, step, split = dice.choice([2, 9, 9]), Decimal(dice.choice(["1", "1", "0.1"])), dice.random() < 0.25
    rows = tuple(_row(dice, at, top, step, split) for at in range(dice.randint(3, 7)))
    others = [("B", 1), ("B", 1), ("C", -1), ("cost", -1), ("projects", 1), ("changes", -1)]
    criteria = (("A", 1), *dict.fromkeys(dice.sample(others, dice.choice([0, 1, 1, 2, 2]))))
    priced = not years or dice.random() < 0.15
    asked = sum(row["Price"] if priced else sum(row[year] for year in YEARS) for row in rows)

    def amount(low, high):
        return step + _rounded(asked * dice.randint(low, high) / 100, _places([step]))

    programme = Programme(rows, criteria, amount(35, 85), years, priced, split=split)
    if years:
        programme = replace(
            programme,
            delay=dice.choice([0, 1, 1, 2, "Late", "Late"]),
            inflation=Decimal(dice.choice(["0", "0.03", "0.1"])),
            loss=Decimal(dice.choice(["0", "0.05", "0.125"])),
            year_caps=tuple((year, amount(10, 40)) for year in YEARS if dice.random() < 0.6),
        )
    if levels:
        shares = dice.choice([["0.5"], ["0.5"], ["0.5", "0.75"], ["0.333"]])
        programme = replace(programme, levels=tuple(map(Decimal, shares)), divisible=dice.random() < 0.6)
    if funds:
        keys = YEARS if not priced and dice.random() < 0.4 else ("Amount",)
        depts = [dept for at in range(len(rows)) for dept in programme.depts(at) if dept in DEPTS] or [""]
        listed = (
            {"Fund": name, "Dept": "|".join(dice.choices(depts, k=dice.randint(0, 2)))}
            | {"Kind": dice.choice(["", "", dice.choice(rows)["Kind"]])}
            | {key: amount(15 // len(keys), 60 // len(keys)) for key in keys}
            for name in ("Bonds", "Grant", "Levy")[: dice.choice([1, 2, 2, 2, 3])]
        )
        programme = replace(programme, funds=tuple(listed), budget=dice.choice([None, None, programme.budget]))
    return replace(programme, rules=some_rules(dice, programme, dice.randint(0, 3)))


def _row(dice, at, top, step, split):
    first = dice.choice([0, 0, 0, 1, 2])
    spending = range(first, first + dice.choice([1, 1, 2]) if dice.random() < 0.95 else 0)
    return (
        {"Name": f"P{at}", "Dept": ", ".join(dice.sample(DEPTS, dice.randint(1, 3) if split else 1))}
        | {"Kind": dice.choice(["Road", "Rail"]), "Site": dice.choice(["S1", "S2", "S3", ""])}
        | {name: step * dice.randint(1, 2 * top) * (year in spending) for year, name in enumerate(YEARS)}
        | {"Price": step * dice.randint(1, 3 * top), "A": step * dice.randint(0, top)}
        | {name: Decimal(dice.randint(low, top)) for name, low in (("B", -1), ("C", 0), ("Staff", 0), ("Rank", 1))}
        | {"Late": dice.randint(0, 2), "Needs": dice.choice(["", "", f"P{dice.randrange(at)}" if at else ""])}
        | {name: dice.choice(["yes", "no"]) for name in ("Part", "Now", "Pick")}
    )


def _whole(way):
    return bool(way) and way.share == 1


def _needs(programme, plan, at, other):
    own, needed = plan[at], plan[other]
    if not own or not _whole(needed):
        return -bool(own)
    if own.start is None or needed.start is None:
        return 0
    lead_in_table = (needed.start - needed.delay) - (own.start - own.delay)
    return max(0, lead_in_table) - (needed.start - own.start)


def needs_of(programme):
    """Pairs of a project and one that it must be funded with."""
    pairs = []
    for flag, *names in (rule.flags for rule in programme.rules):
        if flag == "--requires-from":
            pairs += [(at, int(row["Needs"][1:])) for at, row in enumerate(programme.rows) if row["Needs"]]
        elif flag in ("--requires", "--together"):
            pair = tuple(int(name[1:]) for name in names)
            pairs += [pair, pair[::-1]] if flag == "--together" else [pair]
        elif flag == "--together-per":
            pairs += [pair for site in _sites(programme) for pair in product(site, site)]
    return pairs


def _sites(programme):
    sites = sorted({row["Site"] for row in programme.rows} - {""})
    return [[at for at, row in enumerate(programme.rows) if row["Site"] == site] for site in sites]


def _by_dept(programme, plan, column):
    """Six times each department's total, so that thirds are exact."""
    totals = {dept: 0 for at in range(len(plan)) for dept in programme.depts(at)}
    for at in funded(plan):
        for dept in (depts := programme.depts(at)):
            totals[dept] += plan[at].amounts[column] * (6 if column == "projects" else 6 // len(depts))
    return totals.values()


def some_rules(dice, programme, count):
    one, two, three = dice.sample(range(len(programme.rows)), 3)
    n, cost = dice.randint(2, 14), "Price" if programme.priced else "Total cost"
    listed = [(at, int(row["Needs"][1:])) for at, row in enumerate(programme.rows) if row["Needs"]]
    sites = _sites(programme)

    def held(plan, members):
        return sum(bool(plan[at]) for at in members)

    rules = [
        Rule(("--include", f"P{one}"), lambda _, p: [_whole(p[one]) - 1], "lock"),
        Rule(("--exclude", f"P{three}"), lambda _, p: [-bool(p[three])]),
        Rule(("--requires", f"P{two}", f"P{one}"), lambda g, p: [_needs(g, p, two, one)], "need"),
        Rule(("--requires", f"P{one}", f"P{three}"), lambda g, p: [_needs(g, p, one, three)], "need"),
        Rule(("--requires-from", "Needs"), lambda g, p: [_needs(g, p, *pair) for pair in listed], "need"),
        Rule(("--together", f"P{two}", f"P{three}"), lambda _, p: [-(held(p, (two, three)) == 1)], "need"),
        Rule(("--together-per", "Site"), lambda _, p: [-(0 < held(p, s) < len(s)) for s in sites], "need"),
        Rule(("--at-most-one", f"P{one}", f"P{two}"), lambda _, p: [1 - held(p, (one, two))]),
        Rule(("--at-most-one-per", "Site"), lambda _, p: [1 - held(p, s) for s in sites]),
        Rule(("--exactly-one-per", "Site"), lambda _, p: [-abs(1 - held(p, s)) for s in sites], "lock"),
        Rule(("--min-items", 2), lambda _, p: [len(funded(p)) - 2], "floor"),
        Rule(("--max-items", 2), lambda _, p: [2 - len(funded(p))]),
        Rule(("--max-changes", n % 4), lambda g, p: [n % 4 - len(changed(p, g.current))], "lock"),
        Rule(("--limit", f"Staff<={n}"), lambda _, p: [n - total(p, "Staff")]),
        Rule(("--limit", "B>=3"), lambda _, p: [total(p, "B") - 3], "floor"),
        Rule(("--limit", f"{cost}>=25%"), lambda g, p: [total(p, "cost") - g.overall / 4], "floor"),
        Rule(("--average", "Staff<=4"), lambda _, p: [4 * len(funded(p)) - total(p, "Staff")]),
        Rule(("--limit-per", "Dept", f"{cost}<={n}"), lambda g, p: [6 * n - x for x in _by_dept(g, p, "cost")]),
        Rule(("--limit-per", "Dept", "projects<=2"), lambda g, p: [12 - x for x in _by_dept(g, p, "projects")]),
    ]
    if ("changes", -1) in programme.criteria:
        rules.append(Rule(("--limit", "changes<=2"), lambda g, p: [2 - len(changed(p, g.current))], "lock"))
    if ways := programme.ways[two][1:]:
        way = dice.choice(ways)
        pins = {"fund": programme.funds, "delay": programme.years, "share": programme.levels}
        for part in (part for part, used in pins.items() if used):
            what = f"level={way.share * 100}%" if part == "share" else f"{part}={getattr(way, part)}"
            slacks = lambda _, p, part=part: [-bool(p[two] and getattr(p[two], part) != getattr(way, part))]  # noqa: E731
            rules.append(Rule(("--pin", f"P{two}", what), slacks))
    return tuple(dice.sample(rules, count))
