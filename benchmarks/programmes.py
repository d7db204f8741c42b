"""Problems of real size: the public ones, and made-up ones."""

import argparse
import csv
import io
import tempfile
from contextlib import redirect_stderr
from pathlib import Path

import numpy as np

import solver
from solver.cli import deciding, reading

VIRGINIA = (
    "Delay Score",
    "Crash Frequency Score",
    "Access to Jobs",
    "Air Quality Score",
    "Econ Dev Support Score",
    "Land Use Score",
)


def options_of(*flags: object) -> argparse.Namespace:
    """As `mokp solve` reads them."""
    parser = argparse.ArgumentParser()
    deciding.add_to(parser)
    return parser.parse_args(list(map(str, flags)))


def _problem(*flags: object) -> solver.Problem:
    with redirect_stderr(io.StringIO()):
        return reading.read(options_of(*flags), lambda saved: saved)[1]


def virginia_flags(data: Path, criteria: int, funds: bool) -> list[object]:
    flags = [data / "large" / "smartscale-2018.csv", "--name=App Id", "--cost=SMART SCALE Request", "--blank=zero"]
    flags += [f"--max={name}" for name in VIRGINIA[:criteria]]
    return [*flags, f"--funds={data / 'large' / 'smartscale-2018-funds.csv'}" if funds else "--budget=1000000000"]


def virginia(data: Path, criteria: int = 6, funds: bool = False) -> solver.Problem:
    return _problem(*virginia_flags(data, criteria, funds))


def five_years(items: int, criteria: int) -> solver.Problem:
    """As `made`, with costs spread over one to three years, equal yearly caps, delays up to 2, and 3% inflation."""
    plain, random, years = made(items, criteria), np.random.default_rng(5), [f"Year {year}" for year in range(1, 6)]
    names = [criterion.name for criterion in plain.criteria]
    lines = [["Project", *years, *names]]
    for item, cost in enumerate(plain.costs):
        length = random.integers(1, 4)
        start, spend = random.integers(3), random.multinomial(int(cost), random.dirichlet(np.full(length, 3)))
        yearly = np.roll([*spend, *[0] * (5 - length)], start)
        lines.append([f"Project {item + 1}", *yearly, *(criterion.values[item] for criterion in plain.criteria)])
    flags = ["--name=Project", "--years", *years, "--delay=2", "--inflation=3%", f"--budget={plain.budget}"]
    flags += [*(f"--limit={year}<={int(plain.budget) // 5}" for year in years), *(f"--max={name}" for name in names)]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "plan.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
        return _problem(path, *flags)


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
