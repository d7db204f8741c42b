"""Problems whose rules have a structure: district budgets, options, yearly limits, and floors that cannot be met."""

import numpy as np
import programmes
from common import header, parser_with_data, row, typical_alone

import solver


def five_floors() -> solver.Problem:
    """Each region must get a fifth of the budget. Parts of projects could do that, and whole ones cannot."""
    made = programmes.made(60, 3)
    costs, fifth = np.array(made.costs, int), int(made.budget) // 5
    rules = [solver.Limit(f"region {k}", costs * (np.arange(60) % 5 == k), at_least=fifth) for k in range(5)]
    return solver.Problem(costs, 5 * fifth, made.criteria, rules=rules)


def main() -> None:
    data = parser_with_data(__doc__).parse_args().data
    cases = {
        "random-3D-100, for scale": solver.read(data / "fronts" / "random-3D-100.in"),
        "Warsaw, 18 districts, one criterion": programmes.warsaw(data, ["Votes total"]),
        "Warsaw, two criteria": programmes.warsaw(data, ["Votes under 30", "Votes 60+"]),
        "Forest, 100 stands × 2": programmes.forest(data, 100, 2),
        "Forest, 200 stands × 2": programmes.forest(data, 200, 2),
        **{f"Made, 60 × 4, with rules, seed {seed}": programmes.made(60, 4, 3, 6, seed) for seed in (1, 2, 3)},
        "Five floors of 20% each": five_floors(),
    }
    header("Case", "Status", "Portfolios", "Seconds", "× random-3D-100", "MB")
    unit = None
    for name, problem in cases.items():
        front = typical_alone(problem, time_limit=20)
        figures = front.statistics
        unit = unit or figures.seconds
        row([name, front.status, len(front), figures.seconds, figures.seconds / unit, figures.peak_memory_mb])


if __name__ == "__main__":
    main()
