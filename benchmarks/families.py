"""The field's hard families, made up from their published recipes.

A to D are those of Bazgan, Hugot and Vanderpooten (2009), with two criteria. M is the multi-knapsack of Zitzler and
Thiele (1999), with as many limits as criteria. Every capacity is half of its column's sum.
"""

import argparse
from statistics import geometric_mean

import numpy as np
from common import header, row, typical_alone

import solver

CASES = ("A700", "B2000", "B4000", "C500", "D150", "D250", "M500x2", "M100x3")


def family(name: str, seed: int) -> solver.Problem:
    random, (items, _, limits) = np.random.default_rng(seed), name[1:].partition("x")

    def uniform(low: np.ndarray | int, high: np.ndarray | int) -> np.ndarray:
        return random.integers(low, high, int(items), endpoint=True)

    if name[0] == "M":
        gains, uses = ([uniform(10, 100) for _ in range(int(limits))] for _ in range(2))
    else:
        a = uniform(111 if name[0] == "B" else 1, 1000)
        low, high = {"A": (1, 1000), "B": (a - 100, a + 100)}.get(
            name[0], (np.maximum(900 - a, 1), np.minimum(1100 - a, 1000))
        )
        b = uniform(low, high)
        gains, uses = [a, b], [uniform(a + b - 200, a + b + 200) if name[0] == "D" else uniform(1, 1000)]
    rules = [solver.Limit(f"limit {k}", use, at_most=int(use.sum() // 2)) for k, use in enumerate(uses) if k]
    criteria = [solver.Criterion(f"c{k}", column) for k, column in enumerate(gains)]
    return solver.Problem(uses[0], int(uses[0].sum() // 2), criteria, rules=rules)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=60, help="after which a search is given up")
    parser.add_argument("names", nargs="*", default=CASES)
    options = parser.parse_args()
    header("Instance", "Complete", "Points", "Seconds", "MB")
    for name in options.names:
        fronts = [typical_alone(family(name, seed), 1, time_limit=options.seconds) for seed in range(options.seeds)]
        complete = f"{sum(front.status == 'complete' for front in fronts)} of {len(fronts)}"
        seconds = geometric_mean(front.statistics.seconds for front in fronts)
        memory = max(front.statistics.peak_memory_mb for front in fronts)
        row([name, complete, round(geometric_mean(map(len, fronts))), seconds, memory])


if __name__ == "__main__":
    main()
