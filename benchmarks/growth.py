"""Shows growth with items and criteria, and compares bounded with plain labeling."""

from statistics import fmean, geometric_mean

from common import header, row, typical, typical_alone

from solver.generating import random_problem

# Means that were published for a C implementation of plain labeling, and the largest sizes that it solved.
PUBLISHED = {"nodes": 20_948, "arcs": 40_160}
LIMITS = ((2, 70), (3, 45), (10, 30), (15, 25))
GRID = {2: (100, 200, 400), 3: (25, 50, 100), 4: (20, 40, 60), 6: (20, 30, 40), 10: (20, 25, 30)}


def main() -> None:
    runs = [typical(random_problem(35, 3, seed), 1, method="plain").statistics for seed in range(1, 31)]
    header("3 × 35, plain, mean of 30", "Ours", "Published", "Ratio")
    for name, published in PUBLISHED.items():
        mean = fmean(getattr(run, name) for run in runs)
        row([name, mean, published, mean / published])

    header("Criteria × items", "Points", "Bounded, s", "MB", "Plain, s", "MB", "Plain ÷ bounded")
    for criteria, items in LIMITS:
        fronts = [typical_alone(random_problem(items, criteria), method=method) for method in ("bounded", "plain")]
        if list(fronts[0]) != list(fronts[1]):
            raise SystemExit("The methods differ.")
        ours, plain = (front.statistics for front in fronts)
        figures = [ours.seconds, ours.peak_memory_mb, plain.seconds, plain.peak_memory_mb]
        row([f"{criteria} × {items}", len(fronts[0]), *figures, plain.seconds / ours.seconds])

    header("Criteria", "Items", "Points (geometric mean of 3)", "Seconds")
    for criteria, sizes in GRID.items():
        groups = [[typical(random_problem(items, criteria, seed)) for seed in (1, 2, 3)] for items in sizes]
        points = (f"{geometric_mean(map(len, fronts)):,.0f}" for fronts in groups)
        seconds = (f"{geometric_mean(front.statistics.seconds for front in fronts):.2g}" for fronts in groups)
        row([criteria, " / ".join(map(str, sizes)), " / ".join(points), " / ".join(seconds)])


if __name__ == "__main__":
    main()
