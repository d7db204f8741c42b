"""Times problems of other shapes than the tuned ones: large costs, ties, correlation and rules."""

import numpy as np
from common import header, parser_with_data, row, typical, typical_alone

import solver
from solver import AtMostOne, Count, Criterion, Limit, Problem, Requires, Together
from solver.generating import random_problem

SEEDS = (101, 102, 103)


def large_costs(problem: Problem) -> None:
    noise = np.random.default_rng(1).integers(0, 10_000, len(problem.costs))
    scaled = Problem(np.array(problem.costs, int) * 10_000 + noise, problem.budget * 10_000, problem.criteria)
    before, after = (typical_alone(each).statistics for each in (problem, scaled))
    header("Costs × 10,000, with noise", "Time, ratio", "Memory, ratio")
    row(["random-3D-100", after.seconds / before.seconds, after.peak_memory_mb / before.peak_memory_mb])


def families(items: int, criteria: int, seed: int) -> dict[str, Problem]:
    base = random_problem(items, criteria, seed)
    random = np.random.default_rng(seed)
    costs = np.array(base.costs, int)

    def with_values(columns: np.ndarray) -> Problem:
        return Problem(costs, base.budget, [Criterion(f"c{k}", column) for k, column in enumerate(columns)])

    return {
        "uniform": base,
        "scores 1 to 5": with_values(random.integers(1, 6, (criteria, items))),
        "values within 20 of cost": with_values(costs + random.integers(-20, 21, (criteria, items))),
        "cost as a criterion": Problem(costs, base.budget, [*base.criteria[1:], Criterion("cost", costs, "min")]),
        "budget 10%": random_problem(items, criteria, seed, budget_share=0.1),
        "budget 90%": random_problem(items, criteria, seed, budget_share=0.9),
    }


def fresh_families() -> None:
    header("3 × 50, mean of 3", "Points", "Seconds", "Plain ÷ bounded")
    problems = [families(50, 3, seed) for seed in SEEDS]
    for name in problems[0]:
        pairs = [(typical(each[name]), typical(each[name], method="plain")) for each in problems]
        if any(list(ours) != list(plain) for ours, plain in pairs):
            raise SystemExit(f"The methods differ on: {name}")
        ours, plain = (float(np.mean([pair[side].statistics.seconds for pair in pairs])) for side in (0, 1))
        row([name, round(np.mean([len(pair[0]) for pair in pairs])), ours, plain / ours])


def with_rules(name: str, problem: Problem) -> None:
    random = np.random.default_rng(1)
    free = typical(problem)
    staff = random.integers(1, 101, len(problem.items))
    usual = np.median([[staff[list(p.items)].sum(), len(p.items)] for p in free], axis=0)
    names = iter(random.permutation(problem.items).tolist())
    ties = [Requires(next(names), next(names)) for _ in range(10)]
    ties += [kind(*(next(names) for _ in range(3))) for kind in (AtMostOne, AtMostOne, Together)]
    variants = {
        "second resource at 80% of the usual": [Limit("staff", staff, at_most=int(0.8 * usual[0]))],
        "count at 80% of the usual": [Count(at_most=int(0.8 * usual[1]))],
        "ten dependencies and three groups": ties,
    }
    for title, rules in variants.items():
        front = typical(Problem(problem.costs, problem.budget, problem.criteria, rules=rules))
        row([name, title, len(front), front.statistics.seconds / free.statistics.seconds])


def main() -> None:
    fronts = parser_with_data(__doc__).parse_args().data / "fronts"
    header("Instance", "Rules", "Points", "× the time without")
    for name in ("random-3D-50", "random-4D-40"):
        with_rules(name, solver.read(fronts / f"{name}.in"))
    large_costs(solver.read(fronts / "random-3D-100.in"))
    fresh_families()


if __name__ == "__main__":
    main()
