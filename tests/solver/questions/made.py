"""Small made-up tables with every kind of rule, as flags for the command, and their answers by brute force.

Nothing here comes from the product. A table is a list of dicts, and a rule is a function that gives what must be
0 or more for a portfolio, so that changed costs and budgets reach every rule simply by calling it again.
"""

import random
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations

YEARS = ("Y1", "Y2")


def cost(row):
    return sum(row[year] for year in YEARS)


def value(row, column):
    return cost(row) if column == "Cost" else row[column]


def total(rows, column, **where):
    return sum(value(row, column) for row in rows if where.items() <= row.items())


@dataclass
class Case:
    table: list
    combined: bool
    budget: Fraction | None
    criteria: list  # (column, +1 or -1)
    weights: list
    flags: list = field(default_factory=list)
    rules: list = field(default_factory=list)  # (rows, budget) -> slack
    caps: list = field(default_factory=list)  # those of the rules that cap spending
    budgets: dict | None = None  # of the groups, where the budget is their sum

    def arguments(self, folder):
        costs = YEARS if self.combined else ("Cost",)
        columns = ["Name", "Dept", "Site", *costs, "A", "B", "C"]
        lines = [columns, *([str(value(row, column)) for column in columns] for row in self.table)]
        (folder / "made.csv").write_text("".join(",".join(line) + "\n" for line in lines))
        flags = [folder / "made.csv", "--name", "Name", "--cost", "Cost", *self.flags]
        flags += ["--combine", "Cost=[Y1]+[Y2]"] * self.combined
        if self.budgets:
            amounts = "".join(f"{dept},{amount}\n" for dept, amount in self.budgets.items())
            (folder / "budgets.csv").write_text(f"Dept,Budget\n{amounts}")
            flags += ["--budgets-per", "Dept", folder / "budgets.csv"]
        else:
            flags += ["--budget", "none" if self.budget is None else float(self.budget)]
        for column, sign in self.criteria:
            flags += ["--max" if sign > 0 else "--min", column]
        return [*flags, "--weights", ",".join(map(str, self.weights)), "--format", "json"]

    def subsets(self):
        size = len(self.table)
        return [items for count in range(size + 1) for items in combinations(range(size), count)]

    def slacks(self, items, table=None, budget=None, rules=None):
        rows, budget = [(table or self.table)[item] for item in items], self.budget if budget is None else budget
        overall = [] if budget is None else [budget - total(rows, "Cost")]
        return overall + [rule(rows, budget) for rule in (self.rules if rules is None else rules)]

    def feasible(self, table=None, budget=None):
        return [items for items in self.subsets() if min(self.slacks(items, table, budget), default=0) >= 0]

    def gains(self, items, table=None):
        rows = [(table or self.table)[item] for item in items]
        return tuple(sign * total(rows, column) for column, sign in self.criteria)

    def spans(self):
        """Each criterion's range on the front. Without one: twice its total, or twice its step if that is more."""
        points = {self.gains(items) for items in self.feasible()}
        front = [
            p for p in points if not any(q != p and all(a >= b for a, b in zip(q, p, strict=True)) for q in points)
        ]
        spans = []
        for (column, _), totals in zip(self.criteria, zip(*front, strict=True), strict=True):
            values = [value(row, column) for row in self.table]
            step = 10 if any(values) and all(each % 10 == 0 for each in values) else 1
            spans.append(max(totals) - min(totals) or 2 * max(abs(totals[0]), step))
        return spans

    def priced(self, item, price):
        """The table with one project at another cost, split over the years as before."""
        row = self.table[item]
        shares = [Fraction(row[year], cost(row)) for year in YEARS] if cost(row) else [1, 0]
        changed = row | {year: share * price for year, share in zip(YEARS, shares, strict=True)}
        return [changed if at == item else other for at, other in enumerate(self.table)]

    def break_even(self, choice, item):
        """The highest cost, None if there is none, or infinity."""
        tables, floors, best = (self.priced(item, 0), self.priced(item, 1)), self.gains(choice), None
        for items in (items for items in self.subsets() if item in items):
            free, dear = (
                self.slacks(items, table) + [a - b for a, b in zip(self.gains(items, table), floors, strict=True)]
                for table in tables
            )
            lines = [(Fraction(a), b - a) for a, b in zip(free, dear, strict=True)]
            high = min((-slack / slope for slack, slope in lines if slope < 0), default=float("inf"))
            low = max([0, *(-slack / slope for slack, slope in lines if slope > 0)])
            if low <= high and all(slack >= 0 for slack, slope in lines if not slope):
                best = high if best is None else max(best, high)
        return best


def made_case(seed):
    """One that has a feasible portfolio."""
    dice = random.Random(seed)
    while not (case := _case(dice)).feasible():
        pass
    return case


def _case(dice):
    combined, top = dice.random() < 0.5, dice.choice([2, 9])
    table = [
        {"Name": f"P{at}", "Dept": ("North", "South")[at % 2], "Site": f"S{dice.randrange(5)}"}
        | {"Y1": dice.randint(0, 9), "Y2": dice.randint(0, 6) * combined}
        | {"A": dice.randint(0, top), "B": dice.randint(-1, top), "C": dice.randint(0, top)}
        for at in range(dice.randint(4, 7))
    ]
    extras = [("B", 1), ("C", -1), ("Cost", -1)]
    criteria = [("A", 1), *dice.sample(extras, dice.randint(0, 2))]
    budget = None if dice.random() < 0.12 else Fraction(int(total(table, "Cost") * dice.uniform(0.6, 1.6)) + 2, 2)
    case = Case(table, combined, budget, criteria, [dice.randint(1, 4) for _ in criteria])
    if budget is not None and dice.random() < 0.2:
        case.budgets = {"North": dice.randint(3, 16), "South": dice.randint(3, 16)}
        own = case.budget = Fraction(sum(case.budgets.values()))
        for dept, amount in case.budgets.items():
            case.caps.append(lambda rows, b, d=dept, n=amount: n * b / own - total(rows, "Cost", Dept=d))
        case.rules += case.caps
    for flags, rules, caps_spending in dice.sample(_rules(dice, case), dice.randint(0, 3)):
        case.flags += flags
        case.rules += rules
        case.caps += rules * caps_spending
    return case


def _rules(dice, case):
    first, second = dice.sample([row["Name"] for row in case.table], 2)
    depts, sites, n = ("North", "South"), {row["Site"] for row in case.table}, dice.randint(4, 14)

    def held(rows, **where):
        return sum(where.items() <= row.items() for row in rows)

    rules = [
        (["--include", first], [lambda rows, _: held(rows, Name=first) - 1], False),
        (["--exclude", second], [lambda rows, _: -held(rows, Name=second)], False),
        (["--requires", second, first], [lambda rows, _: held(rows, Name=first) - held(rows, Name=second)], False),
        (["--at-most-one-per", "Site"], [lambda rows, _, s=s: 1 - held(rows, Site=s) for s in sites], False),
        (["--min-items", 2], [lambda rows, _: len(rows) - 2], False),
        (["--limit", "B>=3"], [lambda rows, _: total(rows, "B") - 3], False),
        (["--limit", f"Cost>={n}"], [lambda rows, _: total(rows, "Cost") - n], False),
        (["--average", "Cost<=7"], [lambda rows, _: 7 * len(rows) - total(rows, "Cost")], True),
        (["--limit-per", "Dept", f"Cost<={n}"], [lambda r, _, d=d: n - total(r, "Cost", Dept=d) for d in depts], True),
    ]
    if case.combined:
        rules.append((["--limit", f"Y1<={n}"], [lambda rows, _: n - total(rows, "Y1")], True))
        rules.append((["--limit", "Y2<=6"], [lambda rows, _: 6 - total(rows, "Y2")], True))
    if case.budget is not None:
        floors = [lambda rows, budget, d=d: total(rows, "Cost", Dept=d) - budget / 4 for d in depts]
        rules.append((["--limit-per", "Dept", "Cost>=25%"], floors, False))
        rules.append((["--limit", "Cost<=90%"], [lambda rows, budget: budget * 9 / 10 - total(rows, "Cost")], True))
    return rules
