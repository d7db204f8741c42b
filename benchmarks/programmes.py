"""Problems of real size: the public ones, and made-up ones."""

import csv
import warnings
from pathlib import Path

import numpy as np

import solver

VIRGINIA = (
    "Delay Score",
    "Crash Frequency Score",
    "Access to Jobs",
    "Air Quality Score",
    "Econ Dev Support Score",
    "Land Use Score",
)


def virginia(data: Path, criteria: int = 6) -> solver.Problem:
    with warnings.catch_warnings(action="ignore"):
        return solver.read(
            data / "large" / "smartscale-2018.csv",
            name="App Id",
            cost="SMART SCALE Request",
            budget=10**9,
            blank="zero",
            criteria=dict.fromkeys(VIRGINIA[:criteria], "max"),
        )


def made(items: int, criteria: int, years: int = 0, dependencies: int = 0, seed: int = 1) -> solver.Problem:
    """Log-normal costs, scores that grow with their root, a budget of 30%, and yearly limits that add up to it."""
    random = np.random.default_rng(seed)
    sizes = random.lognormal(0, 1, items)
    costs = np.rint(1e5 * sizes).astype(int) + 1
    scores = np.rint(100 * np.sqrt(sizes / sizes.mean()) * random.lognormal(0, 0.7, (criteria, items))).astype(int)
    budget = int(0.3 * costs.sum())
    rules: list = []
    if years:
        spend = np.array([random.multinomial(cost, random.dirichlet(np.ones(years))) for cost in costs]).T
        for year, share in enumerate(np.linspace(0.8, 1.2, years)):
            rules.append(solver.Limit(f"year {year + 1}", spend[year], at_most=int(share * budget / years)))
    for _ in range(dependencies):
        rules.append(solver.Requires(*(f"Item {item + 1}" for item in random.choice(items, 2, replace=False))))
    return solver.Problem(costs, budget, [solver.Criterion(f"c{k}", row) for k, row in enumerate(scores)], rules=rules)


def _table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return list(csv.DictReader(file))


def warsaw(data: Path, criteria: list[str]) -> solver.Problem:
    rows = _table(data / "large" / "warsaw-2023.csv")
    budgets = dict(tuple(row.values()) for row in _table(data / "large" / "warsaw-2023-budgets.csv"))
    rules = [
        solver.Limit(district, [row["Cost"] if row["District"] == district else 0 for row in rows], at_most=amount)
        for district, amount in budgets.items()
    ]
    columns = [solver.Criterion(name, [row[name] for row in rows]) for name in criteria]
    return solver.Problem([row["Cost"] for row in rows], sum(map(int, budgets.values())), columns, rules=rules)


def forest(data: Path, stands: int, criteria: int) -> solver.Problem:
    rows = _table(data / "large" / "forest-500-stands.csv")
    kept = set(list(dict.fromkeys(row["Stand"] for row in rows))[:stands])
    rows = [row for row in rows if row["Stand"] in kept]
    options: dict[str, list[str]] = {}
    for item, row in enumerate(rows, 1):
        options.setdefault(row["Stand"], []).append(f"Item {item}")
    names = ["Timber revenue", "Carbon", "Deadwood", "Habitat"]
    columns = [solver.Criterion(name, [row[name] for row in rows]) for name in names[:criteria]]
    return solver.Problem([0] * len(rows), None, columns, rules=[solver.ExactlyOne(*each) for each in options.values()])
