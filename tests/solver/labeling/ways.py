"""Small knapsacks whose projects can be funded in several ways, and every feasible portfolio of them."""

from itertools import product

import numpy as np

from solver.model import Knapsack, constraint


def knapsack_with_ways(seed, projects=6, most_ways=4, criteria=2, rules=True):
    """Gives the knapsack, and each project's options. Extra items hold differences from the first way."""
    random = np.random.default_rng(seed)
    firsts, extras, options = [], [], []
    for project in range(projects):
        gains, cost = random.integers(-1, 5, criteria), random.integers(1, 6)
        ways = []
        for delay in range(random.integers(1, most_ways + 1)):
            part = delay and random.random() < 0.25
            paid = cost // 2 if part else cost
            ways.append(
                np.r_[gains // 2 if part else gains, 1000 * paid + delay, paid, paid * np.eye(3)[random.integers(3)]]
            )
        places = range(projects + len(extras), projects + len(extras) + len(ways) - 1)
        options.append([(), (project,), *((project, extra) for extra in places)])
        firsts.append(ways[0])
        extras += [way - ways[0] for way in ways[1:]]
    table = np.array(firsts + extras, np.int64)
    every = np.arange(len(table))

    def row(plus, minus, limit):
        return constraint(np.array(plus + minus), np.array([1] * len(plus) + [-1] * len(minus)), limit)

    shares = (2, 0.8, 0.8, 0.8)
    rows = [constraint(every, table[:, criteria + 1 + k], int(projects * share)) for k, share in enumerate(shares)]
    variants = [[option[1] for option in own[2:]] for own in options]
    for _ in range(random.integers(4) * rules):
        a, b = random.choice(projects, 2, replace=False).tolist()
        kinds = [row([a, *variants[b][::2]], [b], 0), row([a, b], [], 1), row([], [a], -1)]
        rows.append([*kinds, row([a, *variants[b][-1:]], variants[a][-1:], 1)][random.integers(4)])
    rows += [row(own, [project], 0) for project, own in enumerate(variants) if own]
    return Knapsack(table[:, :criteria].copy(), table[:, criteria].copy(), tuple(rows)), options


def feasible(knapsack, chosen):
    fits = np.ones(len(chosen), bool)
    for row in knapsack.rows:
        fits &= chosen[:, row.items] @ row.amounts <= row.limit
    return fits


def every_portfolio(knapsack, options):
    picks = list(product(*options))
    chosen = np.zeros((len(picks), len(knapsack.costs)), bool)
    for row, pick in enumerate(picks):
        chosen[row, list(sum(pick, ()))] = True
    return chosen[feasible(knapsack, chosen)]
