"""Brute force over every subset, in exact fractions. It imports nothing from the product."""

import random
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product


@dataclass
class Case:
    costs: list
    budget: object
    columns: list
    senses: list
    rules: list = field(default_factory=list)  # (kind, arguments...), with items by position


def total(column, subset):
    return sum((Fraction(str(column[item])) for item in subset), Fraction(0))


def holds(rule, subset):
    kind, *arguments = rule
    if kind in ("limit", "count"):
        *column, least, most = arguments
        amount = total(column[0], subset) if column else len(subset)
        return (least is None or amount >= Fraction(str(least))) and (most is None or amount <= Fraction(str(most)))
    inside = [item in subset for item in arguments]
    return {
        "include": all(inside),
        "exclude": not any(inside),
        "requires": inside != [True, False],
        "at_most_one": sum(inside) <= 1,
        "exactly_one": sum(inside) == 1,
        "together": len(set(inside)) == 1,
    }[kind]


def feasible(case):
    """Each feasible subset with its cost and totals."""
    subsets = [((), Fraction(0), (Fraction(0),) * len(case.columns))]
    for item, cost in enumerate(case.costs):
        price, values = total([cost], [0]), [total(column, [item]) for column in case.columns]
        subsets += [((*s, item), c + price, tuple(map(sum, zip(v, values, strict=True)))) for s, c, v in subsets]
    budget = float("inf") if case.budget is None else Fraction(str(case.budget))
    return [entry for entry in subsets if entry[1] <= budget and all(holds(rule, entry[0]) for rule in case.rules)]


def front(case):
    """For each nondominated vector of totals, the lowest cost and then the fewest items that reach it."""
    best = {}
    for subset, cost, values in feasible(case):
        best[values] = min(best.get(values, (cost, len(subset))), (cost, len(subset)))
    signs = [1 if sense == "max" else -1 for sense in case.senses]
    kept = []
    for values in sorted(best, key=lambda v: [s * x for s, x in zip(signs, v, strict=True)], reverse=True):
        if not any(all(s * a >= s * b for s, a, b in zip(signs, other, values, strict=True)) for other in kept):
            kept.append(values)
    return {values: best[values] for values in kept}


def winners(case):
    """The front's portfolios, in its order. The last tie goes to the one that takes earlier items."""
    ties = {values: [] for values in front(case)}
    for subset, cost, values in feasible(case):
        ties.get(values, []).append((cost, len(subset), subset))
    return [min(tied)[2] for tied in ties.values()]


NUMBERS = {
    "plain": lambda r: r.randint(1, 100),
    "ties": lambda r: r.randint(0, 3),
    "signed": lambda r: r.randint(-6, 9),
    "decimal": lambda r: f"{r.randint(0, 40) / 10:.1f}",
    "cents": lambda r: f"{r.randint(10**8, 3 * 10**9)}.{r.randint(0, 99):02}",
    "near": lambda r: 10**9 + r.randint(0, 3),
    "tiny": lambda r: f"{r.randint(-20, 100)}e-9",
    "wild": lambda r: r.choice([0, 1, 2, -1, 10**17, 10**17 + 1, 10**9]),
}


def random_case(seed, most_items=9, with_rules=False):
    r = random.Random(seed)
    size = r.randint(3 if with_rules else 1, most_items)

    def column():
        number = NUMBERS[r.choice(list(NUMBERS))]
        return [number(r) for _ in range(size)]

    def some_total(values):
        exact = total(values, [item for item in range(size) if r.random() < 0.55])
        return int(exact) if exact.denominator == 1 else f"{float(exact):.15g}"

    costs = column()
    budget = r.choice([some_total(costs)] * 6 + [0, -1, 10**30])
    columns = [r.choice([column()] * 9 + [costs]) for _ in range(r.choice([1, 2, 2, 3, 3, 4, 5, 7, 20]))]
    case = Case(costs, budget, columns, [r.choice(["max", "max", "min"]) for _ in columns])
    for _ in range(r.randint(1, 4) if with_rules else 0):
        values = column()
        makers = {
            "limit": (values, *r.choice([(None, some_total(values)), (some_total(values), None)])),
            "count": r.choice([(None, r.randint(1, size)), (r.randint(0, size // 2), None), (2, 3)]),
            "include": r.sample(range(size), 1),
            "exclude": r.sample(range(size), 1),
            "requires": r.sample(range(size), 2),
            "at_most_one": r.sample(range(size), r.randint(2, 3)),
            "together": r.sample(range(size), r.randint(2, 3)),
        }
        case.rules.append(r.choice([(kind, *arguments) for kind, arguments in makers.items()]))
    return case


def structured_case(seed, size=10):
    """Options, group budgets, yearly limits and dependencies, with many ties and some negative numbers."""
    r = random.Random(seed)
    low, high = r.choice([(0, 2), (0, 3), (-3, 6), (1, 40)])

    def column():
        return [r.randint(low, high) for _ in range(size)]

    def split(parts):
        items = r.sample(range(size), size)
        return [items[first::parts] for first in range(parts)]

    costs, rules = column(), []
    for options in split(r.choice([3, 4, 5]))[: r.randint(0, 3)]:
        rules.append((r.choice(["at_most_one", "exactly_one"]), *options))
    caps = []
    for group in split(r.choice([2, 3])) if r.random() < 0.7 else ():
        own = [cost * (item in group) for item, cost in enumerate(costs)]
        caps.append(int(sum(own) * r.uniform(0.3, 0.9)))
        rules.append(("limit", own, r.choice([None, None, caps[-1] // 3]), caps[-1]))
    for year in [column() for _ in range(r.choice([0, 0, 0, 2]))]:
        rules.append(("limit", year, None, sum(year) // 2))
    rules += [(r.choice(["requires", "together"]), *r.sample(range(size), 2)) for _ in range(r.choice([0, 0, 1, 3]))]
    budget = r.choice([None, sum(caps) if caps else None, sum(caps) - 1, sum(costs) // 2])
    columns = [column() for _ in range(r.randint(1, 4))]
    return Case(costs, budget, columns, [r.choice(["max", "max", "min"]) for _ in columns], r.sample(rules, len(rules)))


def pareto(points):
    """The nondominated ones among tuples, all maximised."""
    beaten = {b for a, b in product(points, repeat=2) if a != b and all(x >= y for x, y in zip(a, b, strict=True))}
    return set(points) - beaten


def case_of_shared_limits(seed):
    """Two to four limits that nearly every item uses, in units that may differ widely."""
    r = random.Random(seed)
    items, most = r.randint(8, 10), r.choice([6, 100])
    units = [r.choice([1, 1, 7, 10**9]) for _ in range(r.randint(2, 4))]
    costs, *others = ([r.randint(-(seed % 2) * unit, most * unit) for _ in range(items)] for unit in units)
    for column in others:
        column[r.randrange(items)] = 0
    rules = [("limit", column, None, sum(column) // 2) for column in others]
    columns = [[r.randint(1, most) for _ in range(items)] for _ in range(r.randint(1, 3))]
    return Case(costs, sum(costs) // 2, columns, ["max"] * len(columns), rules)
